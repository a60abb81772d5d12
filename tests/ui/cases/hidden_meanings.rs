// As in `other_meanings`, where a macro, a `cfg` or an alias hides what the original finds.
#![allow(unused, unexpected_cfgs, nonstandard_style)]

mod shared_reverse {
    use fps_runtime::fps_analyze;

    trait Rev {
        fn reverse(&self) -> f32;
    }
    impl Rev for [f32] {
        fn reverse(&self) -> f32 {
            self[0]
        }
    }
    #[fps_analyze]
    fn f(x: f32) -> f32 {
        let mut a = [x, 9.0];
        a.reverse();
        a[0]
    }
}

mod len_of_inclusive {
    use fps_runtime::fps_analyze;

    trait Width {
        fn len(&self) -> usize;
    }
    impl Width for core::ops::RangeInclusive<u32> {
        fn len(&self) -> usize {
            (self.end() - self.start()) as usize
        }
    }
    #[fps_analyze]
    fn f(x: u32) -> usize {
        (0..=x).len()
    }
}

mod plain_path_epsilon {
    use fps_runtime::fps_analyze;

    trait Tol {
        fn epsilon() -> Self;
    }
    impl Tol for f32 {
        fn epsilon() -> f32 {
            0.01
        }
    }
    #[fps_analyze]
    fn f(x: f32) -> f32 {
        x * f32::epsilon()
    }
}

mod alias_unmodelled {
    use fps_runtime::fps_analyze;

    type Word = u32;
    #[fps_analyze]
    trait P {
        fn next_power_of_two(self) -> u32;
    }
    #[fps_analyze]
    impl P for u32 {
        fn next_power_of_two(self) -> u32 {
            1
        }
    }
    #[fps_analyze]
    fn f(x: u32) -> u32 {
        Word::next_power_of_two(x)
    }
}

mod own_from_be {
    use fps_runtime::fps_analyze;

    #[fps_analyze]
    trait Wire {
        fn from_be(x: u16) -> u16;
    }
    #[fps_analyze]
    impl Wire for u16 {
        fn from_be(x: u16) -> u16 {
            x
        }
    }
    #[fps_analyze]
    fn f(x: u16) -> u16 {
        u16::from_be(x)
    }
}

mod option_path_unmodelled {
    use fps_runtime::fps_analyze;

    #[fps_analyze]
    trait X {
        fn xor(self, o: Self) -> Self;
    }
    #[fps_analyze]
    impl X for Option<u8> {
        fn xor(self, o: Self) -> Self {
            self
        }
    }
    #[fps_analyze]
    fn f(x: u8) -> u8 {
        Option::<u8>::xor(Some(x), Some(1)).unwrap_or(0)
    }
}

mod bound_before_blanket {
    use fps_runtime::fps_analyze;

    use num_traits::Float;
    #[fps_analyze]
    trait Ext {
        fn integer_decode(self) -> (u64, i16, i8);
    }
    #[fps_analyze]
    impl<T: Float> Ext for T {
        fn integer_decode(self) -> (u64, i16, i8) {
            (0, 0, 0)
        }
    }
    #[fps_analyze]
    fn g<T: Float>(x: T) -> i8 {
        x.integer_decode().2
    }
    #[fps_analyze]
    fn f(x: f32) -> i8 {
        g(x)
    }
}

mod macro_inherent_path {
    use fps_runtime::fps_analyze;

    #[fps_analyze]
    struct Sensor(f32);
    macro_rules! getter {
        ($n:ident) => {
            fn $n(&self) -> f32 {
                self.0 * 100.0
            }
        };
    }
    impl Sensor {
        getter!(read);
    }
    #[fps_analyze]
    trait Read {
        fn read(&self) -> f32;
    }
    #[fps_analyze]
    impl Read for Sensor {
        fn read(&self) -> f32 {
            self.0
        }
    }
    #[fps_analyze]
    fn f(x: f32) -> f32 {
        Sensor::read(&Sensor(x))
    }
}

mod macro_inherent_method {
    use fps_runtime::fps_analyze;

    #[fps_analyze]
    struct Sensor(f32);
    macro_rules! getter {
        ($n:ident) => {
            fn $n(&self) -> f32 {
                self.0 * 100.0
            }
        };
    }
    impl Sensor {
        getter!(read);
    }
    #[fps_analyze]
    trait Read {
        fn read(&self) -> f32;
    }
    #[fps_analyze]
    impl Read for Sensor {
        fn read(&self) -> f32 {
            self.0
        }
    }
    #[fps_analyze]
    fn f(x: f32) -> f32 {
        Sensor(x).read()
    }
}

mod macro_inherent_named {
    use fps_runtime::fps_analyze;

    #[fps_analyze]
    struct Sensor(f32);
    macro_rules! getter {
        ($t:ident, $n:ident) => {
            impl $t {
                fn $n(&self) -> f32 {
                    self.0 * 100.0
                }
            }
        };
    }
    getter!(Sensor, read);
    #[fps_analyze]
    trait Read {
        fn read(&self) -> f32;
    }
    #[fps_analyze]
    impl Read for Sensor {
        fn read(&self) -> f32 {
            self.0
        }
    }
    #[fps_analyze]
    fn f(x: f32) -> f32 {
        Sensor(x).read()
    }
}

