//! `engine convert`: restates an instance, or a plan, in another domain or format.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail, ensure};
use itertools::Itertools;
use shelfway_engine::depots::Objective;
use shelfway_engine::formats::depots::{self, DepotsDocument};
use shelfway_engine::formats::{self, Dialect, Document, WarehouseDocument, asprilo, json, movingai};
use shelfway_engine::grid::Point;
use shelfway_engine::warehouse::convert::{self, Mode};
use shelfway_engine::warehouse::{Action, Instance, Plan, Rules};

use crate::Exit;
use crate::input::{self, RulesArgs};
use crate::output::{self, say};

const EXAMPLES: &str = "\
Examples:
  engine convert levels/asprilo/m-small.lp --to md --augment -o both.lp
  engine convert levels/asprilo/md-small.lp --to movingai -o small     # small.map and small.scen
  engine convert levels/movingai/rooms.scen --agents 10 --to asprilo
  engine convert hall.lp --plan plan.lp --to json -o plan.json";

/// Convert between M and Md, and between asprilo, MovingAI, PDDL and JSON
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// The instance; `-` is standard input
    #[arg(value_name = "FILE", required = true)]
    files: Vec<PathBuf>,
    /// What to make of it
    #[arg(long, ignore_case = true)]
    to: Target,
    /// With `--to m` or `--to md`, keep the old goals too, so that the instance belongs to both domains
    #[arg(long)]
    augment: bool,
    /// Convert this plan for the instance, and not the instance itself
    #[arg(long, conflicts_with = "augment")]
    plan: Option<PathBuf>,
    /// Write here, not to standard output. For a MovingAI instance, the stem of its two files
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    #[command(flatten)]
    rules: RulesArgs,
}

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
enum Target {
    /// asprilo facts, with orders and shelves for the goals
    M,
    /// asprilo facts, with destinations for the goals
    Md,
    /// asprilo facts, in the domain that it has
    Asprilo,
    /// A map and a scenario
    Movingai,
    /// A Depots domain and problem, in one file
    Pddl,
    /// Shelfway's own, for every problem
    Json,
}

pub fn run(mut args: Args) -> Result<Exit> {
    ensure!(!args.augment || matches!(args.to, Target::M | Target::Md), "--augment goes with --to m or --to md");
    let mut sources = input::read_all(&args.inputs())?;
    let plan = sources.pop_if(|_| args.plan.is_some());
    let loaded = formats::load(&sources, plan.as_ref(), &args.rules.load_options())?;
    output::warn(&loaded.warnings);
    args.files.extend(loaded.other_files);
    match &loaded.document {
        Document::Warehouse(_) if args.to == Target::Pddl => bail!("only Depots problems can be written as PDDL"),
        Document::Warehouse(document) => match args.chosen_plan(&document.plan) {
            Some(plan) => args.write_plan(document, plan)?,
            None => args.write_instance(document)?,
        },
        Document::Depots(document) => args.write_depots(document)?,
        _ => bail!("this kind of problem cannot be converted"),
    }
    Ok(Exit::Success)
}

impl Args {
    fn inputs(&self) -> Vec<PathBuf> {
        [&self.files[..], self.plan.as_slice()].concat()
    }

    /// The one file to write, if it is safe to.
    fn target(&self) -> Result<Option<&Path>> {
        self.output.iter().try_for_each(|path| output::ensure_safe_target(path, &self.inputs()))?;
        Ok(self.output.as_deref())
    }

