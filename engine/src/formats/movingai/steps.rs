//! Plans as one line of positions per step.

use std::io::{self, Write};

use super::pair::{mark, pair};
use crate::formats::positions::Moves;
use crate::formats::source::is_blank;
use crate::formats::{Error, ErrorKind, Source};
use crate::grid::{Offset, Point};
use crate::limits;
use crate::warehouse::{Action, Instance, Plan, RobotId};

/// The lines with positions. Other solvers put `key=value` lines above them.
fn lines(source: &Source) -> impl Iterator<Item = &str> {
    source.text().lines().filter(|line| !is_blank(line) && !line.contains('='))
}

pub(in crate::formats) fn agents(source: &Source) -> Option<usize> {
    lines(source).next().map(|line| line.matches('(').count()).filter(|&count| count > 0)
}

pub(in crate::formats) fn read(source: &Source, instance: &Instance) -> Result<Plan, Error> {
    let (mut moves, agents) = (Moves::new(instance), instance.robots.len());
    for (step, line) in (0..).zip(lines(source)) {
        let fail = |at: &str, kind, message: String| source.error(source.offset_of(at), kind, message);
        let list = match line.split_once(':') {
            _ if step > limits::STEPS => {
                return Err(fail(line, ErrorKind::Limit, format!("too many steps: the limit is {}", limits::STEPS)));
            }
            Some((number, list)) if number.trim().parse() == Ok(step) => list,
            _ => return Err(fail(line, ErrorKind::Syntax, format!("expected step {step}, as `{step}:(x,y),(x,y),`"))),
        };
        let mut count = 0;
        let list = list.trim_end_matches([',', ' ', '\t']);
        let mut rest = list.as_bytes();
        while !rest.is_empty() {
            let entry = &list[list.len() - rest.len()..];
            let _ = mark(&mut rest, b',');
            let (x, y) = pair(&mut rest).ok_or_else(|| fail(entry, ErrorKind::Syntax, "expected `(x,y)`".into()))?;
            if count < agents {
                moves.visit(RobotId::new(count), step, Offset::new(x, y));
            }
            count += 1;
        }
        if count != agents {
            let message = format!("step {step} has {count} positions, but there are {agents} agents");
            return Err(fail(line, ErrorKind::Invalid, message));
        }
    }
    Ok(moves.into_plan())
}

/// Writes where each robot is at each step from 0, counted from the floor's corner. Only the moves of `plan` show.
pub fn write_plan(out: &mut (impl Write + ?Sized), instance: &Instance, plan: &Plan) -> io::Result<()> {
    let floor = &instance.floor;
    let mut positions: Vec<Point> = instance.robots.iter().map(|robot| robot.at).collect();
    let mut steps = plan.steps().peekable();
    let (mut line, mut digits) = (Vec::new(), itoa::Buffer::new());
    for step in 0..=plan.makespan() {
        for occurrence in steps.next_if(|&(next, _)| next == step).map_or(&[][..], |(_, occurrences)| occurrences) {
            if let Action::Move(offset) = occurrence.action {
                positions[occurrence.robot] = positions[occurrence.robot] + offset;
            }
        }
        // Large plans have millions of positions, too many for `write!`.
        line.clear();
        for Offset { dx, dy } in positions.iter().map(|&at| at - floor.origin()) {
            line.push(b'(');
            line.extend_from_slice(digits.format(dx).as_bytes());
            line.push(b',');
            line.extend_from_slice(digits.format(dy).as_bytes());
            line.extend_from_slice(b"),");
        }
        line.push(b'\n');
        write!(out, "{step}:")?;
        out.write_all(&line)?;
    }
    Ok(())
}
