//! For tests: stands in for `guess`, and answers wrongly on request.

use core::cell::RefCell;

use super::guess::{self, Budget, Coarseness, Hunch, Progress, Thresholds, Variables};
use super::invariant::{Cell, Claim};
use crate::engine::store::Store;
use crate::numeric::range::Range;
use crate::random::Random;

struct Saboteur {
    random: Random,
    one_in: u64,
    lies: u32,
}

std::thread_local!(static SABOTEUR: RefCell<Option<Saboteur>> = const { RefCell::new(None) });

/// Runs `analyse` with about one guess in `one_in` replaced by a bad one, and says how many were.
pub fn with_bad_guesses<R>(seed: u64, one_in: u64, analyse: impl FnOnce() -> R) -> (R, u32) {
    SABOTEUR.set(Some(Saboteur { random: Random::new(seed), one_in, lies: 0 }));
    let result = analyse();
    (result, SABOTEUR.take().map_or(0, |saboteur| saboteur.lies))
}

/// A number below `count`, if this guess is to be bad.
fn lie(count: u64) -> Option<u64> {
    SABOTEUR.with_borrow_mut(|saboteur| {
        let saboteur = saboteur.as_mut()?;
        (saboteur.random.next() % saboteur.one_in == 0).then(|| {
            saboteur.lies += 1;
            saboteur.random.next() % count
        })
    })
}

fn answer(honest: bool) -> bool {
    honest != lie(1).is_some()
}

/// Claims that tempt the check: each is right about something, such as the step but not the base case.
fn claim(cell: &Cell, honest: Claim) -> Claim {
    let guessed = if let Claim::Within(guessed) = honest { guessed } else { *cell.seen() };
    let Range { lo, hi, .. } = guessed;
    let middle = guessed.bounds().middle();
    Claim::Within(match lie(12) {
        None => return honest,
        Some(0) => return Claim::None,
        Some(1) => return Claim::Steady,
        Some(2) => Range::EMPTY,
        Some(3) => *cell.range(),
        Some(4) => *cell.first(),
        Some(5) => *cell.seen(),
        Some(6) => guessed.with_nan(false),
        Some(7) if guessed.is_tame() => Range::new(lo, middle),
        Some(8) if guessed.is_tame() => Range::new(middle, hi),
        Some(9) => Range::new(-0.3, 2.7),
        Some(10) => Range::new(-4.0, 4.0),
        Some(_) => Range::point(0.0),
    })
}

pub(super) fn stops_unrolling(progress: &Progress, budget: Budget) -> bool {
    answer(guess::stops_unrolling(progress, budget))
}

pub(super) fn variables(
    store: &Store,
    cells: &[Cell],
    age: usize,
    unrolled: u32,
    coarseness: &mut Coarseness,
) -> Variables {
    let ignored = lie(cells.len() as u64 + 1).unwrap_or(0) as usize;
    guess::variables(store, &cells[ignored..], age, unrolled, coarseness)
}

pub(super) fn hurried(failures: u8, trials: u32, budget: Budget) -> u8 {
    lie(8).map_or(guess::hurried(failures, trials, budget), |failures| failures as u8)
}

pub(super) fn wider_claim(cell: &Cell, hunch: &Hunch, thresholds: &Thresholds) -> Claim {
    claim(cell, guess::wider_claim(cell, hunch, thresholds))
}

pub(super) fn is_gain(before: &Range, after: &Range) -> bool {
    answer(guess::is_gain(before, after))
}

pub(super) fn wants_induction(cells: &[Cell], tolerance: f64, budget: Budget) -> bool {
    answer(guess::wants_induction(cells, tolerance, budget))
}

pub(super) fn probing_claim(cell: &Cell) -> Claim {
    claim(cell, guess::probing_claim(cell))
}

pub(super) fn period(
    store: &Store,
    age: usize,
    cells: &[Cell],
    hunches: &mut [Hunch],
    budget: &mut Budget,
) -> Option<u32> {
    let honest = guess::period(store, age, cells, hunches, budget);
    hunches.iter_mut().for_each(|hunch| hunch.forgets = answer(hunch.forgets));
    lie(8).map_or(honest, |period| Some(period as u32))
}

pub(super) fn contracting_claim(cell: &Cell, hunch: &Hunch) -> Claim {
    claim(cell, guess::contracting_claim(cell, hunch))
}

pub(super) fn ends_step(cells: &[Cell], trials: u32, exact: u32) -> bool {
    answer(guess::ends_step(cells, trials, exact))
}

pub(super) fn retried_claim(cell: &Cell, failures: u8) -> Claim {
    claim(cell, guess::retried_claim(cell, failures))
}
