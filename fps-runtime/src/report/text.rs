//! The facts of a report, in their order.

use core::fmt::{self, Display, Formatter};

use super::message::{Message, Severity};
#[cfg(feature = "std")]
use crate::analysis::findings::{audit::Audit, influences};
use crate::analysis::findings::{Claim, Findings, Limit};
use crate::decimal::{write_bound, Shown};
use crate::engine::CALL_DEPTH;
use crate::log::{Obstacle, Remark, Site, Subject};
use crate::numeric::kind::Kind;
use crate::{Alarm, Hardware, Verdict};

/// How many inputs are named with their influence.
#[cfg(feature = "std")]
const LISTED_INFLUENCES: usize = 8;
/// How many places are named for one assumption about the target.
const LISTED_PLACES: usize = 5;
/// How many digits of the tightness are shown.
const TIGHTNESS_DIGITS: i32 = 4;

/// A report.
pub struct Text<'a> {
    pub findings: &'a Findings,
    pub range: &'a dyn fmt::Debug,
    pub after: Option<&'a dyn fmt::Debug>,
    pub claim: Option<Claim>,
    #[cfg_attr(not(feature = "std"), allow(dead_code))]
    pub colour: bool,
}

/// The bounds of a claim as the user wrote them, not rounded outward.
struct Stated(Claim);

impl Display for Stated {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let Claim { kind, bounds, .. } = self.0;
        // Only `std` prints the shortest digits: their tables are large for a microcontroller.
        match kind {
            Kind::F32 if cfg!(feature = "std") => write!(f, "[{:?}, {:?}]", bounds.lo as f32 + 0.0, bounds.hi as f32),
            Kind::F64 if cfg!(feature = "std") => write!(f, "[{:?}, {:?}]", bounds.lo + 0.0, bounds.hi),
            _ => Shown(kind, bounds).fmt(f),
        }
    }
}

struct Operands<'a>(Alarm<'a>);

impl Display for Operands<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let mut separators = ["with ", " and "].into_iter();
        self.0.shown_operands().try_for_each(|operand| write!(f, "{}{operand}", separators.next().unwrap_or("")))
    }
}

/// Where an assumption about the target matters.
fn places(f: &mut Formatter<'_>, remarks: &[Remark], subject: Subject) -> fmt::Result {
    let mut sites = remarks.iter().filter(|remark| remark.subject == subject).map(|remark| remark.site);
    sites.by_ref().take(LISTED_PLACES).try_for_each(|site| writeln!(f, "  at {site}: {}", site.text))?;
    match sites.count() {
        0 => Ok(()),
        more => writeln!(f, "  and at {more} more"),
    }
}

