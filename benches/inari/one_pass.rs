//! One pass of a twin, beside the same formula in `inari`'s plain intervals.

use std::hint::black_box;
use std::time::Duration;

use criterion::{criterion_group, criterion_main, Criterion};
use fps_runtime::{fps_analyze, Options};
use inari::{interval, Interval};

const ONE_PASS: Options = Options::new().splits(0);

/// Each formula is written once. Its constants are named, so that they can be intervals.
macro_rules! formulas {
    ($($name:ident $twin:ident ($($input:ident: $lo:literal to $hi:literal),*) [$($constant:ident = $value:literal),*] $body:block)*) => {
        $(
            #[fps_analyze]
            fn $name($($input: f64),*) -> f64 {
                $(let $constant: f64 = $value;)*
                $body
            }
        )*

        fn one_pass(criterion: &mut Criterion) {$(
            let mut group = criterion.benchmark_group(stringify!($name));
            group.warm_up_time(Duration::from_millis(300)).measurement_time(Duration::from_secs(1));
            group.bench_function("twin", |bencher| bencher.iter(|| $twin(&ONE_PASS, $(black_box($lo..=$hi)),*).range()));
            group.bench_function("inari", |bencher| {
                $(let $input: Interval = interval!($lo, $hi).unwrap();)*
                $(let $constant: Interval = interval!($value, $value).unwrap();)*
                bencher.iter(|| {
                    $(let $input: Interval = black_box($input);)*
                    $body
                })
            });
            group.finish();
        )*}
    };
}

formulas! {
    thermistor thermistor_abstract_with(x: 0.1 to 0.9) [a = 0.013, b = -0.21, c = 1.7, d = 25.0, one = 1.0] {
        let r = x / (one - x);
        ((a * r + b) * r + c) * r + d
    }
    divider divider_abstract_with(top: 900.0 to 1100.0, bottom: 4500.0 to 4900.0) [volts = 3.3, load = 1e5] {
        let parallel = bottom * load / (bottom + load);
        volts * parallel / (top + parallel)
    }
    direction direction_abstract_with(x: 1.0 to 2.0, y: -1.0 to 1.0, z: 0.5 to 3.0) [gain = 9.81, bias = 0.02] {
        gain * (x - bias) / (x * x + y * y + z * z).sqrt()
    }
    attitude attitude_abstract_with(w: 0.5 to 1.0, x: -0.5 to 0.5, y: -0.5 to 0.5, z: -0.5 to 0.5) [two = 2.0, one = 1.0] {
        (two * (w * z + x * y) + (one - two * (y * y + z * z))) / (w * w + x * x + y * y + z * z)
    }
}

criterion_group!(benches, one_pass);
criterion_main!(benches);
