//! The exactly specified float operations, on plain ranges.

use arrayvec::ArrayVec;

use super::bounds::{greater, lesser, Bounds};
use super::format::{Format, Hardware, CLASSES};
use super::range::{least, most, Range};

/// What may go wrong in an operation.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Faults {
    pub nan: bool,
    pub overflow: bool,
    pub pole: bool,
    pub panic: bool,
}

/// The possible results of an operation, and its possible faults.
#[derive(Clone, Copy, Debug)]
pub struct Outcome {
    pub range: Range,
    pub faults: Faults,
}

impl Outcome {
    #[inline(always)]
    pub fn clean(range: Range) -> Self {
        Self { range, faults: Faults::default() }
    }

    /// Adds a NaN made from numbers.
    pub fn add_invalid(&mut self) {
        self.faults.nan = true;
        self.range.nan = true;
    }

    /// Adds the results for one class of operands. An infinity from `finite` operands is a pole
    /// if it is `exact`, and an overflow otherwise.
    pub fn add(&mut self, results: Range, finite: bool, exact: bool) {
        self.faults.nan |= results.nan;
        let infinite = finite && results.has_numbers() && results.magnitude() == f64::INFINITY;
        self.faults.pole |= infinite && exact;
        self.faults.overflow |= infinite && !exact;
        self.range = self.range.join(results);
    }
}

/// The four basic operations.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Basic {
    Add,
    Sub,
    Mul,
    Div,
}

impl Basic {
    #[inline(always)]
    pub fn apply(self, x: f64, y: f64) -> f64 {
        match self {
            Self::Add => x + y,
            Self::Sub => x - y,
            Self::Mul => x * y,
            Self::Div => x / y,
        }
    }
}

/// What the hardware may give where IEEE 754 gives `result`.
fn on_hardware(format: Format, result: f64) -> Range {
    let exact = Range::point(result);
    if format.hardware != Hardware::X87 || format.single || result.is_nan() {
        return format.flushed(exact);
    }
    // Rounding twice is off by at most one place, and keeps the sign.
    let side = if result.is_sign_negative() { Range::NEGATIVE } else { Range::POSITIVE };
    Range::new(result.next_down(), result.next_up()).meet(side)
}

/// `a op b` where that is plainly finite and free of faults.
/// Sound: the rounded operation is monotone in each operand, so its extremes lie at corners.
#[inline(always)]
pub fn ordinary(format: Format, op: Basic, a: Range, b: Range) -> Option<Range> {
    if !(a.is_finite() && b.is_finite() && format.hardware == Hardware::Ieee) {
        return None;
    }
    let (lo, hi) = match op {
        Basic::Add | Basic::Sub if a.hole + b.hole > 0.0 => return None,
        Basic::Add => (a.lo + b.lo, a.hi + b.hi),
        Basic::Sub => (a.lo - b.hi, a.hi - b.lo),
        _ if a.hole + b.hole > 0.0 || op == Basic::Div && b.bounds().contains(0.0) => return None,
        Basic::Mul | Basic::Div => {
            let p = op.apply(a.lo, b.lo);
            let q = op.apply(a.lo, b.hi);
            let r = op.apply(a.hi, b.lo);
            let s = op.apply(a.hi, b.hi);
            (least(least(p, q), least(r, s)), most(most(p, q), most(r, s)))
        }
    };
    let range = Range::new(format.round(lo), format.round(hi));
    range.is_finite().then_some(range)
}

