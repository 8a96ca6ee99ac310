//! Work that runs off the UI thread.

use std::thread::{self, JoinHandle};

use anyhow::anyhow;
use bevy::prelude::*;

use crate::notices::Notice;
use crate::window::AppSystems;

pub fn plugin(app: &mut App) {
    app.add_systems(Update, collect.in_set(AppSystems::Collect));
}

type Then = Box<dyn FnOnce(&mut World) + Send>;

/// A thread at work. Despawning the job throws its result away.
#[derive(Component)]
pub struct Job {
    /// What the toolbar says meanwhile.
    pub name: &'static str,
    thread: Option<JoinHandle<Then>>,
}

impl Job {
    /// Runs `work` on a thread, and then `then` on the world. An error, or a panic, is shown to the user instead.
    pub fn start<T: Send + 'static>(
        name: &'static str,
        work: impl FnOnce() -> anyhow::Result<T> + Send + 'static,
        then: impl FnOnce(T, &mut World) + Send + 'static,
    ) -> Self {
        let thread = thread::spawn(move || -> Then {
            match work() {
                Ok(result) => Box::new(|world| then(result, world)),
                Err(error) => Box::new(move |world| _ = world.spawn(Notice::error(&error))),
            }
        });
        Self { name, thread: Some(thread) }
    }
}

fn collect(mut commands: Commands, jobs: Query<(Entity, &mut Job)>) {
    for (entity, mut job) in jobs {
        let Some(thread) = job.thread.take_if(|thread| thread.is_finished()) else { continue };
        commands.entity(entity).despawn();
        match thread.join() {
            Ok(then) => commands.queue(then),
            Err(panic) => {
                let message = panic.downcast_ref::<String>().map(String::as_str).or(panic.downcast_ref().copied());
                let (name, message) = (job.name, message.unwrap_or("no message"));
                commands.spawn(Notice::error(&anyhow!(
                    "{name} crashed, and your work is as it was. Please report: {message}"
                )));
            }
        }
    }
}
