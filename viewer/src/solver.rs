//! Runs the engine in the background, and keeps the runs.

use std::sync::{Arc, Mutex, PoisonError};
use std::time::Duration;

use bevy::prelude::*;
use shelfway_engine::warehouse::Rules;
use shelfway_engine::{Budget, Outcome, Progress, Status, depots, warehouse};

use crate::jobs::Job;
use crate::lineup::Entry;
use crate::notices::Notice;
use crate::playback::Playback;
use crate::scene::{Time, Verdict};
use crate::stage::Stage;
use crate::work::{Opened, Show, Work};

/// Each run holds a whole plan, so the oldest make way.
const MOST_RUNS: usize = 20;

pub fn plugin(app: &mut App) {
    app.init_resource::<Form>().init_resource::<Runs>();
    app.add_observer(solve).add_observer(judge).add_observer(start_over).add_observer(cancel_when_dropped);
}

/// The options of the next run.
#[derive(Resource, Clone)]
pub struct Form {
    pub warehouse: warehouse::Options,
    pub depots: depots::Options,
    pub seconds: f64,
    pub seed: u64,
    pub threads: usize,
    pub first: bool,
}

impl Default for Form {
    fn default() -> Self {
        let mut depots = depots::Options::default();
        depots.exclusive_hoists = true;
        let threads = std::thread::available_parallelism().map_or(1, usize::from);
        Self { warehouse: default(), depots, seconds: 10.0, seed: 0, threads, first: false }
    }
}

impl Form {
    /// Takes the objective that is usual for `stage`, and the solver that suits every problem.
    pub fn suit(&mut self, stage: &Stage) {
        match stage {
            Stage::Warehouse(stage) => {
                self.warehouse = warehouse::Options::new(default(), stage.dialect.default_objective())
            }
            Stage::Depots(_) => (self.depots.solver, self.depots.objective) = default(),
        }
    }

    /// A budget that starts now.
    pub fn budget(&self) -> Budget {
        let limit = Duration::try_from_secs_f64(self.seconds).unwrap_or(Duration::MAX);
        Budget::new(limit).with_seed(self.seed).with_threads(self.threads).with_first(self.first)
    }

    /// The names of the solver and the objective for `stage`.
    pub fn names(&self, stage: &Stage) -> (String, String) {
        match stage {
            Stage::Warehouse(_) => (self.warehouse.solver.to_string(), self.warehouse.objective.to_string()),
            Stage::Depots(stage) => {
                (self.depots.solver.to_string(), self.depots.objective_for(&stage.problem).to_string())
            }
        }
    }
}

/// Starts a run with the [`Form`], unless one is running.
#[derive(Event, Default)]
pub struct Solve {
    /// The time at which to pause the new plan. Without one, it plays.
    pub then_show: Option<Time>,
}

/// A run in progress, beside its [`Job`].
#[derive(Component)]
pub struct Running {
    pub budget: Budget,
    pub objective: String,
    curve: Arc<Mutex<Vec<Progress>>>,
}

impl Running {
    /// Each better plan and bound so far.
    pub fn curve(&self) -> Vec<Progress> {
        self.curve.lock().unwrap_or_else(PoisonError::into_inner).clone()
    }
}

/// A finished run, or a plan that was opened.
pub struct Run {
    /// The problem with the run's plan, or as it was given if there is none.
    pub entry: Entry,
    pub search: Option<Search>,
}

impl Run {
    pub fn has_plan(&self) -> bool {
        self.search.as_ref().is_none_or(|search| search.outcome.plan.is_some())
    }

    /// The search, unless the rules have changed since: its bounds and proofs hold for its own rules only.
    pub fn current_search(&self) -> Option<&Search> {
        self.search.as_ref().filter(|search| search.rules == self.entry.stage.rules())
    }

    /// What the table of runs says of it.
    pub fn result(&self) -> String {
        match self.current_search() {
            Some(search) => search.result(),
            None if !self.has_plan() => "other rules".into(),
            None if matches!(self.entry.stage.scene().verdict(), Verdict::Valid) => "valid".into(),
            None => "invalid".into(),
        }
    }
}

/// How the solver fared.
pub struct Search {
    /// The run's number and its solver.
    pub label: String,
    pub objective: String,
    pub rules: Option<Rules>,
    pub outcome: Outcome<()>,
    pub curve: Vec<Progress>,
    pub was_cancelled: bool,
}

impl Search {
    /// The status, unless the user cut the search short of a proof.
    pub fn result(&self) -> String {
        match self.outcome.status {
            Status::Solved | Status::Timeout if self.was_cancelled => "cancelled".into(),
            status => status.to_string(),
        }
    }
}

#[derive(Resource, Default)]
pub struct Runs {
    runs: Vec<Run>,
    started: usize,
}

