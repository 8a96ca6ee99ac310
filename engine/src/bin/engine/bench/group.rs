//! The processes of one run, and what they use together.

use std::fs;
use std::process::Child;

use nix::sys::signal::{Signal, killpg};
use nix::unistd::Pid;
use wait4::ResourceUsage;

/// A process group whose leader this process has started.
#[derive(Clone, Copy)]
pub struct Group(Pid);

impl Group {
    pub fn led_by(leader: &Child) -> Self {
        Self(Pid::from_raw(leader.id() as i32))
    }

    pub fn kill(self) {
        let _ = killpg(self.0, Signal::SIGKILL);
    }

    /// Waits for the adopted members of a killed group. What each has used includes the children that it waited for.
    #[cfg(target_os = "linux")]
    pub fn reap(self) -> impl Iterator<Item = ResourceUsage> {
        use nix::sys::wait::{Id, WaitPidFlag, waitid};
        std::iter::from_fn(move || {
            let ended = waitid(Id::PGid(self.0), WaitPidFlag::WEXITED | WaitPidFlag::WNOWAIT).ok()?.pid()?;
            Some(wait4::try_wait4_pid(ended.as_raw() as u32).ok()??.rusage)
        })
    }

    #[cfg(not(target_os = "linux"))]
    pub fn reap(self) -> impl Iterator<Item = ResourceUsage> {
        std::iter::empty()
    }
}

/// Makes this process the parent of any descendant whose own parent ends, such as the solver under a killed shell.
pub fn adopt_orphans() {
    // Where this is refused, a run is still judged, and only its orphans go uncounted.
    #[cfg(target_os = "linux")]
    let _ = nix::sys::prctl::set_child_subreaper(true);
}

/// The memory that all descendants of this process have resident now, or 0 without Linux's `/proc`.
pub fn resident_bytes() -> u64 {
    let (mut total, mut waiting) = (0, children("self"));
    while let Some(process) = waiting.pop() {
        let status = fs::read_to_string(format!("/proc/{process}/status")).unwrap_or_default();
        let resident = status.lines().find_map(|line| line.strip_prefix("VmRSS:")?.strip_suffix("kB"));
        total += resident.and_then(|kibibytes| kibibytes.trim().parse::<u64>().ok()).unwrap_or(0) << 10;
        waiting.extend(children(&process));
    }
    total
}

fn children(process: &str) -> Vec<String> {
    let threads = fs::read_dir(format!("/proc/{process}/task")).into_iter().flatten().flatten();
    let lists: String = threads.filter_map(|thread| fs::read_to_string(thread.path().join("children")).ok()).collect();
    lists.split_whitespace().map(str::to_owned).collect()
}
