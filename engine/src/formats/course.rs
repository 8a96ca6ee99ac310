//! The text of many MAPF courses: `ROWS COLS`, the rows, the number of agents, and each agent's start and goal.

use super::agent_list::AgentList;
use super::source::is_blank;
use super::{Error, ErrorKind, Source};
use crate::grid::{Floor, Point, Tile};
use crate::warehouse::Instance;

fn numbers<const N: usize>(line: &str) -> Option<[i32; N]> {
    let numbers = line.split_whitespace().map(|word| word.parse().ok().filter(|&number: &i32| number >= 0));
    numbers.collect::<Option<Vec<_>>>()?.try_into().ok()
}

pub(super) fn is_course_text(source: &Source) -> bool {
    let mut lines = source.text().lines().filter(|line| !is_blank(line));
    lines.next().and_then(numbers::<2>).is_some() && lines.next().is_some_and(|row| row.trim().starts_with(['.', '@']))
}

/// Robots and their destinations are numbered from 0.
pub(super) fn read(source: &Source) -> Result<Instance, Error> {
    let place = |line: &str| source.at(source.offset_of(line));
    let expected = |line: &str, what: &str| place(line).error(ErrorKind::Syntax, format!("expected {what}"));
    let mut lines = source.text().lines().filter(|line| !is_blank(line));
    let end = &source.text()[source.text().trim_end().len()..];
    let mut next = || lines.next().unwrap_or(end).trim();

    let header = next();
    let [height, width] = numbers(header).ok_or_else(|| expected(header, "the numbers of rows and of columns"))?;
    let floor = Floor::new(Point::new(0, 0), width as u32, height as u32, Tile::Hole);
    let mut floor = floor.map_err(|too_large| place(header).error(ErrorKind::Limit, too_large))?;
    for y in 0..height {
        let row = next();
        let marks = || row.chars().filter(|mark| !mark.is_whitespace());
        if row.is_empty() || marks().count() != width as usize || marks().any(|mark| !matches!(mark, '.' | '@')) {
            return Err(expected(row, &format!("row {} of {height}: {width} cells, each `.` or `@`", y + 1)));
        }
        for (x, _) in (0..).zip(marks()).filter(|&(_, mark)| mark == '.') {
            floor.set(Point::new(x, y), Tile::Node);
        }
    }

    let (line, mut list) = (next(), AgentList::new(floor));
    let [agents] = numbers(line).ok_or_else(|| expected(line, &format!("the number of agents after {height} rows")))?;
    for agent in 0..agents as usize {
        let line = next();
        let malformed = || expected(line, &format!("agent {agent} of {agents}: START_ROW START_COL GOAL_ROW GOAL_COL"));
        let [start_y, start_x, goal_y, goal_x] = numbers(line).ok_or_else(malformed)?;
        list.add(agent.into(), Point::new(start_x, start_y), Some(Point::new(goal_x, goal_y)), place(line))?;
    }
    match next() {
        "" => Ok(list.instance),
        extra => Err(expected(extra, &format!("the end of the file after {agents} agents"))),
    }
}
