//! The back end for pixels. Bevy's 2D renderer draws a camera's [`Drawing`] as one mesh, in one draw call.
//!
//! The mesh only numbers its quads. What they show is in three buffers, which are written straight to the render
//! queue, so that a frame never meets the floor or the glyphs of the frame before.

use std::sync::Arc;

use bevy::asset::{AssetEventSystems, RenderAssetUsages, embedded_asset};
use bevy::camera::CameraOutputMode;
use bevy::camera::visibility::{NoFrustumCulling, RenderLayers, VisibilitySystems};
use bevy::core_pipeline::tonemapping::{DebandDither, Tonemapping};
use bevy::mesh::{Indices, PrimitiveTopology};
use bevy::prelude::*;
use bevy::render::render_resource::{
    AsBindGroup, BlendState, Buffer, BufferInitDescriptor, BufferUsages, RawBufferVec,
};
use bevy::render::renderer::{RenderDevice, RenderQueue};
use bevy::shader::ShaderRef;
use bevy::sprite_render::{AlphaMode2d, Material2d, Material2dPlugin, Mesh2dRenderPlugin};
use bevy_egui::{EguiPostUpdateSet, PrimaryEguiContext};

use super::quads::{self, Floors, Words};
use super::{Drawing, Typesetter};

const SHADER: &str = "embedded://viewer/drawing/quads.wgsl";

/// The mesh grows and shrinks by so many quads at a time.
const BATCH: usize = 2048;

pub fn plugin(app: &mut App) {
    embedded_asset!(app, "quads.wgsl");
    app.add_plugins((Mesh2dRenderPlugin, Material2dPlugin::<Ink>::default()));
    // Assets that change any later reach the renderer a frame late. That goes for egui's glyphs too.
    let panels = EguiPostUpdateSet::PostProcessOutput;
    app.configure_sets(PostUpdate, panels.clone().before(AssetEventSystems));
    let before_bevy = upload.before(AssetEventSystems).before(VisibilitySystems::CheckVisibility);
    app.add_systems(PostUpdate, before_bevy.after(panels).before(VisibilitySystems::VisibilityPropagate));
}

/// What a camera is for. Each sees its own drawing alone.
#[derive(Clone, Copy)]
pub enum Target {
    Window,
    Film,
}

const PLAIN: (Msaa, Tonemapping, DebandDither) = (Msaa::Off, Tonemapping::None, DebandDither::Disabled);

/// A camera that shows its [`Drawing`] in the colours that it has, and blends them in sRGB as SVG does.
pub fn camera(target: Target) -> impl Bundle {
    let camera = Camera { clear_color: Color::NONE.into(), ..default() };
    let layer = RenderLayers::layer(target as usize);
    (Camera2d, camera, PLAIN, CompositingSpace::Srgb, layer, Drawing::default(), Sheet::default())
}

/// A camera that lays the panels over the window's drawing. They need their own, since bevy_egui blends in linear light.
pub fn panel_camera() -> impl Bundle {
    let blend_state = Some(BlendState::PREMULTIPLIED_ALPHA_BLENDING);
    let output_mode = CameraOutputMode::Write { blend_state, clear_color: ClearColorConfig::None };
    let camera = Camera { order: 1, clear_color: Color::NONE.into(), output_mode, ..default() };
    (Camera2d, camera, PLAIN, RenderLayers::none(), PrimaryEguiContext)
}

#[derive(Asset, TypePath, AsBindGroup, Clone)]
struct Ink {
    #[storage(0, read_only, buffer, visibility(vertex))]
    quads: Buffer,
    #[storage(1, read_only, buffer, visibility(fragment))]
    floors: Buffer,
    #[storage(2, read_only, buffer, visibility(fragment))]
    atlas: Buffer,
}

impl Material2d for Ink {
    fn vertex_shader() -> ShaderRef {
        SHADER.into()
    }

    fn fragment_shader() -> ShaderRef {
        SHADER.into()
    }

    fn alpha_mode(&self) -> AlphaMode2d {
        AlphaMode2d::Blend
    }
}

/// What the graphics adapter holds of a camera's drawing.
#[derive(Component)]
struct Sheet {
    quads: RawBufferVec<Words>,
    floors: Floors,
    atlas: Arc<Vec<u8>>,
    /// The camera's child, and its assets.
    shown: Option<(Handle<Mesh>, Handle<Ink>)>,
}

impl Default for Sheet {
    fn default() -> Self {
        Self { quads: RawBufferVec::new(BufferUsages::STORAGE), floors: default(), atlas: default(), shown: None }
    }
}

fn upload(
    mut commands: Commands,
    cameras: Query<(Entity, &Drawing, &RenderLayers, &mut Sheet), Changed<Drawing>>,
    mut typesetter: ResMut<Typesetter>,
    (device, queue): (Res<RenderDevice>, Res<RenderQueue>),
    (mut meshes, mut inks): (ResMut<Assets<Mesh>>, ResMut<Assets<Ink>>),
) -> Result {
    let store = |bytes: &[u8]| {
        let contents = if bytes.is_empty() { &[0; 4] } else { bytes };
        device.create_buffer_with_data(&BufferInitDescriptor { label: None, contents, usage: BufferUsages::STORAGE })
    };
    for (camera, drawing, layers, mut sheet) in cameras {
        let had = sheet.quads.len();
        let floors = quads::pack(drawing, &mut typesetter, sheet.quads.values_mut());
        let needed = sheet.quads.len().max(1).next_multiple_of(BATCH);
        let length = if (needed..=needed + BATCH).contains(&had) { had } else { needed };
        sheet.quads.values_mut().resize(length, default());
        sheet.quads.write_buffer(&device, &queue);
        let (quads, atlas) = (sheet.quads.buffer().ok_or("no quads")?.clone(), typesetter.atlas().clone());

        if let Some((mesh, ink)) = &sheet.shown {
            let mut ink = inks.get_mut(ink).ok_or("no material")?;
            if length != had {
                meshes.insert(mesh, numbered_quads(length))?;
                ink.quads = quads;
            }
            if floors != sheet.floors {
                ink.floors = store(&floors.bytes());
            }
            if !Arc::ptr_eq(&atlas, &sheet.atlas) {
                ink.atlas = store(&atlas);
            }
        } else {
            let ink = inks.add(Ink { quads, floors: store(&floors.bytes()), atlas: store(&atlas) });
            let (mesh, ink) = sheet.shown.insert((meshes.add(numbered_quads(length)), ink)).clone();
            commands.spawn((Mesh2d(mesh), MeshMaterial2d(ink), NoFrustumCulling, layers.clone(), ChildOf(camera)));
        }
        (sheet.floors, sheet.atlas) = (floors, atlas);
    }
    Ok(())
}

fn numbered_quads(length: usize) -> Mesh {
    let corners = |quad| [[-1.0, -1.0], [1.0, -1.0], [-1.0, 1.0], [1.0, 1.0]].map(|[x, y]| [x, y, quad as f32]);
    let triangles = |quad| [0, 1, 2, 2, 1, 3].map(|corner| 4 * quad + corner);
    Mesh::new(PrimitiveTopology::TriangleList, RenderAssetUsages::default())
        .with_inserted_attribute(Mesh::ATTRIBUTE_POSITION, (0..length).flat_map(corners).collect::<Vec<_>>())
        .with_inserted_indices(Indices::U32((0..length as u32).flat_map(triangles).collect()))
}
