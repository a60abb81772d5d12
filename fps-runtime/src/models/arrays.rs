//! Indexing, and the methods of arrays and slices.

use core::slice;

use crate::engine::{Op, Val};
use crate::log::Obstacle;
use crate::models::functions::swap;
use crate::models::iter::Native;
use crate::models::ops::Closure;
use crate::models::span::{INCLUSIVE, TO_END};
use crate::models::{Maybe, PartialEq, Span};
use crate::numeric::float::Basic;
use crate::numeric::kind::Kind;
use crate::numeric::order::Order;
use crate::numeric::range::Range;
use crate::twin::value::try_array;
use crate::twin::{At, Duplicate, Frame, Record, Value, Writer};
use crate::Slope;

const WIDE: Kind = Kind::Unbounded;

/// An index or a range of them.
#[diagnostic::on_unimplemented(message = "only `usize` and its ranges can index in analysed code")]
pub trait Locate: Copy {
    type Native;

    /// Whether it lies within a slice of this length.
    fn is_valid(self, at: At<'_>, length: usize) -> Option<Slope<bool>>;
    /// One of its values, given that it is valid.
    fn choose(self, at: At<'_>, length: usize) -> Option<Self::Native>;
    /// The value to report if it is not.
    fn shown(self) -> Val;
}

impl At<'_> {
    fn concrete(self, val: Val, limit: usize) -> Option<usize> {
        self.engine().concrete(self.site, val, limit)
    }

    fn check_index(self, index: impl Locate, length: usize) -> Option<()> {
        self.ensure(index.is_valid(self, length)?, &[(index.shown(), WIDE), (self.literal(length).0, WIDE)])
    }

    /// The values that a valid index may have.
    fn candidates(self, index: Slope<usize>, length: usize) -> core::ops::Range<usize> {
        let valid = self.range(index.0).meet(Range::new(0.0, length as f64 - 1.0));
        valid.as_integers().map_or(0..0, |(lo, hi)| lo as usize..hi as usize + 1)
    }

    /// Goes on where `index` is `candidate`, until the frame that this returns is closed.
    pub fn suppose(self, index: Slope<usize>, candidate: usize) -> (Frame, bool) {
        let is_candidate = self.compare(Order::EQUAL, WIDE, index.0, self.literal(candidate).0);
        let frame = self.open();
        (frame, self.require(frame, is_candidate, true))
    }

    /// A length that must be positive, as one value.
    fn size(self, size: Slope<usize>, length: usize) -> Option<usize> {
        self.ensure(self.compare(Order::GREATER, WIDE, size.0, Val::FALSE), &[(size.0, WIDE)])?;
        // All sizes beyond the length act alike.
        self.concrete(self.binary(Op::Min, WIDE, size.0, self.literal(length + 1).0), length + 1)
    }
}

impl Locate for Slope<usize> {
    type Native = usize;

    fn is_valid(self, at: At<'_>, length: usize) -> Option<Slope<bool>> {
        Some(at.compare(Order::LESS, WIDE, self.0, at.literal(length).0))
    }

    fn choose(self, at: At<'_>, length: usize) -> Option<usize> {
        at.concrete(self.0, length.saturating_sub(1)).filter(|&index| index < length)
    }

    fn shown(self) -> Val {
        self.0
    }
}

impl<const SHAPE: u8> Span<usize, SHAPE> {
    fn exclusive_end(self, at: At<'_>, length: usize) -> Val {
        match (SHAPE & TO_END, SHAPE & INCLUSIVE) {
            (0, 0) => self.end.0,
            (0, _) => at.unbounded(Basic::Add, self.end.0, Val::TRUE),
            _ => at.literal(length).0,
        }
    }
}

impl<const SHAPE: u8> Locate for Span<usize, SHAPE> {
    type Native = core::ops::Range<usize>;

    fn is_valid(self, at: At<'_>, length: usize) -> Option<Slope<bool>> {
        // Emptied from the back, `core`'s range lies one place higher than its twin.
        if SHAPE == INCLUSIVE && self.is_shortened && at.range(self.start.0).contains(length as f64) {
            at.give_up(Obstacle::Iterator);
        }
        let end = self.exclusive_end(at, length);
        at.and(at.compare(Order::AT_MOST, WIDE, self.start.0, end), || {
            Some(at.compare(Order::AT_MOST, WIDE, end, at.literal(length).0))
        })
    }

    fn choose(self, at: At<'_>, length: usize) -> Option<Self::Native> {
        let start = at.concrete(self.start.0, length)?;
        let end = at.concrete(self.exclusive_end(at, length), length)?;
        at.present((start <= end).then_some(start..end))
    }

