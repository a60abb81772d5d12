//! The loops behind `fold`, `find`, `max` and their kin.

use super::{Iterator, Truth};
use crate::models::ops::Closure;
use crate::models::Maybe;
use crate::twin::{At, Loop, Slot, State, Turn, Value, Writer};
use crate::Slope;

/// Runs `body` on each item. Without an item, `body` shows its state. False if no execution gets through.
fn drive<I: Iterator>(mut iterator: I, at: At<'_>, mut body: impl FnMut(Closure<(I::Item, Turn<'_>)>)) -> bool {
    let (iterations, _): (Loop<'_>, Slot<()>) = Loop::begin(at);
    loop {
        if iterations.wants_state() {
            iterator.keep(at);
            body(None);
        }
        let Some(turn) = iterations.turn(iterator.is_widenable()) else { return iterations.end() };
        if let Some(item) = iterator.step(turn) {
            body(Some((item, turn)));
        }
        turn.end();
    }
}

/// `fold`, for a value without references.
fn fold<I: Iterator, A: Value + Copy>(
    iterator: I,
    at: At<'_>,
    mut total: A,
    mut f: impl FnMut(Closure<(A, I::Item)>) -> Option<A>,
) -> Option<A> {
    let ends = drive(iterator, at, |step| match step {
        Some((item, _)) => f(Some((total, item))).into_iter().for_each(|new| total.assign(new, Writer::new(at, 0))),
        None => {
            total.keep(at);
            f(None);
        }
    });
    ends.then_some(total)
}

pub fn accumulate<I: Iterator, A: Value + Copy>(
    iterator: I,
    at: At<'_>,
    start: A,
    f: impl FnMut(Closure<(A, I::Item)>) -> Option<A>,
) -> Option<A> {
    const {
        assert!(!A::BORROWS, "fps_analyze cannot follow a fold whose value is a reference: add `.copied()` before it");
    }
    fold(iterator, at, start, f)
}

/// The first item.
pub fn search<I: Iterator<Item: Value>>(iterator: I, at: At<'_>) -> Option<Maybe<I::Item>> {
    let mut found = Slot::open(at);
    let exhausted = drive(iterator, at, |step| match step {
        Some((item, _)) => found.send(at, Maybe::some(item)),
        None => found.keep(at),
    });
    if exhausted {
        found.put(at, Maybe::none());
    }
    found.close(at)
}

/// Whether some item is `wanted`.
pub fn gives(iterator: impl Iterator<Item = Slope<bool>>, at: At<'_>, wanted: bool) -> Truth {
    let matching =
        |_: At<'_>, step: Closure<(&Slope<bool>,)>| step.map(|(&item,)| if wanted { item } else { at.not(item) });
    Some(search(iterator.__fps_filter(at, matching)?, at)?.is_some)
}

/// The item that is left when each that `beats(old, new)` replaces the one before.
pub fn best<I: Iterator<Item: Value + Copy>>(
    iterator: I,
    at: At<'_>,
    beats: impl Fn(&I::Item, &I::Item) -> Truth,
) -> Option<Maybe<I::Item>> {
    let simulating = at.engine().is_simulating();
    if I::Item::BORROWS && !simulating {
        return best_reference(iterator, at, beats);
    }
    fold(iterator, at, Maybe::none(), |step| {
        let (so_far, new) = step?;
        let contest = |old| at.branch(beats(&old, &new)?, || Some(new), || Some(old));
        so_far.split(at, contest, || Some(new)).map(Maybe::some)
    })
}

/// References have no join, so each is taken for the winner in a run of its own.
/// Sound: the winner is an item that no later one beats, and every real contest is between some
/// item that has lasted so far and a later one.
fn best_reference<I: Iterator<Item: Value + Copy>>(
    iterator: I,
    at: At<'_>,
    beats: impl Fn(&I::Item, &I::Item) -> Truth,
) -> Option<Maybe<I::Item>> {
    let mut winner = None;
    // Whether an execution has had an item at all, and whether it has had the winner.
    let (any, won) = fold(iterator, at, (at.literal(false), at.literal(false)), |step| {
        let Some(((_, won), new)) = step else {
            winner.iter().for_each(|winner: &I::Item| winner.keep(at));
            return None;
        };
        let Some(old) = winner else {
            let wins = at.engine().alternative(at.site, 0, 1) == 0;
            winner = wins.then(|| Writer::new(at, 0).adopt(new));
            return Some((at.literal(true), at.literal(winner.is_some())));
        };
        at.branch(won, || at.restrict(at.not(beats(&old, &new)?)), || Some(()))?;
        Some((at.literal(true), won))
    })?;
    match winner {
        Some(winner) => at.restrict(won).map(|()| Maybe::some(winner)),
        None => at.restrict(at.not(any)).map(|()| Maybe::none()),
    }
}
