//! The phases of a loop, in their order.

use super::invariant::Found;
use crate::engine::paths::Round;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Phase {
    /// Exact iterations.
    Unroll,
    /// Trials of ever larger boxes, until one is accepted.
    Widen { after_induction: bool },
    /// Trials from the proven box, each of which may shrink it.
    Narrow { after_induction: bool },
    /// One trial, to see how fast the state forgets its past.
    Probe,
    /// The base case of an induction over `period` iterations.
    Extend { period: u32 },
    /// Its step, after so many `exact` iterations, and so many boxes that failed.
    Contract { exact: u32, failures: u8 },
    /// The iteration from the start. Every later state follows from one in the invariant...
    First,
    /// ...so a trial from all of it gives them, with the relations that one iteration makes...
    Settle,
    /// ...and the iteration from those raises the alarms and leaves the loop.
    Final,
}

impl Phase {
    /// What its iterations stand for.
    pub fn round(self) -> Round {
        match self {
            Self::Unroll | Self::Extend { .. } => Round::Exact,
            Self::First | Self::Final => Round::Summary,
            _ => Round::Trial,
        }
    }

    /// What it means that one of its iterations assigns a scalar for the first time.
    pub fn found(self) -> Found {
        match self {
            Self::Unroll => Found::Unrolling,
            Self::Widen { .. } => Found::OnTrial,
            _ => Found::AfterProof,
        }
    }
}
