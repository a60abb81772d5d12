//! Casts, conversions and defaults, and the twins of constants.

use crate::engine::{Op, Val};
use crate::log::Obstacle;
use crate::models::{real, Fallible, Maybe, Ordering};
use crate::numeric::float::Whole;
use crate::numeric::kind::Kind;
use crate::numeric::order::Order;
use crate::twin::value::{for_tuples, try_array};
use crate::twin::{At, Model, Text, Twin, Value};
use crate::{Integer, Scalar, Slope};

/// What `as` applies to.
#[diagnostic::on_unimplemented(message = "only numbers, `bool` and plain enums can be cast in analysed code")]
pub trait Cast: Sized {
    type Scalar: Scalar;

    fn scalar(self) -> Slope<Self::Scalar>;
}

impl<T: Scalar> Cast for Slope<T> {
    type Scalar = T;

    #[inline(always)]
    fn scalar(self) -> Self {
        self
    }
}

impl Cast for Ordering {
    type Scalar = i8;

    fn scalar(self) -> Slope<i8> {
        self.0
    }
}

impl At<'_> {
    /// `value as T`.
    #[inline(always)]
    pub fn cast<T: Scalar, V: Cast>(self, value: V) -> Slope<T> {
        self.convert(value.scalar())
    }

    #[inline(always)]
    fn convert<A: Scalar, B: Scalar>(self, value: Slope<A>) -> Slope<B> {
        if A::KIND.is_float() {
            self.mind_limits::<B>(value.0);
        } else if A::POINTER_SIZED && B::POINTER_SIZED && A::KIND == B::KIND {
            return Slope::of(value.0);
        } else {
            self.mind_fit::<B>(|| self.range(value.0));
        }
        Slope::of(self.unary(Op::Cast(self.kind::<A>()), self.kind::<B>(), value.0))
    }

    /// Whether a value of `from` is one of the integer type `to`, once its fraction is dropped.
    pub(super) fn fits(self, from: Kind, to: Kind, a: Val) -> Option<Slope<bool>> {
        let whole = if from.is_float() { self.unary(Op::Whole(Whole::Trunc), from, a) } else { a };
        let limits = to.everything();
        // The first integer that is too large is a power of two, which every type holds exactly.
        let end = Val::constant(if limits.trim[1] > 0 { limits.hi } else { limits.hi + 1.0 });
        let kind = if from.is_float() { Kind::F64 } else { Kind::Unbounded };
        self.and(self.compare(Order::AT_LEAST, kind, whole, Val::constant(limits.lo)), || {
            Some(self.compare(Order::LESS, kind, whole, end))
        })
    }

    /// `num_traits::cast`: to a float as `as` does, and to an integer only what fits.
    pub(super) fn num_cast<A: Scalar, B: Scalar>(self, value: Slope<A>) -> Option<Maybe<Slope<B>>> {
        self.mind_limits::<B>(value.0);
        let fits = if B::KIND.is_float() { self.literal(true) } else { self.fits(A::KIND, self.kind::<B>(), value.0)? };
        self.branch(fits, || Some(Maybe::some(self.convert(value))), || Some(Maybe::none()))
    }
}

impl<T: Model> real::From<T> for T {
    #[inline(always)]
    fn __fps_from(_: At<'_>, value: Twin<T>) -> Option<Twin<T>> {
        Some(value)
    }
}

impl<A: Model, B: real::From<A>> real::Into<B> for A {
    #[inline(always)]
    fn __fps_into(at: At<'_>, value: Twin<A>) -> Option<Twin<B>> {
        B::__fps_from(at, value)
    }
}

impl<T: Model> real::From<T> for Option<T> {
    fn __fps_from(_: At<'_>, value: Twin<T>) -> Option<Maybe<Twin<T>>> {
        Some(Maybe::some(value))
    }
}

// The same pairs as `core` has, so that literals are inferred as in the original.
macro_rules! lossless {
    ($($from:ident => $($to:ident)*;)*) => {$($(
        impl real::From<$from> for $to {
            #[inline(always)]
            fn __fps_from(at: At<'_>, value: Slope<$from>) -> Option<Slope<$to>> {
                Some(at.convert(value))
            }
        }
    )*)*};
}

