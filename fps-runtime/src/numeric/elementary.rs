//! Library functions of one argument. They are not correctly rounded, so each result is the true
//! value, taken from `libm` in `f64`, widened by a stated allowance.

use core::f64::consts::{LN_10, LN_2, TAU};

use super::bounds::{greater, lesser, Bounds};
use super::float::Outcome;
use super::format::Format;
use super::range::Range;

/// Covers the rounding of an error bound itself.
const SAFETY: f64 = 1.0 + 1e-9;

/// The relative error of a reference value: twice the largest allowance of one argument.
const REFERENCE_ERROR: f64 = 16.0 * f64::EPSILON;

/// Widths that are surely less than π, rounded as they are.
const WELL_UNDER_PI: f64 = 3.0;
const JUST_UNDER_PI: f64 = 0.999_999 * core::f64::consts::PI;

/// No `f64` lies within 2^-62 of a pole of the tangent, so none has a larger one.
const LARGEST_TANGENT: f64 = 1e19;
/// A tangent below this has no pole between its arguments.
const TANGENT_WITHOUT_POLE: f64 = 1e18;

/// The error allowed to a library call.
#[derive(Clone, Copy, Debug)]
pub struct Allowance {
    pub format: Format,
    relative: f64,
    absolute: f64,
}

impl Allowance {
    /// `ulps` for the call under analysis, and as many of `f64` again for our own reference value.
    pub fn new(format: Format, ulps: u32) -> Self {
        let ulps = f64::from(ulps);
        Self { format, relative: ulps * (format.epsilon() + f64::EPSILON), absolute: 2.0 * ulps * format.smallest() }
    }

    /// Bounds the error at results of at most `magnitude`. It is monotone, unlike a count of ulps.
    pub fn error(self, magnitude: f64) -> f64 {
        (self.relative * magnitude * SAFETY + self.absolute).next_up()
    }

    /// What a call may give where the reference values span `reference`; the sign is taken to be right.
    pub fn widen(self, reference: Range, extra: f64) -> Range {
        let mut results = Range::EMPTY.with_nan(reference.nan);
        for (side, negative) in reference.by_sign().into_iter().zip([true, false]) {
            if side.has_numbers() {
                let least = lesser(side.mignitude(), self.format.largest());
                let most = side.magnitude();
                let lo = greater((least - self.error(least) - extra).next_down(), 0.0);
                let hi = (most + self.error(most) + extra).next_up();
                let hi = if hi > self.format.largest() { f64::INFINITY } else { self.format.floor(hi) };
                let magnitudes = self.format.flushed(Range::new(self.format.ceil(lo), hi));
                results = results.join(if negative { magnitudes.negated() } else { magnitudes });
            }
        }
        results
    }
}

/// Encloses the true values whose `f64` reference values span `reference`.
pub fn true_values(reference: Bounds) -> Bounds {
    reference * Bounds::new(1.0 - REFERENCE_ERROR, 1.0 + REFERENCE_ERROR)
}

/// The interval between two reference values.
pub fn span(p: f64, q: f64) -> Range {
    Range { hole: 0.0, ..Range::point(p).join(Range::point(q)) }
}

#[derive(Clone, Copy, Debug)]
enum Shape {
    /// Monotone on each sign.
    Monotone,
    /// Monotone, and convex or concave throughout.
    Bent,
    /// Turns between -1 and 1 where the given derivative changes sign.
    Wave(fn(f64) -> f64),
    /// Rises between the zeros of the cosine.
    Tangent,
}

/// A library function of one argument.
#[derive(Clone, Copy, Debug)]
pub struct Function {
    pub name: &'static str,
    pub ulps: u32,
    pub real: fn(f64) -> f64,
    /// Encloses the derivative, given the arguments and the true values.
    derivative: fn(Bounds, Bounds) -> Option<Bounds>,
    shape: Shape,
    domain: Bounds,
    codomain: Bounds,
    /// Arguments outside the domain for which `libm` may give a number in place of NaN.
    stray: Range,
    /// More absolute error, for the functions that `std` computes by a formula; infinite where
    /// that formula may overflow.
    formula_error: fn(Format, Range) -> f64,
}

const REALS: Bounds = Bounds::new(f64::NEG_INFINITY, f64::INFINITY);
const UNIT: Bounds = Bounds::new(-1.0, 1.0);

impl Function {
    const fn new(
        name: &'static str,
        ulps: u32,
        real: fn(f64) -> f64,
        derivative: fn(Bounds, Bounds) -> Option<Bounds>,
    ) -> Self {
        let formula_error = |_, _| 0.0;
        Self {
            name,
            ulps,
            real,
            derivative,
            shape: Shape::Monotone,
            domain: REALS,
            codomain: REALS,
            stray: Range::EMPTY,
            formula_error,
        }
    }

    const fn bent(self) -> Self {
        Self { shape: Shape::Bent, ..self }
    }

    /// The functions that are defined from some point on are all concave.
    const fn from(self, lo: f64) -> Self {
        Self { domain: Bounds::new(lo, f64::INFINITY), ..self.bent() }
    }

