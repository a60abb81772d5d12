//! Branches, as forward jumps to frames.
//!
//! Both sides of a branch run one after the other, on the same Rust variables. A frame keeps the
//! join of the facts of all arrivals, and puts them in force when it closes. An assignment is a node
//! whose value depends on such a fact, so no Rust variable is ever saved or restored.
//!
//! # Invariant
//!
//! Outside trials, each execution that has come this far is in one of these places:
//!
//! - On the current path, which is alive or parked. The facts in force hold for it, and so does `path`.
//! - In a frame that it has arrived at. The facts from before that frame opened hold for it, with the
//!   frame's saved facts on top, and so does the frame's guard.
//! - In a choice that is yet to be taken.
//!
//! A place that is absent on one path and present on another is present after their join, with the
//! values of the second: for the executions of the first, nothing is claimed of it.
//!
//! Debug builds check the bookkeeping whenever a frame closes, in `check`.

mod check;
mod choices;
mod frame;
mod frames;
mod joins;
mod repetitions;

pub use frame::Round;

use super::pass::Pass;
use super::rules::Rules;
use super::store::{Fact, Val};
use crate::buffer::{Buffer, SCALE};
use crate::options::Options;
use frame::{Choice, Frame, Repetition};

/// How deep repetitions may nest without `alloc`.
pub const REPETITIONS: usize = 2 * SCALE;

/// Room among the saved facts that is left to assignments, which cannot be dropped as a narrowed range can.
const RESERVE: usize = 16;

pub struct Paths {
    pub rules: Rules,
    frames: Buffer<Frame, { 12 * SCALE }>,
    /// The facts of each frame's arrivals, outermost first.
    saved: Buffer<Fact, { 20 * SCALE }>,
    /// The frame that the current path has jumped to, if its facts are still on the trail.
    parked: Option<usize>,
    /// What has been decided since the innermost frame opened.
    path: Val,
    /// The inputs that any branch so far depended on.
    control: u32,
    repetitions: Buffer<Repetition, REPETITIONS>,
    /// The exit of the innermost repetition that is on trial.
    trial: Option<usize>,
    choices: Buffer<Choice, { 4 * SCALE }>,
    /// How many times this run has come to a choice outside repetitions.
    chosen: u32,
}

impl Paths {
    #[inline(always)]
    pub fn new(options: Options) -> Self {
        Self {
            rules: Rules::new(options),
            frames: Buffer::new(),
            saved: Buffer::new(),
            parked: None,
            path: Val::TRUE,
            control: 0,
            repetitions: Buffer::new(),
            trial: None,
            choices: Buffer::new(),
            chosen: 0,
        }
    }

    /// Forgets every value and path, but not the choices that are yet to be taken.
    pub fn clear(&mut self) {
        self.rules.store.clear();
        self.frames.truncate(0);
        self.saved.truncate(0);
        self.parked = None;
        self.path = Val::TRUE;
        self.control = 0;
        self.repetitions.truncate(0);
        self.trial = None;
        self.chosen = 0;
    }

    #[inline(always)]
    fn pass(&self) -> &Pass {
        &self.rules.store.pass
    }

    #[inline(always)]
    fn pass_mut(&mut self) -> &mut Pass {
        &mut self.rules.store.pass
    }

    pub fn control(&self) -> u32 {
        self.control
    }

    /// Whether the current path may stand for no execution at all.
    #[inline(always)]
    pub fn is_on_trial(&self) -> bool {
        self.trial.is_some()
    }

    /// Whether a path may jump to a frame: none leaves a trial.
    fn admits(&self, index: usize) -> bool {
        self.trial.is_none_or(|exit| index > exit)
    }

    /// Where the saved facts of a frame begin.
    fn saved_start(&self, index: usize) -> usize {
        self.frames[..index].iter().map(|frame| frame.saved as usize).sum()
    }

    /// Notes that the current path depends on a value.
    fn depend_on(&mut self, val: Val) {
        let store = &self.rules.store;
        self.control |= store.inputs_of(store.resolve(val));
    }
}
