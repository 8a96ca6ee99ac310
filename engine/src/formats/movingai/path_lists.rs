//! Plans as one line of cells per agent, as EECBS, MAPF-LNS2 and CBSH2-RTC write them.

use std::io::{self, Write};

use super::pair::{mark, pair};
use crate::formats::positions::{Moves, paths};
use crate::formats::source::is_blank;
use crate::formats::{Error, ErrorKind, Source};
use crate::grid::Offset;
use crate::limits;
use crate::warehouse::{Instance, Plan, RobotId};

fn lines(source: &Source) -> impl Iterator<Item = &str> {
    source.text().lines().filter(|line| !is_blank(line))
}

/// The number and the cells of `Agent 7: CELLS`.
pub(in crate::formats) fn split(line: &str) -> Option<(usize, &str)> {
    let (label, cells) = line.trim_start().split_once(':')?;
    let (word, number) = label.split_at_checked(5)?;
    Some((number.trim().parse().ok().filter(|_| word.eq_ignore_ascii_case("agent"))?, cells))
}

pub(in crate::formats) fn agents(source: &Source) -> usize {
    lines(source).count()
}

pub(in crate::formats) fn read(
    source: &Source,
    instance: &Instance,
    warnings: &mut Vec<String>,
) -> Result<Plan, Error> {
    let mut moves = Moves::new(instance);
    let mut firsts = vec![None; instance.robots.len()];
    for line in lines(source) {
        let place = source.at(source.offset_of(line));
        let malformed = || place.error(ErrorKind::Syntax, "expected `Agent N: (ROW,COLUMN)->(ROW,COLUMN)->`");
        let (agent, cells) = split(line).ok_or_else(malformed)?;
        let path = read_cells(source, cells)?;
        let unknown = || {
            place.invalid(format!(
                "there is no agent {agent}: the instance has {}, numbered from 0",
                instance.robots.len()
            ))
        };
        if firsts.get_mut(agent).ok_or_else(unknown)?.replace(path[0]).is_some() {
            return Err(place.invalid(format!("agent {agent} has a path already")));
        }
        (0..).zip(path).for_each(|(step, cell)| moves.visit(RobotId::new(agent), step, cell));
    }
    if let Some(agent) = firsts.iter().position(Option::is_none) {
        return Err(source.at(source.text().trim_end().len()).invalid(format!("agent {agent} has no path")));
    }
    let starts = || instance.robots.iter().map(|robot| Some(robot.at - instance.floor.origin()));
    let transposed = firsts.iter().map(|first| first.map(|Offset { dx, dy }| Offset::new(dy, dx)));
    if !starts().eq(firsts.iter().copied()) && starts().eq(transposed) {
        warnings.push(format!("{} seems to give (x,y), but in a path list the row comes first", source.name()));
    }
    Ok(moves.into_plan())
}

/// At least one cell.
fn read_cells(source: &Source, cells: &str) -> Result<Vec<Offset>, Error> {
    let (mut path, mut rest) = (Vec::new(), cells.as_bytes());
    loop {
        let place = source.at(source.offset_of(cells) + cells.len() - rest.trim_ascii_start().len());
        let malformed = || place.error(ErrorKind::Syntax, "expected `(ROW,COLUMN)->`");
        if path.len() > limits::STEPS as usize {
            return Err(place.error(ErrorKind::Limit, format!("too many steps: the limit is {}", limits::STEPS)));
        }
        let (row, column) = pair(&mut rest).ok_or_else(malformed)?;
        path.push(Offset::new(column, row));
        if !rest.trim_ascii().is_empty() {
            mark(&mut rest, b'-').and_then(|()| mark(&mut rest, b'>')).ok_or_else(malformed)?;
        }
        if rest.trim_ascii().is_empty() {
            return Ok(path);
        }
    }
}

/// Writes `Agent 0: (ROW,COLUMN)->(ROW,COLUMN)->` lines, counted from the floor's corner. Only the moves of `plan` show.
pub fn write_path_lists(out: &mut (impl Write + ?Sized), instance: &Instance, plan: &Plan) -> io::Result<()> {
    for (agent, path) in paths(instance, plan).enumerate() {
        write!(out, "Agent {agent}: ")?;
        path.iter().try_for_each(|Offset { dx, dy }| write!(out, "({dy},{dx})->"))?;
        writeln!(out)?;
    }
    Ok(())
}
