//! Tells from the compiler's JSON which program each error belongs to.

use serde_json::Value;

pub struct Error {
    /// The number in the name of the file `p<number>.rs`, if the error leads to one.
    pub program: Option<usize>,
    pub message: String,
    /// The macro or the compiler broke down, which is no refusal.
    pub is_crash: bool,
}

/// The program that holds a span, or the call of the macro that it comes from.
fn program_of(span: &Value) -> Option<usize> {
    let file = span["file_name"].as_str()?.rsplit(['/', '\\']).next()?;
    let number = file.strip_prefix('p').and_then(|rest| rest.strip_suffix(".rs")?.parse().ok());
    number.or_else(|| program_of(&span["expansion"]["span"]))
}

fn primary(diagnostic: &Value) -> Option<usize> {
    diagnostic["spans"].as_array()?.iter().filter(|span| span["is_primary"] == true).find_map(program_of)
}

/// At least one error, for a compilation that has failed.
pub fn errors(output: &str, has_crashed: bool) -> Vec<Error> {
    let mut errors: Vec<Error> = Vec::new();
    for diagnostic in output.lines().filter_map(|line| serde_json::from_str::<Value>(line).ok()) {
        let message = diagnostic["message"].as_str().unwrap_or_default();
        let program = primary(&diagnostic);
        if diagnostic["level"] == "error" && diagnostic["spans"][0].is_object() {
            let is_crash = message.starts_with("custom attribute panicked");
            errors.push(Error { program, message: message.into(), is_crash });
        } else if let (Some(last), true) = (errors.last_mut(), diagnostic["level"] == "note") {
            // A constant that fails in generic code is reported there, and a note then names the caller.
            last.program = last.program.or(program);
        }
    }
    if errors.is_empty() || has_crashed {
        return vec![Error { program: None, message: output.into(), is_crash: true }];
    }
    errors
}
