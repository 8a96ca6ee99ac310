//! `--record` and `--screenshot`, without a display, and what is said when something is missing.

use std::fs::{self, File};
use std::process::Command;

use crate::desk::{Desk, HALL, plan, run};

/// Eight steps at two frames a step, the frame at step 0, and one second on the last frame.
const RECORD: &str = "hall.lp --solve --threads 1 --size 320x180 --speed 2 --fps 4 --record";
const MOVING: usize = 17;
const HELD: usize = 4;

/// Each frame of a GIF, as it is shown.
fn gif_frames(file: File) -> Vec<Vec<u8>> {
    let mut options = gif::DecodeOptions::new();
    options.set_color_output(gif::ColorOutput::RGBA);
    let mut screen = vec![0; 320 * 180 * 4];
    let show = |frame: Result<gif::Frame, _>| {
        let frame = frame.unwrap();
        let pixels = screen.chunks_mut(4).zip(frame.buffer.chunks(4));
        pixels.filter(|(_, new)| new[3] > 0).for_each(|(old, new)| old.copy_from_slice(new));
        screen.clone()
    };
    options.read_info(file).unwrap().into_iter().map(show).collect()
}

fn distance(one: &[u8], other: &[u8]) -> u64 {
    one.iter().zip(other).map(|(a, b)| u64::from(a.abs_diff(*b)).pow(2)).sum()
}

#[test]
fn a_gif_has_every_frame_in_its_place_and_needs_no_ffmpeg() {
    let desk = Desk::new();
    let said = run(desk.viewer(&format!("{RECORD} hall.gif")).env("PATH", ""), 0);
    assert_eq!(said, "optimal: makespan 8\nWrote 21 frames to hall.gif\n");
    let frames = gif_frames(File::open(desk.path("hall.gif")).unwrap());
    let changes: Vec<_> = frames.windows(2).map(|pair| pair[0] != pair[1]).collect();
    assert_eq!(changes, [vec![true; MOVING - 1], vec![false; HELD]].concat());

    run(&mut desk.viewer("hall.lp --solve --threads 1 --size 320x180 --screenshot hall.png --step 3"), 0);
    let picture = image::open(desk.path("hall.png")).unwrap().into_rgba8();
    assert_eq!((0..frames.len()).min_by_key(|&frame| distance(&frames[frame], &picture)), Some(6));
}

/// Each step brings a digit that no frame had before.
#[test]
fn all_frames_of_one_step_have_the_same_caption() {
    let desk = Desk::new();
    desk.write("slow.plan", &plan(1));
    run(&mut desk.viewer("hall.lp --plan slow.plan --size 320x180 --speed 1 --fps 3 --hold 0 --record hall.gif"), 0);
    let frames = gif_frames(File::open(desk.path("hall.gif")).unwrap());
    let captions: Vec<_> = frames.iter().map(|frame| &frame[..320 * 4 * 19]).collect();
    // A GIF chooses the colours of each frame anew, so a pixel may be a shade off.
    let changes: Vec<_> = captions.windows(2).map(|pair| distance(pair[0], pair[1]) > 5000).collect();
    assert_eq!(changes, [true, false, false].repeat(9));
}

#[test]
fn plans_side_by_side_play_until_the_longest_ends() {
    let desk = Desk::new();
    desk.write("quick.plan", &plan(0));
    desk.write("slow.plan", &plan(3));
    let plans = "hall.lp --plan quick.plan --plan slow.plan";
    run(&mut desk.viewer(&format!("{plans} --bare --size 320x180 --speed 1 --fps 1 --hold 0 --record both.gif")), 0);
    let frames = gif_frames(File::open(desk.path("both.gif")).unwrap());
    let moves = |half: usize| {
        let side = |frame: &Vec<u8>| frame.chunks(160 * 4).skip(half).step_by(2).collect::<Vec<_>>().concat();
        frames.windows(2).map(|pair| side(&pair[0]) != side(&pair[1])).collect::<Vec<_>>()
    };
    assert_eq!(moves(0), [&[true; 8][..], &[false; 3]].concat());
    assert_eq!(moves(1), [&[false; 3][..], &[true; 8]].concat());
}

