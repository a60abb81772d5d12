//! Time against the steps of a loop and the number of inputs, and the paper's case studies.

use std::hint::black_box;
use std::ops::RangeInclusive;
use std::time::Duration;

use criterion::{criterion_group, criterion_main, Criterion};
use fps_runtime::Options;

mod subjects;

use subjects::{filter_abstract_with, forever_abstract, root_abstract, weighted_abstract_with};

const ONE_PASS: Options = Options::new().splits(0).work(u64::MAX);

fn inputs<const N: usize>(criterion: &mut Criterion) {
    let ranges: [RangeInclusive<f64>; N] = std::array::from_fn(|_| -1.0..=2.0);
    criterion.bench_function(&format!("inputs/{N}"), |bencher| {
        bencher.iter(|| weighted_abstract_with(&ONE_PASS, black_box(&ranges)).range())
    });
}

fn scaling(criterion: &mut Criterion) {
    for steps in [1_000, 10_000, 100_000] {
        criterion.bench_function(&format!("steps/{steps}"), |bencher| {
            bencher.iter(|| filter_abstract_with(&ONE_PASS, black_box(steps)).range())
        });
    }
    inputs::<4>(criterion);
    inputs::<40>(criterion);
    inputs::<400>(criterion);
    criterion.bench_function("paper/newton", |bencher| bencher.iter(|| root_abstract(black_box(4.0..=8.0)).range()));
    criterion.bench_function("paper/filter for ever", |bencher| bencher.iter(|| forever_abstract().range()));
}

criterion_group! {
    name = benches;
    config = Criterion::default().sample_size(10).warm_up_time(Duration::from_millis(300)).measurement_time(Duration::from_secs(1));
    targets = scaling
}
criterion_main!(benches);
