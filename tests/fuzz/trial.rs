//! Takes a batch of programs through the compiler and the judge, and gives each its outcome.

use crate::build::{Product, Workshop};
use crate::diagnostics::Error;
use crate::program::{annotated, plain, Program};
use std::collections::BTreeMap;
use std::fs;
use std::process::Command;

/// Errors of macros, names, types, borrows and constants come in separate rounds. A batch that needs more is halved:
/// a constant that fails for several programs is reported for only one of them at a time.
const ROUNDS: usize = 5;

#[derive(Clone, Default)]
pub struct Judgement {
    pub analyses: usize,
    pub gave_up: usize,
    pub failure: Option<String>,
}

#[derive(Clone)]
pub enum Outcome {
    /// The plain copy does not compile, so this is no program.
    Invalid(String),
    Refused(String),
    /// Refused, although the baseline compiles it and gets it right.
    Lost(String),
    Judged(Judgement),
}

impl Outcome {
    pub fn failure(&self) -> Option<&str> {
        match self {
            Self::Judged(judgement) => judgement.failure.as_deref(),
            _ => None,
        }
    }

    pub fn passes(&self) -> bool {
        matches!(self, Self::Judged(Judgement { failure: None, .. }))
    }
}

/// Programs of one setting. Each is known by its position.
struct Batch<'a> {
    workshop: &'a Workshop,
    programs: &'a [Program],
    outcomes: BTreeMap<usize, Outcome>,
}

/// Why each of these programs is invalid, if it is.
pub fn check(workshop: &Workshop, programs: &[Program]) -> Vec<Option<Outcome>> {
    let debug = Product::Check { debug_assertions: true };
    let mut batch = Batch::new(workshop, programs, debug);
    batch.build(debug, batch.undecided());
    let mut differing = batch.undecided();
    differing.retain(|&index| programs[index].text.contains("debug_assertions"));
    batch.build(Product::Check { debug_assertions: false }, differing);
    (0..programs.len()).map(|index| batch.outcomes.remove(&index)).collect()
}

/// The outcome of each of these valid programs.
pub fn run(workshop: &Workshop, programs: &[Program]) -> Vec<Outcome> {
    let mut batch = Batch::new(workshop, programs, Product::Annotated);
    if let Err(errors) = batch.compile(Product::Plain, &batch.undecided()) {
        panic!("the plain copies do not build: {}", errors[0].message);
    }
    batch.build(Product::Annotated, batch.undecided());
    batch.outcomes.into_values().collect()
}

impl<'a> Batch<'a> {
    fn new(workshop: &'a Workshop, programs: &'a [Program], product: Product) -> Self {
        let write = |copy: &str, index: usize, text: String| {
            let folder = workshop.folder.join(copy);
            fs::create_dir_all(&folder).unwrap();
            fs::write(folder.join(format!("p{index}.rs")), text).unwrap();
        };
        for (index, Program { seed, signature, text, .. }) in programs.iter().enumerate() {
            write("plain", index, plain(text));
            if product == Product::Annotated {
                let call =
                    format!("::judge::signatures::{signature}({seed}, f_abstract_with, [f, ::plain::p{index}::f])");
                write("annotated", index, format!("{}\npub fn judged() {{ {call} }}\n", annotated(text)));
            }
        }
        Self { workshop, programs, outcomes: BTreeMap::new() }
    }

    fn undecided(&self) -> Vec<usize> {
        (0..self.programs.len()).filter(|index| !self.outcomes.contains_key(index)).collect()
    }

    fn compile(&self, product: Product, members: &[usize]) -> Result<(), Vec<Error>> {
        let mut root: String = members.iter().map(|index| format!("pub mod p{index};\n")).collect();
        if product == Product::Annotated {
            let entries: String = members.iter().map(|index| format!("p{index}::judged, ")).collect();
            root += &format!("fn main() {{ judge::main(&[{entries}]) }}\n");
        }
        self.workshop.compile(product, self.programs[0].setting, &root)
    }

    /// Drops the members that have errors until the rest compile, and judges those if they are annotated.
    fn build(&mut self, product: Product, mut members: Vec<usize>) {
        for _ in 0..ROUNDS {
            if members.is_empty() {
                return;
            }
            let Err(errors) = self.compile(product, &members) else {
                if product == Product::Annotated {
                    self.judge(&members);
                }
                return;
            };
            let count = members.len();
            for error in errors {
                if let Some(index) = error.program.or((count == 1).then_some(members[0])) {
                    self.reject(product, index, error);
                }
            }
            members.retain(|index| !self.outcomes.contains_key(index));
            if members.len() == count {
                break;
            }
        }
        let second_half = members.split_off(members.len() / 2);
        self.build(product, members);
        self.build(product, second_half);
    }

    fn reject(&mut self, product: Product, index: usize, Error { message, is_crash, .. }: Error) {
        if product == Product::Annotated && is_crash {
            let failure = Some(format!("the compilation breaks down: {message}"));
            self.outcomes.insert(index, Outcome::Judged(Judgement { failure, ..Judgement::default() }));
        } else {
            let outcome = if product == Product::Annotated { Outcome::Refused } else { Outcome::Invalid };
            self.outcomes.entry(index).or_insert(outcome(message));
        }
    }

    /// Runs the executable, and again after each program that brings it down.
    fn judge(&mut self, members: &[usize]) {
        let mut done = 0;
        while done < members.len() {
            let mut command = Command::new(self.workshop.executable());
            command.arg(done.to_string()).current_dir(&self.workshop.folder).env("RUST_BACKTRACE", "0");
            let output = command.output().unwrap();
            let mut judgement = Judgement::default();
            for event in String::from_utf8_lossy(&output.stdout).lines().filter_map(|line| line.strip_prefix('@')) {
                match event {
                    "done" => {
                        self.outcomes.insert(members[done], Outcome::Judged(std::mem::take(&mut judgement)));
                        done += 1;
                    }
                    "analysed" | "gave up" => {
                        judgement.analyses += 1;
                        judgement.gave_up += usize::from(event == "gave up");
                    }
                    _ => judgement.failure = Some(event.trim_start_matches("failed ").into()),
                }
            }
            if let Some(&index) = members.get(done) {
                let last_words = String::from_utf8_lossy(&output.stderr);
                judgement.failure = Some(format!("a crash or a hang ({}): {}", output.status, last_words.trim()));
                self.outcomes.insert(index, Outcome::Judged(judgement));
                done += 1;
            }
        }
    }
}
