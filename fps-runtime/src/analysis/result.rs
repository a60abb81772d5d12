//! The result of an analysis.

use core::fmt;
use core::ops::RangeInclusive;

use super::{Alarm, Note};
use crate::buffer::Buffer;
use crate::interval::checked;
use crate::log::{alarm_bit, Alarms, Log, Obstacle, Raised, Remark, Remarks, Site, Subject};
use crate::numeric::range::Range;
use crate::report::{Claim, Text};
use crate::{AlarmKind, Interval, NoteKind, Options, Scalar};

/// A budget that has run out.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Limit {
    Splits,
    Work,
    Store,
}

/// What an analysis shows of a claim.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
pub enum Verdict {
    /// It holds for every input.
    Proven,
    /// An input breaks it, as a run of the untouched function has shown.
    Refuted,
    /// Neither is known.
    Undecided,
}

/// All of an analysis but its typed ranges.
#[derive(Clone, Debug)]
pub struct Findings {
    pub site: &'static Site,
    pub options: Options,
    alarms: Alarms,
    /// Which of them stand.
    pub raised: u64,
    pub remarks: Remarks,
    pub remarks_cut: bool,
    pub obstacle: Option<(Obstacle, Option<&'static Site>)>,
    pub limit: Option<Limit>,
    pub returns: bool,
    pub splits: u32,
    pub tightness: Option<f64>,
    /// What real runs have given for the first scalar of the result.
    pub reached: Range,
    /// For each alarm, a run that triggers it.
    #[cfg(feature = "std")]
    pub confirmed: alloc::vec::Vec<Option<super::Witness>>,
    /// The runs with the least, the greatest and a NaN result.
    #[cfg(feature = "std")]
    pub extremes: alloc::vec::Vec<super::Witness>,
    #[cfg(feature = "std")]
    pub sways: alloc::vec::Vec<super::explain::Sway>,
    #[cfg(feature = "std")]
    pub trace: Option<alloc::boxed::Box<crate::log::trace::Trace>>,
}

impl Findings {
    #[inline(always)]
    pub(super) fn new(site: &'static Site, options: Options) -> Self {
        Self {
            site,
            options,
            alarms: Buffer::new(),
            raised: 0,
            remarks: Buffer::new(),
            remarks_cut: false,
            obstacle: None,
            limit: None,
            returns: true,
            splits: 0,
            tightness: None,
            reached: Range::EMPTY,
            #[cfg(feature = "std")]
            confirmed: alloc::vec::Vec::new(),
            #[cfg(feature = "std")]
            extremes: alloc::vec::Vec::new(),
            #[cfg(feature = "std")]
            sways: alloc::vec::Vec::new(),
            #[cfg(feature = "std")]
            trace: None,
        }
    }

    pub(super) fn take(&mut self, log: &mut Log) {
        core::mem::swap(&mut self.alarms, &mut log.alarms);
        core::mem::swap(&mut self.remarks, &mut log.remarks);
        self.remarks_cut = log.remarks_cut;
    }

    /// Takes in how the `proven` range of an output compares with the values `reached`.
    pub(super) fn measure(&mut self, output: usize, proven: Range, reached: Range) {
        let same: bool = proven.bounds() == reached.bounds();
        let ratio: f64 = if same { 1.0 } else { proven.bounds().width() / reached.bounds().width() };
        match output {
            0 => self.tightness = reached.has_numbers().then_some(1.0),
            _ => {
                self.tightness = self
                    .tightness
                    .filter(|_: &f64| same || ratio.is_finite() && ratio > 0.0)
                    .map(|worst: f64| worst.max(ratio))
            }
        }
        if output == 1 {
            self.reached = reached;
        }
    }

    /// The alarms that stand, in the order of execution, and whether each is accepted.
    pub fn all_alarms(&self) -> impl Iterator<Item = (Alarm<'_>, bool)> {
        let known = self
            .alarms
            .iter()
            .enumerate()
            .filter(|(index, _): &(usize, &Raised)| self.raised & alarm_bit(*index) != 0)
            .map(|(index, raised): (usize, &Raised)| {
                let alarm: Alarm<'_> =
                    Alarm { site: raised.site, kind: raised.what, raised: Some(raised), input: self.input(index) };
                (alarm, raised.site.accepted >> raised.what as u8 & 1 == 1)
            });
        let anything = self.obstacle.into_iter().flat_map(|(_, site): (Obstacle, Option<&'static Site>)| {
            [AlarmKind::Nan, AlarmKind::Overflow, AlarmKind::DivisionByZero, AlarmKind::Panic].map(|kind: AlarmKind| {
                (Alarm { site: site.unwrap_or(self.site), kind, raised: None, input: None }, false)
            })
        });
        known.chain(anything)
    }

