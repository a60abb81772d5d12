//! Clean code of each kind, whose twins must pass rustc's and clippy's lints too.

#![forbid(unsafe_code, missing_docs, unused_must_use, clippy::unwrap_used)]
#![deny(unused)]
#![deny(rust_2018_idioms, unused_qualifications, unused_results, trivial_casts, trivial_numeric_casts)]

use crate::assert_bounds;
use fps_runtime::{any, fps_analyze, maybe};

#[fps_analyze]
#[derive(Clone, Copy, Debug, PartialEq)]
enum Mode {
    Mute,
    Scale(f32),
    Clip { top: f32 },
}

#[fps_analyze]
trait Stage {
    fn run(&mut self, x: f32) -> f32;

    fn twice(&mut self, x: f32) -> f32 {
        let once = self.run(x);
        self.run(once)
    }
}

#[fps_analyze]
#[derive(Clone, Debug)]
struct Shaper {
    mode: Mode,
    last: f32,
}

#[fps_analyze]
impl Stage for Shaper {
    fn run(&mut self, x: f32) -> f32 {
        self.last = match self.mode {
            Mode::Mute => 0.0,
            Mode::Scale(gain) => gain * x,
            Mode::Clip { top } => x.min(top),
        };
        self.last
    }
}

#[fps_analyze]
fn first_above(levels: &[f32], floor: f32) -> Option<f32> {
    let first = *levels.first()?;
    if first <= floor {
        return None;
    }
    Some(first)
}

#[fps_analyze]
fn chain(x: f32, steps: u8) -> f32 {
    let mut total = f32::from(steps);
    for mode in [Mode::Mute, Mode::Scale(2.0), Mode::Clip { top: 1.0 }] {
        total += Shaper { mode, last: 0.0 }.twice(x);
    }
    let Some(level) = first_above(&[total], 0.0) else {
        return 0.0;
    };
    [level, level].iter().map(|part| part / 2.0).sum()
}

#[fps_analyze]
fn peak() -> f32 {
    let mut peak: f32 = 1.0;
    while maybe() {
        peak = peak.max(any(0.0..=2.0));
    }
    peak
}

#[test]
fn generated_code_raises_no_lint() {
    assert_bounds!(chain_abstract(2.0, 1), 10.0, 10.0);
    assert_bounds!(peak_abstract(), 1.0, 2.0);
}

#[fps_analyze]
#[expect(unused_variables)]
fn expecting(x: f32, spare: f32) -> f32 {
    x
}

#[test]
fn an_expected_lint_is_not_expected_of_the_twins() {
    assert_bounds!(expecting_abstract(1.0..=2.0, 0.0), 1.0, 2.0);
}
