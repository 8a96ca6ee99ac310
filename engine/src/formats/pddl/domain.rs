//! Reads domain files.

use super::formula::conjuncts;
use super::scope::Scope;
use super::tree::{Node, Reader};
use super::{Action, Domain, Moment, Name, Signature};
use crate::formats::{Error, Source};

impl<'s> Domain<'s> {
    /// Reads a domain, and checks that every name in it is declared and has the right number of arguments.
    pub fn read(source: &'s Source) -> Result<Self, Error> {
        let reader = Reader(source);
        let (name, sections) = reader.definition("domain")?;
        let (types, constants, predicates, functions, actions) = Default::default();
        let mut domain = Self { source, name, types, constants, predicates, functions, actions };
        for section in &sections {
            let (head, items) = section.split();
            match head.as_str() {
                // What a file uses matters, not what it announces.
                ":requirements" => {}
                ":types" => domain.types.extend(reader.typed_list(items, Reader::name, Reader::kind)?),
                ":constants" => domain.constants.extend(reader.typed_list(items, Reader::name, Reader::kind)?),
                ":predicates" => domain.predicates.extend(reader.signatures(items)?),
                ":functions" => domain.functions.extend(reader.signatures(items)?),
                ":action" => domain.actions.push(reader.action(section)?),
                ":durative-action" => domain.actions.push(reader.durative_action(section)?),
                _ => return Err(reader.unknown_section(section)),
            }
        }
        Scope::new(&domain)?.check_actions(&domain.actions)?;
        Ok(domain)
    }
}

impl<'s> Reader<'s> {
    pub(super) fn unknown_section(self, section: &Node) -> Error {
        match section.split().0 {
            head if head.starts_with(':') => self.unsupported(section, format!("`{head}`")),
            _ => self.expected(section, "a section such as `(:action ...)` or `(:init ...)`"),
        }
    }

    fn signatures(self, mut nodes: &[Node<'s>]) -> Result<Vec<Signature<'s>>, Error> {
        let kind = |reader: Self, node: &Node<'s>| match node.split().0.as_str() {
            "either" => Ok(Name::OBJECT),
            _ => reader.name(node),
        };
        let mut signatures = Vec::new();
        while let [node, rest @ ..] = nodes {
            nodes = match (&*node.items, rest) {
                ([], [result, rest @ ..]) if node.is("-") && result.is("number") => rest,
                ([], [result, ..]) if node.is("-") => {
                    return Err(self.unsupported(result, "a function whose value is not a `number`"));
                }
                ([], _) => return Err(self.expected(node, "`(NAME ?x ...)`")),
                ([name, parameters @ ..], _) => {
                    let parameters = self.typed_list(parameters, Self::variable, kind)?;
                    signatures.push(Signature { name: self.name(name)?, parameters });
                    rest
                }
            };
        }
        Ok(signatures)
    }

    fn action(self, section: &Node<'s>) -> Result<Action<'s>, Error> {
        let (name, [parameters, condition, effect]) =
            self.fields(section, [":parameters", ":precondition", ":effect"])?;
        let conditions = condition.map_or(Ok(Vec::new()), |node| self.conditions(node))?;
        let effects = effect.map_or(Ok(Vec::new()), |node| self.effects(node))?;
        Ok(Action {
            name,
            parameters: parameters.map_or(Ok(Vec::new()), |node| self.parameters(node))?,
            duration: None,
            conditions: conditions.into_iter().map(|condition| (Moment::Start, condition)).collect(),
            effects: effects.into_iter().map(|effect| (Moment::Start, effect)).collect(),
        })
    }

    fn durative_action(self, section: &Node<'s>) -> Result<Action<'s>, Error> {
        let keys = [":parameters", ":duration", ":condition", ":effect"];
        let (name, [parameters, duration, condition, effect]) = self.fields(section, keys)?;
        let duration = duration.ok_or_else(|| self.invalid(name, format!("`{name}` has no `:duration`")))?;
        let duration = match &*duration.items {
            [equals, variable, value] if equals.is("=") && variable.is("?duration") => self.expression(value)?,
            _ => return Err(self.unsupported(duration, "a duration other than `(= ?duration ...)`")),
        };
        let effects = self.timed(effect, Self::effects)?;
        if effects.iter().any(|(moment, _)| *moment == Moment::Throughout) {
            return Err(self.invalid(name, format!("`{name}` has an effect `over all`")));
        }
        Ok(Action {
            name,
            parameters: parameters.map_or(Ok(Vec::new()), |node| self.parameters(node))?,
            duration: Some(duration),
            conditions: self.timed(condition, Self::conditions)?,
            effects,
        })
    }

    /// An action's name, and what follows each of `keys`.
    fn fields<'n, const N: usize>(
        self,
        section: &'n Node<'s>,
        keys: [&str; N],
    ) -> Result<(Name<'s>, [Option<&'n Node<'s>>; N]), Error> {
        let [_, name, fields @ ..] = &*section.items else { return Err(self.expected(section, "an action's name")) };
        let name = self.name(name)?;
        let mut values = [None; N];
        for field in fields.chunks(2) {
            let key = &field[0];
            let index = keys.iter().position(|known| key.is(known));
            let index = index.ok_or_else(|| self.expected(key, format!("one of `{}`", keys.join("`, `"))))?;
            let value = field.get(1).ok_or_else(|| self.expected(key, "a keyword with a value after it"))?;
            if values[index].replace(value).is_some() {
                return Err(self.invalid(Name::new(key.token), format!("`{name}` has two `{}`", key.token)));
            }
        }
        Ok((name, values))
    }

    /// A conjunction of `(at start ...)`, `(over all ...)` and `(at end ...)`.
    fn timed<T>(
        self,
        node: Option<&Node<'s>>,
        read: fn(Self, &Node<'s>) -> Result<Vec<T>, Error>,
    ) -> Result<Vec<(Moment, T)>, Error> {
        let mut timed = Vec::new();
        for part in node.into_iter().flat_map(conjuncts) {
            let (head, rest) = part.split();
            let (moment, body) = match (head.as_str(), rest) {
                ("at", [time, body]) if time.is("start") => (Moment::Start, body),
                ("at", [time, body]) if time.is("end") => (Moment::End, body),
                ("over", [time, body]) if time.is("all") => (Moment::Throughout, body),
                ("forall" | "when" | "increase" | "decrease" | "preference", _) => {
                    return Err(self.unsupported(part, format!("`{head}` outside `at start`, `at end` and `over all`")));
                }
                _ => return Err(self.expected(part, "`at start`, `at end` or `over all`")),
            };
            timed.extend(read(self, body)?.into_iter().map(|item| (moment, item)));
        }
        Ok(timed)
    }
}
