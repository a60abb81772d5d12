//! What the host decides, and the target may decide otherwise, is in the report.

use core::ffi::c_char;

use fps_runtime::{fps_analyze, Options};

const IS_SLOW: bool = cfg!(debug_assertions);
const GAIN: f32 = if IS_SLOW { 1.0 } else { 2.0 };

#[cfg(target_arch = "arm")]
const OFFSET: f32 = 1.0;
#[cfg(not(target_arch = "arm"))]
const OFFSET: f32 = 0.0;

#[fps_analyze]
fn calibrated(x: f32) -> f32 {
    x * GAIN + OFFSET
}

#[fps_analyze]
fn skipped(mut x: f32) -> f32 {
    #[cfg(target_os = "none")]
    {
        x = 1.0 / x;
    }
    x += if cfg!(target_endian = "big") { 1.0 } else { 0.0 };
    x
}

#[cfg(not(target_arch = "avr"))]
#[fps_analyze]
fn widened(letter: c_char) -> i32 {
    letter as i32
}

#[fps_analyze]
fn chosen(x: f32) -> f32 {
    if cfg!(any()) || cfg!(debug_assertions) {
        x
    } else {
        -x
    }
}

#[fps_analyze]
fn word() -> (u32, u64, u64) {
    (usize::BITS, usize::MAX as u64, size_of::<usize>() as u64)
}

fn assumptions(report: impl ToString) -> Vec<String> {
    report.to_string().lines().filter_map(|line| line.strip_prefix("assumed: ")).map(String::from).collect()
}

#[test]
fn constants_outside_the_function_are_listed() {
    assert_eq!(
        assumptions(calibrated_abstract(1.0)),
        [
            "`cfg!(debug_assertions)` is as on the host, for `GAIN`",
            "`cfg(target_arch = \"arm\")` is as on the host, for `OFFSET`"
        ]
    );
}

#[test]
fn code_that_the_host_skips_is_listed() {
    assert_eq!(
        assumptions(skipped_abstract_with(&Options::new().splits(0), 1.0)),
        ["`cfg(target_os = \"none\")` is as on the host", "`cfg!(target_endian = \"big\")` is as on the host"]
    );
    let listed = assumptions(widened_abstract(1));
    assert!(listed.contains(&"`c_char` is as on the host".into()), "{listed:?}");
    assert!(listed.contains(&"`cfg(not(target_arch = \"avr\"))` is as on the host".into()), "{listed:?}");
}

#[test]
fn what_is_covered_is_not_listed() {
    assert!(assumptions(chosen_abstract(1.0)).is_empty());
}

#[test]
fn the_constants_of_usize_are_the_target_s() {
    let (bits, greatest, size) = word_abstract_with(&Options::new().pointer_width(16)).range();
    assert_eq!((bits.hi(), greatest.hi(), size.hi()), (16, 65535, 2));
}

#[fps_analyze]
#[derive(Clone, Default)]
struct Port {
    gain: f32,
    #[fps_analyze(skip)]
    _pin: u8,
}

#[fps_analyze]
fn fresh_gain() -> f32 {
    Port::default().gain
}

#[test]
fn what_a_skipped_field_runs_is_listed() {
    assert_eq!(assumptions(fresh_gain_abstract()), ["the `clone` or `default` of a skipped field does not panic"]);
}
