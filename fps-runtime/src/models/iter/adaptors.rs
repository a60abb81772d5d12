//! Iterators over iterators.

use core::cell::RefCell;

use super::sources::Cursor;
use super::{DoubleEnded, Effects, Iterator, Truth};
use crate::engine::{Op, Val};
use crate::log::Obstacle;
use crate::models::ops::{self, Closure};
use crate::models::Maybe;
use crate::numeric::float::Basic;
use crate::numeric::kind::Kind;
use crate::numeric::order::Order;
use crate::twin::{At, Frame, State, Turn, Value};
use crate::Slope;

const WIDE: Kind = Kind::Unbounded;

/// The number of items left, or the end of the analysis if that is not known.
pub fn length(iterator: &impl Iterator, at: At<'_>) -> Option<Val> {
    let length = iterator.length(at);
    if length.is_none() {
        at.give_up(Obstacle::Iterator);
    }
    length
}

/// Drops `count` items of a dense iterator, from the front or the back.
fn discard<I: Iterator>(
    iterator: &mut I,
    turn: Turn<'_>,
    count: Val,
    step: fn(&mut I, Turn<'_>) -> Option<I::Item>,
) -> Option<()> {
    const MOST: usize = usize::MAX >> 1;
    let at = turn.at;
    if at.range(count).as_point() == Some(0.0) {
        return Some(());
    }
    // All counts beyond the length act alike.
    let beyond = iterator.length(at).map_or(f64::INFINITY, |length| at.range(length).hi + 1.0);
    let count =
        if at.range(count).hi > beyond { at.binary(Op::Min, WIDE, count, Val::constant(beyond)) } else { count };
    if at.range(count).hi >= MOST as f64 {
        at.give_up(Obstacle::Iterator);
    }
    let count = at.engine().concrete(at.site, count, MOST)?;
    (0..count).try_for_each(|index| at.for_element(index, || step(iterator, turn)).map(drop))
}

/// Where no item is left, `core` may see so from the length, and end without a step. Takes both ways.
fn may_end_at_once<I: Iterator>(iterator: &I, turn: Turn<'_>) -> Option<()> {
    let at = turn.at;
    if I::EFFECTS < Effects::BetweenItems || !I::DENSE {
        return Some(());
    }
    let Some(left) = iterator.length(at) else { return Some(()) };
    let ends = at.and(at.compare(Order::EQUAL, WIDE, left, Val::FALSE), || Some(at.either()))?;
    at.require(turn.exit, ends, false).then_some(())
}

/// The lesser of two lengths, of which an absent one is endless.
fn shorter(at: At<'_>, a: Option<Val>, b: Option<Val>) -> Option<Val> {
    a.zip(b).map(|(a, b)| at.binary(Op::Min, WIDE, a, b)).or(a).or(b)
}

/// How many more items `iterator` has than `limit`.
fn excess(iterator: &impl Iterator, at: At<'_>, limit: Val) -> Option<Val> {
    Some(at.binary(Op::Max, WIDE, at.unbounded(Basic::Sub, length(iterator, at)?, limit), Val::FALSE))
}

/// Implements [`Iterator::is_widenable`] through a field.
macro_rules! widenable_as {
    ($($field:tt).+) => {
        fn is_widenable(&self) -> bool {
            self.$($field).+.is_widenable()
        }
    };
}

/// The closure is in a cell since showing its state calls it, and that has only `&self`.
pub struct Map<I, F>(I, RefCell<F>);

impl<I, F> Map<I, F> {
    pub fn new(inner: I, f: F) -> Self {
        Self(inner, RefCell::new(f))
    }
}

impl<I: Iterator, R, F: FnMut(At<'_>, Closure<(I::Item,)>) -> Option<R>> State for Map<I, F> {
    fn keep(&self, at: At<'_>) {
        self.0.keep(at);
        self.1.borrow_mut()(at, None);
    }
}

impl<I: Iterator, R, F: FnMut(At<'_>, Closure<(I::Item,)>) -> Option<R>> Iterator for Map<I, F> {
    type Item = R;
    const DENSE: bool = I::DENSE;
    const EFFECTS: Effects = I::EFFECTS.or(Effects::EachItem);
    widenable_as!(0);

    fn step(&mut self, turn: Turn<'_>) -> Option<R> {
        self.1.get_mut()(turn.at, Some((self.0.step(turn)?,)))
    }

    fn length(&self, at: At<'_>) -> Option<Val> {
        self.0.length(at)
    }
}

impl<I: DoubleEnded, R, F: FnMut(At<'_>, Closure<(I::Item,)>) -> Option<R>> DoubleEnded for Map<I, F> {
    fn step_back(&mut self, turn: Turn<'_>) -> Option<R> {
        self.1.get_mut()(turn.at, Some((self.0.step_back(turn)?,)))
    }
}

/// `filter`, or `take_while` if it `ENDS`; the last field says that it has not yet.
pub struct Filter<I, F, const ENDS: bool>(I, RefCell<F>, Slope<bool>);

impl<I: Iterator, F: FnMut(At<'_>, Closure<(&I::Item,)>) -> Truth, const ENDS: bool> Filter<I, F, ENDS> {
    pub fn new(inner: I, test: F) -> Self {
        Self(inner, RefCell::new(test), Slope::of(Val::TRUE))
    }

    fn admit(&mut self, turn: Turn<'_>, item: I::Item) -> Option<I::Item> {
        let passes = self.1.get_mut()(turn.at, Some((&item,)))?;
        if ENDS {
            turn.at.assign(&mut self.2, passes);
        }
        turn.at.require(if ENDS { turn.exit } else { turn.next }, passes, true).then_some(item)
    }
}

impl<I: Iterator, F: FnMut(At<'_>, Closure<(&I::Item,)>) -> Truth, const ENDS: bool> State for Filter<I, F, ENDS> {
    fn keep(&self, at: At<'_>) {
        self.2.keep(at);
        self.0.keep(at);
        self.1.borrow_mut()(at, None);
    }
}

impl<I: Iterator, F: FnMut(At<'_>, Closure<(&I::Item,)>) -> Truth, const ENDS: bool> Iterator for Filter<I, F, ENDS> {
    type Item = I::Item;
    const DENSE: bool = false;
    const EFFECTS: Effects = I::EFFECTS.or(Effects::EachItem);
    widenable_as!(0);

    fn step(&mut self, turn: Turn<'_>) -> Option<I::Item> {
        let item = turn.at.require(turn.exit, self.2, true).then(|| self.0.step(turn))??;
        self.admit(turn, item)
    }
}

impl<I: DoubleEnded, F: FnMut(At<'_>, Closure<(&I::Item,)>) -> Truth> DoubleEnded for Filter<I, F, false> {
    fn step_back(&mut self, turn: Turn<'_>) -> Option<I::Item> {
        let item = self.0.step_back(turn)?;
        self.admit(turn, item)
    }
}

pub struct SkipWhile<I, F> {
    pub(super) inner: Filter<I, F, false>,
    pub(super) skipping: Slope<bool>,
}

impl<I: Iterator, F: FnMut(At<'_>, Closure<(&I::Item,)>) -> Truth> State for SkipWhile<I, F> {
    fn keep(&self, at: At<'_>) {
        self.inner.keep(at);
        self.skipping.keep(at);
    }
}

impl<I: Iterator, F: FnMut(At<'_>, Closure<(&I::Item,)>) -> Truth> Iterator for SkipWhile<I, F> {
    type Item = I::Item;
    const DENSE: bool = false;
    const EFFECTS: Effects = I::EFFECTS.or(Effects::EachItem);
    widenable_as!(inner);

    fn step(&mut self, turn: Turn<'_>) -> Option<I::Item> {
        let item = self.inner.0.step(turn)?;
        let skipping = turn.at.and(self.skipping, || self.inner.1.get_mut()(turn.at, Some((&item,))))?;
        turn.at.assign(&mut self.skipping, skipping);
        turn.at.require(turn.next, skipping, false).then_some(item)
    }
}

/// The contents of the `Some`s of an iterator: all of them, or those before a `None` if it `ENDS`.
pub struct FilterMap<I, const ENDS: bool> {
    inner: I,
    /// It may give more items after its end, and the adaptors of `core` differ in what they do then.
    has_ended: Slope<bool>,
}

impl<I, const ENDS: bool> FilterMap<I, ENDS> {
    pub fn new(inner: I) -> Self {
        Self { inner, has_ended: Slope::of(Val::FALSE) }
    }
}

impl<I: State, const ENDS: bool> State for FilterMap<I, ENDS> {
    fn keep(&self, at: At<'_>) {
        self.inner.keep(at);
        self.has_ended.keep(at);
    }
}

impl<I: Iterator<Item = Maybe<R>>, R, const ENDS: bool> Iterator for FilterMap<I, ENDS> {
    type Item = R;
    const DENSE: bool = false;
    const EFFECTS: Effects = if ENDS { I::EFFECTS.or(Effects::BetweenItems) } else { I::EFFECTS };
    widenable_as!(inner);

    fn step(&mut self, turn: Turn<'_>) -> Option<R> {
        let at = turn.at;
        if ENDS && at.range(self.has_ended.0).contains(1.0) {
            at.give_up(Obstacle::Iterator);
        }
        let item = self.inner.step(turn)?;
        let present = at.open();
        if at.require(present, item.is_some, false) {
            if ENDS {
                at.assign(&mut self.has_ended, at.literal(true));
            }
            at.jump(if ENDS { turn.exit } else { turn.next });
        }
        at.close(present).then(|| at.present(item.value.0))?
    }
}

pub struct Scan<I, S, F> {
    pub(super) inner: I,
    pub(super) state: S,
    pub(super) f: RefCell<F>,
}

impl<I: Iterator, S: Value, R, F: FnMut(At<'_>, Closure<(&mut S, I::Item)>) -> Option<R>> State for Scan<I, S, F> {
    fn keep(&self, at: At<'_>) {
        self.inner.keep(at);
        self.state.keep(at);
        self.f.borrow_mut()(at, None);
    }
}

impl<I: Iterator, S: Value, R, F: FnMut(At<'_>, Closure<(&mut S, I::Item)>) -> Option<R>> Iterator for Scan<I, S, F> {
    type Item = R;
    const DENSE: bool = I::DENSE;
    const EFFECTS: Effects = I::EFFECTS.or(Effects::EachItem);
    widenable_as!(inner);

    fn step(&mut self, turn: Turn<'_>) -> Option<R> {
        self.f.get_mut()(turn.at, Some((&mut self.state, self.inner.step(turn)?)))
    }
}

pub struct Copied<I>(pub(super) I);

impl<I: State> State for Copied<I> {
    fn keep(&self, at: At<'_>) {
        self.0.keep(at);
    }
}

impl<'a, V: Copy + 'a, I: Iterator<Item = &'a V>> Iterator for Copied<I> {
    type Item = V;
    const DENSE: bool = I::DENSE;
    const EFFECTS: Effects = I::EFFECTS;
    const HAS_NO_LAST: bool = I::HAS_NO_LAST;
    widenable_as!(0);

    fn step(&mut self, turn: Turn<'_>) -> Option<V> {
        self.0.step(turn).copied()
    }

    fn length(&self, at: At<'_>) -> Option<Val> {
        self.0.length(at)
    }
}

