//! Branches, loops and assignments, as twins spell them.

use super::course::Way;
use super::{At, State, Value, Writer};
use crate::Slope;

const fn require_no_reference<V: Value>() {
    assert!(
        !V::BORROWS,
        "fps_analyze cannot follow an assignment to a reference: bind a new variable with `let`, or assign an index"
    );
}

/// A place that paths jump to. Frames close in the reverse order of their opening.
#[derive(Clone, Copy)]
pub struct Frame(usize);

impl Frame {
    /// For a pattern that the compiler knows to match: no execution goes there.
    pub const NOWHERE: Self = Self(usize::MAX);
}

impl At<'_> {
    pub fn open(self) -> Frame {
        Frame(self.engine().open())
    }

    /// Goes on with every path that has arrived; false if none has.
    pub fn close(self, frame: Frame) -> bool {
        self.engine().close(frame.0)
    }

    pub fn jump(self, frame: Frame) {
        if frame.0 == Frame::NOWHERE.0 {
            self.stop();
        } else {
            self.engine().jump(frame.0);
        }
    }

    /// Ends a path that the compiler knows to be impossible.
    pub fn stop(self) {
        self.engine().stop();
    }

    /// Goes on where `condition` is `truth`, and jumps where it is not; false if nothing goes on.
    pub fn require(self, frame: Frame, condition: Slope<bool>, truth: bool) -> bool {
        if frame.0 == Frame::NOWHERE.0 {
            return self.restrict(if truth { condition } else { self.not(condition) }).is_some();
        }
        self.engine().require(frame.0, condition.0, truth)
    }

    pub(crate) fn is_awaited(self, frame: Frame) -> bool {
        self.engine().is_awaited(frame.0)
    }

    /// `*place = value`.
    #[inline(always)]
    pub fn assign<V: Value>(self, place: &mut V, value: V) {
        self.may_drop::<V>();
        self.relocate(place, value);
    }

    /// The same where the old value has been moved elsewhere, and is not dropped.
    #[inline(always)]
    pub(crate) fn relocate<V: Value>(self, place: &mut V, value: V) {
        const { require_no_reference::<V>() }
        place.assign(value, Writer::new(self, 0));
    }

    /// `if condition { then() } else { otherwise() }`.
    pub(crate) fn branch<V: Value>(
        self,
        condition: Slope<bool>,
        then: impl FnOnce() -> Option<V>,
        otherwise: impl FnOnce() -> Option<V>,
    ) -> Option<V> {
        let mut result = Slot::open(self);
        let next = self.open();
        let goes_on = self.require(next, condition, true);
        self.take(Way::Model(true));
        if let Some(value) = goes_on.then(then).flatten() {
            result.send(self, value);
        }
        let goes_on = self.close(next);
        self.take(Way::Model(false));
        if let Some(value) = goes_on.then(otherwise).flatten() {
            result.put(self, value);
        }
        result.close(self)
    }

    /// `condition && more()`.
    pub(crate) fn and(self, condition: Slope<bool>, more: impl FnOnce() -> Option<Slope<bool>>) -> Option<Slope<bool>> {
        self.branch(condition, more, || Some(self.literal(false)))
    }
}

/// A value that several paths may give: that of a branch, a function, or a `let` without initialiser.
pub struct Slot<V> {
    value: Option<V>,
    frame: Frame,
}

impl<V> Slot<V> {
    /// With a frame of its own.
    #[inline(always)]
    pub fn open(at: At<'_>) -> Self {
        Self { value: None, frame: at.open() }
    }

    /// For a variable that is assigned later.
    pub fn declare(at: At<'_>) -> Self {
        Self { value: None, frame: Frame(at.engine().depth()) }
    }

    #[inline(always)]
    pub fn close(self, at: At<'_>) -> Option<V> {
        if at.close(self.frame) {
            self.value
        } else {
            None
        }
    }

    /// The variable, unless no path has assigned it.
    pub fn get(&self) -> Option<&V> {
        self.value.as_ref()
    }

    pub fn get_mut(&mut self) -> Option<&mut V> {
        self.value.as_mut()
    }
}

impl<V: Value> Slot<V> {
    /// Gives the value of the current path.
    pub fn put(&mut self, at: At<'_>, value: V) {
        let writer = Writer::new(at, self.frame.0);
        match &mut self.value {
            _ if !at.is_alive() => {}
            Some(earlier) if !V::BORROWS || V::agrees(earlier, &value) => V::assign(earlier, value, writer),
            Some(_) if !at.engine().prevail(at.site, self.frame.0) => {}
            _ => self.value = Some(writer.adopt(value)),
        }
    }

    /// Gives the value of a variable that may have had another.
    pub fn reassign(&mut self, at: At<'_>, value: V) {
        const { require_no_reference::<V>() }
        self.put(at, value);
    }

    /// Gives the value of the current path, and jumps.
    pub fn send(&mut self, at: At<'_>, value: V) {
        self.put(at, value);
        at.jump(self.frame);
    }
}

impl<V: Value> State for Slot<V> {
    fn keep(&self, at: At<'_>) {
        self.value.iter().for_each(|value| value.keep(at));
    }
}

/// A loop. At each head, the twin shows its state if that is wanted, and then takes a turn.
#[derive(Clone, Copy)]
pub struct Loop<'a> {
    at: At<'a>,
    exit: Frame,
}

/// One iteration of a loop.
#[derive(Clone, Copy)]
pub struct Turn<'a> {
    pub(crate) at: At<'a>,
    pub exit: Frame,
    /// Where `continue` jumps.
    pub next: Frame,
    /// The real iterator is moved by `nth` or `nth_back`, and not step by step.
    pub(crate) leaps: bool,
}

impl<'a> Loop<'a> {
    /// The loop, and the slot of its value.
    pub fn begin<V>(at: At<'a>) -> (Self, Slot<V>) {
        let exit = Frame(at.engine().begin_loop(at.site));
        (Self { at, exit }, Slot { value: None, frame: exit })
    }

    pub fn wants_state(self) -> bool {
        self.at.engine().wants_state()
    }

    pub fn turn(self, widenable: bool) -> Option<Turn<'a>> {
        let goes_on = self.at.engine().advance(widenable);
        self.at.pass_loop_head(self.exit);
        goes_on.then(|| Turn { at: self.at, exit: self.exit, next: self.at.open(), leaps: false })
    }

    /// Ends a `for` or `while` loop; false if no execution leaves it.
    pub fn end(self) -> bool {
        self.at.engine().end_loop(self.exit.0)
    }

    /// Ends a `loop`.
    pub fn end_with<V>(self, slot: Slot<V>) -> Option<V> {
        self.end().then_some(slot.value)?
    }
}

impl Turn<'_> {
    /// Whether to run the body: once, and again for each choice made in it.
    pub fn attempt(self) -> bool {
        self.at.engine().attempt(self.next.0)
    }

    pub fn end(self) {
        self.at.close(self.next);
    }
}
