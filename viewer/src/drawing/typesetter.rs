//! Measures text and turns it into glyphs, with the fonts of the panels.

use std::sync::Arc;

use bevy::prelude::Resource;
use bevy_egui::egui::epaint::text::{Fonts, TextOptions};
use bevy_egui::egui::epaint::{FontColorTransferFunction, ImageData};
use bevy_egui::egui::{Color32, FontFamily, FontId, Galley, Rect, vec2};

use super::Text;
use crate::theme::FontBook;

/// The width of the atlas, and the most that its height grows to.
pub const ATLAS_WIDTH: usize = 8192;

const OPTIONS: TextOptions = TextOptions {
    max_texture_side: ATLAS_WIDTH,
    color_transfer_function: FontColorTransferFunction::Gamma(0.8),
    font_hinting: true,
    subpixel_binning: true,
};

#[derive(Resource)]
pub struct Typesetter {
    pub book: FontBook,
    fonts: Fonts,
    /// Whether widths allow for a broader font than ours.
    is_generous: bool,
    /// How much of each texel the glyphs cover, row by row.
    atlas: Arc<Vec<u8>>,
}

/// A glyph's pixels on the screen, and the index of its first texel in the atlas.
pub struct Glyph {
    pub pixels: Rect,
    pub texel: usize,
}

impl Default for Typesetter {
    fn default() -> Self {
        let book = FontBook::default();
        Self { fonts: Fonts::new(OPTIONS, book.definitions().clone()), book, is_generous: false, atlas: Arc::default() }
    }
}

impl Typesetter {
    /// Starts a frame of `texts`. Only here may the atlas start afresh, which voids the glyphs that were given out.
    pub fn begin<'a>(&mut self, texts: impl Iterator<Item = &'a Text>) {
        texts.for_each(|text| self.cover(&text.text));
        self.fonts.begin_pass(OPTIONS);
    }

    /// The width of `text`, in points.
    pub fn width(&mut self, text: &str, font: &FontId) -> f32 {
        self.cover(text);
        if !self.is_generous {
            return self.lay_out(text, font, 1.0).size().x;
        }
        // DejaVu Sans, the broadest of the usual fallbacks, is about this much wider, and has no narrow digits.
        let breadth = if font.family == FontFamily::Proportional { 1.14 } else { 1.22 };
        breadth * self.lay_out(&text.replace('1', "0"), font, 1.0).size().x
    }

    /// Runs `lay_out` with widths that also hold where the reader's program puts another font in the place of ours.
    pub fn for_any_font<T>(&mut self, lay_out: impl FnOnce(&mut Self) -> T) -> T {
        self.is_generous = true;
        let result = lay_out(self);
        self.is_generous = false;
        result
    }

    /// Where `text` lies, in points.
    pub fn bounds(&mut self, text: &Text) -> Rect {
        text.anchor.anchor_size(text.at, self.lay_out(&text.text, &text.font, 1.0).size())
    }

    pub fn glyphs(&mut self, text: &Text, pixels_per_point: f32, mut place: impl FnMut(Glyph)) {
        let galley = self.lay_out(&text.text, &text.font, pixels_per_point);
        let corner = (text.anchor.anchor_size(text.at, galley.size()).min * pixels_per_point).round();
        for glyph in galley.rows.iter().flat_map(|row| &row.glyphs).filter(|glyph| !glyph.uv_rect.is_nothing()) {
            let ([left, top], [right, bottom]) = (glyph.uv_rect.min, glyph.uv_rect.max);
            let offset = ((glyph.pos + glyph.uv_rect.offset).to_vec2() * pixels_per_point).round();
            let pixels = Rect::from_min_size(corner + offset, vec2((right - left).into(), (bottom - top).into()));
            place(Glyph { pixels, texel: usize::from(top) * ATLAS_WIDTH + usize::from(left) });
        }
    }

    /// The atlas with every glyph so far. It is the same `Arc` for as long as no glyph is new.
    pub fn atlas(&mut self) -> &Arc<Vec<u8>> {
        if let Some(delta) = self.fonts.font_image_delta() {
            let (ImageData::Color(patch), [left, top]) = (&delta.image, delta.pos.unwrap_or_default());
            let atlas = Arc::make_mut(&mut self.atlas);
            atlas.resize(ATLAS_WIDTH * self.fonts.font_image_size()[1], 0);
            for (row, pixels) in atlas.chunks_mut(ATLAS_WIDTH).skip(top).zip(patch.pixels.chunks(patch.width())) {
                row[left..].iter_mut().zip(pixels).for_each(|(texel, pixel)| *texel = pixel.a());
            }
        }
        &self.atlas
    }

    fn cover(&mut self, text: &str) {
        self.book.cover(text);
        if self.book.definitions().font_data.len() != self.fonts.definitions().font_data.len() {
            self.fonts = Fonts::new(OPTIONS, self.book.definitions().clone());
        }
    }

    fn lay_out(&mut self, text: &str, font: &FontId, pixels_per_point: f32) -> Arc<Galley> {
        self.fonts.with_pixels_per_point(pixels_per_point).layout_no_wrap(text.into(), font.clone(), Color32::WHITE)
    }
}