    fn input(&self, _alarm: usize) -> Option<&str> {
        #[cfg(feature = "std")]
        return Some(&self.confirmed.get(_alarm)?.as_ref()?.call);
        #[cfg(not(feature = "std"))]
        None
    }

    pub fn alarms(&self) -> impl Iterator<Item = Alarm<'_>> {
        self.all_alarms().filter_map(|(alarm, accepted): (Alarm<'_>, bool)| (!accepted).then_some(alarm))
    }

    pub fn notes(&self) -> impl Iterator<Item = Note> + '_ {
        self.remarks.iter().filter_map(|remark: &Remark| match remark.subject {
            Subject::Note(kind) => Some(Note { site: remark.site, kind }),
            _ => None,
        })
    }

    /// A real run whose result is outside `bounds`: its call and its result.
    pub fn escape(&self, _bounds: Range) -> Option<(&str, Range)> {
        #[cfg(feature = "std")]
        return self
            .extremes
            .iter()
            .map(|run: &super::Witness| (&*run.call, run.result))
            .find(|(_, result): &(&str, Range)| !_bounds.encloses(*result));
        #[cfg(not(feature = "std"))]
        None
    }

    pub fn verdict(&self, claim: Option<Claim>) -> Verdict {
        if self.alarms().any(|alarm: Alarm<'_>| alarm.is_confirmed())
            || claim.is_some_and(|claim: Claim| self.escape(claim.bounds).is_some())
        {
            Verdict::Refuted
        } else if self.alarms().next().is_some()
            || claim.is_some_and(|claim: Claim| !claim.bounds.encloses(claim.range) || !self.returns)
        {
            Verdict::Undecided
        } else {
            Verdict::Proven
        }
    }

    #[track_caller]
    fn assert(&self, range: &dyn fmt::Debug, claim: Option<Claim>) {
        assert!(
            self.verdict(claim) == Verdict::Proven,
            "{}",
            Text { findings: self, range, after: None, claim, colour: crate::report::wants_colour() }
        );
    }
}

/// What a twin has proven of its function. `Display` gives the report.
///
/// `R` holds the ranges of the result, and `S` those of what the call leaves behind `&mut`.
#[derive(Clone)]
#[must_use = "an analysis checks nothing until it is asked: call `assert_safe` or `assert_within`"]
pub struct Analysis<R, S = ()> {
    pub(super) range: R,
    pub(super) after: S,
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
        self.findings.tightness.filter(|_: &f64| self.findings.obstacle.is_none())
    }

    /// Whether a larger budget might give a tighter range or fewer alarms. The report says which.
    pub fn budget_ran_out(&self) -> bool {
        self.findings.limit.is_some() || self.findings.obstacle.is_some()
    }
}

impl<R: fmt::Debug, S> Analysis<R, S> {
    /// # Panics
    ///
    /// With the report, if there is an alarm.
    #[track_caller]
    pub fn assert_safe(&self) {
        self.findings.assert(&self.range, None);
    }

    /// # Panics
    ///
    /// If there is a note of this kind, or if notes were lost for lack of room.
    #[track_caller]
    pub fn assert_no(&self, kind: NoteKind) {
        if let Some(note) = self.notes().find(|note: &Note| note.kind == kind) {
            panic!("{note}");
        }
        assert!(
            !self.findings.remarks_cut && self.findings.obstacle.is_none(),
            "the analysis could not keep every note"
        );
    }
}

impl<T: Scalar, S> Analysis<Interval<T>, S> {
    #[track_caller]
    fn claim(&self, bounds: RangeInclusive<T>) -> Option<Claim> {
        let bounds: Result<Range, &'static str> = checked(*bounds.start(), *bounds.end());
        super::validate(bounds.err(), "bounds");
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

    /// # Panics
    ///
    /// With the report, if there is an alarm, if the result may be NaN or outside `bounds`, or if
    /// no run returns at all.
    #[track_caller]
    pub fn assert_within(&self, bounds: RangeInclusive<T>) {
        self.findings.assert(&self.range, self.claim(bounds));
    }
}

impl<R: fmt::Debug, S: fmt::Debug> fmt::Display for Analysis<R, S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        Text {
            findings: &self.findings,
            range: &self.range,
            after: (size_of::<S>() > 0).then_some(&self.after),
            claim: None,
            colour: false,
        }
        .fmt(f)
    }
}

impl<R: fmt::Debug, S: fmt::Debug> fmt::Debug for Analysis<R, S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
