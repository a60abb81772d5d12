//! Where iteration starts: ranges, arrays and slices.

use core::slice;

use super::{DoubleEnded, Effects, Iterator};
use crate::engine::{Op, Val};
use crate::log::Obstacle;
use crate::models::span::{EXCLUSIVE, INCLUSIVE, TO_END};
use crate::models::{ops, Span};
use crate::numeric::float::Basic;
use crate::numeric::kind::Kind;
use crate::numeric::order::Order;
use crate::twin::{At, Record, State, Turn, Value, Writer};
use crate::{Integer, Slope};

/// How far Rust's own iterator, or some other state that the engine cannot see, has moved.
/// It can be trusted only while every execution on the path has moved as far.
#[derive(Clone)]
pub struct Cursor {
    moves: u32,
    moves_on_path: Slope<u32>,
}

impl Cursor {
    pub const START: Self = Self { moves: 0, moves_on_path: Slope::of(Val::FALSE) };

    pub fn check(&self, at: At<'_>) -> Option<()> {
        if at.range(self.moves_on_path.0).as_point() != Some(self.moves.into()) {
            at.give_up(Obstacle::Iterator);
        }
        at.is_alive().then_some(())
    }

    pub fn advance(&mut self, at: At<'_>) {
        self.moves += 1;
        at.assign(&mut self.moves_on_path, at.literal(self.moves));
    }
}

impl State for Cursor {
    fn keep(&self, at: At<'_>) {
        self.moves_on_path.keep(at);
    }
}

/// One of Rust's own finite iterators, over twins.
pub struct Native<I> {
    inner: I,
    cursor: Cursor,
    /// Its items may be assigned through, and once given out they cannot be shown to the engine.
    lends: bool,
}

impl<I: core::iter::Iterator> Native<I> {
    pub fn new(inner: I, lends: bool) -> Self {
        Self { inner, cursor: Cursor::START, lends }
    }

    fn take_item(&mut self, turn: Turn<'_>, next: fn(&mut I) -> Option<I::Item>) -> Option<I::Item> {
        self.cursor.check(turn.at)?;
        let item = next(&mut self.inner);
        match item {
            Some(_) => self.cursor.advance(turn.at),
            None => turn.at.jump(turn.exit),
        }
        item
    }
}

impl<I: Clone> Native<I> {
    pub fn __fps_clone(&self, _: At<'_>) -> Option<Self> {
        Some(Self { inner: self.inner.clone(), cursor: self.cursor.clone(), lends: self.lends })
    }
}

impl<I> State for Native<I> {
    fn keep(&self, at: At<'_>) {
        if self.lends {
            at.engine().hide_state();
        }
        self.cursor.keep(at);
    }
}

impl<I: ExactSizeIterator> Iterator for Native<I> {
    type Item = I::Item;
    const DENSE: bool = true;
    const EFFECTS: Effects = Effects::None;

    fn step(&mut self, turn: Turn<'_>) -> Option<I::Item> {
        self.take_item(turn, I::next)
    }

    fn is_widenable(&self) -> bool {
        false
    }

    fn length(&self, at: At<'_>) -> Option<Val> {
        self.cursor.check(at).map(|()| at.literal(self.inner.len()).0)
    }
}

impl<I: ExactSizeIterator + DoubleEndedIterator> DoubleEnded for Native<I> {
    fn step_back(&mut self, turn: Turn<'_>) -> Option<I::Item> {
        self.take_item(turn, I::next_back)
    }
}

impl<T: Integer, const SHAPE: u8> Span<T, SHAPE> {
    fn has_more(&self, turn: Turn<'_>) -> Option<()> {
        turn.at
            .require(turn.exit, turn.at.compare(Self::BELOW_END, Kind::Unbounded, self.start.0, self.end.0), true)
            .then_some(())
    }

    /// Moves a bound, which may pass the end of its type, and returns where it was.
    fn shift(bound: &mut Slope<T>, at: At<'_>, op: Basic) -> Val {
        let old = at.engine().resolve(bound.0);
        Writer::new(at, 0).write(&mut bound.0, at.unbounded(op, old, Val::TRUE), Kind::Unbounded);
        old
    }
}

