//! Where robots must end in domains M and Md.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{
    Assignment, DestinationId, Domain, Fault, Instance, Name, Object, OrderId, ProductId, RobotId, Rules, ShelfId,
};
use crate::grid::Point;

/// A demand on the final positions: a robot ends on one of some points.
#[derive(Debug)]
pub(super) struct Target {
    /// The destination, shelf or order that asks for it.
    pub object: Object,
    /// The product, if an order asks.
    pub product: Option<ProductId>,
    /// The robot that must do it, or `None` if any may.
    pub robot: Option<RobotId>,
    pub points: Vec<Point>,
}

impl Target {
    /// The place, as in "destination 2 at (3,4)".
    pub fn describe(&self, instance: &Instance) -> String {
        let object = instance.describe(self.object);
        match self.product {
            Some(product) => format!("a shelf with product {} for {object}", instance.products[product].name),
            None => format!("{object} at {}", self.points[0]),
        }
    }

    fn place(object: Object, at: Point) -> Self {
        Self { object, product: None, robot: None, points: vec![at] }
    }
}

/// For each robot, the point that `rules` tie it to, if there is exactly one.
pub fn assigned_goals(instance: &Instance, rules: &Rules) -> Result<Vec<Option<Point>>, Fault> {
    instance.validate(rules)?;
    let mut goals = vec![None; instance.robots.len()];
    if !rules.domain.delivers() {
        for target in of(instance, rules)? {
            if let (Some(robot), &[point]) = (target.robot, target.points.as_slice()) {
                goals[robot] = Some(point);
            }
        }
    }
    Ok(goals)
}

/// The targets of an instance whose references are sound.
pub(super) fn of(instance: &Instance, rules: &Rules) -> Result<Vec<Target>, Fault> {
    match rules.assignment {
        Assignment::Free => untied(instance, rules),
        Assignment::ById => by_id(instance, untied(instance, rules)?),
        Assignment::Given => Ok(untied(instance, rules)?.into_iter().chain(given(instance)?).collect()),
        Assignment::ByShelf => by_shelf(instance),
    }
}

fn untied(instance: &Instance, rules: &Rules) -> Result<Vec<Target>, Fault> {
    let has_orders = instance.orders.iter().any(|order| !order.lines.is_empty());
    let destinations = DestinationId::enumerate(&instance.destinations);
    let shelves = ShelfId::enumerate(&instance.shelves);
    if has_orders && rules.domain == Domain::M {
        Ok(ordered(instance, rules.assignment))
    } else if !instance.destinations.is_empty() {
        Ok(destinations.map(|(id, it)| Target::place(Object::Destination(id), it.at)).collect())
    } else if has_orders {
        Err(Fault::general("domain Md needs destinations, and this instance has orders instead: use domain M"))
    } else {
        Ok(shelves.map(|(id, it)| Target::place(Object::Shelf(id), it.at)).collect())
    }
}

fn ordered(instance: &Instance, assignment: Assignment) -> Vec<Target> {
    let mut holders = vec![Vec::new(); instance.products.len()];
    for shelf in &instance.shelves {
        shelf.stock.iter().for_each(|stock| holders[stock.product].push(shelf.at));
    }
    let mut seen = FxHashSet::default();
    OrderId::enumerate(&instance.orders)
        .flat_map(|(id, order)| order.lines.iter().map(move |line| (id, line.product)))
        .filter(|&(_, product)| assignment == Assignment::ById || seen.insert(product))
        .map(|(id, product)| Target {
            object: Object::Order(id),
            product: Some(product),
            robot: None,
            points: holders[product].clone(),
        })
        .collect()
}

fn robots_by_name(instance: &Instance) -> FxHashMap<&Name, RobotId> {
    RobotId::enumerate(&instance.robots).map(|(id, robot)| (&robot.name, id)).collect()
}

fn by_id(instance: &Instance, mut targets: Vec<Target>) -> Result<Vec<Target>, Fault> {
    let robots = robots_by_name(instance);
    for target in &mut targets {
        let (_, name) = instance.kind_and_name(target.object);
        let missing = || {
            let hint = by_shelf(instance).map_or("", |_| "; --assignment by-shelf ties robot i to shelf i");
            instance.fault(target.object, format!("is assigned by id, but there is no robot {name}{hint}"))
        };
        target.robot = Some(*robots.get(name).ok_or_else(missing)?);
    }
    Ok(targets)
}

/// A shelf with no robot of its id is no goal.
fn by_shelf(instance: &Instance) -> Result<Vec<Target>, Fault> {
    let robots = robots_by_name(instance);
    let targets: Vec<_> = ShelfId::enumerate(&instance.shelves)
        .filter_map(|(id, it)| {
            Some(Target { robot: Some(*robots.get(&it.name)?), ..Target::place(Object::Shelf(id), it.at) })
        })
        .collect();
    if targets.is_empty() {
        return Err(Fault::general("the assignment is `by-shelf`, but no shelf has the id of a robot"));
    }
    Ok(targets)
}

fn given(instance: &Instance) -> Result<Vec<Target>, Fault> {
    let targets: Vec<_> = RobotId::enumerate(&instance.robots)
        .filter_map(|(id, robot)| {
            let shelf = robot.assigned_shelf?;
            Some(Target { robot: Some(id), ..Target::place(Object::Shelf(shelf), instance.shelves[shelf].at) })
        })
        .collect();
    if targets.is_empty() {
        return Err(Fault::general("the assignment is `given`, but no `assign(robot(R),shelf(S),station(P))` fact is"));
    }
    Ok(targets)
}
