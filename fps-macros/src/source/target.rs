//! Finds what may be otherwise on the target, or in another build, than where the twin runs.

use std::collections::BTreeMap;

use super::outline::Definition;
use super::package::{File, Package};

/// Types and constants whose meaning differs between targets.
const VARYING: [&str; 11] = [
    "c_char",
    "c_int",
    "c_uint",
    "c_long",
    "c_ulong",
    "c_double",
    "size_of",
    "align_of",
    "usize::BITS",
    "usize::MAX",
    "isize::M",
];

fn is_letter(letter: char) -> bool {
    letter.is_alphanumeric() || letter == '_'
}

pub fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|letter| !is_letter(letter)).filter(|word| !word.is_empty())
}

/// A `cfg` predicate as people write it, unless it only asks for features, which the user chooses.
pub fn predicate(text: &str) -> Option<String> {
    let outside_strings: String = text.split('"').step_by(2).collect();
    let varies = words(&outside_strings)
        .any(|word| !["feature", "all", "any", "not", "true", "false", "doc", "docsrs"].contains(&word));
    varies.then(|| text.replace(' ', "").replace(',', ", ").replace('=', " = "))
}

/// What an attribute, given without its brackets, makes its item depend on. Tests are meant for the host.
pub fn condition(attribute: &str) -> Option<String> {
    let inside = |name| attribute.strip_prefix(name)?.trim_start().strip_prefix('(')?.strip_suffix(')');
    let varies = |text| predicate(text).filter(|predicate| predicate != "test").map(|text| format!("cfg({text})"));
    let Some(arguments) = inside("cfg_attr") else { return varies(inside("cfg")?) };
    // A `cfg_attr` that may add a `cfg` decides on the item too.
    let mut depth = 0;
    let (asked, added) = arguments.split_once(|letter| {
        depth += i32::from(letter == '(') - i32::from(letter == ')');
        depth == 0 && letter == ','
    })?;
    let decides = added.split('"').step_by(2).flat_map(words).any(|word| word == "cfg");
    decides.then(|| varies(asked).or_else(|| varying(added)))?
}

/// The first thing in some tokens, given as text, that differs between targets or builds.
pub fn varying(text: &str) -> Option<String> {
    let dense =
        text.replace(" :: ", "::").replace("cfg ! (", "cfg!(").replace("cfg! (", "cfg!(").replace("cfg (", "cfg(");
    let starts_a_word = |at| !dense[..at].ends_with(is_letter);
    let asked = dense.match_indices("cfg!(").chain(dense.match_indices("cfg(")).find_map(|(at, opening)| {
        let rest = &dense[at + opening.len()..];
        let mut depth = 1;
        let end = rest.find(|letter| {
            depth += i32::from(letter == '(') - i32::from(letter == ')');
            depth == 0
        })?;
        Some(format!("{opening}{})", predicate(&rest[..end])?))
    });
    asked.or_else(|| {
        let at = VARYING
            .iter()
            .find_map(|name| dense.match_indices(name).map(|(at, _)| at).find(|&at| starts_a_word(at)))?;
        Some(dense[at..].split(|letter| !is_letter(letter) && letter != ':').next()?.trim_end_matches(':').into())
    })
}

/// Whether a file is worth outlining for this.
pub fn may_vary(file: &File) -> bool {
    let is_chosen =
        |at| ["cfg(test)", "cfg(feature", "cfg_attr"].iter().any(|start| file.text[at..].starts_with(start));
    file.text.match_indices("cfg").any(|(at, _)| !is_chosen(at)) || VARYING.iter().any(|name| file.text.contains(name))
}

/// The names of the crate's constants, types and imports that vary, each with what it depends on.
///
/// It goes by name alone, so it may list too much.
#[derive(Default)]
pub struct Dependence(BTreeMap<String, String>);

impl Dependence {
    pub fn of(package: &Package) -> Self {
        let mut dependence = Self::default();
        loop {
            let count = dependence.0.len();
            for file in &package.files {
                let inherited = module_condition(package, file);
                if inherited.is_some() || may_vary(file) || dependence.0.keys().any(|name| file.text.contains(name)) {
                    dependence.add(file, inherited);
                }
            }
            if dependence.0.len() == count {
                return dependence;
            }
        }
    }

    fn add(&mut self, file: &File, inherited: Option<String>) {
        for scope in &file.outline().scopes {
            for item in scope.items.iter().filter(|item| {
                !item.constant_text.is_empty() && item.definition != Definition::Macro
                    || item.definition == Definition::Module
            }) {
                let through = || words(&item.constant_text).find_map(|word| self.cause(word).map(String::from));
                let own = item.condition.clone().or(inherited.clone()).or_else(|| varying(&item.constant_text));
                if let Some(cause) = own.or_else(through).filter(|_| item.name != "$") {
                    self.0.entry(item.name.clone()).or_insert(cause);
                }
            }
            for import in &scope.imports {
                let through = || import.path.iter().find_map(|word| self.cause(word).map(String::from));
                let cause = import.condition.clone().or_else(|| varying(import.path.last()?)).or_else(through);
                if let Some((alias, cause)) = import.alias.clone().zip(cause) {
                    self.0.entry(alias).or_insert(cause);
                }
            }
        }
    }

    pub fn cause(&self, name: &str) -> Option<&str> {
        self.0.get(name).map(String::as_str)
    }
}

/// What the `mod` declarations that lead to a file depend on.
pub fn module_condition(package: &Package, file: &File) -> Option<String> {
    let mut parents = package.files.iter().filter(|parent| file.module.starts_with(&parent.module) && may_vary(parent));
    parents.find_map(|parent| {
        let name = file.module.get(parent.module.len())?;
        let mut items = parent.outline().scopes[0].items.iter();
        items.find(|item| item.definition == Definition::Module && item.name == *name)?.condition.clone()
    })
}

#[cfg(test)]
mod tests {
    use super::condition;

    #[test]
    fn a_cfg_that_a_cfg_attr_adds_is_a_condition() {
        assert_eq!(condition("cfg_attr (debug_assertions , cfg (false))").unwrap(), "cfg(debug_assertions)");
        assert_eq!(condition("cfg_attr(any(test, doc), cfg(unix))").unwrap(), "cfg(any(test, doc))");
        assert_eq!(condition("cfg_attr(test, cfg(unix))").unwrap(), "cfg(unix)");
        assert_eq!(condition("cfg_attr(unix, inline)"), None);
    }
}
