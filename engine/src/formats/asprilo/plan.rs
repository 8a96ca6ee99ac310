//! `occurs` facts.

use std::collections::BTreeSet;

use super::facts::Program;
use super::statement::Vocabulary;
use super::term::Term;
use crate::formats::named_plan::{NamedAction, NamedPlan};
use crate::formats::source::Place;
use crate::formats::{Error, Source};
use crate::grid::Offset;
use crate::warehouse::{Instance, Plan};

/// The plan in `source`, if it has one. A file that says nothing is the empty plan.
pub(in crate::formats) fn read_plan(
    source: &Source,
    instance: &Instance,
    warnings: &mut Vec<String>,
) -> Result<Option<Plan>, Error> {
    let program = Program::gather([source], warnings)?;
    let (mut named, mut has_facts) = (NamedPlan::default(), false);
    let unread = program.for_each_fact(Vocabulary::ASPRILO, |fact, place| {
        has_facts = true;
        fact.occurrence().map_or(Ok(()), |arguments| add_occurrence(&mut named, arguments, place))
    })?;
    let skipped = unread.warning(&BTreeSet::new());
    if named.is_empty() && (has_facts || skipped.is_some()) {
        return Ok(None);
    }
    warnings.extend(skipped.map(|skipped| format!("{}: {skipped}", source.name())));
    named.finish(instance, warnings).map(Some)
}

/// Adds `occurs(object(robot,R),action(NAME,ARGUMENTS),STEP)`, or one of its shorter forms, to `named`.
pub(super) fn add_occurrence<'a>(named: &mut NamedPlan<'a>, arguments: &[Term], place: Place<'a>) -> Result<(), Error> {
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
