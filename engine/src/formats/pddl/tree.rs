//! Text as nested lists, and errors that point into them.

use std::fmt::Display;

use super::Name;
use crate::formats::{Error, ErrorKind, Source};
use crate::limits;

/// The parentheses and words of `text`, without its comments.
pub(super) fn tokens(mut text: &str) -> impl Iterator<Item = &str> {
    std::iter::from_fn(move || {
        text = text.trim_start();
        while text.starts_with(';') {
            text = text.split_once('\n').map_or("", |(_, rest)| rest.trim_start());
        }
        let ends_word = |c: char| c.is_whitespace() || matches!(c, '(' | ')' | ';');
        let token;
        (token, text) = text.split_at(text.find(ends_word).map_or(text.len(), |end| end.max(1)));
        (!token.is_empty()).then_some(token)
    })
}

/// A finite decimal number. Words like `inf` are names.
pub(super) fn number(word: &str) -> Option<f64> {
    word.parse().ok().filter(|number: &f64| number.is_finite())
}

/// A word, or a list in parentheses.
#[derive(Debug)]
pub(super) struct Node<'s> {
    /// The word, or the opening parenthesis.
    pub token: &'s str,
    pub items: Box<[Node<'s>]>,
}

impl<'s> Node<'s> {
    pub fn is_list(&self) -> bool {
        self.token == "("
    }

    pub fn is(&self, word: &str) -> bool {
        self.token.eq_ignore_ascii_case(word)
    }

    /// The first word of a list in lower case, and its other items. The word is empty if there is none.
    pub fn split(&self) -> (String, &[Node<'s>]) {
        match self.items.split_first() {
            Some((head, rest)) if !head.is_list() => (head.token.to_ascii_lowercase(), rest),
            _ => (String::new(), &self.items),
        }
    }
}

/// Reads the parts of one file.
#[derive(Clone, Copy, Debug)]
pub(super) struct Reader<'s>(pub &'s Source);

impl<'s> Reader<'s> {
    /// An error at `place`, which is a slice of the text.
    pub fn error(self, place: &str, kind: ErrorKind, message: impl Display) -> Error {
        self.0.error(self.0.offset_of(place), kind, message)
    }

    pub fn invalid(self, name: Name, message: impl Display) -> Error {
        self.error(name.as_str(), ErrorKind::Invalid, message)
    }

    pub fn expected(self, node: &Node, what: impl Display) -> Error {
        let found = match node.items.first() {
            Some(head) => format!("({} ...", shorten(head.token)),
            None if node.is_list() => "()".to_owned(),
            None => shorten(node.token).to_owned(),
        };
        self.error(node.token, ErrorKind::Syntax, format!("expected {what}, found `{found}`"))
    }

    pub fn unsupported(self, node: &Node, construct: impl Display) -> Error {
        self.error(node.token, ErrorKind::Unsupported, format!("{construct} is not supported"))
    }

    /// The name and the sections of the file's `(define (KIND NAME) ...)`.
    pub fn definition(self, kind: &str) -> Result<(Name<'s>, Vec<Node<'s>>), Error> {
        let root = self.root()?;
        let ("define", [title, ..]) = (root.split().0.as_str(), root.split().1) else {
            return Err(self.expected(&root, format!("`(define ({kind} NAME) ...)`")));
        };
        match &*title.items {
            [word, name] if word.is(kind) => Ok((self.name(name)?, root.items.into_iter().skip(2).collect())),
            _ => Err(self.expected(title, format!("`({kind} NAME)`"))),
        }
    }

    /// The one list that the file consists of.
    fn root(self) -> Result<Node<'s>, Error> {
        let syntax = |place, message: &str| self.error(place, ErrorKind::Syntax, message);
        let mut tokens = tokens(self.0.text());
        // The opening parenthesis of each unfinished list, and where its items begin in `nodes`.
        let mut open: Vec<(&str, usize)> = Vec::new();
        let mut nodes = Vec::new();
        for token in tokens.by_ref() {
            match token {
                "(" if open.len() == limits::NESTING => {
                    let message = format!("lists are nested more than {} deep", limits::NESTING);
                    return Err(self.error(token, ErrorKind::Limit, message));
                }
                "(" => open.push((token, nodes.len())),
                ")" => {
                    let (token, first) = open.pop().ok_or_else(|| syntax(token, "this `)` closes nothing"))?;
                    let items = nodes.drain(first..).collect();
                    nodes.push(Node { token, items });
                }
                _ => nodes.push(Node { token, items: Box::default() }),
            }
            if open.is_empty() {
                break;
            }
        }
        match (open.last(), nodes.pop(), tokens.next()) {
            (Some((token, _)), ..) => Err(syntax(token, "this `(` is never closed")),
            (_, None, _) => Err(syntax(self.0.text(), "the file is empty: expected `(define ...)`")),
            (_, Some(root), Some(extra)) if root.is_list() => {
                Err(syntax(extra, "text after the end of the definition: is there a `)` too many before it?"))
            }
            (_, Some(root), _) => Ok(root),
        }
    }

    /// The name of an object, type, predicate or the like.
    pub fn name(self, node: &Node<'s>) -> Result<Name<'s>, Error> {
        if is_name(node.token) { Ok(Name::new(node.token)) } else { Err(self.expected(node, "a name")) }
    }

    pub fn variable(self, node: &Node<'s>) -> Result<Name<'s>, Error> {
        match node.token.strip_prefix('?') {
            Some(name) if is_name(name) => Ok(Name::new(node.token)),
            _ => Err(self.expected(node, "a variable such as `?x`")),
        }
    }

    /// An object or a variable.
    pub fn term(self, node: &Node<'s>) -> Result<Name<'s>, Error> {
        if node.token.starts_with('?') { self.variable(node) } else { self.name(node) }
    }
}

pub(super) fn is_name(word: &str) -> bool {
    word.starts_with(|c: char| c.is_alphanumeric() || c == '_')
        && word.chars().all(|c| c.is_alphanumeric() || matches!(c, '-' | '_' | '.'))
}

/// As much of a word as a message should quote.
fn shorten(word: &str) -> &str {
    &word[..word.floor_char_boundary(40)]
}
