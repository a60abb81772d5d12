//! Structs, enums, traits and generics, across modules.

mod blocks {
    use fps_runtime::fps_analyze;

    #[fps_analyze]
    pub trait Block<T> {
        type Output;
        fn run(&mut self, x: T) -> Self::Output;

        fn settle(&mut self, x: T) -> Self::Output
        where
            T: Copy,
        {
            self.run(x);
            self.run(x)
        }

        #[fps_analyze(skip)]
        fn name(&self) -> String {
            String::new()
        }
    }

    #[fps_analyze]
    #[derive(Clone, Copy, Default, PartialEq, PartialOrd)]
    struct Private(f32);

    #[fps_analyze]
    #[derive(Clone, Default)]
    pub struct Lag<T> {
        pub state: T,
        inner: Private,
        #[fps_analyze(skip)]
        pub label: Option<&'static str>,
    }

    #[fps_analyze]
    #[derive(Clone, Copy, Debug, PartialEq)]
    pub enum Shape<T> {
        Flat,
        Shelf(T),
        Peak { gain: T, wide: bool },
    }
}

mod elsewhere {
    use super::blocks::{Block as Stage, Lag, Shape};
    use crate::claim::*;
    use num_traits::Float;

    #[fps_analyze]
    impl<T: Float> Stage<T> for Lag<T> {
        type Output = T;

        fn run(&mut self, x: T) -> T {
            self.state = (self.state + x) / T::from(2).unwrap();
            self.state
        }

        #[fps_analyze(skip)]
        fn name(&self) -> String {
            "lag".into()
        }
    }

    #[fps_analyze]
    impl<T: Float> Lag<T> {
        pub fn with(&mut self, state: impl Into<T>) -> &mut Self {
            self.state = state.into();
            self
        }

        pub fn read<U: num_traits::NumCast>(&self) -> Option<U> {
            U::from(self.state)
        }
    }

    #[fps_analyze]
    struct Chain<A, B>(A, B);

    #[fps_analyze]
    impl<T, A: Stage<T, Output = T>, B: Stage<T>> Stage<T> for Chain<A, B> {
        type Output = B::Output;

        fn run(&mut self, x: T) -> B::Output {
            self.1.run(self.0.run(x))
        }
    }

    #[fps_analyze]
    fn chained(x: f32) -> f32 {
        let mut first = Lag::<f32>::default();
        first.with(4u8).with(2.0);
        Chain(first.clone(), Lag::default()).settle(x) + first.read::<f32>().unwrap()
    }

    #[fps_analyze]
    fn shaped(x: f64, n: u8) -> f64 {
        use Shape::*;
        let mut shape = match n {
            0 => Flat,
            1 => Shelf(x),
            _ => Shape::Peak { gain: -x, wide: n > 2 },
        };
        if let Shelf(ref mut gain) | Peak { ref mut gain, wide: true } = shape {
            *gain *= 2.0;
        }
        match &shape {
            Shelf(gain) | Peak { gain, .. } if shape != Shelf(2.0) => *gain,
            _ => 0.0,
        }
    }

    #[test]
    fn generic_traits_and_variants_resolve() {
        claim!(chained, chained_abstract_with, DEFAULT, 0.0..=1.0).tight();
        claim!(shaped, shaped_abstract_with, DEFAULT, 1.0..=3.0, 0..=3).reaches(-6.0, 6.0).tight();
    }
}

mod newtypes {
    use crate::claim::*;
    use core::ops::{AddAssign, Deref, DerefMut, Mul, Neg, Sub};

    #[fps_analyze]
    #[derive(Clone, Copy, PartialEq, PartialOrd)]
    struct Volts(f32);

    #[fps_analyze]
    #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
    #[repr(u8)]
    enum Gain {
        Low = 1,
        Middle,
        High = 8,
    }

    #[fps_analyze]
    mod impls {
        use super::*;

        impl Deref for Volts {
            type Target = f32;
            fn deref(&self) -> &f32 {
                &self.0
            }
        }

        impl DerefMut for Volts {
            fn deref_mut(&mut self) -> &mut f32 {
                &mut self.0
            }
        }

