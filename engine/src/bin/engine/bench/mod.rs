//! `engine bench`: runs instances x solvers x seeds, and reports the results.

mod attempt;
mod case;
mod export;
mod group;
mod html;
mod judge;
mod plot;
mod record;
mod results_file;
mod suite;
mod summary;
mod supervisor;
mod sweep;
mod template;

use std::path::PathBuf;

use anyhow::{Result, ensure};

use crate::Exit;
use crate::output::say;
use export::Reports;
use record::Results;
use results_file::ResultsFile;
use suite::Suite;
use sweep::{Schedule, Sweep};

const EXAMPLES: &str = "\
Examples:
  engine bench 'levels/asprilo/a-*.lp' --solver auto --solver pp --seeds 1-3 --html report.html
  engine bench 'scen/*.scen' --agents 50,100 --solver auto \\
      --command 'other=./other -m {map} -i {instance} -N {agents} -o {plan}'
  engine bench --suite paper.json --shard 2/8";

/// Run solvers on instances under limits, check every plan, and compare
#[derive(clap::Args)]
#[command(after_help = EXAMPLES, args_conflicts_with_subcommands = true, subcommand_negates_reqs = true)]
pub struct Args {
    #[command(subcommand)]
    step: Option<Step>,
    /// A JSON file of instances, solvers, seeds and limits. Flags add instances and solvers, and replace the rest
    #[arg(long, value_name = "FILE")]
    suite: Option<PathBuf>,
    #[command(flatten)]
    flags: suite::Flags,
    #[command(flatten)]
    schedule: Schedule,
    #[command(flatten)]
    reports: Reports,
}

#[derive(clap::Subcommand)]
enum Step {
    /// Join the results of shards or of earlier sweeps, and report them
    #[command(visible_alias = "report")]
    #[command(after_help = "Example:\n  engine bench merge results-*-of-8.jsonl -o results.jsonl --html report.html")]
    Merge(Merge),
    #[command(hide = true)]
    Supervise(supervisor::Job),
}

#[derive(clap::Args)]
struct Merge {
    /// Results files
    #[arg(required = true, value_name = "RESULTS")]
    files: Vec<PathBuf>,
    /// Add all runs to this results file
    #[arg(short = 'o', long, value_name = "FILE")]
    results: Option<PathBuf>,
    #[command(flatten)]
    reports: Reports,
}

pub fn run(args: Args) -> Result<Exit> {
    let Args { step, suite, flags, schedule, reports } = args;
    match step {
        Some(Step::Merge(merge)) => merge.run(),
        Some(Step::Supervise(job)) => job.supervise().map(|()| Exit::Success),
        None => run_sweep(suite, flags, &schedule, &reports),
    }
}

fn run_sweep(suite: Option<PathBuf>, flags: suite::Flags, schedule: &Schedule, reports: &Reports) -> Result<Exit> {
    const INTERRUPTED: i32 = 130;
    let sweep = Sweep::new(Suite::gather(suite.as_deref(), flags)?)?;
    let path = schedule.results_path();
    reports.spare(sweep.files().chain([&path]).chain(&suite))?;
    let mut file = ResultsFile::open(&path)?;
    let finished = sweep.run(schedule, &mut file)?;
    reports.write(file.results())?;
    if !finished {
        say!("interrupted; the same command resumes from {}", path.display());
        std::process::exit(INTERRUPTED);
    }
    Ok(if file.results().iter().any(|run| run.status.is_fault()) { Exit::InvalidPlan } else { Exit::Success })
}

impl Merge {
    fn run(self) -> Result<Exit> {
        self.reports.spare(self.files.iter().chain(&self.results))?;
        let mut results = Results::default();
        for file in &self.files {
            results_file::read_into(&mut results, file)?;
        }
        ensure!(results.len() > 0, "the results files hold no run");
        if let Some(path) = &self.results {
            let mut file = ResultsFile::open(path)?;
            file.absorb(&results)?;
            results = file.into_results();
        }
        let planned = results.iter().map(|run| run.planned_runs).max().unwrap_or(0);
        if results.len() < planned {
            say!(
                "warning: only {} of the sweep's {planned} runs are here: a shard is missing or unfinished",
                results.len()
            );
        }
        self.reports.write(&results)?;
        Ok(Exit::Success)
    }
}
