//! Statements: facts and the directives that change them are parsed, and the rest is stepped over.

use super::lexer::{Lexer, Token};
use super::term::Term;
use crate::formats::{Error, ErrorKind};

/// The predicates that a reader must not lose.
#[derive(Clone, Copy)]
pub(in crate::formats) struct Vocabulary {
    /// Those that state the problem. A rule that defines one is refused.
    pub problem: &'static [&'static str],
    /// Those that an encoding among the files may define too.
    pub others: &'static [&'static str],
}

impl Vocabulary {
    pub const ASPRILO: Self = Self { problem: &["init"], others: &["occurs"] };

    pub fn has(self, predicate: &str) -> bool {
        self.problem.contains(&predicate) || self.others.contains(&predicate)
    }
}

pub(super) enum Statement<'a> {
    Fact(Term<'a>),
    Const(&'a str, Term<'a>, Priority),
    /// The file's name, without quotes.
    Include(&'a str),
    /// `#program`, with the name of the part that it opens, unless that is the base.
    Part(Option<&'a str>),
    /// With the predicate of the vocabulary that it defines, if any.
    Rule(Option<&'a str>),
    /// `#show` and the like.
    Other,
}

/// Which of two definitions of a constant counts.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Priority {
    Default,
    Override,
}

/// The next statement. The dot after a fact may be missing, as in clingo's answers.
pub(super) fn parse<'a>(lexer: &mut Lexer<'a>, vocabulary: Vocabulary) -> Result<Statement<'a>, Error> {
    match lexer.token {
        Token::Directive(directive) => return self::directive(lexer, directive, vocabulary),
        Token::Identifier(name) => {
            let mut ahead = lexer.clone();
            match Term::parse_atom(&mut ahead) {
                Ok(atom) if ends_fact(ahead.token, &atom) => {
                    ahead.accept('.')?;
                    *lexer = ahead;
                    return Ok(Statement::Fact(atom));
                }
                // A rule may use syntax that facts never do.
                Err(error) if vocabulary.has(name) && !has_body(lexer.clone()) => return Err(error),
                _ => {}
            }
        }
        _ => {}
    }
    let (source, start) = (lexer.source, lexer.start);
    match skip(lexer, vocabulary)? {
        Shape { defines: Some((name, at)), is_rule: false, .. } => {
            let line = source.locate(at).line;
            let message = format!("stray text beside the `{name}` fact on line {line}; comments begin with `%`");
            Err(source.error(start, ErrorKind::Syntax, message))
        }
        Shape { defines, .. } => Ok(Statement::Rule(defines.map(|(name, _)| name))),
    }
}

fn ends_fact(token: Token, atom: &Term) -> bool {
    let is_bare_word = atom.function().is_some_and(|(_, arguments)| arguments.is_empty());
    match token {
        Token::Mark('.') | Token::End => true,
        Token::Identifier(_) => !is_bare_word,
        _ => false,
    }
}

fn has_body(mut lexer: Lexer) -> bool {
    while !matches!(lexer.token, Token::If | Token::Mark('.') | Token::End) && lexer.advance().is_ok() {}
    lexer.token == Token::If
}

fn directive<'a>(lexer: &mut Lexer<'a>, directive: &str, vocabulary: Vocabulary) -> Result<Statement<'a>, Error> {
    if directive == "#script" {
        lexer.skip_to("#end")?;
    }
    lexer.advance()?;
    match (directive, lexer.token) {
        ("#const", Token::Identifier(name)) => constant(lexer, name),
        ("#const", _) => Err(lexer.unexpected("the name of a constant")),
        ("#program", Token::Identifier(name)) => {
            let is_base = Term::parse_atom(lexer)? == Term::Function("base", Vec::new());
            end(lexer, directive).map(|()| Statement::Part((!is_base).then_some(name)))
        }
        ("#program", _) => Err(lexer.unexpected("the name of a program part")),
        ("#include", Token::String(quoted)) => {
            lexer.advance()?;
            end(lexer, directive).map(|()| Statement::Include(&quoted[1..quoted.len() - 1]))
        }
        ("#external", _) => skip(lexer, vocabulary).map(|shape| match shape {
            Shape { defines: Some((name, _)), annotation: Some("true" | "free"), .. } => Statement::Rule(Some(name)),
            _ => Statement::Other,
        }),
        ("#include" | "#show" | "#script" | "#defined" | "#heuristic" | "#project", _) => {
            skip(lexer, vocabulary).map(|_| Statement::Other)
        }
        ("#minimize" | "#minimise" | "#maximize" | "#maximise" | "#edge" | "#theory" | "#false" | "#true", _) => {
            skip(lexer, vocabulary).map(|_| Statement::Rule(None))
        }
        _ => {
            let message = format!("`{directive:.40}` is no directive; comments begin with `%`");
            Err(lexer.source.error(lexer.source.offset_of(directive), ErrorKind::Syntax, message))
        }
    }
}

