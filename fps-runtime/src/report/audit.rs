//! What a report says of the audit.

use core::fmt::{self, Display, Formatter};

use crate::analysis::findings::audit::{Audit, Deed, Disagreement, Omission, Source};
use crate::analysis::findings::Findings;
use crate::decimal::Shown;
use crate::numeric::kind::Kind;
use crate::numeric::range::Range;
use crate::twin::course::{Branch, Way};
use crate::AlarmKind;

/// How many unreached branches are named.
const LISTED_BRANCHES: usize = 12;

fn reason(omission: Omission) -> &'static str {
    match omission {
        Omission::OnePass => "`splits(0)` asks for one pass",
        Omission::SwitchedOff => "this build has `--cfg fps_unaudited`",
        Omission::Trust => "the function makes a call that is taken on trust, so it must not be run",
        Omission::PointerWidth => "the target's pointer width is not that of the host, on which the function would run",
        Omission::Abort => "a panic would abort this build",
        Omission::Uncallable => "the function cannot be called: an argument has a skipped field, or it returns `!`",
        Omission::NoRun => "no input was found that meets the assumptions and is sure to end soon",
    }
}

fn unreached(f: &mut Formatter<'_>, Branch { site, way }: &Branch) -> fmt::Result {
    match way {
        Way::Return => writeln!(f, "  no run returned"),
        Way::Past => writeln!(f, "  no run reached the unwritten branch of `{}` at {site}", site.text),
        _ => writeln!(f, "  no run reached the branch `{}` at {site}", site.text),
    }
}

/// How many runs agreed and which branches none reached, or why there was no audit.
pub fn summary(f: &mut Formatter<'_>, findings: &Findings) -> fmt::Result {
    match &findings.audit {
        None if findings.obstacle.is_some() => writeln!(f, "not audited: there is no proof"),
        None => writeln!(f, "not audited: {}", reason(Omission::OnePass)),
        Some(Audit::Omitted(omission)) => writeln!(f, "not audited: {}", reason(*omission)),
        Some(Audit::Failed(_)) => writeln!(f, "audit: a real run disagreed, so nothing is proven"),
        Some(Audit::Passed { runs, unreached: branches }) => {
            let plural = if *runs == 1 { "" } else { "s" };
            let coverage = if branches.is_empty() { ", and no branch was missed" } else { "" };
            writeln!(f, "audit: {runs} real run{plural} agreed{coverage}")?;
            branches.iter().take(LISTED_BRANCHES).try_for_each(|branch| unreached(f, branch))?;
            match branches.len().saturating_sub(LISTED_BRANCHES) {
                0 => Ok(()),
                more => writeln!(f, "  and {more} more"),
            }
        }
    }
}

/// A range, or its one value with all its digits.
struct Value(Kind, Range);

impl Display for Value {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let Self(kind, range) = *self;
        match (kind, range.as_point(), range.as_integer()) {
            (Kind::F32, Some(x), _) => write!(f, "{:?}", x as f32),
            (Kind::F64, Some(x), _) => write!(f, "{x:?}"),
            (Kind::F32 | Kind::F64 | Kind::Bool, ..) | (.., None) => Shown(kind, range).fmt(f),
            (.., Some(integer)) => write!(f, "{integer}"),
        }
    }
}

impl Display for Disagreement {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let source = match self.source {
            Source::Proof => "the proof",
            Source::Simulation => "the twin's simulation",
            Source::PointPass => "the twin, on this input alone,",
        };
        match &self.deed {
            Deed::Returns => write!(f, "it returns, where {source} never does"),
            &Deed::Gives { output, kind, actual, allowed } => {
                let name = self.names.get(output).map_or("result", |name| name);
                write!(f, "`{name}` is {}, where {source} has {}", Value(kind, actual), Value(kind, allowed))
            }
            Deed::Panics(message) => write!(f, "it panics with {message:?}, where {source} has no such alarm"),
            Deed::Faults(kind, site) => {
                let fault = match kind {
                    AlarmKind::Nan => "gives NaN",
                    AlarmKind::Overflow => "overflows",
                    AlarmKind::DivisionByZero => "divides by zero",
                    AlarmKind::Panic => "panics in a debug build",
                };
                write!(f, "`{}` at {site} {fault}, where {source} has no such alarm", site.text)
            }
            Deed::BreaksAssumption => write!(f, "it fails an `assume`, where {source} meets them all"),
            Deed::DrawsMore => write!(f, "it draws more values than {source}"),
        }
    }
}
