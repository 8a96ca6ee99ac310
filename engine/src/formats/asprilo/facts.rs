//! The plain facts of some files, and of the files that they include.

use std::borrow::Cow;
use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;
use std::path::{Path, PathBuf};

use itertools::Itertools;

use super::ground::{Fault, Grounder};
use super::lexer::{Lexer, Token};
use super::statement::{self, Priority, Statement, Vocabulary};
use super::term::Term;
use super::{log, rules, witness};
use crate::formats::source::Place;
use crate::formats::{Error, ErrorKind, Source};
use crate::limits;
use crate::warehouse::Rules;

pub(in crate::formats) struct Program<'a> {
    files: Vec<File<'a>>,
}

struct File<'a> {
    source: Cow<'a, Source>,
    /// The ranges that hold statements: in a log, not all of it.
    readable: Vec<Range<usize>>,
    /// The program part that it is included in, unless that is the base.
    part: Option<String>,
}

/// The statements that gave no facts.
#[derive(Default)]
pub(in crate::formats) struct Unread<'p> {
    rules: usize,
    /// The program parts other than the base.
    parts: BTreeSet<&'p str>,
}

impl Unread<'_> {
    /// Names these statements and the kinds of `facts` that the reader had no use for, if there are any.
    pub fn warning(&self, facts: &BTreeSet<String>) -> Option<String> {
        let parts = self.parts.iter().map(|part| format!("`#program {part}`"));
        let rules = (self.rules > 0).then(|| format!("{} rule{}", self.rules, if self.rules == 1 { "" } else { "s" }));
        let skipped = facts.iter().take(20).cloned().chain(parts.take(20)).chain(rules).join(", ");
        (!skipped.is_empty()).then(|| format!("skipped what no domain uses: {skipped}"))
    }
}

impl<'a> Program<'a> {
    /// Reads what `sources` include, each file once. A missing file is a warning.
    pub fn gather(sources: impl IntoIterator<Item = &'a Source>, warnings: &mut Vec<String>) -> Result<Self, Error> {
        let files = sources.into_iter().map(|source| File::new(Cow::Borrowed(source), None, warnings));
        let mut files = files.collect::<Result<Vec<_>, _>>()?;
        let mut seen: BTreeSet<PathBuf> = files.iter().filter_map(|it| it.source.path()?.canonicalize().ok()).collect();
        let mut next = 0;
        while let Some(file) = files.get(next) {
            let folder = file.source.path().and_then(Path::parent).unwrap_or(Path::new(""));
            let mut included = Vec::new();
            file.scan_if_mentioned("#include", |statement, part, _| {
                let Statement::Include(name) = statement else { return Ok(()) };
                let path = folder.join(name.replace("\\\\", "/"));
                match path.canonicalize().ok().filter(|real| real.is_file()) {
                    Some(real) if seen.contains(&real) => {}
                    Some(real) => {
                        seen.insert(real);
                        included.push(File::new(Cow::Owned(Source::open(&path)?), part, warnings)?);
                    }
                    None => {
                        warnings.push(format!("{} includes {}, which is missing", file.source.name(), path.display()));
                    }
                }
                Ok(())
            })?;
            files.extend(included);
            next += 1;
        }
        Ok(Self { files })
    }

    /// The files that were included.
    pub fn included(&self) -> impl Iterator<Item = &Path> {
        self.files.iter().filter(|file| matches!(file.source, Cow::Owned(_))).filter_map(|file| file.source.path())
    }

    /// The rules that a comment states.
    pub fn stated_rules(&self) -> Result<Option<Rules>, Error> {
        rules::read(self.files.iter().map(|file| file.source.as_ref()))
    }

    /// Whether `word` is anywhere in the text.
    pub fn mentions(&self, word: &str) -> bool {
        self.files.iter().any(|file| file.source.text().contains(word))
    }