impl<T: Integer, const SHAPE: u8> Iterator for Span<T, SHAPE>
where
    Self: State,
{
    type Item = Slope<T>;
    const DENSE: bool = true;
    const EFFECTS: Effects = if SHAPE & TO_END == 0 { Effects::None } else { Effects::EachItem };

    fn step(&mut self, turn: Turn<'_>) -> Option<Slope<T>> {
        if SHAPE & TO_END != 0 {
            let item = self.start;
            ops::AddAssign::apply(&mut self.start, Slope::<T>::of(Val::TRUE), turn.at);
            return Some(item);
        }
        self.has_more(turn)?;
        Some(Slope::of(turn.at.wrap(T::KIND, Self::shift(&mut self.start, turn.at, Basic::Add))))
    }

    fn is_widenable(&self) -> bool {
        true
    }

    /// `nth` moves the start of a range such as `5..2` down to its end.
    fn check_leap(&self, at: At<'_>) {
        if SHAPE == EXCLUSIVE
            && at.range(at.compare(Order::GREATER, Kind::Unbounded, self.start.0, self.end.0).0).contains(1.0)
        {
            at.give_up(Obstacle::Iterator);
        }
    }

    fn length(&self, at: At<'_>) -> Option<Val> {
        let end = at.unbounded(Basic::Add, self.end.0, Val::constant((SHAPE & INCLUSIVE).into()));
        (SHAPE & TO_END == 0)
            .then(|| at.binary(Op::Max, Kind::Unbounded, at.unbounded(Basic::Sub, end, self.start.0), Val::FALSE))
    }
}

impl<T: Integer, const SHAPE: u8> DoubleEnded for Span<T, SHAPE>
where
    Self: State,
{
    fn step_back(&mut self, turn: Turn<'_>) -> Option<Slope<T>> {
        self.has_more(turn)?;
        self.is_shortened = true;
        let old = Self::shift(&mut self.end, turn.at, Basic::Sub);
        Some(Slope::of(turn.at.wrap(T::KIND, if SHAPE & INCLUSIVE == 0 { self.end.0 } else { old })))
    }
}

pub struct Repeat<V>(pub V);

impl<V> State for Repeat<V> {
    fn keep(&self, _: At<'_>) {}
}

impl<V: Copy> Iterator for Repeat<V> {
    type Item = V;
    const HAS_NO_LAST: bool = true;
    const DENSE: bool = true;
    const EFFECTS: Effects = Effects::None;

    fn step(&mut self, _: Turn<'_>) -> Option<V> {
        Some(self.0)
    }

    fn is_widenable(&self) -> bool {
        true
    }
}

#[diagnostic::on_unimplemented(
    message = "this cannot be iterated in analysed code",
    note = "iterate over a range, an array or a slice"
)]
pub trait IntoIterator {
    type Item;
    type Iterator: Iterator<Item = Self::Item>;

    fn __fps_into_iter(self, at: At<'_>) -> Option<Self::Iterator>;
}

impl<I: Iterator> IntoIterator for I {
    type Item = I::Item;
    type Iterator = I;

    fn __fps_into_iter(self, _: At<'_>) -> Option<I> {
        Some(self)
    }
}

/// Holds for no type.
#[diagnostic::on_unimplemented(
    message = "a type's own `IntoIterator` cannot be analysed",
    note = "iterate over a range, an array or a slice"
)]
pub trait Iterable {}

/// Takes the iteration of a type that has its own, and refuses it, so that it never goes on through `Deref`.
pub trait OwnIteration: Sized {
    fn __fps_into_iter<V: Copy>(self, _: At<'_>) -> Option<Repeat<V>>
    where
        Self: Iterable,
    {
        None
    }
}

impl<V: Record<Real: core::iter::IntoIterator>> OwnIteration for V {}

macro_rules! collections {
    ($([$($generics:tt)*] $collection:ty => $iterator:ty, $lends:expr;)*) => {$(
        impl<$($generics)*> IntoIterator for $collection {
            type Item = <$iterator as core::iter::Iterator>::Item;
            type Iterator = Native<$iterator>;

            fn __fps_into_iter(self, _: At<'_>) -> Option<Self::Iterator> {
                Some(Native::new(core::iter::IntoIterator::into_iter(self), $lends))
            }
        }
    )*};
}

collections! {
    [V: Value, const N: usize] [V; N] => core::array::IntoIter<V, N>, V::BORROWS;
    ['a, V, const N: usize] &'a [V; N] => slice::Iter<'a, V>, false;
    ['a, V, const N: usize] &'a mut [V; N] => slice::IterMut<'a, V>, true;
    ['a, V] &'a [V] => slice::Iter<'a, V>, false;
    ['a, V] &'a mut [V] => slice::IterMut<'a, V>, true;
}