#[test]
fn a_video_has_every_frame_and_its_frames_change() {
    let desk = Desk::new();
    for name in ["hall.mp4", "hall.webm"] {
        run(&mut desk.viewer(&format!("{RECORD} {name}")), 0);
        let mut decoder = Command::new("ffmpeg");
        decoder.args(["-v", "error", "-i"]).arg(desk.path(name)).args(["-f", "rawvideo", "-pix_fmt", "gray", "-"]);
        let pixels = decoder.output().unwrap().stdout;
        let frames: Vec<_> = pixels.chunks(320 * 180).collect();
        assert_eq!(frames.len(), MOVING + HELD, "{name}");
        assert!(frames[..MOVING].windows(2).all(|pair| distance(pair[0], pair[1]) > 20_000), "{name}");
    }
}

#[test]
fn a_picture_is_written_through_a_link() {
    let desk = Desk::new();
    for (link, target) in [("link.png", "real.png"), ("link.svg", "real.svg")] {
        desk.write(target, "");
        std::os::unix::fs::symlink(target, desk.path(link)).unwrap();
        run(&mut desk.viewer(&format!("hall.lp --size 320x180 --screenshot {link}")), 0);
        assert!(desk.path(link).is_symlink() && fs::metadata(desk.path(target)).unwrap().len() > 0, "{link}");
    }
}

#[test]
fn what_is_missing_is_named_with_what_to_install() {
    let desk = Desk::new();
    assert!(run(desk.viewer(&format!("{RECORD} hall.mp4")).env("PATH", ""), 2).contains("apt install ffmpeg"));
    assert!(run(&mut desk.viewer("hall.lp"), 2).contains("xvfb"));
    let mut without_driver = desk.viewer("hall.lp --screenshot hall.png");
    without_driver.env("VK_DRIVER_FILES", desk.path("none")).env("VK_ICD_FILENAMES", desk.path("none"));
    assert!(run(&mut without_driver, 2).contains("mesa-vulkan-drivers"));
    assert_eq!(fs::read_dir(desk.path("")).unwrap().count(), 1, "something was left behind");
}

#[test]
fn a_refused_recording_says_why_and_keeps_the_old_file() {
    let desk = Desk::new();
    desk.write("old.gif", "precious");
    desk.write("short.lp", &HALL.replace("(1,9)", "(1,3)"));
    for (arguments, status, reason) in [
        ("hall.lp --record old.gif", 2, "needs a plan"),
        ("short.lp --solve --record old.gif", 3, "unsolvable"),
        ("hall.lp --solve --record old.gif --step 9", 2, "past the end of the plan, which is at 8"),
        ("hall.lp --solve --record old.gif --fps 60", 2, "50 frames per second at most"),
        ("hall.lp --solve --record old.gif --solver tabled", 2, "use one of auto, pp"),
        ("hall.lp --solve --record old.gif --follow z", 2, "nothing is called z"),
        ("hall.lp --solve --record hall.lp", 2, "must end in .mp4, .webm or .gif"),
        ("hall.lp --solve --record new.mp4 --size 321x180", 2, "even width"),
        ("hall.lp --screenshot nowhere/new.png", 2, "folder does not exist"),
        ("hall.lp --screenshot new.jpg", 2, "must end in .png or .svg"),
        ("hall.lp --plan a --plan b --plan c --plan d --plan e --record old.gif", 2, "at most 4 plans"),
        ("missing.lp --screenshot new.png", 2, "cannot read missing.lp"),
    ] {
        let said = run(&mut desk.viewer(arguments), status);
        assert!(said.contains(reason), "{arguments}: {said}");
    }
    assert_eq!(desk.read("old.gif"), "precious");
    assert_eq!(fs::read_dir(desk.path("")).unwrap().count(), 3, "something was left behind");
}
