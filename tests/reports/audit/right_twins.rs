//! Real runs that differ from their simulations, or cannot be compared with them, through no fault of the twin.

use std::fmt::Debug;

use fps_runtime::{any, assume, fps_analyze, maybe, Analysis, Hardware, Options};

use super::assert_says;

#[track_caller]
fn assert_agreed<R: Debug, S: Debug>(analysis: &Analysis<R, S>) {
    assert_says(analysis, "agreed");
    assert!(!analysis.to_string().contains("gave up"), "{analysis}");
}

const BRIEF: Options = Options::new().work(2_000_000);

#[test]
fn ulps_of_library_functions_that_grow() {
    #[fps_analyze]
    fn last_bits(x: f32, y: f64) -> (u32, u64, bool) {
        let sum = x.exp_m1().to_bits() ^ x.tan().to_bits() ^ libm::sinhf(x).to_bits() ^ x.powi(7).to_bits();
        (sum % 4, (y.cbrt().to_bits() ^ y.tanh().to_bits() ^ y.powi(-9).to_bits()) % 4, x.asinh().sinh() < x)
    }
    #[fps_analyze]
    fn chaos(mut x: f32) -> f32 {
        for _ in 0..60 {
            x = 0.9 * (3.0 * libm::sinf(x.powi(5) + 7.0 * x)).tanh();
        }
        x
    }
    for step in 0..40u8 {
        let start = 0.1 + f32::from(step) / 32.0;
        assert_agreed(&last_bits_abstract_with(&BRIEF.splits(4), start..=start + 0.03, 0.5..=f64::from(start) + 1.0));
        assert_agreed(&chaos_abstract_with(&BRIEF.splits(4), start..=start + 0.03));
    }
}

#[test]
fn draws_that_an_ulp_reorders() {
    #[fps_analyze]
    fn f(x: f32) -> f32 {
        let extra: f32 = if x.powi(7).to_bits() & 1 == 0 { any(0.0..=1.0) } else { 0.0 };
        any(0.0..=1.0f32) - 2.0 * extra
    }
    for step in 0..40u8 {
        assert_agreed(&f_abstract_with(&BRIEF.splits(4), 1.1..=1.2 + f32::from(step)));
    }
}

#[test]
fn results_that_ieee_754_leaves_open() {
    #[fps_analyze]
    fn f(x: f32) -> (f32, f32, u32, bool) {
        let nan = (x - x) / 0.0;
        (1.0 / x.max(-x), 1f32.copysign(nan), nan.to_bits(), 0.0f32.total_cmp(&(0.0 * x)).is_gt())
    }
    assert_agreed(&f_abstract_with(&BRIEF, -1.0..=1.0));
    assert_agreed(&f_abstract_with(&BRIEF, 0.0));
}

#[test]
fn subnormals_and_fused_operations_on_every_hardware() {
    #[fps_analyze]
    fn f(x: f32, y: f64) -> (f32, f64, bool) {
        let scaled = if x > 0.0 { x.mul_add(0.37, -x * 0.37) } else { x * 0.5 };
        (scaled * 1e30, y.mul_add(y, y) / 3.0, x.is_normal())
    }
    for hardware in [Hardware::Ieee, Hardware::FlushToZero, Hardware::X87] {
        assert_agreed(&f_abstract_with(&BRIEF.hardware(hardware), -1e-37..=1e-37, -1e-307..=1e-307));
        assert_agreed(&f_abstract_with(&BRIEF.hardware(hardware), 1.0..=2.0, 1.0..=2.0));
    }
}

#[test]
fn checks_that_only_some_builds_make() {
    #[fps_analyze]
    fn f(n: u8, shift: u32) -> u8 {
        debug_assert!(n != 9);
        log::trace!("{}", 10 / n);
        let offset = if cfg!(debug_assertions) { 100 } else { 200 };
        (n + offset) >> shift
    }
    let analysis = f_abstract(0..=255, 0..=9);
    assert_agreed(&analysis);
    let missed = analysis.to_string().lines().filter(|line| line.contains("no run")).count();
    assert_eq!(missed, 1, "only the `else` is left to other builds: {analysis}");
}

#[test]
fn integers_beyond_a_float() {
    #[fps_analyze]
    fn f(n: u64) -> (u64, u128, i128) {
        (n - 1, u128::MAX, i128::MIN + 1)
    }
    assert_agreed(&f_abstract_with(&BRIEF, 1 << 60..=u64::MAX));
}

#[test]
fn a_result_behind_a_reference() {
    #[fps_analyze]
    struct Pair {
        low: f32,
        high: f32,
    }
    #[fps_analyze]
    impl Pair {
        fn raise(&mut self, by: f32) -> &f32 {
            self.high += by;
            &self.high
        }
    }
    let pair = Pair { low: 1.0, high: 5.0 };
    assert_agreed(&pair.raise_abstract(1.0..=2.0));
    assert_eq!(pair.low, 1.0);
}

#[test]
fn an_assumption_beside_a_panic() {
    #[fps_analyze]
    fn f(x: f32) -> f32 {
        assume(x > 0.25);
        assert!(x < 0.75);
        x
    }
    assert_agreed(&f_abstract(0.0..=1.0));
}

#[test]
fn inputs_on_which_the_function_does_not_end() {
    #[fps_analyze]
    fn f(mut n: u32) -> u32 {
        while n % 2 == 1 {
            n = n.wrapping_add(2);
        }
        n
    }
    assert_agreed(&f_abstract_with(&BRIEF, 0..=100));
    assert_says(&f_abstract_with(&BRIEF, 1), "not audited: no input was found");
}

/// The simulation rounds `powi` once, and the host many times.
#[test]
fn a_loop_that_only_the_simulation_is_sure_to_leave() {
    #[fps_analyze]
    fn f(x: f32) -> f32 {
        let exact = (x as f64).powi(31) as f32;
        while x.powi(31) != exact {}
        x
    }
    assert_says(&f_abstract_with(&BRIEF, 1.1..=1.9), "not audited: no input was found");
}

#[test]
fn a_trap_that_only_the_simulation_is_sure_to_miss() {
    #[fps_analyze]
    #[allow(clippy::empty_loop)]
    fn f(x: f32) -> f32 {
        if x.powi(31) != (x as f64).powi(31) as f32 {
            loop {}
        }
        x
    }
    assert_says(&f_abstract_with(&BRIEF, 1.1..=1.9), "not audited: no input was found");
}

#[test]
fn a_loop_whose_draws_outlast_the_script() {
    #[fps_analyze]
    fn f(x: f32) -> f32 {
        let exact = (x as f64).powi(31) as f32;
        loop {
            if any(0.0..=1.0f32) >= 0.0 && x.powi(31) == exact {
                return x;
            }
        }
    }
    assert!(!f_abstract_with(&BRIEF, 1.1..=1.9).to_string().contains("gave up"));
}

#[test]
fn state_that_changes_in_an_endless_loop() {
    #[fps_analyze]
    fn f(gain: f32) -> Option<f32> {
        let mut last = None;
        while maybe() {
            last = if maybe() { Some(gain * any(-1.0..=1.0f32)) } else { None };
        }
        last
    }
    assert_says(&f_abstract_with(&BRIEF, 1.0..=2.0), "agreed, and no branch was missed");
}
