//! Twins that are wrong on purpose, each in a way that only some inputs show.

use std::cell::Cell;
use std::fmt::Debug;
use std::ops::{Neg, Not};

use fps_runtime::__private::{real, At, Twin};
use fps_runtime::{any, assume, fps_analyze, maybe, Analysis, Hardware, NoteKind, Options, Slope, Verdict};

use super::assert_says;
use crate::failure;

/// Has two operators whose twins are written by hand, and wrong.
#[fps_analyze]
struct Fault;

impl Neg for Fault {
    type Output = f32;

    fn neg(self) -> f32 {
        1.0
    }
}

impl real::Neg for Fault {
    type Output = f32;

    fn __fps_neg(at: At<'_>, _: Twin<Self>) -> Option<Slope<f32>> {
        Some(at.literal(0.0))
    }
}

impl Not for Fault {
    type Output = f32;

    fn not(self) -> f32 {
        0.0
    }
}

thread_local!(static IS_FIRST_PASS: Cell<bool> = const { Cell::new(true) });

/// Wrong in the first pass alone, as by a fault of the engine: simulations are right.
impl real::Not for Fault {
    type Output = f32;

    fn __fps_not(at: At<'_>, _: Twin<Self>) -> Option<Slope<f32>> {
        Some(at.literal(f32::from(IS_FIRST_PASS.replace(false))))
    }
}

/// One in the function, and zero in its twin.
#[fps_analyze]
fn slip() -> f32 {
    -Fault
}

#[track_caller]
fn assert_refused<R: Debug, S: Debug>(analysis: &Analysis<R, S>, text: &str) {
    assert_says(analysis, "the analysis gave up: a real run did what the twin rules out");
    assert_says(analysis, text);
    assert_ne!(analysis.verdict(), Verdict::Proven);
}

#[fps_analyze]
fn window(x: f32) -> f32 {
    if x > 0.3 && x < 0.3001 {
        x + 0.25 * slip()
    } else {
        x
    }
}

#[test]
fn a_wrong_value_inside_the_proven_range() {
    let analysis = window_abstract(0.0..=1.0);
    assert_refused(&analysis, "where the twin's simulation has 0.300");
    assert_says(&analysis, "it happens in window(0.300");
    assert_says(&analysis, "a fault of fps_analyze");
    window_abstract(0.5..=1.0).assert_within(0.5..=1.0);
}

#[test]
fn every_assertion_fails() {
    let analysis = window_abstract(0.0..=1.0);
    let everything = f32::NEG_INFINITY..=f32::INFINITY;
    assert_eq!(analysis.verdict_within(everything.clone()), Verdict::Undecided);
    assert!(analysis.range().contains(1e30) && analysis.range().may_be_nan() && analysis.tightness().is_none());
    assert!(failure(|| analysis.assert_safe()).contains("rules out"));
    assert!(failure(|| analysis.assert_within(everything)).contains("rules out"));
    assert!(failure(|| analysis.assert_no(NoteKind::Underflow)).contains("rules out"));
}

#[test]
fn one_pass_is_not_audited() {
    let analysis = window_abstract_with(&Options::new().splits(0), 0.0..=1.0);
    analysis.assert_safe();
    assert_says(&analysis, "not audited: `splits(0)`");
}

#[test]
fn other_hardware_is_audited_too() {
    for hardware in [Hardware::FlushToZero, Hardware::X87] {
        assert_refused(&window_abstract_with(&Options::new().hardware(hardware), 0.0..=1.0), "window(0.300");
    }
}

#[test]
fn the_way_past_an_early_return() {
    #[fps_analyze]
    fn f(x: f32) -> f32 {
        if x <= 0.7 || x >= 0.7001 {
            return x;
        }
        x + 9.0 * slip()
    }
    assert_refused(&f_abstract(0.0..=1.0), "where the proof has [0, 1]");
}

#[test]
fn a_branch_that_no_guard_narrows_to() {
    #[fps_analyze]
    fn f(x: f32, y: f32) -> f32 {
        let distance = (x * y - 0.21).abs() + (x - y - 0.4).abs();
        if distance < 1e-3 {
            return x - 0.1 * slip();
        }
        x
    }
    assert_refused(&f_abstract(0.0..=1.0, 0.0..=1.0), "f(0.");
}

#[test]
fn a_remainder_among_inputs_that_do_not_matter() {
    #[fps_analyze]
    fn f(noise: [u8; 4], key: u32) -> u8 {
        if key % 1000 == 777 {
            return noise[0] ^ slip() as u8;
        }
        noise[0]
    }
    assert_refused(&f_abstract([0; 4].map(|_| 0..=255), 0..=100_000), "777)");
}

#[test]
fn the_edge_of_a_branch() {
    #[fps_analyze]
    fn f(x: f32) -> f32 {
        if x >= 0.37 {
            assert!(x > 0.37 * slip());
        }
        x
    }
    assert_refused(&f_abstract(0.0..=1.0), "f(0.37)");
}

#[test]
fn a_panic_at_one_integer() {
    #[fps_analyze]
    fn f(code: u64, table: Option<u8>) -> u8 {
        match (code, table) {
            (123_456_789_012, Some(7)) => [1, 2][1 + slip() as usize],
            _ => 0,
        }
    }
    let analysis = f_abstract(0..=u64::MAX, Some(0..=255));
    assert_refused(&analysis, "it panics with \"index out of bounds");
    assert_says(&analysis, "f(123456789012, Some(7))");
}

