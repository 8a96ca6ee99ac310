//! One way in for every kind of file.

use std::path::{Path, PathBuf};

use itertools::Itertools;

use super::asprilo::{Declarations, Program, add_occurrence};
use super::kind::Kind;
use super::named_plan::NamedPlan;
use super::{
    Dialect, Document, Error, ErrorKind, LoadOptions, Loaded, Source, WarehouseDocument, depots, json, movingai,
};
use crate::grid::Tile;
use crate::warehouse::{Domain, Instance, Plan};

/// Reads a problem from `sources`, in any order and whatever their formats, and a plan from `plan` or from among them.
///
/// ```
/// use shelfway_engine::formats::{self, Document, LoadOptions, Source};
/// use shelfway_engine::warehouse::Domain;
///
/// let text = "init(object(node,1),value(at,(1..3,1))).
///             init(object(robot,1),value(at,(1,1))). init(object(destination,1),value(at,(3,1))).";
/// let loaded = formats::load(&[Source::new("hall.lp", text)], None, &LoadOptions::default())?;
/// let Document::Warehouse(hall) = loaded.document else { unreachable!() };
/// assert_eq!((hall.rules.domain, hall.instance.floor.width()), (Domain::Md, 3));
/// # Ok::<(), formats::Error>(())
/// ```
pub fn load(sources: &[Source], plan: Option<&Source>, options: &LoadOptions) -> Result<Loaded, Error> {
    let (mut warnings, mut other_files) = (Vec::new(), Vec::new());
    let files = Files(sources.iter().map(|source| Ok((Kind::of(source)?, source))).try_collect()?);
    let document = if files.all(Kind::Planning).next().is_some() {
        if (LoadOptions { ignore_plan: false, ..options.clone() }) != LoadOptions::default() {
            return Err(usage("a domain, assignment, parking or number of agents applies to grids, and this is PDDL"));
        }
        Document::Depots(depots::read(sources, plan, &mut warnings)?)
    } else {
        Document::Warehouse(load_warehouse(&files, plan, options, &mut warnings, &mut other_files)?)
    };
    Ok(Loaded { document, warnings, other_files })
}

struct Files<'a>(Vec<(Kind, &'a Source)>);

impl<'a> Files<'a> {
    fn all(&self, kind: Kind) -> impl Iterator<Item = &'a Source> {
        self.0.iter().filter(move |file| file.0 == kind).map(|file| file.1)
    }

    fn one(&self, kinds: &[Kind], what: &str) -> Result<Option<&'a Source>, Error> {
        kinds.iter().flat_map(|&kind| self.all(kind)).at_most_one().map_err(|several| {
            usage(format!("one {what} is read at a time, not {}", several.map(Source::name).join(" and ")))
        })
    }
}

fn usage(message: impl std::fmt::Display) -> Error {
    Error::new(ErrorKind::Invalid, message)
}

fn load_warehouse(
    files: &Files,
    plan: Option<&Source>,
    options: &LoadOptions,
    warnings: &mut Vec<String>,
    other_files: &mut Vec<PathBuf>,
) -> Result<WarehouseDocument, Error> {
    let plan = plan.or(files.one(&[Kind::Paths, Kind::JsonPlan], "plan")?);
    let whole = files.one(&[Kind::JsonInstance, Kind::Map], "instance")?;
    let scenario = files.one(&[Kind::Scenario], "scenario")?;
    if options.agents.is_some() && scenario.is_none() {
        return Err(usage("a number of agents applies to a MovingAI scenario, and there is none"));
    }
    let program = Program::gather(files.all(Kind::Asprilo), warnings)?;
    other_files.extend(program.included().map(Path::to_owned));
    let (declarations, named) = read_facts(&program, plan.is_none() && !options.ignore_plan, warnings)?;

    let mut document = match (whole, scenario) {
        (None, None) if declarations.is_empty() => {
            let names = files.0.iter().map(|(_, source)| source.name()).join(", ");
            return Err(usage(format!("no instance in {names}: there are no facts about a floor, robots or shelves")));
        }
        (None, None) => declarations.finish(program.stated_rules()?, options, warnings)?,
        (Some(other), _) | (_, Some(other)) if !declarations.is_empty() => {
            return Err(usage(format!("{} cannot be combined with asprilo `init` facts", other.name())));
        }
        (Some(json), None) if files.all(Kind::Map).next().is_none() => json::read_instance(json, options)?,
        (Some(map), scenario) => load_movingai(map, scenario, plan, options, warnings)?,
        (None, Some(scenario)) => {
            let map = map_beside(scenario)?;
            other_files.extend(map.path().map(Path::to_owned));
            load_movingai(&map, Some(scenario), plan, options, warnings)?
        }
    };
    warn_of_parked_on_highways(&document, warnings);
    document.plan = match plan {
        Some(plan) => Some(read_plan(plan, &document.instance, warnings)?),
        None if named.is_empty() => None,
        None => Some(named.finish(&document.instance, warnings)?),
    };
    Ok(document)
}

