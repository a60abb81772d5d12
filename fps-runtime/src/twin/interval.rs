//! The public range of one scalar.

use core::fmt;
use core::marker::PhantomData;
use core::ops::{Add, Div, Mul, Neg, Sub};

use crate::decimal::Shown;
use crate::numeric::float::{self, Basic};
use crate::numeric::format::{Format, Hardware};
use crate::numeric::range::Range;
use crate::{Float, Scalar};

/// The values that a float, integer or `bool` may have: those from [`lo`](Self::lo) to
/// [`hi`](Self::hi), and perhaps NaN.
///
/// The operators give what the machine's own operation may give on members, rounding included.
///
/// ```
/// use fps_runtime::Interval;
///
/// let x = Interval::new(1.0f32, 2.0);
/// assert_eq!(x * x - x, Interval::new(-1.0, 3.0));
/// assert!((-x).sqrt().may_be_nan());
/// ```
#[derive(Clone, Copy)]
pub struct Interval<T> {
    pub(crate) range: Range,
    scalar: PhantomData<T>,
}

/// The values from `lo` to `hi`, or why there are none.
pub(crate) fn checked<T: Scalar>(lo: T, hi: T) -> Result<Range, &'static str> {
    let (low, high) = (lo.to_range(), hi.to_range());
    if low.nan || high.nan {
        Err("has a NaN bound")
    } else if lo > hi {
        Err("is reversed")
    } else if T::KIND.is_float() {
        Ok(Range::between(low.lo, high.hi))
    } else {
        Ok(Range { hole: 0.0, ..low.join(high) })
    }
}

impl<T: Scalar> Interval<T> {
    /// No value at all.
    pub const EMPTY: Self = Self::of(Range::EMPTY);

    pub(crate) const fn of(range: Range) -> Self {
        Self { range: Range { hole: 0.0, ..range }, scalar: PhantomData }
    }

    /// The values `lo..=hi`. If that holds a zero, it holds both zeros.
    ///
    /// # Panics
    ///
    /// If a bound is NaN, or `lo > hi`.
    #[track_caller]
    pub fn new(lo: T, hi: T) -> Self {
        match checked(lo, hi) {
            Ok(range) => Self::of(range),
            Err(fault) => panic!("the interval {fault}"),
        }
    }

    /// Exactly one value, which may be NaN or one of the zeros.
    pub fn point(value: T) -> Self {
        Self::of(value.to_range())
    }

    /// The least member but NaN; the type's greatest value if there is none.
    pub fn lo(&self) -> T {
        T::from_range(self.range, false)
    }

    /// The greatest member but NaN; the type's least value if there is none.
    pub fn hi(&self) -> T {
        T::from_range(self.range, true)
    }

    /// Whether NaN is a member.
    pub fn may_be_nan(&self) -> bool {
        self.range.nan
    }

    /// Whether there is no member, not even NaN.
    pub fn is_empty(&self) -> bool {
        self.range.is_empty()
    }

    /// Whether `value` is a member. Like `==`, this does not tell the zeros apart.
    pub fn contains(&self, value: T) -> bool {
        if value.to_range().nan {
            self.range.nan
        } else {
            self.range.has_numbers() && self.lo() <= value && value <= self.hi()
        }
    }

    /// The order: whether every member is one of `other`.
    pub fn is_subset(&self, other: Self) -> bool {
        other.range.encloses(self.range)
    }

    /// The least interval that holds both.
    #[must_use]
    pub fn join(self, other: Self) -> Self {
        Self::of(self.range.join(other.range))
    }

    /// The members of both.
    #[must_use]
    pub fn meet(self, other: Self) -> Self {
        Self::of(self.range.meet(other.range))
    }
}

impl<F: Float> Interval<F> {
    const FORMAT: Format = Format::new(F::KIND, Hardware::Ieee);

    /// The same values, and NaN.
    #[must_use]
    pub fn with_nan(self) -> Self {
        Self::of(self.range.with_nan(true))
    }

    /// The square roots of the members.
    #[must_use]
    pub fn sqrt(self) -> Self {
        Self::of(float::sqrt(Self::FORMAT, self.range).range)
    }
}

macro_rules! operators {
    ($($operator:ident $method:ident),*) => {$(
        impl<F: Float> $operator for Interval<F> {
            type Output = Self;

            fn $method(self, other: Self) -> Self {
                Self::of(float::basic(Self::FORMAT, Basic::$operator, self.range, other.range, false).range)
            }
        }
    )*};
}

operators!(Add add, Sub sub, Mul mul, Div div);

impl<F: Float> Neg for Interval<F> {
    type Output = Self;

    fn neg(self) -> Self {
        Self::of(self.range.negated())
    }
}

/// Equal bounds by `==`, and the same answer on NaN.
impl<T> PartialEq for Interval<T> {
    fn eq(&self, other: &Self) -> bool {
        self.range == other.range
    }
}

/// The bounds in decimal, rounded outward.
impl<T: Scalar> fmt::Display for Interval<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        Shown(T::KIND, self.range).fmt(f)
    }
}

impl<T: Scalar> fmt::Debug for Interval<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
