//! Which part of a scene is in sight.

use bevy_egui::egui::emath::TSTransform;
use bevy_egui::egui::{Pos2, Rect, Vec2};

/// The most points that fitting, and zooming, give to one unit of the scene.
const LARGEST_FIT: f32 = 130.0;
const LARGEST_SCALE: f32 = 260.0;
const LEAST_ZOOM: f32 = 0.4;
/// Units that a fit leaves for what reaches over the edges of a scene, such as the ripple of a delivery.
const OVERHANG: f32 = 0.34;
/// Points per unit at which a robot's number can be read.
const READABLE: f32 = 44.0;

/// A centre and a zoom. The zoom is relative to the fit, so a camera shows the same part in a frame of any size.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Camera {
    centre: Option<Pos2>,
    zoom: f32,
}

impl Default for Camera {
    /// Shows everything.
    fn default() -> Self {
        Self::zoomed(1.0)
    }
}

impl Camera {
    pub fn zoomed(zoom: f32) -> Self {
        Self { centre: None, zoom }
    }

    pub fn centred_on(self, centre: Pos2) -> Self {
        Self { centre: Some(centre), ..self }
    }

    /// From the scene, which lies in `bounds`, to the screen, where it is shown in `frame`.
    pub fn transform(self, bounds: Rect, frame: Rect) -> TSTransform {
        let scale = (fit(bounds, frame) * self.zoom).min(LARGEST_SCALE);
        let centre = self.centre.unwrap_or(bounds.center());
        TSTransform::new(frame.center().to_vec2() - centre.to_vec2() * scale, scale)
    }

    /// Drags the scene by `points`, but never out of sight.
    pub fn pan(&mut self, points: Vec2, bounds: Rect, frame: Rect) {
        let to_scene = self.transform(bounds, frame).inverse();
        self.centre = Some(bounds.clamp(to_scene * (frame.center() - points)));
    }

    /// Zooms by `factor`, while what is under `anchor` stays there.
    pub fn zoom_at(&mut self, anchor: Pos2, factor: f32, bounds: Rect, frame: Rect) {
        let held = self.transform(bounds, frame).inverse() * anchor;
        self.zoom = (self.zoom * factor).clamp(LEAST_ZOOM, LARGEST_SCALE / fit(bounds, frame));
        self.pan(anchor - self.transform(bounds, frame) * held, bounds, frame);
    }

    /// Brings `point` into sight, close enough to read.
    pub fn reveal(&mut self, point: Pos2, bounds: Rect, frame: Rect) {
        let transform = self.transform(bounds, frame);
        if transform.scaling < READABLE / 3.0 || !frame.contains(transform * point) {
            *self = Self { centre: Some(point), zoom: self.zoom.max(READABLE / fit(bounds, frame)) };
        }
    }
}

fn fit(bounds: Rect, frame: Rect) -> f32 {
    (frame.size().max(Vec2::ONE) / (bounds.size() + Vec2::splat(OVERHANG))).min_elem().min(LARGEST_FIT)
}

#[cfg(test)]
mod tests {
    use bevy_egui::egui::pos2;

    use super::*;

    const BOUNDS: Rect = Rect { min: Pos2::ZERO, max: pos2(340.0, 164.0) };
    const FRAME: Rect = Rect { min: pos2(400.0, 50.0), max: pos2(1280.0, 550.0) };

    #[test]
    fn zooming_keeps_the_point_under_the_cursor() {
        let (mut camera, cursor) = (Camera::default(), pos2(600.0, 200.0));
        let before = camera.transform(BOUNDS, FRAME);
        camera.zoom_at(cursor, 3.0, BOUNDS, FRAME);
        let after = camera.transform(BOUNDS, FRAME);
        assert!((after.scaling / before.scaling - 3.0).abs() < 1e-4);
        assert!((after.inverse() * cursor).distance(before.inverse() * cursor) < 1e-3);
    }

    #[test]
    fn revealing_a_point_of_a_large_floor_zooms_in_on_it() {
        let mut camera = Camera::default();
        camera.reveal(pos2(300.0, 20.0), BOUNDS, FRAME);
        let transform = camera.transform(BOUNDS, FRAME);
        assert!((transform * pos2(300.0, 20.0)).distance(FRAME.center()) < 0.01);
        assert!(transform.scaling > READABLE - 0.01);
    }
}
