//! Code as embedded crates write it.

mod controller {
    use crate::claim::*;

    #[fps_analyze]
    #[derive(Clone, Copy, Debug, Default, PartialEq)]
    pub struct Gains {
        pub p: f32,
        pub i: f32,
        pub d: f32,
    }
    #[fps_analyze]
    #[derive(Debug, Clone, Default)]
    pub struct Controller {
        gains: Gains,
        integral: f32,
        last_error: Option<f32>,
        saturated: bool,
    }
    #[fps_analyze]
    impl Controller {
        const LIMIT: f32 = 12.0;
        pub fn new(gains: Gains) -> Self {
            Self { gains, ..Default::default() }
        }
        pub fn update(&mut self, error: f32, dt: f32) -> f32 {
            debug_assert!(dt > 0.0, "dt was {dt}");
            let Gains { p, i, d } = self.gains;
            if !self.saturated {
                self.integral = (self.integral + i * error * dt).clamp(-Self::LIMIT, Self::LIMIT);
            }
            let rate = self.last_error.replace(error).map_or(0.0, |last| (error - last) / dt);
            let wanted = p * error + self.integral + d * rate;
            self.saturated = wanted.abs() > Self::LIMIT;
            if self.saturated {
                Self::LIMIT.copysign(wanted)
            } else {
                wanted
            }
        }
    }
    #[fps_analyze]
    fn drive(shortest_dt: f32) -> f32 {
        let mut controller = Controller::new(Gains { p: any(0.5..=2.0), i: 0.8, d: 0.01 });
        let mut volts = 0.0;
        while maybe() {
            volts = controller.update(any(-20.0..=20.0), any(shortest_dt..=0.01));
        }
        volts
    }

    #[test]
    fn holds() {
        claim!(drive, drive_abstract_with, DEFAULT, 0.001).reaches(-12.0, 12.0).ratio(1.0001).safe();
        claim!(drive, drive_abstract_with, DEFAULT, 0.0).alarm(Panic);
    }
}

mod sensor {
    use crate::claim::*;

    type Real = f32;
    #[fps_analyze]
    #[derive(Clone, Copy, PartialEq, PartialOrd)]
    pub struct Celsius(pub Real);
    #[fps_analyze]
    #[derive(Debug, PartialEq)]
    pub enum Fault {
        Open,
        Short,
    }
    #[fps_analyze]
    fn raw(bytes: [u8; 2]) -> Result<u16, Fault> {
        match (u16::from(bytes[0]) << 4) | (bytes[1] as u16 >> 4) {
            0..=15 => Err(Fault::Short),
            4080.. => Err(Fault::Open),
            code => Ok(code),
        }
    }
    #[fps_analyze]
    fn temperature(bytes: [u8; 2]) -> Result<Celsius, Fault> {
        let code = raw(bytes)?;
        let ohms = 10_000.0 * f32::from(code) / (4095 - code) as Real;
        Ok(Celsius((libm::logf(ohms / 10_000.0) / 3950.0 + 1.0 / 298.15).recip() - 273.15))
    }
    #[fps_analyze]
    fn reading(high: u8, low: u8) -> f32 {
        let Ok(Celsius(degrees)) = temperature([high, low]) else { return 25.0 };
        degrees
    }

    #[test]
    fn holds() {
        claim!(reading, reading_abstract_with, DEFAULT, 0..=255, 0..=255).within(-66.0, 242.0).safe();
    }
}

mod integers {
    use crate::claim::*;

    #[fps_analyze]
    fn duty(volts: f32) -> f32 {
        ((volts / 3.3 * 255.0) as u8) as f32
    }
    #[fps_analyze]
    fn mean_of_two(a: u16, b: u16) -> f32 {
        ((a + b) / 2) as f32
    }
    #[fps_analyze]
    fn elapsed(now: u32, then: u32) -> f64 {
        f64::from(now.wrapping_sub(then) as i32) * 1e-6
    }
    #[fps_analyze]
    fn lost_in_conversion(ticks: u32) -> f32 {
        (ticks + 1) as f32 - ticks as f32
    }

    #[test]
    fn holds() {
        claim!(duty, duty_abstract_with, DEFAULT, -1.0..=5.0).reaches(0.0, 255.0).ratio(1.0).safe();
        claim!(mean_of_two, mean_of_two_abstract_with, DEFAULT, 0..=4095, 0..=4095)
            .reaches(0.0, 4095.0)
            .ratio(1.0)
            .safe();
        claim!(mean_of_two, mean_of_two_abstract_with, DEFAULT, 0..=65535, 0..=65535).alarm(Panic);
        claim!(elapsed, elapsed_abstract_with, DEFAULT, 0..=u32::MAX, 0..=u32::MAX).within(-2147.5, 2147.5).safe();
        claim!(lost_in_conversion, lost_in_conversion_abstract_with, DEFAULT, 0..=100_000_000).reaches(0.0, 8.0).safe();
    }
}

mod table {
    use crate::claim::*;