impl<'a, V: Copy + 'a, I: DoubleEnded<Item = &'a V>> DoubleEnded for Copied<I> {
    fn step_back(&mut self, turn: Turn<'_>) -> Option<V> {
        // Its `nth_back` first moves by what may be no item.
        I::EFFECTS.at_most(if turn.leaps { Effects::EachItem } else { Effects::Irregular }, turn.at)?;
        self.0.step_back(turn).copied()
    }
}

pub struct ByRef<'a, I>(pub(super) &'a mut I);

impl<I: State> State for ByRef<'_, I> {
    fn keep(&self, at: At<'_>) {
        I::keep(self.0, at);
    }
}

macro_rules! borrowed {
    ($($borrowed:ty, |$this:ident| $inner:expr;)*) => {$(
        impl<I: Iterator> Iterator for $borrowed
        where
            Self: State,
        {
            type Item = I::Item;
            const DENSE: bool = I::DENSE;
            const EFFECTS: Effects = I::EFFECTS.or(Effects::EachItem);

            fn step(&mut self, turn: Turn<'_>) -> Option<I::Item> {
                let $this = self;
                if turn.leaps {
                    I::check_leap(&$inner, turn.at);
                }
                I::step(&mut $inner, turn)
            }

            fn is_widenable(&self) -> bool {
                let $this = self;
                I::is_widenable(&$inner)
            }

            fn length(&self, at: At<'_>) -> Option<Val> {
                let $this = self;
                I::length(&$inner, at)
            }
        }

        impl<I: DoubleEnded> DoubleEnded for $borrowed
        where
            Self: State,
        {
            fn step_back(&mut self, turn: Turn<'_>) -> Option<I::Item> {
                let $this = self;
                if turn.leaps {
                    I::check_leap(&$inner, turn.at);
                }
                I::step_back(&mut $inner, turn)
            }
        }
    )*};
}

