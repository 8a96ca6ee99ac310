//! `--screenshot OUT.svg`.

use roxmltree::Document;

use crate::desk::{Desk, plan, run};

/// Writes a figure without a graphics adapter, and returns its texts.
fn texts(desk: &Desk, arguments: &str, title: &str) -> Vec<String> {
    let mut viewer = desk.viewer(&format!("{arguments} --screenshot out.svg"));
    run(viewer.args(["--title", title]).env("VK_DRIVER_FILES", desk.path("none")), 0);
    let svg = desk.read("out.svg");
    let document = Document::parse(&svg).unwrap();
    let named = |name: &'static str| document.descendants().filter(move |node| node.has_tag_name(name));
    assert_eq!(named("image").chain(named("script")).count(), 0);
    assert!(named("circle").count() > 0);
    named("text").map(|text| text.text().unwrap_or_default().into()).collect()
}

fn has(texts: &[String], part: &str) -> bool {
    texts.iter().any(|text| text.contains(part))
}

#[test]
fn a_title_stays_text_whatever_it_holds() {
    let title = "倉庫 <script>a & \"b\"</script> ]]> &amp;";
    let texts = texts(&Desk::new(), "hall.lp", &format!("{title}\u{1}\n"));
    assert!(texts.contains(&format!("{title}  ")), "{texts:?}");
}

#[test]
fn a_bare_figure_has_the_scene_alone_and_overlays_come_and_go() {
    let desk = Desk::new();
    let whole = texts(&desk, "hall.lp --solve --step 3 --heat", "Hall");
    assert!(["Hall", "3 / 8", "Robot", "Times entered"].iter().all(|part| has(&whole, part)), "{whole:?}");
    assert_eq!(texts(&desk, "hall.lp --bare", ""), ["a", "b"]);
    assert_eq!(texts(&desk, "hall.lp --bare", "Hall"), ["Hall", "a", "b"]);
    assert_eq!(texts(&desk, "hall.lp --bare --size 64x64", ""), ["a", "b"]);
    assert_eq!(texts(&desk, "hall.lp --bare --hide ids --show shelf-ids", ""), ["1", "1"]);
    assert_eq!(texts(&desk, "hall.lp --bare --hide ids --show coordinates", "").concat(), "12345123");
}

#[test]
fn a_picture_of_an_invalid_plan_says_so() {
    let desk = Desk::new();
    desk.write("good.plan", &plan(0));
    desk.write("bad.plan", &plan(0).replace("pickup", "putdown"));
    for arguments in ["", "--bare", "--plan good.plan"] {
        assert!(has(&texts(&desk, &format!("hall.lp --plan bad.plan {arguments}"), ""), "Invalid plan"), "{arguments}");
    }
    assert!(!has(&texts(&desk, "hall.lp --plan good.plan", ""), "Invalid"));
}

#[test]
fn long_names_and_titles_are_shortened_and_the_verdict_is_not() {
    let (desk, name) = (Desk::new(), format!("{}3.plan", "long-".repeat(30)));
    desk.write("good.plan", &plan(0));
    desk.write(&name, &plan(0).replace("pickup", "putdown"));
    let texts = texts(&desk, &format!("hall.lp --plan good.plan --plan {name}"), &"Title ".repeat(60));
    let is_shown = |start, end| texts.iter().any(|text| text.starts_with(start) && text.ends_with(end));
    assert!(is_shown("Title", "…") && is_shown("long-", "3.plan") && !has(&texts, &name), "{texts:?}");
    assert!(texts.iter().any(|text| text.starts_with("Invalid plan") && !text.contains('…')), "{texts:?}");
}

#[test]
fn each_of_several_plans_has_its_name_and_costs() {
    let desk = Desk::new();
    for (folder, delay) in [("ours", 0), ("theirs", 2)] {
        std::fs::create_dir(desk.path(folder)).unwrap();
        desk.write(&format!("{folder}/hall.plan"), &plan(delay));
    }
    let texts = texts(&desk, "hall.lp --plan ours/hall.plan --plan theirs/hall.plan --step 9", "");
    let captions = [
        "ours/hall.plan",
        "Makespan 8 · Sum of costs 8 · Orders filled 1 / 1",
        "theirs/hall.plan",
        "Makespan 10 · Sum of costs 10 · Orders filled 0 / 1",
        "9 / 10",
    ];
    assert!(captions.iter().all(|caption| has(&texts, caption)), "{texts:?}");
}

#[test]
fn plans_in_the_formats_of_other_solvers_are_shown() {
    let desk = Desk::new();
    desk.write("row.map", "type octile\nheight 1\nwidth 3\nmap\n...\n");
    desk.write("row.scen", "version 1\n0\trow.map\t3\t1\t0\t0\t2\t0\t2\n");
    desk.write("row.paths", "Agent 0: (0,0)->(0,1)->(0,2)->\n");
    let texts = texts(&desk, "row.map row.scen row.paths --step 2", "");
    assert!(has(&texts, "2 / 2") && has(&texts, "1 / 1") && !has(&texts, "Invalid"), "{texts:?}");
}
