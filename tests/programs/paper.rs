//! The examples of Chapoutot's paper.

mod sums {
    use crate::claim::*;

    #[fps_analyze]
    fn ill_conditioned() -> f32 {
        0.0007
            + -0.0097
            + 0.0738
            + -0.3122
            + 0.7102
            + -0.5709
            + -1.0953
            + 3.3002
            + -2.9619
            + -0.2353
            + 2.4214
            + -1.7331
            + 0.4121
    }
    #[fps_analyze(unroll = 1000)]
    fn mixed_magnitudes() -> f32 {
        let mut sum = 0.0;
        for _ in 0..10 {
            sum += 10.0;
        }
        for _ in 0..10 {
            sum += 100.0;
        }
        for _ in 0..10 {
            sum += 1000.0;
        }
        for _ in 0..1000 {
            sum += 0.001;
        }
        sum
    }

    #[test]
    fn holds() {
        claim!(ill_conditioned, ill_conditioned_abstract_with, DEFAULT)
            .within(-2.086162567138672e-7, -2.086162567138672e-7)
            .safe();
        claim!(mixed_magnitudes, mixed_magnitudes_abstract_with, DEFAULT).within(11100.9765625, 11100.9765625).safe();
    }
}

mod absorption {
    use crate::claim::*;

    #[fps_analyze]
    fn recovered(big: f32, small: f32) -> f32 {
        (big + small) - big
    }

    #[test]
    fn holds() {
        claim!(recovered, recovered_abstract_with, ONE_PASS, 1e4, -1e-4..=1e-4).within(0.0, 0.0).safe();
        claim!(recovered, recovered_abstract_with, ONE_PASS, 1e4..=1.5e4, -1e-4..=1e-4).within(0.0, 0.0).safe();
        claim!(recovered, recovered_abstract_with, ONE_PASS, 1.5, 0.0..=7.4505806e-8)
            .reaches(0.0, 1.1920928955078125e-7);
        claim!(recovered, recovered_abstract_with, ONE_PASS, 1.0, -5.9604645e-8..=0.0)
            .reaches(-5.960464477539063e-8, 0.0);
        claim!(recovered, recovered_abstract_with, ONE_PASS, 1.25..=1.75, 0.0..=7.4e-8)
            .reaches(0.0, 1.1920928955078125e-7);
    }
}

mod dependency {
    use crate::claim::*;

    #[fps_analyze]
    fn nothing(x: f64) -> f64 {
        x - x
    }
    #[fps_analyze]
    fn hump(x: f64) -> f64 {
        x * (1.0 - x) + 1.0
    }

    #[test]
    fn holds() {
        claim!(nothing, nothing_abstract_with, ONE_PASS, -3.0..=5.0).within(0.0, 0.0).safe();
        claim!(hump, hump_abstract_with, ONE_PASS, -1.0..=0.5).reaches(-1.0, 1.25).within(-1.000001, 2.375001).safe();
        claim!(hump, hump_abstract_with, ONE_PASS, -0.5..=0.5).reaches(0.25, 1.25).within(0.249999, 1.750001).safe();
    }
}

mod newton {
    use crate::claim::*;

    #[fps_analyze]
    fn root(a: f64) -> f64 {
        let mut x = 2.0;
        for _ in 0..5 {
            x = x / 2.0 + a / (2.0 * x);
        }
        x
    }

    #[test]
    fn holds() {
        claim!(root, root_abstract_with, ONE_PASS, 4.0..=8.0)
            .reaches(2.0, 2.82842712474619)
            .within(1.8547, 3.0443)
            .safe();
    }
}

mod filter {
    use crate::claim::*;

    #[fps_analyze(unroll = 200)]
    fn peak(steps: u32) -> f32 {
        let (mut x1, mut x2, mut y1, mut y2, mut peak) = (0.0, 0.0, 0.0, 0.0, 0.0f32);
        for _ in 0..steps {
            let x = any(0.71..=1.35);
            let y = x + 0.7 * x1 + x2 + 1.2 * y1 - 0.7 * y2;
            (x2, x1, y2, y1) = (x1, x, y1, y);
            peak = peak.max(y);
        }
        peak
    }
    #[fps_analyze(unroll = 200)]
    fn last(steps: u32) -> f32 {
        let (mut x1, mut x2, mut y1, mut y2) = (0.0, 0.0, 0.0, 0.0);
        for _ in 0..steps {
            let x = any(0.71..=1.35);
            let y = x + 0.7 * x1 + x2 + 1.2 * y1 - 0.7 * y2;
            (x2, x1, y2, y1) = (x1, x, y1, y);
        }
        y1
    }

    #[test]
    fn holds() {
        claim!(peak, peak_abstract_with, ONE_PASS, 25).within(0.7, 10.21).safe();
        claim!(last, last_abstract_with, ONE_PASS, 25).reaches(1.1301, 9.8734).ratio(1.01).safe();
        claim!(last, last_abstract_with, ONE_PASS, 200).reaches(1.1371, 9.9869).ratio(1.01).safe();
    }
}
