//! The twins of iterators.
//!
//! A step runs inside a turn of a loop: where the iterator may have ended it jumps to the loop's
//! exit, and where a filter may drop the item it jumps to the next turn.

mod adaptors;
mod consumers;
mod effects;
mod sources;

pub use adaptors::Zip;
pub use sources::{IntoIterator, Native, OwnIteration, Repeat};

use adaptors::{ByRef, Chain, Copied, Enumerate, Filter, FilterMap, Map, Rev, Scan, Skip, SkipWhile, StepBy, Take};
use consumers::{accumulate, best, search};
use effects::Effects;

use crate::engine::Val;
use crate::models::ops::{self, Closure};
use crate::models::{real, Maybe, Ordering, Span, TO_END};
use crate::numeric::kind::Kind;
use crate::numeric::order::Order;
use crate::twin::{At, Duplicate, Slot, State, Turn, Value};
use crate::{Scalar, Slope};

type Truth = Option<Slope<bool>>;

/// An iterator that can also step from the back.
#[diagnostic::on_unimplemented(
    message = "this iterator cannot be reversed in analysed code",
    note = "call `rev` before the other adaptors"
)]
pub trait DoubleEnded: Iterator {
    fn step_back(&mut self, turn: Turn<'_>) -> Option<Self::Item>;
}

fn compare<V: Value<Real: real::Ord>>(at: At<'_>, a: &V, b: &V) -> Option<Ordering> {
    <V::Real as real::Ord>::__fps_cmp(at, a, b)
}

/// Refuses a filtered iterator where the position of each item matters.
const fn require_dense<I: Iterator>() {
    assert!(I::DENSE, "fps_analyze cannot follow `next`, `nth` or `zip` after a filter: use a `for` loop with an `if`");
}

/// Lets `&mut` of each iterator be one too, as in `core`. A range has that as every value does.
macro_rules! lend {
    ($([$($generics:tt)*] $iterator:ty),*) => {$(
        impl<$($generics)*> State for &mut $iterator where $iterator: State {
            fn keep(&self, at: At<'_>) {
                <$iterator>::keep(self, at);
            }
        }
    )*};
}

lend!(
    [I] Native<I>, [V] Repeat<V>, [T] Span<T, TO_END>, ['a, I] ByRef<'a, I>, [A, B] Chain<A, B>, [I] Copied<I>,
    [I] Enumerate<I>, [I, F, const ENDS: bool] Filter<I, F, ENDS>, [I, const ENDS: bool] FilterMap<I, ENDS>,
    [I, F] Map<I, F>, [I] Rev<I>, [I, S, F] Scan<I, S, F>, [I] Skip<I>, [I, F] SkipWhile<I, F>, [I] StepBy<I>,
    [I] Take<I>, [A, B] Zip<A, B>
);

#[diagnostic::on_unimplemented(
    message = "this iterator cannot be analysed",
    note = "iterate over a range, an array or a slice"
)]
pub trait Iterator: State + Sized {
    type Item;
    /// No step drops its item.
    const DENSE: bool;
    const EFFECTS: Effects;
    /// Its `last` reaches that of `repeat`, which panics.
    const HAS_NO_LAST: bool = false;

