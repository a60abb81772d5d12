//! The arithmetic and bitwise operators, on twins.

use crate::engine::{Op, Val};
use crate::models::real;
use crate::numeric::float::Basic;
use crate::numeric::integer::Bitwise;
use crate::numeric::kind::Kind;
use crate::numeric::order::Order;
use crate::numeric::range::Range;
use crate::twin::{At, Record, Twin, Value};
use crate::{Scalar, Slope};

/// The arguments of a closure's twin; without them, it only shows the state that it has captured.
pub type Closure<Arguments> = Option<Arguments>;

impl At<'_> {
    fn complement<T: Scalar>(self, a: Val) -> Val {
        if T::KIND == Kind::Bool {
            return self.not(Slope::of(a)).0;
        }
        self.mind_width::<T>(|| !T::KIND.is_signed());
        self.wrapping_in(Basic::Sub, self.kind::<T>(), Val::constant(-1.0), a)
    }

    /// `a + b`, `a - b` or `a * b`.
    #[inline(always)]
    pub(super) fn arithmetic<T: Scalar>(self, op: Basic, a: Val, b: Val) -> Val {
        self.mind_overflow::<T>(op, a, b);
        self.binary(Op::Basic(op), self.kind::<T>(), a, b)
    }

    /// `-a`, or its magnitude.
    #[inline(always)]
    pub(super) fn change_sign<T: Scalar>(self, op: Op, a: Val) -> Val {
        self.mind_overflow::<T>(Basic::Div, a, Val::constant(-1.0));
        self.unary(op, self.kind::<T>(), a)
    }

    #[inline(always)]
    fn bitwise<T: Scalar>(self, op: Bitwise, a: Val, b: Val) -> Val {
        self.binary(Op::Bitwise(op), self.kind::<T>(), a, b)
    }

    pub(crate) fn wrap(self, kind: Kind, a: Val) -> Val {
        self.unary(Op::Cast(Kind::Unbounded), kind, a)
    }

    #[inline(always)]
    pub(super) fn wrapping<T: Scalar>(self, op: Basic, a: Val, b: Val) -> Slope<T> {
        self.mind_fit::<T>(|| self.range(self.unbounded(op, a, b)));
        Slope::of(self.wrapping_in(op, self.kind::<T>(), a, b))
    }

    fn wrapping_in(self, op: Basic, kind: Kind, a: Val, b: Val) -> Val {
        // A product of two 64-bit values is too large for an exact range, but only its low bits matter.
        if op == Basic::Mul && kind.bits() == 64 {
            if let Some((x, y)) = self.range(a).as_integer().zip(self.range(b).as_integer()) {
                let low: i128 = (x as i64).wrapping_mul(y as i64).into();
                return self.wrap(kind, self.exactly(Kind::Unbounded, Range::integers(low, low)));
            }
        }
        self.wrap(kind, self.unbounded(op, a, b))
    }

    /// `a / b` or `a % b`. For integers, a zero divisor and `MIN / -1` panic in every build.
    #[inline(always)]
    pub(super) fn divide<T: Scalar>(self, op: Op, a: Val, b: Val) -> Val {
        self.mind_overflow::<T>(Basic::Div, a, b);
        self.divide_in(op, self.kind::<T>(), a, b)
    }

    pub(super) fn divide_in(self, op: Op, kind: Kind, a: Val, b: Val) -> Val {
        if !kind.is_float() {
            let shown = [(a, kind), (b, kind)];
            self.ensure(self.compare(Order::UNEQUAL, kind, b, Val::FALSE), &shown);
            let least = kind.everything().lo;
            if kind.is_signed() && self.range(a).contains(least) && self.range(b).contains(-1.0) {
                let is_least = self.compare(Order::EQUAL, kind, a, Val::constant(least));
                let overflows = self.and(is_least, || Some(self.compare(Order::EQUAL, kind, b, Val::constant(-1.0))));
                overflows.and_then(|overflows| self.ensure(self.not(overflows), &shown));
            }
        }
        self.binary(op, kind, a, b)
    }

    /// Whether `amount` is a valid one to shift a value of `kind` by.
    pub(crate) fn can_shift(self, kind: Kind, amount: Val) -> Slope<bool> {
        let width = Val::constant(kind.bits().into());
        let fits = self.and(self.compare(Order::AT_LEAST, Kind::Unbounded, amount, Val::FALSE), || {
            Some(self.compare(Order::LESS, Kind::Unbounded, amount, width))
        });
        fits.unwrap_or(Slope::of(Val::NOTHING))
    }

    /// A shift that takes its amount modulo the width, as release builds do.
    #[inline(always)]
    pub(super) fn wrapping_shift<T: Scalar>(self, left: bool, a: Val, amount: Val) -> Val {
        self.mind_shift::<T>(left, a, amount);
        self.wrapping_shift_in(left, self.kind::<T>(), a, amount)
    }

    fn wrapping_shift_in(self, left: bool, kind: Kind, a: Val, amount: Val) -> Val {
        let valid = Range::new(0.0, f64::from(kind.bits() - 1));
        let masked =
            || self.binary(Op::Bitwise(Bitwise::And), Kind::U8, self.wrap(Kind::U8, amount), Val::constant(valid.hi));
        let amount = if valid.encloses(self.range(amount)) { amount } else { masked() };
        if left {
            self.wrapping_in(Basic::Mul, kind, a, self.binary(Op::PowerOfTwo, Kind::Unbounded, Val::FALSE, amount))
        } else {
            self.binary(Op::ShiftRight, kind, a, amount)
        }
    }

    fn shift<T: Scalar>(self, left: bool, a: Val, amount: Val) -> Val {
        self.ensure_in_debug(self.can_shift(self.kind::<T>(), amount), &[(amount, Kind::Unbounded)]);
        self.wrapping_shift::<T>(left, a, amount)
    }

    /// The result of a user's operator. If its path has ended, any value will do.
    fn settled<V: Value>(self, result: Option<V>) -> V {
        const {
            assert!(
                !V::BORROWS,
                "fps_analyze cannot follow an operator that returns a reference: call a method instead"
            );
        }
        result.or_else(V::nothing).unwrap_or_else(crate::twin::never)
    }
}

