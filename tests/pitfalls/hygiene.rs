//! `self` inside macro calls, and items that `macro_rules!` makes.

use crate::assert_bounds;
use fps_runtime::{fps_analyze, AlarmKind};

#[fps_analyze]
struct Limiter {
    ceiling: f32,
}

#[fps_analyze]
impl Limiter {
    const FLOOR: f32 = 1.0;

    fn check(&self, x: f32) -> f32 {
        assert!(x >= Self::FLOOR && x <= self.ceiling, "above {}", self.ceiling);
        x
    }
}

#[test]
fn self_is_seen_inside_a_macro_call() {
    let limiter = Limiter { ceiling: 2.0 };
    assert_bounds!(limiter.check_abstract(1.0..=2.0), 1.0, 2.0);
    for outside in [0.0..=2.0, 1.0..=3.0] {
        let kinds: Vec<_> = limiter.check_abstract(outside).alarms().map(|alarm| alarm.kind()).collect();
        assert_eq!(kinds, [AlarmKind::Panic]);
    }
}

macro_rules! stage {
    ($name:ident, $float:ty, $gain:expr) => {
        #[fps_analyze]
        struct $name($float);

        #[fps_analyze]
        impl $name {
            fn run(&self, x: $float) -> $float {
                self.0 + x * $gain
            }
        }
    };
}
stage!(Tripler, f64, 1.0 + 2.0);

#[test]
fn invisible_groups_keep_their_type_and_precedence() {
    assert_bounds!(Tripler(1.0).run_abstract(2.0), 7.0, 7.0);
}

macro_rules! method {
    ($this:ident, $body:block) => {
        #[fps_analyze]
        impl Limiter {
            fn headroom(&$this) -> f32 $body
        }
    };
}
method!(self, { self.ceiling * 2.0 });

#[test]
fn self_may_come_from_the_caller_of_a_macro() {
    assert_bounds!(Limiter { ceiling: 2.0 }.headroom_abstract(), 4.0, 4.0);
}

macro_rules! difference {
    ($theirs:ident) => {
        #[fps_analyze]
        fn difference($theirs: f32) -> f32 {
            let x = 8.0;
            x - $theirs
        }
    };
}
difference!(x);

#[test]
fn two_variables_of_one_spelling_stay_apart() {
    assert_bounds!(difference_abstract(2.0), 6.0, 6.0);
}
