//! A comparison calls those of the user's methods that `core` calls, even where they contradict each other.

#![allow(clippy::partialeq_ne_impl, clippy::needless_borrow)]

use core::cmp::Ordering;
use fps_runtime::{fps_analyze, Interval};

/// Both equal and unequal to everything, and less and greater too.
#[fps_analyze]
#[derive(Clone, Copy)]
struct Odd;

#[fps_analyze]
impl PartialEq for Odd {
    fn eq(&self, _: &Odd) -> bool {
        true
    }

    fn ne(&self, _: &Odd) -> bool {
        true
    }
}

#[fps_analyze]
impl PartialOrd for Odd {
    fn partial_cmp(&self, _: &Odd) -> Option<Ordering> {
        Some(Ordering::Equal)
    }

    fn lt(&self, _: &Odd) -> bool {
        true
    }

    fn ge(&self, _: &Odd) -> bool {
        false
    }
}

#[fps_analyze]
#[derive(PartialEq, PartialOrd)]
struct Derived(Odd);

#[test]
fn overridden_methods_are_called_where_core_calls_them() {
    #[fps_analyze]
    fn all(n: u8) -> [bool; 15] {
        let (a, b) = (Odd, Odd);
        [
            (n, a) == (1, b),
            (n, a) != (1, b),
            (n, a) < (1, b),
            (n, a) >= (1, b),
            (a, n) < (b, 1),
            (a, (n, a)) < (b, (1, b)),
            [a] == [b],
            [a] != [b],
            [a].contains(&b),
            Some(a) != Some(b),
            Some(a) < Some(b),
            Derived(a) != Derived(b),
            Derived(a) < Derived(b),
            a.ne(&b),
            (&a).lt(&b),
        ]
    }
    for n in 0..3 {
        assert_eq!(all_abstract(n).range(), all(n).map(Interval::point), "{n}");
    }
}

#[test]
fn the_right_side_is_not_dereferenced() {
    #[fps_analyze]
    struct Near(f32);

    #[fps_analyze]
    impl core::ops::Deref for Near {
        type Target = f32;

        fn deref(&self) -> &f32 {
            &self.0
        }
    }

    #[fps_analyze]
    impl PartialEq<Near> for f32 {
        fn eq(&self, other: &Near) -> bool {
            (self - other.0).abs() < 0.5
        }
    }

    #[fps_analyze]
    fn is_near(x: f32) -> bool {
        x == Near(1.0)
    }
    assert_eq!(is_near_abstract(1.25).range(), Interval::point(true));
    assert_eq!(is_near_abstract(2.0).range(), Interval::point(false));
}
