//! The primitive types that have ranges.

use crate::numeric::kind::Kind;
use crate::numeric::range::Range;
use crate::twin::capability::{Clamp, Classes, Elementary, Extrema, Fractional, Limits, Magnitude};
use crate::twin::order::Ord;
use crate::twin::Model;
use crate::Slope;

/// Just below 2^53: an integer of smaller magnitude is an `f64`.
const EXACT_IN_F64: f64 = 9e15;

mod sealed {
    use super::{Kind, Range};

    pub trait Sealed: Sized {
        /// Its type on the host.
        const KIND: Kind;
        /// It is `usize` or `isize`.
        const POINTER_SIZED: bool;
        /// The value as an `f64`, where that is quickly seen to be exact.
        fn to_constant(self) -> Option<f64>;
        /// The range of this value alone.
        fn to_range(self) -> Range;
        /// The least or the greatest member of a range; the other extreme of the type if it has none.
        fn from_range(range: Range, greatest: bool) -> Self;

        /// The one member of a range.
        fn from_point(range: Range) -> Option<Self> {
            let single = range.as_point().is_some() || !Self::KIND.is_float() && range.as_integer().is_some();
            single.then(|| Self::from_range(if range.nan { Range::new(f64::NAN, f64::NAN) } else { range }, false))
        }
    }
}

/// `f32`, `f64`, `bool`, or an integer type.
pub trait Scalar: sealed::Sealed + Model<Twin = Slope<Self>> + Copy + PartialOrd + core::fmt::Debug + 'static {}

/// `f32` or `f64`.
pub trait Float: Scalar + Limits + Magnitude + Extrema + Clamp + Fractional + Classes + Elementary {
    /// The integer type of `to_bits`.
    #[doc(hidden)]
    type Bits: Integer;
}

/// A primitive integer type.
pub trait Integer: Scalar + Extrema + Clamp + Ord {
    #[doc(hidden)]
    type Unsigned: Integer;
    #[doc(hidden)]
    type Signed: Integer;
}

macro_rules! scalar {
    ($type:ty, $kind:expr, $pointer_sized:expr, |$value:ident| $constant:expr, $to:expr, |$range:ident, $greatest:ident| $from:expr) => {
        impl sealed::Sealed for $type {
            const KIND: Kind = $kind;
            const POINTER_SIZED: bool = $pointer_sized;

            #[inline(always)]
            fn to_constant(self) -> Option<f64> {
                let $value: Self = self;
                $constant
            }

            #[inline(always)]
            fn to_range(self) -> Range {
                let $value: Self = self;
                $to
            }

            fn from_range($range: Range, $greatest: bool) -> Self {
                $from
            }
        }

        impl Scalar for $type {}

        impl Model for $type {
            type Twin = Slope<Self>;
        }
    };
}

macro_rules! floats {
    ($($type:ident $kind:ident $bits:ident),*) => {$(
        scalar!($type, Kind::$kind, false, |x| Some(x.into()), Range::point(x.into()), |range, greatest| (if greatest { range.hi } else { range.lo }) as Self);

        impl Float for $type {
            type Bits = $bits;
        }
    )*};
}

macro_rules! integers {
    ($pointer_sized:literal: $($signed:ident $unsigned:ident),*) => {$(
        integers!(@one $signed, $signed, $unsigned, $pointer_sized);
        integers!(@one $unsigned, $signed, $unsigned, $pointer_sized);
    )*};
    (@one $type:ident, $signed:ident, $unsigned:ident, $pointer_sized:literal) => {
        scalar!(
            $type,
            Kind::integer($type::MIN != 0, $type::BITS),
            $pointer_sized,
            |n| ((n as f64).abs() < EXACT_IN_F64).then_some(n as f64),
            match i128::try_from(n).ok() {
                Some(n) => Range::integers(n, n),
                None => Range::new((n as f64).next_down(), (n as f64).next_up()).meet(Self::KIND.everything()),
            },
            |range, greatest| match range.meet(Self::KIND.everything()).as_integers() {
                Some((lo, hi)) => (if greatest { hi } else { lo }) as Self,
                None => (if greatest { range.hi } else { range.lo }) as Self,
            }
        );

        impl Integer for $type {
            type Unsigned = $unsigned;
            type Signed = $signed;
        }
    };
}

floats!(f32 F32 u32, f64 F64 u64);
integers!(false: i8 u8, i16 u16, i32 u32, i64 u64, i128 u128);
integers!(true: isize usize);
scalar!(bool, Kind::Bool, false, |b| Some(b.into()), Range::point(b.into()), |range, greatest| (if greatest {
    range.hi
} else {
    range.lo
}) >= 1.0);
