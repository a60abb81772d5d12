//! The twins that have no parts: scalars, strings, errors and `()`.

use core::marker::PhantomData;

use super::{Duplicate, EachScalar, Model, Source, Value, Visitor, Writer};
use crate::engine::Val;
use crate::twin::At;
use crate::{Interval, Scalar, Slope};

impl<T: Scalar> Duplicate for Slope<T> {}

impl<T: Scalar> Value for Slope<T> {
    type Real = T;
    type Ranges = Interval<T>;
    type Plain = Self;
    const BORROWS: bool = false;

    #[inline(always)]
    fn plain(&self) -> &Self {
        self
    }

    #[inline(always)]
    fn visit(this: Option<&Self>, visitor: &mut dyn Visitor) {
        visitor.scalar(if let Some(this) = this { this.0 } else { Val::NOTHING }, T::KIND);
    }

    #[inline(always)]
    fn scalars(&mut self, each: EachScalar<'_>) {
        each(&mut self.0, T::KIND);
    }

    #[inline(always)]
    fn agrees(&self, _: &Self) -> bool {
        true
    }

    #[inline(always)]
    fn assign(&mut self, new: Self, writer: Writer<'_>) {
        writer.write(&mut self.0, new.0, writer.at.kind::<T>());
    }

    fn ranges(source: &mut Source<'_>) -> Interval<T> {
        Interval::of(source.next(T::KIND))
    }

    fn nothing() -> Option<Self> {
        Some(Self::of(Val::NOTHING))
    }

    #[inline(always)]
    fn lift(real: &T, at: At<'_>) -> Option<Self> {
        Some(at.computed_by_host(*real))
    }

    fn lower(&self, at: At<'_>) -> Option<T> {
        T::from_point(at.range(self.0))
    }
}

/// The items of [`Value`] for a twin without scalars.
macro_rules! no_scalars {
    ($real:ty, $lifted:expr, $lowered:expr) => {
        type Real = $real;
        type Ranges = ();
        type Plain = Self;
        const BORROWS: bool = false;

        fn plain(&self) -> &Self {
            self
        }
        fn visit(this: Option<&Self>, visitor: &mut dyn Visitor) {
            if this.is_some() && size_of::<$real>() > 0 {
                visitor.hidden();
            }
        }
        fn scalars(&mut self, _: EachScalar<'_>) {}
        fn agrees(&self, _: &Self) -> bool {
            true
        }
        fn assign(&mut self, _: Self, _: Writer<'_>) {}
        fn ranges(_: &mut Source<'_>) {}
        fn nothing() -> Option<Self> {
            $lifted
        }
        fn lift(_: &$real, _: At<'_>) -> Option<Self> {
            $lifted
        }
        fn lower(&self, _: At<'_>) -> Option<$real> {
            $lowered
        }
    };
}

/// The twin of a string or an error: it can be passed on, and nothing can be read from it.
pub struct Text<T>(PhantomData<T>);

impl<T> Text<T> {
    pub const fn new() -> Self {
        Self(PhantomData)
    }
}

impl<T> Default for Text<T> {
    fn default() -> Self {
        Self::new()
    }
}

impl<T> Clone for Text<T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Copy for Text<T> {}
impl<T> Duplicate for Text<T> {}

macro_rules! unreadable {
    ($([$($generics:tt)*] $real:ty => $lowered:expr),*) => {$(
        impl<$($generics)*> Model for $real {
            type Twin = Text<$real>;
        }

        impl<$($generics)*> Value for Text<$real> {
            no_scalars!($real, Some(Self::new()), $lowered);
        }
    )*};
}

unreadable!(
    ['a] &'a str => Some(""),
    [T: ?Sized] PhantomData<T> => Some(PhantomData),
    [] core::convert::Infallible => None,
    [] core::num::TryFromIntError => u8::try_from(-1i8).err(),
    [] core::array::TryFromSliceError => <[u8; 1]>::try_from(&[][..]).err()
);

impl Model for () {
    type Twin = ();
}

impl Duplicate for () {}

impl Value for () {
    no_scalars!((), Some(()), Some(()));
}
