//! A frame as an SVG file, which needs no graphics adapter.

use std::path::Path;

use anyhow::{Context, Result};
use bevy_egui::egui::vec2;
use shelfway_engine::formats;

use super::{Script, Size};
use crate::drawing::{Typesetter, svg};

/// Writes the first frame of `script`, and returns the news.
pub fn write(script: &Script, path: &Path, size: Size, typesetter: &mut Typesetter) -> Result<String> {
    let drawing = script.draw_figure(size, typesetter);
    let points = vec2(size.width.into(), size.height.into()) / drawing.pixels_per_point;
    let document = svg::document(&drawing, points, &script.title);
    formats::write_atomically(path, |out| writeln!(out, "{document}"))
        .with_context(|| format!("cannot write {}", path.display()))?;
    Ok(format!("Wrote a figure to {}", path.display()))
}
