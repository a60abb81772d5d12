//! What the environment asks of a run.

use crate::families::FAMILIES;
use std::env;
use std::path::PathBuf;
use std::str::FromStr;

/// How many programs run unless a count is given.
pub const SLICE: usize = 1000;

pub struct Request {
    pub programs: usize,
    pub seed: u64,
    /// The families to draw from; all, if this is empty.
    pub families: Vec<String>,
    pub runtime: PathBuf,
    pub baseline: Option<PathBuf>,
}

fn number<T: FromStr>(variable: &str) -> Option<T> {
    let text = env::var(variable).ok()?;
    Some(text.parse().unwrap_or_else(|_| panic!("{variable} must be a whole number, and is `{text}`")))
}

fn checkout(variable: &str) -> Option<PathBuf> {
    let path = PathBuf::from(env::var_os(variable)?);
    assert!(path.join("fps-runtime").is_dir(), "{variable} must name a checkout, and is `{}`", path.display());
    Some(path.canonicalize().unwrap())
}

fn families(variable: &str) -> Vec<String> {
    let known: Vec<_> = FAMILIES.iter().map(|family| family.name).collect();
    let text = env::var(variable).unwrap_or_default();
    for name in text.split_terminator(',') {
        assert!(known.contains(&name), "{variable} names `{name}`, which is none of {}", known.join(", "));
    }
    text.split_terminator(',').map(String::from).collect()
}

impl Request {
    pub fn from_environment() -> Self {
        Self {
            programs: number("FPS_FUZZ_PROGRAMS").unwrap_or(SLICE),
            seed: number("FPS_FUZZ_SEED").unwrap_or(0),
            families: families("FPS_FUZZ_FAMILIES"),
            runtime: checkout("FPS_FUZZ_RUNTIME").unwrap_or(env!("CARGO_MANIFEST_DIR").into()),
            baseline: checkout("FPS_FUZZ_BASELINE"),
        }
    }

    pub fn wants(&self, family: &str) -> bool {
        self.families.is_empty() || self.families.iter().any(|wanted| wanted == family)
    }
}
