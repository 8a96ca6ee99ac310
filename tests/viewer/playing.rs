//! Loading, solving and playing, in the real window.

use std::fs::File;
use std::process::Stdio;

use crate::desk::{Desk, plan};
use crate::driver::Window;

#[test]
fn a_level_from_the_gallery_is_solved_played_and_its_plan_saved() {
    let desk = Desk::new();
    let mut window = Window::open(&desk, "hall.lp --speed 50 --time-limit 200", Stdio::null());
    window.click("Solve");
    window.find("optimal");
    window.find("8 / 8");
    window.key("Left");
    window.find("7 / 8");
    window.click("Goods");
    window.find("0 / 4");
    window.key("space");
    window.find("4 / 4");

    window.click("Solver");
    window.click("Save plan");
    window.save_as("hall.plan", "best.plan");
    window.find_part("Saved");
    assert_eq!(desk.read("best.plan").matches("action(deliver,(1,1,4)),8).").count(), 1);

    window.click("First plan");
    window.click("Levels");
    window.click("a-small");
    window.click("Find a plan");
    window.find("Orders filled");
    window.click("Recent");
    window.click("hall.lp");
    window.find("Find a plan");
    assert!(desk.read(".config/shelfway/viewer.json").contains("hall.lp"));
}

#[test]
fn an_invalid_plan_from_a_pipe_plays_and_a_bad_file_leaves_it_alone() {
    let desk = Desk::new();
    desk.write("broken.lp", "init(object(robot,1),value(at,(1,1)).");
    let both = |step| {
        [("a", 1), ("b", -1)].map(|(id, dx)| format!("occurs(object(robot,{id}),action(move,({dx},0)),{step})."))
    };
    desk.write("crash.plan", &[both(1), both(2)].concat().join("\n"));
    let mut window = Window::open(&desk, "hall.lp - --step 0", File::open(desk.path("crash.plan")).unwrap());
    window.find("0 / 2");
    let collision = window.find_part("(3,3)");
    window.click_at(collision);
    window.find("2 / 2");
    window.click("Find robot");
    window.replace_text("B");
    window.key("Return");
    window.find("Find robot");

    window.control("o");
    let file = window.find_part("broken.lp");
    window.click_at(file);
    let button = window.find_part("🗀  Open");
    window.click_at(button);
    window.find_part("broken.lp:1:");
    window.find("2 / 2");
}

#[test]
fn a_depots_problem_is_generated_solved_and_recorded_from_the_window() {
    let desk = Desk::new();
    let mut window = Window::open(&desk, "hall.lp --first", Stdio::null());
    window.click("Generate");
    window.click("Depots");
    window.click("Generate problem");
    window.find("generated-1");
    window.click("Find a plan");
    window.find("Fuel");
    window.key("End");
    window.find("9 / 9");

    window.click("Record");
    window.click("Save this frame");
    window.save_as("generated-1.png", "end.png");
    window.find_part("Wrote 1 frame");
    assert_eq!(image::image_dimensions(desk.path("end.png")).unwrap(), (1280, 720));
}

#[test]
fn plans_and_runs_are_ticked_in_the_table_and_play_on_one_clock() {
    let desk = Desk::new();
    desk.write("quick.plan", &plan(0));
    desk.write("slow.plan", &plan(3));
    let mut window = Window::open(&desk, "hall.lp --plan quick.plan --plan slow.plan --step 0", Stdio::null());
    window.key("End");
    window.find("11 / 11");
    window.find_part("Makespan 8 · Sum of costs 8");

    window.click("Solver");
    let ([left, _], [_, row]) = (window.find("Run"), window.find("slow.plan"));
    window.click_at([left - 30, row]);
    window.find("8 / 8");
    window.lose("Sum of costs 8");
    window.click_at([left - 30, row]);
    window.find_part("Makespan 11 · Sum of costs 11");
}
