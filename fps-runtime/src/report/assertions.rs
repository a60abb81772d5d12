//! The methods of an analysis that print: its assertions, its listing and its `Display`.

use core::fmt;
use core::ops::RangeInclusive;

use super::text::Text;
use crate::analysis::findings::{Claim, Findings};
use crate::{Analysis, Interval, NoteKind, Scalar, Verdict};

/// Whether a panic's message should have colour: on a terminal only, and unless `NO_COLOR` is set.
fn wants_colour() -> bool {
    #[cfg(feature = "std")]
    return std::io::IsTerminal::is_terminal(&std::io::stderr())
        && std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty());
    #[cfg(not(feature = "std"))]
    false
}

#[track_caller]
fn assert_proven(findings: &Findings, range: &dyn fmt::Debug, claim: Option<Claim>) {
    assert!(
        findings.verdict(claim) == Verdict::Proven,
        "{}",
        Text { findings, range, after: None, claim, colour: wants_colour() }
    );
}

impl<R: fmt::Debug, S> Analysis<R, S> {
    /// # Panics
    ///
    /// With the report, if there is an alarm.
    #[track_caller]
    pub fn assert_safe(&self) {
        assert_proven(&self.findings, &self.range, None);
    }

    /// # Panics
    ///
    /// If there is a note of this kind, if notes were lost for lack of room, or if the analysis gave up.
    #[track_caller]
    pub fn assert_no(&self, kind: NoteKind) {
        if let Some(note) = self.notes().find(|note| note.kind == kind) {
            panic!("{note}");
        }
        if self.findings.obstacle.is_some() {
            self.assert_safe();
        }
        assert!(!self.findings.remarks_cut, "the analysis could not keep every note");
    }
}

impl<T: Scalar, S> Analysis<Interval<T>, S> {
    /// # Panics
    ///
    /// With the report, if there is an alarm, if the result may be NaN or outside `bounds`, or if
    /// no run returns at all.
    #[track_caller]
    pub fn assert_within(&self, bounds: RangeInclusive<T>) {
        assert_proven(&self.findings, &self.range, self.claim(bounds));
    }
}

#[cfg(feature = "std")]
impl<R, S> Analysis<R, S> {
    /// The source of the functions that ran, with the ranges of [`variables`](Self::variables) beside
    /// it, and with the branches marked that no input reaches.
    pub fn listing(&self) -> std::string::String {
        super::listing::text(&self.findings)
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
