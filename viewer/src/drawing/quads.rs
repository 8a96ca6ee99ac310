//! A drawing as the shader reads it: one quad for each mark or glyph, in pixels.

use std::f32::consts::FRAC_1_SQRT_2;
use std::sync::Arc;

use bevy_egui::egui::{Color32, Rect, Vec2, vec2};

use super::typesetter::{ATLAS_WIDTH, Glyph};
use super::{Drawing, Mark, Tiles, Typesetter};

/// The words of a `Quad` in `quads.wgsl`. All zeros draw nothing.
pub type Words = [u32; 14];

/// Room for the colours of a floor, in words.
const COLOURS: usize = 256;

/// What fills a quad, numbered as in the shader.
#[derive(Clone, Copy)]
enum Kind {
    Shape = 1,
    Glow,
    Glyph,
    Tiles,
}

struct Quad {
    kind: Kind,
    /// Before it is turned about its centre, so that its x axis lies `along`.
    rect: Rect,
    along: Vec2,
    radius: f32,
    /// Of an outline, or of the gaps between tiles.
    width: f32,
    colour: Color32,
    /// For a glyph or a floor: where its data starts, and the length of a row.
    source: [usize; 2],
}

impl Quad {
    fn new(kind: Kind, rect: Rect, colour: Color32) -> Self {
        Self { kind, rect, along: Vec2::X, radius: 0.0, width: 0.0, colour, source: [0; 2] }
    }

    fn words(self, [clip_min, clip_max]: [u32; 2]) -> Words {
        let Self { kind, rect, along, radius, width, colour, source: [start, row] } = self;
        let (centre, half) = (rect.center(), rect.size() / 2.0);
        let floats = [centre.x, centre.y, half.x, half.y, along.x, along.y, radius, width];
        let rest = [start as u32, row as u32, clip_min, clip_max, u32::from_le_bytes(colour.to_array()), kind as u32];
        std::array::from_fn(|word| floats.get(word).map_or_else(|| rest[word - floats.len()], |float| float.to_bits()))
    }
}

/// The floors of a drawing, one after another: each with its colours, and then its cells.
#[derive(Default)]
pub struct Floors(Vec<Tiles>);

impl Floors {
    /// The word at which `tiles` starts.
    fn add(&mut self, tiles: &Tiles) -> usize {
        let index = self.0.iter().position(|known| looks_alike(known, tiles)).unwrap_or_else(|| {
            self.0.push(tiles.clone());
            self.0.len() - 1
        });
        self.0[..index].iter().map(|floor| COLOURS + floor.cells.len().div_ceil(4)).sum()
    }

    pub fn bytes(&self) -> Vec<u8> {
        let mut bytes = Vec::new();
        for floor in &self.0 {
            let cells = bytes.len() + 4 * COLOURS;
            bytes.extend(floor.colours.iter().flat_map(Color32::to_array));
            bytes.resize(cells, 0);
            bytes.extend_from_slice(&floor.cells);
            bytes.resize(bytes.len().next_multiple_of(4), 0);
        }
        bytes
    }
}

impl PartialEq for Floors {
    fn eq(&self, other: &Self) -> bool {
        self.0.len() == other.0.len() && self.0.iter().zip(&other.0).all(|(one, other)| looks_alike(one, other))
    }
}

fn looks_alike(one: &Tiles, other: &Tiles) -> bool {
    Arc::ptr_eq(&one.cells, &other.cells) && one.colours == other.colours
}

/// Fills `quads` with `drawing`, and returns the floors that they refer to.
pub fn pack(drawing: &Drawing, typesetter: &mut Typesetter, quads: &mut Vec<Words>) -> Floors {
    let (scale, mut floors) = (drawing.pixels_per_point, Floors::default());
    typesetter.begin(drawing.texts());
    quads.clear();
    for layer in &drawing.layers {
        let corners = [layer.clip.min, layer.clip.max].map(|corner| (corner * scale).round());
        let clip = corners.map(|corner| u32::from(corner.x as u16) | u32::from(corner.y as u16) << 16);
        for mark in &layer.marks {
            let quad = match *mark {
                Mark::Shape(shape) => Quad {
                    along: if shape.on_corner { Vec2::splat(FRAC_1_SQRT_2) } else { Vec2::X },
                    radius: shape.radius * scale,
                    width: shape.outline.unwrap_or(0.0) * scale,
                    ..Quad::new(Kind::Shape, shape.rect * scale, shape.colour)
                },
                Mark::Line { ends: [from, to], width, colour } => {
                    let length = from.distance(to);
                    let rect = Rect::from_center_size(from.lerp(to, 0.5), vec2(length + width, width));
                    let along = if length > 0.0 { (to - from) / length } else { Vec2::X };
                    Quad { along, radius: width * scale / 2.0, ..Quad::new(Kind::Shape, rect * scale, colour) }
                }
                Mark::Glow { centre, radius, colour } => {
                    Quad::new(Kind::Glow, Rect::from_pos(centre).expand(radius) * scale, colour)
                }
                Mark::Tiles(ref tiles) => Quad {
                    radius: (tiles.rect.width() / tiles.columns as f32 - tiles.gap) * Tiles::ROUNDING * scale,
                    width: tiles.gap * scale,
                    source: [floors.add(tiles), tiles.columns],
                    ..Quad::new(Kind::Tiles, tiles.rect * scale, Color32::WHITE)
                },
                Mark::Text(ref text) => {
                    typesetter.glyphs(text, scale, |Glyph { pixels, texel }| {
                        let glyph =
                            Quad { source: [texel, ATLAS_WIDTH], ..Quad::new(Kind::Glyph, pixels, text.colour) };
                        quads.push(glyph.words(clip));
                    });
                    continue;
                }
            };
            quads.push(quad.words(clip));
        }
    }
    floors
}