    fn shown(self) -> Val {
        if SHAPE & TO_END == 0 {
            self.end.0
        } else {
            self.start.0
        }
    }
}

/// Defines the methods of [`Elements`], on the slice `$items`.
macro_rules! slice_methods {
    ($items:ident, $at:ident; $(
        $(#[$doc:meta])*
        fn $name:ident $([$($generics:tt)*])? ($([$mut:tt])? $($argument:ident: $type:ty),*) -> $output:ty $(where [$($bounds:tt)*])? $body:block
    )*) => {
        /// The methods of a slice, which an array has too.
        pub trait Elements<V> {$(
            $(#[$doc])*
            fn $name $(<$($generics)*>)? (&$($mut)? self, $at: At<'_>, $($argument: $type),*) -> Option<$output> $(where $($bounds)*)?;
        )*}

        impl<V: Value> Elements<V> for [V] {$(
            #[allow(unused_variables)]
            fn $name $(<$($generics)*>)? (&$($mut)? self, $at: At<'_>, $($argument: $type),*) -> Option<$output> $(where $($bounds)*)? {
                let $items: &$($mut)? [V] = self;
                Some($body)
            }
        )*}
    };
}

fn reassign<V: Value + Copy>(at: At<'_>, items: &mut [V], mut source: impl FnMut(usize) -> V) {
    items.iter_mut().enumerate().for_each(|(index, place)| at.assign(place, source(index)));
}

fn reverse<V: Value + Copy>(at: At<'_>, items: &mut [V]) {
    let (front, back) = items.split_at_mut(items.len() / 2);
    for (a, b) in front.iter_mut().zip(back.iter_mut().rev()) {
        swap(at, a, b);
    }
}

fn rotate_left<V: Value + Copy>(at: At<'_>, items: &mut [V], by: usize) {
    reverse(at, &mut items[..by]);
    reverse(at, &mut items[by..]);
    reverse(at, items);
}

fn maybe<V>(value: Option<V>) -> Maybe<V> {
    value.map_or(Maybe::none(), Maybe::some)
}

/// Moves `value` to `items[index]`, for each value that the index may have.
fn store<V: Value + Copy>(at: At<'_>, items: &mut [V], index: Slope<usize>, value: V) {
    for candidate in at.candidates(index, items.len()) {
        let (frame, possible) = at.suppose(index, candidate);
        if possible {
            at.relocate(&mut items[candidate], value);
        }
        at.close(frame);
    }
}

slice_methods! {
    items, at;

    /// One position that `items[index]` may mean, for a place that is borrowed.
    fn __fps_locate[I: Locate](index: I) -> I::Native {
        at.check_index(index, items.len())?;
        index.choose(at, items.len())?
    }
    /// Each position that `items[index]` may mean, for a place that is assigned.
    fn __fps_candidates(index: Slope<usize>) -> core::ops::Range<usize> {
        at.check_index(index, items.len())?;
        at.candidates(index, items.len())
    }
    /// The value of `items[index]`. Sound: it covers each element that the index may mean.
    fn __fps_pick(index: Slope<usize>) -> V where [V: Copy] {
        if V::BORROWS {
            return items.get(items.__fps_locate(at, index)?).copied();
        }
        let (first, rest) = at.present(items[items.__fps_candidates(at, index)?].split_first())?;
        let mut picked = *first;
        let writer = Writer::absorbing(at, index.0);
        rest.iter().for_each(|other| picked.assign(*other, writer));
        picked
    }

    fn __fps_len() -> Slope<usize> { at.literal(items.len()) }
    fn __fps_is_empty() -> Slope<bool> { at.literal(items.is_empty()) }
    fn __fps_first() -> Maybe<&V> { maybe(items.first()) }
    fn __fps_last() -> Maybe<&V> { maybe(items.last()) }
    fn __fps_first_mut([mut]) -> Maybe<&mut V> { maybe(items.first_mut()) }
    fn __fps_last_mut([mut]) -> Maybe<&mut V> { maybe(items.last_mut()) }
    fn __fps_split_first() -> Maybe<(&V, &[V])> { maybe(items.split_first()) }
    fn __fps_split_last() -> Maybe<(&V, &[V])> { maybe(items.split_last()) }
    fn __fps_get[I: Locate<Native: slice::SliceIndex<[V]>>](index: I) -> Maybe<&<I::Native as slice::SliceIndex<[V]>>::Output> {
        maybe(chosen(at, index, items.len())?.map(|index| &items[index]))
    }
    fn __fps_get_mut[I: Locate<Native: slice::SliceIndex<[V]>>]([mut] index: I) -> Maybe<&mut <I::Native as slice::SliceIndex<[V]>>::Output> {
        maybe(chosen(at, index, items.len())?.map(|index| &mut items[index]))
    }
    fn __fps_split_at(middle: Slope<usize>) -> (&[V], &[V]) { items.split_at(boundary(at, middle, items.len())?) }
    fn __fps_split_at_mut([mut] middle: Slope<usize>) -> (&mut [V], &mut [V]) { items.split_at_mut(boundary(at, middle, items.len())?) }

    fn __fps_iter() -> Native<slice::Iter<'_, V>> { Native::new(items.iter(), false) }
    fn __fps_iter_mut([mut]) -> Native<slice::IterMut<'_, V>> { Native::new(items.iter_mut(), true) }
    fn __fps_windows(size: Slope<usize>) -> Native<slice::Windows<'_, V>> { Native::new(items.windows(at.size(size, items.len())?), false) }
    fn __fps_chunks(size: Slope<usize>) -> Native<slice::Chunks<'_, V>> { Native::new(items.chunks(at.size(size, items.len())?), false) }
    fn __fps_chunks_exact(size: Slope<usize>) -> Native<slice::ChunksExact<'_, V>> { Native::new(items.chunks_exact(at.size(size, items.len())?), false) }
    fn __fps_chunks_mut([mut] size: Slope<usize>) -> Native<slice::ChunksMut<'_, V>> { Native::new(items.chunks_mut(at.size(size, items.len())?), true) }
    fn __fps_chunks_exact_mut([mut] size: Slope<usize>) -> Native<slice::ChunksExactMut<'_, V>> {
        Native::new(items.chunks_exact_mut(at.size(size, items.len())?), true)
    }

    fn __fps_contains(wanted: &V) -> Slope<bool> where [V: PartialEq] {
        let absent = items.iter().enumerate().try_fold(at.literal(true), |absent, (index, item)| {
            at.and(absent, || Some(at.not(at.for_element(index, || item.eq(wanted, at))?)))
        });
        at.not(absent?)
    }
    fn __fps_fill([mut] value: V) -> () where [V: Duplicate] { at.make::<V>(); reassign(at, items, |_| value) }
    fn __fps_copy_from_slice([mut] source: &[V]) -> () where [V: Copy] {
        at.assert(at.literal(items.len() == source.len()))?;
        reassign(at, items, |index| source[index]);
    }
    fn __fps_clone_from_slice([mut] source: &[V]) -> () where [V: Duplicate] { at.make::<V>(); items.__fps_copy_from_slice(at, source)? }
    fn __fps_copy_within[I: Locate<Native = core::ops::Range<usize>>]([mut] source: I, destination: Slope<usize>) -> () where [V: Copy] {
        let source = items.__fps_locate(at, source)?;
        let start = boundary(at, destination, items.len() - source.len())?;
        for step in 0..source.len() {
            let offset = if start <= source.start { step } else { source.len() - 1 - step };
            let value = items[source.start + offset];
            at.assign(&mut items[start + offset], value);
        }
    }
    fn __fps_swap([mut] a: Slope<usize>, b: Slope<usize>) -> () where [V: Copy] {
        let first = items.__fps_pick(at, a)?;
        let second = items.__fps_pick(at, b)?;
        store(at, items, a, second);
        store(at, items, b, first);
    }
    fn __fps_reverse([mut]) -> () where [V: Copy] { reverse(at, items) }
    fn __fps_rotate_left([mut] by: Slope<usize>) -> () where [V: Copy] { rotate_left(at, items, boundary(at, by, items.len())?) }
    fn __fps_rotate_right([mut] by: Slope<usize>) -> () where [V: Copy] { rotate_left(at, items, items.len() - boundary(at, by, items.len())?) }
}

/// One value of a position between elements, which must be at most `length`.
fn boundary(at: At<'_>, position: Slope<usize>, length: usize) -> Option<usize> {
    at.check_index(position, length + 1)?;
    position.choose(at, length + 1)
}

/// One value of an index, or none if it is out of bounds: each in its own run.
fn chosen<I: Locate>(at: At<'_>, index: I, length: usize) -> Option<Option<I::Native>> {
    if at.concrete(index.is_valid(at, length)?.0, 1)? == 1 {
        index.choose(at, length).map(Some)
    } else {
        Some(None)
    }
}

/// The methods that only arrays have.
pub trait ArrayMethods<V, const N: usize>: AsRef<[V]> + AsMut<[V]> {
    fn __fps_as_slice(&self, _: At<'_>) -> Option<&[V]> {
        Some(self.as_ref())
    }

    fn __fps_as_mut_slice(&mut self, _: At<'_>) -> Option<&mut [V]> {
        Some(self.as_mut())
    }

    fn __fps_map<R>(self, at: At<'_>, f: impl FnMut(At<'_>, Closure<(V,)>) -> Option<R>) -> Option<[R; N]>;
}

impl<V, const N: usize> ArrayMethods<V, N> for [V; N] {
    fn __fps_map<R>(self, at: At<'_>, mut f: impl FnMut(At<'_>, Closure<(V,)>) -> Option<R>) -> Option<[R; N]> {
        let mut items = self.into_iter();
        try_array(|index| at.for_element(index, || f(at, Some((items.next()?,)))))
    }
}

/// Holds for no type.
#[diagnostic::on_unimplemented(
    message = "a type's own `Index` cannot be analysed",
    note = "index its field, or call a method"
)]
pub trait Indexable<I> {}

macro_rules! refused_indexing {
    ($($name:ident)*) => {$(
        fn $name<W, R>(&self, _: At<'_>, _: W) -> Option<R>
        where
            Self: Indexable<I>,
        {
            None
        }
    )*};
}

/// Takes the indexing of a type that has its own, and refuses it, so that it never goes on through `Deref`.
pub trait OwnIndex<I> {
    refused_indexing!(__fps_locate __fps_candidates __fps_pick);
}

impl<V: Record<Real: core::ops::Index<I>>, I> OwnIndex<I> for V {}
