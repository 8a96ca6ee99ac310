//! Files on disk: encodings, includes, neighbours and outputs that are not plain files.

use std::os::unix::fs::{PermissionsExt, symlink};

use crate::support::Desk;

const FLOOR: &str = "% Halle Süd\ninit(object(node,1),value(at,(1..3,1))).\n";
const OBJECTS: &str = "init(object(robot,1),value(at,(1,1))).\ninit(object(dest,1),value(at,(3,1))).\n";

#[test]
fn other_encodings_are_read_and_binary_files_refused() {
    let desk = Desk::new();
    let text = format!("{FLOOR}{OBJECTS}").replace('\n', "\r\n");
    desk.write("utf16", format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>());
    desk.write("latin1", text.chars().map(|letter| letter as u8).collect::<Vec<_>>());
    for file in ["utf16", "latin1"] {
        desk.engine(&format!("solve {file}")).exits(0).says("optimal: makespan 2");
    }
    desk.write("hall.lp.gz", b"\x1f\x8b\x08\x00\x00").engine("solve hall.lp.gz").exits(2).says("not a text file");
}

#[test]
fn includes_are_followed_from_their_own_folder_and_once() {
    let desk = Desk::new();
    desk.write("a/main.lp", format!("#include \"b/floor.lp\". #include \"gone.lp\". #include <incmode>.\n{OBJECTS}"));
    desk.write("a/b/floor.lp", format!("#include \"../main.lp\".\n{FLOOR}"));
    desk.engine("solve a/main.lp").exits(0).says("optimal: makespan 2").says("includes a/gone.lp, which is missing");
}

#[test]
fn an_error_quotes_its_line() {
    let desk = Desk::new();
    desk.write("hall.lp", format!("{FLOOR}init(object(robot,1),value(at,(7,1)))."));
    desk.engine("solve hall.lp")
        .exits(2)
        .says("error: hall.lp:3:1: robot 1 is at (7,1)")
        .says("3 | init(object(robot,1)");
}

#[test]
fn a_scenario_finds_the_map_beside_it() {
    Desk::new().engine("solve levels/movingai/rooms.scen --agents 2 --first").exits(0).says("robots 2");
}

#[test]
fn an_output_keeps_its_link_and_its_permissions() {
    let desk = Desk::new();
    desk.write("hall.lp", format!("{FLOOR}{OBJECTS}")).write("real", "old");
    std::fs::set_permissions(desk.path("real"), std::fs::Permissions::from_mode(0o640)).unwrap();
    symlink("real", desk.path("link")).unwrap();
    desk.engine("solve hall.lp -o link --stats /dev/null").exits(0);
    assert!(desk.path("link").is_symlink() && desk.read("real").starts_with("occurs("));
    assert_eq!(desk.path("real").metadata().unwrap().permissions().mode() & 0o777, 0o640);
}

#[test]
fn a_floor_of_2000_by_2000_with_100_000_robots_loads() {
    let desk = Desk::new();
    let robot = |id: usize| format!("init(object(robot,{id}),value(at,({},{}))).\n", id % 2000 + 1, id / 2000 + 1);
    let floor = "init(object(grid,1),value(xsize,2000)). init(object(grid,1),value(ysize,2000)).";
    desk.write("vast.lp", floor.to_owned() + &(0..100_000).map(robot).collect::<String>());
    desk.write("plan", "occurs(object(robot,99999),action(move,(0,1)),9000000).");
    desk.engine("check vast.lp --plan plan").exits(0).says("valid: makespan 9000000");
}

#[test]
fn no_output_replaces_a_file_that_was_read_indirectly_or_another_output() {
    let desk = Desk::new();
    desk.write("top.lp", format!("#include \"floor.lp\". {OBJECTS}")).write("floor.lp", FLOOR);
    desk.engine("solve top.lp -o floor.lp").exits(2).says("is an input");
    desk.engine("convert top.lp --to json -o floor.lp").exits(2).says("is an input");
    desk.write("t.map", "type octile\nheight 1\nwidth 2\nmap\n..\n")
        .write("t.scen", "version 1\n0 t.map 2 1 0 0 1 0 1\n");
    desk.engine("solve t.scen --stats t.map").exits(2).says("is an input");
    desk.engine("solve top.lp -o new --stats ./new").exits(2).says("name one file");
    assert_eq!(desk.read("floor.lp"), FLOOR);
}

#[test]
fn a_scenario_on_another_map_and_a_plan_in_another_form_are_pointed_out() {
    let desk = Desk::new();
    desk.write("u.map", "type octile\nheight 1\nwidth 2\nmap\n..\n")
        .write("t.scen", "version 1\n0 t.map 2 1 0 0 1 0 1\n");
    desk.engine("solve u.map t.scen").exits(0).says("t.scen is for the map t.map, and this is u.map");
    desk.write("paths", "first right, then wait")
        .engine("check u.map t.scen --plan paths")
        .exits(2)
        .says("paths is in no format that Shelfway reads");
}
