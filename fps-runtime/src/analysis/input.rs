//! What a twin accepts for each kind of parameter.

use core::fmt;
use core::ops::{Range as Exclusive, RangeInclusive};

use crate::engine::Val;
use crate::models::Maybe;
use crate::numeric::format::{Format, Hardware};
use crate::numeric::integer;
use crate::numeric::kind::Kind;
use crate::numeric::range::Range;
use crate::twin::interval::checked;
use crate::twin::value::{for_tuples, try_array};
use crate::twin::{At, Model, Twin, Value};
use crate::{Interval, Scalar, Slope};

/// The values that a parameter of type `T` may have.
///
/// | `T` | Accepted |
/// |---|---|
/// | float, integer, `bool` | `lo..=hi`, `lo..hi`, one value, an [`Interval`] |
/// | array, tuple, `Option` | an array, tuple or `Option` of inputs |
/// | annotated struct or enum | one value, or a reference to one |
///
/// A parameter `&T` or `&mut T` takes an input for `T`.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not an input for a parameter of type `{T}`",
    note = "give `lo..=hi`, `lo..hi`, one value or an `Interval`; for an array or tuple, one of those for each part"
)]
pub trait Input<T: Model> {
    #[doc(hidden)]
    fn fault(&self) -> Option<&'static str> {
        None
    }

    #[doc(hidden)]
    fn twin(&self, at: At<'_>) -> Option<Twin<T>>;

    /// Writes the argument of one run as Rust; `name` stands for what was given as one value.
    #[doc(hidden)]
    fn describe(&self, name: &str, description: &mut Description<'_>) -> fmt::Result {
        description.out.write_str(name)
    }
}

/// The values that a parameter of type `&[T]` may have: an array of inputs, or a reference to one.
pub trait SliceInput<T: Model> {
    #[doc(hidden)]
    type Array: Model<Twin: AsMut<[Twin<T>]>> + AsMut<[T]>;

    #[doc(hidden)]
    type Inputs: Input<Self::Array>;

    #[doc(hidden)]
    fn array(&self) -> &Self::Inputs;
}

impl<T: Model, I: Input<T>, const N: usize> SliceInput<T> for [I; N] {
    type Array = [T; N];
    type Inputs = Self;

    fn array(&self) -> &Self {
        self
    }
}

impl<T: Model, S: SliceInput<T>> SliceInput<T> for &S {
    type Array = S::Array;
    type Inputs = S::Inputs;

    fn array(&self) -> &S::Inputs {
        S::array(self)
    }
}

/// Refuses a range at the caller's line.
#[track_caller]
#[inline(always)]
pub fn validate(fault: Option<&'static str>, parameter: &str) {
    if let Some(fault) = fault {
        panic!("the range of `{parameter}` {fault}");
    }
}

/// The text of one run's arguments, as it is written.
pub struct Description<'a> {
    pub(crate) out: &'a mut dyn fmt::Write,
    pub(crate) values: core::slice::Iter<'a, (Kind, Range)>,
}

impl Description<'_> {
    /// Writes what comes before the arguments.
    pub fn begin(&mut self, callee: &str) -> fmt::Result {
        self.out.write_str(callee)
    }

    /// Writes one argument, after those before it.
    pub fn argument<T: Model>(&mut self, prefix: &str, name: &str, input: &impl Input<T>) -> fmt::Result {
        self.out.write_str(prefix)?;
        input.describe(name, self)
    }

    /// Writes the next value, so that Rust reads it back with the same bits.
    fn scalar(&mut self) -> fmt::Result {
        let &(kind, value) = self.values.next().ok_or(fmt::Error)?;
        let name = if kind == Kind::F32 { "f32" } else { "f64" };
        match kind {
            Kind::Bool => write!(self.out, "{}", value.lo != 0.0),
            _ if !kind.is_float() => write!(self.out, "{}", value.as_integer().ok_or(fmt::Error)?),
            _ if value.nan => write!(self.out, "{name}::NAN"),
            _ if value.lo.is_infinite() => {
                write!(self.out, "{name}::{}INFINITY", if value.lo < 0.0 { "NEG_" } else { "" })
            }
            Kind::F32 => write!(self.out, "{:?}", value.lo as f32),
            _ => write!(self.out, "{:?}", value.lo),
        }
    }
}

impl At<'_> {
    #[inline(never)]
    fn argument(self, kind: Kind, range: Range) -> Val {
        self.engine().argument(kind, range)
    }
}

