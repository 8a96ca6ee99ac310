// Draws the quads of `quads.rs`. Every shape is a box with round corners, and its distance gives the soft edge.

#import bevy_sprite::mesh2d_view_bindings::view

const SHAPE = 1u;
const GLOW = 2u;
const GLYPH = 3u;
const TILES = 4u;

const COLOURS = 256u;
const WALL = 0u;

struct Quad {
    centre: vec2f,
    reach: vec2f,
    along: vec2f,
    radius: f32,
    width: f32,
    source: vec2u,
    clip: vec2u,
    colour: u32,
    kind: u32,
}

struct Fragment {
    @builtin(position) position: vec4f,
    // From the quad's centre, along its own axes.
    @location(0) local: vec2f,
    // The reach, the radius and the width.
    @location(1) @interpolate(flat) shape: vec4f,
    @location(2) @interpolate(flat) colour: vec4f,
    @location(3) @interpolate(flat) clip: vec4f,
    // The source and the kind.
    @location(4) @interpolate(flat) data: vec3u,
}

@group(#{MATERIAL_BIND_GROUP}) @binding(0) var<storage> quads: array<Quad>;
@group(#{MATERIAL_BIND_GROUP}) @binding(1) var<storage> floors: array<u32>;
@group(#{MATERIAL_BIND_GROUP}) @binding(2) var<storage> atlas: array<u32>;

// A vertex is a corner of the square from -1 to 1, and the index of its quad.
@vertex
fn vertex(@location(0) corner: vec3f) -> Fragment {
    let quad = quads[u32(corner.z)];
    let clip = vec4f(vec4u(quad.clip.x & 0xffffu, quad.clip.x >> 16u, quad.clip.y & 0xffffu, quad.clip.y >> 16u));
    let turn = mat2x2f(quad.along, vec2f(-quad.along.y, quad.along.x));
    var pixel = quad.centre + turn * (corner.xy * (quad.reach + f32(quad.kind == SHAPE)));
    if quad.along.y == 0.0 {
        pixel = clamp(pixel, clip.xy, max(clip.xy, clip.zw));
    }
    let position = vec4f((pixel / view.viewport.zw * 2.0 - 1.0) * vec2f(1.0, -1.0), 0.5, 1.0);
    let shape = vec4f(quad.reach, quad.radius, quad.width);
    let local = (pixel - quad.centre) * turn;
    return Fragment(position, local, shape, unpack4x8unorm(quad.colour), clip, vec3u(quad.source, quad.kind));
}

// How much of the pixel at `point` lies in a box.
fn cover(point: vec2f, reach: vec2f, radius: f32) -> f32 {
    let beyond = abs(point) - reach + radius;
    return saturate(0.5 + radius - length(max(beyond, vec2f())) - min(max(beyond.x, beyond.y), 0.0));
}

fn byte(word: u32, index: u32) -> u32 {
    return (word >> (index % 4u * 8u)) & 0xffu;
}

// The entry of the cell at `point`, which is measured in cells.
fn cell(source: vec2u, point: vec2f, cells: vec2f) -> u32 {
    let at = vec2u(clamp(point, vec2f(), cells - 1.0));
    let index = at.y * source.y + at.x;
    return byte(floors[source.x + COLOURS + index / 4u], index);
}

fn cell_colour(source: vec2u, point: vec2f, cells: vec2f) -> vec4f {
    return unpack4x8unorm(floors[source.x + cell(source, point, cells)]);
}

fn tiles(fragment: Fragment) -> vec4f {
    let source = fragment.data.xy;
    let side = 2.0 * fragment.shape.x / f32(source.y);
    let cells = round(2.0 * fragment.shape.xy / side);
    let point = (fragment.local + fragment.shape.xy) / side;
    let gap = fragment.shape.w;
    if gap > 0.0 {
        let entry = cell(source, point, cells);
        let tile = cover((fract(point) - 0.5) * side, vec2f((side - gap) / 2.0), fragment.shape.z);
        return unpack4x8unorm(floors[source.x + entry]) * max(tile, f32(entry == WALL));
    }
    // The cells under the corners of the pixel, each by its share, so that thin walls do not flicker from afar.
    let low = point - 0.5 / side;
    let high = point + 0.5 / side;
    let share = select(saturate(fract(high) * side), vec2f(0.5), side < 1.0);
    let top = mix(cell_colour(source, low, cells), cell_colour(source, vec2f(high.x, low.y), cells), share.x);
    let bottom = mix(cell_colour(source, vec2f(low.x, high.y), cells), cell_colour(source, high, cells), share.x);
    return mix(top, bottom, share.y);
}

@fragment
fn fragment(fragment: Fragment) -> @location(0) vec4f {
    let reach = fragment.shape.xy;
    // Premultiplied, in sRGB.
    var colour = fragment.colour;
    switch fragment.data.z {
        case SHAPE: {
            let width = fragment.shape.w;
            let hole = cover(fragment.local, reach - width, max(fragment.shape.z - width, 0.0));
            colour *= cover(fragment.local, reach, fragment.shape.z) - hole * f32(width > 0.0);
        }
        case GLOW: {
            colour *= pow(saturate(1.0 - length(fragment.local / reach)), 1.5);
        }
        case GLYPH: {
            let texel = vec2u(fragment.local + reach);
            let index = fragment.data.x + texel.y * fragment.data.y + texel.x;
            colour *= f32(byte(atlas[index / 4u], index)) / 255.0;
        }
        default: {
            colour = tiles(fragment);
        }
    }
    let is_seen = all(fragment.position.xy > fragment.clip.xy) && all(fragment.position.xy < fragment.clip.zw);
    return vec4f(colour.rgb / max(colour.a, 0.001), colour.a * f32(is_seen));
}
