//! Compiles random programs through the macro, and holds each twin against real runs.
//!
//! A twin may be refused at compile time, which is counted. A result outside the range, a missing alarm, a crash and
//! a hang are failures. A text whose plain copy does not compile is the generator's fault: it counts as invalid and
//! not as a program, and too many of them end the run.
//!
//! | Variable | Chooses |
//! |---|---|
//! | `FPS_FUZZ_PROGRAMS` | how many programs |
//! | `FPS_FUZZ_SEED` | the first seed |
//! | `FPS_FUZZ_FAMILIES` | the families, with commas between; seeds of the others are passed over |
//! | `FPS_FUZZ_RUNTIME` | another checkout to test |
//! | `FPS_FUZZ_BASELINE` | a checkout to try the refused programs on; those that it gets right are listed as lost |

mod build;
mod diagnostics;
mod families;
mod grammar;
mod messages;
mod program;
#[path = "../../fps-runtime/src/tests/random.rs"]
mod random;
mod request;
mod run;
mod tally;
mod trial;

use families::{EDITIONS, FAMILIES};
use request::{Request, SLICE};

#[test]
#[ignore = "compiles crates of its own; `.ci/run` includes it"]
fn no_random_program_gets_a_false_proof() {
    let request = Request::from_environment();
    let tally = run::run(&request);
    assert!(tally.all.failed == 0, "{} programs failed", tally.all.failed);
    let whole_mix = request.families.is_empty();
    let shortcomings = tally.shortcomings(whole_mix);
    assert!(shortcomings.is_empty(), "the run shows too little: {}", shortcomings.join("; "));
    if whole_mix && request.programs >= SLICE {
        assert_eq!(tally.families.len(), FAMILIES.len(), "a family was never drawn");
        assert_eq!(tally.editions.len(), EDITIONS.len(), "an edition was never drawn");
    }
}
