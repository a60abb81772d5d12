//! Draws programs wave by wave, tries them, and records what becomes of each.

use crate::build::Workshop;
use crate::families::{self, arithmetic::Function};
use crate::program::{annotated, Program};
use crate::request::Request;
use crate::tally::Tally;
use crate::trial::{self, Outcome};
use std::fs::File;
use std::io::Write;

/// How many programs are drawn, and then sorted into batches, at a time.
const WAVE: usize = 2500;
const LARGEST_BATCH: usize = 250;
/// How many failures and losses of a family are shown. The log has all of them.
const SHOWN: usize = 1;

/// Programs that can be compiled together, in batches of even size.
fn batches(mut programs: Vec<Program>) -> Vec<Vec<Program>> {
    programs.sort_by_key(|program| program.setting);
    let even_size = |count: usize| count.div_ceil(count.div_ceil(LARGEST_BATCH));
    let groups = programs.chunk_by(|a, b| a.setting == b.setting);
    groups.flat_map(|group| group.chunks(even_size(group.len()))).map(Vec::from).collect()
}

/// Each program with what `stage` says of it, in the order of their seeds.
fn batched<T>(programs: Vec<Program>, stage: impl Fn(&[Program]) -> Vec<T>) -> Vec<(T, Program)> {
    let mut results: Vec<_> =
        batches(programs).into_iter().flat_map(|batch| stage(&batch).into_iter().zip(batch)).collect();
    results.sort_by_key(|(_, program)| program.seed);
    results
}

struct Run<'a> {
    request: &'a Request,
    workshop: Workshop,
    baseline: Option<Workshop>,
    next_seed: u64,
    tally: Tally,
    /// A line for each program that did not pass, with its text.
    log: File,
}

pub fn run(request: &Request) -> Tally {
    let workshop = Workshop::new(&request.runtime, request.seed);
    let baseline = request.baseline.as_ref().map(|checkout| workshop.beside(checkout));
    let log_path = workshop.folder.join("outcomes.tsv");
    let log = File::create(&log_path).unwrap();
    let mut run = Run { request, workshop, baseline, next_seed: request.seed, tally: Tally::default(), log };
    while run.tally.all.programs < request.programs {
        run.wave(WAVE.min(request.programs - run.tally.all.programs));
        let all = run.tally.all;
        println!(
            "below seed {}: {} programs, {} refused, {} failed",
            run.next_seed, all.programs, all.refused, all.failed
        );
        assert!(run.tally.has_valid_texts(), "the generator is at fault: see {}\n{}", log_path.display(), run.tally);
    }
    println!("\n{}\nThe programs that did not pass are in {}", run.tally, log_path.display());
    run.tally
}

impl Run<'_> {
    fn wave(&mut self, count: usize) {
        let programs = self.draw(count);
        let mut tried = batched(programs, |batch| trial::run(&self.workshop, batch));
        if let Some(baseline) = &self.baseline {
            mark_losses(baseline, &mut tried);
        }
        for (outcome, program) in tried {
            self.record(&program, &outcome);
        }
    }

    /// The valid programs of the next seeds: at most `count`, and seldom fewer.
    fn draw(&mut self, count: usize) -> Vec<Program> {
        let texts = (self.next_seed..).filter_map(|seed| families::program(seed, |name| self.request.wants(name)));
        let texts = texts.take(count + count / 3).collect();
        let mut valid = Vec::new();
        for (objection, program) in batched(texts, |batch| trial::check(&self.workshop, batch)) {
            self.next_seed = program.seed + 1;
            match objection {
                Some(outcome) => self.record(&program, &outcome),
                None => valid.push(program),
            }
            if valid.len() == count {
                break;
            }
        }
        valid
    }

    fn record(&mut self, program: &Program, outcome: &Outcome) {
        self.tally.add(program, outcome);
        let Program { seed, family, setting, text, .. } = program;
        let counts = self.tally.families[family];
        let (verdict, why) = match (outcome, outcome.failure()) {
            (Outcome::Invalid(why), _) => ("invalid", why.as_str()),
            (Outcome::Refused(why), _) => ("refused", why.as_str()),
            (Outcome::Lost(why), _) => ("lost", why.as_str()),
            (_, Some(why)) => ("failed", why),
            _ => return,
        };
        let line = format!("{verdict}\t{family}\t{seed}\t{}\t{why}\t{}", setting.edition, annotated(text));
        writeln!(self.log, "{}", line.replace('\n', " ")).unwrap();
        let heading =
            format!("{verdict}: {family}, seed {seed}, edition {}, allocator: {}", setting.edition, setting.allocates);
        if matches!(outcome, Outcome::Lost(_)) && counts.lost <= SHOWN {
            println!("\n{heading}\n{why}\n{}", program.listing());
        } else if outcome.failure().is_some() && counts.failed <= SHOWN {
            println!("\n{heading}");
            self.show_failure(program, why);
        }
    }

    fn show_failure(&self, program: &Program, why: &str) {
        if program.family == "arithmetic" {
            return self.shrink(program, &Function::new(program.seed), why);
        }
        if trial::run(&self.workshop, std::slice::from_ref(program))[0].failure().is_none() {
            println!("It did not fail again when it was compiled alone.");
        }
        println!("{why}\n{}", program.listing());
    }

    /// Shows the program with as few statements as still fail.
    fn shrink(&self, program: &Program, function: &Function, why: &str) {
        let smaller = function.smaller();
        let programs: Vec<_> = smaller.iter().map(|each| Program { text: each.text(), ..program.clone() }).collect();
        let outcomes = if programs.is_empty() { Vec::new() } else { trial::run(&self.workshop, &programs) };
        match outcomes.iter().enumerate().find_map(|(index, outcome)| Some((index, outcome.failure()?))) {
            Some((index, why)) => self.shrink(&programs[index], &smaller[index], why),
            None => println!("{why}\n{}", program.listing()),
        }
    }
}

/// Tries the refused programs on the baseline, and marks those that pass there.
fn mark_losses(baseline: &Workshop, tried: &mut [(Outcome, Program)]) {
    let mut refused: Vec<_> = tried.iter_mut().filter(|(outcome, _)| matches!(outcome, Outcome::Refused(_))).collect();
    let programs = refused.iter().map(|(_, program)| program.clone()).collect();
    let earlier = batched(programs, |batch| trial::run(baseline, batch));
    for ((outcome, _), (earlier, _)) in refused.iter_mut().zip(earlier) {
        if let (Outcome::Refused(why), true) = (&*outcome, earlier.passes()) {
            *outcome = Outcome::Lost(why.clone());
        }
    }
}
