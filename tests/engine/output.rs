//! Output goes where it is sent: through links, into open descriptors, and into files that stay what they were.

use std::fs::{self, File};
use std::os::unix::fs::{MetadataExt, chown, symlink};
use std::process::Command;

use crate::support::{Desk, Run};

const CORRIDOR: &str = "init(object(grid,1),value(xsize,2)). init(object(grid,1),value(ysize,1)).
    init(object(robot,1),value(at,(1,1))). init(object(destination,1),value(at,(2,1))).";
const PLAN: &str = "occurs(object(robot,1),action(move,(1,0)),1).\n";

/// With a link of its own in place of `/dev/stdout`, which a faulty engine would replace for the whole machine.
fn corridor() -> Desk {
    let desk = Desk::new();
    desk.write("one.lp", CORRIDOR);
    symlink("/proc/self/fd/1", desk.path("stdout")).unwrap();
    desk
}

/// Runs a script in which `$0` is the engine.
fn shell(desk: &Desk, script: &str) -> Run {
    let mut shell = Command::new("sh");
    shell.args(["-ec", script, env!("CARGO_BIN_EXE_engine")]).current_dir(desk.path("")).output().unwrap().into()
}

#[test]
fn a_name_for_standard_output_appends_to_a_log() {
    let desk = corridor();
    desk.write("log", "before\n");
    for _ in 0..2 {
        let log = File::options().append(true).open(desk.path("log")).unwrap();
        Run::from(desk.command("solve one.lp -o stdout").stdout(log).output().unwrap()).exits(0);
    }
    assert_eq!(desk.read("log"), format!("before\n{PLAN}{PLAN}"));
    assert!(desk.path("stdout").is_symlink());
    assert_eq!(desk.engine("solve one.lp -o stdout").exits(0).stdout, PLAN);
}

#[test]
fn a_descriptor_is_written_at_its_position() {
    let desk = corridor();
    symlink("/proc/self/fd/5", desk.path("fifth")).unwrap();
    shell(&desk, r#"{ echo before >&5; "$0" solve one.lp -o fifth; echo after >&5; } 5> log"#).exits(0);
    assert_eq!(desk.read("log"), format!("before\n{PLAN}after\n"));
    shell(&desk, r#""$0" solve one.lp -o stdout --stats stdout > log"#).exits(0);
    assert!(desk.read("log").strip_prefix(PLAN).unwrap().contains(r#""status": "optimal""#));
}

#[test]
fn a_dangling_link_is_followed() {
    let desk = corridor();
    fs::create_dir(desk.path("plans")).unwrap();
    for (target, link) in [("plans/next", "latest"), ("first", "plans/next"), ("gone/plan", "lost"), ("loop", "loop")] {
        symlink(target, desk.path(link)).unwrap();
    }
    desk.engine("solve one.lp -o latest --stats plans/first").exits(2).says("name one file");
    desk.engine("solve one.lp -o latest").exits(0);
    assert_eq!(desk.read("plans/first"), PLAN);
    desk.engine("solve one.lp -o lost").exits(2).says("folder does not exist");
    desk.engine("solve one.lp -o loop").exits(2).says("circle");
    assert!(["latest", "plans/next", "lost", "loop"].iter().all(|link| desk.path(link).is_symlink()));
}

#[test]
fn a_file_keeps_its_owner_and_its_hard_links() {
    let desk = corridor();
    desk.write("plan", "old").write("stats", "old");
    fs::hard_link(desk.path("stats"), desk.path("twin")).unwrap();
    // Only root can give a file away. For anyone else, the owner to keep is their own.
    let _ = chown(desk.path("plan"), Some(1234), Some(5678));
    let owner = || desk.path("plan").metadata().map(|file| (file.uid(), file.gid())).unwrap();
    let before = owner();
    desk.engine("solve one.lp -o plan --stats stats").exits(0);
    assert_eq!((owner(), desk.read("plan").as_str()), (before, PLAN));
    assert_eq!(desk.json("twin")["status"], "optimal");
}

#[test]
fn no_output_replaces_an_input_or_another_output_under_a_second_name() {
    let desk = corridor();
    fs::hard_link(desk.path("one.lp"), desk.path("twin")).unwrap();
    desk.engine("solve one.lp -o twin").exits(2).says("is an input");
    desk.engine("bench one.lp --csv twin").exits(2).says("would overwrite");
    assert_eq!(desk.read("one.lp"), CORRIDOR);
    shell(&desk, r#""$0" solve one.lp --stats log > log"#).exits(2).says("name one file");
    shell(&desk, r#""$0" bench one.lp -o stdout > log"#).exits(2).says("standard output");
}

#[test]
fn a_sweep_writes_its_reports_and_plans_in_the_same_way() {
    let desk = corridor();
    shell(&desk, r#"echo before > log; "$0" bench one.lp --time-limit 600 --csv stdout --plans kept >> log"#).exits(0);
    assert!(desk.read("log").starts_with("before\nversion,") && desk.read("log").lines().count() == 3);
    let kept = fs::read_dir(desk.path("kept")).unwrap().next().unwrap().unwrap().path();
    fs::remove_file(&kept).and_then(|()| symlink("../elsewhere", &kept)).unwrap();
    desk.engine("bench one.lp --time-limit 600 -o again.jsonl --plans kept").exits(0);
    assert_eq!(desk.read("elsewhere"), PLAN);
}