mod inherent_for_other_arguments {
    use fps_runtime::fps_analyze;

    #[fps_analyze]
    struct W<T>(T);
    #[fps_analyze]
    impl W<f32> {
        fn gain(&self) -> f32 {
            1.0
        }
    }
    impl W<f64> {
        fn gain(&self) -> f32 {
            100.0
        }
    }
    #[fps_analyze]
    trait G {
        fn gain(&self) -> f32;
    }
    #[fps_analyze]
    impl G for W<f64> {
        fn gain(&self) -> f32 {
            2.0
        }
    }
    #[fps_analyze]
    fn f(x: f64) -> f32 {
        W(x).gain()
    }
}

mod cfg_twinned_inherent {
    use fps_runtime::fps_analyze;

    #[fps_analyze]
    #[derive(Default)]
    struct Gains {
        k: f32,
    }
    #[cfg(feature = "absent")]
    #[fps_analyze]
    impl Gains {
        fn default() -> Self {
            Self { k: 1.0 }
        }
    }
    #[cfg(not(feature = "absent"))]
    impl Gains {
        fn default() -> Self {
            Self { k: 2.0 }
        }
    }
    #[fps_analyze]
    fn f(x: f32) -> f32 {
        x + Gains::default().k
    }
}

mod macro_function_under_glob {
    use fps_runtime::fps_analyze;

    mod generic {
        macro_rules! make {
            () => {
                #[fps_runtime::fps_analyze]
                pub fn gain(x: f32) -> f32 {
                    x
                }
            };
        }
        make!();
    }
    mod board {
        pub use super::generic::*;
        pub fn gain(x: f32) -> f32 {
            x * 100.0
        }
    }
    #[fps_analyze]
    fn f(x: f32) -> f32 {
        board::gain(x)
    }
}

mod inner_use_hides_inner_function {
    use fps_runtime::fps_analyze;

    mod board {
        pub fn gain(x: f32) -> f32 {
            x * 100.0
        }
    }
    #[fps_analyze]
    fn f(x: f32) -> f32 {
        fn gain(x: f32) -> f32 {
            x
        }
        let a = gain(x);
        {
            use board::*;
            a + gain(x)
        }
    }
}

mod item_hides_parameter {
    use fps_runtime::fps_analyze;

    #[fps_analyze]
    fn g(shape: impl Fn(f32) -> f32, x: f32) -> f32 {
        fn shape(x: f32) -> f32 {
            x * 100.0
        }
        shape(x)
    }
    #[fps_analyze]
    fn f(x: f32) -> f32 {
        g(|v| v, x)
    }
}

mod path_macro {
    use fps_runtime::fps_analyze;

    mod fmt {
        macro_rules! fatal { ($($t:tt)*) => { panic!($($t)*) } }
        pub(crate) use fatal as eprintln;
    }
    #[fps_analyze]
    fn f(x: f32) -> f32 {
        if x > 1.5 {
            fmt::eprintln!("high");
        }
        x
    }
}

mod mixed_ref_operator {
    use fps_runtime::fps_analyze;

    #[fps_analyze]
    #[derive(Clone, Copy)]
    struct V(f32);
    #[fps_analyze]
    impl core::ops::Neg for V {
        type Output = f32;
        fn neg(self) -> f32 {
            -self.0
        }
    }
    impl core::ops::Neg for &V {
        type Output = f32;
        fn neg(self) -> f32 {
            100.0
        }
    }
    #[fps_analyze]
    struct P(V, V);
    #[fps_analyze]
    fn f(x: f32) -> f32 {
        let p = P(V(x), V(x));
        let P(ref _a, b) = &p;
        -b
    }
}

mod debug_statement_decides_type {
    use fps_runtime::fps_analyze;

    #[fps_analyze]
    fn check(_: u8) {}
    #[fps_analyze]
    fn f(x: i32) -> i32 {
        let mut n = 200;
        #[cfg(debug_assertions)]
        check(n);
        n += 100;
        n as i32
    }
}

mod swapped_variants_by_macro {
    use fps_runtime::fps_analyze;

    #[fps_analyze]
    enum E {
        Lo(i32),
        Hi(i32),
    }
    macro_rules! swap {
        ($a:ident, $b:ident) => {
            use E::{$a as $b, $b as $a};
        };
    }
    swap!(Lo, Hi);
    #[fps_analyze]
    fn f(x: i32) -> i32 {
        match E::Lo(x) {
            Lo(v) => v,
            Hi(v) => v + 100,
        }
    }
}

mod renamed_derive {
    use fps_runtime::fps_analyze;

    mod d {
        pub use core::fmt::Debug as Default;
    }
    use d::Default;
    #[fps_analyze]
    #[derive(Default)]
    struct K {
        k: f32,
    }
    impl core::default::Default for K {
        fn default() -> K {
            K { k: 5.0 }
        }
    }
    #[fps_analyze]
    fn f(x: f32) -> f32 {
        x + K::default().k
    }
}

