//! What a pass finds, beside ranges: alarms, notes and assumptions, each at its place in the source.

#[cfg(feature = "std")]
pub mod trace;

use crate::buffer::{Buffer, SCALE};
use crate::numeric::kind::Kind;
use crate::numeric::range::Range;

/// A place in annotated code. Its address is its identity.
#[derive(Debug)]
#[allow(missing_docs)]
pub struct Site {
    pub file: &'static str,
    pub line: u32,
    pub column: u32,
    pub text: &'static str,
    /// The kinds of alarm that are intended here, one bit each.
    pub accepted: u8,
    /// Of a function: its `unroll` argument.
    pub unroll: Option<u32>,
}

#[allow(missing_docs)]
impl Site {
    pub const fn new(file: &'static str, line: u32, column: u32, text: &'static str, accepted: u8) -> Self {
        Self { file, line, column, text, accepted, unroll: None }
    }

    pub const fn unroll(self, unroll: u32) -> Self {
        Self { unroll: Some(unroll), ..self }
    }
}

/// What an operation may do wrong.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
pub enum AlarmKind {
    /// Make a NaN out of operands that are none.
    Nan,
    /// Round a finite result to infinity.
    Overflow,
    /// Give an exact infinity from finite operands, as `1.0 / 0.0` and `0.0.ln()` do.
    DivisionByZero,
    /// Panic, in a debug build at least.
    Panic,
}

/// A loss of precision that is reported, and is no failure.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub enum NoteKind {
    /// A sum may lose one operand altogether.
    Absorption,
    /// A difference always loses at least half of its operands' digits.
    Cancellation,
    /// A product, quotient or cast of numbers that are not zero may be zero.
    Underflow,
}

/// Why a pass gave up.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Obstacle {
    StoreFull,
    Work,
    Recursion,
    Reference,
    Iterator,
    Pattern,
    /// An argument has `Drop`, and is passed by value.
    Drop,
    /// The untouched function did something that its twin ruled out.
    #[cfg_attr(not(feature = "std"), allow(dead_code))]
    Disagreement,
}

/// An alarm that some pass has raised.
#[derive(Clone, Debug)]
pub struct Raised {
    pub site: &'static Site,
    pub what: AlarmKind,
    pub kind: Kind,
    /// Empty where there is no such operand.
    pub operands: [Range; 2],
    /// The calls that first led here, innermost first.
    pub calls: Buffer<&'static Site, 2>,
    /// The inputs that its operands and the branches before it depend on.
    pub inputs: u32,
}

