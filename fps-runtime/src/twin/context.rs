//! The engine as twins see it: shared, and with a place in the source.

use core::cell::{Cell, RefCell, RefMut};

use super::width::{HOST_WIDTH, NARROWEST};
use crate::engine::{Engine, Op, Val};
use crate::log::{AlarmKind, Obstacle, Site, Subject};
use crate::numeric::float::Basic;
use crate::numeric::integer;
use crate::numeric::integer::Bitwise;
use crate::numeric::kind::Kind;
use crate::numeric::order::Order;
use crate::numeric::range::Range;
use crate::{Options, Scalar, Slope};

/// One analysis.
pub struct Context {
    engine: RefCell<Engine>,
    /// A literal has been met that some target cannot hold. It has no site, so the end of its call reports it.
    wide_literal: Cell<bool>,
    #[cfg(feature = "std")]
    pub(crate) follower: super::course::Follower,
}

impl Context {
    #[inline(always)]
    pub(crate) fn new(options: Options) -> Self {
        Self {
            engine: RefCell::new(Engine::new(options)),
            wide_literal: Cell::new(false),
            #[cfg(feature = "std")]
            follower: Default::default(),
        }
    }

    #[inline(always)]
    pub(crate) fn engine(&self) -> RefMut<'_, Engine> {
        self.engine.borrow_mut()
    }

    /// A literal, which has no site of its own.
    #[inline(always)]
    pub fn literal<T: Scalar>(&self, value: T) -> Slope<T> {
        if T::POINTER_SIZED && !value.to_constant().is_some_and(|constant| constant.abs() <= i16::MAX.into()) {
            let kind = self.engine().options.kind::<T>();
            return Slope::of(self.truncated(kind, value.to_range()));
        }
        self.exact(value)
    }

    #[inline(always)]
    pub(super) fn exact<T: Scalar>(&self, value: T) -> Slope<T> {
        Slope::of(match value.to_constant() {
            Some(constant) => Val::constant(constant),
            None => self.engine().fresh(T::KIND, value.to_range(), 0),
        })
    }

    /// A literal that may be too large for the target, which keeps its low bits.
    #[inline(never)]
    fn truncated(&self, kind: Kind, literal: Range) -> Val {
        let (range, shift) = integer::wrap(kind, literal);
        let mut engine = self.engine();
        engine.log.unlike_host |= shift != Some(0.0);
        let fits_all = Kind::integer(kind.is_signed(), NARROWEST).everything().encloses(literal);
        if !fits_all && engine.options.pointer_width.is_none() && engine.alive {
            self.wide_literal.set(true);
        }
        range.as_point().map_or_else(|| engine.fresh(kind, range, 0), Val::constant)
    }

    #[inline(always)]
    pub fn at(&self, site: &'static Site) -> At<'_> {
        At { context: self, site }
    }
}

/// An analysis, at the expression that it is evaluating.
#[derive(Clone, Copy)]
pub struct At<'a> {
    pub(crate) context: &'a Context,
    pub(crate) site: &'static Site,
}