macro_rules! twin_trait {
    ($name:ident $(<$parameter:ident>)? { $($item:tt)* }) => {
        #[diagnostic::on_unimplemented(
            message = "this operator cannot be analysed for these operands",
            label = "the twin has `{Self}`",
            note = "put `#[fps_analyze]` on the `impl` of the operator, and on its types"
        )]
        pub trait $name $(<$parameter>)? { $($item)* }
    };
}

macro_rules! binary_operators {
    ($($name:ident $function:ident $assign:ident $assign_function:ident [$($other:ident)?] $right:ident |$at:ident, $a:ident, $b:ident| $body:expr;)*) => {
        $(
            twin_trait!($name<B> {
                type Output;
                fn apply(self, other: B, at: At<'_>) -> Self::Output;
            });

            twin_trait!($assign<B> {
                fn apply(&mut self, other: B, at: At<'_>);
            });

            impl<T: Scalar $(, $other: Scalar)?> $name<Slope<$right>> for Slope<T> {
                type Output = Self;

                #[inline(always)]
                fn apply(self, other: Slope<$right>, $at: At<'_>) -> Self {
                    let $a = self.0;
                    let $b = other.0;
                    Self::of($body)
                }
            }

            binary_operators!(@references $name [$($other)?] Slope<T>, &Slope<$right>, $right);
            binary_operators!(@references $name [$($other)?] &Slope<T>, Slope<$right>, $right);
            binary_operators!(@references $name [$($other)?] &Slope<T>, &Slope<$right>, $right);
            binary_operators!(@assign $name $assign [$($other)?] Slope<$right>);
            binary_operators!(@assign $name $assign [$($other)?] &Slope<$right>);
            binary_operators!(@user $name $function $assign $assign_function [A: Record, B: Value] A, A::Real);
            binary_operators!(@user $name $function $assign $assign_function [T: Scalar, B: Record] Slope<T>, T);
        )*

        mod binary_methods {$(
            pub trait $name<B>: Sized {
                fn $function<W: crate::twin::Value<Real = B>>(self, at: crate::twin::At<'_>, other: W) -> Option<<Self as super::$name<W>>::Output>
                where
                    Self: super::$name<W>,
                {
                    Some(self.apply(other, at))
                }
            }

            impl<A: crate::twin::Value<Real: core::ops::$name<B>>, B> $name<B> for A {}

            pub trait $assign<B> {
                fn $assign_function<W: crate::twin::Value<Real = B>>(&mut self, at: crate::twin::At<'_>, other: W) -> Option<()>
                where
                    Self: super::$assign<W>,
                {
                    self.apply(other, at);
                    Some(())
                }
            }

            impl<A: crate::twin::Value<Real: core::ops::$assign<B>>, B> $assign<B> for A {}
        )*}

        /// The operators as methods, as in `a.add(b)`, wherever the real type has them: an `impl` without
        /// a twin is then an error, and no other is taken for it.
        pub mod methods {
            pub use super::binary_methods::{$($name as _, $assign as _),*};
            pub use super::unary_methods::{Neg as _, Not as _};
        }
    };
    (@references $name:ident [$($other:ident)?] $left:ty, $right:ty, $scalar:ident) => {
        impl<T: Scalar $(, $other: Scalar)?> $name<$right> for $left {
            type Output = Slope<T>;

            #[inline(always)]
            fn apply(self, other: $right, at: At<'_>) -> Slope<T> {
                $name::apply(Slope::<T>::of(self.0), Slope::<$scalar>::of(other.0), at)
            }
        }
    };
    (@assign $name:ident $assign:ident [$($other:ident)?] $right:ty) => {
        impl<T: Scalar $(, $other: Scalar)?> $assign<$right> for Slope<T> {
            #[inline(always)]
            fn apply(&mut self, other: $right, at: At<'_>) {
                let result = $name::apply(*self, other, at);
                at.assign(self, result);
            }
        }
    };
    (@user $name:ident $function:ident $assign:ident $assign_function:ident [$($generics:tt)*] $left:ty, $real:ty) => {
        impl<$($generics)*> $name<B> for $left
        where
            $real: real::$name<B::Real>,
        {
            type Output = Twin<<$real as real::$name<B::Real>>::Output>;

            fn apply(self, other: B, at: At<'_>) -> Self::Output {
                at.settled(<$real as real::$name<B::Real>>::$function(at, self, other))
            }
        }

        impl<$($generics)*> $assign<B> for $left
        where
            $real: real::$assign<B::Real>,
        {
            fn apply(&mut self, other: B, at: At<'_>) {
                <$real as real::$assign<B::Real>>::$assign_function(at, self, other);
            }
        }
    };
}

binary_operators! {
    Add __fps_add AddAssign __fps_add_assign [] T |at, a, b| at.arithmetic::<T>(Basic::Add, a, b);
    Sub __fps_sub SubAssign __fps_sub_assign [] T |at, a, b| at.arithmetic::<T>(Basic::Sub, a, b);
    Mul __fps_mul MulAssign __fps_mul_assign [] T |at, a, b| at.arithmetic::<T>(Basic::Mul, a, b);
    Div __fps_div DivAssign __fps_div_assign [] T |at, a, b| at.divide::<T>(Op::Basic(Basic::Div), a, b);
    Rem __fps_rem RemAssign __fps_rem_assign [] T |at, a, b| at.divide::<T>(Op::Rem, a, b);
    BitAnd __fps_bitand BitAndAssign __fps_bitand_assign [] T |at, a, b| at.bitwise::<T>(Bitwise::And, a, b);
    BitOr __fps_bitor BitOrAssign __fps_bitor_assign [] T |at, a, b| at.bitwise::<T>(Bitwise::Or, a, b);
    BitXor __fps_bitxor BitXorAssign __fps_bitxor_assign [] T |at, a, b| at.bitwise::<T>(Bitwise::Xor, a, b);
    Shl __fps_shl ShlAssign __fps_shl_assign [U] U |at, a, b| at.shift::<T>(true, a, b);
    Shr __fps_shr ShrAssign __fps_shr_assign [U] U |at, a, b| at.shift::<T>(false, a, b);
}

macro_rules! unary_operators {
    ($($name:ident $function:ident |$at:ident, $a:ident| $body:expr;)*) => {
        $(
            twin_trait!($name {
                type Output;
                fn apply(self, at: At<'_>) -> Self::Output;
            });

            impl<T: Scalar> $name for Slope<T> {
                type Output = Self;

                #[inline(always)]
                fn apply(self, $at: At<'_>) -> Self {
                    let $a: Val = self.0;
                    Self::of($body)
                }
            }

            impl<T: Scalar> $name for &Slope<T> {
                type Output = Slope<T>;

                fn apply(self, at: At<'_>) -> Slope<T> {
                    $name::apply(*self, at)
                }
            }

            impl<A: Record<Real: real::$name>> $name for A {
                type Output = Twin<<A::Real as real::$name>::Output>;

                fn apply(self, at: At<'_>) -> Self::Output {
                    at.settled(<A::Real as real::$name>::$function(at, self))
                }
            }
        )*

        mod unary_methods {$(
            pub trait $name: Sized {
                fn $function(self, at: crate::twin::At<'_>) -> Option<<Self as super::$name>::Output>
                where
                    Self: super::$name,
                {
                    Some(self.apply(at))
                }
            }

            impl<A: crate::twin::Value<Real: core::ops::$name>> $name for A {}
        )*}
    };
}

unary_operators! {
    Neg __fps_neg |at, a| at.change_sign::<T>(Op::Neg, a);
    Not __fps_not |at, a| at.complement::<T>(a);
}