/// `a op b`; `same` says that both operands are one value.
/// Sound: on each pair of classes the result is monotone in each operand, or NaN throughout.
pub fn basic(format: Format, op: Basic, a: Range, b: Range, same: bool) -> Outcome {
    let same = same && !format.may_flush(a);
    if same && op == Basic::Mul {
        let magnitudes = a.absolute();
        return basic(format, op, magnitudes, magnitudes, false);
    }
    if let Some(range) = ordinary(format, op, a.with_nan(false), b.with_nan(false)).filter(|_| !same) {
        return Outcome::clean(range.with_nan(a.nan || b.nan));
    }
    let mut outcome = Outcome::clean(Range::EMPTY.with_nan(a.nan || b.nan));
    let right: ArrayVec<Range, CLASSES> = format.classes(format.flushed(b)).collect();
    for x in format.classes(format.flushed(a)) {
        for y in right.iter().filter(|y| !same || y.same(x)) {
            let finite = x.is_finite() && y.is_finite();
            let rounds = finite && !x.has_zero() && !y.has_zero();
            let corners = [(x.lo, y.lo), (x.hi, y.hi), (x.lo, y.hi), (x.hi, y.lo)];
            let ends = corners[..if same { 2 } else { 4 }].iter().map(|&(p, q)| format.round(op.apply(p, q)));
            let (lo, hi) =
                ends.fold((f64::INFINITY, f64::NEG_INFINITY), |(lo, hi), end| (least(lo, end), most(hi, end)));
            let results = match format.hardware {
                _ if op.apply(x.lo, y.lo).is_nan() => Range::NAN,
                Hardware::X87 if rounds => Range::new(on_hardware(format, lo).lo, on_hardware(format, hi).hi),
                _ => format.flushed(Range::new(lo, hi)),
            };
            outcome.add(results, finite, op == Basic::Div && y.has_zero());
        }
    }
    outcome
}

/// Sound: the square root is monotone, and NaN below `-0.0`.
pub fn sqrt(format: Format, a: Range) -> Outcome {
    let valid = format.flushed(a).meet(Range::new(-0.0, f64::INFINITY));
    let mut outcome = Outcome::clean(Range::EMPTY.with_nan(a.nan));
    for x in [valid.lo, valid.hi].into_iter().filter(|_| valid.has_numbers()) {
        let root = format.round(libm::sqrt(x));
        outcome.range = outcome.range.join(if x == 0.0 { Range::point(x) } else { on_hardware(format, root) });
    }
    if a.lo < 0.0 {
        outcome.add_invalid();
    }
    outcome
}

/// `x * y + z`, rounded once.
pub fn fused(format: Format, x: f64, y: f64, z: f64) -> f64 {
    if !format.single {
        return libm::fma(x, y, z);
    }
    // The product is exact. Rounding the sum to odd makes the second rounding harmless.
    let product = x * y;
    let sum = product + z;
    let shifted = sum - product;
    let error = (product - (sum - shifted)) + (z - shifted);
    let even = sum.is_finite() && sum.to_bits() & 1 == 0;
    format.round(match error {
        error if even && error > 0.0 => sum.next_up(),
        error if even && error < 0.0 => sum.next_down(),
        _ => sum,
    })
}

/// What the software `fmaf` of `libm` may give in place of a subnormal `x * y + z`: it rounds to `f64`
/// first, and so may be an ulp off. Sound at corners: rounding twice is monotone too.
fn misrounded(format: Format, x: f64, y: f64, z: f64) -> Range {
    let twice = format.round(x * y + z);
    if format.single && twice.abs() <= format.smallest_normal() {
        Range::point(twice)
    } else {
        Range::EMPTY
    }
}

/// `a.mul_add(b, c)`. Sound: as for [`basic`], on triples of classes.
pub fn mul_add(format: Format, a: Range, b: Range, c: Range, same: bool) -> Outcome {
    let mut outcome = Outcome::clean(Range::EMPTY.with_nan(a.nan || b.nan || c.nan));
    for x in format.classes(format.flushed(a)) {
        for y in format.classes(format.flushed(b)).filter(|y| !same || y.same(x) || format.may_flush(a)) {
            for z in format.classes(format.flushed(c)) {
                let mut results = Range::EMPTY;
                // Each bit of `corner` picks an end of one operand.
                for corner in 0..=0b111 {
                    let end = |range: Range, bit: u8| [range.lo, range.hi][usize::from(corner >> bit & 1u8)];
                    let [x, y, z] = [end(x, 0), end(y, 1), end(z, 2)];
                    results =
                        results.join(on_hardware(format, fused(format, x, y, z))).join(misrounded(format, x, y, z));
                }
                outcome.add(Range { hole: 0.0, ..results }, x.is_finite() && y.is_finite() && z.is_finite(), false);
            }
        }
    }
    outcome
}