impl Raised {
    /// Whether the user has marked it as intended.
    pub fn is_accepted(&self) -> bool {
        self.site.accepted >> self.what as u8 & 1 == 1
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Subject {
    Note(NoteKind),
    /// The result of a call was taken on trust.
    Assumption,
    /// The target is taken to be like the host, in the way that the text says.
    Target(&'static str),
    /// A library function was allowed so many ulps.
    Library(&'static str, u32),
}

#[derive(Clone, Copy, Debug)]
pub struct Remark {
    pub site: &'static Site,
    pub subject: Subject,
}

pub type Alarms = Buffer<Raised, { 4 * SCALE }>;
pub type Remarks = Buffer<Remark, { 6 * SCALE }>;

/// How many alarms have a bit of their own in a set of them.
pub const DISTINCT_ALARMS: usize = u64::BITS as usize - 1;

/// The bit of an alarm in a set of them. The last bit stands for all later ones.
pub fn alarm_bit(index: usize) -> u64 {
    1 << index.min(DISTINCT_ALARMS)
}

pub struct Log {
    pub alarms: Alarms,
    pub remarks: Remarks,
    /// Some remark found no room.
    pub remarks_cut: bool,
    /// The alarms of the current pass.
    pub raised: u64,
    pub obstacle: Option<(Obstacle, Option<&'static Site>)>,
    pub work_ran_out: bool,
    /// Some call was taken on trust, so the untouched function must not be run.
    pub trusts: bool,
    /// Some operation gives another result on the target, so the untouched function shows nothing.
    pub unlike_host: bool,
    /// Some value was drawn that cannot be split.
    pub draws_freely: bool,
    /// The values that the current simulation has drawn, arguments first.
    #[cfg(feature = "std")]
    pub draws: alloc::vec::Vec<(Kind, Range)>,
    /// How many of them it had drawn when it first took one of several results that a real run may
    /// have. Without that, a real run is bound to match it bit for bit.
    #[cfg(feature = "std")]
    pub first_guess: Option<usize>,
    /// Constants that the first pass has compared with.
    #[cfg(feature = "std")]
    pub compared: alloc::vec::Vec<f64>,
    #[cfg(feature = "std")]
    pub trace: trace::Trace,
}

impl Log {
    #[inline(always)]
    pub fn new() -> Self {
        Self {
            alarms: Buffer::new(),
            remarks: Buffer::new(),
            remarks_cut: false,
            raised: 0,
            obstacle: None,
            work_ran_out: false,
            trusts: false,
            unlike_host: false,
            draws_freely: false,
            #[cfg(feature = "std")]
            draws: alloc::vec::Vec::new(),
            #[cfg(feature = "std")]
            first_guess: None,
            #[cfg(feature = "std")]
            compared: alloc::vec::Vec::new(),
            #[cfg(feature = "std")]
            trace: trace::Trace::default(),
        }
    }

    /// Adds a remark, once for each site; for a library function, once with its largest allowance.
    pub fn remark(&mut self, site: &'static Site, subject: Subject) {
        for known in self.remarks.iter_mut() {
            match (&mut known.subject, subject) {
                (Subject::Library(known, most), Subject::Library(name, ulps)) if *known == name => {
                    return *most = ulps.max(*most)
                }
                (old, new) if *old == new && core::ptr::eq(known.site, site) => return,
                _ => {}
            }
        }
        if !self.remarks.push(Remark { site, subject }) {
            self.remarks_cut = true;
            displace(&mut self.remarks, Remark { site, subject });
        }
    }

    /// Notes that the result of a call was taken on trust.
    pub fn assume(&mut self, site: &'static Site) {
        self.trusts = true;
        self.remark(site, Subject::Assumption);
    }

    /// Notes that a simulation goes on with one of several results that a real run may have.
    #[inline(always)]
    pub fn guess(&mut self) {
        #[cfg(feature = "std")]
        self.first_guess.get_or_insert(self.draws.len());
    }

    /// The same, if `range` has several members.
    #[inline(always)]
    pub fn guess_unless_single(&mut self, kind: Kind, range: Range) {
        if cfg!(feature = "std") && range.as_point().is_none() && (kind.is_float() || range.as_integer().is_none()) {
            self.guess();
        }
    }

    pub fn record_draw(&mut self, _kind: Kind, _value: Range) {
        #[cfg(feature = "std")]
        self.draws.push((_kind, _value));
    }
}

/// In a full store, an assumption that is not yet listed takes the place of a note or of a repetition.
fn displace(remarks: &mut [Remark], remark: Remark) {
    let is_dispensable = |subject, earlier: &[Remark]| {
        matches!(subject, Subject::Note(_)) || earlier.iter().any(|known| known.subject == subject)
    };
    let spare = (0..remarks.len()).rfind(|&index| is_dispensable(remarks[index].subject, &remarks[..index]));
    if let Some(index) = spare.filter(|_| !is_dispensable(remark.subject, remarks)) {
        remarks[index] = remark;
    }
}

#[cfg(test)]
mod tests {
    use super::Subject::{Note, Target};
    use super::{displace, NoteKind, Remark, Site};

    #[test]
    fn a_full_store_keeps_assumptions_before_notes_and_repetitions() {
        static SITE: Site = Site::new("", 0, 0, "", 0);
        let remark = |subject| Remark { site: &SITE, subject };
        let mut remarks = [Note(NoteKind::Underflow), Target("a"), Target("a")].map(remark);
        for subject in [Note(NoteKind::Absorption), Target("b"), Target("a"), Target("c"), Target("d")] {
            displace(&mut remarks, remark(subject));
        }
        assert_eq!(remarks.map(|remark| remark.subject), [Target("c"), Target("a"), Target("b")]);
    }
}
