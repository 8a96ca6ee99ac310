//! What is written on the floor: names, and the numbers of its columns and rows.

use bevy_egui::egui::{Align2, Color32, FontId, Pos2, Rect, pos2, vec2};
use shelfway_engine::warehouse::{Name, ShelfId};

use super::paint::Frame;
use crate::scene::{Scene, round_gap};

/// Names of one kind on the screen at once. More would be a blur, and slow.
const MOST_NAMES: usize = 1200;

/// The size of a coordinate, and about the width of a digit, in points.
const NUMBER: f32 = 10.0;
const DIGIT: f32 = 6.4;

impl Frame<'_, '_> {
    pub fn robot_names(&mut self) {
        let largest = 0.62 * self.robot_size();
        if !self.canvas.can_write(largest) {
            return;
        }
        let robots = self.warehouse.instance.robots.iter().zip(&self.poses);
        for (name, at) in self.in_sight(robots.map(|(robot, pose)| (&robot.name, pose.at))) {
            let size = largest * (2.7 / (letters(&name) + 0.9)).min(1.0);
            self.canvas.text(at, Align2::CENTER_CENTER, name, size, self.palette.ink);
        }
    }

    /// A shelf has its name at the foot of its cell and a station at the head, where no robot hides them.
    pub fn shelf_names(&mut self) {
        let (warehouse, step) = (self.warehouse, self.moment.step);
        let place = |shelf| match warehouse.trace().and_then(|trace| trace.carrier(shelf, step)) {
            Some(robot) => self.poses[robot].at,
            None => warehouse.centre(warehouse.shelf_at(shelf, step)),
        };
        let shelves = ShelfId::enumerate(&warehouse.instance.shelves).map(|(id, shelf)| (&shelf.name, place(id)));
        for (name, at) in self.in_sight(shelves) {
            self.tag(name, at + vec2(0.0, 0.34), self.palette.text);
        }
        let stations = warehouse.instance.stations.iter().map(|station| (&station.name, warehouse.centre(station.at)));
        for (name, at) in self.in_sight(stations) {
            self.tag(name, at - vec2(0.0, 0.34), self.palette.good);
        }
    }

    fn in_sight<'n>(&self, named: impl Iterator<Item = (&'n Name, Pos2)>) -> Vec<(String, Pos2)> {
        let seen: Vec<_> = named.filter(|&(_, at)| self.canvas.shows(at)).take(MOST_NAMES + 1).collect();
        if seen.len() > MOST_NAMES {
            Vec::new()
        } else {
            seen.iter().map(|(name, at)| (name.to_string(), *at)).collect()
        }
    }

    fn tag(&mut self, name: String, at: Pos2, colour: Color32) {
        let size = self.canvas.at_least(0.24, 8.0).min(0.45).min(1.5 / (letters(&name) + 0.5));
        if self.canvas.can_write(size) {
            let plate = Rect::from_center_size(at, vec2(0.64 * letters(&name) + 0.4, 1.15) * size);
            self.canvas.rounded(plate, 0.3 * size, self.palette.backdrop);
            self.canvas.text(at, Align2::CENTER_CENTER, name, size, colour);
        }
    }

    /// Round numbers along the top and the left of the floor, or of the picture where the floor goes beyond it.
    pub fn coordinates(&mut self) {
        let (point, visible) = (1.0 / self.canvas.scale(), self.canvas.visible());
        let seen = visible.intersect(self.warehouse.bounds().shrink(0.5));
        let [first, last] =
            [seen.min + vec2(0.499, 0.499), seen.max - vec2(0.499, 0.499)].map(|it| self.warehouse.point(it));
        let digits = |one: i32, other: i32| letters(&one.to_string()).max(letters(&other.to_string()));
        let ruler = vec2(digits(first.y, last.y) * DIGIT + 5.0, NUMBER + 5.0) * point;
        let corner = Pos2::ZERO.max(visible.min + ruler);
        for (edge, strip) in [(corner.y, visible.with_max_y(corner.y)), (corner.x, visible.with_max_x(corner.x))] {
            if edge > 0.0 {
                self.canvas.rounded(strip, 0.0, self.palette.backdrop);
            }
        }

        let origin = self.warehouse.instance.floor.origin();
        let numbers = |from: i32, to: i32, points: f32| {
            let gap = round_gap((points * point).into()) as i32;
            (from..=to).filter(move |number| number % gap == 0)
        };
        let mut write = |at: Pos2, anchor, number| {
            if at.x >= corner.x || at.y >= corner.y {
                self.canvas.write(at, anchor, number, FontId::proportional(NUMBER), self.palette.weak);
            }
        };
        for x in numbers(first.x, last.x, digits(first.x, last.x) * DIGIT + 5.0) {
            write(pos2((x - origin.x) as f32 + 0.5, corner.y - 2.0 * point), Align2::CENTER_BOTTOM, x);
        }
        for y in numbers(first.y, last.y, NUMBER + 3.0) {
            write(pos2(corner.x - 4.0 * point, (y - origin.y) as f32 + 0.5), Align2::RIGHT_CENTER, y);
        }
    }
}

/// About how many digits `name` is wide. Ideographs are wider than those.
fn letters(name: &str) -> f32 {
    name.chars().map(|letter| if letter < '\u{2e80}' { 1.0 } else { 1.6 }).sum()
}
