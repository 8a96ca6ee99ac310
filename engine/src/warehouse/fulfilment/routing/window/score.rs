//! What each robot's path costs the plan as a whole: the later the robot will finish, the more its time is worth.

use super::Window;
use super::course::{Course, Prices};
use crate::spacetime::a_star::Transitions;
use crate::warehouse::fulfilment::lateness::Lateness;
use crate::warehouse::{RobotId, Step};

/// The steps that a robot may lose before it gets impatient.
const PATIENCE: f64 = 4.0;

/// A robot that has lost this many is in a jam.
const JAMMED: f64 = 12.0;

/// What a path is worth.
#[derive(Clone, Copy, Default)]
pub(super) struct Score {
    /// The steps from now until the robot is done.
    pub steps: Step,
    /// Its cost, less that of those steps.
    pub tolls: i64,
    /// By how much it costs more than a path that nothing hinders.
    pub delay: u64,
}

impl<'a> Window<'a> {
    fn course(&self, robot: RobotId) -> Course<'_, 'a> {
        Course::new(self, robot, Prices::default(), &[])
    }

    pub(super) fn rescore(&mut self) {
        for robot in self.context.problem.robot_ids() {
            let score = self.course(robot).score(&self.paths[robot]);
            self.scores[robot] = score;
        }
    }

    /// When the robot will be done if nothing hinders it after the window.
    fn finish(&self, robot: RobotId) -> Step {
        match self.scores[robot].steps {
            0 => self.last_actions[robot],
            steps => self.now + steps,
        }
    }

    pub(super) fn finishes(&self) -> Vec<Step> {
        self.context.problem.robot_ids().map(|robot| self.finish(robot)).collect()
    }

    /// Centres the costs on the current finishes. Robots `softness` steps apart differ by a factor e.
    pub(super) fn weigh_robots(&mut self, softness: f64) {
        self.lateness = Lateness::new(self.context.problem.objective, &self.finishes(), softness);
    }

    /// The robot's share in the objective, in steps of an average robot.
    pub(super) fn cost(&self, robot: RobotId) -> f64 {
        let Score { steps, tolls, .. } = self.scores[robot];
        let waiting = self.impatience(robot) * f64::from(steps);
        self.lateness.cost(self.finish(robot)) + waiting + tolls as f64 / self.rates.step()
    }

    /// By how much that grows with each step that the robot loses.
    pub(super) fn urgency(&self, robot: RobotId) -> f64 {
        if self.scores[robot].steps == 0 {
            1.0
        } else {
            self.lateness.slope(self.finish(robot)) + self.impatience(robot)
        }
    }

    /// Whether the robot has been held up for so long that it takes more than the usual to free it.
    pub(super) fn is_jammed(&self, robot: RobotId) -> bool {
        self.frustrations[robot] > JAMMED
    }

    /// In a jam all are equally late, and none would ever give way. So there some count far more than others.
    fn impatience(&self, robot: RobotId) -> f64 {
        let frustration = self.frustrations[robot];
        let temper = f64::from(1 << (robot.index() % 7));
        self.rates.impatience * ((frustration - PATIENCE).max(0.0) + temper * (frustration - JAMMED).max(0.0))
    }

    /// The part of the robot's delay that comes after the depth `kept`.
    pub(super) fn delay_after(&self, robot: RobotId, kept: usize) -> u64 {
        let before = if kept == 0 { 0 } else { self.course(robot).score(&self.paths[robot][..=kept]).delay };
        self.scores[robot].delay.saturating_sub(before)
    }

    /// Whether the robot loses time in its step at `depth`.
    pub(super) fn is_held_up(&self, robot: RobotId, depth: usize) -> bool {
        let (course, before, after) = (self.course(robot), self.paths[robot][depth - 1], self.paths[robot][depth]);
        course.estimate(after) >= course.estimate(before).max(1) && !(before == after && course.is_early(after, depth))
    }
}
