//! The back end for figures: a drawing as SVG shapes and text, with no pixels in it.

use std::collections::{BTreeMap, BTreeSet};

use bevy_egui::egui::{Align, Color32, FontFamily, Pos2, Rect, Vec2, pos2, vec2};
use svg::node::element::path::Data;
use svg::node::element::{self, ClipPath, Element, Group, Path, RadialGradient, Stop, Title};
use svg::{Document, Node};

use super::{Drawing, Mark, Shape, Text, Tiles};

const FONTS: &str = "Inter, Helvetica, Arial, sans-serif";
/// Inter's, as shares of the size of the font.
const ASCENT: f32 = 0.969;
const LINE_HEIGHT: f32 = 1.21;

/// `drawing`, which is `size` points large.
pub fn document(drawing: &Drawing, size: Vec2, title: &str) -> Document {
    let pixels = (size * drawing.pixels_per_point).round();
    let mut document = Document::new()
        .set("width", pixels.x)
        .set("height", pixels.y)
        .set("viewBox", (0, 0, short(size.x), short(size.y)))
        .set("font-family", FONTS)
        .set("stroke-linecap", "round")
        .add(Element::from(Title::new(super::one_line(title))));
    let mut glows = BTreeSet::new();
    for (index, layer) in drawing.layers.iter().enumerate().filter(|(_, layer)| !layer.marks.is_empty()) {
        let mut group = Group::new().set("clip-path", format!("url(#clip{index})"));
        for mark in &layer.marks {
            match *mark {
                Mark::Shape(it) => group.append(shape(it)),
                Mark::Line { ends, width, colour } => group.append(line(ends, width, colour)),
                Mark::Glow { centre, radius, colour } => {
                    let (name, opacity) = hex(colour);
                    let mut glow = circle(centre, radius);
                    glow.assign("fill", format!("url(#glow{})", &name[1..]));
                    glow.assign("opacity", opacity);
                    group.append(glow);
                    glows.insert(name);
                }
                Mark::Text(ref it) => group.append(text(it)),
                Mark::Tiles(ref it) => group.append(tiles(it, layer.clip)),
            }
        }
        document.append(ClipPath::new().set("id", format!("clip{index}")).add(rectangle(layer.clip, 0.0)));
        document.append(group);
    }
    glows.iter().fold(document, |document, colour| document.add(gradient(colour)))
}

fn shape(Shape { rect, radius, outline, on_corner, colour }: Shape) -> Element {
    // SVG strokes along the middle of a line.
    let inset = outline.unwrap_or(0.0).min(rect.size().min_elem() / 2.0) / 2.0;
    let (rect, radius, centre) = (rect.shrink(inset), (radius - inset).max(0.0), rect.center());
    let is_disc = rect.size().max_elem() <= 2.0 * radius + 0.01;
    let mut element = if is_disc { circle(centre, radius) } else { rectangle(rect, radius) };
    if on_corner {
        element.assign("transform", format!("rotate(45 {} {})", short(centre.x), short(centre.y)));
    }
    if outline.is_none() {
        return paint(element, "fill", colour);
    }
    element.assign("fill", "none");
    element.assign("stroke-width", short(2.0 * inset));
    paint(element, "stroke", colour)
}

fn line([from, to]: [Pos2; 2], width: f32, colour: Color32) -> Element {
    let numbers = [("x1", from.x), ("y1", from.y), ("x2", to.x), ("y2", to.y), ("stroke-width", width)];
    paint(measured("line", &numbers), "stroke", colour)
}

fn text(Text { text, at, anchor, font, colour }: &Text) -> Element {
    let top = anchor.anchor_size(*at, vec2(0.0, LINE_HEIGHT * font.size)).top();
    let side = match anchor.x() {
        Align::Min => "start",
        Align::Center => "middle",
        Align::Max => "end",
    };
    let text = element::Text::new(text)
        .set("x", short(at.x))
        .set("y", short(top + ASCENT * font.size))
        .set("text-anchor", side)
        .set("font-size", short(font.size))
        .set("font-weight", if font.family == FontFamily::Proportional { "normal" } else { "bold" });
    // As a plain element, it gets no line breaks around its content.
    paint(text.into(), "fill", *colour)
}

