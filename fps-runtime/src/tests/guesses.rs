//! Loops whose every heuristic is sabotaged. They may lose precision, and must stay sound.

use std::ops::RangeInclusive;

use crate::engine::sabotage::with_bad_guesses;
use crate::{any, fps_analyze, AlarmKind, Analysis, Interval, Options};

/// The exact iterations reach no exit, so all that is proven rests on the invariant.
const STEPS: RangeInclusive<u32> = 3..=400;
const INPUTS: RangeInclusive<f32> = 0.5..=1.0;

/// The start lies far outside a box that the step keeps.
#[fps_analyze(unroll = 0)]
fn transient(steps: u32, x: f32) -> f32 {
    let mut y = 100.0;
    for _ in 0..steps {
        y = 0.5 * y + x;
    }
    y
}

/// The same for a cell that only a trial assigns, and whose start the trial's own tests narrow.
#[fps_analyze(unroll = 0)]
fn late_cell(steps: u32, x: f32) -> f32 {
    let start = 8.0 * x;
    let mut limit = 8.0;
    let mut y = start;
    let mut sum = 0.0;
    for n in 0..steps {
        if start > limit {
            break;
        }
        sum = 0.5 * sum + y;
        if n > 5 {
            y *= 0.5;
            limit = 0.5 * limit + 2.0;
        }
    }
    sum
}

/// No box holds for one step, and the largest state comes well after the start.
#[fps_analyze(unroll = 0)]
fn resonance(steps: u32, x: f32) -> f32 {
    let mut y = [30.0, 0.0];
    for _ in 0..steps {
        y = [x + 1.6 * y[0] - 0.7 * y[1], y[0]];
    }
    y[0]
}

/// Small states and large ones take turns, so a box may hold after some steps and not between them.
#[fps_analyze(unroll = 0)]
fn rotation(steps: u32, x: f32) -> f32 {
    let mut y = [x, 0.0, 0.0, 0.0];
    for _ in 0..steps {
        y = [y[3] / 64.0, 4.0 * y[0], 4.0 * y[1], 4.0 * y[2]];
    }
    y[3] + y[0]
}

/// It looks steady for a long time.
#[fps_analyze(unroll = 0)]
fn late_jump(steps: u32, x: f32) -> f32 {
    let mut y = 0.0;
    let mut bias = 0.0;
    for n in 0..steps {
        if n == 200 {
            bias = 50.0;
        }
        y = 0.75 * y + bias + x * any(0.9..=1.0);
    }
    y
}

#[fps_analyze(unroll = 0)]
fn late_nan(steps: u32, x: f32) -> f32 {
    let mut y = x;
    let mut fuel = 150.0f32;
    for _ in 0..steps {
        fuel -= 1.0;
        y = 0.5 * y + fuel.min(1.0).sqrt();
    }
    y
}

/// One payload ends, and another begins.
#[fps_analyze(unroll = 0)]
fn payloads(steps: u32, x: f32) -> f32 {
    let mut y = 0.0;
    let mut early = Some(10.0);
    let mut late = None;
    for n in 0..steps {
        if n == 5 {
            early = None;
        }
        if n == 100 {
            late = Some(-20.0 * x);
        }
        y = 0.5 * y + early.unwrap_or(0.0) + late.unwrap_or(0.0);
    }
    y
}

#[fps_analyze]
#[derive(Clone, Copy)]
enum Stage {
    Rising(f32),
    Holding(u8),
    Falling(f32),
}

#[fps_analyze(unroll = 0)]
fn variants(steps: u32, x: f32) -> f32 {
    let mut stage = Stage::Rising(0.0);
    for _ in 0..steps {
        stage = match stage {
            Stage::Rising(level) if level < 20.0 => Stage::Rising(level + x),
            Stage::Rising(_) => Stage::Holding(30),
            Stage::Holding(0) => Stage::Falling(-40.0),
            Stage::Holding(left) => Stage::Holding(left - 1),
            Stage::Falling(level) => Stage::Falling(0.5 * level),
        };
    }
    match stage {
        Stage::Rising(level) | Stage::Falling(level) => level,
        Stage::Holding(left) => f32::from(left),
    }
}

#[fps_analyze(unroll = 1)]
fn nested(steps: u32, x: f32) -> f32 {
    let mut y = -9.0;
    for n in 0..steps {
        let mut z = 20.0;
        for _ in 0..n % 4 {
            z = 0.25 * z + x;
        }
        y = 0.5 * y + z;
    }
    y
}

type Twin = fn(&Options, RangeInclusive<u32>, RangeInclusive<f32>) -> Analysis<Interval<f32>>;

fn hold(real: fn(u32, f32) -> f32, twin: Twin) {
    let results = STEPS.flat_map(|steps| [0.5, 0.6, 1.0].map(|x| Interval::point(real(steps, x))));
    let reached = results.reduce(Interval::join).unwrap();
    let rounds = std::env::var("FPS_ROUNDS").map_or(600, |rounds| rounds.parse().unwrap());
    let options = Options::new().splits(0).work(1_000_000);
    let mut sabotaged = 0;
    for seed in 0..rounds {
        let (analysis, lies) =
            with_bad_guesses(seed, [2, 4, 10, 40][seed as usize % 4], || twin(&options, STEPS, INPUTS));
        let range = analysis.range();
        assert!(range.join(reached) == range, "seed {seed} proves {range}, and runs reach {reached}");
        let warns = analysis.alarms().any(|alarm| alarm.kind() == AlarmKind::Nan);
        assert!(warns || !reached.may_be_nan(), "seed {seed} misses a NaN");
        assert!(!std::format!("{analysis}").contains("gave up"), "seed {seed}: {analysis}");
        sabotaged += u64::from(lies > 0 && range.hi().is_finite());
    }
    assert!(sabotaged > rounds / 10, "only {sabotaged} analyses were both sabotaged and bounded");
}

macro_rules! sabotaged {
    ($($test:ident: $real:ident, $twin:ident;)*) => {$(
        #[test]
        fn $test() {
            hold($real, |options, steps, x| $twin(options, steps, x));
        }
    )*};
}

sabotaged! {
    the_base_case_counts: transient, transient_abstract_with;
    a_trial_has_no_say_in_the_base_case: late_cell, late_cell_abstract_with;
    every_state_of_a_long_base_case_counts: resonance, resonance_abstract_with;
    the_states_within_a_long_step_count: rotation, rotation_abstract_with;
    a_late_change_counts: late_jump, late_jump_abstract_with;
    a_late_nan_counts: late_nan, late_nan_abstract_with;
    absent_payloads_keep_any_claim: payloads, payloads_abstract_with;
    every_variant_counts: variants, variants_abstract_with;
    a_loop_on_trial_may_hold_another: nested, nested_abstract_with;
}
