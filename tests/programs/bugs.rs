//! Kinds of fault that public trackers report, each with its repair.

/// Asin just past 1.
mod pitch {
    use crate::claim::*;

    #[fps_analyze]
    fn pitch_buggy(w: f32, x: f32, y: f32, z: f32) -> f32 {
        (2.0 * (w * y - x * z)).asin()
    }
    #[fps_analyze]
    fn pitch_fixed(w: f32, x: f32, y: f32, z: f32) -> f32 {
        (2.0 * (w * y - x * z)).clamp(-1.0, 1.0).asin()
    }

    #[test]
    fn holds() {
        claim!(pitch_buggy, pitch_buggy_abstract_with, DEFAULT, -1.0..=1.0, -1.0..=1.0, -1.0..=1.0, -1.0..=1.0)
            .run(|| pitch_buggy(0.7071068, 0.0, 0.7071068, 0.0))
            .alarm(Nan)
            .confirmed();
        claim!(pitch_fixed, pitch_fixed_abstract_with, DEFAULT, -1.0..=1.0, -1.0..=1.0, -1.0..=1.0, -1.0..=1.0)
            .run(|| pitch_fixed(0.7071068, 0.0, 0.7071068, 0.0))
            .within(-1.571, 1.571)
            .safe();
    }
}

/// A one-pass variance cancels below zero.
mod spread {
    use crate::claim::*;

    #[fps_analyze]
    fn spread_buggy(a: f32, b: f32, c: f32) -> f32 {
        let mean = (a + b + c) / 3.0;
        ((a * a + b * b + c * c) / 3.0 - mean * mean).sqrt()
    }
    #[fps_analyze]
    fn spread_fixed(a: f32, b: f32, c: f32) -> f32 {
        let mean = (a + b + c) / 3.0;
        let (da, db, dc) = (a - mean, b - mean, c - mean);
        ((da * da + db * db + dc * dc) / 3.0).sqrt()
    }

    #[test]
    fn holds() {
        claim!(spread_buggy, spread_buggy_abstract_with, DEFAULT, 0.0..=100.0, 0.0..=100.0, 0.0..=100.0)
            .run(|| spread_buggy(1.7, 1.7, 1.7))
            .alarm(Nan)
            .confirmed();
        claim!(spread_fixed, spread_fixed_abstract_with, DEFAULT, 0.0..=100.0, 0.0..=100.0, 0.0..=100.0)
            .run(|| spread_fixed(1.7, 1.7, 1.7))
            .within(0.0, 50.0)
            .safe();
    }
}

/// A zero vector is normalised.
mod unit_x {
    use crate::claim::*;

    #[fps_analyze]
    fn unit_x_buggy(x: f32, y: f32) -> f32 {
        x / (x * x + y * y).sqrt()
    }
    #[fps_analyze]
    fn unit_x_fixed(x: f32, y: f32) -> f32 {
        let len = (x * x + y * y).sqrt();
        if len > 1e-6 {
            x / len
        } else {
            0.0
        }
    }

    #[test]
    fn holds() {
        claim!(unit_x_buggy, unit_x_buggy_abstract_with, DEFAULT, -4.0..=4.0, -4.0..=4.0)
            .run(|| unit_x_buggy(0.0, 0.0))
            .alarm(Nan)
            .confirmed();
        claim!(unit_x_fixed, unit_x_fixed_abstract_with, DEFAULT, -4.0..=4.0, -4.0..=4.0)
            .run(|| unit_x_fixed(0.0, 0.0))
            .within(-1.1, 1.1)
            .safe();
    }
}

/// Two updates in one tick.
mod rate {
    use crate::claim::*;

    #[fps_analyze]
    fn rate_buggy(err: f32, prev: f32, elapsed_ms: u32) -> f32 {
        (err - prev) / (elapsed_ms as f32 * 0.001)
    }
    #[fps_analyze]
    fn rate_fixed(err: f32, prev: f32, elapsed_ms: u32) -> f32 {
        if elapsed_ms == 0 {
            return 0.0;
        }
        (err - prev) / (elapsed_ms as f32 * 0.001)
    }

    #[test]
    fn holds() {
        claim!(rate_buggy, rate_buggy_abstract_with, DEFAULT, -100.0..=100.0, -100.0..=100.0, 0..=1000)
            .run(|| rate_buggy(1.0, 0.0, 0))
            .alarm(DivisionByZero)
            .confirmed();
        claim!(rate_fixed, rate_fixed_abstract_with, DEFAULT, -100.0..=100.0, -100.0..=100.0, 0..=1000)
            .run(|| rate_fixed(1.0, 0.0, 0))
            .within(-200001.0, 200001.0)
            .safe();
    }
}

/// An unplugged thermistor; the result is finite, a step on the way is not.
mod ntc {
    use crate::claim::*;

