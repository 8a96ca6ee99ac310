//! The MAPF tracker's CSV: one solution per record, with one line of directions per agent.

use std::io::{self, Write};
use std::path::Path;

use itertools::Itertools;

use crate::formats::positions::paths;
use crate::formats::source::Place;
use crate::formats::{Error, ErrorKind, Source};
use crate::grid::Offset;
use crate::limits;
use crate::warehouse::{Action, Instance, Occurrence, Plan, RobotId, Rules, Step, ViolationKind, check};

/// As the tracker documents them. Its own exports have `u` and `d` the other way round.
const DIRECTIONS: [(char, Offset); 5] = [
    ('u', Offset::new(0, -1)),
    ('d', Offset::new(0, 1)),
    ('l', Offset::new(-1, 0)),
    ('r', Offset::new(1, 0)),
    ('w', Offset::new(0, 0)),
];
const PLAN_COLUMNS: [&str; 2] = ["solution_plan", "path"];
const AGENT_COLUMNS: [&str; 2] = ["agents", "agent_count"];
const SCENARIO_COLUMNS: [&str; 3] = ["map_name", "scen_type", "type_id"];

/// One record that has a plan.
pub(in crate::formats) struct Solution<'s> {
    place: Place<'s>,
    scenario: [String; 3],
    pub agents: usize,
    is_flipped: bool,
    directions: String,
}

/// The tracker's name for the scenario in `file`: `empty-8-8-even-1.scen` is `empty-8-8`, `even` and `1`.
fn scenario_of(file: &str) -> [&str; 3] {
    let stem = Path::new(file).file_stem().and_then(|stem| stem.to_str()).unwrap_or(file);
    match stem.rsplitn(3, '-').collect_tuple() {
        Some((id, kind @ ("even" | "random"), map)) if id.parse::<u32>().is_ok() => [map, kind, id],
        _ => [stem, "", ""],
    }
}

/// Where the header begins, and its delimiter. Spreadsheets put other delimiters there, and people a title above.
pub(in crate::formats) fn header(source: &Source) -> Option<(usize, u8)> {
    source.text().lines().take(10).cartesian_product(*b",;\t").find_map(|(line, delimiter)| {
        let has = |names: [&str; 2]| line.split(char::from(delimiter)).any(|field| is_among(field, &names));
        (has(PLAN_COLUMNS) && has(AGENT_COLUMNS)).then(|| (source.offset_of(line), delimiter))
    })
}

fn is_among(field: &str, names: &[&str]) -> bool {
    let field = field.trim().trim_matches('"').trim().replace(' ', "_");
    names.iter().any(|name| field.eq_ignore_ascii_case(name))
}

/// Spreadsheets and data frames write whole numbers as `2.0` or `2E+00` too.
fn whole(field: &str) -> Option<usize> {
    let number: f64 = field.trim().parse().ok()?;
    (number.fract() == 0.0 && (0.0..=u32::MAX.into()).contains(&number)).then_some(number as usize)
}

fn solutions(source: &Source) -> Result<Vec<Solution<'_>>, Error> {
    let (start, delimiter) = header(source).unwrap_or((0, b','));
    let place = |at: Option<&csv::Position>| source.at(start + at.map_or(0, |at| at.byte() as usize));
    let malformed = |fault: csv::Error| place(fault.position()).error(ErrorKind::Syntax, fault);
    let text = &source.text().as_bytes()[start..];
    let mut reader = csv::ReaderBuilder::new().delimiter(delimiter).flexible(true).from_reader(text);
    let columns = reader.headers().map_err(malformed)?.clone();
    let mut solutions = Vec::new();
    for record in reader.records() {
        let record = record.map_err(malformed)?;
        let place = place(record.position());
        let field = |names: &[&str]| {
            columns.iter().zip(&record).find(|(column, _)| is_among(column, names)).map_or("", |(_, field)| field)
        };
        let (directions, agents) = (field(&PLAN_COLUMNS), field(&AGENT_COLUMNS).trim());
        // An instance that nobody has solved has a record too. Agents that never move have a cost.
        if directions.trim().is_empty() && whole(field(&["solution_cost"])) != Some(0) {
            continue;
        }
        let [map, kind, id] = SCENARIO_COLUMNS.map(|column| field(&[column]).trim().to_owned());
        solutions.push(Solution {
            place,
            scenario: [map, kind, whole(&id).map_or(id, |id| id.to_string())],
            agents: whole(agents).ok_or_else(|| place.invalid(format!("`{agents:.40}` is no number of agents")))?,
            is_flipped: is_among(field(&["flip_up_down"]), &["true", "1", "1.0"]),
            directions: directions.to_owned(),
        });
    }
    Ok(solutions)
}

