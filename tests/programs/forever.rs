//! Loops that never end. Each `reaches` of a filter comes from replaying its worst input.

mod paper {
    use crate::claim::*;

    #[fps_analyze]
    fn forever() -> f32 {
        let (mut x1, mut x2, mut y1, mut y2) = (0.0, 0.0, 0.0, 0.0);
        loop {
            let x = any(0.71..=1.35);
            let y = x + 0.7 * x1 + x2 + 1.2 * y1 - 0.7 * y2;
            (x2, x1, y2, y1) = (x1, x, y1, y);
            if !maybe() {
                return y;
            }
        }
    }

    #[test]
    fn holds() {
        claim!(forever, forever_abstract_with, DEFAULT).reaches(0.71, 10.204919).ratio(1.01).safe();
    }
}

/// 10 Hz at 1 kHz.
mod low_pass {
    use crate::claim::*;

    const SECTIONS: [[f32; 5]; 1] = [[0.0009446915, 0.001889383, 0.0009446915, -1.9111962, 0.91497505]];
    #[fps_analyze]
    fn section(c: &[f32; 5], s: &mut [f32; 4], x: f32) -> f32 {
        let y = c[0] * x + c[1] * s[0] + c[2] * s[1] - c[3] * s[2] - c[4] * s[3];
        *s = [x, s[0], y, s[2]];
        y
    }
    #[fps_analyze]
    fn forever() -> f32 {
        let (mut states, mut y) = ([[0.0; 4]; 1], 0.0);
        while maybe() {
            y = any(-1.0..=1.0);
            for (c, s) in SECTIONS.iter().zip(&mut states) {
                y = section(c, s, y);
            }
        }
        y
    }

    #[test]
    fn holds() {
        claim!(forever, forever_abstract_with, DEFAULT)
            .reaches(-1.0904672145843506, 1.0904672145843506)
            .ratio(1.01)
            .safe();
    }
}

/// 50 Hz at 1 kHz, Q 10.
mod resonant {
    use crate::claim::*;

    const SECTIONS: [[f32; 5]; 1] = [[0.024099385, 0.04819877, 0.024099385, -1.873171, 0.9695685]];
    #[fps_analyze]
    fn section(c: &[f32; 5], s: &mut [f32; 2], x: f32) -> f32 {
        let y = s[0] + c[0] * x;
        s[0] = s[1] + c[1] * x - c[3] * y;
        s[1] = c[2] * x - c[4] * y;
        y
    }
    #[fps_analyze]
    fn forever() -> f32 {
        let (mut states, mut y) = ([[0.0; 2]; 1], 0.0);
        while maybe() {
            y = any(-1.0..=1.0);
            for (c, s) in SECTIONS.iter().zip(&mut states) {
                y = section(c, s, y);
            }
        }
        y
    }

    #[test]
    fn holds() {
        claim!(forever, forever_abstract_with, DEFAULT)
            .reaches(-12.705174446105957, 12.705174446105957)
            .ratio(1.01)
            .safe();
    }
}

/// 100 Hz at 48 kHz.
mod audio {
    use crate::claim::*;

    const SECTIONS: [[f32; 5]; 1] = [[0.000042443364, 0.00008488673, 0.000042443364, -1.9814883, 0.9816581]];
    #[fps_analyze]
    fn section(c: &[f32; 5], s: &mut [f32; 4], x: f32) -> f32 {
        let y = c[0] * x + c[1] * s[0] + c[2] * s[1] - c[3] * s[2] - c[4] * s[3];
        *s = [x, s[0], y, s[2]];
        y
    }
    #[fps_analyze]
    fn forever() -> f32 {
        let (mut states, mut y) = ([[0.0; 4]; 1], 0.0);
        while maybe() {
            y = any(-1.0..=1.0);
            for (c, s) in SECTIONS.iter().zip(&mut states) {
                y = section(c, s, y);
            }
        }
        y
    }

    #[test]
    fn holds() {
        claim!(forever, forever_abstract_with, DEFAULT)
            .reaches(-1.090288519859314, 1.090288519859314)
            .ratio(1.02)
            .safe();
    }
}

/// Sixth-order Butterworth.
mod cascade {
    use crate::claim::*;

    const SECTIONS: [[f32; 5]; 3] = [
        [0.00034053766, 0.0006810753, 0.00034053766, -1.0320694, 0.27570793],
        [1.0, 2.0, 1.0, -1.1429805, 0.4128016],
        [1.0, 2.0, 1.0, -1.4043849, 0.7359152],
    ];
    #[fps_analyze]
    fn section(c: &[f32; 5], s: &mut [f32; 2], x: f32) -> f32 {
        let y = s[0] + c[0] * x;
        s[0] = s[1] + c[1] * x - c[3] * y;
        s[1] = c[2] * x - c[4] * y;
        y
    }
    #[fps_analyze]
    fn forever() -> f32 {
        let (mut states, mut y) = ([[0.0; 2]; 3], 0.0);
        while maybe() {
            y = any(-1.0..=1.0);
            for (c, s) in SECTIONS.iter().zip(&mut states) {
                y = section(c, s, y);
            }
        }
        y
    }

    #[test]
    fn holds() {
        claim!(forever, forever_abstract_with, DEFAULT)
            .reaches(-1.5320950746536255, 1.5320950746536255)
            .ratio(1.01)
            .safe();
    }
}

/// The poles lie just outside the unit circle.
mod unstable {
    use crate::claim::*;

    #[fps_analyze]
    fn forever() -> f32 {
        let (mut y1, mut y2) = (0.0, 0.0);
        while maybe() {
            (y2, y1) = (y1, any(-1e-6..=1e-6) + 1.9 * y1 - 1.00001 * y2);
        }
        y1
    }

    #[test]
    fn holds() {
        claim!(forever, forever_abstract_with, DEFAULT).alarm(Overflow);
    }
}

/// A PI controller holds a first-order plant at any fixed set point, under noise.
mod closed_loop {
    use crate::claim::*;

    #[fps_analyze]
    fn speed(set_point: f64) -> f64 {
        let (mut speed, mut integral) = (0.0, 0.0);
        while maybe() {
            let error = set_point - (speed + any(-0.5..=0.5));
            integral += 0.2 * error;
            speed = 0.9 * speed + 0.1 * (1.5 * error + integral);
        }
        speed
    }

    #[test]
    fn holds() {
        claim!(speed, speed_abstract_with, DEFAULT, 0.0..=100.0).reaches(-0.511864, 101.6922).ratio(1.02).safe();
    }
}
