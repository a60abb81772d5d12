//! Library functions of two arguments, with allowances as in [`super::elementary`].

use super::bounds::{greater, Bounds};
use super::elementary::{span, true_values, Allowance};
use super::float::Outcome;
use super::format::binade;
use super::range::Range;

/// The reciprocal of a power within this factor of overflow may be that of a subnormal, or of zero.
const NEAR_OVERFLOW: f64 = 8.0;

/// Up to this whole exponent and this base, the slope of a power is taken as a polynomial, which stays tame.
const HORNER_DEGREE: f64 = 8.0;
const HORNER_BASE: f64 = 1e10;

/// The allowance of `powf`, and what a base of ten adds.
const POWER_ULPS: u32 = 2;
const TEN_ULPS: u32 = 6;

/// No finite `f64` above zero has a natural logarithm of this magnitude.
const LARGEST_LOGARITHM: f64 = 750.0;

/// Beyond this relative error, nothing is claimed of `powi`.
const MEANINGLESS_ERROR: f64 = 0.25;

/// A library function of two arguments.
#[derive(Clone, Copy, Debug)]
pub struct Function {
    pub name: &'static str,
    /// The allowance, given the arguments.
    pub ulps: fn(Range, Range) -> u32,
    pub real: fn(f64, f64) -> f64,
    pub range: fn(Allowance, Range, Range) -> Outcome,
    /// Encloses a slope in each argument, from a centre to any point of the box around it.
    pub slopes: fn(Bounds, Bounds, f64) -> Option<[Bounds; 2]>,
}

/// The reference values over a box on which `real` is monotone in each argument.
fn corners(real: fn(f64, f64) -> f64, x: Bounds, y: Bounds) -> Range {
    let all = span(real(x.lo, y.lo), real(x.lo, y.hi)).join(span(real(x.hi, y.lo), real(x.hi, y.hi)));
    Range { hole: 0.0, ..all }
}

/// Collects `each` over the pairs of classes.
fn on_classes(allowance: Allowance, a: Range, b: Range, each: &dyn Fn(&mut Outcome, Range, Range)) -> Outcome {
    let mut outcome = Outcome::clean(Range::EMPTY.with_nan(a.nan || b.nan));
    for x in allowance.format.classes(allowance.format.flushed(a)) {
        for y in allowance.format.classes(allowance.format.flushed(b)) {
            each(&mut outcome, x, y);
        }
    }
    outcome
}

/// Sound: within one quadrant the angle is monotone in each argument.
pub const ATAN2: Function = Function {
    name: "atan2",
    ulps: |_, _| 3,
    real: libm::atan2,
    range: |allowance, a, b| {
        // Where subnormals are flushed, libraries take them for a zero of either sign, or divide two of them.
        let flushes = [a, b].map(|side| allowance.format.may_flush(side.meet(Range::NONZERO)));
        let read = |side: Range, flushes| if flushes { side.join(Range::ZEROS) } else { side };
        let mut outcome = on_classes(allowance, read(a, flushes[0]), read(b, flushes[1]), &|outcome, y, x| {
            outcome.add(allowance.widen(corners(libm::atan2, y.bounds(), x.bounds()), 0.0), true, false);
        });
        if flushes == [true, true] {
            outcome.add_invalid();
        }
        outcome
    },
    slopes: |y, x, _| {
        let crosses_cut = y.contains(0.0) && x.lo <= 0.0;
        let inverse = (x.square() + y.square()).reciprocal().filter(|_| !crosses_cut)?;
        Some([x * inverse, -y * inverse])
    },
};

/// Sound: it grows with each magnitude, and is infinite if either is, even beside a NaN.
pub const HYPOT: Function = Function {
    name: "hypot",
    ulps: |_, _| 2,
    real: libm::hypot,
    range: |allowance, a, b| {
        let mut outcome = on_classes(allowance, a.absolute(), b.absolute(), &|outcome, x, y| {
            let reference = corners(libm::hypot, x.bounds(), y.bounds());
            outcome.add(allowance.widen(reference, 0.0), x.is_finite() && y.is_finite(), false);
        });
        if greater(a.magnitude(), b.magnitude()) == f64::INFINITY {
            outcome.add(Range::point(f64::INFINITY), false, true);
        }
        outcome
    },
    slopes: |x, y, _| {
        let unit = Bounds::around_zero(1.0);
        let inverse = (x.square() + y.square()).sqrt().reciprocal();
        Some([x, y].map(|side| {
            let slope = inverse.map_or(unit, |inverse| side * inverse);
            unit.clamp(slope)
        }))
    },
};

