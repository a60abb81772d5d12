//! Counts the outcomes, and says whether they show anything.

use crate::messages::Messages;
use crate::program::Program;
use crate::trial::Outcome;
use std::collections::BTreeMap;
use std::fmt;

/// Fewer programs than this say nothing about a share.
const SIGNIFICANT: usize = 30;
const MOST_REFUSED_PERCENT: usize = 35;
const MOST_REFUSED_PERCENT_OF_A_FAMILY: usize = 80;
const MOST_INVALID_PERCENT_OF_A_FAMILY: usize = 70;
const MOST_GIVEN_UP_PERCENT: usize = 10;

#[derive(Clone, Copy, Default)]
pub struct Counts {
    /// The valid programs, refused or not.
    pub programs: usize,
    pub refused: usize,
    pub failed: usize,
    /// Those of the refused that the baseline gets right.
    pub lost: usize,
    invalid: usize,
    analyses: usize,
    gave_up: usize,
}

impl Counts {
    fn add(&mut self, outcome: &Outcome) {
        self.programs += usize::from(!matches!(outcome, Outcome::Invalid(_)));
        match outcome {
            Outcome::Invalid(_) => self.invalid += 1,
            Outcome::Refused(_) => self.refused += 1,
            Outcome::Lost(_) => {
                self.refused += 1;
                self.lost += 1;
            }
            Outcome::Judged(judgement) => {
                self.failed += usize::from(judgement.failure.is_some());
                self.analyses += judgement.analyses;
                self.gave_up += judgement.gave_up;
            }
        }
    }
}

#[derive(Default)]
pub struct Tally {
    pub all: Counts,
    pub families: BTreeMap<&'static str, Counts>,
    pub editions: BTreeMap<u16, Counts>,
    fixed_store: Counts,
    refusals: Messages,
    losses: Messages,
}

fn exceeds(part: usize, whole: usize, percent: usize) -> bool {
    whole >= SIGNIFICANT && 100 * part > percent * whole
}

impl Tally {
    pub fn add(&mut self, program: &Program, outcome: &Outcome) {
        self.all.add(outcome);
        self.families.entry(program.family).or_default().add(outcome);
        self.editions.entry(program.setting.edition).or_default().add(outcome);
        if !program.setting.allocates {
            self.fixed_store.add(outcome);
        }
        if let Outcome::Refused(message) | Outcome::Lost(message) = outcome {
            self.refusals.add(message, program.seed);
        }
        if let Outcome::Lost(message) = outcome {
            self.losses.add(message, program.seed);
        }
    }

    /// The grammars leave it to the compiler to sort out which names, types and borrows go together, within a limit.
    pub fn has_valid_texts(&self) -> bool {
        let is_wasteful = |counts: &Counts| {
            exceeds(counts.invalid, counts.invalid + counts.programs, MOST_INVALID_PERCENT_OF_A_FAMILY)
        };
        !self.families.values().any(is_wasteful)
    }

    /// Why the run shows too little. The share refused in all counts only for the `whole_mix`.
    pub fn shortcomings(&self, whole_mix: bool) -> Vec<String> {
        let mut found = Vec::new();
        if whole_mix && exceeds(self.all.refused, self.all.programs, MOST_REFUSED_PERCENT) {
            found.push("too many programs are refused".into());
        }
        for (name, counts) in &self.families {
            let shares = [
                ("programs are refused", counts.refused, counts.programs, MOST_REFUSED_PERCENT_OF_A_FAMILY),
                ("analyses give up", counts.gave_up, counts.analyses, MOST_GIVEN_UP_PERCENT),
            ];
            let excessive = shares.into_iter().filter(|&(_, part, whole, percent)| exceeds(part, whole, percent));
            found.extend(excessive.map(|(what, ..)| format!("in `{name}`, too many {what}")));
        }
        found
    }
}

impl fmt::Display for Counts {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { programs, refused, failed, lost, invalid, analyses, gave_up } = *self;
        let share = 100.0 * refused as f64 / programs.max(1) as f64;
        write!(f, "{programs:9}{failed:9}{refused:9}{share:8.1}%{lost:9}{analyses:9}{gave_up:9}{invalid:9}")
    }
}

impl fmt::Display for Tally {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "               programs   failed  refused    share     lost analyses  gave up  invalid")?;
        let families = self.families.iter().map(|(name, counts)| (name.to_string(), counts));
        let editions = self.editions.iter().map(|(year, counts)| (format!("edition {year}"), counts));
        let sums = [("no allocator".into(), &self.fixed_store), ("all".into(), &self.all)];
        for (name, counts) in families.chain(editions).chain(sums) {
            writeln!(f, "{name:14}{counts}")?;
        }
        if self.all.refused > 0 {
            write!(f, "\nThe commonest refusals:\n{}", self.refusals)?;
        }
        if self.all.lost > 0 {
            write!(f, "\nThe commonest refusals of what the baseline gets right:\n{}", self.losses)?;
        }
        Ok(())
    }
}
