//! What is written over a scene, in the window and in recordings alike.

use bevy_egui::egui::{Align2, Color32, FontId, Pos2, vec2};

use super::{Figure, Verdict};
use crate::drawing::{Canvas, Typesetter, one_line};
use crate::theme::bold;
use crate::theme::widgets::count;

/// The size of a counter's name, and the room after a counter, by the size of its value.
const NAME: f32 = 0.62;
const GAP: f32 = 1.4;

/// The sizes down to which a heading, and any other text, shrinks to fit.
const SMALLEST_HEADING: f32 = 12.0;
const SMALLEST: f32 = 7.5;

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

/// A text, and after it perhaps a verdict, which is given its room first.
#[derive(Default)]
pub struct Line {
    text: Option<Span>,
    verdict: Option<Span>,
}

impl Line {
    pub fn new(text: impl Into<String>, font: FontId, colour: Color32) -> Self {
        Self { text: Some(Span { text: text.into(), font, colour, keeps_end: false }), verdict: None }
    }

    /// Loses its middle if it is too long, since the names of plans often differ only at the end.
    pub fn name(name: &str, font: FontId, colour: Color32) -> Self {
        Self { text: Some(Span { text: name.into(), font, colour, keeps_end: true }), verdict: None }
    }

    /// Says so if the plan is invalid.
    pub fn then_verdict(self, verdict: Verdict, size: f32, colour: Color32) -> Self {
        let broken = verdict.violations().len();
        let text = format!("Invalid plan: {}", count(broken, "violation", "violations"));
        Self { verdict: (broken > 0).then(|| Span { text, font: bold(size), colour, keeps_end: false }), ..self }
    }

    /// Writes from the middle of its left end at `start`: smaller, and then shorter, where it would not fit in `room`.
    pub fn draw(self, canvas: &mut Canvas, mut start: Pos2, room: f32, typesetter: &mut Typesetter) {
        const SPACE: f32 = 12.0;
        let share = if self.text.is_some() { 0.7 } else { 1.0 };
        let verdict = self.verdict.map(|span| span.fitted(share * room, typesetter));
        let left = room - verdict.as_ref().map_or(0.0, |span| span.width(typesetter) + SPACE);
        for span in self.text.map(|span| span.fitted(left, typesetter)).into_iter().chain(verdict) {
            canvas.write(start, Align2::LEFT_CENTER, &span.text, span.font.clone(), span.colour);
            start.x += span.width(typesetter) + SPACE;
        }
    }
}

struct Span {
    text: String,
    font: FontId,
    colour: Color32,
    keeps_end: bool,
}

impl Span {
    fn width(&self, typesetter: &mut Typesetter) -> f32 {
        typesetter.width(&self.text, &self.font)
    }

    fn fitted(mut self, room: f32, typesetter: &mut Typesetter) -> Self {
        self.text = one_line(&self.text);
        let smallest = if self.font.size > SMALLEST_HEADING { SMALLEST_HEADING } else { SMALLEST };
        // Widths are not quite in proportion to sizes, so each size is measured.
        while self.width(typesetter) > room && self.font.size > smallest {
            self.font.size -= 0.5;
        }
        if self.width(typesetter) > room {
            let letters: Vec<_> = self.text.chars().collect();
            let shortened = |kept: usize| {
                let tail = if self.keeps_end { kept / 2 } else { 0 };
                let [head, tail] = [&letters[..kept - tail], &letters[letters.len() - tail..]].map(String::from_iter);
                format!("{}…{tail}", head.trim_end())
            };
            let lengths: Vec<_> = (1..letters.len()).collect();
            let kept = lengths.partition_point(|&kept| typesetter.width(&shortened(kept), &self.font) <= room);
            self.text = shortened(kept);
        }
        self
    }
}

/// The size at which what is `width` wide at `size` fits in `room`, as long as it stays readable.
fn shrunk(size: f32, width: f32, room: f32) -> f32 {
    if width <= room { size } else { ((2.0 * size * room / width).floor() / 2.0).max(SMALLEST) }
}
