//! The forms that an input can take, and those that it cannot.

use crate::failure;
use fps_runtime::{fps_analyze, Interval};

#[fps_analyze]
fn echo(level: f32, count: u8, flag: bool) -> (f32, u8, bool) {
    (level, count, flag)
}

#[test]
fn ranges_values_and_intervals() {
    let (level, count, flag) = echo_abstract(1.0..2.0, 3..7, false..=true).range();
    assert_eq!((level, count), (Interval::new(1.0, 2f32.next_down()), Interval::new(3, 6)));
    assert!(flag.contains(false) && flag.contains(true));
    let (level, count, flag) = echo_abstract(Interval::new(0.0, f32::INFINITY).with_nan(), 9, true).range();
    assert!(level.may_be_nan() && level.hi().is_infinite());
    assert_eq!((count, flag), (Interval::point(9), Interval::point(true)));
}

#[test]
fn a_range_with_zero_holds_both_zeros() {
    assert!(echo_abstract(0.0..=1.0, 0, true).range().0.lo().is_sign_negative());
    assert!(echo_abstract(0.0, 0, true).range().0.lo().is_sign_positive());
}

#[test]
#[allow(clippy::reversed_empty_ranges)]
fn a_bad_range_names_its_parameter() {
    assert!(failure(|| drop(echo_abstract(2.0..=1.0, 0, true))).contains("`level`"));
    assert!(failure(|| drop(echo_abstract(f32::NAN..=1.0, 0, true))).contains("`level`"));
    assert!(failure(|| drop(echo_abstract(1.0, 3..3, true))).contains("`count`"));
}
