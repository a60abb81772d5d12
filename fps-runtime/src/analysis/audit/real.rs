//! A run of the untouched function.

use core::any::Any;
use core::cell::Cell;
use std::boxed::Box;
use std::panic::{self, AssertUnwindSafe};
use std::string::String;
use std::sync::Once;
use std::thread;
use std::vec::Vec;

use super::simulated::Simulated;
use crate::analysis::runner::Runner;
use crate::analysis::search::Run;
use crate::engine::Mode;
use crate::numeric::kind::Kind;
use crate::numeric::range::Range;
use crate::simulation::{with_strict_script, Interruption};

/// How it has ended.
pub enum Real {
    /// With these outputs. One is empty if it is absent, or lies behind a reference.
    Returned(Vec<(Kind, Range)>),
    /// With this message.
    Panicked(String),
    Interrupted(Interruption),
}

std::thread_local!(static QUIET: Cell<bool> = const { Cell::new(false) });

/// Catches a panic of `call`, without printing its message. Other threads' panics print as before.
fn quietly<R>(call: impl FnOnce() -> R) -> thread::Result<R> {
    static HOOK: Once = Once::new();
    if !thread::panicking() {
        HOOK.call_once(|| {
            let earlier = panic::take_hook();
            panic::set_hook(Box::new(move |info| {
                if !QUIET.get() {
                    earlier(info);
                }
            }));
        });
    }
    let before = QUIET.replace(true);
    let result = panic::catch_unwind(AssertUnwindSafe(call));
    QUIET.set(before);
    result
}

impl Real {
    /// Calls the function on the values of a simulation of `run`; `None` if it cannot be called.
    pub fn of(runner: Runner<'_>, run: &Run, simulated: &Simulated) -> Option<Self> {
        runner.set_parts(&run.parts);
        // The engine hands out the arguments again, and collects the outputs.
        runner.engine().begin_pass(Mode::Simulate(run.signal), u64::MAX);
        runner.engine().restart();
        let script = simulated.script().iter().map(|&(_, value)| value);
        let call = || (runner.subject.original.call)(runner.context.at(runner.subject.site));
        match quietly(|| with_strict_script(script, call)) {
            Ok(called) => called.map(|()| {
                Self::Returned(runner.engine().outputs.iter().map(|output| (output.kind, output.range)).collect())
            }),
            Err(payload) => Some(Self::unwound(&*payload)),
        }
    }

    fn unwound(payload: &(dyn Any + Send)) -> Self {
        if let Some(&interruption) = payload.downcast_ref() {
            return Self::Interrupted(interruption);
        }
        let text = payload.downcast_ref::<String>().map(String::as_str).or(payload.downcast_ref().copied());
        Self::Panicked(text.unwrap_or_default().into())
    }

    /// The name of each output, from one more call.
    pub fn names(runner: Runner<'_>, run: &Run, simulated: &Simulated) -> Vec<String> {
        let names = &runner.context.follower.names;
        names.replace(Some(Vec::new()));
        Self::of(runner, run, simulated);
        names.take().unwrap_or_default()
    }
}