    #[fps_analyze]
    fn ntc_buggy(code: u16) -> f32 {
        let frac = code as f32 / 4095.0;
        1.0 / (1.0 / 298.15 + (frac / (1.0 - frac)).ln() / 3950.0)
    }
    #[fps_analyze]
    fn ntc_fixed(code: u16) -> f32 {
        let frac = code.clamp(1, 4094) as f32 / 4095.0;
        1.0 / (1.0 / 298.15 + (frac / (1.0 - frac)).ln() / 3950.0)
    }

    #[test]
    fn holds() {
        claim!(ntc_buggy, ntc_buggy_abstract_with, DEFAULT, 0..=4095)
            .run(|| ntc_buggy(4095))
            .alarm(DivisionByZero)
            .confirmed();
        claim!(ntc_fixed, ntc_fixed_abstract_with, DEFAULT, 0..=4095)
            .run(|| ntc_fixed(4095))
            .within(180.0, 810.0)
            .safe();
    }
}

/// Rem_euclid rounds up to its modulus.
mod heading {
    use crate::claim::*;

    #[fps_analyze]
    fn heading_buggy(deg: f32) -> f32 {
        deg.rem_euclid(360.0)
    }
    #[fps_analyze]
    fn heading_fixed(deg: f32) -> f32 {
        let r = deg.rem_euclid(360.0);
        if r >= 360.0 {
            0.0
        } else {
            r
        }
    }

    #[test]
    fn holds() {
        claim!(heading_buggy, heading_buggy_abstract_with, DEFAULT, -720.0..=720.0)
            .run(|| heading_buggy(-1e-6))
            .reaches(0.0, 360.0);
        claim!(heading_fixed, heading_fixed_abstract_with, DEFAULT, -720.0..=720.0)
            .run(|| heading_fixed(-1e-6))
            .within(0.0, 359.99998)
            .safe();
    }
}

/// A tiny negative phase wraps to the length of the table.
mod lookup {
    use crate::claim::*;

    const WAVE: [f32; 8] = [0.0, 0.7, 1.0, 0.7, 0.0, -0.7, -1.0, -0.7];
    #[fps_analyze]
    fn lookup_buggy(pos: f32) -> f32 {
        let p = if pos < 0.0 { pos + 8.0 } else { pos };
        WAVE[p as usize]
    }
    #[fps_analyze]
    fn lookup_fixed(pos: f32) -> f32 {
        let p = if pos < 0.0 { pos + 8.0 } else { pos };
        WAVE[p as usize & 7]
    }

    #[test]
    fn holds() {
        claim!(lookup_buggy, lookup_buggy_abstract_with, DEFAULT, -8.0..=7.99)
            .run(|| lookup_buggy(-1e-8))
            .alarm(Panic)
            .confirmed();
        claim!(lookup_fixed, lookup_fixed_abstract_with, DEFAULT, -8.0..=7.99)
            .run(|| lookup_fixed(-1e-8))
            .within(-1.0, 1.0)
            .safe();
    }
}

/// An f32 clock stalls after twelve days.
mod tick {
    use crate::claim::*;

    #[fps_analyze]
    fn tick_buggy(now: f32, dt: f32) -> f32 {
        let next = now + dt;
        next - now
    }
    #[fps_analyze]
    fn tick_fixed(now: f64, dt: f32) -> f32 {
        let next = now + dt as f64;
        (next - now) as f32
    }

    #[test]
    fn holds() {
        claim!(tick_buggy, tick_buggy_abstract_with, DEFAULT, 0.0..=2.6e6, 0.01..=0.04)
            .run(|| tick_buggy(1048576.0, 0.033333335))
            .reaches(0.0, 0.0625);
        claim!(tick_fixed, tick_fixed_abstract_with, DEFAULT, 0.0..=2.6e6, 0.01..=0.04)
            .run(|| tick_fixed(1048576.0, 0.033333335))
            .within(0.009, 0.041)
            .safe();
    }
}

/// The poles of a very low f32 filter round onto the unit circle.
mod margin {
    use crate::claim::*;

    use core::f32::consts::TAU;
    #[fps_analyze]
    fn margin_buggy(hz: f32) -> f32 {
        let w = TAU * hz / 192_000.0;
        let k = w.sin() / (2.0 * 0.707);
        1.0 + -2.0 * w.cos() / (1.0 + k) + (1.0 - k) / (1.0 + k)
    }
    #[fps_analyze]
    fn margin_fixed(hz: f32) -> f32 {
        let w = TAU * hz.max(100.0) / 192_000.0;
        let k = w.sin() / (2.0 * 0.707);
        1.0 + -2.0 * w.cos() / (1.0 + k) + (1.0 - k) / (1.0 + k)
    }

    #[test]
    fn holds() {
        claim!(margin_buggy, margin_buggy_abstract_with, DEFAULT, 0.1..=20000.0)
            .run(|| margin_buggy(0.1))
            .reaches(-5.9604644775390625e-8, 0.28);
        claim!(margin_fixed, margin_fixed_abstract_with, DEFAULT, 0.1..=20000.0)
            .run(|| margin_fixed(0.1))
            .within(1e-6, 4.0)
            .safe();
    }
}
