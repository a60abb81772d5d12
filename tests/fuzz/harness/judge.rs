// Holds a twin against real runs of its function, in a debug and in a release build.

use fps_runtime::{AlarmKind, Analysis, Interval, Options};
use random::Random;
use std::ops::RangeInclusive as R;
use std::panic::catch_unwind;

type Real = fn(f32, f32, f64, i32, u8) -> (f32, f64, i32);
type Twin = fn(&Options, R<f32>, R<f32>, R<f64>, R<i32>, R<u8>) -> Analysis<(Interval<f32>, Interval<f64>, Interval<i32>)>;

fn holds<T: fps_runtime::Scalar>(range: Interval<T>, value: T) -> bool {
    Interval::point(value).is_subset(range)
}

fn float_box(random: &mut Random, round: usize) -> (f64, f64) {
    let centre = (random.unit() - 0.5) * 8.0;
    match round % 4 {
        0 => (centre - random.unit() * 4.0, centre + random.unit() * 4.0),
        1 => (centre, centre + random.pick(&[0.0, 1e-6, 1e-3, 0.1])),
        2 => random.pick(&[(-1.0, 1.0), (0.0, 1.0), (1.0, 2.0), (-100.0, 100.0), (-3.0, -0.0)]),
        _ => {
            let (lo, hi) = random.single_bounds();
            (lo.into(), hi.into())
        }
    }
}

fn integer_box(random: &mut Random, ends: &[i64]) -> (i64, i64) {
    let (a, b) = (random.pick(ends), random.pick(ends));
    (a.min(b), if random.chance(3) { a.min(b) } else { a.max(b) })
}

/// Prints what is wrong, and how many of the analyses gave up.
fn judge(number: usize, seed: u64, twin: Twin, builds: [Real; 2]) {
    let random = &mut Random(seed);
    for round in 0..12 {
        let [a, b, c] = [0; 3].map(|_| float_box(random, if round < 8 { round } else { round * 7 / 3 }));
        let (a, b) = (a.0 as f32..=a.1 as f32, b.0 as f32..=b.1 as f32);
        let n = integer_box(random, &[i32::MIN.into(), -100, -3, -1, 0, 1, 2, 5, 1000, i32::MAX.into()]);
        let k = integer_box(random, &[0, 1, 2, 3, 7, 100, 255]);
        let options = Options::new().splits(random.pick(&[0, 0, 3, 20, 600])).work(random.pick(&[0, 3_000, 300_000, 1_000_000]));
        let inputs = format!("{a:?}, {b:?}, {c:?}, {n:?}, {k:?} with {options:?}");
        let analysis = catch_unwind(|| twin(&options, a.clone(), b.clone(), c.0..=c.1, n.0 as i32..=n.1 as i32, k.0 as u8..=k.1 as u8));
        let Ok(analysis) = analysis else { return println!("failed {number}: the analysis of {inputs} panics") };
        let report = analysis.to_string();
        println!("{}", if report.contains("gave up") { "gave up" } else { "analysed" });
        if report.contains("rules out") {
            return println!("failed {number}: a run disagrees with the analysis of {inputs}");
        }
        let raised = |kind| analysis.alarms().any(|alarm| alarm.kind() == kind);
        for sample in 0..60 {
            let mut integer = |(lo, hi): (i64, i64)| random.double_within(lo as f64, hi as f64) as i64;
            let (n, k) = (integer(n) as i32, integer(k) as u8);
            let (a, b) = (random.single_within(*a.start(), *a.end()), random.single_within(*b.start(), *b.end()));
            let c = random.double_within(c.0, c.1);
            plain::FAULTS.set([false; 3]);
            let result = catch_unwind(|| builds[sample % 2](a, b, c, n, k));
            let range = analysis.range();
            let inside = result.as_ref().map_or(raised(AlarmKind::Panic), |&(x, y, z)| holds(range.0, x) && holds(range.1, y) && holds(range.2, z));
            let kinds = [AlarmKind::Nan, AlarmKind::Overflow, AlarmKind::DivisionByZero];
            let missed = kinds.into_iter().zip(plain::FAULTS.get()).find(|&(kind, happened)| happened && !raised(kind));
            if !inside || missed.is_some() {
                return println!("failed {number}: {inputs} proves {range:?}, but {:?} gives {:?}, missing {missed:?}", (a, b, c, n, k), result.ok());
            }
        }
    }
}