fn read_facts<'p>(
    program: &'p Program,
    with_plan: bool,
    warnings: &mut Vec<String>,
) -> Result<(Declarations<'p>, NamedPlan<'p>), Error> {
    let (mut declarations, mut named) = (Declarations::default(), NamedPlan::default());
    let rules = program.for_each_fact(|fact, place| match fact.occurrence() {
        Some(arguments) if with_plan => add_occurrence(&mut named, arguments, place),
        Some(_) => Ok(()),
        None => declarations.add(fact, place),
    })?;
    let rules = (rules > 0).then(|| format!("{rules} rule{}", if rules == 1 { "" } else { "s" }));
    let skipped = declarations.skipped.iter().take(20).chain(&rules).join(", ");
    if !skipped.is_empty() {
        warnings.push(format!("skipped what no domain uses: {skipped}"));
    }
    Ok((declarations, named))
}

fn read_plan(source: &Source, instance: &Instance, warnings: &mut Vec<String>) -> Result<Plan, Error> {
    let no_plan = || usage(format!("no plan in {}: it has no `occurs` facts and no `0:(x,y),` line", source.name()));
    match Kind::of(source)? {
        Kind::Paths => movingai::read_plan(source, instance),
        Kind::JsonPlan => json::read_plan(source, instance, warnings),
        Kind::Asprilo => {
            let program = Program::gather([source], warnings)?;
            let (mut named, mut others) = (NamedPlan::default(), 0);
            let skipped = program.for_each_fact(|fact, place| {
                others += 1;
                fact.occurrence().map_or(Ok(()), |arguments| add_occurrence(&mut named, arguments, place))
            });
            let is_foreign = |error: &Error| error.kind() == ErrorKind::Syntax && !source.text().contains("occurs");
            let rules = skipped.map_err(|error| if is_foreign(&error) { no_plan() } else { error })?;
            // A file that says nothing is the empty plan; one that says other things is the wrong file.
            if named.is_empty() && others + rules > 0 { Err(no_plan()) } else { named.finish(instance, warnings) }
        }
        _ => Err(no_plan()),
    }
}

fn load_movingai(
    map: &Source,
    scenario: Option<&Source>,
    plan: Option<&Source>,
    options: &LoadOptions,
    warnings: &mut Vec<String>,
) -> Result<WarehouseDocument, Error> {
    if let Some(domain) = options.domain.filter(|&domain| domain != Domain::Md) {
        return Err(usage(format!("a MovingAI scenario has no shelves, so domain {domain} does not apply; Md does")));
    }
    let floor = movingai::read_map(map)?;
    let instance = match scenario {
        Some(scenario) => {
            let paths = plan.filter(|plan| Kind::of(plan) == Ok(Kind::Paths));
            let agents = options.agents.or_else(|| movingai::agents_in_plan(paths?));
            if agents.is_none() && plan.is_some() {
                warnings
                    .push("this plan does not say how many agents it is for, so all count: see --agents".to_owned());
            }
            let named = movingai::map_name(scenario)?;
            if map.path().is_some_and(|path| path.is_file() && path.file_stem() != Path::new(&named).file_stem()) {
                warnings.push(format!("{} is for the map {named}, and this is {}", scenario.name(), map.name()));
            }
            movingai::read_scenario(scenario, floor, agents, warnings)?
        }
        None => Instance::new(floor),
    };
    let document = WarehouseDocument::new(instance, Dialect::MovingAi, None, options);
    document.instance.validate(&document.rules).map_err(usage)?;
    Ok(document)
}

/// The map that a scenario names, from the scenario's own folder.
fn map_beside(scenario: &Source) -> Result<Source, Error> {
    let name = movingai::map_name(scenario)?;
    let beside = scenario.path().zip(Path::new(&name).file_name()).map(|(path, file)| path.with_file_name(file));
    let missing = || usage(format!("{} needs its map, {name}: pass both files", scenario.name()));
    Source::open(&beside.filter(|path| path.is_file()).ok_or_else(missing)?)
}

fn warn_of_parked_on_highways(document: &WarehouseDocument, warnings: &mut Vec<String>) {
    let Instance { floor, robots, shelves, .. } = &document.instance;
    let mut is_parked = vec![document.rules.domain.delivers(); shelves.len()];
    robots.iter().filter_map(|robot| robot.carries).for_each(|shelf| is_parked[shelf] = false);
    let mut strays = shelves.iter().zip(is_parked).filter(|(it, parked)| *parked && floor.tile(it.at) == Tile::Highway);
    if let Some((first, _)) = strays.next() {
        let more = Some(strays.count()).filter(|&more| more > 0).map(|more| format!(", as do {more} more"));
        warnings.push(format!("shelf {} starts on a highway{}", first.name, more.unwrap_or_default()));
    }
}
