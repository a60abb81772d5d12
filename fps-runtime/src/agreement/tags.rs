//! Types that rustc infers in a twin and in its replica alike.

use core::marker::PhantomData;

/// A type that inference settles.
pub struct Tag<T: ?Sized>(PhantomData<fn(&T) -> &T>);

impl<T: ?Sized> Tag<T> {
    pub const ANY: Self = Self(PhantomData);
}

impl<T: ?Sized> Clone for Tag<T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T: ?Sized> Copy for Tag<T> {}

/// The types of sixteen tags. rustc looks at each type that is still open again after every call, so a
/// long function declares one of these in their stead, and opens it only where it is used.
pub struct Bundle<Types: ?Sized>(PhantomData<Types>);

pub trait Member<const INDEX: usize, Bundle: ?Sized, T: ?Sized> {}

pub fn member<const INDEX: usize, B: ?Sized, T: ?Sized>(_: Tag<B>) -> Tag<T>
where
    (): Member<INDEX, B, T>,
{
    Tag::ANY
}

macro_rules! members {
    ($($index:literal $type:ident)*) => {
        members!(@each [$($type)*] $($index $type)*);
    };
    (@each $all:tt $($index:literal $type:ident)*) => {
        $(members!(@one $all $index $type);)*
    };
    (@one [$($all:ident)*] $index:literal $type:ident) => {
        impl<$($all: ?Sized),*> Member<$index, Bundle<($(Tag<$all>,)*)>, $type> for () {}
    };
}

members!(0 A 1 B 2 C 3 D 4 E 5 F 6 G 7 H 8 I 9 J 10 K 11 L 12 M 13 N 14 O 15 P);