/// Sound: on each pair of classes the magnitude is monotone in each argument. A negative base
/// gives either sign for whole exponents, and NaN for others.
fn power(allowance: Allowance, a: Range, b: Range, whole: bool) -> Outcome {
    let mut outcome = on_classes(allowance, a, b, &|outcome, x, y| {
        let finite = x.is_finite() && y.is_finite();
        if x.hi < 0.0 && finite && !whole && (y.lo != y.hi || libm::floor(y.lo) != y.lo) {
            outcome.add_invalid();
            if libm::floor(y.hi) < y.lo {
                return;
            }
        }
        let reference = corners(libm::pow, x.absolute().bounds(), y.bounds());
        let fixed = !finite || x.has_zero() || y.has_zero();
        let mut results = if fixed { reference } else { allowance.widen(reference, 0.0) };
        // `powi` may take the reciprocal of a power that has overflowed, or lost its precision.
        if whole && !fixed && y.lo < 0.0 {
            if results.lo < allowance.format.smallest_normal() {
                results = results.join(Range::point(0.0));
            }
            if results.hi > allowance.format.largest() / NEAR_OVERFLOW {
                results = results.join(Range::point(f64::INFINITY));
            }
        }
        if x.lo.is_sign_negative() && y.lo != y.hi {
            results = results.mirrored();
        } else if x.lo.is_sign_negative() && libm::fmod(y.lo, 2.0).abs() == 1.0 {
            results = results.negated();
        }
        outcome.add(results, finite, x.has_zero());
    });
    if a.nan && allowance.format.flushed(b).has_zero() || b.nan && a.contains(1.0) {
        outcome.add(Range::point(1.0), true, true);
    }
    outcome
}

fn power_slopes(x: Bounds, y: Bounds, centre: f64) -> Option<[Bounds; 2]> {
    if y.lo == y.hi && (1.0..=HORNER_DEGREE).contains(&y.lo) && libm::floor(y.lo) == y.lo && x.magnitude() < HORNER_BASE
    {
        // (x^n - c^n) / (x - c), by Horner's rule.
        let mut slope = Bounds::ONE;
        let mut power = Bounds::ONE;
        for _ in 1..y.lo as u8 {
            power = power.scale(centre);
            slope = slope * x + power;
        }
        return Some([slope, Bounds::ZERO]);
    }
    let values = true_values(corners(libm::pow, x, y).bounds());
    let inverse = x.reciprocal().filter(|_| x.lo > 0.0 && values.is_tame())?;
    Some([y * values * inverse, values * true_values(Bounds::new(libm::log(x.lo), libm::log(x.hi)))])
}

/// An optimised build turns a constant base `2^n` into `exp2(n * y)`, whose rounded product costs
/// half an ulp for each factor of e in the result, and a base of 10 into `exp10`.
fn power_ulps(x: Range, y: Range) -> u32 {
    let base = x.meet(Range::new(f64::MIN_POSITIVE, f64::MAX));
    let has_power_of_two = base.has_numbers() && binade(base.hi) >= base.lo;
    let logarithm =
        if has_power_of_two { y.magnitude() * greater(-libm::log(base.lo), libm::log(base.hi)) } else { 0.0 };
    POWER_ULPS + libm::ceil(0.5 * logarithm.min(LARGEST_LOGARITHM)) as u32 + TEN_ULPS * u32::from(x.contains(10.0))
}

pub const POWF: Function = Function {
    name: "powf",
    ulps: power_ulps,
    real: libm::pow,
    range: |allowance, a, b| power(allowance, a, b, false),
    slopes: power_slopes,
};

/// Repeated multiplication, after or before one division, errs by less than one ulp a factor.
pub const POWI: Function = Function {
    name: "powi",
    ulps: |_, exponent| {
        (exponent.magnitude() as u32).saturating_add(POWER_ULPS).saturating_mul(1 + u32::from(exponent.lo < 0.0))
    },
    range: |allowance, a, b| {
        if allowance.error(1.0) < MEANINGLESS_ERROR {
            return power(allowance, a, b, true);
        }
        let mut outcome = Outcome::clean(Range::EMPTY.with_nan(a.nan));
        outcome.add(Range::NUMBERS, true, false);
        outcome.add(Range::NUMBERS, true, true);
        outcome
    },
    ..POWF
};
