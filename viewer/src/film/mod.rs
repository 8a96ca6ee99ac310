//! Recording: a camera of its own draws one frame of the script per update, offscreen, whatever the clock says.

mod ffmpeg;
pub mod figure;
mod gif;
mod output;
mod script;
mod size;

use std::collections::BTreeMap;
use std::path::PathBuf;
use std::sync::mpsc::{self, SyncSender};
use std::thread::{self, JoinHandle};

use anyhow::{Context, anyhow};
use bevy::camera::RenderTarget;
use bevy::prelude::*;
use bevy::render::render_resource::TextureFormat;
use bevy::render::view::screenshot::{Screenshot, ScreenshotCaptured};

pub use output::{Output, Still};
pub use script::{Script, Timing};
pub use size::Size;

use crate::drawing::render::{self, Target};
use crate::drawing::{Drawing, Typesetter};
use crate::theme::widgets::count;

pub const USUAL_FPS: u32 = 30;
pub const MOST_FPS: u32 = 240;
/// Seconds for which a video stays on its last frame.
pub const USUAL_HOLD: f64 = 1.0;

/// Frames that may wait for the graphics adapter, and as many for the encoder.
const QUEUE: usize = 3;

/// Blank frames after which the renderer is given up on.
const MOST_PROBES: usize = 2000;

pub fn plugin(app: &mut App) {
    app.add_systems(Update, (request_frame, draw_frame, finish).chain());
}

/// A recording has ended: what was written, or why there is no file.
#[derive(Event)]
pub struct Recorded(pub anyhow::Result<String>);

/// A recording in progress, on its camera. Despawning it cancels it and leaves no file.
#[derive(Component)]
pub struct Film {
    script: Script,
    path: PathBuf,
    size: Size,
    /// Until the shaders are compiled, frames come back blank. This counts them, and is `None` once one was not.
    probes: Option<usize>,
    requested: usize,
    /// Frames that came back before an earlier one.
    early: BTreeMap<usize, Vec<u8>>,
    written: usize,
    frames: Option<SyncSender<Vec<u8>>>,
    encoder: Option<JoinHandle<anyhow::Result<()>>>,
}

impl Film {
    /// The frames done, and all frames.
    pub fn progress(&self) -> (usize, usize) {
        (self.written, self.script.timing.frames)
    }

    fn receive(&mut self, frame: usize, pixels: Vec<u8>) {
        self.early.insert(frame, pixels);
        while let Some(pixels) = self.early.remove(&self.written) {
            // An encoder that has hung up has failed, and `finish` reports why.
            _ = self.frames.as_ref().map(|frames| frames.send(pixels));
            self.written += 1;
        }
    }
}

impl Drop for Film {
    /// Waits for the encoder to remove its draft.
    fn drop(&mut self) {
        self.frames = None;
        self.encoder.take().map(JoinHandle::join);
    }
}

/// Starts to record `script` to `output`.
pub fn record(script: Script, mut output: Output, world: &mut World) {
    let (path, size, length) = (output.path.clone(), output.size, script.timing.frames);
    let image = Image::new_target_texture(size.width.into(), size.height.into(), TextureFormat::Rgba8UnormSrgb, None);
    let target = RenderTarget::from(world.resource_mut::<Assets<Image>>().add(image));
    let (frames, queue) = mpsc::sync_channel(QUEUE);
    let encoder = thread::spawn(move || {
        (0..length).try_for_each(|_| output.write(queue.recv().context("the renderer gave no picture")?))?;
        output.finish()
    });
    let (frames, encoder) = (Some(frames), Some(encoder));
    let film =
        Film { script, path, size, probes: Some(0), requested: 0, early: default(), written: 0, frames, encoder };
    world.spawn((film, render::camera(Target::Film), target));
}

fn draw_frame(film: Single<(&Film, &mut Drawing)>, mut typesetter: ResMut<Typesetter>) {
    let (film, mut drawing) = film.into_inner();
    *drawing = film.script.draw(film.requested.saturating_sub(1), film.size, &mut typesetter);
}

/// Asks for the picture of this update, which `draw_frame` is about to draw.
fn request_frame(mut commands: Commands, film: Single<(Entity, &mut Film, &RenderTarget)>) {
    let (camera, mut film, target) = film.into_inner();
    let frame = match film.probes {
        Some(MOST_PROBES) => return film.frames = None,
        Some(probes) => {
            film.probes = Some(probes + 1);
            None
        }
        None if film.requested == film.script.timing.frames.min(film.written + QUEUE) => return,
        None => {
            film.requested += 1;
            Some(film.requested - 1)
        }
    };
    let receive = move |mut captured: On<ScreenshotCaptured>, mut films: Query<&mut Film>| {
        let (Ok(mut film), Some(pixels)) = (films.get_mut(camera), captured.image.data.take()) else { return };
        match frame {
            Some(frame) => film.receive(frame, pixels),
            // The backdrop is opaque, and the camera clears to nothing.
            None if pixels.last() == Some(&u8::MAX) => film.probes = None,
            None => {}
        }
    };
    commands.spawn(Screenshot(target.clone())).observe(receive);
}

fn finish(mut commands: Commands, film: Single<(Entity, &mut Film)>) {
    let (camera, mut film) = film.into_inner();
    if let Some(encoder) = film.encoder.take_if(|encoder| encoder.is_finished()) {
        let outcome = encoder.join().unwrap_or_else(|_| Err(anyhow!("the encoder crashed")));
        let outcome = outcome.with_context(|| format!("cannot write {}", film.path.display()));
        commands.entity(camera).despawn();
        let frames = count(film.written, "frame", "frames");
        commands.trigger(Recorded(outcome.map(|()| format!("Wrote {frames} to {}", film.path.display()))));
    }
}
