//! Writes a plan for a grid in the chosen format, perhaps below its instance.

use std::io::{self, Write};
use std::num::NonZeroU32;

use anyhow::{Result, bail};
use shelfway_engine::formats::{Dialect, WarehouseDocument, asprilo, json, movingai, yaml};
use shelfway_engine::grid::Point;
use shelfway_engine::warehouse::{Domain, Instance, Plan, Rules, convert};

use crate::output::say;
use crate::run::Format;

pub struct PlanFile<'a> {
    document: &'a WarehouseDocument,
    format: Format,
    /// The instance to write first, as the format needs it.
    preface: Option<(Instance, Rules)>,
}

impl<'a> PlanFile<'a> {
    pub fn new(document: &'a WarehouseDocument, format: Format, with_instance: bool) -> Result<Self> {
        let preface = match format {
            Format::Pddl => bail!("--format pddl is for `engine schedule`"),
            _ if !with_instance => None,
            Format::Asprilo => Some((with_quantities(for_asprilo(document)?, &document.rules), document.rules)),
            Format::Yaml => {
                let converted = convert::to_agents(&document.instance, &document.rules)?;
                converted.losses.iter().for_each(|loss| say!("lost: {loss}"));
                Some((converted.instance, converted.rules))
            }
            _ => bail!("--with-instance goes with the formats asprilo and yaml; {format} has no such file"),
        };
        Ok(Self { document, format, preface })
    }

    pub fn write(&self, out: &mut dyn Write, plan: &Plan) -> io::Result<()> {
        match (&self.preface, self.format) {
            (Some((instance, rules)), Format::Yaml) => yaml::write_instance(out, instance, rules)?,
            (Some((instance, rules)), _) => asprilo::write_instance_with_rules(out, instance, rules)?,
            (None, _) => {}
        }
        let WarehouseDocument { instance, name, .. } = self.document;
        match self.format {
            Format::Movingai => movingai::write_plan(out, instance, plan),
            Format::Paths => movingai::write_path_lists(out, instance, plan),
            Format::Tracker => movingai::write_tracker_csv(out, instance, plan, name),
            Format::Yaml => yaml::write_plan(out, instance, plan),
            Format::Json => json::write_plan(out, instance, plan),
            Format::Asprilo | Format::Pddl => asprilo::write_plan(out, instance, plan),
        }
    }
}

/// The instance where asprilo's tools expect it: they count from 1, and the other formats from 0.
pub fn for_asprilo(WarehouseDocument { instance, dialect, .. }: &WarehouseDocument) -> Result<Instance> {
    let origin = if *dialect == Dialect::Asprilo { instance.floor.origin() } else { Point::new(1, 1) };
    Ok(convert::with_origin(instance, origin)?)
}

/// B and C count no units, but asprilo's checker and visualizer see a product only where it has some.
fn with_quantities(mut instance: Instance, rules: &Rules) -> Instance {
    if matches!(rules.domain, Domain::B | Domain::C) {
        for stock in instance.shelves.iter_mut().flat_map(|shelf| &mut shelf.stock) {
            stock.units.get_or_insert(NonZeroU32::MIN);
        }
    }
    instance
}
