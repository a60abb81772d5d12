//! The search for a box that a loop's state never leaves.

use super::budget::Budget;
use super::hunch::Hunch;
use crate::buffer::Buffer;
use crate::engine::loops::invariant::{Cell, Claim};
use crate::numeric::format::{binade, on_grid, Format, Hardware};
use crate::numeric::kind::Kind;
use crate::numeric::range::Range;

/// After so many failures, a bound goes to a threshold or a power of two, and not just to what was reached...
const FIRST_RUNG: u8 = 2;
/// ...the exponent of that power grows by twice as much each time, up to this often...
const FIRST_LEAP: u8 = 3;
const MOST_DOUBLINGS: u8 = 12;
/// ...and thresholds are passed over.
const LAST_THRESHOLD: u8 = 15;

/// Once the work is spent, or a long delay line has taken so many trials, a bound leaps as after this many failures.
const PATIENCE: u32 = 200;
const HURRIED: u8 = 20;

const MOST_THRESHOLDS: usize = 32;

/// Narrowing goes on while it leaves less than this part of some width.
const WORTHWHILE: f64 = 0.999;

/// Numbers that the loops on trial compare with, and their negations.
pub struct Thresholds(Buffer<f64, 6>);

impl Thresholds {
    #[inline(always)]
    pub fn new() -> Self {
        Self(Buffer::new())
    }

    pub fn clear(&mut self) {
        self.0.truncate(0);
    }

    pub fn offer(&mut self, range: &Range) {
        for end in [range.lo, range.hi, -range.lo, -range.hi] {
            if self.0.len() < MOST_THRESHOLDS && !self.0.contains(&end) && !self.0.push(end) {
                return;
            }
        }
    }
}

/// The next rung at or above `x`, among the `thresholds` times `sign` and the powers of two.
fn rung(kind: Kind, x: f64, failures: u8, thresholds: &[f64], sign: f64) -> f64 {
    let largest = Format::new(kind, Hardware::Ieee).largest();
    let above = thresholds.iter().map(|threshold| sign * threshold).filter(|&threshold| threshold >= x);
    let nearest = above.fold(f64::INFINITY, f64::min);
    let leap = 1 << failures.saturating_sub(FIRST_LEAP).min(MOST_DOUBLINGS);
    match x {
        _ if nearest <= largest && failures <= LAST_THRESHOLD => nearest,
        _ if x <= 0.0 => 0.0,
        _ if x > largest => x,
        _ => libm::scalbn(binade(x).max(f64::MIN_POSITIVE), leap).min(largest),
    }
}

/// Encloses `old` and `new`, by more the more `failures` came before.
fn grown(kind: Kind, old: Range, new: Range, failures: u8, thresholds: &[f64]) -> Range {
    let mut range = old.join(new);
    if failures >= FIRST_RUNG && old.has_numbers() {
        if range.hi > old.hi || range.trim[1] != old.trim[1] {
            range.hi = rung(kind, range.hi, failures, thresholds, 1.0);
            range.trim[1] = 0;
        }
        if range.lo < old.lo || range.trim[0] != old.trim[0] {
            range.lo = 0.0 - rung(kind, -range.lo, failures, thresholds, -1.0);
            range.trim[0] = 0;
        }
        range.hole = 0.0;
    }
    on_grid(kind, range.meet(kind.everything())).join(old).join(new)
}

/// Moves each bound of `old` that `new` passes to the next threshold, or else to the end of the type.
pub fn widened(kind: Kind, old: Range, new: Range, thresholds: &[f64]) -> Range {
    grown(kind, old, new, LAST_THRESHOLD, thresholds)
}

/// How many `failures` a claim is taken to have had, after so many `trials`.
pub fn hurried(failures: u8, trials: u32, budget: Budget) -> u8 {
    if trials > PATIENCE || !budget.is_left() {
        failures.max(HURRIED)
    } else {
        failures
    }
}

/// The next claim for a cell whose last one has failed.
pub fn wider_claim(cell: &Cell, hunch: &Hunch, thresholds: &Thresholds) -> Claim {
    let old = if let Claim::Within(claimed) = cell.claim() { claimed } else { cell.first() };
    Claim::Within(grown(cell.kind(), *old, cell.range().join(*cell.first()), hunch.failures - 1, &thresholds.0))
}

/// Whether a box has shrunk enough to try again.
pub fn is_gain(before: &Range, after: &Range) -> bool {
    after.bounds().width() < WORTHWHILE * before.bounds().width() || after.nan != before.nan
}
