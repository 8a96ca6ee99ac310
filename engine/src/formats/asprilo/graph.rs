//! Path finding instances as `vertex`, `edge`, `agent`, `start` and `goal` facts, where the graph is a grid.

use std::collections::{BTreeMap, BTreeSet};

use itertools::Itertools;

use super::facts::Program;
use super::statement::Vocabulary;
use super::term::Term;
use crate::formats::agent_list::AgentList;
use crate::formats::source::Place;
use crate::formats::{Error, ErrorKind};
use crate::grid::{Floor, Offset, Point, Tile};
use crate::warehouse::{Instance, Name};

const GRAPH: Vocabulary = Vocabulary { problem: &["vertex", "edge", "agent", "start", "goal"], others: &["occurs"] };

#[derive(Default)]
struct Graph<'p> {
    vertices: BTreeMap<Point, Place<'p>>,
    edges: BTreeMap<(Point, Point), Place<'p>>,
    agents: BTreeMap<Name, Agent<'p>>,
}

struct Agent<'p> {
    first_mention: Place<'p>,
    /// Whether an `agent` fact names it.
    is_declared: bool,
    start: Option<Point>,
    goal: Option<Point>,
}

/// The instance that `program` states in this form, if it has vertices. Robots and destinations are named as agents.
pub(in crate::formats) fn read_graph(program: &Program, warnings: &mut Vec<String>) -> Result<Option<Instance>, Error> {
    if !program.mentions("vertex") {
        return Ok(None);
    }
    let (mut graph, mut skipped) = (Graph::default(), BTreeSet::new());
    let unread = program.for_each_fact(GRAPH, |fact, place| {
        skipped.extend(graph.add(fact, place)?);
        Ok(())
    })?;
    let Some(floor) = graph.floor()? else { return Ok(None) };
    graph.check_edges()?;
    warnings.extend(unread.warning(&skipped));
    let mut list = AgentList::new(floor);
    let declares = graph.agents.values().any(|agent| agent.is_declared);
    for (name, Agent { first_mention, is_declared, start, goal }) in graph.agents {
        if declares && !is_declared {
            warnings.push(format!("skipped the start and goal of {name}, which no `agent` fact names"));
            continue;
        }
        let lacks = |what| first_mention.invalid(format!("agent {name} has no `{what}` fact"));
        let (start, goal) = (start.ok_or_else(|| lacks("start"))?, goal.ok_or_else(|| lacks("goal"))?);
        list.add(name, start, Some(goal), first_mention)?;
    }
    Ok(Some(list.instance))
}

impl<'p> Graph<'p> {
    /// Returns the fact's signature if it has no meaning here.
    fn add(&mut self, fact: &Term, place: Place<'p>) -> Result<Option<String>, Error> {
        let point = |vertex: &Term| {
            let message = || format!("only grids are read, and the vertex `{vertex}` is no position such as (2,3)");
            vertex.point().ok_or_else(|| place.error(ErrorKind::Unsupported, message()))
        };
        match fact.function() {
            Some(("vertex", [vertex])) => _ = self.vertices.insert(point(vertex)?, place),
            Some(("edge", [from, to])) => _ = self.edges.insert((point(from)?, point(to)?), place),
            Some(("agent", [name])) => self.agent(name, place).is_declared = true,
            Some((what @ ("start" | "goal"), [name, vertex])) => {
                let (at, agent) = (point(vertex)?, self.agent(name, place));
                let slot = if what == "start" { &mut agent.start } else { &mut agent.goal };
                if let Some(old) = slot.replace(at).filter(|&old| old != at) {
                    return Err(place.invalid(format!("the {what} of agent {name} is both {old} and {at}")));
                }
            }
            Some(("occurs", _)) | None => {}
            Some((name, arguments)) => return Ok(Some(format!("{name}/{}", arguments.len()))),
        }
        Ok(None)
    }

    fn agent(&mut self, name: &Term, first_mention: Place<'p>) -> &mut Agent<'p> {
        self.agents.entry(name.name()).or_insert(Agent { first_mention, is_declared: false, start: None, goal: None })
    }

    fn floor(&self) -> Result<Option<Floor>, Error> {
        let span = |axis: fn(&Point) -> i32| self.vertices.keys().map(axis).minmax().into_option();
        let (Some((left, right)), Some((top, bottom)), Some(place)) =
            (span(|at| at.x), span(|at| at.y), self.vertices.values().next_back())
        else {
            return Ok(None);
        };
        let side = |low: i32, high: i32| high.abs_diff(low).saturating_add(1);
        let floor = Floor::new(Point::new(left, top), side(left, right), side(top, bottom), Tile::Hole);
        let mut floor = floor.map_err(|too_large| place.error(ErrorKind::Limit, too_large))?;
        self.vertices.keys().for_each(|&at| _ = floor.set(at, Tile::Node));
        Ok(Some(floor))
    }

    /// The edges must be exactly those between neighbours, in both directions.
    fn check_edges(&self) -> Result<(), Error> {
        let no_grid =
            |place: Place, why| place.error(ErrorKind::Unsupported, format!("only grids are read, and {why}"));
        for (&(from, to), &place) in &self.edges {
            if let Some(end) = [from, to].iter().find(|end| !self.vertices.contains_key(end)) {
                return Err(place.invalid(format!("this edge ends at {end}, which is no vertex")));
            }
            // A loop only spells out that agents may wait.
            if from.manhattan(to) > 1 {
                return Err(no_grid(place, format!("the edge from {from} to {to} joins no neighbours")));
            }
            if !self.edges.contains_key(&(to, from)) {
                return Err(no_grid(place, format!("the edge from {from} to {to} is one-way")));
            }
        }
        for (&from, &place) in &self.vertices {
            let is_cut_off = |to: &Point| self.vertices.contains_key(to) && !self.edges.contains_key(&(from, *to));
            if let Some(to) = Offset::STEPS.into_iter().map(|step| from + step).find(is_cut_off) {
                return Err(no_grid(place, format!("the neighbours {from} and {to} have no edge")));
            }
        }
        Ok(())
    }
}