impl<'s> Solution<'s> {
    /// The last solution for the scenario in the file `scenario` and for `agents`, or else for the most agents.
    pub fn choose(
        source: &'s Source,
        scenario: &str,
        agents: Option<usize>,
        warnings: &mut Vec<String>,
    ) -> Result<Self, Error> {
        let refuse = |cause: String| Error::new(ErrorKind::Invalid, format!("{} has {cause}", source.name()));
        let (mut solutions, wanted) = (solutions(source)?, scenario_of(scenario));
        let total = solutions.len();
        if solutions.iter().any(|it| it.scenario == wanted) {
            solutions.retain(|it| it.scenario == wanted);
        } else if !solutions.iter().map(|it| &it.scenario).all_equal() {
            let example = solutions[0].scenario.join("-");
            return Err(refuse(format!("solutions for several scenarios, such as {example}, but none for {scenario}")));
        } else if let Some(other) = solutions.first().filter(|it| !wanted[1].is_empty() && !it.scenario[0].is_empty()) {
            warnings.push(format!("{} is for {}, and this is {scenario}", source.name(), other.scenario.join("-")));
        }
        let fitting = solutions.into_iter().filter(|it| agents.is_none_or(|agents| agents == it.agents));
        let chosen = fitting.max_by_key(|it| it.agents).ok_or_else(|| match agents.filter(|_| total > 0) {
            Some(agents) => refuse(format!("no solution for {agents} agents")),
            None => refuse("no record with a plan".to_owned()),
        })?;
        if total > 1 {
            let (name, agents) = (source.name(), chosen.agents);
            warnings.push(format!("{name} holds {total} solutions; one for {agents} agents was read: see --agents"));
        }
        Ok(chosen)
    }

    /// The plan, with `u` and `d` in the sense that comes closer to the goals.
    pub fn plan(&self, instance: &Instance, rules: &Rules, warnings: &mut Vec<String>) -> Result<Plan, Error> {
        let faults = |plan: &Plan| {
            let report = check(instance, rules, plan).unwrap_or_default();
            let unmet = report.violations.iter().filter(|it| it.kind == ViolationKind::GoalUnmet).count();
            (report.omitted, unmet, report.violations.len())
        };
        let mut runs = self.directions.split_inclusive(char::is_alphabetic).filter_map(parse_run);
        if let Some((count, _)) =
            runs.find(|&(count, Offset { dx, dy })| (dx, dy) != (0, 0) && count > longest_run(instance))
        {
            warnings.push(format!("a run of {count} moves leaves the floor, and was cut to {}", longest_run(instance)));
        }
        let stated = self.moves(instance, self.is_flipped)?;
        let stated_faults = faults(&stated);
        if stated_faults != (0, 0, 0) {
            let other = self.moves(instance, !self.is_flipped)?;
            if faults(&other) < stated_faults {
                let (name, letter) = (self.place.source.name(), if self.is_flipped { 'd' } else { 'u' });
                warnings.push(format!("in {name}, `{letter}` was read as y+1, which fits the goals better"));
                return Ok(other);
            }
        }
        Ok(stated)
    }