    /// The reference values over `x`, which has one sign or is finite. Derivatives rest on this, so it
    /// covers the reals between the floats too, but for the tangent near a pole.
    fn reference(&self, x: Bounds) -> Range {
        let ends = span((self.real)(x.lo), (self.real)(x.hi));
        match self.shape {
            _ if x.lo == x.hi => ends,
            Shape::Monotone if x.lo < 0.0 && x.hi > 0.0 => ends.join(Range::point((self.real)(0.0))),
            Shape::Monotone | Shape::Bent => ends,
            Shape::Wave(_) if x.width() >= TAU => Range::new(-1.0, 1.0),
            // Turning points lie π apart, so a shorter stretch holds at most one.
            Shape::Wave(derivative) if x.width() <= WELL_UNDER_PI => {
                match (derivative(x.lo) < 0.0, derivative(x.hi) < 0.0) {
                    (false, true) => span(ends.lo, 1.0),
                    (true, false) => span(-1.0, ends.hi),
                    _ => ends,
                }
            }
            Shape::Wave(_) if x.lo < x.middle() && x.middle() < x.hi => {
                self.reference(Bounds::new(x.lo, x.middle())).join(self.reference(Bounds::new(x.middle(), x.hi)))
            }
            // Two neighbours that lie far apart.
            Shape::Wave(_) => Range::new(-1.0, 1.0),
            Shape::Tangent if x.width() < JUST_UNDER_PI && (libm::cos(x.lo) < 0.0) == (libm::cos(x.hi) < 0.0) => ends,
            // `TAN` gives no derivative for values so large.
            Shape::Tangent => Range::new(-LARGEST_TANGENT, LARGEST_TANGENT),
        }
    }

    /// The results over `a`. Sound: the reference is enclosed class by class, and the values at
    /// zeros, ones, infinities and poles that C's Annex F fixes are taken as exact.
    pub fn range(&self, allowance: Allowance, a: Range) -> Outcome {
        let format = allowance.format;
        let mut outcome = Outcome::clean(Range::EMPTY.with_nan(a.nan));
        let a = format.flushed(a);
        if a.lo < self.domain.lo || a.hi > self.domain.hi {
            outcome.add_invalid();
        }
        if a.meet(self.stray).has_numbers() {
            outcome.add(Range::new(f64::NEG_INFINITY, format.largest()), true, true);
        }
        for mut x in format.classes(a.meet(Range::between(self.domain.lo, self.domain.hi))) {
            for (end, inward) in [(self.domain.lo, true), (self.domain.hi, false)] {
                if end.abs() == 1.0 && x.contains(end) && (self.real)(end).is_infinite() {
                    outcome.add(Range::point((self.real)(end)), true, true);
                    x = x.meet(if inward { span(format.next_up(end), 0.0) } else { span(0.0, format.next_down(end)) });
                }
            }
            if !x.has_numbers() {
                continue;
            }
            let reference = self.reference(x.bounds());
            let special = x.has_zero() || !x.is_finite();
            let fixed = |y: f64| special && (y.abs() == 1.0 || !y.is_normal()) || x.hi == 1.0 && y == 0.0;
            if reference.as_point().is_some_and(fixed) {
                outcome.add(reference, x.is_finite(), true);
            } else {
                let mut results = allowance.widen(reference, 0.0);
                match (self.formula_error)(format, x) {
                    f64::INFINITY => results = results.join(Range::point(f64::INFINITY.copysign(x.lo))),
                    extra if extra > 0.0 => results = allowance.widen(reference, extra),
                    _ => {}
                }
                outcome.add(results.meet(Range::between(self.codomain.lo, self.codomain.hi)), x.is_finite(), false);
            }
        }
        outcome
    }

    /// The true value at `centre`, the slopes from there to each point of `x`, and the error of a
    /// call whose results are at most `magnitude`. Sound: by the mean value theorem.
    pub fn expansion(&self, allowance: Allowance, x: Range, centre: f64, magnitude: f64) -> Option<[Bounds; 3]> {
        let values = true_values(self.reference(x.bounds()).bounds());
        let error = allowance.error(greater(magnitude, values.magnitude()));
        let error = Bounds::around_zero(error) + Bounds::around_zero((self.formula_error)(allowance.format, x));
        let slope = (self.derivative)(x.bounds(), values).filter(|_| values.is_tame())?;
        let value = |at| true_values(Bounds::point((self.real)(at)));
        let middle = value(centre);
        // Sound: the slopes of a convex or concave function from one point are monotone.
        let secant = |end| Some((value(end) - middle) * (Bounds::point(end) - Bounds::point(centre)).reciprocal()?);
        let secants = matches!(self.shape, Shape::Bent).then(|| Some(secant(x.lo)?.hull(secant(x.hi)?))).flatten();
        Some([middle, secants.map_or(slope, |secants| slope.clamp(secants)), error])
    }

    fn enclose(&self, x: Bounds) -> Option<Bounds> {
        Some(true_values(self.reference(x).bounds()))
    }
}

fn constant(x: f64) -> Bounds {
    Bounds::rounded(x, x)
}