/// The cells within `clip`, grouped by colour: a tile each where there are gaps, or else one path of their runs.
fn tiles(Tiles { rect, columns, cells, colours, gap }: &Tiles, clip: Rect) -> Group {
    let side = rect.width() / *columns as f32;
    let seen = rect.intersect(clip).translate(-rect.min.to_vec2()) / side;
    let (left, right) = ((seen.left() as usize).min(*columns), (seen.right().ceil() as usize).min(*columns));
    let mut runs = BTreeMap::<u8, Vec<Rect>>::new();
    for (y, row) in cells.chunks(*columns).enumerate().take(seen.bottom().ceil() as usize).skip(seen.top() as usize) {
        let mut x = left;
        for run in row[left..right.max(left)].chunk_by(|a, b| a == b && (*gap == 0.0 || *a == Tiles::WALL)) {
            runs.entry(run[0])
                .or_default()
                .push(Rect::from_min_size(pos2(x as f32, y as f32), vec2(run.len() as f32, 1.0)));
            x += run.len();
        }
    }
    let mut floor = Group::new().set("transform", format!("translate({} {}) scale({side})", rect.left(), rect.top()));
    for (cell, runs) in runs {
        let colour = colours[usize::from(cell)];
        if *gap == 0.0 || cell == Tiles::WALL {
            let add = |data: Data, run: &Rect| {
                let data = data.move_to((run.left(), run.top())).horizontal_line_by(run.width());
                data.vertical_line_by(1).horizontal_line_by(-run.width()).close()
            };
            let path = Path::new().set("d", runs.iter().fold(Data::new(), add)).set("shape-rendering", "crispEdges");
            floor.append(paint(path, "fill", colour));
        } else {
            let tile = |run: &Rect| rectangle(run.shrink(gap / side / 2.0), Tiles::ROUNDING);
            floor.append(paint(runs.iter().map(tile).fold(Group::new(), Group::add), "fill", colour));
        }
    }
    floor
}

fn gradient(colour: &str) -> RadialGradient {
    let stop = |offset: f32| {
        Stop::new().set("offset", offset).set("stop-color", colour).set("stop-opacity", short((1.0 - offset).powf(1.5)))
    };
    let gradient = RadialGradient::new().set("id", format!("glow{}", &colour[1..]));
    [0.0, 0.4, 0.7, 1.0].map(stop).into_iter().fold(gradient, RadialGradient::add)
}

fn circle(centre: Pos2, radius: f32) -> Element {
    measured("circle", &[("cx", centre.x), ("cy", centre.y), ("r", radius)])
}

fn rectangle(rect: Rect, radius: f32) -> Element {
    let Vec2 { x: width, y: height } = rect.size().max(Vec2::ZERO);
    measured("rect", &[("x", rect.left()), ("y", rect.top()), ("width", width), ("height", height), ("rx", radius)])
}

fn measured(name: &str, numbers: &[(&str, f32)]) -> Element {
    let mut element = Element::new(name);
    numbers.iter().for_each(|&(name, number)| element.assign(name, short(number)));
    element
}

fn paint<N: Node>(mut node: N, property: &str, colour: Color32) -> N {
    let (name, opacity) = hex(colour);
    node.assign(property, name);
    if opacity < 1.0 {
        node.assign(format!("{property}-opacity"), opacity);
    }
    node
}

/// `#rrggbb`, and the opacity.
fn hex(colour: Color32) -> (String, f32) {
    let [red, green, blue, alpha] = colour.to_srgba_unmultiplied();
    (format!("#{red:02x}{green:02x}{blue:02x}"), short(f32::from(alpha) / 255.0))
}

fn short(number: f32) -> f32 {
    (number * 100.0).round() / 100.0
}
