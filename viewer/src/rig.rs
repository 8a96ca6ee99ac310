//! The window's plugins without a window or a graphics adapter, for the benchmark and the tests.

use bevy::ecs::component::Mutable;
use bevy::prelude::*;
use bevy_egui::egui::{self, Pos2, RawInput, Rect, vec2};
use bevy_egui::{EguiContext, EguiPrimaryContextPass, PrimaryEguiContext};

use crate::drawing::quads::{self, Words};
use crate::drawing::{Drawing, Typesetter};
use crate::open::Opening;
use crate::settings::Settings;
use crate::{theme, window};

pub struct Rig {
    pub app: App,
    pub camera: Entity,
    /// The size of the window, in points.
    pub size: egui::Vec2,
    context: egui::Context,
    quads: Vec<Words>,
}

impl Rig {
    pub fn new(opening: Opening) -> Self {
        let mut app = App::new();
        app.add_plugins((MinimalPlugins, WindowPlugin::default(), theme::plugin, window::plugin));
        let world = app.init_resource::<Settings>().init_resource::<Typesetter>().world_mut();
        let mut camera = world.spawn((PrimaryEguiContext, Drawing::default()));
        let context = camera.get_mut::<EguiContext>().expect("it is required").get_mut().clone();
        let camera = camera.id();
        window::install(opening, world);
        Self { app, camera, size: vec2(1920.0, 1080.0), context, quads: Vec::new() }
    }

    /// Runs every system once, and makes the triangles of the panels and the quads of the scene.
    pub fn frame(&mut self) {
        let input = RawInput { screen_rect: Some(Rect::from_min_size(Pos2::ZERO, self.size)), ..default() };
        let mut output = self.context.run_ui(input, |_| {
            self.app.update();
            self.app.world_mut().run_schedule(EguiPrimaryContextPass);
        });
        output.textures_delta.clear();
        std::hint::black_box(self.context.tessellate(output.shapes, output.pixels_per_point));
        self.app.world_mut().resource_scope(|world, mut typesetter: Mut<Typesetter>| {
            let drawing = world.get(self.camera).expect("the camera has a drawing");
            quads::pack(drawing, &mut typesetter, &mut self.quads);
            typesetter.atlas();
        });
    }

    pub fn get<T: Resource<Mutability = Mutable>>(&mut self) -> Mut<'_, T> {
        self.app.world_mut().resource_mut()
    }
}
