//! Random loops that tempt the induction: filters with humps, late changes, hidden instability and drift.

use crate::claim::*;
use crate::random::Random;

/// Two poles, the input's gain, and what happens late, beyond a level, and all the time.
#[fps_analyze]
#[derive(Clone, Copy, Debug)]
struct Plant {
    poles: [f32; 2],
    gain: f32,
    late: u32,
    late_gain: f32,
    late_feedback: f32,
    level: f32,
    beyond: f32,
    drift: f32,
}

#[fps_analyze]
#[derive(Clone, Copy, Debug)]
struct State {
    y: [f32; 2],
    inflow: f32,
    bias: f32,
    age: u32,
}

#[fps_analyze]
impl State {
    fn new(inflow: f32) -> Self {
        Self { y: [0.0; 2], inflow, bias: 0.0, age: 0 }
    }

    fn step(&mut self, plant: &Plant, x: f32) {
        let mut y = plant.poles[0] * self.y[0] + plant.poles[1] * self.y[1] + plant.gain * x + self.inflow + self.bias;
        if self.age > plant.late {
            y += plant.late_gain * x + plant.late_feedback * self.y[0];
        } else {
            self.age += 1;
        }
        if self.y[0] > plant.level {
            y += plant.beyond * self.y[0];
        }
        self.y = [y, self.y[0]];
        self.inflow *= 0.75;
        self.bias = (self.bias + plant.drift).min(2.0);
    }
}

type Ranges = (Interval<f32>, Interval<f32>, Interval<f32>);

fn plant(random: &mut Random) -> Plant {
    let (radius, cosine) = (random.pick(&[0.3, 0.6, 0.8, 0.9]), random.pick(&[1.0, 0.9, 0.5, 0.0, -0.7]));
    let mut rarely = |values: &[f32], otherwise| if random.chance(4) { random.pick(values) } else { otherwise };
    Plant {
        poles: [2.0 * radius * cosine, -radius * radius],
        gain: rarely(&[0.0, 0.01], 1.0),
        late_gain: rarely(&[0.5, 3.0, 100.0], 0.0),
        late_feedback: rarely(&[0.02, 0.1, 0.3, 0.6, -0.5], 0.0),
        level: rarely(&[2.0, 5.0, 20.0, 100.0], f32::INFINITY),
        beyond: rarely(&[0.05, 0.5], 2.0),
        drift: rarely(&[0.002, 0.02], 0.0),
        late: random.pick(&[5, 300, 900]),
    }
}

/// Holds `twin` against runs that it must cover at every step, or else at their last.
fn hold(seed: u64, ends: bool, twin: fn(&Options, Plant, f32) -> Ranges) {
    let (random, mut bounded) = (&mut Random(seed), 0);
    for _ in 0..160 {
        let (plant, inflow) = (plant(random), random.pick(&[0.0, 1e-3, 1.0, 300.0]));
        let work = 10f64.powf(4.0 + 2.5 * random.unit()) as u64;
        let range = twin(&ONE_PASS.work(work), plant, inflow);
        bounded += usize::from(range.0.hi() < 1e6);
        // Steady inputs, and those that push the state along.
        for (steady, push) in [(1.0, [0.0, 0.0]), (-1.0, [0.0, 0.0]), (1e-9, [1.0, -1.0]), (1e-9, plant.poles)] {
            let mut state = State::new(inflow);
            for step in 0..1200 {
                state.step(&plant, f32::signum(steady + push[0] * state.y[0] + push[1] * state.y[1]));
                let ([y, before], last) = (state.y, ends && state.inflow < 1e-6);
                let holds = range.0.contains(y) && range.1.contains(y - before) && range.2.contains(state.bias);
                assert!(holds || ends && !last, "{plant:?} reaches {state:?} at {step}; work {work} proves {range:?}");
                if last {
                    break;
                }
            }
        }
    }
    assert!(bounded > 50, "only {bounded} loops were bounded");
}

macro_rules! systems {
    ($($name:ident: $seed:literal, $ends:literal $(, unroll = $unroll:tt)?;)*) => {$(
        #[test]
        fn $name() {
            #[fps_analyze($(unroll = $unroll)?)]
            fn system(plant: Plant, inflow: f32) -> (f32, f32, f32) {
                let mut state = State::new(inflow);
                loop {
                    state.step(&plant, any(-1.0..=1.0));
                    if if $ends { state.inflow < 1e-6 } else { maybe() } {
                        return (state.y[0], state.y[0] - state.y[1], state.bias);
                    }
                }
            }

            hold($seed, $ends, |options, plant, inflow| system_abstract_with(options, plant, inflow).range());
        }
    )*};
}

systems! {
    widened_at_once: 1, false, unroll = 0;
    widened_soon: 2, false, unroll = 3;
    widened_as_usual: 3, false;
    ended_during_the_induction: 4, true, unroll = 0;
}
