//! Standard output, standard error and files, none of which may make the engine panic.

use std::io::{self, BufWriter, ErrorKind, Write};
use std::path::Path;

use anyhow::{Context, bail, ensure};
use shelfway_engine::formats;

/// The name by which to ask which file standard output is.
const STDOUT: &str = "/dev/fd/1";

/// Prints a line on standard error. Unlike `eprintln!`, it does not mind if nobody listens.
macro_rules! say {
    ($($arguments:tt)*) => {{
        use std::io::Write as _;
        let _ = writeln!(std::io::stderr(), $($arguments)*);
    }};
}

pub(crate) use say;

pub fn warn(warnings: &[String]) {
    warnings.iter().for_each(|warning| say!("warning: {warning}"));
}

pub fn is_closed_pipe(error: &io::Error) -> bool {
    error.kind() == ErrorKind::BrokenPipe
}

/// Writes to `path` atomically, or to standard output if there is none or it is `-`. A closed pipe is no error.
pub fn write_to(path: Option<&Path>, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> anyhow::Result<()> {
    let path = path.filter(|&path| path != Path::new("-"));
    let written = match path {
        Some(path) => formats::write_atomically(path, write),
        None => {
            let mut out = BufWriter::with_capacity(1 << 16, io::stdout().lock());
            write(&mut out).and_then(|()| out.flush())
        }
    };
    match written {
        Err(error) if is_closed_pipe(&error) => Ok(()),
        _ => written.with_context(|| format!("cannot write {}", path.unwrap_or(Path::new("the output")).display())),
    }
}

/// Writes `value` as indented JSON, as [`write_to`] does.
pub fn write_json(path: Option<&Path>, value: &impl serde::Serialize) -> anyhow::Result<()> {
    write_to(path, |out| {
        serde_json::to_writer_pretty(&mut *out, value)?;
        writeln!(out)
    })
}

/// Refuses, before any work is done, an output that cannot be made or that would replace one of `inputs`.
pub fn ensure_safe_target(path: &Path, inputs: &[impl AsRef<Path>]) -> anyhow::Result<()> {
    ensure_writable(path)?;
    let is_input = inputs.iter().any(|input| replaces(path, input.as_ref()));
    ensure!(!is_input, "{} is an input, and writing would replace it", path.display());
    Ok(())
}

/// Refuses an output that cannot be made.
pub fn ensure_writable(path: &Path) -> anyhow::Result<()> {
    let name = path.display();
    ensure!(!path.is_dir(), "cannot write {name}: it is a folder");
    match formats::file_to_replace(path) {
        Err(error) if matches!(error.kind(), ErrorKind::NotFound | ErrorKind::NotADirectory) => {
            bail!("cannot write {name}: its folder does not exist")
        }
        other => other.map(drop).with_context(|| format!("cannot write {name}")),
    }
}

/// Whether writing one of two outputs would lose the other. Two that share a stream just follow one another.
pub fn clash(a: &Path, b: &Path) -> bool {
    let loses = |one, other| replaces(one, other) || other == Path::new("-") && replaces(one, Path::new(STDOUT));
    loses(a, b) || loses(b, a)
}

/// Whether writing `output` would replace the file `other`, under whatever name.
pub fn replaces(output: &Path, other: &Path) -> bool {
    let file = |path: &Path| formats::file_to_replace(path).ok().flatten().filter(|_| path != Path::new("-"));
    file(output).is_some_and(|replaced| is_same_file(&replaced, other) || file(other) == Some(replaced))
}

pub fn is_standard_output(path: &Path) -> bool {
    path == Path::new("-") || is_same_file(path, Path::new(STDOUT))
}

/// Neither is opened, since that would wait if it were a pipe.
#[cfg(unix)]
fn is_same_file(a: &Path, b: &Path) -> bool {
    use std::os::unix::fs::MetadataExt;
    let identity = |path: &Path| path.metadata().ok().map(|file| (file.dev(), file.ino()));
    identity(a).is_some_and(|a| identity(b) == Some(a))
}

#[cfg(not(unix))]
fn is_same_file(a: &Path, b: &Path) -> bool {
    a.canonicalize().is_ok_and(|a| b.canonicalize().is_ok_and(|b| a == b))
}
