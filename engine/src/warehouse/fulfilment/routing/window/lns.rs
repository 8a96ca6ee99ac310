//! Large-neighbourhood search in the window, which stays free of collisions.
//!
//! A change lets one robot drive through others at a price. Those then give way in turn, and may push yet others, as
//! in priority inheritance (Okumura et al. 2019). The price rises as the change spreads, so that it comes to an end.

use std::time::Instant;

use itertools::Itertools;
use rand::RngExt;
use rand::seq::SliceRandom;

use super::course::Prices;
use super::score::Score;
use super::{Parameters, Scratch, Window};
use crate::search::{Counter, Random, tolerance};
use crate::spacetime::a_star::{Limits, State};
use crate::warehouse::RobotId;

/// The changes between two looks at the clock.
const BATCH: u64 = 4;

/// The price for the last robot of a change, which no path search will pay.
const PROHIBITIVE: f64 = 1e9;

pub(super) struct Lns {
    parameters: Parameters,
    scratch: Scratch,
    /// The robots that the current change may have collided with.
    displaced: Vec<RobotId>,
    /// What it has overwritten: the scores, and the paths one after another.
    scores: Vec<(RobotId, Score)>,
    paths: Vec<State>,
}

impl Lns {
    pub fn new(parameters: Parameters) -> Self {
        Self { parameters, scratch: Scratch::default(), displaced: Vec::new(), scores: Vec::new(), paths: Vec::new() }
    }

    /// Adds a step to the window. Each robot that cannot get on in it looks for a better path, an idle one seldom.
    pub fn extend(&mut self, window: &mut Window, random: &mut Random) {
        let mut order = window.context.problem.robot_ids().collect_vec();
        order.shuffle(random);
        window.extend(window.length() + 1);
        for kept in [window.length() - 1, 0] {
            for &robot in &order {
                let is_idle = window.scores[robot].steps == 0;
                if window.is_held_up(robot, window.length()) && (kept > 0 || !is_idle || random.random_ratio(1, 8)) {
                    self.try_change(window, robot, kept, 0.0, random);
                }
            }
        }
    }

    /// Tries changes for the robots that lose most, until the `deadline`.
    pub fn improve(&mut self, window: &mut Window, deadline: Instant, random: &mut Random) {
        let Parameters { candidates, partial, temperature, .. } = self.parameters;
        let mut changes = 0;
        while Instant::now() < deadline && !window.context.is_over() {
            for _ in 0..BATCH {
                let drawn = (0..candidates).map(|_| RobotId::new(random.random_range(0..window.paths.len())));
                let losses = drawn.map(|robot| (window.urgency(robot) * window.scores[robot].delay as f64, robot));
                let Some((_, robot)) = losses.max_by(|a, b| a.0.total_cmp(&b.0)) else { return };
                let kept = if random.random_bool(partial) { random.random_range(0..window.length()) } else { 0 };
                self.try_change(window, robot, kept, tolerance(temperature, random), random);
            }
            changes += BATCH;
        }
        window.context.search.count(Counter::Repairs, changes);
    }

    /// Replans `first` after the depth `kept`, and then whoever it displaces. Undoes that if it costs too much.
    fn try_change(&mut self, window: &mut Window, first: RobotId, kept: usize, tolerance: f64, random: &mut Random) {
        self.displaced.clear();
        let is_accepted = self.spread(window, first, kept, tolerance, random);
        for ((robot, score), path) in self.scores.drain(..).zip(self.paths.chunks(window.length() + 1)) {
            window.has_priority[robot] = false;
            if !is_accepted {
                window.set_path(robot, path, score);
            }
        }
        self.paths.clear();
    }

    /// Returns whether the collisions came to an end, at no more cost than the `slack`.
    fn spread(
        &mut self,
        window: &mut Window,
        first: RobotId,
        kept: usize,
        mut slack: f64,
        random: &mut Random,
    ) -> bool {
        let Parameters { least_price, most_price, price_rise, most_robots, states, greed, .. } = self.parameters;
        // A jam must be pushed all the way through.
        let (most_robots, price_rise) =
            if window.is_jammed(first) { (4 * most_robots, price_rise.powf(0.25)) } else { (most_robots, price_rise) };
        let (step, longest_detour) = (window.rates.step(), 2.0 * window.length() as f64);
        let greed = (greed * step * random.random::<f64>()) as u64;
        let mut price = least_price * (most_price / least_price).powf(random.random());
        let mut next = Some(first);
        while let Some(robot) = next {
            if window.has_priority[robot] || self.scores.len() == most_robots {
                return false;
            }
            let (cost, former) = (window.cost(robot), self.paths.len());
            self.scores.push((robot, window.scores[robot]));
            self.paths.extend(&window.paths[robot]);

            let is_last = self.scores.len() == most_robots;
            let allowance = if robot == first || is_last { 0.0 } else { price };
            let detour = (slack / window.urgency(robot) + allowance).min(longest_detour);
            let limits = Limits { excess: window.delay_after(robot, kept) + (detour * step) as u64, states, greed };
            let toll = if is_last { PROHIBITIVE } else { price.min(PROHIBITIVE) };
            let prices = Prices { robot: (toll * step) as u64, crowd: None, shelf: None, salt: random.random() };
            if !window.replan(robot, kept, prices, &[], limits, &mut self.scratch) {
                return false;
            }
            slack -= window.cost(robot) - cost;
            if slack < 0.0 {
                return false;
            }

            window.has_priority[robot] = true;
            window.suspects(robot, kept, &self.paths[former..], &mut self.displaced);
            next = std::iter::from_fn(|| self.displaced.pop()).find(|&other| window.collides(other, kept));
            price *= price_rise;
        }
        true
    }
}
