//! The search for a box that a loop's state never leaves.

use super::evaluate::on_grid;
use super::loops::{Cell, Phase, Role};
use super::{Engine, Val};
use crate::numeric::format::{Format, Hardware};
use crate::numeric::kind::Kind;
use crate::numeric::range::Range;

const NARROWING_STEPS: u32 = 12;
const THRESHOLDS: usize = 32;

/// The next rung at or above `x` for a bound that has grown `growth` times: a threshold, or a
/// power of two whose exponent grows ever faster.
fn rung(kind: Kind, x: f64, growth: u8, thresholds: impl Iterator<Item = f64>) -> f64 {
    let largest: f64 = Format::new(kind, Hardware::Ieee).largest();
    let binade: f64 = f64::from_bits(x.to_bits() & (0x7ff << 52));
    let ladder: f64 = match x {
        _ if x <= 0.0 => 0.0,
        _ if x > largest => x,
        _ => libm::scalbn(binade.max(f64::MIN_POSITIVE), 1 << growth.saturating_sub(3).min(12)).min(largest),
    };
    let nearest: f64 =
        thresholds.filter(|&threshold: &f64| threshold >= x && growth < 16).fold(f64::INFINITY, f64::min);
    if nearest <= largest {
        nearest
    } else {
        ladder
    }
}

/// Encloses `old` and `new`. Any chain of widenings ends: at most 24 give less than the whole type.
pub(super) fn widened(kind: Kind, old: Range, new: Range, growth: u8, thresholds: &[f64]) -> Range {
    let mut range: Range = old.join(new);
    if growth >= 24 {
        return kind.everything();
    }
    if growth >= 2 && old.has_numbers() {
        if range.hi > old.hi || range.trim[1] != old.trim[1] {
            (range.hi, range.trim[1]) = (rung(kind, range.hi, growth, thresholds.iter().copied()), 0);
        }
        if range.lo < old.lo || range.trim[0] != old.trim[0] {
            (range.lo, range.trim[0]) = (0.0 - rung(kind, -range.lo, growth, thresholds.iter().map(|x: &f64| -x)), 0);
        }
        range.hole = 0.0;
    }
    on_grid(kind, range.meet(kind.everything())).join(old).join(new)
}

impl Engine {
    /// Notes the ends of a value that a loop on trial compares with, if the loop has not made it.
    pub(super) fn offer_threshold(&mut self, val: Val, range: Range) {
        #[cfg(feature = "std")]
        if self.mode == super::Mode::Discover && self.log.compared.len() < THRESHOLDS {
            self.log.compared.extend(val.as_constant().filter(|constant: &f64| constant.is_finite()));
        }
        if self.muted.is_some() && self.own_node(val).is_none() {
            for end in [range.lo, range.hi, -range.lo, -range.hi] {
                if self.thresholds.len() < THRESHOLDS && !self.thresholds.contains(&end) && !self.thresholds.push(end) {
                    return;
                }
            }
        }
    }

    /// Starts from the claim that every cell that is not solved keeps its value.
    pub(super) fn begin_widening(&mut self) {
        if self.muted.is_none() {
            self.thresholds.truncate(0);
        }
        for index in self.inner_cells() {
            let cell: Cell = self.cells[index];
            let role: Role = if cell.role == Role::Solved { Role::Solved } else { Role::Steady };
            self.cells[index] = Cell { role, bound: self.stored_range(cell.start), growth: 0, ..cell };
        }
        self.begin_phase(Phase::Widen);
        self.load_invariant();
    }

    /// Gives each cell the value that the invariant describes. A boxed cell gets a new variable,
    /// so that no value of one iteration is taken for that of another.
    pub(super) fn load_invariant(&mut self) {
        for index in self.inner_cells() {
            let cell: Cell = self.cells[index];
            let inputs: u32 = self.inputs_of(cell.start) | self.inputs_of(cell.value);
            self.cells[index].value = match cell.role {
                Role::Steady | Role::Solved => cell.start,
                Role::Boxed => self.fresh(cell.kind, cell.bound, inputs),
                Role::Contracting => self.fresh(cell.kind, cell.seen, inputs),
            };
            self.cells[index].probe = self.cells[index].value;
        }
    }

    /// The range of a cell after a trial iteration, within what is already proven of it.
    fn trial_range(&mut self, index: usize) -> Range {
        let proven: Range =
            if self.inner().period > 0 { self.cells[index].seen } else { self.cells[index].kind.everything() };
        self.cell_range(index).meet(proven)
    }

    /// Sound: the box is accepted only once an iteration from all of it stays inside it.
    pub(super) fn widen(&mut self) {
        let mut stable: bool = true;
        for index in self.inner_cells() {
            let (cell, range): (Cell, Range) = (self.cells[index], self.trial_range(index));
            let holds: bool = match cell.role {
                Role::Steady => cell.value == cell.start || range.is_empty(),
                Role::Boxed => cell.bound.encloses(range),
                Role::Contracting | Role::Solved => true,
            };
            if !holds {
                // Once the work is spent, or a long delay line has used up the patience, bounds jump.
                let hurry: bool = !self.can_afford(1) || self.inner().steps > 200;
                let growth: u8 = if hurry { cell.growth.max(20) } else { cell.growth };
                let bound: Range = widened(cell.kind, cell.bound, range, growth, &self.thresholds);
                self.cells[index] = Cell { role: Role::Boxed, bound, growth: growth.saturating_add(1), ..cell };
                stable = false;
            }
        }
        if stable {
            self.begin_phase(Phase::Narrow);
            self.narrow_bounds();
        } else {
            self.load_invariant();
        }
    }

    /// Sound: each state is the first one, or follows from a state in the proven box.
    pub(super) fn narrow_bounds(&mut self) {
        let mut progress: bool = false;
        for index in self.inner_cells() {
            let cell: Cell = self.cells[index];
            if cell.role == Role::Boxed {
                let bound: Range = self.trial_range(index).join(self.stored_range(cell.start)).meet(cell.bound);
                progress |= bound.bounds().width() < 0.999 * cell.bound.bounds().width() || bound.nan != cell.bound.nan;
                self.cells[index].bound = bound;
            }
        }
        let again: bool = progress && self.inner().steps < NARROWING_STEPS && self.can_afford(1);
        if again || self.begin_induction() {
            return self.load_invariant();
        }
        self.log.work_ran_out |= !self.can_afford(1);
        self.resume(Phase::First);
    }
}
