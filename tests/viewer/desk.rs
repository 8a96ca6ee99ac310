//! A scratch folder in which to run the viewer as a user would, far from the checkout.

use std::fs;
use std::path::PathBuf;
use std::process::{Command, Stdio};
use std::sync::{Mutex, MutexGuard, PoisonError};

use tempfile::TempDir;

/// Robot `a` must fetch the shelf on (3,2) to the station on (1,1): 3 moves, a pickup, 3 moves and a delivery.
pub const HALL: &str = "
    init(object(node,1),value(at,(1..5,1..3))).
    init(object(robot,a),value(at,(1,3))). init(object(robot,b),value(at,(5,3))).
    init(object(shelf,1),value(at,(3,2))). init(object(product,1),value(on,(1,9))).
    init(object(pickingStation,1),value(at,(1,1))).
    init(object(order,1),value(pickingStation,1)). init(object(order,1),value(line,(1,4))).";

/// A plan for the [`HALL`] that fills the order in 8 steps, after robot `a` has waited for `delay` more.
pub fn plan(delay: usize) -> String {
    let [right, up, left] = ["move,(1,0)", "move,(0,-1)", "move,(-1,0)"];
    let actions = [right, right, up, "pickup,()", left, left, up, "deliver,(1,1,4)"].into_iter().zip(1 + delay..);
    actions.map(|(action, step)| format!("occurs(object(robot,a),action({action}),{step}).\n")).collect()
}

/// Drawing in software takes every core, so the tests take turns.
static MACHINE: Mutex<()> = Mutex::new(());

pub struct Desk {
    folder: TempDir,
    _turn: MutexGuard<'static, ()>,
}

impl Desk {
    /// A folder that holds `hall.lp`.
    pub fn new() -> Self {
        let turn = MACHINE.lock().unwrap_or_else(PoisonError::into_inner);
        let desk = Self { folder: TempDir::new().unwrap(), _turn: turn };
        desk.write("hall.lp", HALL);
        desk
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.folder.path().join(name)
    }

    pub fn write(&self, name: &str, content: &str) {
        fs::write(self.path(name), content).unwrap();
    }

    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    /// The viewer with `arguments`, without a display, and with its settings in this folder.
    pub fn viewer(&self, arguments: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_viewer"));
        command.args(arguments.split_whitespace()).current_dir(self.folder.path()).stdin(Stdio::null());
        command.env("XDG_CONFIG_HOME", self.path(".config")).env_remove("XDG_RUNTIME_DIR");
        command.env_remove("DISPLAY").env_remove("WAYLAND_DISPLAY").env_remove("CARGO_MANIFEST_DIR");
        command
    }
}

/// Runs `command`, checks its exit status, and returns what it said.
#[track_caller]
pub fn run(command: &mut Command, status: i32) -> String {
    let output = command.output().unwrap();
    let said = String::from_utf8_lossy(&output.stderr).into_owned();
    assert_eq!(output.status.code(), Some(status), "{command:?}: {said}");
    said
}
