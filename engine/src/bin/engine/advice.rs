//! Names the `--domain` that would change a verdict, where the user gave none.

use std::time::Duration;

use itertools::Itertools;
use shelfway_engine::Budget;
use shelfway_engine::formats::{Dialect, WarehouseDocument};
use shelfway_engine::warehouse::{self, Action, Domain, Objective, Plan, Report, Rules};

use crate::input::RulesArgs;
use crate::output::say;

/// For each other domain. Plain obstacles show sooner, and the bound itself is of no interest.
const TIME_TO_FIND_OBSTACLES: Duration = Duration::from_millis(100);

/// After the verdict that there is no plan.
pub fn on_unsolvable(document: &WarehouseDocument, flags: &RulesArgs) {
    let has_no_obstacle = |rules: &Rules| {
        let budget = Budget::new(TIME_TO_FIND_OBSTACLES);
        warehouse::lower_bound(&document.instance, rules, Objective::Makespan, &budget).is_ok()
    };
    // What has a plan in C has one in B.
    let others = alternatives(document, flags).filter(|rules| rules.domain != Domain::C).filter(has_no_obstacle);
    let others = others.map(|rules| format!("{} ({})", flag(rules.domain), gist(rules.domain))).join(" or ");
    if !others.is_empty() {
        say!("note: {}; there may be a plan with {others}", premise(document));
    }
}

/// After the verdict in `report`, if it is that `plan` is invalid.
pub fn on_plan(document: &WarehouseDocument, flags: &RulesArgs, plan: &Plan, report: &Report) {
    if report.is_valid() {
        return;
    }
    let faults = |report: &Report| report.violations.len() + report.omitted;
    let carries = plan.occurrences().iter().any(|occurrence| !matches!(occurrence.action, Action::Move(_)));
    let judge = |rules: Rules| Some((faults(&warehouse::check(&document.instance, &rules, plan).ok()?), rules.domain));
    match alternatives(document, flags).filter_map(judge).min_by_key(|&(faults, _)| faults) {
        Some((0, domain)) => say!("note: {}; the plan is valid with {}", premise(document), flag(domain)),
        // Fewer goals alone make fewer violations, which says nothing of what the plan was made for.
        Some((fewer, domain)) if carries && domain.delivers() && fewer < faults(report) => {
            say!("note: {}; with {} the violations number {fewer}", premise(document), flag(domain));
        }
        _ => {}
    }
}

/// The other rules that adding `--domain` to `flags` can give, for which the instance has goals of their own.
fn alternatives<'a>(document: &'a WarehouseDocument, flags: &'a RulesArgs) -> impl Iterator<Item = Rules> + 'a {
    let WarehouseDocument { instance, rules, dialect, .. } = document;
    let has_orders = instance.orders.iter().any(|order| !order.lines.is_empty());
    let applies = move |domain: &Domain| match domain {
        _ if flags.domain.is_some() => false,
        // This frees the assignment of agents, but not one that a file states.
        Domain::Md if rules.domain == Domain::Md => *dialect != Dialect::Asprilo,
        Domain::Md => !instance.destinations.is_empty(),
        _ => has_orders && *dialect == Dialect::Asprilo && *domain != rules.domain,
    };
    let with_flags = |domain| {
        let mut rules = Rules::new(domain);
        rules.assignment = flags.assignment.unwrap_or_default();
        (rules.park, rules.implicit_deliveries) = (flags.park, flags.implicit_deliveries);
        rules
    };
    let domains = [Domain::A, Domain::B, Domain::C, Domain::M, Domain::Md].into_iter().filter(applies);
    domains.map(with_flags).filter(move |other| other != rules)
}

fn premise(WarehouseDocument { rules, domain_reason, .. }: &WarehouseDocument) -> String {
    format!("domain {} was taken since {domain_reason}", rules.domain)
}

fn flag(domain: Domain) -> String {
    format!("--domain {}", domain.to_string().to_lowercase())
}

fn gist(domain: Domain) -> &'static str {
    match domain {
        Domain::A => "units are delivered",
        Domain::M => "robots only drive to the shelves",
        Domain::Md => "any robot takes any destination",
        _ => "stock is unlimited",
    }
}