    static CURVE: [f32; 5] = [0.0, 0.4, 0.7, 0.9, 1.0];
    #[fps_analyze]
    fn look_up(x: f32) -> f32 {
        let position = x * (CURVE.len() - 1) as f32;
        let index = position as usize;
        let fraction = position - index as f32;
        CURVE[index] + fraction * (CURVE[index + 1] - CURVE[index])
    }

    #[test]
    fn holds() {
        claim!(look_up, look_up_abstract_with, DEFAULT, 0.0..=0.999).within(-0.05, 1.05).safe();
        claim!(look_up, look_up_abstract_with, DEFAULT, 0.0..=1.0).alarm(Panic);
    }
}

mod ring {
    use crate::claim::*;

    #[fps_analyze]
    pub struct Window<const N: usize> {
        samples: [f32; N],
        next: usize,
    }
    #[fps_analyze]
    impl<const N: usize> Window<N> {
        pub const fn new() -> Self {
            Self { samples: [0.0; N], next: 0 }
        }
        pub fn push(&mut self, x: f32) -> f32 {
            self.samples[self.next] = x;
            self.next = (self.next + 1) % N;
            self.samples.iter().sum::<f32>() / N as f32
        }
    }
    #[fps_analyze]
    fn averaged() -> f32 {
        let mut window = Window::<8>::new();
        let mut y = 0.0;
        while maybe() {
            y = window.push(any(-2.0..=3.0));
        }
        y
    }

    #[test]
    fn holds() {
        claim!(averaged, averaged_abstract_with, DEFAULT).reaches(-2.0, 3.0).ratio(1.01).safe();
    }
}

mod iterators {
    use crate::claim::*;

    const TAPS: [f32; 4] = [0.5, -0.25, 0.125, 1.0];
    #[fps_analyze]
    fn dot(a: &[f32], b: &[f32]) -> f32 {
        a.iter().zip(b).map(|(x, y)| x * y).sum()
    }
    #[fps_analyze]
    fn fir(mut history: [f32; 4]) -> f32 {
        for (age, x) in history.iter_mut().enumerate().skip(2) {
            *x /= age as f32;
        }
        dot(&history, &TAPS)
    }
    #[fps_analyze]
    fn horner(x: f64) -> f64 {
        [1.0, -0.5, 0.25].iter().rev().fold(0.0, |acc, &c| acc * x + c)
    }

    #[test]
    fn holds() {
        claim!(fir, fir_abstract_with, DEFAULT, [-1.0..=1.0, -1.0..=1.0, -2.0..=2.0, -3.0..=3.0])
            .reaches(-1.875, 1.875)
            .ratio(1.001)
            .safe();
        claim!(horner, horner_abstract_with, DEFAULT, -1.0..=0.0).reaches(1.0, 1.75).ratio(1.01).safe();
    }
}

mod vectors {
    use crate::claim::*;

    use core::ops::{Add, Mul};
    #[fps_analyze]
    #[derive(Clone, Copy)]
    struct Vec2 {
        x: f32,
        y: f32,
    }
    #[fps_analyze]
    impl Add for Vec2 {
        type Output = Self;
        fn add(self, other: Self) -> Self {
            Vec2 { x: self.x + other.x, y: self.y + other.y }
        }
    }
    #[fps_analyze]
    impl Mul<Vec2> for f32 {
        type Output = Vec2;
        fn mul(self, v: Vec2) -> Vec2 {
            Vec2 { x: self * v.x, y: self * v.y }
        }
    }
    #[fps_analyze]
    impl From<(f32, f32)> for Vec2 {
        fn from((x, y): (f32, f32)) -> Self {
            Self { x, y }
        }
    }
    #[fps_analyze]
    fn blended(a: f32, b: f32) -> f32 {
        let v: Vec2 = (a, b).into();
        let w = 0.25 * v + -0.25 * Vec2::from((a, -b));
        w.x + w.y
    }

    #[test]
    fn holds() {
        claim!(blended, blended_abstract_with, DEFAULT, -100.0..=100.0, -2.0..=2.0)
            .reaches(-1.0, 1.0)
            .ratio(1.001)
            .safe();
    }
}

mod modes {
    use crate::claim::*;

    #[fps_analyze]
    mod envelope {
        #[derive(Clone, Copy, PartialEq)]
        pub enum Stage {
            Idle,
            Attack { step: f32 },
            Release(f32),
        }
        pub struct Envelope {
            pub stage: Stage,
            pub level: f32,
        }
        impl Envelope {
            pub fn tick(&mut self, gate: bool) {
                self.stage = match (self.stage, gate) {
                    (Stage::Attack { step }, true) if self.level + step < 1.0 => {
                        self.level += step;
                        self.stage
                    }
                    (Stage::Attack { .. }, true) => {
                        self.level = 1.0;
                        self.stage
                    }
                    (_, true) => Stage::Attack { step: 0.01 },
                    (Stage::Release(keep), false) => {
                        self.level *= keep;
                        self.stage
                    }
                    (stage, false) if matches!(stage, Stage::Idle) => Stage::Idle,
                    (_, false) => Stage::Release(0.95),
                };
            }
        }
    }
    #[fps_analyze]
    fn level() -> f32 {
        let mut e = envelope::Envelope { stage: envelope::Stage::Idle, level: 0.0 };
        while maybe() {
            e.tick(maybe());
        }
        e.level
    }