fn constant<'a>(lexer: &mut Lexer<'a>, name: &'a str) -> Result<Statement<'a>, Error> {
    lexer.advance()?;
    lexer.expect('=')?;
    let value = Term::parse(lexer)?;
    end(lexer, "#const")?;
    match annotation(lexer)? {
        None | Some("default") => Ok(Statement::Const(name, value, Priority::Default)),
        Some("override") => Ok(Statement::Const(name, value, Priority::Override)),
        Some(_) => Err(lexer.error_before("a `#const` is either `[default]` or `[override]`")),
    }
}

fn end(lexer: &mut Lexer, directive: &str) -> Result<(), Error> {
    match lexer.accept('.')? {
        true => Ok(()),
        false => {
            Err(lexer.error_before(format_args!("expected a `.` to end this `{directive}`, found {}", lexer.token)))
        }
    }
}

/// What a skipped statement was.
#[derive(Default)]
struct Shape<'a> {
    /// The first predicate of the vocabulary in its head, and where.
    defines: Option<(&'a str, usize)>,
    is_rule: bool,
    annotation: Option<&'a str>,
}

fn skip<'a>(lexer: &mut Lexer<'a>, vocabulary: Vocabulary) -> Result<Shape<'a>, Error> {
    let runs_on = |lexer: &Lexer, next: &str| {
        lexer.error_before(format_args!("this statement runs into the `{next}` after it: is a `.` missing here?"))
    };
    let mut shape = Shape::default();
    let (mut depth, mut in_body, mut in_condition, mut previous) = (0_usize, false, false, Token::End);
    while lexer.token != Token::Mark('.') {
        let follows_term = matches!(previous, Token::Mark(')' | '}') | Token::Number(_) | Token::Variable(_))
            || matches!(previous, Token::Identifier(word) if word != "not");
        match lexer.token {
            Token::End => return Err(lexer.error_before("the text ends within a statement: is a `.` missing here?")),
            Token::Mark('(') => depth += 1,
            Token::Mark(')') => depth = depth.saturating_sub(1),
            Token::If | Token::Mark('~') if depth == 0 => (in_body, shape.is_rule) = (true, true),
            Token::Mark(mark @ (':' | ';' | '|' | '{' | '}')) if depth == 0 => {
                (in_condition, shape.is_rule) = (mark == ':', true);
            }
            // Stepping over these would silently drop or change a fact.
            Token::Directive(name @ ("#const" | "#include" | "#program" | "#show")) => {
                return Err(runs_on(lexer, name));
            }
            Token::Identifier(name) if vocabulary.has(name) && follows_term => return Err(runs_on(lexer, name)),
            Token::Identifier(name) if vocabulary.has(name) && depth == 0 && !in_body && !in_condition => {
                shape.defines.get_or_insert((name, lexer.start));
            }
            _ => {}
        }
        previous = lexer.token;
        lexer.advance()?;
    }
    lexer.advance()?;
    Ok(Shape { annotation: annotation(lexer)?, ..shape })
}

/// Steps over the `[1@2]` after a weak constraint, and its like. Returns the word that it begins with, or "".
fn annotation<'a>(lexer: &mut Lexer<'a>) -> Result<Option<&'a str>, Error> {
    if !lexer.accept('[')? {
        return Ok(None);
    }
    let word = if let Token::Identifier(word) = lexer.token { word } else { "" };
    while !matches!(lexer.token, Token::Mark(']' | '.') | Token::End) {
        lexer.advance()?;
    }
    lexer.expect(']').map(|()| Some(word))
}
