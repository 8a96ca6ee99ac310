//! The one place where bytes become text.

use std::fmt::Display;
use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use encoding_rs::{Encoding, UTF_16BE, UTF_16LE, WINDOWS_1252};

use super::{Error, ErrorKind, Location};
use crate::limits;

/// A named text, with `\n` for every line end.
#[derive(Clone, Debug)]
pub struct Source {
    name: String,
    text: String,
    path: Option<PathBuf>,
}

impl Source {
    /// Text that is already in memory. `name` stands for it in messages.
    pub fn new(name: impl Into<String>, text: impl Into<String>) -> Self {
        let mut text = text.into();
        if text.contains('\r') || text.contains('\u{feff}') {
            // Files joined with `cat` have byte-order marks in the middle.
            text = text.replace("\r\n", "\n").replace('\r', "\n").replace('\u{feff}', "");
        }
        Self { name: name.into(), text, path: None }
    }

    /// Reads a file, or standard input if `path` is `-`. It may be in UTF-8, UTF-16 or Latin-1.
    pub fn read(path: impl AsRef<Path>) -> Result<Self, Error> {
        let path = path.as_ref();
        if path == Path::new("-") {
            return Self::from_reader("<stdin>", io::stdin().lock(), 0);
        }
        Self::open(path)
    }

    /// Reads a file, whatever its name.
    pub(super) fn open(path: &Path) -> Result<Self, Error> {
        let name = path.display().to_string();
        let file = File::open(path).map_err(|cause| unreadable(&name, &cause))?;
        let size = file.metadata().map_or(0, |metadata| metadata.len());
        Ok(Self { path: Some(path.to_owned()), ..Self::from_reader(&name, file, size)? })
    }

    /// Decodes the content of a file, as [`Source::read`] does.
    pub fn from_bytes(name: impl Into<String>, bytes: Vec<u8>) -> Result<Self, Error> {
        let name = name.into();
        let text = decode(bytes);
        if text.contains('\0') {
            let message = format!("{name} is not a text file; if it is compressed, unpack it first");
            return Err(Error::new(ErrorKind::Syntax, message));
        }
        Ok(Self::new(name, text))
    }

    fn from_reader(name: &str, reader: impl Read, expected_size: u64) -> Result<Self, Error> {
        let mut bytes = Vec::new();
        if expected_size <= limits::FILE_BYTES {
            bytes.reserve(expected_size as usize);
            reader.take(limits::FILE_BYTES + 1).read_to_end(&mut bytes).map_err(|cause| unreadable(name, &cause))?;
        }
        if expected_size.max(bytes.len() as u64) > limits::FILE_BYTES {
            let message = format!("{name} is too large: the limit is {} GiB", limits::FILE_BYTES >> 30);
            return Err(Error::new(ErrorKind::Limit, message));
        }
        Self::from_bytes(name, bytes)
    }

    /// What messages call this text.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The text.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// The file that it came from.
    pub fn path(&self) -> Option<&Path> {
        self.path.as_deref()
    }

    /// An error at the byte `offset` of the text.
    pub(crate) fn error(&self, offset: usize, kind: ErrorKind, message: impl Display) -> Error {
        Error::new(kind, message).at(self.locate(offset))
    }

    pub(super) fn at(&self, offset: usize) -> Place<'_> {
        Place { source: self, offset }
    }

    /// The byte offset of `part`, which is a slice of the text.
    pub(crate) fn offset_of(&self, part: &str) -> usize {
        part.as_ptr().addr().saturating_sub(self.text.as_ptr().addr())
    }

    /// The line and column of the byte `offset`. It scans the text, so call it for messages only.
    pub(crate) fn locate(&self, offset: usize) -> Location {
        const CONTEXT: usize = 60;
        let (before, after) = self.text.split_at(self.text.floor_char_boundary(offset));
        let head = before.rsplit('\n').next().unwrap_or_default();
        let tail = after.lines().next().unwrap_or_default();
        let shown_head = &head[head.ceil_char_boundary(head.len().saturating_sub(CONTEXT))..];
        Location {
            file: self.name.clone(),
            line: before.bytes().filter(|&byte| byte == b'\n').count() + 1,
            column: head.chars().count() + 1,
            excerpt: (shown_head.to_owned() + &tail[..tail.floor_char_boundary(CONTEXT)], shown_head.len()),
        }
    }
}

/// A position in a source, which is cheap to keep until an error needs its line.
#[derive(Clone, Copy)]
pub(super) struct Place<'a> {
    pub source: &'a Source,
    offset: usize,
}

impl Place<'_> {
    pub fn error(self, kind: ErrorKind, message: impl Display) -> Error {
        self.source.error(self.offset, kind, message)
    }

    pub fn invalid(self, message: impl Display) -> Error {
        self.error(ErrorKind::Invalid, message)
    }
}

/// Whether a line of a format with no comments of its own says nothing.
pub(super) fn is_blank(line: &str) -> bool {
    let line = line.trim_start();
    line.is_empty() || line.starts_with(['#', '%']) || line.starts_with("//")
}

fn unreadable(name: &str, cause: &io::Error) -> Error {
    Error::new(ErrorKind::Io, format!("cannot read {name}: {cause}"))
}

fn decode(bytes: Vec<u8>) -> String {
    // Every format begins in ASCII, so zero bytes give away UTF-16 without a mark.
    let wide = match (Encoding::for_bom(&bytes), bytes.as_slice()) {
        (Some((encoding, _)), _) => Some(encoding),
        (None, [1..=255, 0, 1..=255, 0, ..]) => Some(UTF_16LE),
        (None, [0, 1..=255, 0, 1..=255, ..]) => Some(UTF_16BE),
        _ => None,
    };
    match wide {
        Some(encoding) => encoding.decode(&bytes).0.into_owned(),
        None => String::from_utf8(bytes).unwrap_or_else(|fault| WINDOWS_1252.decode(fault.as_bytes()).0.into_owned()),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_encoding_and_line_end_gives_the_same_text() {
        let utf16 = |text: &str, order: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(order).collect();
        let files: [Vec<u8>; 6] = [
            "% café\na.".into(),
            "\u{feff}% café\r\na.".into(),
            b"% caf\xe9\ra.".into(),
            utf16("\u{feff}% café\r\na.", u16::to_le_bytes),
            utf16("\u{feff}% café\na.", u16::to_be_bytes),
            utf16("% café\na.", u16::to_le_bytes),
        ];
        for bytes in files {
            assert_eq!(Source::from_bytes("x", bytes).unwrap().text(), "% café\na.");
        }
    }

    #[test]
    fn an_error_names_its_line_and_column() {
        let source = Source::new("x.lp", "a.\né(b.\n");
        let error = source.error(7, ErrorKind::Syntax, "expected `)`");
        assert_eq!(error.to_string(), "x.lp:2:4: expected `)`");
        assert!(error.report().contains("2 | é(b."));
    }
}
