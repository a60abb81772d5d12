//! The slope domain, without the macro.

use crate::analysis::{validate, Input};
use crate::log::Site;
use crate::models::ops;
use crate::numeric::bounds::Bounds;
use crate::numeric::order::Order;
use crate::numeric::range::Range;
use crate::twin::{At, Context};
use crate::{AlarmKind, Float, Interval, Options, Scalar, Slope};

static SITE: Site = Site::new("", 0, 0, "", 0);

/// A test between two values.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs)]
pub enum Comparison {
    Less,
    LessOrEqual,
    Equal,
    NotEqual,
    GreaterOrEqual,
    Greater,
}

/// The floating-point slope domain: a store of independent variables, and of the [`Slope`]s over them.
///
/// Each operation gives what the machine gives, with the paper's rounding terms, its Φ (underflow
/// and overflow) and its ρ (absorption).
///
/// ```
/// use fps_runtime::{Comparison, Domain};
///
/// let domain = Domain::new();
/// let (x, one) = (domain.variable::<f64>(-0.5..=0.5), domain.constant(1.0));
/// let y = domain.add(domain.mul(x, domain.sub(one, x)), one);
/// assert!(domain.range(y).hi() < 1.750001);
/// assert!(domain.slope(y, x).contains(1.0));
///
/// assert!(domain.assume(x, Comparison::Less, domain.constant(0.0)));
/// assert!(domain.range(y).hi() <= 1.0);
/// ```
///
/// # Panics
///
/// Any method may panic if given a `Slope` of another domain, or if the fixed store that builds
/// without `alloc` have is full.
pub struct Domain(Context);

macro_rules! arithmetic {
    ($($(#[$doc:meta])* $name:ident $operator:ident),*) => {$(
        $(#[$doc])*
        pub fn $name<F: Float>(&self, a: Slope<F>, b: Slope<F>) -> Slope<F> {
            self.checked(ops::$operator::apply(a, b, self.at()))
        }
    )*};
}

fn interval(bounds: Bounds) -> Interval<f64> {
    Interval::of(Range::between(bounds.lo, bounds.hi))
}

impl Domain {
    /// An empty domain for IEEE 754 hardware.
    pub fn new() -> Self {
        Self::with(&Options::new())
    }

    /// An empty domain for the hardware that `options` names.
    pub fn with(options: &Options) -> Self {
        let domain = Self(Context::new(*options));
        domain.0.engine().mode = crate::engine::Mode::Prove;
        domain
    }

    fn at(&self) -> At<'_> {
        self.0.at(&SITE)
    }

    /// An operation on a value that has no members has none, and leaves the others as they are.
    fn checked<R>(&self, result: R) -> R {
        let mut engine = self.0.engine();
        assert!(!engine.has_given_up(), "the domain's store is full: enable `alloc`, or raise FPS_STORE_SCALE");
        engine.alive = true;
        result
    }

    /// The paper's κ: a new independent variable, centred on the middle of its range.
    ///
    /// # Panics
    ///
    /// If the range is reversed, empty or has a NaN bound.
    #[track_caller]
    pub fn variable<F: Float>(&self, range: impl Input<F>) -> Slope<F> {
        validate(range.fault(), "range");
        self.checked(range.twin(self.at()).unwrap_or(Slope::of(crate::engine::Val::NOTHING)))
    }

    /// One value, which has no slopes.
    pub fn constant<F: Float>(&self, value: F) -> Slope<F> {
        self.at().literal(value)
    }

    /// The values that `a` may have: the paper's ι, within the plain range.
    pub fn range<T: Scalar>(&self, a: Slope<T>) -> Interval<T> {
        Interval::of(self.at().range(a.0))
    }

    /// The paper's `M`: `a` is a point of it plus, for each independent variable, a point of the
    /// [`slope`](Self::slope) times the variable's distance from its own centre.
    ///
    /// Where slopes would say too little, as beside an infinity or a NaN, a result becomes an
    /// independent variable itself, and this is `None`.
    pub fn centre<F: Float>(&self, a: Slope<F>) -> Option<Interval<f64>> {
        self.0.engine().centre(a.0).map(interval)
    }

    /// The slope of `a` on an independent `variable`.
    pub fn slope<F: Float, G: Float>(&self, a: Slope<F>, variable: Slope<G>) -> Interval<f64> {
        interval(self.0.engine().slope(a.0, variable.0))
    }

    arithmetic!(
        /// `a + b`. If one absorbs the other, the result is the first of them itself.
        add Add,
        /// `a - b`.
        sub Sub,
        /// `a * b`, by the better of the two product forms.
        mul Mul,
        /// `a / b`.
        div Div,
        /// `a % b`.
        rem Rem
    );

    /// `-a`.
    pub fn neg<F: Float>(&self, a: Slope<F>) -> Slope<F> {
        self.checked(ops::Neg::apply(a, self.at()))
    }

    /// `a.sqrt()`.
    pub fn sqrt<F: Float>(&self, a: Slope<F>) -> Slope<F> {
        self.checked(a.__fps_sqrt(self.at()).unwrap_or(a))
    }

    /// `a.abs()`.
    pub fn abs<F: Float>(&self, a: Slope<F>) -> Slope<F> {
        self.checked(a.__fps_abs(self.at()).unwrap_or(a))
    }

    /// The paper's order: whether the range, the centre and each slope of `a` lie in those of `b`.
    pub fn is_included<F: Float>(&self, a: Slope<F>, b: Slope<F>) -> bool {
        self.0.engine().is_included(a.0, b.0)
    }

    /// A value that includes both, part by part.
    pub fn join<F: Float>(&self, a: Slope<F>, b: Slope<F>) -> Slope<F> {
        let joined = Slope::of(self.0.engine().join(F::KIND, a.0, b.0));
        self.checked(joined)
    }

    /// The one of `a` and `b` whose range lies in the other's, or else a new independent variable
    /// over what their ranges share.
    pub fn meet<F: Float>(&self, a: Slope<F>, b: Slope<F>) -> Slope<F> {
        let met = Slope::of(self.0.engine().meet(F::KIND, a.0, b.0));
        self.checked(met)
    }

    /// A value that includes both, such that every chain of widenings ends. A bound of the range
    /// that has moved goes to the next of the `thresholds`, or else to the end of the type.
    pub fn widen<F: Float>(&self, old: Slope<F>, new: Slope<F>, thresholds: &[f64]) -> Slope<F> {
        let widened = Slope::of(self.0.engine().widen_value(F::KIND, old.0, new.0, thresholds));
        self.checked(widened)
    }

    /// Keeps only the cases in which the test holds, which narrows its operands and every value
    /// related to them. If there are no such cases, returns false and changes nothing.
    pub fn assume<F: Float>(&self, a: Slope<F>, comparison: Comparison, b: Slope<F>) -> bool {
        let order = match comparison {
            Comparison::Less => Order::LESS,
            Comparison::LessOrEqual => Order::AT_MOST,
            Comparison::Equal => Order::EQUAL,
            Comparison::NotEqual => Order::UNEQUAL,
            Comparison::GreaterOrEqual => Order::AT_LEAST,
            Comparison::Greater => Order::GREATER,
        };
        let condition = self.at().compare(order, F::KIND, a.0, b.0);
        let holds = self.0.engine().try_assume(condition.0);
        self.checked(holds)
    }

    /// Whether some operation so far may have had this fault.
    pub fn has_raised(&self, kind: AlarmKind) -> bool {
        self.0.engine().log.alarms.iter().any(|alarm| alarm.what == kind)
    }
}

impl Default for Domain {
    fn default() -> Self {
        Self::new()
    }
}
