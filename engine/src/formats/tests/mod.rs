mod facts;
mod fuzz;
mod movingai;
mod others;
mod round_trip;

use super::{Document, Error, LoadOptions, Source, WarehouseDocument, load};
use crate::warehouse::Domain;

const HALL: &str = "\
init(object(grid,1),value(xsize,4)).
init(object(grid,1),value(ysize,3)).
init(object(robot,1),value(at,(1,3))).
init(object(shelf,1),value(at,(3,3))).
init(object(pickingStation,1),value(at,(4,1))).
init(object(product,7),value(on,(1,5))).
init(object(order,1),value(line,(7,2))).
init(object(order,1),value(pickingStation,1)).
";

const HALL_PLAN: &str = "\
occurs(object(robot,1),action(move,(1,0)),1).
occurs(object(robot,1),action(move,(1,0)),2).
occurs(object(robot,1),action(pickup,()),3).
occurs(object(robot,1),action(move,(1,0)),4).
occurs(object(robot,1),action(move,(0,-1)),5).
occurs(object(robot,1),action(move,(0,-1)),6).
occurs(object(robot,1),action(deliver,(1,7,2)),7).
";

const MAP: &str = "type octile\nheight 2\nwidth 3\nmap\n.G.\nT.@\n";
const SCENARIO: &str = "version 1\n0\tt.map\t3\t2\t0\t0\t2\t0\t2\n0\tt.map\t3\t2\t2\t0\t0\t0\t2.0\n";
const PATHS: &str = "0:(0,0),(2,0),\n1:(1,0),(2,0),\n2:(1,1),(1,0),\n3:(1,0),(0,0),\n4:(2,0),(0,0),\n";

/// Loads texts called `0`, `1` and so on.
fn read_with(texts: &[&str], options: &LoadOptions) -> Result<(WarehouseDocument, Vec<String>), Error> {
    let sources: Vec<_> = texts.iter().enumerate().map(|(name, &text)| Source::new(name.to_string(), text)).collect();
    let loaded = load(&sources, None, options)?;
    let Document::Warehouse(document) = loaded.document else { panic!("not a grid instance") };
    Ok((document, loaded.warnings))
}

fn read(texts: &[&str]) -> WarehouseDocument {
    read_with(texts, &LoadOptions::default()).unwrap_or_else(|error| panic!("{error} in {texts:?}")).0
}

fn warnings(texts: &[&str]) -> String {
    read_with(texts, &LoadOptions::default()).unwrap().1.join("\n")
}

fn in_domain(domain: Domain) -> LoadOptions {
    LoadOptions { domain: Some(domain), ..LoadOptions::default() }
}

#[track_caller]
fn assert_refused(texts: &[&str], options: &LoadOptions, expected: &str) {
    let Err(error) = read_with(texts, options) else { panic!("no error {expected:?}") };
    assert!(error.to_string().contains(expected), "{error} lacks {expected:?}");
}

fn written(write: impl FnOnce(&mut Vec<u8>) -> std::io::Result<()>) -> String {
    let mut bytes = Vec::new();
    write(&mut bytes).unwrap();
    String::from_utf8(bytes).unwrap()
}
