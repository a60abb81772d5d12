//! Other crates' traits for the results, each behind its feature.

#[cfg(feature = "approx")]
mod for_approx {
    use approx::{AbsDiffEq, RelativeEq, UlpsEq};

    use crate::{Float, Interval};

    /// Both bounds are equal or `close`, and both agree on NaN.
    fn alike<F: Float>(a: &Interval<F>, b: &Interval<F>, close: impl Fn(&F, &F) -> bool) -> bool {
        a.may_be_nan() == b.may_be_nan()
            && [(a.lo(), b.lo()), (a.hi(), b.hi())].iter().all(|(x, y)| x == y || close(x, y))
    }

    impl<F: Float + AbsDiffEq<Epsilon = F>> AbsDiffEq for Interval<F> {
        type Epsilon = F;

        fn default_epsilon() -> F {
            F::default_epsilon()
        }

        fn abs_diff_eq(&self, other: &Self, epsilon: F) -> bool {
            alike(self, other, |x, y| x.abs_diff_eq(y, epsilon))
        }
    }

    impl<F: Float + RelativeEq<Epsilon = F>> RelativeEq for Interval<F> {
        fn default_max_relative() -> F {
            F::default_max_relative()
        }

        fn relative_eq(&self, other: &Self, epsilon: F, max_relative: F) -> bool {
            alike(self, other, |x, y| x.relative_eq(y, epsilon, max_relative))
        }
    }

    impl<F: Float + UlpsEq<Epsilon = F>> UlpsEq for Interval<F> {
        fn default_max_ulps() -> u32 {
            F::default_max_ulps()
        }

        fn ulps_eq(&self, other: &Self, epsilon: F, max_ulps: u32) -> bool {
            alike(self, other, |x, y| x.ulps_eq(y, epsilon, max_ulps))
        }
    }
}

#[cfg(feature = "defmt")]
mod for_defmt {
    use core::fmt::Debug;

    use defmt::{Display2Format, Format, Formatter};

    use crate::{Alarm, Analysis, Interval, Note, Scalar};

    impl<T: Scalar + Format> Format for Interval<T> {
        fn format(&self, f: Formatter<'_>) {
            defmt::write!(f, "[{}, {}]{=str}", self.lo(), self.hi(), if self.may_be_nan() { " or NaN" } else { "" });
        }
    }

    macro_rules! located {
        ($($type:ty),*) => {$(
            impl Format for $type {
                fn format(&self, f: Formatter<'_>) {
                    defmt::write!(f, "{=str}:{=u32}:{=u32}: {} in `{=str}`", self.file(), self.line(), self.column(), self.kind(), self.expression());
                }
            }
        )*};
    }

    located!(Alarm<'_>, Note);

    impl<R: Debug, S: Debug> Format for Analysis<R, S> {
        fn format(&self, f: Formatter<'_>) {
            Display2Format(self).format(f);
        }
    }
}

#[cfg(feature = "serde")]
mod for_serde {
    use serde::ser::{Serialize, Serializer};

    use crate::{Alarm, Analysis, Interval, Note, Scalar};

    /// Serializes a struct with the given fields.
    #[doc(hidden)]
    #[macro_export]
    macro_rules! __fps_fields {
        ($serializer:ident, $label:literal, $($field:tt $value:expr),*) => {{
            use $crate::__private::serde::ser::SerializeStruct as _;
            let mut fields = $serializer.serialize_struct($label, <[&str]>::len(&[$(::core::stringify!($field)),*]))?;
            $(fields.serialize_field(::core::stringify!($field), &$value)?;)*
            fields.end()
        }};
    }

    /// Implements `Serialize` for the ranges of a user's struct.
    #[doc(hidden)]
    #[macro_export]
    macro_rules! __fps_serialize {
        ([$($generics:tt)*] $type:ty, [$($predicates:tt)*] $label:literal $(, $field:tt: $ranges:ty)*) => {
            impl $($generics)* $crate::__private::serde::Serialize for $type
            where
                $(for<'__x> $ranges: $crate::__private::serde::Serialize,)*
                $($predicates)*
            {
                fn serialize<__S: $crate::__private::serde::Serializer>(&self, serializer: __S) -> ::core::result::Result<__S::Ok, __S::Error> {
                    $crate::__fps_fields!(serializer, $label, $($field self.$field),*)
                }
            }
        };
    }

    impl<T: Scalar + Serialize> Serialize for Interval<T> {
        fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
            __fps_fields!(serializer, "Interval", lo self.lo(), hi self.hi(), may_be_nan self.may_be_nan())
        }
    }

    impl Serialize for Alarm<'_> {
        fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
            __fps_fields!(
                serializer, "Alarm", kind self.kind(), file self.file(), line self.line(), column self.column(),
                expression self.expression(), operands Sequence(|| self.operands()), confirmed self.is_confirmed()
            )
        }
    }

    impl Serialize for Note {
        fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
            __fps_fields!(serializer, "Note", kind self.kind(), file self.file(), line self.line(), column self.column(), expression self.expression())
        }
    }

    impl<R: Serialize + Copy, T: Serialize + Copy> Serialize for Analysis<R, T> {
        fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
            __fps_fields!(
                serializer, "Analysis", verdict self.verdict(), range self.range(), after self.after(),
                alarms Sequence(|| self.alarms()), notes Sequence(|| self.notes()),
                tightness self.tightness(), budget_ran_out self.budget_ran_out()
            )
        }
    }

    struct Sequence<F>(F);

    impl<I: Iterator<Item: Serialize>, F: Fn() -> I> Serialize for Sequence<F> {
        fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
            // Some formats need the length first.
            let mut items = serializer.serialize_seq(Some(self.0().count()))?;
            self.0().try_for_each(|item| serde::ser::SerializeSeq::serialize_element(&mut items, &item))?;
            serde::ser::SerializeSeq::end(items)
        }
    }
}
