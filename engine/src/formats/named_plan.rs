//! A plan by names, read before the instance that gives them meaning is complete.

use rustc_hash::FxHashMap;

use super::asprilo::as_written;
use super::source::Place;
use super::{Error, ErrorKind};
use crate::grid::Offset;
use crate::limits;
use crate::warehouse::{Action, Instance, Name, Occurrence, OrderId, Plan, ProductId, RobotId, Step};

pub(super) enum NamedAction {
    /// No offset is a wait.
    Move(Offset),
    Pickup,
    Putdown,
    /// The order, the product and the units.
    Deliver(Name, Name, Option<u32>),
}

#[derive(Default)]
pub(super) struct NamedPlan<'a> {
    /// Their ids are positions in the lists of mentions below.
    occurrences: Vec<Occurrence>,
    robots: Mentions<'a>,
    orders: Mentions<'a>,
    products: Mentions<'a>,
    waits: usize,
}

impl<'a> NamedPlan<'a> {
    pub fn is_empty(&self) -> bool {
        self.occurrences.is_empty() && self.waits == 0
    }

    pub fn add(&mut self, step: i64, robot: Name, action: NamedAction, place: Place<'a>) -> Result<(), Error> {
        let step = match Step::try_from(step) {
            Ok(step) if step <= limits::STEPS => step,
            _ if step < 0 => return Err(place.invalid(format!("step {step} is before the start"))),
            _ => {
                let message = format!("step {step} is too large: the limit is {}", limits::STEPS);
                return Err(place.error(ErrorKind::Limit, message));
            }
        };
        let robot = RobotId::new(self.robots.number(robot, place));
        let action = match action {
            NamedAction::Move(Offset { dx: 0, dy: 0 }) => {
                self.waits += 1;
                return Ok(());
            }
            NamedAction::Move(offset) => Action::Move(offset),
            NamedAction::Pickup => Action::Pickup,
            NamedAction::Putdown => Action::Putdown,
            NamedAction::Deliver(order, product, units) => Action::Deliver {
                order: OrderId::new(self.orders.number(order, place)),
                product: ProductId::new(self.products.number(product, place)),
                units,
            },
        };
        self.occurrences.push(Occurrence::new(step, robot, action));
        Ok(())
    }

    pub fn finish(mut self, instance: &Instance, warnings: &mut Vec<String>) -> Result<Plan, Error> {
        let robots = self.robots.resolve("robot", instance.robots.iter().map(|robot| &robot.name))?;
        let orders = self.orders.resolve("order", instance.orders.iter().map(|order| &order.name))?;
        let products = self.products.resolve("product", instance.products.iter().map(|product| &product.name))?;
        let starts_at_zero = self.occurrences.iter().any(|occurrence| occurrence.step == 0);
        if starts_at_zero {
            warnings.push("the plan starts at step 0; its steps were shifted by one".to_owned());
        }
        if self.waits > 0 {
            warnings.push(format!("the plan spells out {} waits; they count as no action", self.waits));
        }
        for occurrence in &mut self.occurrences {
            occurrence.step += Step::from(starts_at_zero);
            occurrence.robot = RobotId::new(robots[occurrence.robot]);
            if let Action::Deliver { order, product, .. } = &mut occurrence.action {
                (*order, *product) = (OrderId::new(orders[*order]), ProductId::new(products[*product]));
            }
        }
        Ok(self.occurrences.into())
    }
}

/// The names of one kind that a plan uses, each with its first mention.
#[derive(Default)]
struct Mentions<'a> {
    numbers: FxHashMap<Name, usize>,
    first: Vec<(Name, Place<'a>)>,
}

impl<'a> Mentions<'a> {
    fn number(&mut self, name: Name, place: Place<'a>) -> usize {
        *self.numbers.entry(name).or_insert_with_key(|name| {
            self.first.push((name.clone(), place));
            self.first.len() - 1
        })
    }

    /// For each name, its position among `declared`.
    fn resolve<'n>(&self, kind: &str, declared: impl Iterator<Item = &'n Name>) -> Result<Vec<usize>, Error> {
        let positions: FxHashMap<Name, usize> = declared.map(as_written).zip(0..).collect();
        let position = |(name, place): &(Name, Place)| {
            let unknown = || place.invalid(format!("the plan names {kind} {name}, which the instance does not have"));
            positions.get(&as_written(name)).copied().ok_or_else(unknown)
        };
        self.first.iter().map(position).collect()
    }
}
