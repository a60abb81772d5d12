//! Whether to try an induction over many iterations, over how many, and from which box.

use super::budget::Budget;
use super::hunch::{Hunch, CELLS};
use crate::buffer::Buffer;
use crate::engine::loops::invariant::{Cell, Claim};
use crate::engine::store::Store;
use crate::numeric::format::on_grid;
use crate::numeric::range::Range;

/// A proven box is loose if it exceeds the values seen by this part of the tolerance.
const PART_OF_TOLERANCE: f64 = 0.25;

/// A box to contract is this many times as wide as what it must hold, and any box has these margins.
const INFLATION: f64 = 2.0;
const RELATIVE_MARGIN: f64 = 1e-5;
const ABSOLUTE_MARGIN: f64 = 1e-30;

/// A step is cut short once a cell is this many times as wide as its box.
const DIVERGED: f64 = 1e9;
/// A box that a step leaves by less than this factor is enlarged, once.
const NEAR: f64 = 8.0;

/// The part of the box that may still show in its image.
const FORGOTTEN: f64 = 2e-4;
/// A smaller disturbance is zero, which spares slow arithmetic on subnormals.
const NEGLIGIBLE: f64 = 1e-200;

const SHORTEST_PERIOD: u32 = 2;
const LONGEST_PERIOD: u32 = 1 << 17;
/// A period is longer than the time to forget by one part in so many.
const PERIOD_MARGIN: u32 = 8;
/// A disturbance is followed for twice as long as it lasts, and so many steps more.
const EXTRA_STEPS: u32 = 8;
/// A cell has forgotten it if it was quiet for the last one in so many of the steps.
const QUIET_PART: u32 = 5;
/// From this step on, a disturbance that keeps this much of its size while the steps double is given up on.
const LATE: u32 = 2048;
const STAGNANT: f64 = 0.99;

/// A claim `factor` times as wide as `held`, within what is proven of the cell.
fn inflated(cell: &Cell, held: Range, factor: f64) -> Claim {
    if !held.is_tame() {
        return Claim::None;
    }
    let margin = 0.5 * (factor - 1.0) * held.bounds().width() + RELATIVE_MARGIN * held.magnitude() + ABSOLUTE_MARGIN;
    let wide = Range::between(held.lo - margin, held.hi + margin);
    Claim::Within(on_grid(cell.kind(), wide.meet(*cell.proven())).join(held))
}

fn is_candidate(cell: &Cell) -> bool {
    cell.is_boxed() && cell.kind().is_float() && cell.seen().is_tame()
}

fn claimed_width(cell: &Cell) -> Option<f64> {
    match cell.claim() {
        Claim::Within(claimed) => Some(claimed.bounds().width()),
        _ => None,
    }
}

/// Whether some float's proven range is wider than the values seen.
pub fn wants_induction(cells: &[Cell], tolerance: f64, budget: Budget) -> bool {
    let slack = 1.0 + PART_OF_TOLERANCE * tolerance;
    let is_loose = |cell: &Cell| cell.proven().bounds().width() > slack * cell.seen().bounds().width();
    budget.allows_induction() && cells.iter().any(|cell| is_candidate(cell) && is_loose(cell))
}

/// The box of the probe.
pub fn probing_claim(cell: &Cell) -> Claim {
    if is_candidate(cell) {
        inflated(cell, *cell.seen(), 1.0)
    } else {
        Claim::None
    }
}

/// The first box of the step, around that of the probe and the base case.
pub fn contracting_claim(cell: &Cell, hunch: &Hunch) -> Claim {
    match cell.claim() {
        Claim::Within(probed) if hunch.forgets => inflated(cell, probed.join(*cell.seen()), INFLATION),
        _ => Claim::None,
    }
}

/// Whether the step ends after so many `trials`, where the base case had so many `exact` iterations.
pub fn ends_step(cells: &[Cell], trials: u32, exact: u32) -> bool {
    let has_diverged = |cell| claimed_width(cell).is_some_and(|width| cell.range().bounds().width() > DIVERGED * width);
    trials >= exact || cells.iter().any(has_diverged)
}

