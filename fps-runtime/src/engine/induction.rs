//! Induction over many iterations, for state that forgets its past but that no box holds for one step.
//!
//! Take `k` consecutive exact states and a box around them. If `k` iterations from anywhere in the
//! box end inside it, every later state lies in the box too, and so in its image after `k`
//! iterations. That image is a set of forms, which keep the relations that a box loses.

use super::evaluate::on_grid;
use super::forms::Term;
use super::loops::{Cell, Phase, Role};
use super::store::Node;
use super::{Engine, Val};
use crate::numeric::bounds::Bounds;
use crate::numeric::range::Range;

const LONGEST_PERIOD: u32 = 1 << 17;

/// The part of the box that may still show in its image.
const FORGOTTEN: f64 = 2e-4;

/// The range of a cell, `factor` times as wide as it was seen, within what is proven of it.
fn inflated(cell: &Cell, factor: f64) -> Range {
    let seen: Bounds = cell.seen.bounds();
    let margin: f64 = 0.5 * (factor - 1.0) * seen.width() + 1e-5 * seen.magnitude() + 1e-30;
    on_grid(cell.kind, Range::between(seen.lo - margin, seen.hi + margin).meet(cell.bound)).join(cell.seen)
}

impl Engine {
    /// Starts a probe if some float's proven range is wider than the values seen, and says so.
    pub(super) fn begin_induction(&mut self) -> bool {
        let candidate =
            |cell: &Cell| -> bool { cell.role == Role::Boxed && cell.kind.is_float() && cell.seen.is_tame() };
        let slack: f64 = 1.0 + 0.25 * self.options.tolerance;
        let loose = |cell: &Cell| -> bool {
            candidate(cell) && cell.bound.bounds().width() > slack * cell.seen.bounds().width()
        };
        if self.inner().period > 0 || !self.can_afford(2) || !self.cells[self.inner_cells()].iter().any(loose) {
            return false;
        }
        for index in self.inner_cells() {
            let cell: Cell = self.cells[index];
            if candidate(&cell) {
                self.cells[index] = Cell { role: Role::Contracting, seen: inflated(&cell, 1.0), ..cell };
            }
        }
        self.begin_phase(Phase::Probe);
        true
    }

    /// Iterates the slopes of the probe on a disturbance, and returns after how many steps the cells
    /// that forget it have done so. The others stop contracting. This is a guess, checked later.
    fn forgetting_time(&mut self) -> u32 {
        // A place's `centre` holds its disturbance, now and next, and its `link` when that was last large.
        let cells: core::ops::Range<usize> = self.inner_cells();
        for index in cells.clone() {
            let cell: Cell = self.cells[index];
            let scatter: f64 = f64::from((index as u32 + 1).wrapping_mul(0x9e37_79b9) >> 16) / 65536.0;
            let size: f64 =
                if cell.role == Role::Contracting { cell.seen.bounds().width() * (0.5 + scatter) } else { 0.0 };
            let place: &mut Node = &mut self.nodes[cell.place as usize];
            (place.centre.lo, place.link) = (if index % 2 == 0 { size } else { -size }, 0);
            if let (Some(variable), Role::Contracting) = (cell.probe.node(), cell.role) {
                self.nodes[variable].scratch = cell.place + 1;
            }
        }
        let (mut steps, mut latest): (u32, u32) = (0, 0);
        // The largest disturbance since the last power of two of steps, and in the stretch before.
        let (mut peak, mut earlier_peak): (f64, f64) = (0.0, f64::INFINITY);
        while steps < 2 * latest + 8 && steps < LONGEST_PERIOD + LONGEST_PERIOD / 4 && self.can_afford(2) {
            steps += 1;
            for cell in self.cells[cells.clone()].iter().filter(|cell: &&Cell| cell.role == Role::Contracting) {
                let terms: &[Term] = cell.value.node().map_or(&[], |id: usize| &self.terms[self.nodes[id].terms()]);
                let next: f64 = terms.iter().fold(0.0, |sum: f64, term: &Term| {
                    let source: Option<u32> = self.nodes[term.variable as usize].scratch.checked_sub(1);
                    sum + source.map_or(0.0, |place: u32| term.slope.middle() * self.nodes[place as usize].centre.lo)
                });
                self.work += 1 + terms.len() as u64 / 2;
                let place: &mut Node = &mut self.nodes[cell.place as usize];
                place.centre.hi = if next.abs() < 1e-200 { 0.0 } else { next };
                if next.is_nan() || next.abs() > FORGOTTEN * cell.seen.bounds().width() {
                    (place.link, latest) = (steps, steps);
                    peak = peak.max(next.abs() / cell.seen.bounds().width());
                }
            }
            if steps.is_power_of_two() {
                if steps >= 2048 && (peak > 0.99 * earlier_peak || peak == 0.0) {
                    break;
                }
                (earlier_peak, peak) = (peak, 0.0);
            }
            for cell in self.cells[cells.clone()].iter().filter(|cell: &&Cell| cell.role == Role::Contracting) {
                let centre: &mut Bounds = &mut self.nodes[cell.place as usize].centre;
                centre.lo = centre.hi;
            }
        }
        let mut period: u32 = 0;
        for cell in self.cells[cells].iter_mut().filter(|cell: &&mut Cell| cell.role == Role::Contracting) {
            if let Some(variable) = cell.probe.node() {
                self.nodes[variable].scratch = 0;
            }
            match self.nodes[cell.place as usize].link {
                last if last <= steps - steps / 5 && last > 0 => period = period.max(last + last / 8 + 2),
                0 => period = period.max(2),
                _ => cell.role = Role::Boxed,
            }
        }
        period
    }