impl Runs {
    /// The runs on the problem of `stage`, the latest first. Undoing an edit brings the earlier ones back.
    pub fn on(&self, stage: &Stage) -> Vec<&Run> {
        self.runs.iter().rev().filter(|run| run.entry.stage.has_problem_of(stage)).collect()
    }

    fn add(&mut self, run: Run) {
        if self.runs.len() == MOST_RUNS {
            self.runs.remove(0);
        }
        self.runs.push(run);
    }
}

fn solve(
    solve: On<Solve>,
    mut commands: Commands,
    work: Res<Work>,
    form: Res<Form>,
    mut runs: ResMut<Runs>,
    running: Query<&Running>,
) {
    if !running.is_empty() {
        return;
    }
    runs.started += 1;
    let (given, form) = (work.stage.clone(), form.clone());
    let (solver, objective) = form.names(&given);
    let label = format!("{} {solver}", runs.started);
    let name = format!("{label}, {objective}");
    let (budget, curve) = (form.budget(), Arc::<Mutex<Vec<Progress>>>::default());
    let running = Running { budget: budget.clone(), objective: objective.clone(), curve: curve.clone() };
    let run = move || {
        let curve = || curve.lock().unwrap_or_else(PoisonError::into_inner);
        let mut stage = given.clone();
        let outcome = given.solve(&form, &budget, |progress| curve().push(progress))?;
        let outcome = outcome.map(|solved| stage = Arc::new(solved));
        let was_cancelled = budget.cancel_flag().is_cancelled();
        let search = Search { label, objective, rules: given.rules(), outcome, curve: curve().clone(), was_cancelled };
        Ok(Run { entry: Entry { name, stage }, search: Some(search) })
    };
    let then_show = solve.then_show;
    commands.spawn((running, Job::start("Solving", run, move |run, world| finish(run, then_show, world))));
}

/// Puts the open warehouse under other rules, with the plans on show and every run on it.
#[derive(Event)]
pub struct Judge(pub Rules);

fn judge(rules: On<Judge>, mut commands: Commands, mut work: ResMut<Work>, mut runs: ResMut<Runs>) {
    let (open, mut chosen) = (work.stage.clone(), work.stage.clone());
    let entries = runs.runs.iter_mut().map(|run| &mut run.entry).chain(&mut work.compared);
    let stages = entries.map(|entry| &mut entry.stage).chain([&mut chosen]);
    // A run is known to be on show by its stage's address, so a shared stage must stay shared.
    let mut judged: Vec<(Arc<Stage>, Arc<Stage>)> = Vec::new();
    for stage in stages.filter(|stage| stage.has_problem_of(&open)) {
        if let Some((_, new)) = judged.iter().find(|(old, _)| Arc::ptr_eq(old, stage)) {
            *stage = new.clone();
        } else if let Some(warehouse) = stage.warehouse() {
            let new = Arc::new(Stage::Warehouse(warehouse.with_rules(rules.0)));
            judged.push((std::mem::replace(stage, new.clone()), new));
        }
    }
    commands.trigger(Show(chosen));
}

/// The warning for an `outcome` that survived a bug in the engine.
pub fn defect<P>(outcome: &Outcome<P>) -> Option<String> {
    let warn = |defect| format!("all proofs are withdrawn after an internal error; please report it: {defect}");
    outcome.defect.as_ref().map(warn)
}

pub fn finish(run: Run, then_show: Option<Time>, world: &mut World) {
    if let Some(defect) = run.search.as_ref().and_then(|search| defect(&search.outcome)) {
        world.spawn(Notice::warning(defect));
    }
    let stage = &run.entry.stage;
    if run.has_plan() && stage.has_problem_of(&world.resource::<Work>().stage) {
        world.trigger(Show(stage.clone()));
        let mut playback = world.resource_mut::<Playback>();
        match then_show {
            Some(time) => playback.seek(stage.scene(), time),
            None => playback.play_from_start(),
        }
    }
    world.resource_mut::<Runs>().add(run);
}

fn start_over(
    _: On<Opened>,
    mut commands: Commands,
    work: Res<Work>,
    mut form: ResMut<Form>,
    running: Query<Entity, With<Running>>,
) {
    running.iter().for_each(|run| commands.entity(run).despawn());
    let lineup = work.lineup();
    let opened = lineup.entries().iter().filter(|entry| entry.stage.scene().verdict().has_plan());
    commands.insert_resource(Runs {
        runs: opened.map(|entry| Run { entry: entry.clone(), search: None }).collect(),
        started: 0,
    });
    form.suit(&work.stage);
}

fn cancel_when_dropped(removed: On<Remove, Running>, running: Query<&Running>) -> Result {
    running.get(removed.entity)?.budget.cancel_flag().cancel();
    Ok(())
}
