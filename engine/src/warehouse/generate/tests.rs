//! The generator gives what was asked for, or refuses.

use itertools::Itertools;
use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};

use super::*;
use crate::grid::Floor;
use crate::warehouse::characteristics::Characteristics;

fn any_request(random: &mut Random) -> Request {
    let domain = *[Domain::A, Domain::A, Domain::B, Domain::C, Domain::M, Domain::Md].choose(random).unwrap();
    let shape = *[Shape::Rectangle, Shape::Cross, Shape::T, Shape::Rooms].choose(random).unwrap();
    let mut upto = |most: usize| random.random_range(0..=most);
    let mut request = Request::new(domain, upto(14) as u32, upto(12) as u32);
    request.layout = match upto(3) {
        3 => Layout::Dense,
        0 => Layout::Structured { zone_width: upto(5) as u32, zone_height: upto(4) as u32 },
        _ => Layout::Random { shape, nodes: (upto(1) == 0).then(|| upto(60)), highways: upto(5) },
    };
    request.robots = upto(9);
    request.stations = (upto(1) == 0).then(|| upto(4));
    request.shelves = [Shelves::Auto, Shelves::Count(upto(30)), Shelves::Coverage(upto(105) as u32)][upto(2)];
    request.reachable_shelves = upto(2) == 0;
    if domain.delivers() || upto(9) == 0 {
        request.products = (upto(1) == 0).then(|| upto(12));
        request.units = (upto(1) == 0).then(|| upto(40) as u32);
        request.spread = [Spread::Auto, Spread::ShelvesPerProduct(upto(3)), Spread::ProductsPerShelf(upto(3))][upto(2)];
        request.orders = (upto(1) == 0).then(|| upto(12));
        request.lines = 1 + upto(1)..=1 + upto(4);
        request.order_all_products = upto(3) == 0;
    }
    request
}

fn assert_floor_meets(request: &Request, found: &Characteristics) {
    assert_eq!((found.components, found.robots), (1, request.robots));
    assert_eq!(found.stations, request.station_count());
    match request.layout {
        Layout::Structured { zone_width, zone_height } => {
            let zones = found.zones.unwrap();
            assert_eq!((zones.width, zones.height), (zone_width as usize, zone_height as usize));
        }
        Layout::Random { nodes, highways, .. } => {
            assert_eq!((found.nodes, found.highway_nodes), (nodes.unwrap_or(found.nodes), highways));
        }
        Layout::Dense => assert_eq!(found.highway_nodes, 2 * request.width as usize - found.stations),
    }
    if request.reachable_shelves {
        assert!(found.reachable_shelves.is_none_or(|count| count == found.shelves));
    }
}

fn assert_goods_meet(request: &Request, instance: &Instance, found: &Characteristics) {
    assert!(!matches!(request.shelves, Shelves::Count(count) if count != found.shelves));
    assert_eq!(found.orders, request.orders.unwrap_or(request.robots));
    assert_eq!(found.products, request.products.unwrap_or(found.products));
    assert!(request.units.is_none_or(|units| found.units == Some(units.into())));
    for order in &instance.orders {
        assert!(request.lines.contains(&order.lines.len()) && order.lines.iter().map(|line| line.product).all_unique());
    }
    assert!(instance.shelves.iter().all(|shelf| shelf.stock.iter().map(|stock| stock.product).all_unique()));
    let piles = instance.shelves.iter().flat_map(|shelf| &shelf.stock).into_group_map_by(|stock| stock.product);
    let lines = instance.orders.iter().flat_map(|order| &order.lines).into_group_map_by(|line| line.product);
    assert_eq!(piles.len(), found.products);
    assert!(!request.order_all_products || lines.len() == found.products);
    for (product, lines) in lines {
        let stock: Option<u32> = piles[&product].iter().map(|stock| stock.units.map(u32::from)).sum();
        assert!(stock.is_none_or(|stock| stock >= lines.iter().map(|line| line.units.get()).sum()));
    }
    match request.spread {
        Spread::ShelvesPerProduct(count) => assert!(piles.values().all(|piles| piles.len() == count)),
        Spread::ProductsPerShelf(count) => {
            assert!(instance.shelves.iter().all(|shelf| [0, count].contains(&shelf.stock.len())));
        }
        Spread::Auto => {}
    }
}

#[test]
fn any_request_is_met_or_refused() {
    let random = &mut Random::seed_from_u64(1);
    let mut met = 0;
    for seed in 0..4000 {
        let request = any_request(random);
        let Ok(made) = instance(&request, seed) else { continue };
        println!("{seed}: {request:?}");
        let found = Characteristics::of(&made);
        assert_floor_meets(&request, &found);
        match request.domain {
            Domain::Md => assert_eq!((found.destinations, found.shelves, found.orders), (request.robots, 0, 0)),
            _ => assert_goods_meet(&request, &made, &found),
        }
        assert_eq!(Ok(made), instance(&request, seed));
        met += 1;
    }
    assert!(met > 500, "only {met} requests were met");
}

#[test]
fn shelves_that_cannot_get_out_hold_nothing() {
    let mut request = Request::new(Domain::A, 9, 1);
    request.shelves = Shelves::Coverage(100);
    for seed in 0..20 {
        let made = instance(&request, seed).unwrap();
        assert!(
            made.shelves.iter().all(|shelf| shelf.stock.is_empty() == (shelf.at.manhattan(made.stations[0].at) > 1))
        );
    }
}

#[test]
fn one_free_node_lets_every_shelf_of_a_dense_floor_hold_stock() {
    let mut request = Request::new(Domain::A, 6, 7);
    request.layout = Layout::Dense;
    let stocked =
        |request: &Request| instance(request, 0).unwrap().shelves.iter().filter(|it| !it.stock.is_empty()).count();
    request.shelves = Shelves::Count(29);
    assert_eq!(stocked(&request), 29);
    request.shelves = Shelves::Coverage(100);
    assert_eq!(stocked(&request), 6);
}

#[test]
fn agents_in_a_corridor_keep_their_order() {
    let floor = Floor::drawn(&["..#........"]);
    for seed in 0..20 {
        let made = scenario(&floor, 4, seed).unwrap();
        let trips = made.robots.iter().zip(&made.destinations).map(|(robot, goal)| (robot.at.x, goal.at.x));
        assert!(trips.sorted().map(|(start, goal)| (start > 2).then_some(goal).unwrap()).is_sorted());
    }
    assert!(scenario(&floor, 8, 0).unwrap_err().to_string().contains("has 8 nodes"));
}
