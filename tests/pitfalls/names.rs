//! Names of the user's that generated code must neither need nor pick up.

use crate::assert_bounds;

mod shadowed {
    mod fps_runtime {}
    mod core {}
    mod std {}

    #[::fps_runtime::fps_analyze]
    pub fn double(x: f32) -> f32 {
        x * 2.0
    }
}

#[test]
fn local_modules_do_not_shadow_the_runtime() {
    assert_bounds!(shadowed::double_abstract(1.0..=2.0), 2.0, 4.0);
}

mod facade {
    pub use fps_runtime as ranges;
}

#[facade::ranges::fps_analyze(crate = crate::names::facade::ranges)]
fn through_a_facade(x: f32) -> f32 {
    x * 2.0
}

#[test]
fn the_runtime_may_be_re_exported() {
    assert_bounds!(through_a_facade_abstract(1.0..=2.0), 2.0, 4.0);
}

#[allow(dead_code)]
mod clashing {
    pub const GAIN: f32 = 4.0;
    pub struct Option;
    pub struct Options;
    pub struct Analysis;
    pub struct Some;
    pub struct None;
}

#[fps_runtime::fps_analyze]
#[allow(clippy::wildcard_imports)]
fn with_a_glob(x: f32) -> f32 {
    use clashing::*;
    if x > 0.0 {
        x * GAIN
    } else {
        GAIN
    }
}

#[test]
fn a_glob_in_the_body_shadows_nothing_of_ours() {
    assert_bounds!(with_a_glob_abstract(1.0..=2.0), 4.0, 8.0);
}

#[no_implicit_prelude]
mod bare {
    #[::fps_runtime::fps_analyze]
    pub fn doubled_twice(mut x: f32) -> f32 {
        for _ in 0..2 {
            x *= 2.0;
        }
        x
    }
}

#[test]
fn no_prelude_is_needed() {
    assert_bounds!(bare::doubled_twice_abstract(1.0..=2.0), 4.0, 8.0);
}
