//! The legend under a scene.

use bevy_egui::egui::{Align2, Color32, FontId, Pos2, Rect, pos2, vec2};

use crate::drawing::{Canvas, Drawing, Sprite, Typesetter};
use crate::theme::Palette;

/// Room for two rows.
pub const HEIGHT: f32 = 38.0;

/// Points of text, tried in turn until the legend fits. Every other length is a multiple of that size.
const SIZES: [f32; 4] = [11.5, 10.5, 9.5, 8.5];
const SYMBOL: f32 = 1.22;
const SPACE: f32 = 0.5;
const KEY_GAP: f32 = 1.4;
const ROW: f32 = 1.55;

/// An entry of the legend: a symbol, and its name.
pub struct Key {
    /// What is written before the symbol.
    lead: String,
    pub stamps: Vec<Stamp>,
    pub name: String,
}

/// A part of a key's symbol. Lengths are in symbols.
pub struct Stamp {
    sprite: Sprite,
    size: f32,
    shift: f32,
    pub colour: Color32,
}

impl Key {
    pub fn new(name: &str, sprite: Sprite, colour: Color32) -> Self {
        Self::series(name, sprite, &[colour])
    }

    /// For what is drawn in many colours, of which these are some.
    pub fn series(name: &str, sprite: Sprite, colours: &[Color32]) -> Self {
        let stamp = |(index, &colour)| Stamp { sprite, size: 1.0, shift: 0.6 * index as f32, colour };
        Self { lead: String::new(), stamps: colours.iter().enumerate().map(stamp).collect(), name: name.into() }
    }

    /// The scale of the heat map, up to `most` entries.
    pub fn heat(most: u32, palette: &Palette) -> Self {
        let steps = most.clamp(1, 8);
        let entries = |step| 1.0 + (most.max(1) - 1) as f32 * step as f32 / (steps - 1).max(1) as f32;
        let colours: Vec<_> = (0..steps).map(|step| palette.heat(entries(step) / most.max(1) as f32)).collect();
        Self { lead: "Times entered: 1".into(), ..Self::series(&most.to_string(), Sprite::Solid, &colours) }
    }

    /// Draws another sprite over the symbol.
    pub fn with(mut self, sprite: Sprite, size: f32, colour: Color32) -> Self {
        self.stamps.push(Stamp { sprite, size, shift: 0.0, colour });
        self
    }

    /// Makes the symbol smaller.
    pub fn scaled(mut self, factor: f32) -> Self {
        self.stamps.iter_mut().for_each(|stamp| stamp.size *= factor);
        self
    }

    fn measure(&self, size: f32, typesetter: &mut Typesetter) -> Placed<'_> {
        let mut width = |text: &str| typesetter.width(text, &FontId::proportional(size));
        let symbol = if self.lead.is_empty() { 0.0 } else { width(&self.lead) + SPACE * size };
        let symbols = 1.0 + self.stamps.iter().map(|stamp| stamp.shift).fold(0.0, f32::max);
        let name = symbol + (symbols * SYMBOL + SPACE) * size;
        Placed { key: self, size, symbol, name, next: name + width(&self.name) + KEY_GAP * size }
    }
}

/// A key, and how far from its start its symbol, its name and the next key begin.
struct Placed<'a> {
    key: &'a Key,
    size: f32,
    symbol: f32,
    name: f32,
    next: f32,
}

impl Placed<'_> {
    fn draw(&self, canvas: &mut Canvas, at: Pos2) {
        for &Stamp { sprite, size, shift, colour } in &self.key.stamps {
            let side = SYMBOL * self.size;
            canvas.sprite(sprite, at + vec2(self.symbol + (shift + 0.5) * side, 0.0), size * side, colour);
        }
        // Each text is anchored at the symbol, so that in another font it grows away from that.
        let lead = (self.symbol - SPACE * self.size, Align2::RIGHT_CENTER, &self.key.lead);
        for (offset, anchor, text) in [lead, (self.name, Align2::LEFT_CENTER, &self.key.name)] {
            if !text.is_empty() {
                let (font, colour) = (FontId::proportional(self.size), canvas.palette.weak);
                canvas.write(at + vec2(offset, 0.0), anchor, text, font, colour);
            }
        }
    }
}

/// Writes `keys` in the middle of `rect`, in one row or two.
pub fn draw(keys: &[Key], rect: Rect, drawing: &mut Drawing, typesetter: &mut Typesetter) {
    let width =
        |row: &[Placed]| row.iter().map(|key| key.next).sum::<f32>() - row.last().map_or(0.0, |it| KEY_GAP * it.size);
    for size in SIZES {
        let keys: Vec<_> = keys.iter().map(|key| key.measure(size, typesetter)).collect();
        let longer = |cut: usize| width(&keys[..cut]).max(width(&keys[cut..]));
        let even_cut = (1..keys.len()).min_by(|&one, &other| longer(one).total_cmp(&longer(other)));
        let cut = even_cut.filter(|_| width(&keys) > rect.width()).unwrap_or(keys.len());
        if longer(cut) > rect.width() && size > SIZES[SIZES.len() - 1] {
            continue;
        }
        let (mut canvas, rise) = (drawing.layer(rect), if cut < keys.len() { ROW * size / 2.0 } else { 0.0 });
        for (row, y) in [(&keys[..cut], rect.center().y - rise), (&keys[cut..], rect.center().y + rise)] {
            let mut at = pos2(rect.left().max(rect.center().x - width(row) / 2.0), y);
            for key in row {
                key.draw(&mut canvas, at.round());
                at.x += key.next;
            }
        }
        return;
    }
}