    /// The next item, unless the path has jumped.
    fn step(&mut self, turn: Turn<'_>) -> Option<Self::Item>;

    /// Whether all of its state is in scalars, so that a loop over it may be widened.
    fn is_widenable(&self) -> bool;

    /// How many items are left. An iterator that is dense and has no length is endless.
    fn length(&self, _: At<'_>) -> Option<Val> {
        None
    }

    /// Gives up if `nth` would leave this in another state than steps do, for its owner to see.
    fn check_leap(&self, _: At<'_>) {}

    fn __fps_next(&mut self, at: At<'_>) -> Option<Maybe<Self::Item>>
    where
        Self::Item: Value,
    {
        const { require_dense::<Self>() }
        let mut result = Slot::open(at);
        let exit = at.open();
        if let Some(item) = self.step(Turn { at, exit, next: exit, leaps: false }) {
            result.send(at, Maybe::some(item));
        }
        if at.close(exit) {
            result.put(at, Maybe::none());
        }
        result.close(at)
    }

    fn __fps_nth(&mut self, at: At<'_>, index: Slope<usize>) -> Option<Maybe<Self::Item>>
    where
        Self::Item: Value,
    {
        ByRef(self).__fps_skip(at, index)?.__fps_next(at)
    }

    fn __fps_by_ref(&mut self, _: At<'_>) -> Option<ByRef<'_, Self>> {
        Some(ByRef(self))
    }

    fn __fps_map<R, F: FnMut(At<'_>, Closure<(Self::Item,)>) -> Option<R>>(
        self,
        _: At<'_>,
        f: F,
    ) -> Option<Map<Self, F>> {
        Some(Map::new(self, f))
    }

    fn __fps_filter<F: FnMut(At<'_>, Closure<(&Self::Item,)>) -> Truth>(
        self,
        _: At<'_>,
        test: F,
    ) -> Option<Filter<Self, F, false>> {
        Some(Filter::new(self, test))
    }

    fn __fps_take_while<F: FnMut(At<'_>, Closure<(&Self::Item,)>) -> Truth>(
        self,
        _: At<'_>,
        test: F,
    ) -> Option<Filter<Self, F, true>> {
        Some(Filter::new(self, test))
    }

    fn __fps_skip_while<F: FnMut(At<'_>, Closure<(&Self::Item,)>) -> Truth>(
        self,
        at: At<'_>,
        test: F,
    ) -> Option<SkipWhile<Self, F>> {
        Some(SkipWhile { inner: Filter::new(self, test), skipping: at.literal(true) })
    }

    fn __fps_filter_map<R, F: FnMut(At<'_>, Closure<(Self::Item,)>) -> Option<Maybe<R>>>(
        self,
        _: At<'_>,
        f: F,
    ) -> Option<FilterMap<Map<Self, F>, false>> {
        Some(FilterMap::new(Map::new(self, f)))
    }

    fn __fps_map_while<R, F: FnMut(At<'_>, Closure<(Self::Item,)>) -> Option<Maybe<R>>>(
        self,
        _: At<'_>,
        f: F,
    ) -> Option<FilterMap<Map<Self, F>, true>> {
        Some(FilterMap::new(Map::new(self, f)))
    }

    fn __fps_flatten<R>(self, _: At<'_>) -> Option<FilterMap<Self, false>>
    where
        Self: Iterator<Item = Maybe<R>>,
    {
        Some(FilterMap::new(self))
    }

    fn __fps_scan<S: Value, R, F>(self, _: At<'_>, state: S, f: F) -> Option<FilterMap<Scan<Self, S, F>, true>>
    where
        F: FnMut(At<'_>, Closure<(&mut S, Self::Item)>) -> Option<Maybe<R>>,
    {
        Some(FilterMap::new(Scan { inner: self, state, f: f.into() }))
    }

    fn __fps_copied<'a, V: Copy + 'a>(self, _: At<'_>) -> Option<Copied<Self>>
    where
        Self: Iterator<Item = &'a V>,
    {
        Some(Copied(self))
    }

    fn __fps_cloned<'a, V: Duplicate + Value + 'a>(self, at: At<'_>) -> Option<Copied<Self>>
    where
        Self: Iterator<Item = &'a V>,
    {
        at.make::<V>();
        Some(Copied(self))
    }

    fn __fps_enumerate(self, at: At<'_>) -> Option<Enumerate<Self>> {
        Some(Enumerate { inner: self, count: at.literal(0) })
    }

    fn __fps_zip<B: IntoIterator>(self, at: At<'_>, other: B) -> Option<Zip<Self, B::Iterator>> {
        const { require_dense::<Self>() }
        const { require_dense::<B::Iterator>() }
        Some(Zip(self, other.__fps_into_iter(at)?))
    }

    fn __fps_chain<B: IntoIterator<Item = Self::Item>>(self, at: At<'_>, other: B) -> Option<Chain<Self, B::Iterator>> {
        Some(Chain::new(self, other.__fps_into_iter(at)?))
    }

    fn __fps_rev(self, _: At<'_>) -> Option<Rev<Self>>
    where
        Self: DoubleEnded,
    {
        Some(Rev(self))
    }

    fn __fps_take(self, _: At<'_>, count: Slope<usize>) -> Option<Take<Self>> {
        Some(Take { inner: self, count })
    }

    fn __fps_skip(self, at: At<'_>, count: Slope<usize>) -> Option<Skip<Self>> {
        Self::EFFECTS.at_most(Effects::BetweenItems, at)?;
        Some(Skip { inner: self, count })
    }

    fn __fps_step_by(self, at: At<'_>, step: Slope<usize>) -> Option<StepBy<Self>> {
        at.assert(at.compare(Order::GREATER, Kind::Unbounded, step.0, Val::FALSE))?;
        Some(StepBy { inner: self.__fps_skip(at, at.literal(0))?, step })
    }

    fn __fps_fold<A: Value + Copy, F: FnMut(At<'_>, Closure<(A, Self::Item)>) -> Option<A>>(
        self,
        at: At<'_>,
        start: A,
        mut f: F,
    ) -> Option<A> {
        accumulate(self, at, start, |step| f(at, step))
    }

    fn __fps_for_each<F: FnMut(At<'_>, Closure<(Self::Item,)>) -> Option<()>>(self, at: At<'_>, f: F) -> Option<()> {
        accumulate(Map::new(self, f), at, (), |_| Some(()))
    }

    fn __fps_reduce<F>(self, at: At<'_>, mut f: F) -> Option<Maybe<Self::Item>>
    where
        Self::Item: Value + Copy,
        F: FnMut(At<'_>, Closure<(Self::Item, Self::Item)>) -> Option<Self::Item>,
    {
        accumulate(self, at, Maybe::none(), |step| match step {
            Some((so_far, item)) => {
                so_far.split(at, |so_far| f(at, Some((so_far, item))), || Some(item)).map(Maybe::some)
            }
            None => f(at, None).map(Maybe::some),
        })
    }

    fn __fps_sum<T: Scalar>(self, at: At<'_>) -> Option<Slope<T>>
    where
        Self::Item: Value<Plain = Slope<T>>,
    {
        // `core` starts a sum of floats from -0.0.
        let zero = Slope::of(Val::constant(if T::KIND.is_float() { -0.0 } else { 0.0 }));
        accumulate(self, at, zero, |step| step.map(|(sum, item)| ops::Add::apply(sum, *item.plain(), at)))
    }

    fn __fps_product<T: Scalar>(self, at: At<'_>) -> Option<Slope<T>>
    where
        Self::Item: Value<Plain = Slope<T>>,
    {
        let one = Slope::of(Val::TRUE);
        accumulate(self, at, one, |step| step.map(|(product, item)| ops::Mul::apply(product, *item.plain(), at)))
    }

    fn __fps_count(self, at: At<'_>) -> Option<Slope<usize>> {
        let one = at.literal(1);
        accumulate(self, at, at.literal(0), |step| step.map(|(count, _)| ops::Add::apply(count, one, at)))
    }

    fn __fps_len(&self, at: At<'_>) -> Option<Slope<usize>> {
        let length = adaptors::length(self, at)?;
        at.mind_limits::<usize>(length);
        // `0..=u16::MAX` has a `len`, which does not fit the narrowest `usize`.
        at.assert(at.fits(Kind::Unbounded, at.kind::<usize>(), length)?)?;
        Some(Slope::of(length))
    }

    fn __fps_last(self, at: At<'_>) -> Option<Maybe<Self::Item>>
    where
        Self::Item: Value + Copy,
    {
        if Self::HAS_NO_LAST {
            at.ensure_in_debug(at.literal(false), &[]);
        }
        best(self, at, |_, _| Some(at.literal(true)))
    }

    fn __fps_max_by<F: Fn(At<'_>, Closure<(&Self::Item, &Self::Item)>) -> Option<Ordering>>(
        self,
        at: At<'_>,
        compare: F,
    ) -> Option<Maybe<Self::Item>>
    where
        Self::Item: Value + Copy,
    {
        best(self, at, |old, new| Some(compare(at, Some((old, new)))?.is(at, Order::AT_MOST)))
    }

    fn __fps_min_by<F: Fn(At<'_>, Closure<(&Self::Item, &Self::Item)>) -> Option<Ordering>>(
        self,
        at: At<'_>,
        compare: F,
    ) -> Option<Maybe<Self::Item>>
    where
        Self::Item: Value + Copy,
    {
        best(self, at, |old, new| Some(compare(at, Some((old, new)))?.is(at, Order::GREATER)))
    }

    fn __fps_max(self, at: At<'_>) -> Option<Maybe<Self::Item>>
    where
        Self::Item: Value<Plain: Value<Real: real::Ord>> + Copy,
    {
        best(self, at, |old, new| Some(compare(at, old.plain(), new.plain())?.is(at, Order::AT_MOST)))
    }

    fn __fps_min(self, at: At<'_>) -> Option<Maybe<Self::Item>>
    where
        Self::Item: Value<Plain: Value<Real: real::Ord>> + Copy,
    {
        best(self, at, |old, new| Some(compare(at, old.plain(), new.plain())?.is(at, Order::GREATER)))
    }

    fn __fps_find<F: FnMut(At<'_>, Closure<(&Self::Item,)>) -> Truth>(
        &mut self,
        at: At<'_>,
        test: F,
    ) -> Option<Maybe<Self::Item>>
    where
        Self::Item: Value,
    {
        search(ByRef(self).__fps_filter(at, test)?, at)
    }

    fn __fps_find_map<R: Value, F: FnMut(At<'_>, Closure<(Self::Item,)>) -> Option<Maybe<R>>>(
        &mut self,
        at: At<'_>,
        f: F,
    ) -> Option<Maybe<R>> {
        search(ByRef(self).__fps_filter_map(at, f)?, at)
    }

    fn __fps_position<F: FnMut(At<'_>, Closure<(Self::Item,)>) -> Truth>(
        &mut self,
        at: At<'_>,
        test: F,
    ) -> Option<Maybe<Slope<usize>>> {
        ByRef(self)
            .__fps_map(at, test)?
            .__fps_enumerate(at)?
            .__fps_find_map(at, |at, step| step.and_then(|((index, found),)| found.__fps_then_some(at, index)))
    }

    fn __fps_any<F: FnMut(At<'_>, Closure<(Self::Item,)>) -> Truth>(&mut self, at: At<'_>, test: F) -> Truth {
        consumers::gives(ByRef(self).__fps_map(at, test)?, at, true)
    }

    fn __fps_all<F: FnMut(At<'_>, Closure<(Self::Item,)>) -> Truth>(&mut self, at: At<'_>, test: F) -> Truth {
        Some(at.not(consumers::gives(ByRef(self).__fps_map(at, test)?, at, false)?))
    }
}
