//! The twins of Rust's ranges.

use core::ops::{Range, RangeInclusive};

use crate::engine::Val;
use crate::log::Obstacle;
use crate::numeric::float::Basic;
use crate::numeric::integer;
use crate::numeric::kind::Kind;
use crate::numeric::order::Order;
use crate::numeric::range::Range as Members;
use crate::twin::{At, Duplicate, EachScalar, Model, Source, Value, Visitor, Writer};
use crate::{Interval, Scalar, Slope};

pub const EXCLUSIVE: u8 = 0;
pub const INCLUSIVE: u8 = 1;
/// A flag: there is no start.
pub const FROM_START: u8 = 2;
/// A flag: there is no end.
pub const TO_END: u8 = 4;

/// A range of the given shape. A bound that it does not have is zero.
#[derive(Clone, Copy)]
pub struct Span<T, const SHAPE: u8> {
    pub start: Slope<T>,
    pub end: Slope<T>,
    /// Some path has taken an item from its back.
    pub(super) is_shortened: bool,
}

impl<T: Scalar, const SHAPE: u8> Span<T, SHAPE> {
    /// How a member compares with the end.
    pub(super) const BELOW_END: Order = if SHAPE & INCLUSIVE == 0 { Order::LESS } else { Order::AT_MOST };

    /// Iterating to the end moves a bound one step further than `core` does, even out of its type.
    const MAY_OVERSHOOT: bool = SHAPE & INCLUSIVE != 0 && !T::KIND.is_float();

    #[inline(always)]
    pub fn new(start: Option<Slope<T>>, end: Option<Slope<T>>) -> Self {
        Self {
            start: start.unwrap_or(Slope::of(Val::FALSE)),
            end: end.unwrap_or(Slope::of(Val::FALSE)),
            is_shortened: false,
        }
    }

    pub fn __fps_contains(&self, at: At<'_>, item: &Slope<T>) -> Option<Slope<bool>> {
        let side = |absent, order, bound: Slope<T>| {
            if SHAPE & absent == 0 {
                at.compare(order, T::KIND, item.0, bound.0)
            } else {
                at.literal(true)
            }
        };
        at.and(side(FROM_START, Order::AT_LEAST, self.start), || Some(side(TO_END, Self::BELOW_END, self.end)))
    }

    pub fn __fps_is_empty(&self, at: At<'_>) -> Option<Slope<bool>> {
        Some(at.compare(Self::BELOW_END.complement(), T::KIND, self.start.0, self.end.0))
    }
}

impl<T: Scalar> Span<T, INCLUSIVE> {
    /// Gives up on a bound that may have overshot.
    fn bound<'a>(&self, at: At<'_>, bound: &'a Slope<T>) -> Option<&'a Slope<T>> {
        if Self::MAY_OVERSHOOT && at.range(at.unbounded(Basic::Sub, self.start.0, self.end.0)).contains(1.0) {
            at.give_up(Obstacle::Iterator);
        }
        Some(bound)
    }

    pub fn __fps_start(&self, at: At<'_>) -> Option<&Slope<T>> {
        self.bound(at, &self.start)
    }

    pub fn __fps_end(&self, at: At<'_>) -> Option<&Slope<T>> {
        self.bound(at, &self.end)
    }
}

impl<T: Scalar, const SHAPE: u8> Duplicate for Span<T, SHAPE> {}

/// Sound: where the start is one above the end, either may really be the other.
fn without_overshoot(start: Members, end: Members) -> [Members; 2] {
    if start.is_empty() || end.is_empty() {
        return [start, end];
    }
    let one = Members::point(1.0);
    [start.join(integer::sub(start, one).meet(end)), end.join(integer::add(end, one).meet(start))]
}

macro_rules! spans {
    ($($real:ident $shape:tt, |$range:ident| $bounds:expr, |$start:ident, $end:ident| $lowered:expr;)*) => {$(
        impl<T: Scalar> Model for $real<T> {
            type Twin = Span<T, $shape>;
        }

        impl<T: Scalar> Value for Span<T, $shape> {
            type Real = $real<T>;
            type Ranges = (Interval<T>, Interval<T>);
            type Plain = Self;
            const BORROWS: bool = false;

            fn plain(&self) -> &Self {
                self
            }

            fn visit(this: Option<&Self>, visitor: &mut dyn Visitor) {
                if Self::MAY_OVERSHOOT {
                    visitor.inexact();
                }
                Value::visit(this.map(|this| (this.start, this.end)).as_ref(), visitor);
            }

            fn scalars(&mut self, each: EachScalar<'_>) {
                let kind = if Self::MAY_OVERSHOOT { Kind::Unbounded } else { T::KIND };
                each(&mut self.start.0, kind);
                each(&mut self.end.0, kind);
            }

            fn agrees(&self, _: &Self) -> bool {
                true
            }

            fn assign(&mut self, new: Self, writer: Writer<'_>) {
                self.is_shortened |= new.is_shortened;
                if Self::MAY_OVERSHOOT {
                    writer.write(&mut self.start.0, new.start.0, Kind::Unbounded);
                    writer.write(&mut self.end.0, new.end.0, Kind::Unbounded);
                } else {
                    self.start.assign(new.start, writer);
                    self.end.assign(new.end, writer);
                }
            }

            fn ranges(source: &mut Source<'_>) -> Self::Ranges {
                let [mut start, mut end] = [(); 2].map(|()| source.next(T::KIND));
                if Self::MAY_OVERSHOOT {
                    [start, end] = without_overshoot(start, end).map(|bound| bound.meet(T::KIND.everything()));
                }
                (Interval::of(start), Interval::of(end))
            }

            fn nothing() -> Option<Self> {
                Some(Self::new(None, None))
            }

            fn lift($range: &$real<T>, at: At<'_>) -> Option<Self> {
                let (start, end) = $bounds?;
                Some(Self::new(Some(at.computed_by_host(start)), Some(at.computed_by_host(end))))
            }

            fn lower(&self, at: At<'_>) -> Option<$real<T>> {
                let ($start, $end): (T, T) = (self.start, self.end).lower(at)?;
                Some($lowered)
            }
        }
    )*};
}

spans! {
    Range EXCLUSIVE, |range| Some((range.start, range.end)), |start, end| start..end;
    // A range that has been iterated to its end has a flag set that its bounds do not show.
    RangeInclusive INCLUSIVE, |range| Some((*range.start(), *range.end())).filter(|&(start, end)| range.is_empty() == (start..=end).is_empty()), |start, end| start..=end;
}

impl<T: Scalar> crate::twin::State for Span<T, TO_END> {
    fn keep(&self, at: At<'_>) {
        crate::twin::State::keep(&self.start, at);
    }
}
