//! The replica must compile wherever the original does.

#![allow(clippy::needless_borrow, clippy::cast_precision_loss, clippy::float_cmp)]

use core::ops::{Deref, Mul};

use fps_runtime::fps_analyze;
use num_traits::{Float, Signed, Zero};

mod stages {
    #[fps_runtime::fps_analyze]
    pub trait Stage<T> {
        fn gain(&self) -> T;

        fn twice(&self, x: T) -> (T, T) {
            (self.gain(), x)
        }
    }

    #[fps_runtime::fps_analyze]
    pub(super) fn offset(x: f32) -> f32 {
        x + 1.0
    }
}

#[fps_analyze]
#[derive(Clone, Copy, Default)]
#[repr(C, packed)]
struct Packed {
    flag: u8,
    gain: f32,
}

#[fps_analyze]
impl stages::Stage<f32> for Packed {
    fn gain(&self) -> f32 {
        self.gain.abs() + Packed::default().gain.abs()
    }
}

#[fps_analyze]
impl stages::Stage<u8> for Packed {
    fn gain(&self) -> u8 {
        self.flag
    }

    fn twice(&self, x: u8) -> (u8, u8) {
        (self.gain(), x)
    }
}

#[fps_analyze]
struct Window([f32; 3]);

#[fps_analyze]
impl Deref for Window {
    type Target = [f32; 3];

    fn deref(&self) -> &[f32; 3] {
        &self.0
    }
}

#[fps_analyze]
#[derive(Default)]
struct Logged {
    level: f32,
    #[fps_analyze(skip)]
    _history: Vec<f32>,
}

#[fps_analyze]
fn scaled<T: Float>(gain: T) -> impl Fn(T) -> T {
    move |x: T| (x * gain).abs()
}

#[fps_analyze]
fn staged<S: stages::Stage<f32>>(stage: S) -> impl Fn(f32) -> f32 {
    move |x: f32| stage.gain() * x
}

#[fps_analyze]
fn halved() -> impl Fn(f32) -> f32 {
    |x: f32| x.abs() * 0.5
}

#[fps_analyze]
fn total<'a>(xs: impl Iterator<Item = &'a f32>, mut weight: impl FnMut(&f32) -> f32) -> f32 {
    xs.map(|x| weight(x).max(0.0)).sum()
}

#[fps_analyze]
fn all(x: f32) -> f32 {
    use stages::Stage;
    const TABLE: [f32; 2] = [1.0, -2.0];
    let window = &&Window([x, 1.0, 2.0]);
    let packed = Packed { flag: 1, gain: x };
    let (gain, _) = packed.twice(x);
    let (flag, _) = packed.twice(1u8);
    let (double, half) = (scaled(2.0), halved());
    let same = window[..] == [x, 1.0, 2.0];
    let signs = TABLE.iter().map(Signed::signum).sum::<f32>() + (&x).abs().mul(f32::zero());
    let unity = staged(packed);
    let sums = total(window.iter(), |x| unity(double(*x))) + half(stages::offset(gain));
    if same && !x.is_zero() {
        sums + signs + f32::from(flag) + Logged::default().level + window.len() as f32
    } else {
        0.0
    }
}

#[test]
fn holds_for_ordinary_code() {
    assert_eq!(all(1.0), 13.0);
    all_abstract(1.0).assert_within(13.0..=13.0);
}

/// Has more tags than are declared one by one.
#[allow(clippy::manual_clamp, reason = "each call is a tag")]
#[fps_analyze]
fn long(x: f32) -> u8 {
    let table = [x + 1.0, x + 2.0, x + 3.0, x + 4.0, x + 5.0, x + 6.0, x + 7.0, x + 8.0, x + 9.0, x + 10.0];
    let spread = table.map(|y| y.max(1.0).min(20.0).max(2.0).min(19.0).max(3.0).min(18.0).max(4.0).min(17.0));
    let ends = spread[0].max(0.0).min(30.0) + spread[9].max(0.0).min(30.0) + Packed::default().gain.abs();
    let mut width = 1;
    width += 2;
    if ends > 99.0 {
        eprintln!("{ends:width$}");
    }
    u8::from(ends > 10.0) + 1
}

#[test]
fn holds_for_a_long_function() {
    long_abstract(0.0).assert_within(long(0.0)..=2);
}