borrowed! {
    ByRef<'_, I>, |this| *this.0;
    &mut I, |this| **this;
}

pub struct Rev<I>(pub(super) I);

impl<I: State> State for Rev<I> {
    fn keep(&self, at: At<'_>) {
        self.0.keep(at);
    }
}

impl<I: DoubleEnded> Iterator for Rev<I> {
    type Item = I::Item;
    const DENSE: bool = I::DENSE;
    const EFFECTS: Effects = I::EFFECTS;
    widenable_as!(0);

    fn step(&mut self, turn: Turn<'_>) -> Option<I::Item> {
        self.0.step_back(turn)
    }

    fn length(&self, at: At<'_>) -> Option<Val> {
        self.0.length(at)
    }
}

impl<I: DoubleEnded> DoubleEnded for Rev<I> {
    fn step_back(&mut self, turn: Turn<'_>) -> Option<I::Item> {
        self.0.step(turn)
    }
}

/// Defines an adaptor that has a count beside its iterator.
macro_rules! counted {
    ($($name:ident),*) => {$(
        pub struct $name<I> {
            pub(super) inner: I,
            pub(super) count: Slope<usize>,
        }

        impl<I: State> State for $name<I> {
            fn keep(&self, at: At<'_>) {
                self.inner.keep(at);
                self.count.keep(at);
            }
        }
    )*};
}

