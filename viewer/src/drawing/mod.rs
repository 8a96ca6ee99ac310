//! The display list: what a scene looks like, as plain data.
//!
//! A scene puts [`Mark`]s in a [`Drawing`] through a [`Canvas`]. There are two back ends: [`render`] draws it with
//! Bevy, for the window, pictures and videos, and [`svg`] writes it as a vector drawing.

mod canvas;
pub mod quads;
pub mod render;
mod sprite;
pub mod svg;
mod typesetter;

use std::sync::Arc;

use bevy::prelude::Component;
use bevy_egui::egui::emath::TSTransform;
use bevy_egui::egui::{Align2, Color32, FontId, Pos2, Rect};

pub use canvas::{Canvas, ease};
pub use sprite::Sprite;
pub use typesetter::Typesetter;

use crate::theme::{Palette, Theme};

/// A frame, from the bottom up. Positions are in points from the top left. On a camera, it is what that camera shows.
#[derive(Component)]
pub struct Drawing {
    pub palette: &'static Palette,
    pub pixels_per_point: f32,
    /// Whether it can be enlarged at will, so that small text is worth writing.
    pub is_vector: bool,
    pub layers: Vec<Layer>,
}

/// Marks that show only within `clip`.
pub struct Layer {
    pub clip: Rect,
    pub marks: Vec<Mark>,
}

pub enum Mark {
    Shape(Shape),
    /// A line with round ends.
    Line {
        ends: [Pos2; 2],
        width: f32,
        colour: Color32,
    },
    /// A disc that fades from its centre to nothing.
    Glow {
        centre: Pos2,
        radius: f32,
        colour: Color32,
    },
    Text(Box<Text>),
    Tiles(Box<Tiles>),
}

/// A rectangle with round corners, which may make it a disc.
#[derive(Clone, Copy)]
pub struct Shape {
    pub rect: Rect,
    pub radius: f32,
    /// The width of a line along the inside of its edge. Without one, it is filled.
    pub outline: Option<f32>,
    /// Whether it is turned by 45 degrees.
    pub on_corner: bool,
    pub colour: Color32,
}

/// One line of text.
pub struct Text {
    pub text: String,
    pub at: Pos2,
    pub anchor: Align2,
    pub font: FontId,
    pub colour: Color32,
}

/// A floor. Its cells are shared between frames, so a back end prepares them once.
#[derive(Clone)]
pub struct Tiles {
    pub rect: Rect,
    pub columns: usize,
    /// Row by row, the index of each cell's colour.
    pub cells: Arc<[u8]>,
    pub colours: Vec<Color32>,
    /// The room between two tiles. With any, all but the walls have round corners.
    pub gap: f32,
}

impl Tiles {
    /// The cell that joins its neighbours without a gap.
    pub const WALL: u8 = 0;
    /// The radius of a tile's corners, as a share of its side.
    pub const ROUNDING: f32 = 0.11;
}

impl Default for Drawing {
    fn default() -> Self {
        Self::new(Theme::default().palette(), 1.0)
    }
}

impl Drawing {
    pub fn new(palette: &'static Palette, pixels_per_point: f32) -> Self {
        Self { palette, pixels_per_point, is_vector: false, layers: Vec::new() }
    }

    /// A new layer to draw on in points.
    pub fn layer(&mut self, clip: Rect) -> Canvas<'_> {
        self.canvas(clip, TSTransform::IDENTITY)
    }

    /// A new layer to draw on in the unit of a scene, which `transform` takes to points.
    pub fn canvas(&mut self, clip: Rect, transform: TSTransform) -> Canvas<'_> {
        let layer = self.layers.push_mut(Layer { clip, marks: Vec::new() });
        Canvas::new(layer, transform, self.palette, (!self.is_vector).then_some(self.pixels_per_point))
    }

    pub fn fill(&mut self, rect: Rect, colour: Color32) {
        // The soft edge is cut off, so that two fills meet without a seam.
        self.layer(rect).rounded(rect.expand(2.0), 0.0, colour);
    }

    /// Each text that is in sight.
    pub fn texts(&self) -> impl Iterator<Item = &Text> {
        self.layers.iter().flat_map(|layer| {
            layer.marks.iter().filter_map(|mark| match mark {
                Mark::Text(text) if layer.clip.contains(text.at) => Some(&**text),
                _ => None,
            })
        })
    }
}

/// `text` without what would break a line, or an XML file.
pub fn one_line(text: &str) -> String {
    text.replace(|letter: char| letter.is_control() || matches!(letter, '\u{fffe}' | '\u{ffff}'), " ")
}
