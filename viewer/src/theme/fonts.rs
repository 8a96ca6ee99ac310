//! The fonts: Inter and the icons are built in, and the system's fonts stand in for the letters that those lack.

use std::collections::HashSet;

use bevy_egui::egui::epaint::text::VariationCoords;
use bevy_egui::egui::{FontData, FontDefinitions, FontFamily, FontId, FontTweak};
use fontdb::{Database, FaceInfo, Style, Weight};
use skrifa::{FontRef, MetadataProvider};

const BOLD: &str = "bold";
const ICONS: &str = "icons";

pub fn bold(size: f32) -> FontId {
    FontId::new(size, FontFamily::Name(BOLD.into()))
}

pub fn icon_font(size: f32) -> FontId {
    FontId::new(size, FontFamily::Name(ICONS.into()))
}

/// The fonts in use. It only grows.
pub struct FontBook {
    definitions: FontDefinitions,
    /// The letters that have been looked for, whether or not a font has them.
    sought: HashSet<char>,
    /// Read when a letter is first missed, since that takes a moment.
    system: Option<Database>,
}

impl Default for FontBook {
    fn default() -> Self {
        let inter = |weight: f32| {
            let tweak = FontTweak { coords: VariationCoords::new([(b"wght", weight)]), ..FontTweak::default() };
            FontData::from_static(damascene_fonts_inter::INTER_VARIABLE).tweak(tweak)
        };
        // The icons are a family of their own, because Inter uses the same private code points.
        let icons = FontData::from_static(egui_phosphor::Variant::Fill.font_bytes());
        let mut definitions = FontDefinitions::default();
        let fallbacks = definitions.families[&FontFamily::Proportional].clone();
        for (name, family, font) in [
            ("regular", FontFamily::Proportional, inter(440.0)),
            (BOLD, FontFamily::Name(BOLD.into()), inter(650.0)),
            (ICONS, FontFamily::Name(ICONS.into()), icons),
        ] {
            definitions.font_data.insert(name.into(), font.into());
            definitions.families.insert(family, [name.to_owned()].into_iter().chain(fallbacks.clone()).collect());
        }
        Self { definitions, sought: HashSet::new(), system: None }
    }
}

impl FontBook {
    pub fn definitions(&self) -> &FontDefinitions {
        &self.definitions
    }

    /// Adds a font of the system for each letter of `text` that none in the book has.
    pub fn cover(&mut self, text: &str) {
        for letter in text.chars().filter(|letter| !letter.is_ascii()) {
            if self.sought.insert(letter)
                && !self.definitions.font_data.values().any(|font| can_draw(&font.font, font.index, letter))
                && let Some((name, font)) = self.find(letter)
            {
                self.definitions.families.values_mut().for_each(|family| family.push(name.clone()));
                self.definitions.font_data.insert(name, font.into());
            }
        }
    }

    /// Of the system's fonts that have `letter`, the one that is most like Inter.
    fn find(&mut self, letter: char) -> Option<(String, FontData)> {
        let system = self.system.get_or_insert_with(|| {
            let mut system = Database::new();
            system.load_system_fonts();
            system
        });
        let oddness = |face: &&FaceInfo| {
            let is_sans = face.post_script_name.contains("Sans");
            (face.style != Style::Normal, face.weight.0.abs_diff(Weight::NORMAL.0), face.monospaced, !is_sans)
        };
        let mut faces: Vec<_> = system.faces().collect();
        faces.sort_by_key(|face| (oddness(face), &face.post_script_name));
        faces.into_iter().find_map(|face| {
            let read = |bytes: &[u8], index| {
                can_draw(bytes, index, letter).then(|| FontData { index, ..FontData::from_owned(bytes.into()) })
            };
            Some((format!("{} for {letter}", face.post_script_name), system.with_face_data(face.id, read)??))
        })
    }
}

/// Whether the font has an outline for `letter`. Pictures, as in some fonts of emoji, cannot be drawn.
fn can_draw(font: &[u8], index: u32, letter: char) -> bool {
    let outline = |font: FontRef| font.charmap().map(letter).is_some_and(|it| font.outline_glyphs().get(it).is_some());
    FontRef::from_index(font, index).is_ok_and(outline)
}