/// The next box, after a step that has failed, and so many `failures` before it.
pub fn retried_claim(cell: &Cell, failures: u8) -> Claim {
    let &Claim::Within(claimed) = cell.claim() else { return Claim::None };
    let reached = *cell.range();
    let is_near = failures == 0 && reached.is_tame() && reached.magnitude() < NEAR * claimed.magnitude();
    if is_near || claimed.encloses(reached) {
        inflated(cell, claimed.join(reached), INFLATION)
    } else {
        Claim::None
    }
}

/// How far one cell is from where it would be without a nudge to the start.
#[derive(Clone, Copy, Default)]
struct Disturbance {
    now: f64,
    next: f64,
    /// The last step at which it was not forgotten.
    last_felt: u32,
}

/// A nudge of about `width`, unlike those of the neighbours, so that it stirs every mode of the loop.
fn nudge(index: usize, width: f64) -> f64 {
    const GOLDEN_RATIO: u32 = 0x9e37_79b9;
    const BITS: u32 = 16;
    let scatter = f64::from((index as u32 + 1).wrapping_mul(GOLDEN_RATIO) >> BITS) / f64::from(1 << BITS);
    width * (0.5 + scatter) * if index.is_multiple_of(2) { 1.0 } else { -1.0 }
}

/// After the probe of the last of the `cells`, one for each hunch, whose variables were made since `age`:
/// iterates its slopes on a disturbance, notes which cells forget that, and returns after how many steps.
pub fn period(store: &Store, age: usize, cells: &[Cell], hunches: &mut [Hunch], budget: &mut Budget) -> Option<u32> {
    let (outer, cells) = cells.split_at(cells.len() - hunches.len());
    let probed = || cells.iter().enumerate().filter_map(|(index, cell)| Some((index, cell, claimed_width(cell)?)));
    // For each variable of the probe, one more than the index of its cell.
    let mut owners = store.table::<u32>(age);
    let mut disturbances = Buffer::<Disturbance, CELLS>::new();
    disturbances.grow(cells.len(), Disturbance::default());
    for (index, cell, width) in probed() {
        disturbances[index].now = nudge(outer.len() + index, width);
        if let Some(owner) = store.node_of(cell.entry()).and_then(|variable| owners.get_mut(variable)) {
            *owner = index as u32 + 1;
        }
    }
    let mut steps = 0;
    let mut last_felt = 0;
    // The largest disturbance since the last power of two of steps, and in the stretch before.
    let mut peak = 0.0f64;
    let mut earlier_peak = f64::INFINITY;
    let most_steps = LONGEST_PERIOD + LONGEST_PERIOD / (QUIET_PART - 1);
    while steps < most_steps.min(2 * last_felt + EXTRA_STEPS) && budget.allows_induction() {
        steps += 1;
        for (index, cell, width) in probed() {
            let terms = store.terms_of(cell.value());
            let next = terms.iter().fold(0.0, |sum, term| {
                let owner = owners.get(store.node(term.variable as usize)).and_then(|owner| owner.checked_sub(1));
                sum + owner.map_or(0.0, |owner| term.slope.middle() * disturbances[owner as usize].now)
            });
            budget.spent += 1 + terms.len() as u64 / 2;
            disturbances[index].next = if next.abs() < NEGLIGIBLE { 0.0 } else { next };
            if next.is_nan() || next.abs() > FORGOTTEN * width {
                disturbances[index].last_felt = steps;
                last_felt = steps;
                peak = peak.max(next.abs() / width);
            }
        }
        if steps.is_power_of_two() {
            if steps >= LATE && (peak > STAGNANT * earlier_peak || peak == 0.0) {
                break;
            }
            earlier_peak = core::mem::take(&mut peak);
        }
        disturbances.iter_mut().for_each(|disturbance| disturbance.now = disturbance.next);
    }
    let mut period = None;
    for ((cell, hunch), &Disturbance { last_felt, .. }) in cells.iter().zip(hunches).zip(disturbances.iter()) {
        hunch.forgets = !cell.is_unclaimed() && last_felt <= steps - steps / QUIET_PART;
        if hunch.forgets {
            period = period.max(Some(last_felt + last_felt / PERIOD_MARGIN + SHORTEST_PERIOD));
        }
    }
    period
}
