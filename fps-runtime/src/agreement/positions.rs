//! Where the real method is that a model stands for, by the family of its name.
//!
//! A family lists at least every receiver that its real methods take. So the position that it gives is
//! never later than the true one, and the search for a method in between raises no false error.

use core::cmp::Ordering;
use core::ops::{Range, RangeFrom, RangeInclusive, RangeTo, RangeToInclusive};

use super::methods::{Found, Idle, Modelled};
use crate::twin::capability::Fractional;
use crate::twin::never;
use crate::Scalar;

/// Keeps the receivers of one family apart, since their bounds may overlap.
pub struct Row<const N: u8>;

macro_rules! families {
    ($($(#[$doc:meta])* $name:ident $method:ident { $($row:literal [$($generics:tt)*] $receiver:ty,)* })*) => {$(
        $(#[$doc])*
        pub trait $name<Row>: Sized {
            fn $method(self) -> Found<Modelled, Self> {
                never()
            }
        }

        $(impl<$($generics)*> $name<Row<$row>> for $receiver {})*

        impl Idle {
            pub fn $method(self) {}
        }
    )*};
}

families! {
    ByValue __fps_by_value {
        0 [T: Scalar] T,
        1 [I: Iterator] I,
        2 [T] Option<T>,
        3 [T, E] Result<T, E>,
        4 [] Ordering,
        5 [T, const N: usize] [T; N],
    }
    ByShared __fps_by_shared {
        0 [T: Scalar] &T,
        1 [I: Iterator] &I,
        2 [T] &Option<T>,
        3 [T, E] &Result<T, E>,
        4 [T] &[T],
    }
    ByMutable __fps_by_mutable {
        0 [I: Iterator] &mut I,
        1 [T] &mut Option<T>,
        2 [T, E] &mut Result<T, E>,
        3 [T] &mut [T],
    }
    OfTurning __fps_of_turning {
        0 [T: Scalar] T,
        1 [] Ordering,
        2 [T] &mut [T],
    }
    OfPart __fps_of_part {
        0 [I: Iterator] I,
        1 [T] &mut Option<T>,
        2 [T] &[T],
    }
    OfLength __fps_of_length {
        0 [I: ExactSizeIterator] &I,
        1 [T] &[T],
    }
    OfBounds __fps_of_bounds {
        0 [T] &[T],
        1 [T] &Range<T>,
        2 [T] &RangeInclusive<T>,
        3 [T] &RangeFrom<T>,
        4 [T] &RangeTo<T>,
        5 [T] &RangeToInclusive<T>,
    }
    OfArray __fps_of_array {
        0 [T, const N: usize] &[T; N],
        1 [T, const N: usize] &mut [T; N],
    }
    /// The numbers' own by value, and `Signed`'s by reference.
    OfSigned __fps_of_signed {
        0 [T: Scalar] T,
        1 [T: Scalar] &T,
    }
    OfExtrema __fps_of_extrema {
        0 [T: Fractional] T,
        1 [T: Ord] T,
        2 [I: Iterator] I,
    }
    OfClone __fps_of_clone {
        0 [T: Clone] &T,
    }
    OfOrd __fps_of_ord {
        0 [T: Ord + ?Sized] &T,
    }
    OfIteration __fps_of_iteration {
        0 [T: IntoIterator] T,
    }
    /// Of a trait that any type may have, as the next two are.
    AnyValue __fps_any_value {
        0 [T] T,
    }
    AnyShared __fps_any_shared {
        0 [T: ?Sized] &T,
    }
    AnyMutable __fps_any_mutable {
        0 [T: ?Sized] &mut T,
    }
}