    /// Hands each plain fact of the base part to `accept`. Only those of `vocabulary` are worth expanding.
    pub fn for_each_fact<'p>(
        &'p self,
        vocabulary: Vocabulary,
        mut accept: impl FnMut(&Term<'p>, Place<'p>) -> Result<(), Error>,
    ) -> Result<Unread<'p>, Error> {
        let mut grounder = self.grounder()?;
        let mut unread = Unread::default();
        for file in &self.files {
            file.scan(vocabulary, |statement, part, place| {
                match (statement, part) {
                    (Statement::Fact(_) | Statement::Rule(_), Some(part)) => _ = unread.parts.insert(part),
                    (Statement::Fact(fact), _) if grounder.is_plain(&fact) => accept(&fact, place)?,
                    (Statement::Fact(fact), _) if is_wanted(&fact, vocabulary) => {
                        for fact in grounder.ground(&fact).map_err(|fault| explain(fault, place))? {
                            accept(&fact.map_err(|fault| explain(fault, place))?, place)?;
                        }
                    }
                    (Statement::Rule(Some(head)), _) if vocabulary.problem.contains(&head) => {
                        return Err(needs_grounding(&format!("a rule defines `{head}`"), place));
                    }
                    (Statement::Fact(_) | Statement::Rule(_), _) => unread.rules += 1,
                    _ => {}
                }
                Ok(())
            })?;
        }
        Ok(unread)
    }

    /// A constant holds in all files and parts, before its definition too.
    fn grounder(&self) -> Result<Grounder<'_>, Error> {
        let mut definitions: BTreeMap<&str, (Term, Priority)> = BTreeMap::new();
        for file in &self.files {
            file.scan_if_mentioned("#const", |statement, _, place| {
                let Statement::Const(name, value, priority) = statement else { return Ok(()) };
                match definitions.get(name) {
                    Some((old, rank)) if *rank == priority && *old != value => {
                        return Err(place.invalid(format!("the constant `{name}` is already {old}")));
                    }
                    Some((_, rank)) if *rank > priority => {}
                    _ => _ = definitions.insert(name, (value, priority)),
                }
                Ok(())
            })?;
        }
        let mut grounder = Grounder::new();
        grounder.constants.extend(definitions.into_iter().map(|(name, (value, _))| (name, value)));
        Ok(grounder)
    }
}

impl<'a> File<'a> {
    fn new(source: Cow<'a, Source>, part: Option<&str>, warnings: &mut Vec<String>) -> Result<Self, Error> {
        let source = if witness::is_clingo_json(&source) { Cow::Owned(witness::last(&source)?) } else { source };
        Ok(Self { readable: log::readable_ranges(&source, warnings)?, source, part: part.map(str::to_owned) })
    }

    fn scan_if_mentioned<'s>(
        &'s self,
        directive: &str,
        accept: impl FnMut(Statement<'s>, Option<&'s str>, Place<'s>) -> Result<(), Error>,
    ) -> Result<(), Error> {
        if self.source.text().contains(directive) { self.scan(Vocabulary::ASPRILO, accept) } else { Ok(()) }
    }

    /// Hands each statement to `accept`, with its program part unless that is the base.
    fn scan<'s>(
        &'s self,
        vocabulary: Vocabulary,
        mut accept: impl FnMut(Statement<'s>, Option<&'s str>, Place<'s>) -> Result<(), Error>,
    ) -> Result<(), Error> {
        for range in &self.readable {
            let (mut lexer, mut part) = (Lexer::new(&self.source, range.clone())?, self.part.as_deref());
            while lexer.token != Token::End {
                let place = self.source.at(lexer.start);
                let statement = statement::parse(&mut lexer, vocabulary)?;
                let next_part = match statement {
                    Statement::Part(opened) => opened,
                    // clingo returns to the base at the end of an included file.
                    Statement::Include(_) => None,
                    _ => part,
                };
                accept(statement, part, place)?;
                part = next_part;
            }
        }
        Ok(())
    }
}

fn is_wanted(fact: &Term, vocabulary: Vocabulary) -> bool {
    match fact {
        Term::Pool(alternatives) => alternatives.iter().any(|fact| is_wanted(fact, vocabulary)),
        _ => fact.function().is_some_and(|(name, _)| vocabulary.has(name) || name == "assign"),
    }
}

fn explain(fault: Fault, place: Place) -> Error {
    match fault {
        Fault::Variable => needs_grounding("a name in upper case is a variable, so this is a rule", place),
        Fault::Undefined(cause) => place.invalid(cause),
        Fault::TooLarge => {
            let limit = limits::EXPANDED_FACTS;
            place.error(ErrorKind::Limit, format!("these intervals are too large: the limit is {limit} facts"))
        }
    }
}

fn needs_grounding(cause: &str, place: Place) -> Error {
    let file = shlex::try_quote(place.source.name()).unwrap_or_default();
    let message = format!(
        "{cause}, and only facts can be read. Ground the file first:\n    \
         clingo {file} > grounded.txt\nand pass grounded.txt instead"
    );
    place.error(ErrorKind::Unsupported, message)
}