fn exclusive<T: Scalar>(lo: T, hi: T) -> Result<Range, &'static str> {
    let closed = checked(lo, hi)?;
    let end = hi.to_range();
    let below = if T::KIND.is_float() {
        Range::between(f64::NEG_INFINITY, Format::new(T::KIND, Hardware::Ieee).next_down(end.lo))
    } else {
        integer::neg(integer::from(Range::NUMBERS, integer::sub(Range::point(1.0), end)))
    };
    Some(closed.meet(below)).filter(|_| lo < hi).ok_or("is empty")
}

macro_rules! scalar_inputs {
    ($($input:ty, |$this:ident| $range:expr;)*) => {$(
        impl<T: Scalar> Input<T> for $input {
            #[inline(always)]
            fn fault(&self) -> Option<&'static str> {
                let $this: &Self = self;
                Result::<Range, &'static str>::err($range)
            }

            #[inline(always)]
            fn twin(&self, at: At<'_>) -> Option<Slope<T>> {
                let $this: &Self = self;
                let range = at.input_on_target::<T>(Result::<Range, &'static str>::ok($range)?);
                Some(Slope::of(at.argument(at.kind::<T>(), range)))
            }

            fn describe(&self, _: &str, description: &mut Description<'_>) -> fmt::Result {
                description.scalar()
            }
        }
    )*};
}

scalar_inputs! {
    T, |value| Ok(value.to_range());
    RangeInclusive<T>, |range| checked(*range.start(), *range.end());
    Exclusive<T>, |range| exclusive(range.start, range.end);
    Interval<T>, |interval| Some(interval.range).filter(|range| !range.is_empty()).ok_or("is empty");
}

impl Input<()> for () {
    fn twin(&self, _: At<'_>) -> Option<()> {
        Some(())
    }
}

impl<T: Model, I: Input<T>, const N: usize> Input<[T; N]> for [I; N] {
    fn fault(&self) -> Option<&'static str> {
        self.iter().find_map(I::fault)
    }

    fn twin(&self, at: At<'_>) -> Option<[Twin<T>; N]> {
        try_array(|index| self[index].twin(at))
    }

    fn describe(&self, name: &str, description: &mut Description<'_>) -> fmt::Result {
        description.out.write_str("[")?;
        for (index, element) in self.iter().enumerate() {
            description.argument(if index > 0 { ", " } else { "" }, name, element)?;
        }
        description.out.write_str("]")
    }
}

impl<T: Model, I: Input<T>, const N: usize> Input<[T; N]> for &[I; N] {
    fn fault(&self) -> Option<&'static str> {
        <[I; N]>::fault(self)
    }

    fn twin(&self, at: At<'_>) -> Option<[Twin<T>; N]> {
        <[I; N]>::twin(self, at)
    }

    fn describe(&self, name: &str, description: &mut Description<'_>) -> fmt::Result {
        <[I; N]>::describe(self, name, description)
    }
}

impl<T: Model, I: Input<T>> Input<Option<T>> for Option<I> {
    fn fault(&self) -> Option<&'static str> {
        self.as_ref()?.fault()
    }

    fn twin(&self, at: At<'_>) -> Option<Maybe<Twin<T>>> {
        self.as_ref().map_or(Some(Maybe::none()), |input| input.twin(at).map(Maybe::some))
    }

    fn describe(&self, name: &str, description: &mut Description<'_>) -> fmt::Result {
        let Some(input) = self.as_ref() else { return description.out.write_str("None") };
        description.argument("Some(", name, input)?;
        description.out.write_str(")")
    }
}

impl<T: Model, E: Model> Input<Result<T, E>> for Result<T, E> {
    fn twin(&self, at: At<'_>) -> Option<Twin<Self>> {
        Value::lift(self, at)
    }
}

impl<'a> Input<&'a str> for &'a str {
    fn twin(&self, at: At<'_>) -> Option<Twin<Self>> {
        Value::lift(self, at)
    }
}

macro_rules! tuple {
    ($(($type:ident $input:ident $index:tt))*) => {
        impl<$($type: Model, $input: Input<$type>),*> Input<($($type,)*)> for ($($input,)*) {
            fn fault(&self) -> Option<&'static str> {
                None$(.or(self.$index.fault()))*
            }

            fn twin(&self, at: At<'_>) -> Option<Twin<($($type,)*)>> {
                Some(($(self.$index.twin(at)?,)*))
            }

            fn describe(&self, name: &str, description: &mut Description<'_>) -> fmt::Result {
                $(description.argument(if $index > 0 { ", " } else { "(" }, name, &self.$index)?;)*
                description.out.write_str(if [$($index),*].len() == 1 { ",)" } else { ")" })
            }
        }
    };
}

for_tuples!(tuple);