    pub(super) fn plan_induction(&mut self) {
        let period: u32 = if self.alive { self.forgetting_time() } else { 0 };
        self.inner().period = period.max(1);
        for index in self.inner_cells().filter(|_: &usize| period == 0) {
            let role: &mut Role = &mut self.cells[index].role;
            *role = if *role == Role::Contracting { Role::Boxed } else { *role };
        }
        self.resume(if period > 0 { Phase::Extend } else { Phase::First });
    }

    /// After an iteration of the base case; true if the next does not continue it.
    pub(super) fn extend(&mut self) -> bool {
        self.linearise();
        self.record_seen();
        let affordable: bool = self.can_afford(2);
        if self.inner().steps < self.inner().period && affordable {
            return false;
        }
        // A steady cell keeps its start, which describes it wherever it is present. Its value here
        // says nothing of the earlier states if it has become absent.
        for index in self.inner_cells() {
            let cell = &mut self.cells[index];
            if cell.role != Role::Steady {
                cell.start = cell.value;
            }
        }
        if affordable {
            self.begin_contracting(2.0);
        } else {
            self.log.work_ran_out = true;
            self.end_induction(false);
        }
        true
    }

    fn begin_contracting(&mut self, factor: f64) {
        for index in self.inner_cells() {
            let cell: &mut Cell = &mut self.cells[index];
            if cell.role == Role::Contracting && !cell.seen.is_tame() {
                cell.role = Role::Boxed;
            } else if cell.role == Role::Contracting {
                cell.seen = inflated(cell, factor);
            }
        }
        self.begin_phase(Phase::Contract);
        self.load_invariant();
    }

    /// After an iteration of the step; true if the next does not continue it.
    pub(super) fn contract(&mut self) -> bool {
        if !self.alive || !self.can_afford(1) {
            self.log.work_ran_out |= self.alive;
            self.end_induction(false);
            return true;
        }
        // Sound: real states, the only ones that matter, stay in the box that widening has proven.
        let mut lost: bool = false;
        for index in self.inner_cells() {
            let cell: Cell = self.cells[index];
            if cell.role != Role::Steady {
                let range: Range = self.cell_range(index).meet(cell.bound);
                self.nodes[cell.place as usize].range = range;
                lost |= cell.role == Role::Contracting && range.bounds().width() > 1e9 * cell.seen.bounds().width();
            }
        }
        self.linearise();
        if self.inner().steps < self.inner().period && !lost {
            return false;
        }
        let (mut holds, mut hopeful): (bool, bool) = (!lost, false);
        for index in self.inner_cells() {
            let (cell, range): (Cell, Range) = (self.cells[index], self.cell_range(index));
            if cell.role == Role::Contracting && !cell.seen.encloses(range) {
                holds = false;
                let near: bool =
                    range.is_tame() && range.magnitude() < 8.0 * cell.seen.magnitude() && self.inner().retries == 0;
                self.cells[index] = if near {
                    Cell { seen: cell.seen.join(range), ..cell }
                } else {
                    Cell { role: Role::Boxed, ..cell }
                };
            }
            hopeful |= self.cells[index].role == Role::Contracting;
        }
        self.inner().retries += 1;
        if !holds && hopeful && self.inner().retries < 3 {
            self.begin_contracting(2.0);
        } else {
            self.end_induction(holds);
        }
        true
    }

    /// Widens once more, from the end of the base case, around the cells that are now `solved`.
    fn end_induction(&mut self, solved: bool) {
        for index in self.inner_cells() {
            let cell: Cell = self.cells[index];
            let seen: Range = if cell.role == Role::Steady { cell.kind.everything() } else { cell.bound };
            let start: Val = if solved && cell.role == Role::Contracting { cell.value } else { cell.start };
            let role: Role = if solved && cell.role == Role::Contracting { Role::Solved } else { Role::Boxed };
            self.cells[index] = Cell { seen, start, role, ..cell };
        }
        self.begin_widening();
    }
}