        impl Neg for Volts {
            type Output = Self;
            fn neg(self) -> Self {
                Self(-self.0)
            }
        }

        impl<'a> Sub<&'a Volts> for &'a Volts {
            type Output = f32;
            fn sub(self, other: &Volts) -> Self::Output {
                self.0 - other.0
            }
        }

        impl AddAssign<f32> for Volts {
            fn add_assign(&mut self, other: f32) {
                **self += other;
            }
        }

        impl TryFrom<u8> for Gain {
            type Error = &'static str;
            fn try_from(code: u8) -> Result<Self, Self::Error> {
                [Self::Low, Self::Middle, Self::High].get(usize::from(code)).copied().ok_or("no such gain")
            }
        }

        impl core::fmt::Display for Volts {
            fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
                write!(f, "{} V", self.0)
            }
        }
    }

    #[fps_analyze]
    fn square<T: Mul<Output = T> + PartialOrd + Copy + Default>(x: T) -> T {
        if x > T::default() {
            x * x
        } else {
            x
        }
    }

    #[fps_analyze]
    fn amplified(x: f32, code: u8) -> f32 {
        let gain: Gain = code.try_into().unwrap_or(Gain::Low);
        let mut volts = -Volts(x);
        volts += 1.0;
        if volts < Volts(0.0) || gain.max(Gain::Middle) > Gain::High {
            return &volts - &Volts(1.0);
        }
        square(volts.sqrt()) * f32::from(gain as u8)
    }

    #[test]
    fn operators_conversions_and_deref() {
        claim!(amplified, amplified_abstract_with, DEFAULT, -1.0..=2.0, 0..=5).reaches(-2.0, 15.99).tight();
    }
}

mod borrowed {
    use crate::claim::*;

    #[fps_analyze]
    #[derive(Clone, Copy)]
    struct Channel {
        gain: f32,
        level: f32,
    }

    const CHANNELS: [Channel; 2] = [Channel::new(0.5), Channel::new(0.25)];

    #[fps_analyze]
    impl Channel {
        const fn new(gain: f32) -> Self {
            Self { gain, level: 0.0 }
        }

        fn update(&mut self, x: f32) {
            self.level += self.gain * (x - self.level);
        }
    }

    #[fps_analyze]
    struct Mixer<'a> {
        weights: &'a [f32],
        channels: &'a mut [Channel; 2],
    }

    #[fps_analyze]
    impl Mixer<'_> {
        fn mix(&self) -> f32 {
            self.channels.iter().zip(self.weights).map(|(channel, weight)| channel.level * weight).sum()
        }
    }

    #[fps_analyze]
    fn mixed() -> f32 {
        let mut channels = CHANNELS;
        let mixer = Mixer { weights: &[1.0, 2.0], channels: &mut channels };
        while maybe() {
            mixer.channels[any(0..=1)].update(any(0.0..=1.0));
        }
        mixer.mix()
    }

    #[test]
    fn an_element_chosen_anew_in_each_iteration() {
        claim!(mixed, mixed_abstract_with, DEFAULT).reaches(0.0, 2.9999).tight();
    }
}

mod hardware {
    use crate::claim::*;

    struct Bus(u16);

    #[fps_analyze]
    struct Sensor<#[fps_analyze(skip)] B> {
        #[fps_analyze(skip)]
        bus: B,
        scale: f32,
    }

    #[fps_analyze]
    impl Sensor<Bus> {
        #[fps_analyze(returns = 0..=1023)]
        fn raw(&mut self) -> u16 {
            self.bus.0
        }

        fn volts(&mut self) -> f32 {
            f32::from(self.raw() + trusted(0..=1, || self.bus.0 & 1)) * self.scale
        }
    }

    #[test]
    fn each_assumption_is_listed() {
        let analysis = Sensor { bus: Bus(0), scale: 0.5 }.volts_abstract();
        assert_eq!(analysis.range(), Interval::new(0.0, 512.0));
        assert_eq!(analysis.to_string().matches("is assumed").count(), 2);
    }
}
