//! Tokens of clingo's input language.

use std::fmt::{self, Display};
use std::ops::Range;

use crate::formats::{Error, ErrorKind, Source};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Token<'a> {
    /// A constant or function name, such as `robot`.
    Identifier(&'a str),
    Variable(&'a str),
    Number(&'a str),
    /// With its quotes.
    String(&'a str),
    /// With its `#`.
    Directive(&'a str),
    /// `..`
    Range,
    /// `**`
    Power,
    /// `:-`
    If,
    /// Any other character.
    Mark(char),
    End,
}

impl Display for Token<'_> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match *self {
            Self::Identifier(text)
            | Self::Variable(text)
            | Self::Number(text)
            | Self::String(text)
            | Self::Directive(text) => write!(f, "`{text:.40}`"),
            Self::Range => f.write_str("`..`"),
            Self::Power => f.write_str("`**`"),
            Self::If => f.write_str("`:-`"),
            Self::Mark(mark) => write!(f, "`{}`", mark.escape_debug()),
            Self::End => f.write_str("the end of the input"),
        }
    }
}

/// A cursor over part of a source, one token ahead.
#[derive(Clone)]
pub(super) struct Lexer<'a> {
    pub source: &'a Source,
    text: &'a str,
    pub token: Token<'a>,
    /// Where `token` begins.
    pub start: usize,
    end: usize,
    /// Where the token before it ends.
    previous_end: usize,
}

impl<'a> Lexer<'a> {
    pub fn new(source: &'a Source, part: Range<usize>) -> Result<Self, Error> {
        let text = &source.text()[..part.end];
        let start = part.start;
        let mut lexer = Self { source, text, token: Token::End, start, end: start, previous_end: start };
        lexer.advance()?;
        Ok(lexer)
    }

    pub fn advance(&mut self) -> Result<(), Error> {
        const UNCLOSED: &str = "this `%*` comment has no closing `*%`; within it, a `%` hides the rest of its line";
        self.previous_end = self.end;
        self.start =
            skip_trivia(self.text, self.end).map_err(|open| self.source.error(open, ErrorKind::Syntax, UNCLOSED))?;
        let rest = &self.text[self.start..];
        let run = |accepts: fn(u8) -> bool| &rest[..1 + rest.bytes().skip(1).take_while(|&byte| accepts(byte)).count()];
        let word = || run(|byte| byte.is_ascii_alphanumeric() || matches!(byte, b'_' | b'\''));
        self.token = match rest.as_bytes() {
            [] => Token::End,
            [b'a'..=b'z', ..] => Token::Identifier(word()),
            [b'_', ..] if rest.trim_start_matches('_').starts_with(|it: char| it.is_ascii_lowercase()) => {
                Token::Identifier(word())
            }
            [b'A'..=b'Z' | b'_', ..] => Token::Variable(word()),
            [b'0', b'x' | b'o' | b'b', ..] => Token::Number(word()),
            [b'0'..=b'9', ..] => Token::Number(run(|byte| byte.is_ascii_digit())),
            [b'#', ..] => Token::Directive(word()),
            [b'"', ..] => Token::String(string(rest).ok_or_else(|| self.error("this string has no closing quote"))?),
            [b'.', b'.', ..] => Token::Range,
            [b'*', b'*', ..] => Token::Power,
            [b':', b'-', ..] => Token::If,
            _ => rest.chars().next().map_or(Token::End, Token::Mark),
        };
        self.end = self.start
            + match self.token {
                Token::Identifier(text)
                | Token::Variable(text)
                | Token::Number(text)
                | Token::String(text)
                | Token::Directive(text) => text.len(),
                Token::Range | Token::Power | Token::If => 2,
                Token::Mark(mark) => mark.len_utf8(),
                Token::End => 0,
            };
        Ok(())
    }

    /// Consumes `mark` if it is next.
    pub fn accept(&mut self, mark: char) -> Result<bool, Error> {
        let found = self.token == Token::Mark(mark);
        if found {
            self.advance()?;
        }
        Ok(found)
    }

    pub fn expect(&mut self, mark: char) -> Result<(), Error> {
        if self.accept(mark)? { Ok(()) } else { Err(self.unexpected(format_args!("`{mark}`"))) }
    }

    /// Moves to the next `text`, without reading what comes before it as tokens.
    pub fn skip_to(&mut self, text: &str) -> Result<(), Error> {
        self.end += self.text[self.end..].find(text).ok_or_else(|| self.error(format_args!("`{text}` is missing")))?;
        self.advance()
    }

    pub fn error(&self, message: impl Display) -> Error {
        self.source.error(self.start, ErrorKind::Syntax, message)
    }

    /// An error just after the previous token, where something is missing.
    pub fn error_before(&self, message: impl Display) -> Error {
        self.source.error(self.previous_end, ErrorKind::Syntax, message)
    }

    pub fn unexpected(&self, expected: impl Display) -> Error {
        self.error(format_args!("expected {expected}, found {}", self.token))
    }
}

/// The offset after the spaces and comments at `at`, or that of a comment that never ends.
pub(super) fn skip_trivia(text: &str, mut at: usize) -> Result<usize, usize> {
    loop {
        let rest = &text[at..];
        at += match rest.as_bytes() {
            [b'%', b'*', ..] => block_comment(rest).ok_or(at)?,
            [b'%', ..] => rest.find('\n').unwrap_or(rest.len()),
            [b' ' | b'\t'..=b'\r', ..] => 1,
            [0x80..=0xff, ..] if rest.starts_with(char::is_whitespace) => rest.ceil_char_boundary(1),
            _ => return Ok(at),
        };
    }
}

/// The length of the comment that `text` begins with. Comments nest, those of one line too.
fn block_comment(text: &str) -> Option<usize> {
    let (mut at, mut depth) = (2, 1);
    while depth > 0 {
        (at, depth) = match text.as_bytes().get(at..at + 2)? {
            b"%*" => (at + 2, depth + 1),
            b"*%" => (at + 2, depth - 1),
            [b'%', _] => (at + text[at..].find('\n')?, depth),
            _ => (at + 1, depth),
        };
    }
    Some(at)
}

fn string(text: &str) -> Option<&str> {
    let mut at = 1;
    loop {
        at += match text.as_bytes().get(at)? {
            b'"' => return Some(&text[..=at]),
            b'\n' => return None,
            b'\\' => 2,
            _ => 1,
        };
    }
}
