//! What is written over a scene, in the window and in recordings alike.

use bevy_egui::egui::{Align2, Color32, FontId, Pos2, vec2};

use super::{Figure, Verdict};
use crate::drawing::{Canvas, Typesetter};
use crate::theme::bold;
use crate::theme::widgets::count;

/// The size of a counter's name, and the room after a counter, by the size of its value.
const NAME: f32 = 0.62;
const GAP: f32 = 1.4;

/// Figures side by side, each name over its value.
pub struct Counters {
    /// Each with its width.
    figures: Vec<(Figure, f32)>,
    size: f32,
}

impl Counters {
    /// Sets values of `size` points, or smaller where they would not fit in `room`.
    pub fn new(figures: Vec<Figure>, size: f32, room: f32, typesetter: &mut Typesetter) -> Self {
        let measure = |figure: Figure| {
            // The width is that of the largest value, so that nothing jumps while the numbers run.
            let widest = match figure.value.split_once(" / ") {
                Some((_, whole)) => format!("{whole} / {whole}"),
                None => figure.value.clone(),
            };
            let value = typesetter.width(&widest.replace(|letter: char| letter.is_ascii_digit(), "0"), &bold(size));
            let name = typesetter.width(figure.name, &FontId::proportional(size * NAME));
            (figure, value.max(name) / size)
        };
        let counters = Self { figures: figures.into_iter().map(measure).collect(), size };
        Self { size: shrunk(size, counters.width(), room), ..counters }
    }

    pub fn width(&self) -> f32 {
        (self.figures.iter().map(|(_, width)| width + GAP).sum::<f32>() - GAP).max(0.0) * self.size
    }

    pub fn draw(&self, canvas: &mut Canvas, mut corner: Pos2) {
        let (size, palette) = (self.size, canvas.palette);
        for (Figure { name, value }, width) in &self.figures {
            canvas.write(corner, Align2::LEFT_TOP, name, FontId::proportional(size * NAME), palette.weak);
            canvas.write(corner + vec2(0.0, size * 0.76), Align2::LEFT_TOP, value, bold(size), palette.text);
            corner.x += (width + GAP) * size;
        }
    }
}

/// Texts in a row.
#[derive(Default)]
pub struct Line(Vec<(String, FontId, Color32)>);

impl Line {
    pub fn then(mut self, text: impl Into<String>, font: FontId, colour: Color32) -> Self {
        self.0.push((text.into(), font, colour));
        self
    }

    /// Says so if the plan is invalid.
    pub fn then_verdict(self, verdict: Verdict, size: f32, colour: Color32) -> Self {
        match verdict.violations().len() {
            0 => self,
            broken => {
                self.then(format!("Invalid plan: {}", count(broken, "violation", "violations")), bold(size), colour)
            }
        }
    }

    /// Writes from the middle of its left end at `start`, and smaller where it would not fit in `room`.
    pub fn draw(self, canvas: &mut Canvas, mut start: Pos2, room: f32, typesetter: &mut Typesetter) {
        // The gap is wide enough for an SVG that is shown in a broader font.
        let mut advance = |text: &str, font: &FontId| typesetter.width(text, font) + 1.2 * font.size;
        let width = self.0.iter().map(|(text, font, _)| advance(text, font)).sum();
        for (text, font, colour) in self.0 {
            let font = FontId::new(shrunk(font.size, width, room), font.family);
            canvas.write(start, Align2::LEFT_CENTER, &text, font.clone(), colour);
            start.x += advance(&text, &font);
        }
    }
}

/// The size at which what is `width` wide at `size` fits in `room`, as long as it stays readable.
fn shrunk(size: f32, width: f32, room: f32) -> f32 {
    if width <= room { size } else { (2.0 * size * room / width).floor().max(15.0) / 2.0 }
}
