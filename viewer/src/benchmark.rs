//! `--benchmark`: the viewer at scale. `docs/viewer.md` has the figures.

use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};
use std::time::Instant;

use anyhow::{Result, ensure};

use crate::open::{Input, Origin};
use crate::panels::{Sidebar, Tab};
use crate::playback::Playback;
use crate::rig::Rig;
use crate::scene::{Overlay, Verdict, View};
use crate::work::Work;

const ROBOTS: usize = 10_000;
const STEPS: usize = 1000;
const SAMPLES: usize = 120;

/// Each robot circles in a square of its own and never waits, so the plan has the most actions that it can.
fn position(robot: usize, step: usize, width: usize) -> (usize, usize) {
    let (dx, dy) = [(0, 0), (1, 0), (1, 1), (0, 1)][(robot + step) % 4];
    (robot % (width / 2) * 2 + dx, robot / (width / 2) * 2 + dy)
}

fn write_scenario(folder: &Path, width: usize, height: usize) -> io::Result<Vec<PathBuf>> {
    let paths = ["hall.map", "hall.scen", "hall.plan"].map(|name| folder.join(name));
    let rows = format!("{}\n", ".".repeat(width)).repeat(height);
    fs::write(&paths[0], format!("type octile\nheight {height}\nwidth {width}\nmap\n{rows}"))?;
    let row = |(x, y)| format!("0\thall.map\t{width}\t{height}\t{x}\t{y}\t{x}\t{y}\t0\n");
    let rows: String = (0..ROBOTS).map(|robot| row(position(robot, 0, width))).collect();
    fs::write(&paths[1], format!("version 1\n{rows}"))?;
    let mut plan = BufWriter::new(File::create(&paths[2])?);
    for step in 0..=STEPS {
        write!(plan, "{step}:")?;
        (0..ROBOTS).map(|robot| position(robot, step, width)).try_for_each(|(x, y)| write!(plan, "({x},{y}),"))?;
        writeln!(plan)?;
    }
    plan.flush().map(|()| paths.into())
}

/// The median and the 95th percentile of a frame at each of the `times` of the plan.
fn frames(rig: &mut Rig, times: impl Fn(usize) -> f64) -> String {
    rig.frame();
    let sample = |index| {
        rig.get::<Playback>().time = times(index);
        let start = Instant::now();
        rig.frame();
        start.elapsed().as_secs_f64() * 1e3
    };
    let mut samples: Vec<_> = (0..SAMPLES).map(sample).collect();
    samples.sort_by(f64::total_cmp);
    format!("median {:.1} ms, 95th percentile {:.1} ms", samples[SAMPLES / 2], samples[SAMPLES * 95 / 100])
}

fn measure(width: usize, height: usize) -> Result<()> {
    let report = |name: &str, figure: &str| writeln!(io::stdout(), "  {name:<36} {figure}");
    let folder = tempfile::tempdir()?;
    let files = write_scenario(folder.path(), width, height)?;
    writeln!(io::stdout(), "{ROBOTS} robots on {width}x{height}, {STEPS} steps")?;

    let start = Instant::now();
    let mut rig = Rig::new(Origin::from(Input::Files(files)).load()?);
    rig.get::<Sidebar>().0 = Some(Tab::Plan);
    rig.get::<Playback>().playing = false;
    rig.frame();
    report("open, to the end of the first frame", &format!("{:.1} s", start.elapsed().as_secs_f64()))?;
    ensure!(matches!(rig.get::<Work>().scene().verdict(), Verdict::Valid), "the benchmark's plan is invalid");

    let playing = |frame: usize| 500.0 + frame as f64 / 3.0;
    report("a frame", &frames(&mut rig, playing))?;
    report("a seek, with its frame", &frames(&mut rig, |seek| (seek * 617 % STEPS) as f64))?;
    let overlays = &mut rig.get::<View>().into_inner().overlays;
    (overlays[Overlay::Paths], overlays[Overlay::Heat]) = (true, true);
    report("a frame with paths and heat", &frames(&mut rig, playing))?;

    let status = fs::read_to_string("/proc/self/status").unwrap_or_default();
    let peak = status.lines().find_map(|line| line.strip_prefix("VmHWM:")).unwrap_or("unknown");
    Ok(report("peak memory so far", peak.trim())?)
}

pub fn run() -> Result<()> {
    measure(340, 164)?;
    measure(1500, 650)
}
