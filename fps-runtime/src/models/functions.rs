//! The twins of free functions: ours, and those of `core` and `num_traits`.

use crate::engine::Val;
use crate::models::iter::{Native, Repeat};
use crate::models::ops::Closure;
use crate::models::span::INCLUSIVE;
use crate::models::{real, Maybe, Span};
use crate::numeric::kind::Kind;
use crate::numeric::order::Order;
use crate::numeric::range::Range;
use crate::twin::value::try_array;
use crate::twin::{At, Duplicate, Model, Twin, Value};
use crate::{Integer, Scalar, Slope};

/// The real functions, for [`same`](crate::twin::same).
pub mod originals {
    pub use core::array::from_fn;
    pub use core::cmp::{max, min};
    pub use core::iter::{once, repeat, zip};
    pub use core::mem::{replace, swap, take};

    pub use num_traits::{abs, cast, clamp, one, zero};

    pub use crate::{any, assume, maybe, trusted};
}

/// Sound: a new variable covers every range that the bounds can give, and is then tied to them.
pub fn any<T: Scalar>(at: At<'_>, range: Span<T, INCLUSIVE>) -> Option<Slope<T>> {
    any_between(at, at.kind::<T>(), range.start.0, range.end.0).map(Slope::of)
}

fn any_between(at: At<'_>, kind: Kind, lo: Val, hi: Val) -> Option<Val> {
    at.ensure(at.compare(Order::AT_MOST, kind, lo, hi), &[(lo, kind), (hi, kind)])?;
    let [low, high] = [lo, hi].map(|bound| at.range(bound));
    let hull = Range { trim: [low.trim[0], high.trim[1]], ..Range::new(low.lo, high.hi) };
    let drawn = at.draw(kind, if kind.is_float() { Range::between(low.lo, high.hi) } else { hull });
    for (order, bound) in [(Order::AT_LEAST, lo), (Order::AT_MOST, hi)] {
        if bound.as_constant().is_none() {
            at.restrict(at.compare(order, kind, drawn, bound))?;
        }
    }
    Some(drawn)
}

pub fn maybe(at: At<'_>) -> Option<Slope<bool>> {
    Some(Slope::of(at.draw(Kind::Bool, Range::truth(true, true))))
}

pub fn assume(at: At<'_>, condition: Slope<bool>) -> Option<()> {
    at.restrict(condition)
}

/// The closure is the user's, and is never called.
pub fn trusted<T: Scalar>(at: At<'_>, range: Span<T, INCLUSIVE>, _: impl FnOnce() -> T) -> Option<Slope<T>> {
    if at.is_alive() {
        at.engine().log.assume(at.site);
    }
    any(at, range)
}

pub fn replace<V: Value + Copy>(at: At<'_>, place: &mut V, value: V) -> Option<V> {
    let old = *place;
    at.assign(place, value);
    Some(old)
}

pub fn swap<V: Value + Copy>(at: At<'_>, a: &mut V, b: &mut V) -> Option<()> {
    let old = *a;
    at.relocate(a, *b);
    at.relocate(b, old);
    Some(())
}

pub fn take<V: Value<Real: real::Default> + Copy>(at: At<'_>, place: &mut V) -> Option<V> {
    replace(at, place, <V::Real as real::Default>::__fps_default(at)?)
}

pub fn max<T: Integer>(at: At<'_>, a: Slope<T>, b: Slope<T>) -> Option<Slope<T>> {
    a.__fps_max(at, b)
}

pub fn min<T: Integer>(at: At<'_>, a: Slope<T>, b: Slope<T>) -> Option<Slope<T>> {
    a.__fps_min(at, b)
}

pub fn from_fn<T: Model, const N: usize, F>(at: At<'_>, mut element: F) -> Option<[Twin<T>; N]>
where
    F: FnMut(At<'_>, Closure<(Slope<usize>,)>) -> Option<Twin<T>>,
{
    try_array(|index| at.for_element(index, || element(at, Some((at.literal(index),)))))
}

pub fn once<V: Value>(_: At<'_>, value: V) -> Option<Native<core::iter::Once<V>>> {
    Some(Native::new(core::iter::once(value), V::BORROWS))
}

pub fn repeat<V: Duplicate + Value>(at: At<'_>, value: V) -> Option<Repeat<V>> {
    at.make::<V>();
    Some(Repeat(value))
}

pub fn zip<A: crate::models::iter::IntoIterator, B: crate::models::iter::IntoIterator>(
    at: At<'_>,
    a: A,
    b: B,
) -> Option<crate::models::iter::Zip<A::Iterator, B::Iterator>> {
    crate::models::iter::Iterator::__fps_zip(a.__fps_into_iter(at)?, at, b)
}

pub fn cast<A: Scalar, B: Scalar>(at: At<'_>, value: Slope<A>) -> Option<Maybe<Slope<B>>> {
    at.num_cast(value)
}

pub fn zero<T: Scalar>(_: At<'_>) -> Option<Slope<T>> {
    Some(Slope::of(Val::FALSE))
}

pub fn one<T: Scalar>(_: At<'_>) -> Option<Slope<T>> {
    Some(Slope::of(Val::TRUE))
}

pub fn abs<T: Scalar>(at: At<'_>, value: Slope<T>) -> Option<Slope<T>> {
    Some(value.magnitude(at))
}

/// Unlike the method, this checks its bounds in debug builds only.
pub fn clamp<T: Scalar>(at: At<'_>, value: Slope<T>, lo: Slope<T>, hi: Slope<T>) -> Option<Slope<T>> {
    at.ensure_in_debug(at.compare(Order::AT_MOST, T::KIND, lo.0, hi.0), &[(lo.0, T::KIND), (hi.0, T::KIND)]);
    let capped = || at.select(at.compare(Order::GREATER, T::KIND, value.0, hi.0), || hi.0, || value.0);
    at.branch(at.compare(Order::LESS, T::KIND, value.0, lo.0), || Some(lo), capped)
}

/// `Default::default()`, of an inferred type.
pub fn default<T: real::Default>(at: At<'_>) -> Option<Twin<T>> {
    T::__fps_default(at)
}

/// `From::from(value)`, to an inferred type.
pub fn from<V: Value, T: Model + real::From<V::Real>>(at: At<'_>, value: V) -> Option<Twin<T>> {
    T::__fps_from(at, value)
}
