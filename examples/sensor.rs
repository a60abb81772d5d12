//! From the raw bytes of a humidity sensor to a dew point, proven for every frame it can send.

use fps_runtime::fps_analyze;

#[fps_analyze]
struct Reading {
    celsius: f32,
    /// Relative, from 0 to 1.
    humidity: f32,
}

#[fps_analyze]
impl Reading {
    /// Two big-endian words, whose lowest two bits are status flags.
    fn parse(frame: [u8; 4]) -> Self {
        let fraction = |high, low| f32::from(u16::from_be_bytes([high, low]) & !0b11) / 65536.0;
        Self { celsius: 175.0 * fraction(frame[0], frame[1]) - 45.0, humidity: fraction(frame[2], frame[3]) }
    }

    /// By the Magnus formula. Perfectly dry air has no dew point.
    fn dew_point(&self) -> Option<f32> {
        if self.humidity <= 0.0 {
            return None;
        }
        let gamma = self.humidity.ln() + 17.62 * self.celsius / (243.12 + self.celsius);
        Some(243.12 * gamma / (17.62 - gamma))
    }
}

/// The dew point in tenths of a degree, as a display takes it.
#[fps_analyze]
fn displayed(frame: [u8; 4]) -> i16 {
    Reading::parse(frame).dew_point().map_or(0, |celsius| (celsius * 10.0).round() as i16)
}

const EVERY_FRAME: [std::ops::RangeInclusive<u8>; 4] = [0..=255, 0..=255, 0..=255, 0..=255];

fn main() {
    println!("{}", Reading::parse_abstract(EVERY_FRAME));
    println!("{}", displayed_abstract(EVERY_FRAME));
    println!("The frame 66 66 80 00 shows {}.", displayed([0x66, 0x66, 0x80, 0x00]));
}

#[test]
fn every_frame_gives_a_plausible_reading() {
    let reading = Reading::parse_abstract(EVERY_FRAME).range();
    assert!(reading.celsius.lo() == -45.0 && reading.celsius.hi() < 130.0);
    assert!(reading.humidity.lo() == 0.0 && reading.humidity.hi() < 1.0);
}

#[test]
fn every_dew_point_fits_the_display() {
    displayed_abstract(EVERY_FRAME).assert_within(-1080..=1320);
}