counted!(Enumerate, Take, Skip);

impl<I: Iterator> Iterator for Enumerate<I> {
    type Item = (Slope<usize>, I::Item);
    const DENSE: bool = I::DENSE;
    const EFFECTS: Effects = I::EFFECTS;
    widenable_as!(inner);

    fn step(&mut self, turn: Turn<'_>) -> Option<Self::Item> {
        let item = (self.count, self.inner.step(turn)?);
        ops::AddAssign::apply(&mut self.count, turn.at.literal(1usize), turn.at);
        Some(item)
    }

    fn length(&self, at: At<'_>) -> Option<Val> {
        self.inner.length(at)
    }
}

impl<I: DoubleEnded> DoubleEnded for Enumerate<I> {
    fn step_back(&mut self, turn: Turn<'_>) -> Option<Self::Item> {
        let item = self.inner.step_back(turn)?;
        Some((ops::Add::apply(self.count, Slope::<usize>::of(length(&self.inner, turn.at)?), turn.at), item))
    }
}

/// Goes on where `count` is positive, with one taken off it, and jumps to `otherwise` elsewhere.
fn count_down(count: &mut Slope<usize>, at: At<'_>, otherwise: Frame) -> Option<()> {
    at.require(otherwise, at.compare(Order::GREATER, WIDE, count.0, Val::FALSE), true)
        .then(|| ops::SubAssign::apply(count, at.literal(1usize), at))
}