lossless! {
    bool => u8 u16 u32 u64 u128 usize i8 i16 i32 i64 i128 isize f32 f64;
    u8 => u16 u32 u64 u128 usize i16 i32 i64 i128 isize f32 f64;
    u16 => u32 u64 u128 usize i32 i64 i128 f32 f64;
    u32 => u64 u128 i64 i128 f64;
    u64 => u128 i128;
    i8 => i16 i32 i64 i128 isize f32 f64;
    i16 => i32 i64 i128 isize f32 f64;
    i32 => i64 i128 f64;
    i64 => i128;
    f32 => f64;
}

macro_rules! fallible {
    ($($type:ident)*) => {
        fallible!(@each [$($type)*] $($type)*);
    };
    (@each $all:tt $($from:ident)*) => {
        $(fallible!(@from $from $all);)*
    };
    (@from $from:ident [$($to:ident)*]) => {$(
        impl real::TryFrom<$from> for $to {
            type Error = <$to as TryFrom<$from>>::Error;

            #[inline(always)]
            fn __fps_try_from(at: At<'_>, value: Slope<$from>) -> Option<Fallible<Slope<$to>, Text<Self::Error>>> {
                try_from_integer(at, value)
            }
        }
    )*};
}

fn try_from_integer<A: Integer, B: Integer, E>(at: At<'_>, value: Slope<A>) -> Option<Fallible<Slope<B>, Text<E>>>
where
    Text<E>: Value,
{
    at.num_cast::<A, B>(value)?.__fps_ok_or(at, Text::new())
}

fallible!(u8 u16 u32 u64 u128 usize i8 i16 i32 i64 i128 isize);

impl<'a, T: Model<Twin: Copy + 'a>, const N: usize> real::TryFrom<&'a [T]> for [T; N] {
    type Error = core::array::TryFromSliceError;

    fn __fps_try_from(_: At<'_>, value: &'a [Twin<T>]) -> Option<Fallible<[Twin<T>; N], Text<Self::Error>>> {
        Some(value.try_into().map_or(Fallible::err(Text::new()), Fallible::ok))
    }
}

/// `into` and `try_into`.
pub trait Conversions: Value {
    #[inline(always)]
    fn __fps_into<B: Model>(self, at: At<'_>) -> Option<Twin<B>>
    where
        Self::Real: real::Into<B>,
    {
        <Self::Real as real::Into<B>>::__fps_into(at, self)
    }

    fn __fps_try_into<B: real::TryFrom<Self::Real>>(self, at: At<'_>) -> Option<Fallible<Twin<B>, Twin<B::Error>>> {
        B::__fps_try_from(at, self)
    }
}

impl<V: Value> Conversions for V {}

macro_rules! defaults {
    ($([$($generics:tt)*] $type:ty),*) => {$(
        impl<$($generics)*> real::Default for $type {
            fn __fps_default(at: At<'_>) -> Option<Twin<Self>> {
                Value::lift(&Self::default(), at)
            }
        }
    )*};
}

impl<T: Scalar> real::Default for T {
    fn __fps_default(_: At<'_>) -> Option<Slope<T>> {
        Some(Slope::of(Val::FALSE))
    }
}

defaults!([] (), [T: Model] Option<T>, [T: ?Sized] core::marker::PhantomData<T>);

impl<T: real::Default, const N: usize> real::Default for [T; N] {
    fn __fps_default(at: At<'_>) -> Option<[Twin<T>; N]> {
        try_array(|index| at.for_element(index, || T::__fps_default(at)))
    }
}

macro_rules! tuple {
    ($(($type:ident $other:ident $index:tt))*) => {
        impl<$($type: real::Default),*> real::Default for ($($type,)*) {
            fn __fps_default(at: At<'_>) -> Option<Twin<Self>> {
                Some(($(at.for_element($index, || $type::__fps_default(at))?,)*))
            }
        }
    };
}

for_tuples!(tuple);

/// A constant, a static, or a unit variant.
pub struct Constant<'a, T, const IS_STATIC: bool>(pub &'a T);

