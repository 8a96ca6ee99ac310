//! Every colour of the viewer.
//!
//! The hues are Okabe and Ito's, which stay apart under the common kinds of colour blindness. Nothing is told by hue
//! alone: each kind of object also has a shape of its own.

use bevy::color::{ColorToPacked, Oklcha, Srgba};
use bevy_egui::egui::Color32;

const fn rgb(hex: u32) -> Color32 {
    let [_, red, green, blue] = hex.to_be_bytes();
    Color32::from_rgb(red, green, blue)
}

/// The colours of one theme.
pub struct Palette {
    /// Behind the scene.
    pub backdrop: Color32,
    pub panel: Color32,
    /// Buttons, fields and cards.
    pub raised: Color32,
    pub hovered: Color32,
    pub border: Color32,
    pub text: Color32,
    pub weak: Color32,
    pub accent: Color32,
    /// Text on the accent and on the scene's hues.
    pub ink: Color32,
    pub node: Color32,
    pub highway: Color32,
    /// A cell that is not a node.
    pub wall: Color32,
    pub robot: Color32,
    /// A robot that carries a shelf.
    pub loaded: Color32,
    /// A shelf or crate that the plan has no more use for.
    pub idle: Color32,
    /// A shelf or crate that is still wanted.
    pub needed: Color32,
    /// Stations, deliveries and whatever is done.
    pub good: Color32,
    pub goal: Color32,
    pub bad: Color32,
    /// Tells apart robots that each have a goal of their own.
    pub series: [Color32; 6],
    /// From little traffic to the most, in order of lightness. Nothing that stands on a floor is violet.
    pub heat: [Color32; 4],
}

pub const DARK: Palette = Palette {
    backdrop: rgb(0x0b0f17),
    panel: rgb(0x131926),
    raised: rgb(0x1f2839),
    hovered: rgb(0x2c384f),
    border: rgb(0x263044),
    text: rgb(0xe6ebf4),
    weak: rgb(0x929fb5),
    accent: rgb(0x56b4e9),
    ink: rgb(0x0b0f17),
    node: rgb(0x1c2536),
    highway: rgb(0x2b3a55),
    wall: rgb(0x7e879a),
    robot: rgb(0x56b4e9),
    loaded: rgb(0xf4f8ff),
    idle: rgb(0x5b6880),
    needed: rgb(0xe69f00),
    good: rgb(0x14c291),
    goal: rgb(0xde8dba),
    bad: rgb(0xff6e38),
    series: [rgb(0x56b4e9), rgb(0xe69f00), rgb(0x14c291), rgb(0xde8dba), rgb(0xf0e442), rgb(0xb9c4d8)],
    heat: [rgb(0x2c2558), rgb(0x4c2a94), rgb(0x8340d6), rgb(0xc88cff)],
};

pub const LIGHT: Palette = Palette {
    backdrop: rgb(0xfcfdfe),
    panel: rgb(0xf1f4f8),
    raised: rgb(0xe1e7ef),
    hovered: rgb(0xd0d9e6),
    border: rgb(0xd3dae5),
    text: rgb(0x111827),
    weak: rgb(0x4b576b),
    accent: rgb(0x0072b2),
    ink: rgb(0xffffff),
    node: rgb(0xe6ebf2),
    highway: rgb(0xcbd8ea),
    wall: rgb(0x2d3546),
    robot: rgb(0x0072b2),
    loaded: rgb(0x16213a),
    idle: rgb(0x98a4b7),
    needed: rgb(0xdc9100),
    good: rgb(0x008a64),
    goal: rgb(0xb8588f),
    bad: rgb(0xc94a00),
    series: [rgb(0x0072b2), rgb(0xc98200), rgb(0x008a64), rgb(0xb8588f), rgb(0x7d7412), rgb(0x3d4a61)],
    heat: [rgb(0xe6dcf9), rgb(0xc5a8f2), rgb(0x9a62e0), rgb(0x6a1fb8)],
};

impl Palette {
    /// The colour of `share` of the heaviest traffic.
    pub fn heat(&self, share: f32) -> Color32 {
        let position = share.clamp(0.0, 1.0) * 3.0;
        let below = (position as usize).min(2);
        self.heat[below].lerp_to_gamma(self.heat[below + 1], position - below as f32)
    }

    /// The colour of one of `count` places. Where the series is too short, hues go round the wheel in two lightnesses.
    pub fn place(&self, index: usize, count: usize) -> Color32 {
        // The last colour of the series is too like that of a crate without a goal.
        if count < self.series.len() {
            return self.series[index];
        }
        let (level, chroma) = if index.is_multiple_of(2) { (0.07, 0.12) } else { (-0.07, 0.16) };
        let lightness = Oklcha::from(Srgba::from_u8_array(self.robot.to_array())).lightness + 0.03 + level;
        let hue = (240.0 + 360.0 * index as f32 / count as f32) % 360.0;
        let [red, green, blue, _] = Srgba::from(Oklcha::lch(lightness, chroma, hue)).to_u8_array();
        Color32::from_rgb(red, green, blue)
    }

    /// `colour` at `strength`, as if it were laid thinly over a panel.
    pub fn tint(&self, colour: Color32, strength: f32) -> Color32 {
        self.panel.lerp_to_gamma(colour, strength)
    }
}

#[cfg(test)]
mod tests {
    use std::collections::HashSet;

    use bevy::color::Luminance;

    use super::*;

    /// The ratio of the Web Content Accessibility Guidelines, which is above 1 if `one` is the lighter.
    fn contrast(one: Color32, other: Color32) -> f32 {
        let [one, other] = [one, other].map(|colour| Srgba::from_u8_array(colour.to_array()).luminance() + 0.05);
        one / other
    }

    #[test]
    fn walls_stand_out_by_three_to_one_and_are_dark_on_light() {
        for floor in [DARK.node, DARK.highway, DARK.backdrop] {
            assert!(contrast(DARK.wall, floor) >= 3.0);
        }
        for floor in [LIGHT.node, LIGHT.highway, LIGHT.backdrop] {
            assert!(contrast(floor, LIGHT.wall) >= 3.0);
        }
    }

    #[test]
    fn no_two_places_share_a_colour() {
        for (palette, count) in [(DARK, 5), (DARK, 6), (DARK, 20), (LIGHT, 60)] {
            assert_eq!((0..count).map(|index| palette.place(index, count)).collect::<HashSet<_>>().len(), count);
        }
    }
}
