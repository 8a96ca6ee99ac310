//! What a user asks the generator for.

use std::ops::RangeInclusive;

use super::{Impossible, require};
use crate::limits;
use crate::warehouse::Domain;

/// The characteristics of the instance to generate. A count that is `None` is chosen to suit the others.
///
/// M fixes the products, units and orders: one product in one unit on each shelf, and one order for each robot. An
/// instance of Md is that of M, with destinations in place of its shelves, products and orders.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Request {
    /// The domain to solve it in.
    pub domain: Domain,
    /// The number of columns.
    pub width: u32,
    /// The number of rows.
    pub height: u32,
    /// Where things go.
    pub layout: Layout,
    /// The number of robots.
    pub robots: usize,
    /// The number of picking stations; by default one for every four robots in A, B and C, and none in M and Md.
    pub stations: Option<usize>,
    /// How many shelves there are.
    pub shelves: Shelves,
    /// Whether every shelf can be carried to every station without moving another.
    pub reachable_shelves: bool,
    /// The number of products; by default one for every two shelves.
    pub products: Option<usize>,
    /// The units in stock, over all products; by default ample in A, and unlimited in B and C.
    pub units: Option<u32>,
    /// How products are spread over shelves.
    pub spread: Spread,
    /// The number of orders; by default one for each robot.
    pub orders: Option<usize>,
    /// The least and the most lines of an order.
    pub lines: RangeInclusive<usize>,
    /// Whether every product is ordered.
    pub order_all_products: bool,
}

/// How the floor is laid out.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Layout {
    /// Storage zones between highways, with the stations in the top row and the robots in the bottom rows.
    Structured {
        /// The columns of one zone. The last zone is narrower if the floor ends there.
        zone_width: u32,
        /// The rows of one zone, likewise.
        zone_height: u32,
    },
    /// Everything at random places of a connected floor.
    Random {
        /// The floor's outline.
        shape: Shape,
        /// How many of its nodes to keep; the others become holes. `None` keeps all.
        nodes: Option<usize>,
        /// The number of highway nodes.
        highways: usize,
    },
    /// One block of storage without aisles, below two rows of highway with the stations in the top one.
    Dense,
}

impl Default for Layout {
    /// A full rectangle with no highways.
    fn default() -> Self {
        Self::Random { shape: Shape::Rectangle, nodes: None, highways: 0 }
    }
}

/// The outline of a floor.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, strum::Display)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[strum(serialize_all = "lowercase")]
#[non_exhaustive]
pub enum Shape {
    /// A full grid
    #[default]
    Rectangle,
    /// The middle third of the rows, and of the columns
    Cross,
    /// The top third of the rows, and the middle third of the columns
    T,
    /// Rectangles joined by doors
    Rooms,
}

/// The number of shelves.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Shelves {
    /// On half of the nodes that can take one, or four fifths in the dense layout; in M and Md, no fewer than the
    /// robots.
    #[default]
    Auto,
    /// This many.
    Count(usize),
    /// On this percentage of the storage nodes, rounded up. In the structured layout, only the zones count.
    Coverage(u32),
}

/// How products are spread over shelves.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Spread {
    /// Evenly, leaving no shelf empty if the units suffice.
    #[default]
    Auto,
    /// Each product lies on this many shelves.
    ShelvesPerProduct(usize),
    /// Each shelf holds this many products.
    ProductsPerShelf(usize),
}

impl Request {
    /// One robot on a full floor with a random layout, and one line per order.
    pub fn new(domain: Domain, width: u32, height: u32) -> Self {
        Self {
            domain,
            width,
            height,
            layout: Layout::default(),
            robots: 1,
            stations: None,
            shelves: Shelves::Auto,
            reachable_shelves: false,
            products: None,
            units: None,
            spread: Spread::Auto,
            orders: None,
            lines: 1..=1,
            order_all_products: false,
        }
    }

    /// Refuses what is impossible on any floor.
    pub(super) fn check(&self) -> Result<(), Impossible> {
        let (domain, least, most) = (self.domain, *self.lines.start(), *self.lines.end());
        require!(self.width > 0 && self.height > 0, "a floor of {}x{} has no node", self.width, self.height);
        require!(least > 0, "an order needs at least one line");
        require!(least <= most, "an order cannot have at least {least} lines and at most {most}");
        require!(self.stations != Some(0) || !domain.delivers(), "domain {domain} needs a picking station");
        if let Shelves::Coverage(percent) = self.shelves {
            require!((1..=100).contains(&percent), "shelves cannot cover {percent}% of the storage nodes");
        }
        let shelves = if let Shelves::Count(count) = self.shelves { Some(count) } else { None };
        let counts = [
            ("robots", Some(self.robots)),
            ("picking stations", self.stations.filter(|&count| count > 0)),
            ("shelves", shelves),
            ("products", self.products),
            ("orders", self.orders),
        ];
        for (kind, count) in counts {
            within_limit(kind, count.unwrap_or(1))?;
        }
        Ok(())
    }

    pub(super) fn station_count(&self) -> usize {
        let usual = if self.domain.delivers() { self.robots.div_ceil(4).min(self.width as usize) } else { 0 };
        self.stations.unwrap_or(usual)
    }

    /// The shelves for a site with `storage` nodes, of which `places` can take one without blocking an aisle.
    pub(super) fn shelf_count(&self, storage: usize, places: usize) -> usize {
        let usual = if self.layout == Layout::Dense { (4 * places).div_ceil(5) } else { places.div_ceil(2) };
        match self.shelves {
            Shelves::Auto if self.domain.delivers() => usual.max(1),
            Shelves::Auto => self.products.unwrap_or(usual.max(self.robots)),
            Shelves::Count(count) => count,
            Shelves::Coverage(percent) => (storage * percent as usize).div_ceil(100),
        }
    }
}

pub(super) fn within_limit(kind: &str, count: usize) -> Result<(), Impossible> {
    require!(count > 0, "the number of {kind} must be at least 1");
    require!(count <= limits::OBJECTS, "{count} {kind} are too many: the limit is {}", limits::OBJECTS);
    Ok(())
}