/// Lifts a constant by value. [`Constant`]'s own methods, which take precedence, lift references.
/// The bound is on the method, so that a type without a twin gets [`Model`]'s message.
pub trait LiftValue<T> {
    fn __fps_lift(self, at: At<'_>) -> Option<Twin<T>>
    where
        T: Model;
}

impl<T, const IS_STATIC: bool> LiftValue<T> for Constant<'_, T, IS_STATIC> {
    #[inline(always)]
    fn __fps_lift(self, at: At<'_>) -> Option<Twin<T>>
    where
        T: Model,
    {
        const { assert!(IS_STATIC || !<T::Twin as Value>::DROPS, "{}", crate::twin::dropping::REFUSAL) }
        if !IS_STATIC {
            at.may_drop_skipped::<T::Twin>();
        }
        at.lift(self.0)
    }
}

impl At<'_> {
    /// The twin of a real value, or the end of the analysis if it holds a reference.
    #[inline(always)]
    pub fn lift<T: Model>(self, real: &T) -> Option<Twin<T>> {
        let twin = Value::lift(real, self);
        if twin.is_none() {
            self.give_up(Obstacle::Reference);
        }
        twin
    }
}

#[cfg(feature = "std")]
mod tables {
    use std::any::{Any, TypeId};
    use std::boxed::Box;
    use std::collections::BTreeMap;
    use std::sync::{Mutex, PoisonError};
    use std::vec::Vec;

    use super::{At, Constant, Kind, Model, Obstacle, Twin, Val, Value};
    use crate::twin::width::NARROWEST;

    type Tables = BTreeMap<(TypeId, usize, usize), &'static (dyn Any + Sync + Send)>;

    /// The twin of each constant slice, made once for the life of the process.
    static TABLES: Mutex<Tables> = Mutex::new(BTreeMap::new());

    /// Whether some scalar of these twins passes `test`.
    fn any_scalar<V: Value>(twins: &[V], test: impl Fn(Val, Kind) -> bool) -> bool {
        let mut found = false;
        for twin in twins {
            V::visit(Some(twin), &mut |val, kind| found |= test(val, kind));
        }
        found
    }

    /// Whether this may be a `usize` or an `isize` that some target cannot hold.
    fn may_depend_on_width(val: Val, kind: Kind) -> bool {
        let narrowest = Kind::integer(kind.is_signed(), NARROWEST).everything();
        kind == Kind::integer(kind.is_signed(), usize::BITS)
            && val.as_constant().is_some_and(|constant| !narrowest.contains(constant))
    }

    struct Table<V> {
        twins: Vec<V>,
        /// Lifting it may be reported, or give other values, according to the options.
        depends_on_width: bool,
    }

    fn lift_all<T: Model>(at: At<'_>, reals: &[T]) -> Option<Vec<Twin<T>>> {
        let twins: Vec<Twin<T>> = reals.iter().map(|real| at.lift(real)).collect::<Option<_>>()?;
        // An integer beyond 2^53 is a node, which means nothing in a later pass.
        if any_scalar(&twins, |val, _| val.node().is_some()) {
            at.give_up(Obstacle::Reference);
        }
        at.is_alive().then_some(twins)
    }

    impl<T: Model<Twin: Send + Sync + 'static> + 'static, const IS_STATIC: bool> Constant<'_, &'static [T], IS_STATIC> {
        pub fn __fps_lift(self, at: At<'_>) -> Option<&'static [Twin<T>]> {
            let key = (TypeId::of::<T>(), self.0.as_ptr() as usize, self.0.len());
            let mut tables = TABLES.lock().unwrap_or_else(PoisonError::into_inner);
            if let std::collections::btree_map::Entry::Vacant(place) = tables.entry(key) {
                let twins = lift_all(at, self.0)?;
                let depends_on_width = any_scalar(&twins, may_depend_on_width);
                place.insert(Box::leak(Box::new(Table { twins, depends_on_width })));
            }
            let table = tables[&key];
            let table = table.downcast_ref::<Table<Twin<T>>>()?;
            if table.depends_on_width {
                lift_all(at, self.0)?;
            }
            Some(&table.twins)
        }
    }

    impl<T: Model<Twin: Send + Sync + 'static> + 'static, const IS_STATIC: bool> Constant<'_, &'static T, IS_STATIC> {
        pub fn __fps_lift(self, at: At<'_>) -> Option<&'static Twin<T>> {
            Constant::<_, true>(&core::slice::from_ref(*self.0)).__fps_lift(at)?.first()
        }
    }
}
