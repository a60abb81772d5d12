//! Impl blocks, and what a twin must not copy from a signature.

use crate::assert_bounds;
use fps_runtime::fps_analyze;

#[fps_analyze]
struct Gain(f32);

#[fps_analyze]
impl Gain {
    fn double(x: f32) -> f32 {
        x * 2.0
    }
}

#[fps_analyze]
fn double(x: f32) -> f32 {
    x * -2.0
}

#[test]
fn an_associated_function_is_not_the_free_one_of_its_name() {
    assert_bounds!(Gain::double_abstract(1.0..=2.0), 2.0, 4.0);
    assert_bounds!(double_abstract(1.0..=2.0), -4.0, -2.0);
}

#[fps_analyze]
impl core::ops::Neg for Gain {
    type Output = f32;

    fn neg(self) -> f32 {
        -4.0 * self.0
    }
}

#[fps_analyze]
fn negated(x: f32) -> f32 {
    -Gain(x)
}

#[test]
fn a_trait_impl_gains_no_items() {
    assert_bounds!(negated_abstract(1.0..=2.0), -8.0, -4.0);
}

#[fps_analyze]
#[export_name = "fps_pitfalls_exported"]
#[inline(never)]
extern "C" fn exported(x: f32) -> f32 {
    x * 2.0
}

#[test]
fn a_symbol_is_exported_once() {
    assert_bounds!(exported_abstract(1.0..=2.0), 2.0, 4.0);
}

#[fps_analyze]
const fn half(x: f32) -> f32 {
    x / 2.0
}

#[test]
fn a_const_fn_stays_const_and_has_twins() {
    const ONE: f32 = half(2.0);
    assert_bounds!(half_abstract(ONE..=2.0), 0.5, 1.0);
}

#[fps_analyze]
fn scaled(level: f32, (gain, _): (f32, f32)) -> f32 {
    level * gain
}

#[test]
#[should_panic(expected = "`level`")]
fn parameters_keep_their_names() {
    scaled_abstract(2.0..=1.0, (1.0, 1.0)).assert_safe();
}

#[test]
fn an_invented_name_avoids_those_of_the_user() {
    #[fps_analyze]
    fn total(argument_1: f32, (a, b): (f32, f32)) -> f32 {
        argument_1 + a + b
    }
    assert_bounds!(total_abstract(1.0..=2.0, (10.0, 100.0)), 111.0, 112.0);
}