mod skipped_inner_function {
    use fps_runtime::fps_analyze;

    #[fps_analyze]
    fn g(x: f32) -> f32 {
        x
    }
    #[fps_analyze]
    pub fn f(x: f32) -> f32 {
        #[fps_analyze(skip)]
        fn g(x: f32) -> f32 {
            x + 100.0
        }
        g(x)
    }
}

mod inner_function_outlives_block {
    use fps_runtime::fps_analyze;

    mod m {
        #[fps_runtime::fps_analyze]
        pub fn g(x: f32) -> f32 {
            x
        }
    }
    use m::*;
    fn g(x: f32) -> f32 {
        x + 100.0
    }
    #[fps_analyze]
    pub fn f(x: f32) -> f32 {
        let a = {
            fn g(x: f32) -> f32 {
                x
            }
            g(x)
        };
        a + g(x)
    }
}

mod const_hides_inner_function {
    use fps_runtime::fps_analyze;

    fn plain(x: f32) -> f32 {
        x + 100.0
    }
    #[fps_analyze]
    pub fn f(x: f32) -> f32 {
        fn g(x: f32) -> f32 {
            x
        }
        let a = {
            const g: fn(f32) -> f32 = plain;
            g(x)
        };
        a + g(x)
    }
}

mod hoisted_enum_leaves_glob {
    use fps_runtime::fps_analyze;

    const K: isize = 1;
    mod m {
        pub const K: isize = 50;
    }
    #[fps_analyze]
    pub fn f(x: f32) -> f32 {
        let y = {
            use m::*;
            enum E {
                A = K,
            }
            E::A as i32
        };
        y as f32 + x
    }
}

mod name_ends_in_2format {
    use fps_runtime::fps_analyze;

    fn q2Format(x: f32) -> f32 {
        assert!(x < 1.5);
        x
    }
    #[fps_analyze]
    pub fn f(x: f32) -> f32 {
        eprint!("{:.0}", q2Format(x));
        x
    }
}

mod ufcs_coerce {
    use fps_runtime::fps_analyze;

    #[fps_analyze]
    #[derive(Clone, Copy, PartialEq, PartialOrd)]
    pub struct S(f32);
    #[fps_analyze]
    #[derive(Clone, Copy, PartialEq, PartialOrd)]
    pub struct W(S, f32);
    #[fps_analyze]
    impl core::ops::Deref for W {
        type Target = S;
        fn deref(&self) -> &S {
            &self.0
        }
    }
    #[fps_analyze]
    fn f(x: f32) -> u8 {
        <S as PartialEq>::eq(&W(S(x), 0.0), &W(S(x), 1.0)) as u8
    }
}

mod nested_ref_mode {
    use fps_runtime::fps_analyze;

    #[fps_analyze]
    struct P {
        a: f32,
        b: (f32,),
    }
    #[fps_analyze]
    fn f(x: f32) -> f32 {
        let mut p = (P { a: x, b: (x,) },);
        let ((P { ref a, b },),) = (&mut p,);
        let mut c = b;
        c.0 = 9.0 + *a;
        p.0.b.0
    }
}

mod macro_order {
    use fps_runtime::fps_analyze;

    macro_rules! g {
        () => {
            1.0f32
        };
    }
    #[fps_analyze]
    fn f(x: f32) -> f32 {
        let a = const { g!() };
        macro_rules! g {
            () => {
                50.0f32
            };
        }
        x + a + const { g!() }
    }
}

mod hoist_macro {
    use fps_runtime::fps_analyze;

    const G: f32 = 1.0;
    macro_rules! g {
        () => {
            G
        };
    }
    #[fps_analyze]
    fn f(x: f32) -> f32 {
        const H: f32 = g!();
        let a = {
            struct Q(f32);
            const G: f32 = 50.0;
            Q(G).0
        };
        x + a + H
    }
}

mod inner_test_fn {
    use fps_runtime::fps_analyze;

    #[fps_analyze]
    fn g() -> f32 {
        1.0
    }
    #[fps_analyze]
    fn f(x: f32) -> f32 {
        #[test]
        fn g() -> f32 {
            9.0
        }
        x + g()
    }
}

mod modelled_by_path {
    #[fps_runtime::fps_analyze]
    trait Own {
        fn is_none(&self) -> bool;
    }

    #[fps_runtime::fps_analyze]
    impl Own for Option<f32> {
        fn is_none(&self) -> bool {
            true
        }
    }

    #[fps_runtime::fps_analyze]
    fn f(x: f32) -> bool {
        <Option<f32>>::is_none(&Some(x))
    }
}

#[fps_runtime::fps_analyze]
fn only_in_release(mut x: f32) -> f32 {
    #[cfg_attr(debug_assertions, cfg(false))]
    (x += 100.0);
    x
}

mod own_line {
    macro_rules! line {
        ($x:ident) => {{
            $x += 10.0;
            $x
        }};
    }

    #[fps_runtime::fps_analyze]
    fn f(mut x: f32) -> f32 {
        eprint!("{}", line!(x));
        x
    }
}

fn main() {}
