//! The editor, in the real window.

use std::process::Stdio;

use shelfway_engine::formats::{self, Document, LoadOptions, Source};
use shelfway_engine::grid::{Point, Tile};

use crate::desk::{Desk, HALL};
use crate::driver::Window;

#[test]
fn edits_are_undone_redone_and_saved_and_never_dropped_unasked() {
    let desk = Desk::new();
    let mut window = Window::open(&desk, "hall.lp", Stdio::null());
    window.click("Edit");
    // The robots stand on (1,3) and (5,3), and their names show where that is.
    let ([left, bottom], [right, _]) = (window.find("a"), window.find("b"));
    let cell = |x: i32, y: i32| [left + (x - 1) * (right - left) / 4, bottom - (3 - y) * (right - left) / 4];

    window.drag(cell(3, 2), cell(4, 2));
    window.find("edited");
    window.click("Highway");
    window.drag(cell(2, 1), cell(5, 1));
    window.click("Shelf");
    window.click_at(cell(2, 2));
    window.find_part("2 shelves");
    window.control("z");
    window.find_part("1 shelf");
    window.click("Redo");
    window.find_part("2 shelves");
    window.click("Orders");
    window.click("Add order");
    window.find("ORDER 2");

    window.click("Add product");
    window.find_part("This has no plan: ");

    window.click("Floor");
    let [x, y] = window.find("×");
    window.click_at([x - 34, y]);
    window.replace_text("3");
    window.key("Return");
    window.click("Resize");
    window.find("This drops 1 robot, 1 shelf.");
    window.click("Keep the size");
    window.lose("Resize the floor?");

    window.click("Levels");
    window.click("a-small");
    window.click("Keep editing");
    window.lose("Save your edits?");
    // All four events come at once, as they do in a slow frame.
    window.key("ctrl+s");
    window.save_as("hall.lp", "new.lp");
    window.lose("edited");

    let loaded = formats::load(&[Source::read(desk.path("new.lp")).unwrap()], None, &LoadOptions::default());
    let Document::Warehouse(saved) = loaded.unwrap().document else { panic!("not a warehouse") };
    let shelves: Vec<_> = saved.instance.shelves.iter().map(|shelf| (shelf.at, shelf.stock.len())).collect();
    assert_eq!(shelves, [(Point::new(4, 2), 1), (Point::new(2, 2), 0)]);
    assert_eq!(saved.instance.floor.tiles().filter(|&(_, tile)| tile == Tile::Highway).count(), 4);
    assert_eq!(saved.instance.orders.len(), 2);
    assert_eq!(desk.read("hall.lp"), HALL);

    window.control("z");
    window.control("q");
    assert!(window.quit_by("Discard edits"));
}
