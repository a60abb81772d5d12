//! Intervals of real numbers, rounded outward: the centres and slopes of the domain.

use core::ops::{Add, Mul, Neg, Sub};

/// Forms hold nothing larger, so that three factors cannot overflow an `f64` and no NaN arises.
pub const TAME: f64 = 1e100;

/// Covers the error of a product or quotient that underflows. Its own products stay normal, which is fast.
pub const UNDERFLOW: f64 = 1e-120;

/// A closed interval of reals.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Bounds {
    pub lo: f64,
    pub hi: f64,
}

// Sound: `|x| * EPSILON` is at least one ulp of a normal `x`, and a subnormal sum is exact.
#[cfg_attr(feature = "alloc", inline(always))]
fn down(x: f64) -> f64 {
    x - x.abs() * f64::EPSILON
}

#[cfg_attr(feature = "alloc", inline(always))]
fn up(x: f64) -> f64 {
    x + x.abs() * f64::EPSILON
}

#[cfg_attr(feature = "alloc", inline(always))]
pub fn lesser(a: f64, b: f64) -> f64 {
    if a < b {
        a
    } else {
        b
    }
}

#[cfg_attr(feature = "alloc", inline(always))]
pub fn greater(a: f64, b: f64) -> f64 {
    if a > b {
        a
    } else {
        b
    }
}

impl Bounds {
    pub const ZERO: Self = Self::point(0.0);
    pub const ONE: Self = Self::point(1.0);

    #[cfg_attr(feature = "alloc", inline(always))]
    pub const fn new(lo: f64, hi: f64) -> Self {
        Self { lo, hi }
    }

    #[cfg_attr(feature = "alloc", inline(always))]
    pub const fn point(x: f64) -> Self {
        Self { lo: x, hi: x }
    }

    #[cfg_attr(feature = "alloc", inline(always))]
    pub fn around_zero(radius: f64) -> Self {
        Self { lo: -radius, hi: radius }
    }

    /// Encloses the exact results that were rounded to `lo` and `hi`.
    #[cfg_attr(feature = "alloc", inline(always))]
    pub fn rounded(lo: f64, hi: f64) -> Self {
        Self { lo: lo - (lo.abs() * f64::EPSILON + UNDERFLOW), hi: hi + (hi.abs() * f64::EPSILON + UNDERFLOW) }
    }

    #[cfg_attr(feature = "alloc", inline(always))]
    pub fn hull(self, other: Self) -> Self {
        Self { lo: lesser(self.lo, other.lo), hi: greater(self.hi, other.hi) }
    }

    #[cfg_attr(feature = "alloc", inline(always))]
    pub fn magnitude(self) -> f64 {
        greater(-self.lo, self.hi)
    }

    /// The width, rounded to nearest: for heuristics only.
    #[cfg_attr(feature = "alloc", inline(always))]
    pub fn width(self) -> f64 {
        self.hi - self.lo
    }

    #[cfg_attr(feature = "alloc", inline(always))]
    pub fn middle(self) -> f64 {
        0.5 * self.lo + 0.5 * self.hi
    }

    /// The point of `self` nearest to `x`.
    #[cfg_attr(feature = "alloc", inline(always))]
    pub fn nearest(self, x: f64) -> f64 {
        lesser(greater(x, self.lo), self.hi)
    }

    /// The points of `self` nearest to those of `other`.
    pub fn clamp(self, other: Self) -> Self {
        Self::new(self.nearest(other.lo), self.nearest(other.hi))
    }

    #[cfg_attr(feature = "alloc", inline(always))]
    pub fn contains(self, x: f64) -> bool {
        self.lo <= x && x <= self.hi
    }

    pub fn encloses(self, other: Self) -> bool {
        self.lo <= other.lo && other.hi <= self.hi
    }

    /// False for NaN too.
    #[cfg_attr(feature = "alloc", inline(always))]
    pub fn is_tame(self) -> bool {
        self.lo >= -TAME && self.hi <= TAME
    }

    #[cfg_attr(feature = "alloc", inline(always))]
    pub fn scale(self, factor: f64) -> Self {
        let p = self.lo * factor;
        let q = self.hi * factor;
        Self::rounded(lesser(p, q), greater(p, q))
    }

    /// The product, rounded to nearest. Sound: it is monotone in each factor, so its extremes lie at corners.
    #[cfg_attr(feature = "alloc", inline(always))]
    fn corners(self, other: Self) -> Self {
        let p = self.lo * other.lo;
        let q = self.lo * other.hi;
        let r = self.hi * other.lo;
        let s = self.hi * other.hi;
        Self::new(lesser(lesser(p, q), lesser(r, s)), greater(greater(p, q), greater(r, s)))
    }

    /// `1 / self`, where that is tame.
    #[cfg_attr(feature = "alloc", inline(always))]
    pub fn reciprocal(self) -> Option<Self> {
        (self.lo > 1.0 / TAME || self.hi < -1.0 / TAME).then(|| Self::rounded(1.0 / self.hi, 1.0 / self.lo))
    }

    pub fn square(self) -> Self {
        let least = self.nearest(0.0);
        let most = self.magnitude();
        let square = Self::rounded(least * least, most * most);
        Self { lo: greater(square.lo, 0.0), hi: square.hi }
    }

    /// The square roots of the part that is not negative.
    pub fn sqrt(self) -> Self {
        Self { lo: down(libm::sqrt(greater(self.lo, 0.0))), hi: up(libm::sqrt(greater(self.hi, 0.0))) }
    }
}

/// A sum of products of intervals, rounded outward once at the end.
#[derive(Clone, Copy, Default)]
pub struct Sum {
    lo: f64,
    hi: f64,
    size: f64,
    count: f64,
}

impl Sum {
    /// Adds `factor * (range - centre)`.
    #[cfg_attr(feature = "alloc", inline(always))]
    pub fn add(&mut self, factor: Bounds, range: Bounds, centre: f64) {
        let product = factor.corners(Bounds::new(range.lo - centre, range.hi - centre));
        self.lo += product.lo;
        self.hi += product.hi;
        self.size += product.magnitude();
        self.count += 1.0;
    }

    /// Sound: each term is rounded twice and each addition once, by half an epsilon of at most `size`.
    #[cfg_attr(feature = "alloc", inline(always))]
    pub fn total(self) -> Bounds {
        // Each term's own two roundings, and those of this bound.
        const MORE_ROUNDINGS: f64 = 3.0;
        let error = self.size * ((self.count + MORE_ROUNDINGS) * f64::EPSILON) + self.count * UNDERFLOW;
        Bounds::new(self.lo - error, self.hi + error)
    }
}

impl Add for Bounds {
    type Output = Self;

    #[cfg_attr(feature = "alloc", inline(always))]
    fn add(self, other: Self) -> Self {
        Self { lo: down(self.lo + other.lo), hi: up(self.hi + other.hi) }
    }
}

impl Sub for Bounds {
    type Output = Self;

    #[cfg_attr(feature = "alloc", inline(always))]
    fn sub(self, other: Self) -> Self {
        self + -other
    }
}

impl Neg for Bounds {
    type Output = Self;

    #[cfg_attr(feature = "alloc", inline(always))]
    fn neg(self) -> Self {
        Self { lo: -self.hi, hi: -self.lo }
    }
}

impl Mul for Bounds {
    type Output = Self;

    #[cfg_attr(feature = "alloc", inline(always))]
    fn mul(self, other: Self) -> Self {
        let product = self.corners(other);
        Self::rounded(product.lo, product.hi)
    }
}
