//! The plain range that stands beside every slope form.

use super::bounds::{greater, lesser, Bounds};

/// A set of floats or integers: an interval in the order that puts `-0.0` below `0.0`,
/// less a hole around zero, and perhaps NaN.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Range {
    pub lo: f64,
    pub hi: f64,
    /// No member has a smaller magnitude. Zero unless the range has members of both signs.
    pub hole: f64,
    /// Integers that an `f64` cannot hold: the true bounds are `lo + trim[0]` and `hi - trim[1]`.
    pub trim: [u16; 2],
    pub nan: bool,
}

/// The lesser of two numbers, with `-0.0 < 0.0`.
#[cfg_attr(feature = "alloc", inline(always))]
pub fn least(a: f64, b: f64) -> f64 {
    f64::from_bits(lesser(a, b).to_bits() | lesser(b, a).to_bits())
}

/// The greater of two numbers, with `-0.0 < 0.0`.
#[cfg_attr(feature = "alloc", inline(always))]
pub fn most(a: f64, b: f64) -> f64 {
    f64::from_bits(greater(a, b).to_bits() & greater(b, a).to_bits())
}

/// `a <= b`, with `-0.0 < 0.0`.
#[cfg_attr(feature = "alloc", inline(always))]
pub fn ordered(a: f64, b: f64) -> bool {
    least(a, b).to_bits() == a.to_bits()
}

/// The greatest `f64` that is at most `n`, and how far below it lies if that fits.
fn round_down(n: i128) -> (f64, u16) {
    if let Ok(small) = i32::try_from(n) {
        return (f64::from(small), 0);
    }
    let spare = (u128::BITS - n.unsigned_abs().leading_zeros()).saturating_sub(f64::MANTISSA_DIGITS);
    let floor = n >> spare << spare;
    (floor as f64, u16::try_from(n - floor).unwrap_or(0))
}

impl Range {
    pub const EMPTY: Self = Self::new(f64::INFINITY, f64::NEG_INFINITY);
    pub const NAN: Self = Self::EMPTY.with_nan(true);
    pub const NUMBERS: Self = Self::new(f64::NEG_INFINITY, f64::INFINITY);
    pub const NEGATIVE: Self = Self::new(f64::NEG_INFINITY, -0.0);
    pub const POSITIVE: Self = Self::new(0.0, f64::INFINITY);
    pub const FINITE: Self = Self::new(f64::MIN, f64::MAX);
    pub const NONZERO: Self = Self { hole: f64::from_bits(1), ..Self::NUMBERS };
    pub const ZEROS: Self = Self::new(-0.0, 0.0);

    #[cfg_attr(feature = "alloc", inline(always))]
    pub const fn new(lo: f64, hi: f64) -> Self {
        Self { lo, hi, hole: 0.0, trim: [0, 0], nan: false }
    }

    #[cfg_attr(feature = "alloc", inline(always))]
    pub const fn point(x: f64) -> Self {
        if x.is_nan() {
            Self::NAN
        } else {
            Self::new(x, x)
        }
    }

    /// The floats that compare as `lo <= x && x <= hi`: a zero bound admits both zeros.
    #[cfg_attr(feature = "alloc", inline(always))]
    pub fn between(lo: f64, hi: f64) -> Self {
        Self::new(if lo == 0.0 { -0.0 } else { lo }, hi + 0.0)
    }

    /// The booleans that are possible.
    pub fn truth(may_be_false: bool, may_be_true: bool) -> Self {
        Self::new(if may_be_false { 0.0 } else { 1.0 }, if may_be_true { 1.0 } else { 0.0 }).normalised()
    }

    /// The integers `lo..=hi`; exact up to 2^68 in magnitude, and rounded outward beyond.
    pub fn integers(lo: i128, hi: i128) -> Self {
        if lo > hi {
            return Self::EMPTY;
        }
        let (low, below) = round_down(lo);
        let (negated, above) = hi.checked_neg().map_or((-(hi as f64), 0), round_down);
        Self { trim: [below, above], ..Self::new(low, 0.0 - negated) }
    }

    /// The exact bounds of a range of integers, where it has members and they fit.
    pub fn as_integers(self) -> Option<(i128, i128)> {
        const END: f64 = -(i128::MIN as f64);
        const FITS_I64: f64 = 1e18;
        if self.lo >= -FITS_I64 && self.hi <= FITS_I64 && self.lo <= self.hi {
            let [below, above] = self.trim.map(i64::from);
            return Some(((self.lo as i64 + below).into(), (self.hi as i64 - above).into()));
        }
        let fits = self.lo >= -END && self.lo < END && (self.hi < END || self.hi == END && self.trim[1] > 0);
        let saturated = i128::from(self.hi == END);
        (fits && self.has_numbers()).then(|| {
            (
                self.lo as i128 + i128::from(self.trim[0]),
                (self.hi as i128).saturating_sub(i128::from(self.trim[1]) - saturated),
            )
        })
    }

    /// The one integer that the range holds.
    pub fn as_integer(self) -> Option<i128> {
        self.as_integers().and_then(|(lo, hi)| (lo == hi).then_some(lo))
    }

