//! Groups the compiler's messages, so that the commonest can be shown.

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::fmt;

const SHOWN: usize = 12;

/// Messages that differ only in the code that they quote, and the first of them.
struct Kind {
    count: usize,
    seed: u64,
    example: String,
}

#[derive(Default)]
pub struct Messages(BTreeMap<String, Kind>);

impl Messages {
    pub fn add(&mut self, message: &str, seed: u64) {
        let line = message.lines().next().unwrap_or_default();
        let unquoted = line.split('`').step_by(2).collect();
        self.0.entry(unquoted).or_insert_with(|| Kind { count: 0, seed, example: line.into() }).count += 1;
    }
}

impl fmt::Display for Messages {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut kinds: Vec<_> = self.0.values().collect();
        kinds.sort_by_key(|kind| Reverse(kind.count));
        for Kind { count, seed, example } in kinds.into_iter().take(SHOWN) {
            writeln!(f, "{count:6} like seed {seed}: {example}")?;
        }
        Ok(())
    }
}
