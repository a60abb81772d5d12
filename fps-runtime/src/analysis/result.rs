//! The result of an analysis. Its assertions and its `Display` print, so they are in `report`.

use core::ops::RangeInclusive;

use super::findings::{Alarm, Claim, Findings, Note, Verdict};
use super::input::validate;
use crate::twin::interval::checked;
use crate::{Interval, Scalar};

/// What a twin has proven of its function. `Display` gives the report.
///
/// `R` holds the ranges of the result, and `S` those of what the call leaves behind `&mut`.
#[derive(Clone)]
#[must_use = "an analysis checks nothing until it is asked: call `assert_safe` or `assert_within`"]
pub struct Analysis<R, S = ()> {
    pub(crate) range: R,
    pub(crate) after: S,
    pub(crate) findings: Findings,
}

impl<R: Copy, S: Copy> Analysis<R, S> {
    /// Every value that the function may return: an [`Interval`] for a scalar, and for a tuple,
    /// array, struct, enum, `Option` or `Result` the ranges of its parts.
    pub fn range(&self) -> R {
        self.range
    }

    /// The ranges after the call of a `&mut self` receiver, or of a `&mut` parameter. Where there
    /// are several, a tuple of them in their order.
    pub fn after(&self) -> S {
        self.after
    }
}

impl<R, S> Analysis<R, S> {
    /// One alarm for each place and kind, causes before their consequences. Those accepted with
    /// `#[fps_analyze(accept = ..)]` are in the report only.
    pub fn alarms(&self) -> impl Iterator<Item = Alarm<'_>> {
        self.findings.alarms()
    }

    /// Where precision is lost, by the first pass over the inputs.
    pub fn notes(&self) -> impl Iterator<Item = Note> + '_ {
        self.findings.notes()
    }

    /// Whether the function is free of alarms.
    pub fn verdict(&self) -> Verdict {
        self.findings.verdict(None)
    }

    /// At most how many times wider the range is than the true one, for the worst part of the
    /// result: its width over that of the values that runs have reached. `None` if too few have.
    pub fn tightness(&self) -> Option<f64> {
        self.findings.tightness.filter(|_| self.findings.obstacle.is_none())
    }

    /// Whether a larger budget might give a tighter range or fewer alarms. The report says which.
    pub fn budget_ran_out(&self) -> bool {
        self.findings.limit.is_some() || self.findings.obstacle.is_some()
    }
}

#[cfg(feature = "std")]
impl<R, S> Analysis<R, S> {
    /// Each input that is a range, with its slope on the result, the most influential first.
    /// With `splits(0)`, these are kept only under [`trace`](crate::Options::trace).
    pub fn influences(&self) -> std::vec::Vec<super::findings::Influence> {
        super::findings::influences(&self.findings.sways)
    }

    /// The range of each variable and field at each assignment, in one pass over the inputs.
    /// There are none without [`Options::trace`](crate::Options::trace).
    pub fn variables(&self) -> impl Iterator<Item = super::findings::Variable<'_>> {
        self.findings.trace.iter().flat_map(|trace| &trace.records).map(super::findings::Variable)
    }
}

impl<T: Scalar, S> Analysis<Interval<T>, S> {
    #[track_caller]
    pub(crate) fn claim(&self, bounds: RangeInclusive<T>) -> Option<Claim> {
        let bounds = checked(*bounds.start(), *bounds.end());
        validate(bounds.err(), "bounds");
        Some(Claim { kind: T::KIND, bounds: bounds.ok()?, range: self.range.range })
    }

    /// Whether the function is free of alarms, returns for some input, and only within `bounds`.
    ///
    /// # Panics
    ///
    /// If `bounds` is reversed or has a NaN bound.
    #[track_caller]
    pub fn verdict_within(&self, bounds: RangeInclusive<T>) -> Verdict {
        self.findings.verdict(self.claim(bounds))
    }
}
