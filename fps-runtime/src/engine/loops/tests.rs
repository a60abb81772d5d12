//! The check on one cell, against claims that are wrong in a single way.

use super::invariant::{accept, assume, Cell, Claim, Found, Induction};
use crate::engine::store::{Store, Val};
use crate::numeric::kind::Kind;
use crate::numeric::range::Range;
use crate::Options;

const UNIT: Claim = Claim::Within(Range::new(0.0, 1.0));
const TWO_STEPS: Induction = Induction::ManySteps { exact: 2, trials: 2 };

/// A cell that has gone through exact `states`, the last of which is its start. `None` is absent.
fn after(states: &[Option<f64>]) -> [Cell; 1] {
    let mut cell = Cell::new(0, Kind::F64, Val::NOTHING, Range::EMPTY, Found::Unrolling);
    for &state in states {
        arrive(&mut cell, state);
        cell.witness();
    }
    cell.start_here();
    [cell]
}

fn arrive(cell: &mut Cell, state: Option<f64>) {
    cell.arrive(state.map_or(Val::NOTHING, Val::constant), state.map_or(Range::EMPTY, Range::point));
}

/// Whether `claim` is accepted after a trial that ends in `end`.
fn passes(cells: &mut [Cell; 1], claim: Claim, end: Option<f64>, induction: Induction) -> bool {
    assume(cells, &mut Store::new(Options::new()), &mut |_, _| claim);
    arrive(&mut cells[0], end);
    accept(cells, induction)
}

#[test]
fn a_box_holds_the_start_and_the_step() {
    assert!(passes(&mut after(&[Some(9.0), Some(1.0)]), UNIT, Some(0.5), Induction::OneStep));
    assert!(!passes(&mut after(&[Some(2.0)]), UNIT, Some(0.5), Induction::OneStep));
    assert!(!passes(&mut after(&[Some(1.0)]), UNIT, Some(2.0), Induction::OneStep));
    assert!(!passes(&mut after(&[Some(1.0)]), UNIT, Some(f64::NAN), Induction::OneStep));
}

#[test]
fn a_long_step_needs_as_many_states_in_the_box() {
    let inside = [Some(0.0), Some(1.0), Some(0.5)];
    assert!(passes(&mut after(&inside), UNIT, Some(0.5), TWO_STEPS));
    assert!(!passes(&mut after(&[Some(0.0), Some(9.0), Some(0.5)]), UNIT, Some(0.5), TWO_STEPS));
    assert!(!passes(&mut after(&inside), UNIT, Some(0.5), Induction::ManySteps { exact: 2, trials: 3 }));
}

#[test]
fn what_comes_back_after_a_long_step_need_not_be_steady() {
    assert!(!passes(&mut after(&[Some(1.0), Some(-1.0), Some(1.0)]), Claim::Steady, Some(1.0), TWO_STEPS));
}

#[test]
fn a_steady_payload_may_end_but_not_begin() {
    assert!(passes(&mut after(&[Some(1.0)]), Claim::Steady, None, Induction::OneStep));
    assert!(!passes(&mut after(&[None]), Claim::Steady, Some(1.0), Induction::OneStep));
    assert!(!passes(&mut after(&[Some(1.0)]), Claim::Steady, Some(2.0), Induction::OneStep));
}

#[test]
fn a_steady_payload_keeps_its_value_through_a_start_without_it() {
    let mut cells = after(&[Some(1.0)]);
    assert!(passes(&mut cells, Claim::Steady, Some(1.0), Induction::OneStep));
    let [cell] = &mut cells;
    arrive(cell, None);
    cell.start_here();
    cell.resume();
    assert_eq!(cell.entry(), Val::constant(1.0));
}

#[test]
fn a_cell_that_a_trial_finds_takes_its_start_from_before_the_loop() {
    let mut store = Store::new(Options::new());
    let start = store.fresh(Kind::F64, Range::new(0.0, 9.0), 0);
    let mut cells = [Cell::new(0, Kind::F64, start, Range::new(0.0, 1.0), Found::OnTrial)];
    cells[0].review_start(&store);
    for (claim, holds) in [(UNIT, false), (Claim::Within(Range::new(0.0, 9.0)), true)] {
        assume(&mut cells, &mut store, &mut |_, _| claim);
        arrive(&mut cells[0], Some(0.5));
        assert_eq!(accept(&mut cells, Induction::OneStep), holds);
    }
}