/// The remainders of positive, finite `x` by positive `y`, and whether all share one quotient.
pub fn positive_remainder(format: Format, x: Range, y: Range) -> (Range, bool) {
    if x.hi < y.lo {
        return (x, true);
    }
    if y.lo == y.hi && (Bounds::point(x.hi) - Bounds::point(x.lo)).hi < y.lo {
        let lo = libm::fmod(x.lo, y.lo);
        let hi = libm::fmod(x.hi, y.lo);
        if lo <= hi {
            return (Range::new(lo, hi), true);
        }
    }
    (Range::new(0.0, lesser(x.hi, format.next_down(y.hi))), false)
}

/// `a % b`. Sound: it is exact, has the sign of `a`, and is smaller than `b` and no larger than `a`.
pub fn remainder(format: Format, a: Range, b: Range) -> Outcome {
    let mut outcome = Outcome::clean(Range::EMPTY.with_nan(a.nan || b.nan));
    for x in format.classes(format.flushed(a)) {
        for y in format.classes(format.flushed(b).absolute()) {
            if !x.is_finite() || y.has_zero() {
                outcome.add_invalid();
            } else {
                let magnitudes = format.flushed(positive_remainder(format, x.absolute(), y).0);
                outcome.add(if x.lo.is_sign_negative() { magnitudes.negated() } else { magnitudes }, true, false);
            }
        }
    }
    outcome
}

/// `a.max(b)`. Sound: it is monotone, drops a NaN, and may give either of two zeros.
pub fn maximum(format: Format, a: Range, b: Range) -> Range {
    let a = format.flushed(a);
    let b = format.flushed(b);
    let winners = |x: Range, y: Range| x.meet(if y.nan { Range::NUMBERS } else { Range::between(y.lo, f64::INFINITY) });
    let numbers = |x, y: Range| {
        if y.is_empty() {
            y
        } else {
            winners(x, y)
        }
    };
    numbers(a, b).join(numbers(b, a)).with_nan(a.nan && b.nan)
}

/// `if a < floor { floor } else { a }`, one half of `clamp`; `floor` is not NaN.
pub fn at_least(format: Format, a: Range, floor: Range) -> Range {
    if format.may_flush(a) && format.may_flush(floor) {
        return a.join(floor);
    }
    let kept = a.meet(Range::between(floor.lo, f64::INFINITY).with_nan(true));
    let above = format.next_up(a.lo);
    kept.join(if a.lo < f64::INFINITY { floor.meet(Range::between(above, f64::INFINITY)) } else { Range::EMPTY })
}

/// `a.copysign(b)`. Sound: the sign of a NaN is unknown.
pub fn copysign(a: Range, b: Range) -> Range {
    let [negative, positive] = b.by_sign().map(|side| b.nan || side.has_numbers());
    let magnitudes = a.absolute();
    let side = |possible, values| {
        if possible {
            values
        } else {
            Range::EMPTY
        }
    };
    side(negative, magnitudes.negated()).join(side(positive, magnitudes))
}

/// The ways to round to a whole number.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Whole {
    Floor,
    Ceil,
    Trunc,
    Round,
    RoundTiesEven,
}

impl Whole {
    /// Sound: each way is exact and monotone.
    pub fn range(self, format: Format, a: Range) -> Range {
        let round = match self {
            Self::Floor => libm::floor,
            Self::Ceil => libm::ceil,
            Self::Trunc => libm::trunc,
            Self::Round => libm::round,
            Self::RoundTiesEven => libm::roundeven,
        };
        let sides = format.flushed(a).by_sign().map(|side| Range::new(round(side.lo), round(side.hi)));
        sides[0].join(sides[1]).with_nan(a.nan)
    }

    /// Encloses the result minus the operand.
    pub fn offset(self, a: Range) -> Bounds {
        match self {
            Self::Floor => Bounds::new(-1.0, 0.0),
            Self::Ceil => Bounds::new(0.0, 1.0),
            Self::Trunc => Bounds::new(-lesser(greater(a.hi, 0.0), 1.0), lesser(greater(-a.lo, 0.0), 1.0)),
            Self::Round | Self::RoundTiesEven => Bounds::around_zero(0.5),
        }
    }
}
