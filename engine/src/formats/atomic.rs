//! Writing a file where it is sent, and without ever leaving half of one.

use std::fs::{self, File, Metadata};
use std::io::{self, BufWriter, ErrorKind, Read, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;

/// Writes `path` through a draft, so that a failure leaves an existing file as it was.
///
/// Links are followed, dangling ones too. A file keeps its permissions, its owner and its hard links: where a new file
/// could not, the finished draft is copied into the old one. A device or pipe is written directly, and a name for an
/// open descriptor, such as `/dev/stdout`, is written at that descriptor's position.
pub fn write_atomically(path: &Path, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> io::Result<()> {
    let fill = |file: &File| {
        let mut out = BufWriter::with_capacity(1 << 16, file);
        write(&mut out).and_then(|()| out.flush())
    };
    match Target::of(path)? {
        Target::Descriptor(number) => fill(&system::duplicate(number)?),
        Target::Stream(path) => fill(&File::options().append(true).open(path)?),
        Target::Existing(path, old) => replace(&path, &old, fill),
        Target::New(path) => {
            let draft = draft_beside(&path)?;
            fill(draft.as_file())?;
            Ok(draft.persist(path).map(drop)?)
        }
    }
}

/// The file that [`write_atomically`] would create or replace, by a path without links. None if it would write to a
/// device, a pipe or an open descriptor. Fails if the file's folder does not exist.
pub fn file_to_replace(path: &Path) -> io::Result<Option<PathBuf>> {
    Ok(match Target::of(path)? {
        Target::New(path) | Target::Existing(path, _) => Some(path),
        Target::Descriptor(_) | Target::Stream(_) => None,
    })
}

/// What a path leads to.
enum Target {
    /// One that this process has open.
    Descriptor(i32),
    /// A device, a pipe, or what another process has open.
    Stream(PathBuf),
    Existing(PathBuf, Metadata),
    New(PathBuf),
}

impl Target {
    /// As many as Linux follows.
    const MOST_LINKS: usize = 40;

    /// Follows links one by one. The system would also follow the last, from a descriptor to the name of its file.
    fn of(path: &Path) -> io::Result<Self> {
        let mut path = std::path::absolute(path)?;
        for _ in 0..=Self::MOST_LINKS {
            let names_folder = path.to_string_lossy().ends_with(std::path::is_separator);
            let (Some(folder), Some(name), false) = (path.parent(), path.file_name(), names_folder) else {
                // It names no file, and opening it gives the system's own reason.
                return Ok(Self::Stream(path));
            };
            let folder = folder.canonicalize()?;
            let is_own = |descriptors: &&str| Path::new(descriptors).canonicalize().is_ok_and(|it| it == folder);
            let number = name.to_str().and_then(|name| name.parse().ok()).filter(|&number| number >= 0);
            if let Some(number) = number.filter(|_| ["/dev/fd", "/proc/self/fd"].iter().any(is_own)) {
                return Ok(Self::Descriptor(number));
            }
            let real = folder.join(name);
            match fs::symlink_metadata(&real) {
                Ok(_) if folder.starts_with("/proc") => return Ok(Self::Stream(real)),
                Ok(found) if found.is_symlink() => path = folder.join(fs::read_link(real)?),
                Ok(found) if found.is_file() => return Ok(Self::Existing(real, found)),
                Ok(_) => return Ok(Self::Stream(real)),
                Err(error) if error.kind() == ErrorKind::NotFound => return Ok(Self::New(real)),
                Err(error) => return Err(error),
            }
        }
        Err(io::Error::other("its links lead in a circle"))
    }
}

/// Made like any new file, since a private temporary file would stay private after the rename.
fn draft_beside(path: &Path) -> io::Result<NamedTempFile> {
    let create = |path: &Path| File::create_new(path);
    tempfile::Builder::new().prefix(".shelfway").make_in(path.parent().unwrap_or(path), create)
}

/// Renames a draft over the `old` file if that changes nothing but its content, and otherwise copies it in.
fn replace(path: &Path, old: &Metadata, fill: impl FnOnce(&File) -> io::Result<()>) -> io::Result<()> {
    if old.permissions().readonly() {
        return Err(io::Error::new(ErrorKind::PermissionDenied, "the file is read-only"));
    }
    let heir = match draft_beside(path) {
        Ok(draft) => Some(draft).filter(|draft| {
            system::inherits(draft.as_file(), old) && draft.as_file().set_permissions(old.permissions()).is_ok()
        }),
        Err(error) if matches!(error.kind(), ErrorKind::PermissionDenied | ErrorKind::ReadOnlyFilesystem) => None,
        Err(error) => return Err(error),
    };
    let Some(draft) = heir else {
        let draft = tempfile::tempfile()?;
        return fill(&draft).and_then(|()| overwrite(path, &draft));
    };
    fill(draft.as_file())?;
    draft.as_file().sync_data()?;
    // A file that is mounted on its own, as in a container, cannot be renamed over.
    draft.persist(path).map(drop).or_else(|refusal| overwrite(path, refusal.file.as_file()))
}

/// Copies `draft` into the file itself. The file grows first, so that a full disk shows before anything is lost.
fn overwrite(path: &Path, mut draft: &File) -> io::Result<()> {
    let mut file = File::options().write(true).open(path)?;
    let (old, new) = (file.seek(SeekFrom::End(0))?, draft.metadata()?.len());
    draft.seek(SeekFrom::Start(old))?;
    io::copy(&mut draft, &mut file).inspect_err(|_| _ = file.set_len(old))?;
    file.rewind()?;
    draft.rewind()?;
    io::copy(&mut draft.take(old), &mut file)?;
    file.set_len(new)?;
    file.sync_data()
}

#[cfg(unix)]
mod system {
    use std::fs::{File, Metadata};
    use std::io;
    use std::os::fd::BorrowedFd;
    use std::os::unix::fs::{MetadataExt, fchown};

    /// Opening the descriptor's name instead would give a position of its own, and fail for a socket.
    #[allow(unsafe_code, reason = "the standard library has no safe way to an inherited descriptor")]
    pub fn duplicate(number: i32) -> io::Result<File> {
        // SAFETY: the number is not negative, and the borrow serves one `dup`, which fails if it is not open.
        Ok(unsafe { BorrowedFd::borrow_raw(number) }.try_clone_to_owned()?.into())
    }

    /// Gives `draft` the owner of the `old` file, and returns whether it can stand in for it.
    pub fn inherits(draft: &File, old: &Metadata) -> bool {
        old.nlink() == 1 && fchown(draft, Some(old.uid()), Some(old.gid())).is_ok()
    }
}

#[cfg(not(unix))]
mod system {
    use std::fs::{File, Metadata};
    use std::io;

    pub fn duplicate(_: i32) -> io::Result<File> {
        Err(io::ErrorKind::Unsupported.into())
    }

    /// Owners and hard links cannot be told here, so only the old file is sure to keep them.
    pub fn inherits(_: &File, _: &Metadata) -> bool {
        false
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_failure_leaves_the_file_as_it_was_and_no_draft() {
        for has_twin in [false, true] {
            let folder = tempfile::tempdir().unwrap();
            let path = folder.path().join("plan");
            fs::write(&path, "old").unwrap();
            if has_twin {
                fs::hard_link(&path, folder.path().join("twin")).unwrap();
            }
            let fail = |out: &mut dyn Write| out.write_all(&[0; 100_000]).and(Err(ErrorKind::StorageFull.into()));
            assert_eq!(write_atomically(&path, fail).unwrap_err().kind(), ErrorKind::StorageFull);
            assert_eq!(fs::read_to_string(&path).unwrap(), "old");
            assert_eq!(fs::read_dir(&folder).unwrap().count(), 1 + usize::from(has_twin));
        }
    }

    #[test]
    fn hard_links_share_the_new_content_whatever_its_length() {
        let folder = tempfile::tempdir().unwrap();
        let [path, twin] = ["plan", "twin"].map(|name| folder.path().join(name));
        fs::write(&path, "old").unwrap();
        fs::hard_link(&path, &twin).unwrap();
        for text in ["much longer", "short", ""] {
            write_atomically(&path, |out| out.write_all(text.as_bytes())).unwrap();
            assert_eq!(fs::read_to_string(&twin).unwrap(), text);
        }
    }
}
