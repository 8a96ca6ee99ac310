//! Beam search over retrievals: each level serves one more shelf, in many random ways, and keeps the best.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use itertools::Itertools;
use rand::RngExt;

use super::Construction;
use super::apron::Aprons;
use super::forecast::{Forecast, Forecaster, Prospect};
use super::retrieval::{Retrieval, Workshop};
use super::timetable::{Hands, Timetable};
use crate::search::{Counter, Random};
use crate::warehouse::fulfilment::dense::brief::{Brief, TourId};
use crate::warehouse::{Objective, Step};

/// How many more tries a level gets while all have failed.
const RESCUES: u32 = 60;

/// The beam's timetables together keep about this many cells and actions at most.
const MOST_ENTRIES: usize = 500_000;

/// A level has at least so many children for each that it keeps.
const LEAST_BRANCHING: f32 = 8.0;

/// A forecast takes time for each tour, so a quick plan makes no more than these.
const MOST_FORECASTS: usize = 40;

/// This norm of the robots' finishes stands in for the makespan.
const NORM: i32 = 4;

#[derive(Clone)]
struct Node {
    timetable: Timetable,
    forecast: Forecast,
}

/// A retrieval that was tried and taken back.
#[derive(Clone, Copy)]
struct Child {
    parent: usize,
    seed: u64,
    shuffles: u32,
    score: f32,
}

pub(super) struct Beam<'a> {
    brief: &'a Brief<'a>,
    shop: Workshop<'a>,
    forecaster: Forecaster<'a>,
    /// Of the child at hand.
    forecast: Forecast,
    tries: u64,
    best: Option<Construction>,
}

impl<'a> Beam<'a> {
    pub fn new(brief: &'a Brief<'a>, aprons: &'a Aprons) -> Self {
        let (shop, forecaster) = (Workshop::new(brief), Forecaster::new(brief, aprons));
        Self { brief, shop, forecaster, forecast: Forecast::default(), tries: 0, best: None }
    }

    fn root(&mut self) -> Option<Node> {
        let mut root = Node { timetable: Timetable::new(self.brief.context.problem), forecast: Forecast::default() };
        self.forecaster.forecast(&root.timetable, TourId::all(self.brief.tours.len()), &mut root.forecast)?;
        Some(root)
    }

    /// Keeps the first retrieval that works on each level, and offers and returns that plan.
    pub fn dash(mut self, random: &mut Random) -> Option<Construction> {
        let (Node { mut timetable, mut forecast }, levels) = (self.root()?, self.brief.tours.len());
        for level in 1..=levels {
            let mut tries = (0..=RESCUES).take_while(|_| !self.brief.context.is_over());
            let served = tries.find_map(|rescues| {
                let (mark, shuffles) = (timetable.mark(), shuffles(rescues, random));
                let retrieval = Retrieval::new(self.brief, &mut self.shop, &mut timetable, &forecast, random.random());
                let served = retrieval.run(&forecast, shuffles).map(|prospect| prospect.tour);
                if served.is_some() {
                    timetable.commit()
                } else {
                    timetable.roll_back(mark)
                }
                served
            })?;
            forecast.strike(served);
            if level % levels.div_ceil(MOST_FORECASTS) == 0 {
                let left = forecast.prospects.iter().map(|prospect| prospect.tour).collect_vec();
                self.forecaster.forecast(&timetable, left.into_iter(), &mut forecast)?;
            }
        }
        self.offer(&timetable);
        self.best
    }

    /// Offers the plans that it finds, and returns the best. It paces itself by `progress`, which is told the tries.
    pub fn search(mut self, progress: impl Fn(u64) -> f64, random: &mut Random) -> Option<Construction> {
        let Brief { context, tours, .. } = self.brief;
        let mut beam = vec![self.root()?];
        for levels in (1..=tours.len()).rev() {
            // Some of the level's time goes to making the next beam.
            let began = progress(self.tries);
            let end = began + 0.95 * (1.0 - began) / levels as f64;
            let children = self.expand(&mut beam, |tries| progress(tries) >= end, random);
            context.search.count(Counter::Nodes, children.len() as u64);
            if levels == 1 || children.is_empty() {
                break;
            }
            let room = MOST_ENTRIES / (context.problem.grid.size() + beam[0].timetable.actions.len());
            let width = (children.len() as f32 / LEAST_BRANCHING.max((children.len() as f32).sqrt())) as usize;
            beam = self.select(beam, children, width.min(room).max(1));
        }
        self.best
    }

