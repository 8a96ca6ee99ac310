//! The changes that aim at one conflict: a robot evades it, or the shelf in its way is dug out.

use rand::RngExt;
use rand::seq::IndexedRandom;
use smallvec::SmallVec;

use super::Negotiation;
use super::conflicts::{Conflict, Kind};
use super::path::Spot;
use super::roster::{JobId, Redo};
use super::slots::Tender;
use super::traffic::{Layer, STEP};
use crate::grid::Cell;
use crate::warehouse::Step;
use crate::warehouse::fulfilment::dense::flood::noise;

/// The steps of a shift after its pickup, and its price in a chain.
const USUAL_SHIFT: Step = 3;
const SHIFT: f32 = 4.0;

/// The shares of repairs in which a load evades a shelf, in which a whole chain is dug, and that postpone a job.
const EVADE: f32 = 0.3;
const CHAIN: f32 = 0.75;
const POSTPONE: f32 = 0.15;

/// The share of repairs before the front whose searches go on for longer, and how many times as long.
const DOGGED: f32 = 0.25;
const STAMINA: usize = 5;

const LONGEST_POSTPONEMENT: Step = 32;

impl Negotiation<'_> {
    /// Aims at a random conflict, half of the time at one before the front. It may be gone already.
    pub(super) fn repair(&mut self) -> Option<()> {
        let urgent = self.conflicts.partition_point(|conflict| conflict.spot.time < self.roster.traffic.front);
        let candidates = if urgent > 0 && self.random.random() { urgent } else { self.conflicts.len() };
        let conflict = *self.conflicts[..candidates].choose(self.random)?;
        if conflict.spot.time < self.roster.traffic.front && self.chance(DOGGED) {
            self.change.stamina = STAMINA;
        }
        match conflict.kind {
            Kind::Collision => self.resolve_collision(conflict),
            Kind::Obstruction => self.resolve_obstruction(conflict),
        }
    }

    fn resolve_collision(&mut self, Conflict { robot, spot, .. }: Conflict) -> Option<()> {
        let Some(id) = self.roster.job_at(robot, spot.time) else {
            self.roster.set_retired(robot, false);
            let last = self.roster.agendas[robot].jobs.last().copied();
            return match last.filter(|&last| {
                self.brief.context.problem.is_highway(self.roster.jobs[last].putdown().cell) || self.chance(0.3)
            }) {
                Some(last) => self.redo(last, Redo::Berth),
                None => self.mend(robot),
            };
        };
        if spot.time <= self.roster.jobs[id].pickup().time && self.chance(0.7) {
            return self.redo(id, Redo::Approach);
        }
        self.evade(id, spot.time)
    }

    /// Plans anew a part of a job that includes `time`.
    fn evade(&mut self, id: JobId, time: Step) -> Option<()> {
        let is_done = self.roster.jobs[id].done.last().is_some_and(|&done| done < time);
        if self.chance(POSTPONE) {
            let (pickup, front) = (self.roster.jobs[id].pickup().time, self.roster.traffic.front);
            let delay = if self.random.random() {
                front.saturating_sub(time).min(LONGEST_POSTPONEMENT)
            } else {
                (LONGEST_POSTPONEMENT as f32).powf(self.random.random()) as Step
            };
            self.change.postponed = Some((id, pickup + delay));
        }
        match self.random.random_range(0..10) {
            0..6 if is_done => self.redo(id, Redo::Berth),
            0..4 | 6 => self.redo(id, Redo::Timing),
            7 => self.relocate(id, None),
            8 if !self.roster.jobs[id].is_trip() => self.drop_shift(id),
            _ => self.redo(id, Redo::All),
        }
    }

    fn resolve_obstruction(&mut self, Conflict { robot, spot, .. }: Conflict) -> Option<()> {
        let passer = self.roster.job_at(robot, spot.time)?;
        let carry = &self.roster.jobs[passer].carry;
        let is_current = carry.cells().get(spot.time.checked_sub(carry.first().time)? as usize) == Some(&spot.cell);
        (is_current && self.roster.is_parked(spot)).then_some(())?;
        if self.chance(EVADE) {
            return self.evade(passer, spot.time);
        }
        let (shelf, rank) = self.roster.shelf_at(spot, self.first_shelves[spot.cell])?;
        let jobs = &self.roster.histories[shelf].jobs;
        let (arrival, departure) = (rank.checked_sub(1).map(|before| jobs[before]), jobs.get(rank).copied());
        if let Some(arrival) = arrival.filter(|_| self.chance(0.6)) {
            return self.redo(arrival, Redo::Berth);
        }
        match departure.filter(|_| self.chance(0.75)) {
            Some(departure) if self.chance(0.2) => self.redo(departure, Redo::Timing)?,
            Some(departure) => self.relocate(departure, Some((passer, spot.time)))?,
            None => self.dig(spot, passer)?,
        }
        let carry = &self.roster.jobs[passer].carry;
        if carry.transitions().any(|(_, at)| at == spot) && self.roster.is_parked(spot) {
            self.redo(passer, Redo::Timing)?;
        }
        Some(())
    }

    /// Clears `spot` for a `passer`, by a chain of shifts towards a free cell.
    fn dig(&mut self, spot: Spot, passer: JobId) -> Option<()> {
        let (chain, mut earliest) =
            if self.chance(CHAIN) { self.find_chain(spot)? } else { (SmallVec::from_elem(spot.cell, 1), 0) };
        let margin = self.change.margin;
        for (links, &cell) in chain.iter().enumerate().rev() {
            let (shelf, rank) = self.roster.shelf_at(Spot { cell, ..spot }, self.first_shelves[cell])?;
            let since = self.roster.histories[shelf].parkings[rank].1.start;
            let tender = Tender {
                release: Spot { cell, time: since },
                berth: cell,
                duration: USUAL_SHIFT,
                window: (earliest, spot.time.saturating_sub(1 + 2 * links as Step)),
                client: Some(passer),
                barred: None,
            };
            (rank > 0 || !self.is_carried[shelf]).then_some(())?;
            let slot = self.choose_slot(&tender)?;
            let id = self.roster.create(slot, (shelf, rank), 0..0);
            self.change.cost += i64::from(self.prices.work) * self.roster.jobs[id].work();
            // The gain comes with the last shift.
            let traffic = &self.roster.traffic;
            let is_stacked = traffic.total(Layer::Parked, spot.cell, traffic.horizon - 1..traffic.horizon) > 1;
            let stacking = if is_stacked { traffic.stacking_toll(spot.cell) } else { 0 };
            let gain = if links > 0 {
                traffic.charge(Layer::Parked, spot.cell, spot.time..(spot.time + 2).min(traffic.horizon)) + stacking
            } else {
                0
            };
            self.change.margin = margin + i64::from(gain);
            self.change.postponed = Some((id, earliest));
            self.mend(slot.0)?;
            earliest = self.roster.jobs[id].pickup().time;
        }
        Some(())
    }

    /// The cells with shelves on a cheap path from `spot` to a cell that can take one, and from when on.
    fn find_chain(&mut self, spot: Spot) -> Option<(SmallVec<[Cell; 4]>, Step)> {
        let (problem, roster, salt) = (self.brief.context.problem, &self.roster, self.random.random());
        let traffic = &roster.traffic;
        let is_parked = |cell| roster.is_parked(Spot { cell, ..spot });
        let enter = |cell| 1.0 + if is_parked(cell) { SHIFT } else { 0.0 } + noise(cell, salt) as f32 / 128.0;
        let finish = |cell| {
            if is_parked(cell) || problem.is_highway(cell) {
                return f32::INFINITY;
            }
            let passes = traffic.charge(Layer::Loads, cell, spot.time.saturating_sub(5)..traffic.horizon);
            passes as f32 / STEP as f32 + noise(cell, !salt) as f32 / 64.0
        };
        let end = self.flood.cheapest([spot.cell], f32::INFINITY, enter, finish, |_| 0.0)?;
        let mut chain: SmallVec<_> = self.flood.trail(end).filter(|&cell| is_parked(cell)).collect();
        chain.reverse();
        let clear_since = |cell: Cell, layer| traffic.tally(layer).clear_since(cell.index(), spot.time);
        let way = self.flood.trail(end).take_while(|&cell| !is_parked(cell));
        let opens = way.map(|cell| clear_since(cell, Layer::Parked)).fold(clear_since(end, Layer::Loads), Step::max);
        Some((chain, opens.saturating_sub(2)))
    }
}
