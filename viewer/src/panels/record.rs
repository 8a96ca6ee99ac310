//! Records what the window shows, with the same camera and script as `--record`.

use std::path::{Path, PathBuf};

use bevy::prelude::*;
use bevy_egui::EguiPrimaryContextPass;
use bevy_egui::egui::{ProgressBar, TextEdit, Ui};
use egui_phosphor::fill as icons;

use super::{Screen, Tab, UiSystems};
use crate::dialog::Dialog;
use crate::drawing::Typesetter;
use crate::film::{self, Film, Output, Recorded, Script, Size, Still, Timing, figure};
use crate::notices::Notice;
use crate::playback::Playback;
use crate::scene::View;
use crate::settings::Settings;
use crate::theme::widgets::{choice, count, field, hint, icon, main_button, number_field, section, size_field};
use crate::work::Work;

pub fn plugin(app: &mut App) {
    app.init_resource::<Heading>().add_observer(report);
    app.add_systems(EguiPrimaryContextPass, show.in_set(UiSystems::Panels).run_if(Tab::Record.is_open()));
}

/// What is written over a recording.
#[derive(Resource, Default)]
pub struct Heading {
    /// If it is empty, the work's title is used.
    pub title: String,
    pub is_bare: bool,
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum, strum::Display)]
#[strum(serialize_all = "lowercase")]
enum Format {
    /// H.264, through ffmpeg
    Mp4,
    /// VP9, through ffmpeg
    Webm,
    /// Needs nothing installed
    Gif,
}

#[derive(Clone, Copy)]
struct Form {
    format: Format,
    still: Still,
    size: Size,
    fps: u32,
    hold: f64,
}

impl Default for Form {
    fn default() -> Self {
        Self { format: Format::Mp4, still: default(), size: default(), fps: film::USUAL_FPS, hold: film::USUAL_HOLD }
    }
}

fn show(
    mut commands: Commands,
    mut screen: Screen,
    work: Res<Work>,
    playback: Res<Playback>,
    film: Option<Single<(Entity, &Film)>>,
    (mut dialog, mut heading): (ResMut<Dialog>, ResMut<Heading>),
    mut form: Local<Form>,
) {
    let (ui, scene) = (&mut screen.sidebar("Record"), work.clock());
    hint(ui, "A recording takes the theme, view, overlays and speed that the window has.");
    ui.add_enabled_ui(film.is_none(), |ui| options(ui, &mut form, &mut heading, &work));
    if let Some((camera, film)) = film.as_deref() {
        let (done, frames) = film.progress();
        ui.add(ProgressBar::new(done as f32 / frames as f32).text(format!("Frame {done} of {frames}")));
        if main_button(ui, icons::STOP, "Cancel").clicked() {
            commands.entity(*camera).despawn();
        }
        return;
    }
    let Form { format, size, fps, hold, .. } = *form;
    match Timing::video(0.0, scene.end(), playback.speed(scene), fps, hold) {
        _ if !scene.verdict().has_plan() => hint(ui, "A video needs a plan."),
        Err(error) => hint(ui, error.to_string()),
        Ok(timing) => {
            let seconds = timing.frames as f64 / f64::from(fps);
            hint(ui, format!("{}, {seconds:.1} seconds", count(timing.frames, "frame", "frames")));
            if main_button(ui, icons::RECORD, "Record video").clicked() {
                let then =
                    move |path: PathBuf, world: &mut World| start(world, timing, Output::video(&path, size, fps));
                dialog.save("Record a video", work.file_name(&format.to_string()), &[], then);
            }
        }
    }
    section(ui, "Picture");
    ui.push_id("picture", |ui| choice(ui, "Format", &mut form.still));
    if ui.button((icon(icons::CAMERA), "Save this frame")).clicked() {
        let timing = Timing::still(playback.time);
        let then = move |path: PathBuf, world: &mut World| save_frame(world, timing, &path, size);
        dialog.save("Save this frame", work.file_name(&form.still.to_string()), &[], then);
    }
}

fn options(ui: &mut Ui, form: &mut Form, heading: &mut Heading, work: &Work) {
    size_field(ui, "Size", [&mut form.size.width, &mut form.size.height], Size::SIDES);
    field(ui, "Title", |ui| ui.add(TextEdit::singleline(&mut heading.title).hint_text(&work.title).margin(4.0)));
    field(ui, "Bare", |ui| ui.checkbox(&mut heading.is_bare, "No header, legend or bar"));
    section(ui, "Video");
    choice(ui, "Format", &mut form.format);
    number_field(ui, "Frames per second", &mut form.fps, 1..=film::MOST_FPS);
    number_field(ui, "Seconds at the end", &mut form.hold, 0.0..=60.0);
}

fn script(world: &World, timing: Timing) -> Script {
    let (work, Heading { title, is_bare }) = (world.resource::<Work>(), world.resource());
    let is_titled = !title.is_empty();
    let title = if is_titled { title } else { &work.title }.clone();
    let (view, theme) = (world.resource::<View>().clone(), world.resource::<Settings>().theme);
    Script { title, is_titled, is_bare: *is_bare, lineup: work.lineup(), view, theme, timing }
}

fn save_frame(world: &mut World, timing: Timing, path: &Path, size: Size) {
    match Still::at(path) {
        Ok(Still::Png) => start(world, timing, Output::picture(path, size)),
        Ok(Still::Svg) => {
            let written = figure::write(&script(world, timing), path, size, &mut world.resource_mut::<Typesetter>());
            world.trigger(Recorded(written));
        }
        Err(error) => world.trigger(Recorded(Err(error))),
    }
}

fn start(world: &mut World, timing: Timing, output: anyhow::Result<Output>) {
    match output {
        Ok(output) => film::record(script(world, timing), output, world),
        Err(error) => world.trigger(Recorded(Err(error))),
    }
}

fn report(recorded: On<Recorded>, mut commands: Commands) {
    commands.spawn(recorded.0.as_ref().map_or_else(Notice::error, Notice::news));
}