impl<I: Iterator> Iterator for Take<I> {
    type Item = I::Item;
    const DENSE: bool = I::DENSE;
    const EFFECTS: Effects = I::EFFECTS.leaving_out();
    widenable_as!(inner);

    fn step(&mut self, turn: Turn<'_>) -> Option<I::Item> {
        turn.at
            .require(turn.exit, turn.at.compare(Order::GREATER, WIDE, self.count.0, Val::FALSE), true)
            .then_some(())?;
        may_end_at_once(&self.inner, turn)?;
        let item = self.inner.step(turn)?;
        count_down(&mut self.count, turn.at, turn.exit).map(|()| item)
    }

    fn length(&self, at: At<'_>) -> Option<Val> {
        I::DENSE.then(|| shorter(at, self.inner.length(at), Some(self.count.0)))?
    }
}

impl<I: DoubleEnded> DoubleEnded for Take<I> {
    fn step_back(&mut self, turn: Turn<'_>) -> Option<I::Item> {
        let at = turn.at;
        let turn = Turn { leaps: true, ..turn };
        let excess = excess(&self.inner, at, self.count.0)?;
        if I::EFFECTS != Effects::None {
            // With nothing to take, `nth_back` drops the excess and `next_back` does not.
            let keeps_excess =
                at.and(at.compare(Order::EQUAL, WIDE, self.count.0, Val::FALSE), || Some(at.either()))?;
            at.require(turn.exit, keeps_excess, false).then_some(())?;
            discard(&mut self.inner, turn, excess, I::step_back)?;
            count_down(&mut self.count, at, turn.exit)?;
            return self.inner.step_back(turn);
        }
        count_down(&mut self.count, at, turn.exit)?;
        discard(&mut self.inner, turn, excess, I::step_back)?;
        self.inner.step_back(turn)
    }
}

impl<I: Iterator> Iterator for Skip<I> {
    type Item = I::Item;
    const DENSE: bool = I::DENSE;
    const EFFECTS: Effects = I::EFFECTS.leaving_out();
    const HAS_NO_LAST: bool = I::HAS_NO_LAST;
    widenable_as!(inner);

    fn step(&mut self, turn: Turn<'_>) -> Option<I::Item> {
        let at = turn.at;
        let turn = Turn { leaps: true, ..turn };
        if I::DENSE {
            let count = crate::models::functions::replace(at, &mut self.count, at.literal(0))?;
            discard(&mut self.inner, turn, count.0, I::step)?;
            return self.inner.step(turn);
        }
        let item = self.inner.step(turn)?;
        let kept = at.open();
        if count_down(&mut self.count, at, kept).is_some() {
            at.jump(turn.next);
        }
        at.close(kept).then_some(item)
    }

    fn length(&self, at: At<'_>) -> Option<Val> {
        self.inner.length(at).and_then(|_| excess(&self.inner, at, self.count.0))
    }
}

impl<I: DoubleEnded> DoubleEnded for Skip<I> {
    fn step_back(&mut self, turn: Turn<'_>) -> Option<I::Item> {
        let more = turn.at.compare(Order::GREATER, WIDE, length(self, turn.at)?, Val::FALSE);
        turn.at.require(turn.exit, more, true).then(|| self.inner.step_back(turn))?
    }
}

pub struct StepBy<I> {
    pub(super) inner: Skip<I>,
    pub(super) step: Slope<usize>,
}

impl<I: State> State for StepBy<I> {
    fn keep(&self, at: At<'_>) {
        self.inner.keep(at);
    }
}

impl<I: Iterator> Iterator for StepBy<I> {
    type Item = I::Item;
    const DENSE: bool = I::DENSE;
    const EFFECTS: Effects = I::EFFECTS.leaping().leaving_out();
    widenable_as!(inner);

    fn step(&mut self, turn: Turn<'_>) -> Option<I::Item> {
        let item = self.inner.step(turn)?;
        turn.at.assign(&mut self.inner.count, ops::Sub::apply(self.step, turn.at.literal(1usize), turn.at));
        Some(item)
    }