/// `std` computes `asinh` and `acosh` through a sum of about twice the argument.
fn doubling(format: Format, x: Range) -> f64 {
    const NEARLY_HALF: f64 = 0.49;
    if x.magnitude() > NEARLY_HALF * format.largest() {
        f64::INFINITY
    } else {
        0.0
    }
}

/// The negative arguments for which the `acosh` of `libm` takes its formula for middling magnitudes.
const ACOSH_BY_DIFFERENCE: Range = Range::new(-((1 << 26) as f64), -2.0);

/// Below this, the `atanh` of `std` may err by more than its allowance.
const ATANH_CANCELS: f64 = -0.25;

// Each with its name, its allowance in ulps, its reference, and its derivative from `x` and `y = f(x)`.

pub const EXP: Function = Function::new("exp", 2, libm::exp, |_, y| Some(y)).bent();
pub const EXP2: Function = Function::new("exp2", 2, libm::exp2, |_, y| Some(y * constant(LN_2))).bent();
pub const EXP10: Function = Function::new("exp10", 8, libm::exp10, |_, y| Some(y * constant(LN_10))).bent();
pub const EXP_M1: Function = Function {
    codomain: Bounds::new(-1.0, f64::INFINITY),
    ..Function::new("exp_m1", 2, libm::expm1, |_, y| Some(y + Bounds::ONE))
};
pub const LN: Function = Function::new("ln", 2, libm::log, |x, _| x.reciprocal()).from(0.0);
pub const LOG2: Function = Function::new("log2", 2, libm::log2, |x, _| (x * constant(LN_2)).reciprocal()).from(0.0);
pub const LOG10: Function = Function::new("log10", 3, libm::log10, |x, _| (x * constant(LN_10)).reciprocal()).from(0.0);
pub const LN_1P: Function = Function::new("ln_1p", 2, libm::log1p, |x, _| (x + Bounds::ONE).reciprocal()).from(-1.0);
pub const CBRT: Function = Function::new("cbrt", 4, libm::cbrt, |_, y| y.square().scale(3.0).reciprocal());
pub const SIN: Function =
    Function { shape: Shape::Wave(libm::cos), codomain: UNIT, ..Function::new("sin", 2, libm::sin, cosine) };
pub const COS: Function = Function {
    shape: Shape::Wave(|x| -libm::sin(x)),
    codomain: UNIT,
    ..Function::new("cos", 2, libm::cos, negated_sine)
};
pub const TAN: Function = Function {
    shape: Shape::Tangent,
    ..Function::new("tan", 2, libm::tan, |_, y| {
        (y.magnitude() < TANGENT_WITHOUT_POLE).then(|| y.square() + Bounds::ONE)
    })
};
pub const ASIN: Function = Function {
    domain: UNIT,
    ..Function::new("asin", 2, libm::asin, |x, _| (Bounds::ONE - x.square()).sqrt().reciprocal())
};
pub const ACOS: Function = Function {
    domain: UNIT,
    ..Function::new("acos", 2, libm::acos, |x, _| (-(Bounds::ONE - x.square()).sqrt()).reciprocal())
};
pub const ATAN: Function = Function::new("atan", 2, libm::atan, |x, _| (x.square() + Bounds::ONE).reciprocal());
pub const SINH: Function = Function::new("sinh", 3, libm::sinh, |_, y| Some((y.square() + Bounds::ONE).sqrt()));
pub const COSH: Function = Function {
    codomain: Bounds::new(1.0, f64::INFINITY),
    ..Function::new("cosh", 3, libm::cosh, |x, _| SINH.enclose(x))
};
pub const TANH: Function =
    Function { codomain: UNIT, ..Function::new("tanh", 3, libm::tanh, |_, y| Some(Bounds::ONE - y.square())) };
pub const ASINH: Function = Function {
    formula_error: doubling,
    ..Function::new("asinh", 4, libm::asinh, |x, _| (x.square() + Bounds::ONE).sqrt().reciprocal())
};
pub const ACOSH: Function = Function {
    // `std` takes the logarithm of a rounded sum, which matters near 1.
    formula_error: |format, x| doubling(format, x) + 2.0 * format.epsilon(),
    // `libm` ignores the sign here, and takes the logarithm of what is left of a difference.
    stray: ACOSH_BY_DIFFERENCE,
    ..Function::new("acosh", 4, libm::acosh, |x, _| (x.square() - Bounds::ONE).sqrt().reciprocal()).from(1.0)
};
pub const ATANH: Function = Function {
    domain: UNIT,
    // `std` takes `ln_1p` of a rounded quotient, which cancels near -1.
    formula_error: |format, x| if x.lo < ATANH_CANCELS { 2.0 * format.epsilon() / (1.0 + x.lo) } else { 0.0 },
    ..Function::new("atanh", 4, libm::atanh, |x, _| (Bounds::ONE - x.square()).reciprocal())
};

fn cosine(x: Bounds, _: Bounds) -> Option<Bounds> {
    COS.enclose(x)
}

fn negated_sine(x: Bounds, _: Bounds) -> Option<Bounds> {
    SIN.enclose(-x)
}