    /// The one value that the range holds, NaN included.
    #[cfg_attr(feature = "alloc", inline(always))]
    pub fn as_point(self) -> Option<f64> {
        if self.nan {
            (!self.has_numbers()).then_some(f64::NAN)
        } else {
            (self.lo.to_bits() == self.hi.to_bits()).then_some(self.lo)
        }
    }

    #[cfg_attr(feature = "alloc", inline(always))]
    pub const fn with_nan(self, nan: bool) -> Self {
        Self { nan, ..self }
    }

    #[cfg_attr(feature = "alloc", inline(always))]
    pub fn has_numbers(self) -> bool {
        self.lo <= self.hi
    }

    #[cfg_attr(feature = "alloc", inline(always))]
    pub fn is_empty(self) -> bool {
        !self.nan && !self.has_numbers()
    }

    /// Has members, and all of them are finite.
    #[cfg_attr(feature = "alloc", inline(always))]
    pub fn is_finite(self) -> bool {
        !self.nan && self.lo >= f64::MIN && self.hi <= f64::MAX && self.has_numbers()
    }

    /// May take part in a slope form.
    #[cfg_attr(feature = "alloc", inline(always))]
    pub fn is_tame(self) -> bool {
        !self.nan && self.bounds().is_tame() && self.has_numbers()
    }

    #[cfg_attr(feature = "alloc", inline(always))]
    pub fn bounds(self) -> Bounds {
        Bounds::new(self.lo, self.hi)
    }

    #[cfg_attr(feature = "alloc", inline(always))]
    pub fn magnitude(self) -> f64 {
        self.bounds().magnitude()
    }

    /// The least magnitude of a member.
    #[cfg_attr(feature = "alloc", inline(always))]
    pub fn mignitude(self) -> f64 {
        greater(greater(self.lo, -self.hi), self.hole)
    }

    pub fn has_zero(self) -> bool {
        self.mignitude() == 0.0
    }

    pub fn contains(self, x: f64) -> bool {
        self.encloses(Self::point(x))
    }

    pub fn encloses(self, other: Self) -> bool {
        self.join(other).same(self)
    }

    /// Equality that tells the zeros apart.
    pub fn same(self, other: Self) -> bool {
        self == other && self.lo.to_bits() == other.lo.to_bits() && self.hi.to_bits() == other.hi.to_bits()
    }

    /// The trims that go with the bounds of `self`, which come from `a` and `b`.
    fn trimmed(self, a: Self, b: Self, pick: fn(u16, u16) -> u16) -> Self {
        let end = |side, from_a, from_b| match (from_a, from_b) {
            (true, true) => pick(a.trim[side], b.trim[side]),
            (true, false) => a.trim[side],
            (false, _) => b.trim[side],
        };
        Self { trim: [end(0, a.lo == self.lo, b.lo == self.lo), end(1, a.hi == self.hi, b.hi == self.hi)], ..self }
    }

    /// Encloses the union.
    pub fn join(self, other: Self) -> Self {
        let mut union = Self::new(least(self.lo, other.lo), most(self.hi, other.hi));
        union.nan = self.nan || other.nan;
        if union.lo < 0.0 && union.hi > 0.0 {
            union.hole = lesser(self.mignitude(), other.mignitude());
        }
        if self.trim != [0, 0] || other.trim != [0, 0] {
            union = union.trimmed(self, other, u16::min);
        }
        union
    }

    /// The intersection.
    #[inline]
    pub fn meet(self, other: Self) -> Self {
        let mut common = Self::new(most(self.lo, other.lo), least(self.hi, other.hi));
        common.nan = self.nan && other.nan;
        common.hole = greater(self.hole, other.hole);
        if self.trim != [0, 0] || other.trim != [0, 0] {
            common = common.trimmed(self, other, u16::max);
            if common.hi - common.lo < f64::from(common.trim[0]) + f64::from(common.trim[1]) {
                return Self::EMPTY;
            }
        }
        common.normalised()
    }

    /// Moves bounds out of the hole, and gives the empty set its one representation.
    #[inline]
    pub fn normalised(mut self) -> Self {
        if self.hole > 0.0 {
            if self.lo.abs() < self.hole {
                self.lo = self.hole;
                self.trim[0] = 0;
            }
            if self.hi.abs() < self.hole {
                self.hi = -self.hole;
                self.trim[1] = 0;
            }
            if self.lo > 0.0 || self.hi < 0.0 {
                self.hole = 0.0;
            }
        }
        if ordered(self.lo, self.hi) {
            self
        } else {
            Self::EMPTY.with_nan(self.nan)
        }
    }

    /// The members with the sign bit set, and the others; NaN is in neither.
    pub fn by_sign(self) -> [Self; 2] {
        [self.meet(Self::NEGATIVE), self.meet(Self::POSITIVE)]
    }

    /// The members with their signs flipped.
    pub fn negated(self) -> Self {
        Self { lo: -self.hi, hi: -self.lo, trim: [self.trim[1], self.trim[0]], ..self }
    }

    /// The floats with their signs cleared.
    pub fn absolute(self) -> Self {
        let [negative, positive] = self.by_sign();
        positive.join(negative.negated()).with_nan(self.nan)
    }

    /// The floats with either sign.
    pub fn mirrored(self) -> Self {
        self.join(self.negated())
    }
}
