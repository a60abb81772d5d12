//! What each phase does with the state at a head, and which phase follows.
//!
//! Induction over many iterations serves state that forgets its past, but that no box holds for one
//! step. Take `k` exact states in a row, and a box around them. If `k` iterations from anywhere in the
//! box end inside it, every later state lies in the box too, and so in its image after `k`
//! iterations. That image is a set of forms, which keep the relations that a box loses.

use super::guess::Hunch;
use super::invariant::{self, Cell, Claim, Induction};
use super::{oracle, Loop, Loops, Phase};

/// How often a cell's claim may fail before it is the whole type, which cannot. So widening ends, whatever the guesses.
const MOST_FAILURES: u8 = 25;

/// Likewise, how many trials may narrow a box, and how many boxes an induction may try.
const MOST_NARROWINGS: u32 = 12;
const MOST_INDUCTIONS: u8 = 3;

impl Loops {
    /// Decides what the next iteration begins with.
    pub(super) fn next_phase(&mut self, widenable: bool) {
        match self.inner().phase {
            Phase::Unroll => {
                self.carry_on_exactly();
                if widenable && self.stops_unrolling() {
                    self.each_cell(Cell::start_here);
                    self.begin_widening(false);
                }
            }
            Phase::Widen { after_induction } => self.widen(after_induction),
            Phase::Narrow { after_induction } => {
                self.end_trial();
                self.narrow(after_induction);
            }
            Phase::Probe => self.plan_induction(),
            Phase::Extend { period } => self.extend(period),
            Phase::Contract { exact, failures } => self.contract(exact, failures),
            Phase::First => {
                self.enter(Phase::Settle);
                self.rewind();
                self.assume(&|_, _| Claim::None);
            }
            Phase::Settle => {
                self.carry_on();
                self.enter(Phase::Final);
            }
            Phase::Final => {}
        }
    }

    fn enter(&mut self, phase: Phase) {
        let inner = self.inner_mut();
        inner.phase = phase;
        inner.steps = 0;
    }

    fn each_cell(&mut self, action: fn(&mut Cell)) {
        self.inner_cells().iter_mut().for_each(action);
    }

    fn carry_on_exactly(&mut self) {
        self.carry_on();
        self.each_cell(Cell::witness);
    }

    /// Forgets all that the iterations have learnt, as the next one does not continue them.
    fn rewind(&mut self) {
        self.paths.rewind();
        self.pass_mut().revive();
        let first = self.inner().first_cell;
        for cell in &mut self.cells[first..] {
            cell.review_start(&self.paths.rules.store);
        }
    }

    fn end_trial(&mut self) {
        self.each_cell(Cell::apply_proven);
        self.rewind();
    }

    /// Begins a trial of the claims that `guess` makes.
    fn assume(&mut self, guess: &dyn Fn(&Cell, &Hunch) -> Claim) {
        let first = self.inner().first_cell;
        let hunches = &self.hunches[first..];
        let store = &mut self.paths.rules.store;
        invariant::assume(&mut self.cells[first..], store, &mut |index, cell| guess(cell, &hunches[index]));
    }

    /// Goes on from the start.
    fn resume(&mut self, phase: Phase) {
        self.enter(phase);
        self.each_cell(Cell::resume);
    }

    /// Starts from the claim that each cell keeps its value, unless more than a box is known of it.
    fn begin_widening(&mut self, after_induction: bool) {
        if !self.paths.is_on_trial() {
            self.thresholds.clear();
        }
        let first = self.inner().first_cell;
        self.hunches[first..].fill(Hunch::default());
        self.enter(Phase::Widen { after_induction });
        self.rewind();
        self.assume(&|cell, _| if cell.is_boxed() { Claim::Steady } else { Claim::None });
    }

    fn widen(&mut self, after_induction: bool) {
        self.end_trial();
        if invariant::accept(self.inner_cells(), Induction::OneStep) {
            self.enter(Phase::Narrow { after_induction });
            return self.narrow(after_induction);
        }
        let Loop { first_cell, steps, .. } = *self.inner();
        let budget = self.budget();
        let hunches = &mut self.hunches[first_cell..];
        invariant::assume(&mut self.cells[first_cell..], &mut self.paths.rules.store, &mut |index, cell| {
            if cell.keeps_claim(Induction::OneStep) {
                return *cell.claim();
            }
            let hunch = &mut hunches[index];
            hunch.failures = oracle::hurried(hunch.failures, steps, budget).max(hunch.failures).saturating_add(1);
            if hunch.failures >= MOST_FAILURES {
                return Claim::Within(cell.kind().everything());
            }
            oracle::wider_claim(cell, hunch, &self.thresholds)
        });
    }

    /// After a trial from all that is known.
    fn narrow(&mut self, after_induction: bool) {
        let mut gains = false;
        for cell in self.inner_cells().iter_mut().filter(|cell| cell.is_boxed()) {
            let before = *cell.proven();
            cell.tighten();
            gains |= oracle::is_gain(&before, cell.proven());
        }
        let budget = self.budget();
        let tolerance = self.pass().options.tolerance;
        if gains && self.inner().steps < MOST_NARROWINGS && budget.is_left() {
            self.assume(&|_, _| Claim::None);
        } else if !after_induction && oracle::wants_induction(self.inner_cells(), tolerance, budget) {
            self.enter(Phase::Probe);
            self.assume(&|cell, _| oracle::probing_claim(cell));
        } else {
            self.pass_mut().log.work_ran_out |= !budget.is_left();
            self.resume(Phase::First);
        }
    }

    /// After the probe, which only serves to guess.
    fn plan_induction(&mut self) {
        let Loop { first_cell, since, .. } = *self.inner();
        let mut budget = self.budget();
        let mut period = None;
        if self.pass().alive {
            let hunches = &mut self.hunches[first_cell..];
            period = oracle::period(&self.paths.rules.store, since.age, &self.cells, hunches, &mut budget);
        }
        self.pass_mut().work = self.work_before + budget.spent;
        self.rewind();
        self.resume(period.map_or(Phase::First, |period| Phase::Extend { period }));
    }

    /// After an iteration of the base case.
    fn extend(&mut self, period: u32) {
        self.carry_on_exactly();
        let exact = self.inner().steps;
        let affordable = self.budget().allows_induction();
        if exact < period && affordable {
            return;
        }
        self.each_cell(Cell::start_here);
        if affordable {
            self.enter(Phase::Contract { exact, failures: 0 });
            self.rewind();
            self.assume(&oracle::contracting_claim);
        } else {
            self.pass_mut().log.work_ran_out = true;
            self.begin_widening(true);
        }
    }

    /// After an iteration of the step.
    fn contract(&mut self, exact: u32, failures: u8) {
        if !self.pass().alive || !self.budget().is_left() {
            self.pass_mut().log.work_ran_out |= self.pass().alive;
            return self.begin_widening(true);
        }
        self.each_cell(Cell::apply_proven);
        self.carry_on();
        let trials = self.inner().steps;
        if !oracle::ends_step(self.inner_cells(), trials, exact) {
            return;
        }
        self.rewind();
        let accepted = invariant::accept(self.inner_cells(), Induction::ManySteps { exact, trials });
        let retry = |cell: &Cell| oracle::retried_claim(cell, failures);
        let is_hopeful = |cell| !matches!(retry(cell), Claim::None);
        if !accepted && failures + 1 < MOST_INDUCTIONS && self.inner_cells().iter().any(is_hopeful) {
            self.enter(Phase::Contract { exact, failures: failures + 1 });
            self.assume(&|cell, _| retry(cell));
        } else {
            self.begin_widening(true);
        }
    }
}
