//! The real window on an X server of its own, worked with xdotool and read through `--transcript`.
//!
//! Every input waits until the window has taken it, so no test depends on the speed of the machine.

use std::io::{BufRead, BufReader};
use std::path::PathBuf;
use std::process::{Child, Command, Stdio};
use std::time::{Duration, Instant};
use std::{fs, thread};

use serde::Deserialize;

use crate::desk::Desk;

const PATIENCE: Duration = Duration::from_secs(240);

pub type Pixel = [i32; 2];

#[derive(Debug, Default, Deserialize)]
struct Screen {
    /// From the lowest layer up.
    texts: Vec<(String, Pixel)>,
    pointer: Option<Pixel>,
    held: bool,
    releases: usize,
    settled: bool,
}

/// Kills its process when the test ends, however it ends.
struct Process(Child);

impl Drop for Process {
    fn drop(&mut self) {
        _ = self.0.kill();
        _ = self.0.wait();
    }
}

pub struct Window {
    viewer: Process,
    _server: Process,
    display: String,
    transcript: PathBuf,
}

impl Window {
    pub fn open(desk: &Desk, arguments: &str, input: impl Into<Stdio>) -> Self {
        let mut server = Command::new("Xvfb");
        server.args("-displayfd 1 -screen 0 1280x720x24 -nolisten tcp -noreset -r".split(' ')).stdout(Stdio::piped());
        let mut server = Process(server.spawn().expect("Xvfb is installed"));
        let number = BufReader::new(server.0.stdout.take().unwrap()).lines().next().expect("Xvfb starts").unwrap();
        let (display, transcript) = (format!(":{number}"), desk.path(".transcript"));
        let mut viewer = desk.viewer(arguments);
        viewer.arg("--transcript").arg(&transcript).env("DISPLAY", &display).stdin(input);
        let mut window = Self { viewer: Process(viewer.spawn().unwrap()), _server: server, display, transcript };
        window.find("Shelfway");
        window.xdotool(&["search", "--sync", "--onlyvisible", "--name", "Shelfway", "windowfocus", "--sync"]);
        window
    }

    /// Waits for the topmost text that is exactly `text`, and returns its middle.
    #[track_caller]
    pub fn find(&mut self, text: &str) -> Pixel {
        self.until(text, |screen| screen.texts.iter().rfind(|it| screen.settled && it.0 == text).map(|it| it.1))
    }

    /// Waits for a text that holds `part`, and returns its middle.
    #[track_caller]
    pub fn find_part(&mut self, part: &str) -> Pixel {
        self.until(part, |screen| screen.texts.iter().rfind(|it| screen.settled && it.0.contains(part)).map(|it| it.1))
    }

    /// Waits until no text holds `part`.
    #[track_caller]
    pub fn lose(&mut self, part: &str) {
        self.until(&format!("the end of {part}"), |screen| {
            screen.texts.iter().all(|it| !it.0.contains(part)).then_some(())
        });
    }

    #[track_caller]
    pub fn click(&mut self, text: &str) {
        let pixel = self.find(text);
        self.click_at(pixel);
    }

    pub fn click_at(&mut self, pixel: Pixel) {
        self.hover(pixel);
        self.release(&["click", "1"]);
    }

    pub fn drag(&mut self, from: Pixel, to: Pixel) {
        self.hover(from);
        self.hold(&["mousedown", "1"], true);
        self.hover(to);
        self.release(&["mouseup", "1"]);
    }

    pub fn hover(&mut self, pixel: Pixel) {
        self.xdotool(&["mousemove", &pixel[0].to_string(), &pixel[1].to_string()]);
        self.until("the pointer", |screen| (screen.pointer == Some(pixel)).then_some(()));
    }

    pub fn key(&mut self, key: &str) {
        self.release(&["key", "--delay", "0", key]);
    }

    pub fn control(&mut self, key: &str) {
        self.hold(&["keydown", "ctrl"], true);
        self.key(key);
        self.hold(&["keyup", "ctrl"], false);
    }

    /// Types over the text of the field that has the focus.
    pub fn replace_text(&mut self, text: &str) {
        self.control("a");
        self.xdotool(&["type", text]);
        self.find(text);
    }

    /// Answers the file dialog, which suggests the name `suggested`, with `name`.
    pub fn save_as(&mut self, suggested: &str, name: &str) {
        self.click(suggested);
        self.replace_text(name);
        let button = self.find_part("📥");
        self.click_at(button);
    }

    /// Clicks `text`, which ends the viewer, and returns whether it ended well.
    pub fn quit_by(mut self, text: &str) -> bool {
        let pixel = self.find(text);
        self.hover(pixel);
        self.xdotool(&["click", "1"]);
        let start = Instant::now();
        while self.viewer.0.try_wait().unwrap().is_none() && start.elapsed() < PATIENCE {
            thread::sleep(Duration::from_millis(25));
        }
        self.viewer.0.try_wait().unwrap().is_some_and(|status| status.success())
    }

    fn hold(&mut self, input: &[&str], held: bool) {
        self.xdotool(input);
        self.until(&input.join(" "), |screen| (screen.held == held).then_some(()));
    }

    fn release(&mut self, input: &[&str]) {
        let before = self.until("a frame", |screen| Some(screen.releases));
        self.xdotool(input);
        self.until(&input.join(" "), |screen| (screen.releases > before && screen.settled).then_some(()));
    }

    fn xdotool(&self, arguments: &[&str]) {
        let status = Command::new("xdotool").args(arguments).env("DISPLAY", &self.display).status();
        assert!(status.expect("xdotool is installed").success(), "xdotool {arguments:?}");
    }

    #[track_caller]
    fn until<T>(&mut self, what: &str, seen: impl Fn(&Screen) -> Option<T>) -> T {
        let start = Instant::now();
        loop {
            let screen = fs::read(&self.transcript).ok().map(|json| serde_json::from_slice(&json).unwrap());
            if let Some(found) = screen.as_ref().and_then(&seen) {
                return found;
            }
            assert_eq!(self.viewer.0.try_wait().unwrap(), None, "the viewer ended before {what}");
            assert!(start.elapsed() < PATIENCE, "waited in vain for {what}: {screen:?}");
            thread::sleep(Duration::from_millis(25));
        }
    }
}
