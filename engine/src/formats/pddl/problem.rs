//! Reads problem files.

use std::collections::HashSet;

use super::scope::Scope;
use super::tree::{Node, Reader, number};
use super::{Atom, Domain, Metric, Name, Problem};
use crate::formats::{Error, Source};

impl<'s> Problem<'s> {
    /// Reads a problem. [`Problem::validate`] checks it against its domain.
    pub fn read(source: &'s Source) -> Result<Self, Error> {
        let reader = Reader(source);
        let (name, sections) = reader.definition("problem")?;
        let (domain, objects, facts, values, goal, metric) = Default::default();
        let mut problem = Self { source, name, domain, objects, facts, values, goal, metric };
        let mut denied = HashSet::new();
        for section in &sections {
            let (head, items) = section.split();
            match (head.as_str(), items) {
                (":requirements" | ":length", _) => {}
                (":domain", [name]) => problem.domain = Some(reader.name(name)?),
                (":objects", _) => problem.objects.extend(reader.typed_list(items, Reader::name, Reader::kind)?),
                (":init", _) => items.iter().try_for_each(|item| problem.read_initial(item, &mut denied))?,
                (":goal", [goal]) => problem.goal.extend(reader.conditions(goal)?),
                (":metric", [direction, expression])
                    if problem.metric.is_none() && (direction.is("minimize") || direction.is("maximize")) =>
                {
                    let (direction, expression) = (Name::new(direction.token), reader.expression(expression)?);
                    problem.metric = Some(Metric { direction, expression });
                }
                (":domain", _) => return Err(reader.expected(section, "`(:domain NAME)`")),
                (":goal", _) => return Err(reader.expected(section, "one condition in `:goal`; `and` joins several")),
                (":metric", _) => return Err(reader.expected(section, "a single `(:metric minimize EXPRESSION)`")),
                _ => return Err(reader.unknown_section(section)),
            }
        }
        if let Some(fact) = problem.facts.iter().find_map(|fact| denied.get(fact)) {
            return Err(reader.invalid(fact.name, format!("{fact} is both true and false")));
        } else if !sections.iter().any(|section| section.split().0 == ":goal") {
            return Err(reader.invalid(name, "the problem has no `:goal`"));
        }
        Ok(problem)
    }

    /// Checks that every name is declared once, that arguments fit in number and type, and that no function has two
    /// values. The name after `:domain` may differ from the domain's.
    pub fn validate(&self, domain: &Domain<'s>) -> Result<(), Error> {
        Scope::for_problem(domain, self)?.check_problem(self)
    }

    /// Facts that are said to be false go to `denied`.
    fn read_initial(&mut self, node: &Node<'s>, denied: &mut HashSet<Atom<'s>>) -> Result<(), Error> {
        let reader = Reader(self.source);
        match &*node.items {
            [equals, fluent, value] if equals.is("=") => {
                let value = number(value.token).ok_or_else(|| reader.expected(value, "a number"))?;
                self.values.push((reader.fluent(fluent)?, value));
            }
            [at, _, literal] if at.is("at") && literal.is_list() => {
                return Err(reader.unsupported(node, "a timed initial literal"));
            }
            [not, fact] if not.is("not") => drop(denied.insert(reader.atom(fact)?)),
            _ => self.facts.push(reader.atom(node)?),
        }
        Ok(())
    }
}