    /// The plan, if it is what the user asks to convert.
    fn chosen_plan<'a, P>(&self, plan: &'a Option<P>) -> Option<&'a P> {
        if plan.is_some() && self.plan.is_none() {
            say!("lost: the plan among the files; name its file with --plan to convert it");
        }
        plan.as_ref().filter(|_| self.plan.is_some())
    }

    fn write_instance(&self, document: &WarehouseDocument) -> Result<()> {
        let WarehouseDocument { instance, rules, dialect, .. } = document;
        let mode = if self.augment { Mode::Augment } else { Mode::Replace };
        let converted = match self.to {
            Target::M => convert::to_m(instance, rules, mode),
            Target::Md => convert::to_md(instance, rules, mode),
            Target::Movingai => convert::to_scenario(instance, rules),
            Target::Asprilo => return self.write_facts(instance, rules, *dialect),
            Target::Json | Target::Pddl => {
                output::write_to(self.target()?, |out| json::write_instance(out, instance, rules))?;
                note_objective(*dialect, Dialect::Asprilo);
                return Ok(());
            }
        }?;
        if self.to == Target::Movingai {
            self.write_map_and_scenario(&converted.instance)?;
            note_shift(instance, &converted.instance);
            note_objective(*dialect, Dialect::MovingAi);
        } else {
            self.write_facts(&converted.instance, &converted.rules, *dialect)?;
        }
        converted.losses.iter().for_each(|loss| say!("lost: {loss}"));
        Ok(())
    }

    fn write_facts(&self, instance: &Instance, rules: &Rules, from: Dialect) -> Result<()> {
        let origin = if from == Dialect::MovingAi { Point::new(1, 1) } else { instance.floor.origin() };
        let moved = convert::with_origin(instance, origin)?;
        output::write_to(self.target()?, |out| asprilo::write_instance_with_rules(out, &moved, rules))?;
        note_shift(instance, &moved);
        note_objective(from, Dialect::Asprilo);
        Ok(())
    }

    fn write_map_and_scenario(&self, instance: &Instance) -> Result<()> {
        let stem = self.output.as_ref().filter(|&path| path != Path::new("-"));
        let mut stem = stem.context("a MovingAI instance is two files: name their stem with -o")?.clone();
        if stem.extension().is_some_and(|extension| extension == "map" || extension == "scen") {
            stem.set_extension("");
        }
        let [map, scenario] = ["map", "scen"].map(|extension| stem.with_added_extension(extension));
        [&map, &scenario].into_iter().try_for_each(|path| output::ensure_safe_target(path, &self.inputs()))?;
        output::write_to(Some(&map), |out| movingai::write_map(out, &instance.floor))?;
        let name = map.file_name().unwrap_or_default().to_string_lossy();
        output::write_to(Some(&scenario), |out| movingai::write_scenario(out, instance, &name))
    }

    fn write_plan(&self, document: &WarehouseDocument, plan: &Plan) -> Result<()> {
        let is_step = |action| matches!(action, Action::Move(offset) if offset.is_step());
        let occurrences = plan.occurrences();
        ensure!(
            self.to != Target::Movingai
                || occurrences.iter().all(|it| is_step(it.action))
                    && occurrences.iter().tuple_windows().all(|(a, b)| (a.step, a.robot) != (b.step, b.robot)),
            "a MovingAI plan holds one move per robot and step, and this plan has other actions"
        );
        output::write_to(self.target()?, |out| match self.to {
            Target::Movingai => movingai::write_plan(out, &document.instance, plan),
            Target::Json => json::write_plan(out, &document.instance, plan),
            _ => asprilo::write_plan(out, &document.instance, plan),
        })
    }

    fn write_depots(&self, DepotsDocument { problem, plan, .. }: &DepotsDocument) -> Result<()> {
        ensure!(matches!(self.to, Target::Pddl | Target::Json), "a Depots problem converts to pddl or json");
        let plan = self.chosen_plan(plan);
        let is_timed = problem.durations.is_some();
        let is_unstated = problem.metric == Objective::Steps || (problem.metric == Objective::Actions && is_timed);
        if self.to == Target::Pddl && plan.is_none() && is_unstated {
            say!("lost: the metric, which PDDL cannot state; schedule with --objective {}", problem.metric);
        }
        output::write_to(self.target()?, |mut out| match (self.to, plan) {
            (Target::Json, Some(plan)) => depots::write_plan_json(&mut out, problem, plan),
            (Target::Json, None) => depots::write_problem_json(&mut out, problem),
            (_, Some(plan)) => depots::write_plan(&mut out, problem, plan),
            (_, None) => {
                depots::write_domain(&mut out, problem).and_then(|()| depots::write_problem(&mut out, problem))
            }
        })
    }
}

fn note_shift(old: &Instance, new: &Instance) {
    let (old, new) = (old.floor.origin(), new.floor.origin());
    if old != new {
        say!("note: coordinates are shifted, so that {old} becomes {new}");
    }
}

fn note_objective(from: Dialect, to: Dialect) {
    if from != to {
        say!("note: the default objective changes from {} to {}", from.default_objective(), to.default_objective());
    }
}
