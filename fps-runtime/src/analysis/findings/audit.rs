//! What came of holding a proof against the untouched function.

use std::boxed::Box;
use std::string::String;
use std::vec::Vec;

use crate::log::{AlarmKind, Site};
use crate::numeric::kind::Kind;
use crate::numeric::range::Range;
use crate::twin::course::Branch;

#[derive(Clone, Debug)]
pub enum Audit {
    Omitted(Omission),
    Passed {
        runs: u32,
        /// The branches that the twin found reachable, and that no run took.
        unreached: Vec<Branch>,
    },
    Failed(Box<Disagreement>),
}

/// Why there was no audit.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Omission {
    OnePass,
    SwitchedOff,
    /// A call that is taken on trust may touch hardware.
    Trust,
    /// The host would compute with other integers than the target.
    PointerWidth,
    /// A panic could not be caught.
    Abort,
    /// The arguments cannot be rebuilt from their twins, or the result has no value.
    Uncallable,
    /// No input was found on which the function is sure to end, and whose assumptions hold.
    NoRun,
}

/// A real run that the twin rules out.
#[derive(Clone, Debug)]
pub struct Disagreement {
    /// The call, as Rust.
    pub call: String,
    pub deed: Deed,
    pub source: Source,
    /// The name of each output, as in `self.history[2]`.
    pub names: Vec<String>,
}

/// What rules the run out.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Source {
    Proof,
    Simulation,
    /// A pass over its input alone.
    PointPass,
}

/// What the run did.
#[derive(Clone, Debug)]
pub enum Deed {
    Returns,
    Gives {
        output: usize,
        kind: Kind,
        actual: Range,
        allowed: Range,
    },
    /// With this message.
    Panics(String),
    Faults(AlarmKind, &'static Site),
    BreaksAssumption,
    DrawsMore,
}
