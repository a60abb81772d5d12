//! A seeded generator, and floats drawn by class.
#![allow(dead_code)]

pub struct Random(pub u64);

macro_rules! by_class {
    ($name:ident, $within:ident, $float:ident, $bits:ident) => {
        /// A zero, a subnormal, a tie, a value near overflow, an infinity, a NaN, or something ordinary.
        pub fn $name(&mut self) -> $float {
            let magnitude = match self.below(16) {
                0 => 0.0,
                1 => $float::from_bits(1 + self.below(4) as $bits),
                2 => $float::MIN_POSITIVE * (self.unit() * 2.0) as $float,
                3 => $float::from_bits($float::MAX.to_bits() - self.below(3) as $bits),
                4 => $float::MAX.sqrt() * (0.5 + self.unit()) as $float,
                5 => $float::MIN_POSITIVE.sqrt() * (0.5 + self.unit()) as $float,
                6 => self.pick(&[$float::INFINITY, $float::INFINITY, $float::NAN]),
                7 => $float::EPSILON * self.pick(&[0.25, 0.5, 0.75, 1.0, 1.5]),
                8 => $float::from_bits((self.pick(&[0.5, 1.0, 2.0 as $float]).to_bits() + self.below(5) as $bits) - 2),
                9 => self.below(40) as $float / 2.0,
                10 => $float::from_bits(self.next() as $bits).abs(),
                11 => (2.0 as $float).powi(self.below(70) as i32 - 5),
                _ => (self.unit() * self.pick(&[1.0, 10.0, 1000.0])) as $float,
            };
            if self.chance(2) {
                -magnitude
            } else {
                magnitude
            }
        }

        /// A member of `lo..=hi`: often an end, its neighbour, or of a special class.
        pub fn $within(&mut self, lo: $float, hi: $float) -> $float {
            let t = self.unit() as $float;
            let x = match self.below(10) {
                0 | 1 => lo,
                2 | 3 => hi,
                4 => self.pick(&[lo.next_up(), hi.next_down(), 0.0, -0.0]),
                5 => self.$name(),
                _ => lo.max($float::MIN) * (1.0 - t) + hi.min($float::MAX) * t,
            };
            if lo <= x && x <= hi {
                x
            } else {
                lo
            }
        }
    };
}

impl Random {
    pub fn next(&mut self) -> u64 {
        self.0 = self.0.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
        let mixed = (self.0 ^ self.0 >> 33).wrapping_mul(0xff51_afd7_ed55_8ccd);
        mixed ^ mixed >> 33
    }

    pub fn below(&mut self, count: usize) -> usize {
        (self.next() % count as u64) as usize
    }

    pub fn chance(&mut self, one_in: usize) -> bool {
        self.below(one_in) == 0
    }

    pub fn unit(&mut self) -> f64 {
        (self.next() >> 11) as f64 / (1u64 << 53) as f64
    }

    pub fn pick<T: Clone>(&mut self, items: &[T]) -> T {
        items[self.below(items.len())].clone()
    }

    by_class!(single, single_within, f32, u32);
    by_class!(double, double_within, f64, u64);

    /// Bounds without NaN: one value, a few neighbours, a narrow range or any two values.
    pub fn bounds<F: Copy + PartialOrd>(&mut self, draw: fn(&mut Self) -> F, nudge: fn(F, f64) -> F) -> (F, F) {
        loop {
            let a = draw(self);
            let b = match self.below(6) {
                0 => a,
                1 | 2 => nudge(a, self.pick(&[3e-16, 3e-7, 1e-3, 0.3])),
                _ => draw(self),
            };
            if a <= b {
                return (a, b);
            } else if b < a {
                return (b, a);
            }
        }
    }

    pub fn single_bounds(&mut self) -> (f32, f32) {
        self.bounds(Self::single, |x, part| x + x * part as f32)
    }

    pub fn double_bounds(&mut self) -> (f64, f64) {
        self.bounds(Self::double, |x, part| x + x * part)
    }
}