#[test]
fn beside_an_integer_that_no_simulation_holds() {
    #[fps_analyze]
    fn f(seed: u64, x: f32) -> (u64, f32) {
        (seed.wrapping_mul(0x9e37_79b9_7f4a_7c15), x * (1.0 - 0.5 * slip()))
    }
    assert_refused(&f_abstract_with(&Options::new().splits(8), 1 << 60..=1 << 61, 0.0..=1.0), "`result.1` is");
}

#[test]
fn a_test_inside_a_model() {
    #[fps_analyze]
    fn f(n: u32) -> f32 {
        (n == 77_777).then(slip).unwrap_or(0.0)
    }
    assert_refused(&f_abstract(0..=1_000_000), "f(77777)");
}

#[fps_analyze]
#[derive(Clone, Copy)]
enum Mode {
    Idle,
    Running(f32),
}

#[fps_analyze]
struct Motor {
    mode: Mode,
    history: [f32; 2],
}

#[fps_analyze]
impl Motor {
    fn drive(&mut self, demand: f32) {
        self.history[1] = demand;
        if let (Mode::Running(speed), true) = (self.mode, (demand - 0.5).abs() < 1e-4) {
            self.history[1] += speed * slip();
        }
    }
}

#[test]
fn the_receiver() {
    assert_refused(
        &Motor { mode: Mode::Running(0.1), history: [0.0; 2] }.drive_abstract(0.0..=1.0),
        "`self.history[1]`",
    );
    Motor { mode: Mode::Idle, history: [0.0; 2] }.drive_abstract(0.0..=1.0).assert_safe();
}

#[test]
fn a_receiver_with_a_skipped_field() {
    #[fps_analyze]
    struct Probe {
        gain: f32,
        #[fps_analyze(skip)]
        _name: String,
    }
    #[fps_analyze]
    impl Probe {
        fn read(&self, x: f32) -> f32 {
            self.gain * x + slip()
        }
    }
    assert_refused(&Probe { gain: 2.0, _name: String::new() }.read_abstract(0.0..=1.0), "receiver.read(");
}

#[test]
fn arguments_behind_mut() {
    #[fps_analyze]
    fn scalar(level: &mut f32) {
        *level += slip();
    }
    #[fps_analyze]
    fn slice(samples: &mut [f32]) -> f32 {
        samples[2] *= 1.0 - slip();
        samples[0]
    }
    assert_refused(&scalar_abstract(0.0..=1.0), "`level` is");
    assert_refused(&slice_abstract([1.0..=2.0, 1.0..=2.0, 1.0..=2.0]), "`samples[2]` is 0.0");
}

#[test]
fn the_variant_of_a_result() {
    #[fps_analyze]
    fn f(x: f32) -> Option<f32> {
        (x + slip() < 1.5).then_some(x)
    }
    assert_refused(&f_abstract(0.0..=1.0), "is false");
}

#[test]
fn a_rare_draw_in_a_loop() {
    #[fps_analyze]
    fn f() -> f32 {
        let mut last = 0.0;
        while maybe() {
            let sample: f32 = any(0.0..=100.0);
            last = sample;
            if sample > 42.0 && sample < 42.01 {
                last += slip();
            }
        }
        last
    }
    assert_refused(&f_abstract(), "fps_runtime::replay(&[1.0, 42.0");
}

#[test]
fn a_late_iteration() {
    #[fps_analyze]
    fn f() -> f32 {
        let mut ticks = 0u32;
        let mut level = 0.0;
        while maybe() {
            ticks = ticks.saturating_add(1);
            if ticks == 450 {
                level = slip();
            }
        }
        level
    }
    assert_refused(&f_abstract(), "`result` is 1.0");
}

#[test]
fn more_draws() {
    #[fps_analyze]
    fn f() -> bool {
        slip() > 0.0 && maybe()
    }
    assert_refused(&f_abstract(), "it draws more values");
}

#[test]
fn assumptions() {
    #[fps_analyze]
    fn needle(x: f32) -> f32 {
        assume(x > 0.61 && x < 0.6101);
        x + slip()
    }
    #[fps_analyze]
    fn lenient(x: f32) -> f32 {
        assume(x > slip());
        x
    }
    #[fps_analyze]
    fn strict(x: f32) -> f32 {
        assume(x < slip());
        x
    }
    assert_refused(&needle_abstract(0.0..=1.0), "needle(0.610");
    assert_refused(&lenient_abstract(0.1..=0.9), "it fails an `assume`");
    assert_refused(&strict_abstract(0.1..=0.9), "it returns, where the proof never does");
}

#[test]
fn a_slip_beyond_the_allowance_of_a_library_function() {
    #[fps_analyze]
    fn f(x: f32) -> f32 {
        if x > 1.0 && x < 1.01 {
            return x.sin() + 1e-4 * slip();
        }
        x.sin()
    }
    assert_refused(&f_abstract(0.0..=3.0), "the twin, on this input alone, has");
}

#[test]
fn a_fault_that_the_result_hides() {
    #[fps_analyze]
    fn f(x: f32) -> f32 {
        let _hidden = x / !Fault;
        x
    }
    assert_refused(&f_abstract(1.0..=2.0), "divides by zero, where the proof has no such alarm");
}