    #[test]
    fn holds() {
        claim!(level, level_abstract_with, DEFAULT).reaches(0.0, 1.0).ratio(1.001).safe();
    }
}

mod generics {
    use crate::claim::*;

    use num_traits::Float;
    #[fps_analyze]
    pub trait Block<T> {
        fn process(&mut self, x: T) -> T;
    }
    #[fps_analyze]
    pub struct Slew<T: Float> {
        value: T,
        step: T,
    }
    #[fps_analyze]
    impl<T> Block<T> for Slew<T>
    where
        T: Float,
    {
        fn process(&mut self, x: T) -> T {
            let half = T::from(0.5).unwrap();
            self.value = (self.value + (x - self.value).max(-self.step).min(self.step)).max(-T::one()).min(T::one());
            self.value * half + T::zero()
        }
    }
    #[fps_analyze]
    fn twice<T: Float, B: Block<T>>(block: &mut B, x: impl Into<T>) -> T {
        let x = x.into();
        block.process(x);
        block.process(x)
    }
    #[fps_analyze]
    fn single(x: f32) -> f32 {
        twice(&mut Slew { value: 0.0, step: 0.25 }, x)
    }
    #[fps_analyze]
    fn double(x: f32) -> f64 {
        twice(&mut Slew { value: 0.0f64, step: 4.0 }, x)
    }

    #[test]
    fn holds() {
        claim!(single, single_abstract_with, DEFAULT, -9.0..=9.0).reaches(-0.25, 0.25).ratio(1.01).safe();
        claim!(double, double_abstract_with, DEFAULT, -9.0..=9.0).reaches(-0.5, 0.5).ratio(1.01).safe();
    }
}

mod bits {
    use crate::claim::*;

    #[fps_analyze]
    fn magnitude(x: f32) -> f32 {
        f32::from_bits(x.to_bits() & 0x7fff_ffff)
    }

    #[test]
    fn holds() {
        claim!(magnitude, magnitude_abstract_with, DEFAULT, -3.0..=2.0).reaches(0.0, 3.0).ratio(1.01).safe();
    }
}

mod elementary {
    use crate::claim::*;

    use libm::{atan2f, sqrtf};
    #[fps_analyze]
    fn tilt(x: f32, y: f32, z: f32) -> f32 {
        atan2f(-x, sqrtf(y * y + z * z)).to_degrees()
    }
    #[fps_analyze]
    fn altitude(pascal: f32) -> f32 {
        44_330.0 * (1.0 - (pascal / 101_325.0).powf(0.190_295))
    }
    #[fps_analyze]
    fn park(alpha: f32, beta: f32, angle: f32) -> f32 {
        let (s, c) = angle.sin_cos();
        alpha * c + beta * s
    }
    #[fps_analyze]
    fn small_angle(x: f64) -> f64 {
        x.sin() - x
    }
    #[fps_analyze]
    fn warp(hz: f32) -> f32 {
        (core::f32::consts::PI * hz / 48_000.0).tan()
    }
    #[fps_analyze]
    fn decibels(x: f32) -> f32 {
        20.0 * x.abs().log10()
    }
    #[fps_analyze]
    fn wrapped(x: f32) -> f32 {
        x - x.floor()
    }

    #[test]
    fn holds() {
        claim!(tilt, tilt_abstract_with, DEFAULT, -20.0..=20.0, -20.0..=20.0, -20.0..=20.0)
            .reaches(-90.0, 90.0)
            .ratio(1.001)
            .safe();
        claim!(altitude, altitude_abstract_with, ONE_PASS, 30_000.0..=110_000.0).within(-700.0, 9170.0).safe();
        claim!(park, park_abstract_with, ONE_PASS, -1.0..=1.0, -1.0..=1.0, -1e6..=1e6).within(-2.001, 2.001).safe();
        claim!(small_angle, small_angle_abstract_with, ONE_PASS, -0.1..=0.1).within(-0.00051, 0.00051).safe();
        claim!(warp, warp_abstract_with, ONE_PASS, 20.0..=20_000.0).within(0.0013, 3.733).safe();
        claim!(warp, warp_abstract_with, DEFAULT, 20.0..=30_000.0).run(|| warp(24_000.0)).run(|| warp(23_999.998));
        claim!(decibels, decibels_abstract_with, DEFAULT, -1.0..=1.0).alarm(DivisionByZero);
        claim!(wrapped, wrapped_abstract_with, ONE_PASS, -1000.0..=1000.0)
            .run(|| wrapped(-1e-10))
            .within(-0.001, 1.001)
            .safe();
    }
}
