//! What is known of each scalar of a loop's state, and the one check that turns a guess into knowledge.
//!
//! Call the state after the last exact iteration the *start*. What a cell has `proven` and its `relation`
//! hold for the start and every later state, in each execution, wherever the scalar is present. An
//! absent payload is never read, so any value may stand for it, and it keeps any claim.
//!
//! Guesses enter only as [`Claim`]s, through [`assume`]. A claim becomes knowledge only in [`accept`].

use crate::engine::store::{Store, Val};
use crate::numeric::format::on_grid;
use crate::numeric::kind::Kind;
use crate::numeric::range::Range;

/// A guess about a cell, in every state from the start on.
#[derive(Clone, Copy, Debug)]
pub enum Claim {
    /// Only what is known.
    None,
    /// It keeps the value of the start.
    Steady,
    Within(Range),
}

/// What the value `start` is known to say of later states.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Relation {
    Unknown,
    /// It is their value.
    Steady,
    /// It is a form that each of them fits, for some values of its variables.
    Image,
}

/// How a claim is put to the test.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Induction {
    /// The base case is the start, and the step is one iteration.
    OneStep,
    /// The base case is the states before and during the last `exact` iterations, and the step is `trials` iterations.
    ManySteps { exact: u32, trials: u32 },
}

/// How far a loop is when it first assigns a scalar.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Found {
    /// There is no start yet.
    Unrolling,
    /// In a trial of one step, which took the scalar to be steady.
    OnTrial,
    /// A trial that did not assign it has been accepted, so no execution changes it.
    AfterProof,
}

/// One scalar of a loop's state.
#[derive(Clone, Copy, Debug)]
pub struct Cell {
    /// The assignment that the place holds.
    pub place: u32,
    kind: Kind,
    /// Its value at this head, and the range of that; empty if it is absent, or no execution came back.
    value: Val,
    range: Range,
    /// The value that an iteration begins with: the next one once that is decided, and until then the last.
    entry: Val,
    /// Its value in the start, and the range of that. No trial that may be wrong has had a say in that.
    start: Val,
    first: Range,
    /// Its values in all exact states that were looked at.
    seen: Range,
    proven: Range,
    relation: Relation,
    /// What the latest trial took for granted.
    claim: Claim,
}

/// The members of `range` that a scalar of `kind` can be.
fn fit(kind: Kind, range: Range) -> Range {
    on_grid(kind, range.meet(kind.everything()))
}

/// Accepts the claims of the latest trial, all or none: the base case lies in each, and the step stays in it.
/// The cells hold the state after that trial, and its facts have been undone.
///
/// Sound: by induction, as the trial began from every state that keeps the claims. A scalar without a
/// cell was not assigned in the step, so it is steady.
pub fn accept(cells: &mut [Cell], induction: Induction) -> bool {
    // A step of `n` iterations needs `n` states in a row to begin from, and says nothing before its end.
    let is_founded = match induction {
        Induction::OneStep => true,
        Induction::ManySteps { exact, trials } => (1..=exact).contains(&trials),
    };
    let holds = is_founded && cells.iter().all(|cell| cell.keeps_claim(induction));
    if holds {
        cells.iter_mut().for_each(|cell| cell.conclude(induction));
    }
    holds
}

/// Begins a trial from every state that is known to be possible and keeps the claims of `guess`.
/// A cell in a box gets a new variable, so that no value of one iteration is taken for that of another.
pub fn assume(cells: &mut [Cell], store: &mut Store, guess: &mut dyn FnMut(usize, &Cell) -> Claim) {
    for (index, cell) in cells.iter_mut().enumerate() {
        cell.claim = match guess(index, cell) {
            Claim::Within(range) => Claim::Within(fit(cell.kind, range)),
            claim => claim,
        };
        let inputs = store.inputs_of(cell.start) | store.inputs_of(cell.value);
        cell.entry = match cell.claim {
            Claim::Within(range) => store.fresh(cell.kind, range, inputs),
            Claim::None if cell.relation == Relation::Unknown => store.fresh(cell.kind, cell.proven, inputs),
            Claim::None | Claim::Steady => cell.start,
        };
    }
}

