//! The fixed parts of a warehouse: floor, highways and stations.

use rand::seq::SliceRandom;

use super::{Impossible, Layout, Random, Request, require, shape};
use crate::grid::{Cell, Floor, Grid, Point, Tile};

/// A connected floor with its stations.
///
/// Robots never start on a highway or station. That leaves room to clear any stretch of highway for a loaded robot,
/// which cannot put its shelf down to let others pass.
pub(super) struct Site {
    pub grid: Grid,
    pub stations: Vec<Cell>,
    /// Where shelves may start.
    pub storage: Vec<Cell>,
    /// Where the robots start, if the layout decides that.
    parking: Option<Vec<Cell>>,
}

impl Site {
    pub fn new(request: &Request, random: &mut Random) -> Result<Self, Impossible> {
        let corner = Point::new(1, 1);
        match request.layout {
            Layout::Structured { zone_width, zone_height } => {
                let floor = Floor::new(corner, request.width, request.height, Tile::Highway)?;
                Self::structured(floor, request, zone_width as usize, zone_height as usize)
            }
            Layout::Random { shape, nodes, highways } => {
                let mut floor = Floor::new(corner, request.width, request.height, Tile::Node)?;
                shape::cut(&mut floor, shape, random)?;
                if let Some(nodes) = nodes {
                    shape::thin(&mut floor, nodes, random)?;
                }
                Self::scattered(floor, request, highways, random)
            }
            Layout::Dense => Self::dense(Floor::new(corner, request.width, request.height, Tile::Highway)?, request),
        }
    }

    fn structured(
        mut floor: Floor,
        request: &Request,
        zone_width: usize,
        zone_height: usize,
    ) -> Result<Self, Impossible> {
        let (width, height) = (request.width as usize, request.height as usize);
        let robots = request.robots;
        let parking_rows = robots.div_ceil(width);
        require!(zone_width > 0 && zone_height > 0, "a storage zone of {zone_width}x{zone_height} has no node");
        let stations = top_row_stations(request)?;
        let (least_width, least_height) = (zone_width + 2, zone_height + 3 + parking_rows);
        require!(
            width >= least_width && height >= least_height,
            "a floor of {width}x{height} is too small for the structured layout: one zone of \
             {zone_width}x{zone_height}, the highway around it and the rows of stations and robots take \
             {least_width}x{least_height}"
        );

        let columns = (2..width).filter(|x| (x - 2) % (zone_width + 1) < zone_width);
        let rows = (3..height - parking_rows).filter(|y| (y - 3) % (zone_height + 1) < zone_height);
        let storage: Vec<Point> = itertools::iproduct!(rows, columns).map(|(y, x)| point(x, y)).collect();
        let parking: Vec<Point> = (0..robots).map(|i| point(1 + i % width, height - i / width)).collect();
        for &at in storage.iter().chain(&stations).chain(&parking) {
            floor.set(at, Tile::Node);
        }
        let grid = Grid::new(&floor);
        let [stations, storage, parking] = [stations, storage, parking].map(|points| cells(&grid, &points));
        Ok(Self { grid, stations, storage, parking: Some(parking) })
    }

    fn dense(mut floor: Floor, request: &Request) -> Result<Self, Impossible> {
        const HIGHWAY_ROWS: i32 = 2;
        let (stations, robots) = (top_row_stations(request)?, request.robots);
        let storage: Vec<Point> = floor.nodes().filter(|at| at.y > HIGHWAY_ROWS).collect();
        require!(
            !storage.is_empty(),
            "the dense layout needs {HIGHWAY_ROWS} rows of highway and at least one of storage"
        );
        require!(robots <= storage.len(), "{robots} robots do not fit on {} storage nodes", storage.len());
        for &at in storage.iter().chain(&stations) {
            floor.set(at, Tile::Node);
        }
        let grid = Grid::new(&floor);
        Ok(Self { stations: cells(&grid, &stations), storage: cells(&grid, &storage), parking: None, grid })
    }

    fn scattered(
        mut floor: Floor,
        request: &Request,
        highways: usize,
        random: &mut Random,
    ) -> Result<Self, Impossible> {
        let (robots, stations) = (request.robots, request.station_count());
        let mut points: Vec<Point> = floor.nodes().collect();
        require!(
            highways.saturating_add(stations + robots) <= points.len(),
            "{robots} robots, {stations} picking stations and {highways} highway nodes do not fit on {} nodes",
            points.len()
        );
        points.shuffle(random);
        for at in points.drain(..highways) {
            floor.set(at, Tile::Highway);
        }
        let grid = Grid::new(&floor);
        let (stations, storage) = points.split_at(stations);
        Ok(Self { stations: cells(&grid, stations), storage: cells(&grid, storage), parking: None, grid })
    }

    /// Where `robots` robots start: under one of the sorted `shelves` only when no other node is left.
    pub fn starts(&self, robots: usize, shelves: &[Cell], random: &mut Random) -> Vec<Cell> {
        self.parking.clone().unwrap_or_else(|| {
            let mut cells = self.storage.clone();
            cells.shuffle(random);
            cells.sort_by_cached_key(|cell| shelves.binary_search(cell).is_ok());
            cells.truncate(robots);
            cells
        })
    }

    /// For each cell, whether it is one of `cells`.
    pub fn mask(&self, cells: &[Cell]) -> Vec<bool> {
        let mut mask = vec![false; self.grid.size()];
        for &cell in cells {
            mask[cell] = true;
        }
        mask
    }
}

/// Evenly spread.
fn top_row_stations(request: &Request) -> Result<Vec<Point>, Impossible> {
    let (width, stations) = (request.width as usize, request.station_count());
    require!(stations <= width, "{stations} picking stations do not fit in a top row of {width} nodes");
    Ok((1..=stations).map(|i| point(i * (width + 1) / (stations + 1), 1)).collect())
}

fn point(x: usize, y: usize) -> Point {
    Point::new(x as i32, y as i32)
}

fn cells(grid: &Grid, points: &[Point]) -> Vec<Cell> {
    points.iter().filter_map(|&at| grid.cell(at)).collect()
}