impl<'a> At<'a> {
    #[inline(always)]
    pub(crate) fn engine(self) -> RefMut<'a, Engine> {
        self.context.engine()
    }

    /// Enters a function or closure that is called here.
    pub fn enter(self, function: &'static Site) -> Option<&'a Context> {
        self.engine().enter(self.site, function).then_some(self.context)
    }

    /// Leaves it with its result.
    #[inline(always)]
    pub fn leave<R>(self, result: Option<R>) -> Option<R> {
        if self.pop_call() {
            result
        } else {
            None
        }
    }

    fn pop_call(self) -> bool {
        if self.context.wide_literal.take() {
            self.assume_of_target(HOST_WIDTH);
        }
        let mut engine = self.engine();
        engine.leave();
        engine.alive
    }

    /// Runs `call` as the one for element `index` of an array, so that its draws are its own.
    pub fn for_element<R>(self, index: usize, call: impl FnOnce() -> Option<R>) -> Option<R> {
        let entered = self.engine().enter_element(self.site, index as u32);
        entered.then(|| self.leave(call()))?
    }

    pub(crate) fn is_alive(self) -> bool {
        self.engine().alive
    }

    #[inline(never)]
    pub(crate) fn binary(self, op: Op, kind: Kind, a: Val, b: Val) -> Val {
        self.engine().apply(self.site, op, kind, a, b)
    }

    #[inline(always)]
    pub(crate) fn unary(self, op: Op, kind: Kind, a: Val) -> Val {
        self.binary(op, kind, a, Val::FALSE)
    }

    #[inline(always)]
    pub(crate) fn compare(self, order: Order, kind: Kind, a: Val, b: Val) -> Slope<bool> {
        Slope::of(self.binary(Op::Compare(order, kind), Kind::Bool, a, b))
    }

    pub(crate) fn not(self, condition: Slope<bool>) -> Slope<bool> {
        Slope::of(self.binary(Op::Bitwise(Bitwise::Xor), Kind::Bool, condition.0, Val::TRUE))
    }

    /// The result of an integer operation as a mathematical integer.
    pub(crate) fn unbounded(self, op: Basic, a: Val, b: Val) -> Val {
        self.binary(Op::Basic(op), Kind::Unbounded, a, b)
    }

    pub(crate) fn range(self, val: Val) -> Range {
        self.engine().range(val)
    }

    /// A value of which nothing is known but its range.
    pub(crate) fn opaque(self, kind: Kind, range: Range) -> Val {
        let mut engine = self.engine();
        if engine.alive {
            engine.fresh(kind, range, u32::MAX)
        } else {
            Val::NOTHING
        }
    }

    pub(crate) fn exactly(self, kind: Kind, range: Range) -> Val {
        range.as_point().map_or_else(|| self.engine().fresh(kind, range, 0), Val::constant)
    }

    /// A literal.
    #[inline(always)]
    pub fn literal<T: Scalar>(self, value: T) -> Slope<T> {
        self.context.literal(value)
    }

    /// `true` and `false` both, as `cfg!(debug_assertions)` is. A simulation takes it for true.
    pub fn either(self) -> Slope<bool> {
        let simulating = self.engine().is_simulating();
        self.engine().log.guess();
        self.take(super::course::Way::Build);
        Slope::of(self.exactly(Kind::Bool, Range::truth(!simulating, true)))
    }

    /// Raises `Panic` where `condition` may fail, and goes on where it holds.
    pub(crate) fn ensure(self, condition: Slope<bool>, shown: &[(Val, Kind)]) -> Option<()> {
        let mut engine = self.engine();
        engine.check(self.site, condition.0, shown);
        engine.assume(condition.0).then_some(())
    }

    /// Raises `Panic` where `condition` may fail, and goes on either way, as a release build does.
    pub(crate) fn ensure_in_debug(self, condition: Slope<bool>, shown: &[(Val, Kind)]) {
        self.engine().check(self.site, condition.0, shown);
    }

    /// Goes on with only the executions in which `condition` holds.
    pub(crate) fn restrict(self, condition: Slope<bool>) -> Option<()> {
        self.engine().assume(condition.0).then_some(())
    }

    /// Lists a way in which the proof takes the target to be like the host.
    pub fn assume_of_target(self, text: &'static str) {
        self.engine().log.remark(self.site, Subject::Target(text));
    }

    /// `assert!`.
    pub fn assert(self, condition: Slope<bool>) -> Option<()> {
        self.ensure(condition, &[])
    }

    /// `panic!`.
    pub fn panic(self) {
        let mut engine = self.engine();
        if engine.alive {
            engine.raise(self.site, AlarmKind::Panic, Kind::Bool, &[], 0);
            engine.stop();
        }
    }

    pub(crate) fn give_up(self, obstacle: Obstacle) {
        let mut engine = self.engine();
        if engine.alive {
            engine.give_up(obstacle, Some(self.site));
        }
    }
}
