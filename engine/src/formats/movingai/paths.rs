//! Plans as one line of positions per step.

use std::io::{self, Write};

use crate::formats::source::is_blank;
use crate::formats::{Error, ErrorKind, Source};
use crate::grid::{Offset, Point};
use crate::limits;
use crate::warehouse::{Action, Instance, Occurrence, Plan, RobotId};

/// The lines with positions. Other solvers put `key=value` lines above them.
fn lines(source: &Source) -> impl Iterator<Item = &str> {
    source.text().lines().filter(|line| !is_blank(line) && !line.contains('='))
}

pub(in crate::formats) fn agents_in_plan(source: &Source) -> Option<usize> {
    lines(source).next().map(|line| line.matches('(').count()).filter(|&count| count > 0)
}

pub(in crate::formats) fn read_plan(source: &Source, instance: &Instance) -> Result<Plan, Error> {
    let corner = instance.floor.origin();
    let mut positions: Vec<Point> = instance.robots.iter().map(|robot| robot.at).collect();
    let mut occurrences = Vec::new();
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
            let to =
                corner + offset(&mut rest).ok_or_else(|| fail(entry, ErrorKind::Syntax, "expected `(x,y)`".into()))?;
            if let Some(from) = positions.get_mut(count).filter(|from| **from != to) {
                occurrences.push(Occurrence::new(step, RobotId::new(count), Action::Move(to - *from)));
                // As in the replay, an agent never leaves the floor.
                *from = if instance.floor.is_node(to) { to } else { *from };
            }
            count += 1;
        }
        if count != positions.len() {
            let message = format!("step {step} has {count} positions, but there are {} agents", positions.len());
            return Err(fail(line, ErrorKind::Invalid, message));
        }
    }
    Ok(occurrences.into())
}

/// Takes `(x,y)`, and any comma before it, off `rest`. Large plans have millions, too many for `str` patterns.
fn offset(rest: &mut &[u8]) -> Option<Offset> {
    let _ = mark(rest, b',');
    mark(rest, b'(')?;
    let dx = number(rest)?;
    mark(rest, b',')?;
    let dy = number(rest)?;
    mark(rest, b')').map(|()| Offset::new(dx, dy))
}

fn mark(rest: &mut &[u8], mark: u8) -> Option<()> {
    *rest = rest.trim_ascii_start();
    *rest = rest.split_first().filter(|&(&first, _)| first == mark)?.1;
    Some(())
}

fn number(rest: &mut &[u8]) -> Option<i32> {
    let sign = if mark(rest, b'-').is_some() { -1 } else { 1 };
    let mut value = None;
    while let [digit @ b'0'..=b'9', after @ ..] = *rest {
        value = Some(value.unwrap_or(0_i32).checked_mul(10)?.checked_add(i32::from(digit - b'0'))?);
        *rest = after;
    }
    value.map(|value| sign * value)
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