    /// Tries retrievals from all nodes in turn.
    fn expand(&mut self, beam: &mut [Node], is_spent: impl Fn(u64) -> bool, random: &mut Random) -> Vec<Child> {
        let (mut children, mut rescues) = (Vec::new(), 0);
        for (tries, parent) in (0..beam.len()).cycle().enumerate() {
            if is_spent(self.tries) && (!children.is_empty() || rescues >= RESCUES) || self.brief.context.is_over() {
                break;
            }
            if children.is_empty() && tries > 0 {
                rescues += 1;
            }
            let shuffles = if children.is_empty() { shuffles(rescues, random) } else { 0 };
            let seed = random.random();
            self.tries += 1;
            let score = self.try_child(&mut beam[parent], seed, shuffles);
            children.extend(score.map(|score| Child { parent, seed, shuffles, score }));
        }
        children
    }

    fn try_child(&mut self, node: &mut Node, seed: u64, shuffles: u32) -> Option<f32> {
        let mark = node.timetable.mark();
        let score = self.retrieve(node, seed, shuffles).map(|()| {
            if self.forecast.prospects.is_empty() {
                self.offer(&node.timetable);
            }
            score(self.brief, &node.timetable, &self.forecast.prospects)
        });
        node.timetable.roll_back(mark);
        score
    }

    /// Adds a retrieval to the node's timetable, and forecasts what is left after it.
    fn retrieve(&mut self, node: &mut Node, seed: u64, shuffles: u32) -> Option<()> {
        let Node { timetable, forecast } = node;
        let served = Retrieval::new(self.brief, &mut self.shop, timetable, forecast, seed).run(forecast, shuffles)?;
        let left = forecast.prospects.iter().map(|prospect| prospect.tour).filter(|&tour| tour != served.tour);
        self.forecaster.forecast(timetable, left, &mut self.forecast)
    }

    /// The nodes of the best children. Those that score the same count as one.
    fn select(&mut self, beam: Vec<Node>, mut children: Vec<Child>, width: usize) -> Vec<Node> {
        children.sort_by(|a, b| a.score.total_cmp(&b.score));
        children.dedup_by_key(|child| child.score);
        children.truncate(width);
        let mut next = Vec::new();
        for (parent, node) in beam.into_iter().enumerate() {
            let own = children.iter().filter(|child| child.parent == parent).collect_vec();
            for (mut node, child) in std::iter::repeat_n(node, own.len()).zip(own) {
                if self.retrieve(&mut node, child.seed, child.shuffles).is_some() {
                    node.timetable.commit();
                    std::mem::swap(&mut node.forecast, &mut self.forecast);
                    next.push((child.score, node));
                }
            }
        }
        next.into_iter().sorted_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, node)| node).collect()
    }

    fn offer(&mut self, timetable: &Timetable) {
        let (context, problem) = (self.brief.context, self.brief.context.problem);
        let end = if problem.rules.park { Step::MAX } else { timetable.last_delivery };
        let cost = match problem.ends_with_last_delivery() {
            true => end.into(),
            false => problem.objective.total(timetable.finishes().map(|finish| finish.min(end))),
        };
        if self.best.as_ref().is_none_or(|best| cost < best.cost) {
            let plan = timetable.plan(problem);
            if context.best_cost().is_none_or(|best| cost < best) {
                context.offer(plan.clone());
            }
            self.best = Some(Construction { plan, cost, served: timetable.served.clone() });
        }
    }
}

/// The more tries have failed, the more shelves the next may move at random.
fn shuffles(rescues: u32, random: &mut Random) -> u32 {
    random.random_range(0..=rescues.min(RESCUES) / 4)
}

/// About the cost of the best plan that begins with `timetable`.
fn score(brief: &Brief, timetable: &Timetable, prospects: &[Prospect]) -> f32 {
    let (parameters, demand) = (&brief.parameters, brief.demand(prospects.len()));
    let busy = timetable.robots.iter().map(|robot| {
        let debt = if robot.hands == Hands::Holding { parameters.stowing } else { 0.0 };
        robot.useful_until as f32 + demand * ((robot.time - robot.useful_until) as f32 + debt)
    });
    let work = |prospect: &Prospect| {
        parameters.trip * prospect.length
            + parameters.own_digging * prospect.own_digging
            + parameters.all_digging * prospect.digging
    };
    let total = busy.clone().sum::<f32>() + prospects.iter().map(work).sum::<f32>();
    if brief.context.problem.objective == Objective::SumOfCosts {
        return total;
    }
    // The longest retrieval goes to the robot that is free first. Times are positive, so their bits order them.
    let mut finishes: BinaryHeap<_> = busy.map(|time| Reverse(time.to_bits())).collect();
    for work in prospects.iter().map(work).sorted_unstable_by(|a, b| b.total_cmp(a)) {
        let mut first = finishes.peek_mut().expect("a problem with a line has a robot");
        first.0 = (f32::from_bits(first.0) + work).to_bits();
    }
    let robots = finishes.len() as f32;
    let mean = (total / robots).max(1.0);
    let powers = finishes.iter().map(|finish| (f32::from_bits(finish.0) / mean).powi(NORM));
    let norm = mean * (powers.sum::<f32>() / robots).powf(1.0 / NORM as f32);
    mean + parameters.balance * (norm - mean)
}