impl Text<'_> {
    fn message(&self, f: &mut Formatter<'_>, message: &Message<'_>) -> fmt::Result {
        #[cfg(feature = "std")]
        if let Some(rendered) = super::snippet::render(message, self.colour) {
            return writeln!(f, "{rendered}\n");
        }
        let severity = match message.severity {
            Severity::Error => "error",
            Severity::Warning => "warning",
            Severity::Note => "note",
        };
        writeln!(f, "{severity}: {}\n  --> {}: {}", message.title, message.site, message.site.text)?;
        message.label.iter().try_for_each(|label| writeln!(f, "  = {label}"))?;
        message.calls.iter().try_for_each(|call| writeln!(f, "  = called at {call}: {}", call.text))?;
        message.input.iter().try_for_each(|input| writeln!(f, "  = it happens in {input}"))
    }

    fn remark(
        &self,
        f: &mut Formatter<'_>,
        severity: Severity,
        site: &'static Site,
        title: fmt::Arguments<'_>,
    ) -> fmt::Result {
        self.message(f, &Message { severity, site, title, label: None, calls: &[], input: None })
    }

    fn alarms(&self, f: &mut Formatter<'_>) -> fmt::Result {
        for (alarm, accepted) in self.findings.all_alarms() {
            let Some(raised) = alarm.raised else { continue };
            let (severity, suffix) = match (accepted, alarm.is_confirmed()) {
                (true, _) => (Severity::Note, ", which is accepted"),
                (false, true) => (Severity::Error, ""),
                (false, false) => (Severity::Warning, ", though no input is known to do so"),
            };
            let operands = Operands(alarm);
            let label = alarm.shown_operands().next().map(|_| &operands as &dyn Display);
            self.message(
                f,
                &Message {
                    severity,
                    site: alarm.site,
                    title: format_args!("this {}{suffix}", alarm.kind.headline()),
                    label,
                    calls: &raised.calls,
                    input: alarm.input,
                },
            )?;
        }
        let Some((obstacle, site)) = self.findings.obstacle else {
            return Ok(());
        };
        let site = site.unwrap_or(self.findings.site);
        let reason = match obstacle {
            Obstacle::StoreFull => "its store is full",
            Obstacle::Work => "it has used up its work",
            Obstacle::Recursion => {
                return self.remark(
                    f,
                    Severity::Error,
                    site,
                    format_args!("the analysis gave up: recursion or calls nest more than {CALL_DEPTH} deep"),
                );
            }
            Obstacle::Reference => "it cannot follow the reference here",
            Obstacle::Iterator => "it cannot tell how far this iterator has moved",
            Obstacle::Pattern => "this constant holds a string, a slice, a `..=` range or a skipped field",
            Obstacle::Drop => "it cannot follow the `Drop` of an argument",
            Obstacle::Disagreement => "a real run did what the twin rules out",
        };
        let (label, input) = self.disagreement().unzip();
        let severity = Severity::Error;
        self.message(
            f,
            &Message {
                severity,
                site,
                title: format_args!("the analysis gave up: {reason}"),
                label,
                calls: &[],
                input,
            },
        )
    }

    /// What the run did that failed the audit, and its call.
    fn disagreement(&self) -> Option<(&dyn Display, &str)> {
        #[cfg(feature = "std")]
        if let Some(Audit::Failed(disagreement)) = &self.findings.audit {
            return Some((disagreement, &disagreement.call));
        }
        None
    }

    fn remarks(&self, f: &mut Formatter<'_>) -> fmt::Result {
        for &Remark { site, subject } in self.findings.remarks.iter() {
            match subject {
                Subject::Note(kind) => {
                    self.remark(f, Severity::Note, site, format_args!("this {}", kind.headline()))?
                }
                Subject::Assumption => {
                    self.remark(f, Severity::Note, site, format_args!("the range of this call is assumed"))?
                }
                Subject::Target(_) | Subject::Library(..) => {}
            }
        }
        let remarks = &*self.findings.remarks;
        for (index, remark) in remarks.iter().enumerate() {
            match remark.subject {
                Subject::Library(name, ulps) => writeln!(f, "assumed: `{name}` is within {ulps} ulps")?,
                Subject::Target(text) if remarks[..index].iter().all(|earlier| earlier.subject != remark.subject) => {
                    writeln!(f, "assumed: {text}")?;
                    places(f, remarks, remark.subject)?;
                }
                _ => {}
            }
        }
        if self.findings.remarks_cut {
            writeln!(f, "further notes or assumptions found no room")?;
        }
        match self.findings.options.hardware {
            Hardware::Ieee => Ok(()),
            Hardware::FlushToZero => writeln!(f, "hardware: subnormals may be flushed to zero"),
            Hardware::X87 => writeln!(f, "hardware: results may be rounded twice"),
        }
    }

    fn ranges(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let findings = self.findings;
        if !findings.returns {
            return writeln!(f, "`{}` never returns", findings.site.text);
        }
        write!(f, "`{}` returns {:?}", findings.site.text, self.range)?;
        if let Some(tightness) = findings.tightness.filter(|_| findings.obstacle.is_none()) {
            f.write_str(", at most ")?;
            write_bound(f, tightness, TIGHTNESS_DIGITS, true)?;
            f.write_str(" times as wide as the true range")?;
        }
        writeln!(f)?;
        self.after.iter().try_for_each(|after| writeln!(f, "and leaves {after:?}"))?;
        #[cfg(feature = "std")]
        for influence in influences(&findings.sways).iter().take(LISTED_INFLUENCES) {
            write!(f, "  `{}` ", influence.name())?;
            match influence.slope() {
                Some(slope) if slope.lo() == 0.0 && slope.hi() == 0.0 => writeln!(f, "has no influence")?,
                Some(slope) => writeln!(
                    f,
                    "causes {:.0}% of the range, with slope {}",
                    100.0 * influence.share(),
                    Shown(Kind::F32, slope.range)
                )?,
                None => writeln!(f, "causes about {:.0}% of the range", 100.0 * influence.share())?,
            }
        }
        match findings.limit {
            Some(Limit::Splits) => writeln!(f, "the budget of {} splits ran out", findings.options.splits),
            Some(Limit::Work) => writeln!(f, "the budget of work ran out, or stopped bringing progress"),
            Some(Limit::Store) => writeln!(f, "the store had no room for more splits"),
            None => Ok(()),
        }
    }

    /// What might decide an undecided claim.
    fn advice(&self) -> &'static str {
        match (self.findings.obstacle, self.findings.limit) {
            _ if !self.findings.returns => "check the ranges of the inputs, and each `assume`",
            (Some((Obstacle::StoreFull, _)), _) | (None, Some(Limit::Store)) => {
                "enable `alloc`, or raise FPS_STORE_SCALE"
            }
            (Some((Obstacle::Recursion, _)), _) => "write the recursion as a loop",
            (Some((Obstacle::Reference, _)), _) => "use an index or a copy in place of the reference",
            (Some((Obstacle::Pattern, _)), _) => "write the pattern out",
            (Some((Obstacle::Drop, _)), _) => "pass that argument by reference",
            (Some((Obstacle::Iterator, _)), _) => "loop over indices instead",
            (Some((Obstacle::Disagreement, _)), _) => {
                "this is a fault of fps_analyze, so please report it with that input; \
                 a method may not be the one that its twin models, such as `micromath`'s `sqrt`"
            }
            (Some((Obstacle::Work, _)), _) | (None, Some(Limit::Work)) => "raise `Options::work`",
            (None, Some(Limit::Splits)) => "raise `Options::splits`",
            _ if self.findings.options.splits == 0 => "raise `Options::splits`",
            _ => "lower `Options::tolerance`, or for a loop raise `unroll`",
        }
    }

    fn verdict(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let findings = self.findings;
        let escape = self.claim.and_then(|claim| Some((claim, findings.escape(claim.bounds)?)));
        match (findings.verdict(self.claim), escape, self.claim) {
            (Verdict::Proven, ..) => write!(f, "verdict: proven"),
            (_, Some((claim, (call, result))), _) => {
                write!(
                    f,
                    "verdict: refuted: this input leaves the range {}: {call} gives {}",
                    Stated(claim),
                    Shown(claim.kind, result)
                )
            }
            (Verdict::Refuted, ..) => {
                write!(f, "verdict: refuted by {}", findings.alarms().find_map(|alarm| alarm.input).unwrap_or(""))
            }
            (_, _, Some(claim)) if !claim.bounds.encloses(claim.range) => {
                write!(f, "verdict: undecided: could not prove the range {}; {}", Stated(claim), self.advice())
            }
            _ => write!(f, "verdict: undecided: could not prove it; {}", self.advice()),
        }
    }
}

impl Display for Text<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        self.alarms(f)?;
        self.remarks(f)?;
        self.ranges(f)?;
        #[cfg(feature = "std")]
        super::audit::summary(f, self.findings)?;
        #[cfg(not(feature = "std"))]
        f.write_str("not audited: that needs `std`\n")?;
        self.verdict(f)
    }
}
