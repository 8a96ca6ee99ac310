//! `occurs` facts.

use super::term::Term;
use crate::formats::Error;
use crate::formats::named_plan::{NamedAction, NamedPlan};
use crate::formats::source::Place;
use crate::grid::Offset;

/// Adds `occurs(object(robot,R),action(NAME,ARGUMENTS),STEP)`, or one of its shorter forms, to `named`.
pub(in crate::formats) fn add_occurrence<'a>(
    named: &mut NamedPlan<'a>,
    arguments: &[Term],
    place: Place<'a>,
) -> Result<(), Error> {
    let malformed = || place.invalid("expected `occurs(object(robot,ID),action(NAME,ARGUMENTS),STEP)`");
    let [actor, action, step] = arguments else { return Err(malformed()) };
    let robot = match actor.function() {
        Some(("object", [Term::Function("robot", _), id]) | ("robot", [id])) => id,
        _ => return Err(malformed()),
    };
    let step = step.number().ok_or_else(malformed)?;
    let action = named_action(action).ok_or_else(|| {
        place.invalid(format!(
            "`{action}` is no action: there are move (DX,DY), pickup, putdown and deliver (ORDER,PRODUCT[,UNITS])"
        ))
    })?;
    named.add(step, robot.name(), action, place)
}

fn named_action(term: &Term) -> Option<NamedAction> {
    let (name, arguments) = match term.function()? {
        ("action", [Term::Function(name, none), arguments @ ..]) if none.is_empty() => (*name, arguments),
        ("action", [action]) => action.function()?,
        bare => bare,
    };
    let arguments = if let [tuple] = arguments { tuple.members() } else { arguments };
    Some(match (name, arguments) {
        ("move", [dx, dy]) => NamedAction::Move(Offset::new(dx.number()?, dy.number()?)),
        ("wait", []) => NamedAction::Move(Offset::default()),
        ("pickup", []) => NamedAction::Pickup,
        ("putdown", []) => NamedAction::Putdown,
        ("deliver", [order, product]) => NamedAction::Deliver(order.name(), product.name(), None),
        ("deliver", [order, product, units]) => {
            NamedAction::Deliver(order.name(), product.name(), Some(units.number()?))
        }
        _ => return None,
    })
}
