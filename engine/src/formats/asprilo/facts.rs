//! The plain facts of some files, and of the files that they include.

use std::borrow::Cow;
use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use super::ground::{Fault, Grounder};
use super::lexer::{Lexer, Token};
use super::log::readable_parts;
use super::statement::{self, Statement, needs_grounding};
use super::term::Term;
use crate::formats::source::Place;
use crate::formats::{Error, ErrorKind, Source};
use crate::limits;
use crate::warehouse::Rules;

pub(in crate::formats) struct Program<'a> {
    sources: Vec<Cow<'a, Source>>,
}

impl<'a> Program<'a> {
    /// Reads what `sources` include, each file once. A missing file is a warning.
    pub fn gather(sources: impl IntoIterator<Item = &'a Source>, warnings: &mut Vec<String>) -> Result<Self, Error> {
        let mut sources: Vec<_> = sources.into_iter().map(Cow::Borrowed).collect();
        let mut seen: BTreeSet<PathBuf> = sources.iter().filter_map(|it| it.path()?.canonicalize().ok()).collect();
        let mut next = 0;
        while let Some(source) = sources.get(next) {
            let folder = source.path().and_then(Path::parent).unwrap_or(Path::new(""));
            let mut included = Vec::new();
            scan_if_mentioned(source, "#include", |statement, _| {
                let Statement::Include(name) = statement else { return Ok(()) };
                let path = folder.join(name.replace("\\\\", "/"));
                match path.canonicalize().ok().filter(|real| real.is_file()) {
                    Some(real) if seen.contains(&real) => {}
                    Some(real) => {
                        seen.insert(real);
                        included.push(Cow::Owned(Source::open(&path)?));
                    }
                    None => warnings.push(format!("{} includes {}, which is missing", source.name(), path.display())),
                }
                Ok(())
            })?;
            sources.extend(included);
            next += 1;
        }
        Ok(Self { sources })
    }

    /// The files that were included.
    pub fn included(&self) -> impl Iterator<Item = &Path> {
        self.sources.iter().filter(|source| matches!(source, Cow::Owned(_))).filter_map(|source| source.path())
    }

    /// The rules that a comment states.
    pub fn stated_rules(&self) -> Result<Option<Rules>, Error> {
        super::rules::read(self.sources.iter().map(Cow::as_ref))
    }

    /// Hands each plain fact to `accept`. Returns the number of rules that were skipped.
    pub fn for_each_fact<'p>(
        &'p self,
        mut accept: impl FnMut(&Term<'p>, Place<'p>) -> Result<(), Error>,
    ) -> Result<usize, Error> {
        let mut grounder = self.grounder()?;
        let mut rules = 0;
        for source in &self.sources {
            scan(source, |statement, place| {
                match statement {
                    Statement::Fact(fact) if grounder.is_plain(&fact) => accept(&fact, place)?,
                    Statement::Fact(fact) if !is_read(&fact) => rules += 1,
                    Statement::Fact(fact) => {
                        for fact in grounder.ground(&fact).map_err(|fault| explain(fault, place))? {
                            accept(&fact.map_err(|fault| explain(fault, place))?, place)?;
                        }
                    }
                    Statement::Rule => rules += 1,
                    Statement::Const(..) | Statement::Include(_) | Statement::Other => {}
                }
                Ok(())
            })?;
        }
        Ok(rules)
    }

    /// A constant holds in all files, before its definition too.
    fn grounder(&self) -> Result<Grounder<'_>, Error> {
        let mut grounder = Grounder::new();
        for source in &self.sources {
            scan_if_mentioned(source, "#const", |statement, place| {
                let Statement::Const(name, value) = statement else { return Ok(()) };
                match grounder.constants.insert(name, value) {
                    Some(old) if old != grounder.constants[name] => {
                        Err(place.invalid(format!("the constant `{name}` is already {old}")))
                    }
                    _ => Ok(()),
                }
            })?;
        }
        Ok(grounder)
    }
}

fn is_read(fact: &Term) -> bool {
    match fact {
        Term::Pool(alternatives) => alternatives.iter().any(is_read),
        _ => fact.function().is_some_and(|(name, _)| statement::is_ours(name) || name == "assign"),
    }
}

fn explain(fault: Fault, place: Place) -> Error {
    match fault {
        Fault::Variable => {
            let advice = needs_grounding(place.source.name());
            place.error(ErrorKind::Unsupported, format!("a name in upper case is a variable, so {advice}"))
        }
        Fault::Undefined(cause) => place.invalid(cause),
        Fault::TooLarge => {
            let limit = limits::EXPANDED_FACTS;
            place.error(ErrorKind::Limit, format!("these intervals are too large: the limit is {limit} facts"))
        }
    }
}

fn scan_if_mentioned<'s>(
    source: &'s Source,
    directive: &str,
    accept: impl FnMut(Statement<'s>, Place<'s>) -> Result<(), Error>,
) -> Result<(), Error> {
    if source.text().contains(directive) { scan(source, accept) } else { Ok(()) }
}

fn scan<'s>(
    source: &'s Source,
    mut accept: impl FnMut(Statement<'s>, Place<'s>) -> Result<(), Error>,
) -> Result<(), Error> {
    for part in readable_parts(source)? {
        let mut lexer = Lexer::new(source, part)?;
        while lexer.token != Token::End {
            let place = source.at(lexer.start);
            accept(statement::parse(&mut lexer)?, place)?;
        }
    }
    Ok(())
}