impl Cell {
    /// The cell of a place that has had the value `start` ever since the loop began. In an exact
    /// iteration, `range` is the range of that.
    pub fn new(place: usize, kind: Kind, start: Val, range: Range, found: Found) -> Self {
        let is_exact = found == Found::Unrolling;
        Self {
            place: place as u32,
            kind,
            value: start,
            range,
            entry: start,
            start,
            first: if is_exact { range } else { kind.everything() },
            seen: if is_exact { range } else { Range::EMPTY },
            proven: kind.everything(),
            relation: if found == Found::AfterProof { Relation::Steady } else { Relation::Unknown },
            claim: if found == Found::OnTrial { Claim::Steady } else { Claim::None },
        }
    }

    /// This cell's part of [`accept`].
    pub fn keeps_claim(&self, induction: Induction) -> bool {
        let is_one_step = induction == Induction::OneStep;
        match self.claim {
            Claim::None => true,
            Claim::Steady => is_one_step && (self.value == self.start || self.range.is_empty()),
            Claim::Within(claimed) => {
                let base = if is_one_step { self.first } else { self.seen };
                claimed.encloses(fit(self.kind, base)) && claimed.encloses(fit(self.kind, self.range))
            }
        }
    }

    fn conclude(&mut self, induction: Induction) {
        match core::mem::replace(&mut self.claim, Claim::None) {
            Claim::None => {}
            Claim::Steady => self.relation = Relation::Steady,
            Claim::Within(claimed) => {
                self.proven = claimed;
                // Each state from the start on is the end of a step from some state in the box.
                if induction != Induction::OneStep {
                    self.relation = Relation::Image;
                    self.start = self.value;
                    self.first = self.range;
                }
            }
        }
    }

    /// Notes what an iteration has left in the place.
    pub fn arrive(&mut self, value: Val, range: Range) {
        self.value = value;
        self.range = range;
    }

    /// After a trial: drops the results that no real state has.
    pub fn apply_proven(&mut self) {
        self.range = self.range.meet(self.proven);
    }

    /// Goes on with a value that equals the one at this head.
    pub fn carry_on(&mut self, value: Val) {
        self.entry = value;
    }

    /// Takes the value that it goes on with for the one at this head.
    pub fn settle(&mut self) {
        self.value = self.entry;
    }

    /// Notes an exact state.
    pub fn witness(&mut self) {
        self.seen = self.seen.join(self.range);
    }

    /// Makes this exact state the start. A steady cell keeps its value, which describes it wherever it
    /// is present: that it is absent here says nothing of the states before and after.
    pub fn start_here(&mut self) {
        if self.relation != Relation::Steady {
            self.start = self.value;
            self.first = self.range;
        }
    }

    /// Notes what the `store` says of the start, with only the facts from before the loop in force.
    pub fn review_start(&mut self, store: &Store) {
        self.first = self.first.meet(store.stored_range(self.start));
        if self.seen.is_empty() {
            self.seen = self.first;
        }
    }

    /// Goes on from the start.
    pub fn resume(&mut self) {
        self.entry = self.start;
    }

    /// After an iteration from all that is known. Sound: each state is the start, or follows from a known one.
    pub fn tighten(&mut self) {
        debug_assert!(self.is_unclaimed(), "a claim is taken for knowledge");
        self.proven = self.range.join(self.first).meet(self.proven);
    }

    /// What a collection must keep.
    pub fn roots(&self) -> [Val; 3] {
        [Val::of_node(self.place as usize), self.entry, self.start]
    }

    pub fn kind(&self) -> Kind {
        self.kind
    }

    pub fn value(&self) -> Val {
        self.value
    }

    pub fn range(&self) -> &Range {
        &self.range
    }

    pub fn entry(&self) -> Val {
        self.entry
    }

    pub fn first(&self) -> &Range {
        &self.first
    }

    pub fn seen(&self) -> &Range {
        &self.seen
    }

    pub fn proven(&self) -> &Range {
        &self.proven
    }

    /// Whether a box is all that is known of it.
    pub fn is_boxed(&self) -> bool {
        self.relation == Relation::Unknown
    }

    pub fn is_unclaimed(&self) -> bool {
        matches!(self.claim, Claim::None)
    }

    pub fn claim(&self) -> &Claim {
        &self.claim
    }
}

/// How many cells back one with the same value is looked for.
const NEIGHBOURS: usize = 64;

/// A recent cell before `index` with the same value, type and range.
pub fn earlier_holder(cells: &[Cell], index: usize) -> Option<usize> {
    let cell = &cells[index];
    (index.saturating_sub(NEIGHBOURS)..index).find(|&other| {
        let other = &cells[other];
        other.value == cell.value && other.kind == cell.kind && other.range.same(cell.range)
    })
}
