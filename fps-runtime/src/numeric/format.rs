//! Floating-point formats and the hardware that rounds to them, as data.

use super::bounds::{greater, Bounds};
use super::kind::Kind;
use super::range::Range;

/// How many classes [`Format::classes`] tells apart: three magnitudes, with either sign.
pub const CLASSES: usize = 6;

/// The error of rounding twice, in units of that of rounding once. x87 has 11 bits more than an `f64`.
const X87_ERROR: f64 = 1.0 + 1.0 / 1024.0;

/// How the target computes with floats.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Hardware {
    /// IEEE 754 with rounding to nearest, as Rust specifies it.
    #[default]
    Ieee,
    /// Subnormal operands and results of arithmetic may be taken as zero, as with the `FZ` bit
    /// of Cortex-M and NEON. The results also hold where the bit is clear.
    FlushToZero,
    /// Each result may be rounded twice: to x87's 64-bit significand, then to its own type.
    X87,
}

/// A floating-point type on some hardware. Its values are held in `f64`.
#[derive(Clone, Copy, Debug)]
pub struct Format {
    pub single: bool,
    pub hardware: Hardware,
}

/// The greatest power of two that is at most the magnitude of a normal `x`; zero for a subnormal.
#[cfg_attr(feature = "alloc", inline(always))]
pub fn binade(x: f64) -> f64 {
    const EXPONENT: u64 = f64::INFINITY.to_bits();
    f64::from_bits(x.to_bits() & EXPONENT)
}

/// The members of `range` that a value of `kind` can be.
pub fn on_grid(kind: Kind, range: Range) -> Range {
    let format = Format::new(kind, Hardware::Ieee);
    let [lo, hi, hole] = match kind {
        Kind::F64 => return range,
        Kind::F32 => [format.ceil(range.lo), format.floor(range.hi), format.ceil(range.hole)],
        _ => [libm::ceil(range.lo) + 0.0, libm::floor(range.hi) + 0.0, libm::ceil(range.hole)],
    };
    Range { lo, hi, hole, ..range }.normalised()
}

impl Format {
    #[cfg_attr(feature = "alloc", inline(always))]
    pub const fn new(kind: Kind, hardware: Hardware) -> Self {
        Self { single: matches!(kind, Kind::F32), hardware }
    }

    #[cfg_attr(feature = "alloc", inline(always))]
    fn pick(self, single: f32, double: f64) -> f64 {
        if self.single {
            f64::from(single)
        } else {
            double
        }
    }

    /// The paper's Σ.
    pub fn largest(self) -> f64 {
        self.pick(f32::MAX, f64::MAX)
    }

    /// The paper's σ.
    #[cfg_attr(feature = "alloc", inline(always))]
    pub fn smallest(self) -> f64 {
        self.pick(f32::from_bits(1), f64::from_bits(1))
    }

    #[cfg_attr(feature = "alloc", inline(always))]
    pub fn smallest_normal(self) -> f64 {
        self.pick(f32::MIN_POSITIVE, f64::MIN_POSITIVE)
    }

    /// Twice the paper's μ.
    #[cfg_attr(feature = "alloc", inline(always))]
    pub fn epsilon(self) -> f64 {
        self.pick(f32::EPSILON, f64::EPSILON)
    }

    /// Rounds to nearest. For `+ - * / sqrt` of `f32` values, doing so after an `f64` operation
    /// gives the `f32` operation's result, since 53 >= 2 * 24 + 2.
    #[cfg_attr(feature = "alloc", inline(always))]
    pub fn round(self, x: f64) -> f64 {
        self.pick(x as f32, x)
    }

    /// The successor of a value of this format.
    pub fn next_up(self, x: f64) -> f64 {
        self.pick((x as f32).next_up(), x.next_up())
    }

    pub fn next_down(self, x: f64) -> f64 {
        -self.next_up(-x)
    }

    /// The least value of this format that is at least `x`.
    pub fn ceil(self, x: f64) -> f64 {
        let nearest = self.round(x);
        if nearest < x {
            self.next_up(nearest)
        } else {
            nearest
        }
    }

    pub fn floor(self, x: f64) -> f64 {
        -self.ceil(-x)
    }

    /// The spacing of the values just above `magnitude`.
    #[cfg_attr(feature = "alloc", inline(always))]
    pub fn ulp(self, magnitude: f64) -> f64 {
        greater(binade(magnitude) * self.epsilon(), self.smallest())
    }

    /// Bounds the error of one correctly rounded operation whose result is at most `magnitude`.
    #[cfg_attr(feature = "alloc", inline(always))]
    pub fn rounding_error(self, magnitude: f64) -> f64 {
        let half = greater(0.5 * self.ulp(magnitude), f64::MIN_POSITIVE);
        match self.hardware {
            Hardware::Ieee => half,
            Hardware::FlushToZero => greater(half, self.smallest_normal()),
            Hardware::X87 => half * X87_ERROR,
        }
    }

    /// What the reals in `exact` may be rounded to. Sound: rounding is monotone.
    #[cfg_attr(feature = "alloc", inline(always))]
    pub fn rounded(self, exact: Bounds) -> Range {
        // Double rounding still lands on a neighbour of the exact value, so within `exact` for `f64`.
        self.flushed(Range::between(self.round(exact.lo), self.round(exact.hi)))
    }

    /// The values of this format that lie in `reals`.
    pub fn inside(self, reals: Bounds) -> Range {
        Range::between(self.ceil(reals.lo), self.floor(reals.hi)).normalised()
    }

    /// `range`, and the zeros that the hardware may put in place of its smallest members.
    /// A result may be flushed before it is rounded up to the smallest normal number.
    #[cfg_attr(feature = "alloc", inline(always))]
    pub fn flushed(self, range: Range) -> Range {
        if self.hardware != Hardware::FlushToZero {
            return range;
        }
        let tiny = range.meet(Range::new(-self.smallest_normal(), self.smallest_normal()));
        let [negative, positive] = tiny.by_sign();
        let zeros =
            Range::new(if negative.is_empty() { 0.0 } else { -0.0 }, if positive.is_empty() { -0.0 } else { 0.0 });
        range.join(zeros.normalised())
    }

    /// Whether the hardware may take a member of `range` for zero.
    #[cfg_attr(feature = "alloc", inline(always))]
    pub fn may_flush(self, range: Range) -> bool {
        self.hardware == Hardware::FlushToZero && range.mignitude() < self.smallest_normal()
    }

    /// The members of `range` by class, without NaN: each infinity, each zero, and the finite
    /// numbers of each sign. On a pair of classes, arithmetic is monotone in each operand.
    pub fn classes(self, range: Range) -> impl Iterator<Item = Range> + Clone {
        (0..CLASSES as u8).filter_map(move |class| {
            let magnitudes = match class / 2 {
                0 => Range::point(0.0),
                1 => Range::new(self.smallest(), self.largest()),
                _ => Range::point(f64::INFINITY),
            };
            let members = range.meet(if class & 1 == 0 { magnitudes } else { magnitudes.negated() });
            members.has_numbers().then_some(members)
        })
    }
}
