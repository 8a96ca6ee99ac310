//! The file that a recording goes to. It replaces an older file only once it is complete.

use std::fs::File;
use std::io::{self, BufWriter, ErrorKind};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail, ensure};
use clap::ValueEnum;
use shelfway_engine::formats;
use tempfile::TempDir;

use super::Size;
use super::ffmpeg::{self, Ffmpeg};
use super::gif::Gif;

type GifFile = Gif<BufWriter<File>>;

enum Encoder {
    Png,
    Gif(GifFile),
    Ffmpeg(Ffmpeg),
}

/// The formats of a single frame.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum, strum::Display)]
#[strum(serialize_all = "lowercase")]
pub enum Still {
    /// Pixels
    #[default]
    Png,
    /// A vector drawing
    Svg,
}

impl Still {
    /// The format that the extension of `path` names, if a file can be written there.
    pub fn at(path: &Path) -> Result<Self> {
        let format =
            Self::from_str(&extension(path), true).ok().context("a screenshot's name must end in .png or .svg");
        check_place(path).and(format).with_context(|| format!("cannot write {}", path.display()))
    }
}

pub struct Output {
    pub path: PathBuf,
    pub size: Size,
    encoder: Encoder,
    draft: PathBuf,
    /// Holds the draft, and is declared last so that it is removed after the encoder has stopped.
    _folder: TempDir,
}

impl Output {
    /// Starts a PNG of one frame.
    pub fn picture(path: &Path, size: Size) -> Result<Self> {
        Self::start(path, size, |_| Ok(Encoder::Png))
    }

    /// Starts a video in the format that the extension of `path` names.
    pub fn video(path: &Path, size: Size, fps: u32) -> Result<Self> {
        Self::start(path, size, |draft| match extension(path).as_str() {
            "mp4" => Ffmpeg::start(draft, ffmpeg::H264, size, fps).map(Encoder::Ffmpeg),
            "webm" => Ffmpeg::start(draft, ffmpeg::VP9, size, fps).map(Encoder::Ffmpeg),
            "gif" if fps > GifFile::MOST_FPS => bail!("a GIF shows {} frames per second at most", GifFile::MOST_FPS),
            "gif" => Gif::new(BufWriter::new(File::create(draft)?), size, fps).map(Encoder::Gif),
            _ => bail!("a recording's name must end in .mp4, .webm or .gif"),
        })
    }

    fn start(path: &Path, size: Size, encoder: impl FnOnce(&Path) -> Result<Encoder>) -> Result<Self> {
        let start = || {
            check_place(path)?;
            let folder = TempDir::new().context("cannot make a temporary folder")?;
            let draft = folder.path().join("draft").with_extension(extension(path));
            anyhow::Ok(Self { path: path.into(), size, encoder: encoder(&draft)?, draft, _folder: folder })
        };
        start().with_context(|| format!("cannot write {}", path.display()))
    }

    pub fn write(&mut self, rgba: Vec<u8>) -> Result<()> {
        let Size { width, height } = self.size;
        match &mut self.encoder {
            Encoder::Png => {
                Ok(image::save_buffer(&self.draft, &rgba, width.into(), height.into(), image::ColorType::Rgba8)?)
            }
            Encoder::Gif(gif) => gif.write(rgba),
            Encoder::Ffmpeg(ffmpeg) => ffmpeg.write(&rgba),
        }
    }

    pub fn finish(self) -> Result<()> {
        match self.encoder {
            Encoder::Png => {}
            Encoder::Gif(gif) => gif.finish()?,
            Encoder::Ffmpeg(mut ffmpeg) => ffmpeg.finish()?,
        }
        Ok(formats::write_atomically(&self.path, |out| io::copy(&mut File::open(&self.draft)?, out).map(drop))?)
    }
}

/// Refuses now what could not be written once the recording is done.
fn check_place(path: &Path) -> Result<()> {
    ensure!(!path.is_dir(), "it is a folder");
    match formats::file_to_replace(path) {
        Err(cause) if cause.kind() == ErrorKind::NotFound => bail!("its folder does not exist"),
        Err(cause) => return Err(cause.into()),
        Ok(Some(old)) if old.exists() => ensure!(!old.metadata()?.permissions().readonly(), "it is read-only"),
        Ok(Some(new)) => drop(tempfile::tempfile_in(new.parent().unwrap_or(&new))?),
        Ok(None) => {}
    }
    Ok(())
}

fn extension(path: &Path) -> String {
    path.extension().unwrap_or_default().to_string_lossy().to_lowercase()
}
