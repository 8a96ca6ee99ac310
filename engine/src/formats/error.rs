//! Why an input was refused, and where.

use std::fmt;

use annotate_snippets::{AnnotationKind, Group, Level, Renderer, Snippet};

/// The kind of an [`Error`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// A file could not be read.
    Io,
    /// The text is not in its format.
    Syntax,
    /// The text parses, but does not describe a problem or plan.
    Invalid,
    /// The text uses a construct that Shelfway does not read.
    Unsupported,
    /// The input is beyond one of the [`limits`](crate::limits).
    Limit,
}

/// A place in a file.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Location {
    /// The file, as the user named it.
    pub file: String,
    /// The line, from 1.
    pub line: usize,
    /// The column in characters, from 1.
    pub column: usize,
    /// The part of the line around the place, and the place's byte offset in it.
    pub(super) excerpt: (String, usize),
}

impl fmt::Display for Location {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{}:{}:{}", self.file, self.line, self.column)
    }
}

/// An input that cannot be used.
///
/// It displays as `file:line:column: cause`; [`Error::report`] also quotes the line.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub struct Error {
    kind: ErrorKind,
    message: String,
    location: Option<Box<Location>>,
}

impl Error {
    /// An error that belongs to no one place; see [`Source::error`](super::Source) for those that do.
    pub(crate) fn new(kind: ErrorKind, message: impl fmt::Display) -> Self {
        Self { kind, message: message.to_string(), location: None }
    }

    pub(super) fn at(self, location: Location) -> Self {
        Self { location: Some(Box::new(location)), ..self }
    }

    /// The error with `warnings` below it, which may explain it.
    pub(super) fn after(mut self, warnings: &[String]) -> Self {
        self.message.extend(warnings.iter().map(|warning| format!("\nnote: {warning}")));
        self
    }

    /// What kind of fault it is.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }

    /// The cause, without the place.
    pub fn message(&self) -> &str {
        &self.message
    }

    /// Where the fault is, if it is in one place.
    pub fn location(&self) -> Option<&Location> {
        self.location.as_deref()
    }

    /// The error on several lines, with the faulty text marked, for a fixed-width font.
    pub fn report(&self) -> String {
        let mut group = Group::with_title(Level::ERROR.primary_title(self.to_string()));
        if let Some(Location { line, excerpt: (text, at), .. }) = self.location() {
            let mark = AnnotationKind::Primary.span(*at..*at);
            group = group.element(Snippet::source(text).line_start(*line).annotation(mark));
        }
        Renderer::plain().render(&[group])
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match &self.location {
            Some(location) => write!(f, "{location}: {}", self.message),
            None => f.write_str(&self.message),
        }
    }
}
