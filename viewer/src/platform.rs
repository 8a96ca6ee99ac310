//! The parts of Bevy that the viewer runs on, and what to tell a user whose machine lacks something they need.

use std::{env, panic, process, thread};

use bevy::app::{PluginGroupBuilder, TerminalCtrlCHandlerPlugin};
use bevy::core_pipeline::CorePipelinePlugin;
use bevy::log::{Level, LogPlugin};
use bevy::prelude::*;
use bevy::render::RenderPlugin;
use bevy::window::ExitCondition;
use bevy::winit::WinitPlugin;
use bevy_egui::{EguiGlobalSettings, EguiPlugin};

use crate::drawing::{self, Typesetter};
use crate::{film, theme};

const NO_DISPLAY: &str = "cannot open a window: there is no display. Run the viewer in a desktop session (X11 or \
    Wayland) or under `xvfb-run` (package xvfb), or use --record or --screenshot, which need no display";
const NO_X11: &str = "cannot open a window: an X11 library is missing. On Debian and Ubuntu, install \
    libxkbcommon-x11-0, libxcursor1, libxi6 and libx11-xcb1";
const NO_WAYLAND: &str = "cannot open a window: libwayland is missing. On Debian and Ubuntu, install \
    libwayland-client0";
const NO_ADAPTER: &str = "found no graphics adapter. Install your graphics card's Vulkan driver, or one that draws \
    in software (on Debian and Ubuntu: mesa-vulkan-drivers)";

/// The panels tell what the engine does. The others log errors for what is normal: a driver that does not fit, no
/// clipboard or desktop portal, a frame in flight at the exit.
const QUIET: &str =
    "shelfway_engine=off,wgpu_hal=off,arboard=off,sctk_adwaita=off,bevy_render::view::window::screenshot=off";

/// Bevy panics when the machine lacks something. These are parts of its messages, each with our advice.
const ADVICE: [(&str, &str); 6] = [
    ("Unable to find a GPU", NO_ADAPTER),
    ("NoWaylandLib", NO_WAYLAND),
    ("libxkbcommon", NO_X11),
    ("LibraryOpenError", NO_X11),
    ("Failed to load one of xlib", NO_X11),
    ("Failed to build event loop", NO_DISPLAY),
];

/// Tells Mesa and winit what only the environment can.
///
/// # Safety
///
/// No other thread may be running.
#[expect(unsafe_code, reason = "Bevy has no setting for either")]
pub unsafe fn prepare_environment() {
    let is_set = |name| env::var_os(name).is_some_and(|value| !value.is_empty());
    // Mesa looks for a Wayland display to choose a graphics card by, and that prints an error without a desktop session.
    if !is_set("XDG_RUNTIME_DIR") {
        // SAFETY: nothing else reads the environment meanwhile, as the caller promises.
        unsafe { env::set_var("NODEVICE_SELECT", "1") };
    }
    // X11 goes first: under Wayland winit reports no dropped files, and its windows can crash Weston, which WSL uses.
    if is_set("DISPLAY") {
        // SAFETY: as above.
        unsafe { env::remove_var("WAYLAND_DISPLAY") };
    }
}

/// An app that can draw scenes, and with a `window` panels too.
pub fn app(window: Option<Window>) -> App {
    advise_on_panics();
    let (mut app, has_window) = (App::new(), window.is_some());
    app.init_resource::<Typesetter>().add_plugins((plugins(window), drawing::render::plugin, film::plugin));
    if has_window {
        app.add_plugins((EguiPlugin { bindless_mode_array_size: None }, theme::plugin));
        app.world_mut().resource_mut::<EguiGlobalSettings>().auto_create_primary_context = false;
    }
    app
}

fn plugins(primary_window: Option<Window>) -> PluginGroupBuilder {
    let has_window = primary_window.is_some();
    let plugins = MinimalPlugins
        .build()
        .add(LogPlugin { level: Level::ERROR, filter: QUIET.into(), ..default() })
        .add(TerminalCtrlCHandlerPlugin)
        .add(TransformPlugin)
        .add(bevy::input::InputPlugin)
        .add(WindowPlugin {
            primary_window,
            exit_condition: ExitCondition::DontExit,
            close_when_requested: false,
            ..default()
        })
        .add(bevy::a11y::AccessibilityPlugin)
        .add(AssetPlugin::default())
        .add(RenderPlugin { synchronous_pipeline_compilation: true, ..default() })
        .add(ImagePlugin::default())
        .add(bevy::mesh::MeshPlugin)
        .add(bevy::camera::CameraPlugin)
        .add(CorePipelinePlugin);
    if has_window { plugins.add_before::<RenderPlugin>(WinitPlugin::default()) } else { plugins }
}

fn advise_on_panics() {
    let report = panic::take_hook();
    panic::set_hook(Box::new(move |panic| {
        let message = panic.payload_as_str().unwrap_or_default();
        // A panic elsewhere ends a job, and must not end the viewer.
        let is_fatal = thread::current().name() == Some("main");
        match ADVICE.iter().find(|(symptom, _)| is_fatal && message.contains(symptom)) {
            Some((_, advice)) => {
                eprintln!("error: {advice}");
                process::exit(crate::BAD_INPUT.into());
            }
            None => report(panic),
        }
    }));
}
