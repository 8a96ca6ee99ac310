//! How the viewer looks: fonts, the light and dark styles, and the widgets that the panels share.

mod fonts;
mod palette;
pub mod table;
pub mod widgets;

use bevy::prelude::*;
use bevy_egui::EguiContext;
use bevy_egui::egui::epaint::FontColorTransferFunction;
use bevy_egui::egui::{self, FontId, Stroke, TextStyle, vec2};
use serde::{Deserialize, Serialize};

pub use fonts::{FontBook, bold, icon_font};
pub use palette::Palette;

pub fn plugin(app: &mut App) {
    app.add_observer(dress_context);
}

/// Light or dark.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize, clap::ValueEnum)]
#[serde(rename_all = "lowercase")]
pub enum Theme {
    #[default]
    Dark,
    Light,
}

impl Theme {
    pub fn palette(self) -> &'static Palette {
        match self {
            Self::Dark => &palette::DARK,
            Self::Light => &palette::LIGHT,
        }
    }

    pub fn flip(&mut self) {
        *self = if *self == Self::Dark { Self::Light } else { Self::Dark };
    }
}

impl From<Theme> for egui::Theme {
    fn from(theme: Theme) -> Self {
        match theme {
            Theme::Dark => Self::Dark,
            Theme::Light => Self::Light,
        }
    }
}

/// The palette of the theme in which `context` draws.
pub fn palette(context: &egui::Context) -> &'static Palette {
    match context.theme() {
        egui::Theme::Dark => &palette::DARK,
        egui::Theme::Light => &palette::LIGHT,
    }
}

fn dress_context(added: On<Add, EguiContext>, mut contexts: Query<&mut EguiContext>) -> Result {
    let mut context = contexts.get_mut(added.entity)?;
    let context = context.get_mut();
    context.set_fonts(FontBook::default().definitions().clone());
    // egui times a click by frames, so with its usual limit a slow frame would swallow one.
    context.options_mut(|options| options.input_options.max_click_duration = f64::INFINITY);
    for theme in [Theme::Dark, Theme::Light] {
        context.style_mut_of(theme.into(), |style| {
            set_metrics(style);
            set_colours(&mut style.visuals, theme.palette());
        });
    }
    Ok(())
}

fn set_metrics(style: &mut egui::Style) {
    style.text_styles.extend([
        (TextStyle::Small, FontId::proportional(11.5)),
        (TextStyle::Body, FontId::proportional(13.0)),
        (TextStyle::Button, FontId::proportional(13.0)),
        (TextStyle::Heading, bold(16.0)),
        (TextStyle::Monospace, FontId::monospace(12.0)),
    ]);
    style.spacing.item_spacing = vec2(8.0, 6.0);
    style.spacing.button_padding = vec2(9.0, 4.0);
    style.spacing.interact_size = vec2(44.0, 24.0);
    style.spacing.window_margin = 16.into();
    style.spacing.menu_margin = 8.into();
    style.spacing.icon_width = 16.0;
    style.spacing.scroll = egui::style::ScrollStyle::thin();
    style.interaction.selectable_labels = false;
    // Whatever fades or blinks keeps the window redrawing.
    style.animation_time = 0.0;
    style.visuals.text_cursor.blink = false;
}

fn set_colours(visuals: &mut egui::Visuals, palette: &Palette) {
    // Bevy blends in linear light, which thins dark text.
    visuals.text_options.color_transfer_function =
        if visuals.dark_mode { FontColorTransferFunction::Gamma(0.8) } else { FontColorTransferFunction::default() };
    visuals.panel_fill = palette.panel;
    visuals.window_fill = palette.panel;
    visuals.window_stroke = Stroke::new(1.0, palette.hovered);
    visuals.window_corner_radius = 10.into();
    visuals.menu_corner_radius = 8.into();
    visuals.extreme_bg_color = palette.backdrop;
    visuals.faint_bg_color = palette.tint(palette.raised, 0.45);
    visuals.weak_text_color = Some(palette.weak);
    visuals.warn_fg_color = palette.needed;
    visuals.error_fg_color = palette.bad;
    visuals.selection.bg_fill = palette.tint(palette.accent, 0.25);
    visuals.selection.stroke = Stroke::new(1.0, palette.accent);
    let widgets = &mut visuals.widgets;
    for (widget, fill) in [
        (&mut widgets.noninteractive, palette.panel),
        (&mut widgets.inactive, palette.raised),
        (&mut widgets.hovered, palette.hovered),
        (&mut widgets.active, palette.hovered),
        (&mut widgets.open, palette.hovered),
    ] {
        (widget.bg_fill, widget.weak_bg_fill) = (fill, fill);
        widget.bg_stroke = Stroke::NONE;
        widget.fg_stroke = Stroke::new(1.5, palette.text);
        widget.corner_radius = 5.into();
        widget.expansion = 0.0;
    }
    widgets.inactive.bg_fill = palette.hovered;
    widgets.noninteractive.bg_stroke = Stroke::new(1.0, palette.border);
}
