//! The kinds of program, and how a seed becomes one.

pub mod arithmetic;

use crate::grammar::Grammar;
use crate::program::{Program, Setting, Topic};
use crate::random::Random;
use std::sync::LazyLock;

pub const EDITIONS: [u16; 3] = [2018, 2021, 2024];

pub struct Family {
    pub name: &'static str,
    /// Its share of the seeds.
    weight: usize,
    topic: Topic,
    /// `None` for the arithmetic family, which has a generator of its own.
    grammar: Option<Grammar>,
}

macro_rules! family {
    ($name:literal, $weight:literal, $topic:ident) => {
        Family {
            name: $name,
            weight: $weight,
            topic: Topic::$topic,
            grammar: Some(Grammar::parse(&[include_str!("common.grammar"), include_str!(concat!($name, ".grammar"))])),
        }
    };
}

pub static FAMILIES: LazyLock<Vec<Family>> = LazyLock::new(|| {
    vec![
        family!("methods", 14, Names),
        family!("extensions", 12, Names),
        family!("paths", 12, Names),
        family!("inference", 10, Rules),
        family!("patterns", 12, Rules),
        family!("effects", 10, Rules),
        family!("iterators", 7, Rules),
        family!("drops", 3, Drops),
        family!("cfg", 4, Rules),
        family!("late", 6, Engine),
        family!("casts", 8, Engine),
        family!("library", 8, Engine),
        Family { name: "arithmetic", weight: 10, topic: Topic::Engine, grammar: None },
    ]
});

/// The program of a seed, if its family is wanted. It depends on nothing but the seed.
pub fn program(seed: u64, is_wanted: impl Fn(&str) -> bool) -> Option<Program> {
    let mut random = Random(!seed);
    let family = Some(random.weighted(&FAMILIES, |family| family.weight)).filter(|family| is_wanted(family.name))?;
    let setting = match family.topic {
        Topic::Engine => Setting { topic: family.topic, edition: 2021, allocates: !random.chance(4) },
        topic => Setting { topic, edition: random.pick(&EDITIONS), allocates: true },
    };
    let (text, signature) = match &family.grammar {
        Some(grammar) => {
            let mut drawing = grammar.drawing(random);
            let text = drawing.expand("$program");
            (text, drawing.expand("$Signature"))
        }
        None => (arithmetic::Function::new(seed).text(), family.name.into()),
    };
    Some(Program { seed, family: family.name, setting, signature, text })
}
