//! What is remembered between runs: the theme and the recent files.

use std::fs;
use std::io::ErrorKind;
use std::path::{Path, PathBuf};

use anyhow::{Context, ensure};
use bevy::prelude::*;
use serde::{Deserialize, Serialize};
use shelfway_engine::formats;

use crate::notices::Notice;
use crate::open::Origin;
use crate::recent::Recent;
use crate::theme::Theme;
use crate::work::{Opened, Work};

const VERSION: u32 = 1;
const MOST_RECENT: usize = 10;

pub fn plugin(app: &mut App) {
    app.add_observer(remember_files);
    app.add_systems(Last, store.run_if(resource_changed::<Settings>));
}

#[derive(Resource, Default, Serialize, Deserialize)]
#[serde(default)]
pub struct Settings {
    version: u32,
    pub theme: Theme,
    /// The latest first.
    pub recent: Vec<Recent>,
    /// Where to store them. A file that could not be understood is not written over.
    #[serde(skip)]
    path: Option<PathBuf>,
}

impl Settings {
    /// The user's settings, or the defaults where there are none yet.
    pub fn load() -> anyhow::Result<Self> {
        let Some(path) = dirs::config_dir().map(|folder| folder.join("shelfway").join("viewer.json")) else {
            return Ok(default());
        };
        Self::read(&path).with_context(|| format!("{} is left as it is, and no settings are stored", path.display()))
    }

    fn read(path: &Path) -> anyhow::Result<Self> {
        let settings = match fs::read(path) {
            Err(cause) if cause.kind() == ErrorKind::NotFound => Self { version: VERSION, ..default() },
            bytes => {
                let json: serde_json::Value = serde_json::from_slice(&bytes?)?;
                ensure!(
                    json["version"] == VERSION,
                    "it has version {}, and this viewer reads {VERSION}",
                    json["version"]
                );
                serde_json::from_value(json)?
            }
        };
        Ok(Self { path: Some(path.into()), ..settings })
    }

    fn write(&self, path: &Path) -> anyhow::Result<()> {
        path.parent().map_or(Ok(()), fs::create_dir_all)?;
        Ok(formats::write_atomically(path, |out| Ok(serde_json::to_writer_pretty(out, self)?))?)
    }

    /// Puts the files of `origin` first among the recent ones, unless they cannot be opened again.
    pub fn remember(&mut self, origin: &Origin) {
        if let Some(files) = Recent::of(origin) {
            self.recent.retain(|recent| *recent != files);
            self.recent.insert(0, files);
            self.recent.truncate(MOST_RECENT);
        }
    }
}

fn remember_files(_: On<Opened>, work: Res<Work>, mut settings: ResMut<Settings>) {
    if let Some(origin) = &work.origin {
        settings.remember(origin);
    }
}

fn store(mut commands: Commands, mut settings: ResMut<Settings>) {
    if let Some(path) = &settings.path
        && let Err(error) = settings.write(path)
    {
        commands.spawn(Notice::warning(format!("cannot store the settings in {}: {error:#}", path.display())));
        settings.path = None;
    }
}

#[cfg(test)]
mod tests {
    use shelfway_engine::warehouse::Domain;

    use super::*;
    use crate::open::Input;

    #[test]
    fn the_settings_of_the_first_release_are_read_and_a_later_version_is_refused() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("viewer.json");
        fs::write(&path, include_str!("../../tests/viewer/settings-0.1.0.json")).unwrap();
        let settings = Settings::read(&path).unwrap();
        let labels: Vec<_> = settings.recent.iter().map(Recent::label).collect();
        assert_eq!(
            (settings.theme, labels.join(", ")),
            (Theme::Light, "hall.lp + best.plan, city.map + city.scen".into())
        );
        assert_eq!(settings.recent[0].origin().plans, [Path::new("/data/best.plan")]);

        fs::write(&path, r#"{"version":2,"theme":{}}"#).unwrap();
        assert_eq!(Settings::read(&path).err().unwrap().to_string(), "it has version 2, and this viewer reads 1");
    }

    #[test]
    fn a_recent_entry_keeps_its_plans_and_flags() {
        let folder = tempfile::tempdir().unwrap();
        let [path, files @ ..] = ["viewer.json", "a.scen", "b.plan", "c.plan"].map(|name| folder.path().join(name));
        files.iter().for_each(|file| fs::write(file, "").unwrap());
        let mut origin = Origin::from(Input::Files(files[..1].into())).with_agents(7);
        (origin.plans, origin.options.domain) = (files[1..].into(), Some(Domain::Md));
        let mut settings = Settings::read(&path).unwrap();
        settings.remember(&origin);
        settings.write(&path).unwrap();

        let recent = Settings::read(&path).unwrap().recent.remove(0);
        assert_eq!(recent.label(), "a.scen + b.plan + c.plan --domain md --agents 7");
        assert_eq!((recent.origin().options, recent.origin().plans.len()), (origin.options, 2));
    }
}
