//! Holds an analysis against real runs, and against what a test expects of it.

pub use fps_runtime::AlarmKind::{DivisionByZero, Nan, Overflow, Panic};
pub use fps_runtime::{any, fps_analyze, maybe, trusted, AlarmKind, Analysis, Interval, Options};

use crate::random::Random;
use std::ops::RangeInclusive;
use std::panic::{catch_unwind, resume_unwind, AssertUnwindSafe};

pub const DEFAULT: Options = Options::new();
pub const ONE_PASS: Options = Options::new().splits(0);

/// Analyses a call, and runs it on inputs from its ranges.
macro_rules! claim {
    ($function:expr, $twin:expr, $options:expr $(, $input:expr)*) => {
        Claim::new(&$twin(&$options $(, $input)*), |_random| $function($(Draw::draw(&$input, _random)),*))
    };
}

pub(crate) use claim;

pub trait Draw<T> {
    fn draw(&self, random: &mut Random) -> T;
}

macro_rules! draws {
    ($($type:ty)*) => {$(
        impl Draw<$type> for $type {
            fn draw(&self, _: &mut Random) -> $type {
                *self
            }
        }

        impl Draw<$type> for RangeInclusive<$type> {
            fn draw(&self, random: &mut Random) -> $type {
                (random.double_within(*self.start() as f64, *self.end() as f64) as $type).clamp(*self.start(), *self.end())
            }
        }
    )*};
}

draws!(f32 f64 u8 u16 u32 u64 usize i8 i16 i32 i64);

impl<T, D: Draw<T>, const N: usize> Draw<[T; N]> for [D; N] {
    fn draw(&self, random: &mut Random) -> [T; N] {
        std::array::from_fn(|index| self[index].draw(random))
    }
}

pub struct Claim {
    range: (f64, f64),
    may_be_nan: bool,
    alarms: Vec<(AlarmKind, bool)>,
    reached: (f64, f64),
    report: String,
}

impl Claim {
    #[track_caller]
    pub fn new<T: fps_runtime::Scalar + Into<f64>, S: Copy + std::fmt::Debug>(
        analysis: &Analysis<Interval<T>, S>,
        run: impl Fn(&mut Random) -> T,
    ) -> Self {
        let (range, random) = (analysis.range(), &mut Random(1));
        let mut claim = Self {
            range: (range.lo().into(), range.hi().into()),
            may_be_nan: range.may_be_nan(),
            alarms: analysis.alarms().map(|alarm| (alarm.kind(), alarm.is_confirmed())).collect(),
            reached: (f64::INFINITY, f64::NEG_INFINITY),
            report: analysis.to_string(),
        };
        assert!(!claim.report.contains("gave up"), "{}", claim.report);
        for _ in 0..300 {
            claim = claim.run(|| run(random));
        }
        claim
    }

    #[track_caller]
    fn expect(self, holds: bool, what: impl std::fmt::Display) -> Self {
        assert!(holds, "{what}\n{}", self.report);
        self
    }

    /// One more real run.
    #[track_caller]
    pub fn run<T: Into<f64>>(self, run: impl FnOnce() -> T) -> Self {
        match catch_unwind(AssertUnwindSafe(run)).map(Into::into) {
            Ok(result) if result.is_nan() => {
                let admitted = self.may_be_nan;
                self.expect(admitted, "a run returns NaN")
            }
            Ok(result) => self.reaches(result, result),
            Err(_) if self.alarms.iter().any(|alarm| alarm.0 == Panic) => self,
            Err(payload) => resume_unwind(payload),
        }
    }

    #[track_caller]
    pub fn reaches(mut self, lo: f64, hi: f64) -> Self {
        self.reached = (self.reached.0.min(lo), self.reached.1.max(hi));
        let holds = self.range.0 <= lo && hi <= self.range.1;
        self.expect(holds, format_args!("runs reach [{lo}, {hi}]"))
    }

    #[track_caller]
    pub fn within(self, lo: f64, hi: f64) -> Self {
        let holds = lo <= self.range.0 && self.range.1 <= hi;
        self.expect(holds, format_args!("not within [{lo}, {hi}]"))
    }

    /// The range is at most so many times as wide as what runs reach.
    #[track_caller]
    pub fn ratio(self, most: f64) -> Self {
        let (width, reached) = (self.range.1 - self.range.0, self.reached);
        self.expect(width <= most * (reached.1 - reached.0), format_args!("runs reach only {reached:?}"))
    }

    #[track_caller]
    pub fn safe(self) -> Self {
        let holds = self.alarms.is_empty() && !self.may_be_nan;
        self.expect(holds, "a false alarm")
    }

    /// Safe, and no wider than what runs reach.
    #[track_caller]
    pub fn tight(self) -> Self {
        self.safe().ratio(1.01)
    }

    #[track_caller]
    pub fn alarm(self, kind: AlarmKind) -> Self {
        let holds = self.alarms.iter().any(|alarm| alarm.0 == kind);
        self.expect(holds, format_args!("no {kind:?} alarm"))
    }

    #[track_caller]
    pub fn confirmed(self) -> Self {
        let holds = self.alarms.iter().any(|alarm| alarm.1);
        self.expect(holds, "no alarm is confirmed")
    }
}
