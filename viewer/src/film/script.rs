//! What each frame of a recording shows.

use anyhow::{Result, ensure};
use bevy_egui::egui::{FontId, Pos2, Rect, Vec2, pos2, vec2};

use super::Size;
use crate::drawing::{Drawing, Typesetter};
use crate::lineup::Lineup;
use crate::scene::caption::{Counters, Line};
use crate::scene::{Time, Verdict, View, legend};
use crate::theme::{Theme, bold};

/// Frames are laid out at least this large, in points, and then scaled to their size in pixels.
const LAYOUT: Vec2 = vec2(880.0, 495.0);
/// Several plans need more room, and get up to this much where a point is still a pixel or more.
const WIDE_LAYOUT: Vec2 = vec2(1280.0, 720.0);
const HEADER: f32 = 56.0;
const BAR: f32 = 4.0;
const MARGIN: f32 = 12.0;

const MOST_FRAMES: f64 = 1e6;

/// The times of a recording's frames.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Timing {
    pub frames: usize,
    start: Time,
    per_frame: Time,
}

impl Timing {
    pub fn still(time: Time) -> Self {
        Self { frames: 1, start: time, per_frame: 0.0 }
    }

    /// A frame at `start`, frames at `speed` up to and including `end`, and then that last frame for `hold` seconds.
    pub fn video(start: Time, end: Time, speed: f64, fps: u32, hold: f64) -> Result<Self> {
        let fps = f64::from(fps);
        let frames = 1.0 + ((end - start) * fps / speed - 1e-9).ceil() + (hold * fps).round();
        ensure!(frames <= MOST_FRAMES, "{frames} frames are too many: the limit is {MOST_FRAMES}, so raise the speed");
        Ok(Self { frames: frames as usize, start, per_frame: speed / fps })
    }

    fn time(self, frame: usize) -> Time {
        // Rounding keeps a frame that falls on a whole step from showing the next step's action.
        ((self.start + frame as f64 * self.per_frame) * 1e6).round() / 1e6
    }
}

pub struct Script {
    pub title: String,
    /// Whether the user gave the title, which then shows even in a bare frame.
    pub is_titled: bool,
    /// Whether the header, the legend and the bar are left out.
    pub is_bare: bool,
    pub lineup: Lineup,
    pub view: View,
    pub theme: Theme,
    pub timing: Timing,
}

impl Script {
    pub fn draw(&self, frame: usize, size: Size, typesetter: &mut Typesetter) -> Drawing {
        self.compose(frame, size, false, typesetter)
    }

    /// The first frame as a vector drawing, which may be shown at any size and in another font.
    pub fn draw_figure(&self, size: Size, typesetter: &mut Typesetter) -> Drawing {
        typesetter.for_any_font(|typesetter| self.compose(0, size, true, typesetter))
    }

    /// The scenes at `frame`, with the header above them, and the legend and the progress bar below.
    fn compose(&self, frame: usize, size: Size, is_vector: bool, typesetter: &mut Typesetter) -> Drawing {
        let (palette, end) = (self.theme.palette(), self.lineup.clock().end());
        let (pixels, time) = (vec2(size.width.into(), size.height.into()), self.timing.time(frame).min(end));
        let [scale, wide] = [LAYOUT, WIDE_LAYOUT].map(|layout| (pixels / layout).min_elem());
        let mut drawing =
            Drawing::new(palette, if self.lineup.is_comparison() { scale.min(wide.max(1.0)) } else { scale });
        drawing.is_vector = is_vector;
        let screen = Rect::from_min_size(Pos2::ZERO, pixels / drawing.pixels_per_point);
        drawing.fill(screen, palette.backdrop);
        let area = if self.is_bare {
            self.draw_bare_header(screen, &mut drawing, typesetter)
        } else {
            let (header, rest) = screen.shrink2(vec2(MARGIN, 0.0)).split_top_bottom_at_y(HEADER);
            let (area, footer) = rest.split_top_bottom_at_y(screen.bottom() - BAR - legend::HEIGHT);
            self.draw_header(header, time, &mut drawing, typesetter);
            let keys = self.lineup.legend(area, &self.view, palette);
            legend::draw(&keys, footer.with_max_y(screen.bottom() - BAR), &mut drawing, typesetter);
            if end > 0.0 {
                let bar = screen.with_min_y(screen.bottom() - BAR);
                drawing.fill(bar, palette.raised);
                drawing.fill(bar.split_left_right_at_fraction((time / end) as f32).0, palette.accent);
            }
            area
        };
        self.lineup.draw(area, (&self.view, time), None, &mut drawing, typesetter);
        drawing
    }

    fn draw_header(&self, header: Rect, time: Time, drawing: &mut Drawing, typesetter: &mut Typesetter) {
        let (rect, canvas) = (header.shrink(MARGIN), &mut drawing.layer(header));
        let counters = Counters::new(self.lineup.readings(time), 19.0, rect.width() / 2.0, typesetter);
        counters.draw(canvas, pos2(rect.right() - counters.width(), rect.top()));

        let words = rect.with_max_x(rect.right() - counters.width() - MARGIN);
        let (canvas, summary) = (&mut drawing.layer(words.expand(MARGIN / 2.0)), self.lineup.clock().summary());
        let title = Line::new(&self.title, bold(18.0), canvas.palette.text);
        title.draw(canvas, words.min + vec2(0.0, 11.0), words.width(), typesetter);
        let summary = Line::new(summary, FontId::proportional(12.0), canvas.palette.weak);
        let summary = summary.then_verdict(self.verdict(), 12.0, canvas.palette.bad);
        summary.draw(canvas, words.min + vec2(0.0, 30.0), words.width(), typesetter);
    }

    /// Even a bare picture has a title that was asked for, and owns up to an invalid plan. Returns the room left.
    fn draw_bare_header(&self, screen: Rect, drawing: &mut Drawing, typesetter: &mut Typesetter) -> Rect {
        let (line, height) = if self.is_titled && !self.title.is_empty() {
            (Line::new(&self.title, bold(18.0), drawing.palette.text), 32.0)
        } else if self.verdict().violations().is_empty() {
            return screen;
        } else {
            (Line::default(), 22.0)
        };
        let (strip, rest) = screen.split_top_bottom_at_y(height);
        let (start, room) = (strip.left_center() + vec2(MARGIN, 2.0), strip.width() - 2.0 * MARGIN);
        let line = line.then_verdict(self.verdict(), 12.0, drawing.palette.bad);
        line.draw(&mut drawing.layer(strip), start, room, typesetter);
        rest
    }

    /// The verdict on the only plan. Each of several has its own in its caption.
    fn verdict(&self) -> Verdict<'_> {
        if self.lineup.is_comparison() { Verdict::Valid } else { self.lineup.clock().verdict() }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_video_runs_from_the_first_moment_to_the_last_and_then_holds() {
        let timing = Timing::video(0.0, 29.0, 3.0, 30, 1.0).unwrap();
        assert_eq!(timing.frames, 1 + 290 + 30);
        assert_eq!([timing.time(0), timing.time(30), timing.time(290)], [0.0, 3.0, 29.0]);
        assert_eq!(Timing::video(0.0, 7.0, 4.0, 1, 0.0).unwrap().frames, 3);
        assert!(Timing::video(0.0, 1e7, 1.0, 30, 0.0).is_err());
    }
}