    fn moves(&self, instance: &Instance, is_flipped: bool) -> Result<Plan, Error> {
        let (lines, used) = (self.directions.split('\n'), self.directions.trim_end().lines().count());
        if !(used..=lines.clone().count()).contains(&self.agents) {
            return Err(self.place.invalid(format!("this plan has {used} lines, but is for {} agents", self.agents)));
        }
        let mut occurrences = Vec::new();
        for (robot, line) in RobotId::all(instance.robots.len()).zip(lines) {
            let mut step: Step = 0;
            for run in line.trim().split_inclusive(char::is_alphabetic) {
                let (count, Offset { dx, dy }) = parse_run(run).ok_or_else(|| {
                    let message = format!(
                        "agent {}: `{run:.40}` is not one of u, d, l, r and w, or a count and one",
                        robot.index()
                    );
                    self.place.error(ErrorKind::Syntax, message)
                })?;
                let moves = if (dx, dy) == (0, 0) { 0 } else { count.min(longest_run(instance)) };
                if step.saturating_add(count) > limits::STEPS
                    || occurrences.len() + moves as usize > limits::EXPANDED_FACTS
                {
                    let message = format!(
                        "this plan is too long: the limits are {} steps and {} moves",
                        limits::STEPS,
                        limits::EXPANDED_FACTS
                    );
                    return Err(self.place.error(ErrorKind::Limit, message));
                }
                let action = Action::Move(Offset::new(dx, if is_flipped { -dy } else { dy }));
                occurrences.extend((1..=moves).map(|nth| Occurrence::new(step + nth, robot, action)));
                step += count;
            }
        }
        Ok(occurrences.into())
    }
}

/// A longer run has left the floor, so the rest of it would only take memory.
fn longest_run(instance: &Instance) -> Step {
    instance.floor.width().max(instance.floor.height())
}

/// The count and the direction of `5r` or `r`.
fn parse_run(run: &str) -> Option<(Step, Offset)> {
    let (count, letter) = run.trim().split_at_checked(run.trim().len().checked_sub(1)?)?;
    let &(_, offset) = DIRECTIONS.iter().find(|(it, _)| letter.starts_with([*it, it.to_ascii_uppercase()]))?;
    Some((if count.is_empty() { 1 } else { count.parse().ok()? }, offset))
}

/// Writes a header and one record, whose names come from that of the `scenario`'s file. `d` is y+1.
///
/// It fails on a move that is no step to a neighbour. Other actions do not show.
pub fn write_tracker_csv(
    out: &mut (impl Write + ?Sized),
    instance: &Instance,
    plan: &Plan,
    scenario: &str,
) -> io::Result<()> {
    let (mut lines, mut cost) = (Vec::new(), 0);
    for path in paths(instance, plan) {
        let mut line = String::new();
        let steps = path
            .iter()
            .tuple_windows()
            .map(|(from, to)| (to.dx.saturating_sub(from.dx), to.dy.saturating_sub(from.dy)));
        for (count, (dx, dy)) in steps.dedup_with_count() {
            let direction = DIRECTIONS.iter().find(|(_, offset)| *offset == Offset::new(dx, dy));
            line.extend((count > 1).then(|| count.to_string()));
            line.push(
                direction.ok_or_else(|| io::Error::other("the tracker's CSV holds only moves to a neighbour"))?.0,
            );
        }
        cost += path.len() - 1;
        lines.push(line);
    }
    let [map, kind, id] = scenario_of(scenario);
    // A spreadsheet would run a name that begins like a formula.
    let map = map.trim_start_matches(|it: char| it.is_whitespace() || "=+-@".contains(it));
    let mut writer = csv::Writer::from_writer(out);
    writer.write_record(SCENARIO_COLUMNS.into_iter().chain([AGENT_COLUMNS[0], "solution_cost", PLAN_COLUMNS[0]]))?;
    writer.write_record([map, kind, id, &lines.len().to_string(), &cost.to_string(), &lines.join("\n")])?;
    writer.flush()
}
