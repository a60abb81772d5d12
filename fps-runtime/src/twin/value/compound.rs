//! The twins of arrays and tuples, part by part.

use super::{Duplicate, EachScalar, Model, Part, Source, Twin, Value, Visitor, Writer};
use crate::twin::At;

impl<T: Model, const N: usize> Model for [T; N] {
    type Twin = [Twin<T>; N];
}

impl<V: Duplicate, const N: usize> Duplicate for [V; N] {}

/// The array of `element(0)`, `element(1)` and so on, if all exist.
pub(crate) fn try_array<T, const N: usize>(element: impl FnMut(usize) -> Option<T>) -> Option<[T; N]> {
    (0..N).map_while(element).collect::<arrayvec::ArrayVec<T, N>>().into_inner().ok()
}

impl<V: Value, const N: usize> Value for [V; N] {
    type Real = [V::Real; N];
    type Ranges = [V::Ranges; N];
    type Plain = Self;
    const BORROWS: bool = V::BORROWS;
    const DROPS: bool = V::DROPS;
    const SKIPS: bool = V::SKIPS;

    fn plain(&self) -> &Self {
        self
    }

    fn visit(this: Option<&Self>, visitor: &mut dyn Visitor) {
        for index in 0..N {
            visitor.enter(Part::Element(index));
            V::visit(this.map(|this| &this[index]), visitor);
            visitor.leave();
        }
    }

    fn scalars(&mut self, each: EachScalar<'_>) {
        self.iter_mut().for_each(|element| element.scalars(each));
    }

    fn agrees(&self, other: &Self) -> bool {
        self.iter().zip(other).all(|(a, b)| a.agrees(b))
    }

    fn assign(&mut self, new: Self, writer: Writer<'_>) {
        self.iter_mut().zip(new).for_each(|(place, new)| place.assign(new, writer));
    }

    fn ranges(source: &mut Source<'_>) -> Self::Ranges {
        core::array::from_fn(|_| V::ranges(source))
    }

    fn nothing() -> Option<Self> {
        try_array(|_| V::nothing())
    }

    fn lift(real: &Self::Real, at: At<'_>) -> Option<Self> {
        try_array(|index| V::lift(&real[index], at))
    }

    fn lower(&self, at: At<'_>) -> Option<Self::Real> {
        try_array(|index| self[index].lower(at))
    }
}

/// Calls a macro for each size of tuple, with a type parameter, a second one and the index of each field.
macro_rules! for_tuples {
    ($each:ident) => {
        $crate::twin::value::for_tuples!(@ $each [] (A M 0) (B N 1) (C O 2) (D P 3) (E Q 4) (F R 5) (G S 6) (H T 7) (I U 8) (J V 9) (K W 10) (L X 11));
    };
    (@ $each:ident [$($done:tt)*]) => {};
    (@ $each:ident [$($done:tt)*] $next:tt $($rest:tt)*) => {
        $each!($($done)* $next);
        $crate::twin::value::for_tuples!(@ $each [$($done)* $next] $($rest)*);
    };
}

pub(crate) use for_tuples;

macro_rules! tuple {
    ($(($type:ident $other:ident $index:tt))*) => {
        impl<$($type: Model),*> Model for ($($type,)*) {
            type Twin = ($(Twin<$type>,)*);
        }

        impl<$($type: Duplicate),*> Duplicate for ($($type,)*) {}

        impl<$($type: Value),*> Value for ($($type,)*) {
            type Real = ($($type::Real,)*);
            type Ranges = ($($type::Ranges,)*);
            type Plain = Self;
            const BORROWS: bool = $($type::BORROWS)||*;
            const DROPS: bool = $($type::DROPS)||*;
            const SKIPS: bool = $($type::SKIPS)||*;

            fn plain(&self) -> &Self {
                self
            }

            fn visit(this: Option<&Self>, visitor: &mut dyn Visitor) {$(
                visitor.enter(Part::Field(stringify!($index)));
                $type::visit(this.map(|this| &this.$index), visitor);
                visitor.leave();
            )*}

            fn scalars(&mut self, each: EachScalar<'_>) {
                $(self.$index.scalars(each);)*
            }

            fn agrees(&self, other: &Self) -> bool {
                $(self.$index.agrees(&other.$index))&&*
            }

            fn assign(&mut self, new: Self, writer: Writer<'_>) {
                $(self.$index.assign(new.$index, writer);)*
            }

            fn ranges(source: &mut Source<'_>) -> Self::Ranges {
                ($($type::ranges(source),)*)
            }

            fn nothing() -> Option<Self> {
                Some(($($type::nothing()?,)*))
            }

            fn lift(real: &Self::Real, at: At<'_>) -> Option<Self> {
                Some(($($type::lift(&real.$index, at)?,)*))
            }

            fn lower(&self, at: At<'_>) -> Option<Self::Real> {
                Some(($(self.$index.lower(at)?,)*))
            }
        }
    };
}

for_tuples!(tuple);
