//! The width of `usize` and `isize`, which may be another on the target than on the host.
//!
//! With [`Options::pointer_width`](crate::Options::pointer_width), each operation has the target's
//! type. Without it each has the host's, and is reported if a narrower type could give another result.
//! Sound: a run on the target is a run on the host too, up to the first such operation.

use core::any::type_name;

use super::At;
use crate::engine::Val;
use crate::numeric::float::Basic;
use crate::numeric::kind::Kind;
use crate::numeric::range::Range;
use crate::numeric::{convert, integer};
use crate::{Integer, Options, Scalar, Slope};

/// The least width that Rust allows.
pub const NARROWEST: u32 = 16;

pub const HOST_WIDTH: &str =
    "`usize` and `isize` are as wide as on the host; state the target's with `Options::pointer_width`";
const HOST_LAYOUT: &str = "this type has the size and the bytes that it has on the host";

impl Options {
    /// The type that `T` is on the target.
    #[inline(always)]
    pub(crate) fn kind<T: Scalar>(&self) -> Kind {
        match self.pointer_width {
            Some(bits) if T::POINTER_SIZED => Kind::integer(T::KIND.is_signed(), bits.into()),
            _ => T::KIND,
        }
    }
}

impl At<'_> {
    /// The type that `T` is on the target.
    #[inline(always)]
    pub(crate) fn kind<T: Scalar>(self) -> Kind {
        if T::POINTER_SIZED {
            self.engine().options.kind::<T>()
        } else {
            T::KIND
        }
    }

    /// The type that `T` is on the narrowest target that the proof must hold for.
    pub(crate) fn narrowest<T: Scalar>(self) -> Kind {
        self.narrowest_pointer(T::KIND.is_signed())
    }

    fn narrowest_pointer(self, signed: bool) -> Kind {
        Kind::integer(signed, self.engine().options.pointer_width.map_or(NARROWEST, u32::from))
    }

    /// Notes that the result of this operation may differ between the host and the target.
    #[inline(never)]
    fn width_matters(self) {
        let width = self.engine().options.pointer_width;
        // The first pass has covered every run, and a real run's results are lifted beside a simulation.
        if !self.is_alive() || self.engine().is_on_trial() || self.engine().is_simulating() {
            return;
        }
        match width {
            Some(bits) => self.engine().log.unlike_host |= u32::from(bits) != usize::BITS,
            None => self.assume_of_target(HOST_WIDTH),
        }
    }

    /// For an operation on `T` whose result depends on the width if `matters` says so.
    #[inline(always)]
    pub(crate) fn mind_width<T: Scalar>(self, matters: impl FnOnce() -> bool) {
        if T::POINTER_SIZED && matters() {
            self.width_matters();
        }
    }

    /// For an operation that fits a mathematical integer in `exact` to `T`.
    #[inline(always)]
    pub(crate) fn mind_fit<T: Scalar>(self, exact: impl FnOnce() -> Range) {
        self.mind_width::<T>(|| !self.narrowest::<T>().everything().encloses(exact()));
    }

    /// The same where all that is too small has one result, as `checked_sub` and a float's cast have.
    #[inline(always)]
    pub(crate) fn mind_limits<T: Scalar>(self, exact: Val) {
        self.mind_fit::<T>(|| {
            let range = self.range(exact).with_nan(false);
            let whole = Range::new(libm::trunc(range.lo) + 0.0, libm::trunc(range.hi) + 0.0);
            whole.meet(if T::KIND.is_signed() { Range::NUMBERS } else { Range::POSITIVE })
        });
    }

    /// For `a op b`, which wraps or panics where it does not fit `T`.
    #[inline(always)]
    pub(crate) fn mind_overflow<T: Scalar>(self, op: Basic, a: Val, b: Val) {
        self.mind_width::<T>(|| self.may_overflow_narrowest(op, T::KIND.is_signed(), a, b));
    }

    #[inline(never)]
    fn may_overflow_narrowest(self, op: Basic, signed: bool, a: Val, b: Val) -> bool {
        let limits = self.narrowest_pointer(signed).everything();
        let [x, y] = [a, b].map(|operand| self.range(operand));
        let harmless = if !signed && op == Basic::Sub { Range::POSITIVE } else { limits };
        let plain = match op {
            Basic::Add => integer::add(x, y),
            Basic::Sub => integer::sub(x, y),
            Basic::Mul => integer::mul(x, y),
            // Only the least value over -1 does not fit.
            Basic::Div => return signed && x.lo <= limits.lo && y.contains(-1.0),
        };
        // What relates the operands may show more than their ranges do.
        !harmless.encloses(plain) && !harmless.encloses(self.range(self.unbounded(op, a, b)))
    }

    /// For a shift of a `T`.
    #[inline(always)]
    pub(crate) fn mind_shift<T: Scalar>(self, left: bool, a: Val, amount: Val) {
        self.mind_width::<T>(|| {
            let narrowest = self.narrowest::<T>();
            let amounts = self.range(amount);
            !Range::new(0.0, f64::from(narrowest.bits() - 1)).encloses(amounts)
                || left && !narrowest.everything().encloses(integer::mul(self.range(a), integer::power_of_two(amounts)))
        });
    }

    /// For what shows the bytes of a `T`, whose number is that of the host even in the twin's types.
    #[inline(always)]
    pub(crate) fn mind_bytes<T: Scalar>(self) {
        if T::POINTER_SIZED {
            self.assume_host_layout();
        }
    }

    fn assume_host_layout(self) {
        let width = self.engine().options.pointer_width;
        if self.is_alive() && width.map(u32::from) != Some(usize::BITS) {
            self.assume_of_target(HOST_LAYOUT);
        }
    }

    /// A value that the host has computed. One that the target cannot hold was computed otherwise there.
    #[inline(always)]
    pub(crate) fn computed_by_host<T: Scalar>(self, value: T) -> Slope<T> {
        self.mind_fit::<T>(|| value.to_range());
        let kind = self.kind::<T>();
        if T::POINTER_SIZED && !kind.everything().encloses(value.to_range()) {
            return Slope::of(self.opaque(kind, kind.everything()));
        }
        self.context.exact(value)
    }

    /// The members of an input's range that the target has.
    #[inline(always)]
    pub(crate) fn input_on_target<T: Scalar>(self, range: Range) -> Range {
        if !T::POINTER_SIZED {
            return range;
        }
        let members = range.meet(self.kind::<T>().everything());
        assert!(!members.is_empty(), "the range of an input holds no value of the given `pointer_width`");
        members
    }

    /// `T::MAX`.
    pub fn greatest<T: Integer>(self) -> Slope<T> {
        Slope::of(self.limit::<T>(true))
    }

    /// `T::MIN`.
    pub fn least<T: Integer>(self) -> Slope<T> {
        Slope::of(self.limit::<T>(false))
    }

    /// The greatest or the least value of an integer type.
    pub(crate) fn limit<T: Scalar>(self, greatest: bool) -> Val {
        let kind = self.kind::<T>();
        self.mind_width::<T>(|| greatest || kind.is_signed());
        if greatest {
            self.exactly(kind, convert::largest(kind))
        } else {
            Val::constant(kind.everything().lo)
        }
    }

    /// `T::BITS`.
    pub fn bits<T: Integer>(self) -> Slope<u32> {
        self.mind_width::<T>(|| true);
        self.literal(self.kind::<T>().bits())
    }

    /// `size_of::<T>()`. A type that is no primitive has a path in its name, or a sign such as `&`.
    pub fn size_of<T>(self) -> Slope<usize> {
        const FIXED: &str = "f32 f64 bool char u8 u16 u32 u64 u128 i8 i16 i32 i64 i128";
        let element = type_name::<T>().trim_start_matches('[').split(';').next().unwrap_or_default();
        if matches!(element, "usize" | "isize") {
            self.width_matters();
            let bytes = self.kind::<usize>().bits() / u8::BITS;
            return self.literal(size_of::<T>() / size_of::<usize>() * bytes as usize);
        }
        if !FIXED.split(' ').any(|fixed| fixed == element) {
            self.assume_host_layout();
        }
        self.literal(size_of::<T>())
    }
}

#[cfg(test)]
mod tests {
    use crate::log::Site;
    use crate::twin::{Context, Value};
    use crate::Options;

    static SITE: Site = Site::new("", 0, 0, "", 0);

    #[test]
    fn limits_and_sizes_are_those_of_the_target() {
        let context = Context::new(Options::new().pointer_width(32));
        let at = context.at(&SITE);
        assert_eq!(at.greatest::<usize>().lower(at), Some(u32::MAX as usize));
        assert_eq!([at.least::<isize>(), at.greatest()].lower(at), Some([i32::MIN as isize, i32::MAX as isize]));
        assert_eq!([at.bits::<usize>(), at.bits::<u64>()].lower(at), Some([32, 64]));
        let sizes = [at.size_of::<isize>(), at.size_of::<[[usize; 2]; 3]>(), at.size_of::<[u64; 2]>()];
        assert_eq!(sizes.lower(at), Some([4, 24, 16]));
        assert_eq!(context.engine().log.remarks.len(), 0);
        at.size_of::<&u8>();
        assert_eq!(context.engine().log.remarks.len(), 1);
    }
}