    fn length(&self, at: At<'_>) -> Option<Val> {
        let raised = at.unbounded(Basic::Add, self.inner.length(at)?, at.unbounded(Basic::Sub, self.step.0, Val::TRUE));
        Some(at.unbounded(Basic::Div, raised, self.step.0))
    }
}

pub struct Zip<A, B>(pub(super) A, pub(super) B);

impl<A: State, B: State> State for Zip<A, B> {
    fn keep(&self, at: At<'_>) {
        self.0.keep(at);
        self.1.keep(at);
    }
}

impl<A: Iterator, B: Iterator> Iterator for Zip<A, B> {
    type Item = (A::Item, B::Item);
    const DENSE: bool = true;
    const EFFECTS: Effects = A::EFFECTS.or(B::EFFECTS).leaving_out();

    fn step(&mut self, turn: Turn<'_>) -> Option<Self::Item> {
        may_end_at_once(self, turn)?;
        Some((self.0.step(turn)?, turn.at.for_element(1, || self.1.step(turn))?))
    }

    fn is_widenable(&self) -> bool {
        self.0.is_widenable() && self.1.is_widenable()
    }

    fn length(&self, at: At<'_>) -> Option<Val> {
        shorter(at, self.0.length(at), self.1.length(at))
    }
}

impl<A: DoubleEnded, B: DoubleEnded> DoubleEnded for Zip<A, B> {
    fn step_back(&mut self, turn: Turn<'_>) -> Option<Self::Item> {
        // From the back, `core` may fetch items by their index, which has other effects between them.
        A::EFFECTS.or(B::EFFECTS).at_most(Effects::EachItem, turn.at)?;
        may_end_at_once(self, turn)?;
        let common = length(self, turn.at)?;
        let extra = [excess(&self.0, turn.at, common)?, excess(&self.1, turn.at, common)?];
        discard(&mut self.0, turn, extra[0], A::step_back)?;
        discard(&mut self.1, turn, extra[1], B::step_back)?;
        Some((self.0.step_back(turn)?, self.1.step_back(turn)?))
    }
}

pub struct Chain<A, B> {
    first: A,
    in_first: bool,
    second: B,
    cursor: Cursor,
}

impl<A, B> Chain<A, B> {
    pub fn new(first: A, second: B) -> Self {
        Self { first, in_first: true, second, cursor: Cursor::START }
    }
}

impl<A: State, B: State> State for Chain<A, B> {
    fn keep(&self, at: At<'_>) {
        self.first.keep(at);
        self.second.keep(at);
        self.cursor.keep(at);
    }
}

impl<A: Iterator, B: Iterator<Item = A::Item>> Iterator for Chain<A, B> {
    type Item = A::Item;
    const DENSE: bool = A::DENSE && B::DENSE;
    const EFFECTS: Effects = A::EFFECTS.or(B::EFFECTS).leaping();
    const HAS_NO_LAST: bool = A::HAS_NO_LAST || B::HAS_NO_LAST;

    fn step(&mut self, turn: Turn<'_>) -> Option<A::Item> {
        let at = turn.at;
        self.cursor.check(at)?;
        if self.in_first {
            let exit = at.open();
            let item = self.first.step(Turn { exit, ..turn });
            // The first must end for all executions at once, since the two may give different references.
            let partly = at.is_awaited(exit);
            let goes_on = at.close(exit);
            if partly {
                at.give_up(Obstacle::Iterator);
            }
            if item.is_some() || !goes_on || partly {
                return item.filter(|_| !partly);
            }
            self.in_first = false;
            self.cursor.advance(at);
        }
        self.second.step(turn)
    }

    fn is_widenable(&self) -> bool {
        !self.in_first && self.second.is_widenable()
    }

    fn length(&self, at: At<'_>) -> Option<Val> {
        self.cursor.check(at)?;
        let first = if self.in_first { self.first.length(at)? } else { Val::FALSE };
        Some(at.unbounded(Basic::Add, first, self.second.length(at)?))
    }
}
