//! Holds a twin against real runs of its function, in a debug and in a release build.
//!
//! This is the root of a crate that each batch links. It prints a line for each event, which `trial.rs` reads.

#[path = "../../../fps-runtime/src/tests/random.rs"]
mod random;
pub mod signatures;
pub mod watch;

use fps_runtime::{AlarmKind, Analysis, Options};
use random::Random;
use std::fmt::Debug;
use std::panic::{catch_unwind, AssertUnwindSafe};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::Duration;

/// An analysis or a round of real runs that takes this many seconds counts as one that never ends.
const PATIENCE: usize = 15;
/// What a report says where the runtime has caught its own twin at fault.
const DISAGREEMENT: &str = "the twin rules out";

/// Rises as each analysis starts and as it ends, so it is odd while one runs.
static PROGRESS: AtomicUsize = AtomicUsize::new(0);

/// Ends the process once nothing moves on.
fn keep_watch() {
    loop {
        let before = PROGRESS.load(Ordering::Relaxed);
        let is_stuck = (0..PATIENCE).all(|_| {
            std::thread::sleep(Duration::from_secs(1));
            PROGRESS.load(Ordering::Relaxed) == before
        });
        if is_stuck {
            let culprit = if before % 2 == 1 { "the analysis" } else { "the original, by the generator's fault," };
            eprintln!("{culprit} has not ended after {PATIENCE} s");
            std::process::exit(1);
        }
    }
}

/// Judges the programs in turn, but for as many as the first argument says.
pub fn main(programs: &[fn()]) {
    std::panic::set_hook(Box::new(|_| ()));
    std::thread::spawn(keep_watch);
    let done = std::env::args().nth(1).map_or(0, |count| count.parse().unwrap());
    for program in &programs[done..] {
        program();
        println!("\n@done");
    }
}

/// How to judge one program, whose arguments have the ranges `B` and the values `P`.
struct Case<'a, B, P, R, V> {
    rounds: usize,
    /// The real runs for each analysis.
    runs: usize,
    /// The budgets of work to choose from.
    work: &'a [u64],
    ranges: &'a dyn Fn(&mut Random, usize) -> B,
    member: &'a dyn Fn(&mut Random, &B) -> P,
    twin: &'a dyn Fn(&Options, B) -> Analysis<R>,
    /// Runs the debug build for 0, and the release build for 1.
    real: &'a dyn Fn(usize, P) -> V,
    holds: fn(R, V) -> bool,
}

impl<B: Clone + Debug, P: Copy + Debug, R: Copy + Debug, V: Copy + Debug> Case<'_, B, P, R, V> {
    fn judge(&self, seed: u64) {
        let random = &mut Random(seed);
        if let Err(failure) = (0..self.rounds).try_for_each(|round| self.round(random, round)) {
            println!("\n@failed {failure}");
        }
    }

    fn round(&self, random: &mut Random, round: usize) -> Result<(), String> {
        let ranges = (self.ranges)(random, round);
        let splits = random.pick(&[0, 0, 3, 20, 600]);
        let work = random.pick(self.work);
        let options = Options::new().splits(splits).work(work);
        let asked = || format!("{ranges:?} with splits({splits}).work({work})");
        let analyse = || {
            let analysis = (self.twin)(&options, ranges.clone());
            // A report is slow to write. An analysis that gives up always counts as out of budget.
            let report = if round == 0 || analysis.budget_ran_out() { analysis.to_string() } else { String::new() };
            (analysis, report)
        };
        PROGRESS.fetch_add(1, Ordering::Relaxed);
        let analysed = catch_unwind(AssertUnwindSafe(analyse));
        PROGRESS.fetch_add(1, Ordering::Relaxed);
        let (analysis, report) = analysed.map_err(|_| format!("analysing {} panics", asked()))?;
        println!("\n@{}", if report.contains("gave up") { "gave up" } else { "analysed" });
        if report.contains(DISAGREEMENT) {
            return Err(format!("{} reports that a real run disagrees with the twin", asked()));
        }
        let range = analysis.range();
        for run in 0..self.runs {
            let arguments = (self.member)(random, &ranges);
            let result = catch_unwind(AssertUnwindSafe(|| (self.real)(run % 2, arguments))).ok();
            let mut faults = watch::take();
            faults.extend(result.is_none().then_some(AlarmKind::Panic));
            faults.retain(|&kind| analysis.alarms().all(|alarm| alarm.kind() != kind));
            if !faults.is_empty() {
                return Err(format!("{} has no alarm for {faults:?}, which {arguments:?} meets", asked()));
            }
            if let Some(value) = result.filter(|&value| !(self.holds)(range, value)) {
                return Err(format!("{} proves {range:?}, but {arguments:?} gives {value:?}", asked()));
            }
        }
        Ok(())
    }
}
