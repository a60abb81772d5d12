//! All that an analysis has found but its typed ranges, and the verdict that follows from it.

mod alarm;
#[cfg(feature = "std")]
pub mod audit;
#[cfg(feature = "std")]
mod explanation;

#[cfg(feature = "std")]
use std::{boxed::Box, string::String, vec::Vec};

pub use alarm::{Alarm, Note};
#[cfg(feature = "std")]
pub use explanation::{influences, Influence, Sway, Variable};

use crate::buffer::Buffer;
use crate::log::{alarm_bit, Alarms, Log, Obstacle, Remarks, Site, Subject};
use crate::numeric::kind::Kind;
use crate::numeric::range::Range;
use crate::{AlarmKind, Options};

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

/// That a scalar result, proven to lie in `range`, lies within `bounds`.
#[derive(Clone, Copy)]
pub struct Claim {
    pub kind: Kind,
    pub bounds: Range,
    pub range: Range,
}

/// A run of the untouched function that has returned.
#[cfg(feature = "std")]
#[derive(Clone, Debug)]
pub struct Witness {
    /// The call, as Rust.
    pub call: String,
    /// The first scalar of its result.
    pub result: Range,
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
    /// Why nothing is proven, and where.
    pub obstacle: Option<(Obstacle, Option<&'static Site>)>,
    pub limit: Option<Limit>,
    pub returns: bool,
    pub tightness: Option<f64>,
    /// For each alarm, a call that triggers it.
    #[cfg(feature = "std")]
    pub confirmed: Vec<Option<String>>,
    /// The runs with the least, the greatest and a NaN result.
    #[cfg(feature = "std")]
    pub extremes: Vec<Witness>,
    /// Absent if nothing followed the first pass.
    #[cfg(feature = "std")]
    pub audit: Option<audit::Audit>,
    #[cfg(feature = "std")]
    pub sways: Vec<Sway>,
    #[cfg(feature = "std")]
    pub trace: Option<Box<crate::log::trace::Trace>>,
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
            tightness: None,
            #[cfg(feature = "std")]
            confirmed: Vec::new(),
            #[cfg(feature = "std")]
            extremes: Vec::new(),
            #[cfg(feature = "std")]
            audit: None,
            #[cfg(feature = "std")]
            sways: Vec::new(),
            #[cfg(feature = "std")]
            trace: None,
        }
    }

    pub(super) fn take(&mut self, log: &mut Log) {
        core::mem::swap(&mut self.alarms, &mut log.alarms);
        core::mem::swap(&mut self.remarks, &mut log.remarks);
        self.remarks_cut = log.remarks_cut;
    }

    /// The alarms that stand, in the order of execution, and whether each is accepted.
    pub fn all_alarms(&self) -> impl Iterator<Item = (Alarm<'_>, bool)> {
        let standing = self.alarms.iter().enumerate().filter(|(index, _)| self.raised & alarm_bit(*index) != 0);
        let known = standing.map(|(index, raised)| {
            let alarm = Alarm { site: raised.site, kind: raised.what, raised: Some(raised), input: self.input(index) };
            (alarm, raised.is_accepted())
        });
        let anything = self.obstacle.into_iter().flat_map(|(_, site)| {
            [AlarmKind::Nan, AlarmKind::Overflow, AlarmKind::DivisionByZero, AlarmKind::Panic]
                .map(|kind| (Alarm { site: site.unwrap_or(self.site), kind, raised: None, input: None }, false))
        });
        known.chain(anything)
    }

    fn input(&self, _alarm: usize) -> Option<&str> {
        #[cfg(feature = "std")]
        return self.confirmed.get(_alarm)?.as_deref();
        #[cfg(not(feature = "std"))]
        None
    }

    pub fn alarms(&self) -> impl Iterator<Item = Alarm<'_>> {
        self.all_alarms().filter_map(|(alarm, accepted)| (!accepted).then_some(alarm))
    }

    pub fn notes(&self) -> impl Iterator<Item = Note> + '_ {
        self.remarks.iter().filter_map(|remark| match remark.subject {
            Subject::Note(kind) => Some(Note { site: remark.site, kind }),
            _ => None,
        })
    }

    /// A real run whose result is outside `bounds`: its call and its result.
    pub fn escape(&self, _bounds: Range) -> Option<(&str, Range)> {
        #[cfg(feature = "std")]
        return self.extremes.iter().find(|run| !_bounds.encloses(run.result)).map(|run| (&*run.call, run.result));
        #[cfg(not(feature = "std"))]
        None
    }

    /// An obstacle raises every kind of alarm, so nothing is proven beside one.
    pub fn verdict(&self, claim: Option<Claim>) -> Verdict {
        if self.alarms().any(|alarm| alarm.is_confirmed())
            || claim.is_some_and(|claim| self.escape(claim.bounds).is_some())
        {
            Verdict::Refuted
        } else if self.alarms().next().is_some()
            || claim.is_some_and(|claim| !claim.bounds.encloses(claim.range) || !self.returns)
        {
            Verdict::Undecided
        } else {
            Verdict::Proven
        }
    }
}
