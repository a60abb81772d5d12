//! Finds the inherent functions of a struct or an enum, wherever in the crate they are.
//!
//! Such a function comes before a trait's of the same name, and rustc offers no way to ask whether there is one.

use proc_macro2::{Ident, LineColumn};

use super::outline::{Definition, Kind, Segments};
use super::package::{Meaning, Namespace, Package, Place};
use super::{Position, Surroundings};
use crate::ir::Passing;

/// Aliases of aliases are followed this far.
const LONGEST_ALIASING: usize = 8;

#[derive(Clone)]
pub struct Inherent {
    pub name: String,
    /// Its `impl` is annotated.
    pub is_annotated: bool,
    pub receiver: Option<Passing>,
    pub arguments: usize,
    /// It is private to the module of its type, or to one inside that.
    pub is_private: bool,
}

/// The type whose functions are looked for.
struct Owner<'a> {
    package: &'a Package,
    name: String,
    /// The file and the place of its name.
    start: (usize, LineColumn),
    /// A macro is given its name, and may make an `impl` for it.
    is_passed_to_a_macro: bool,
}

impl Owner<'_> {
    fn is(&self, place: Place, index: usize) -> bool {
        self.start == (place.file, self.package.scope(place).items[index].start)
    }

    fn is_named_by(&self, place: Place, path: &Segments) -> bool {
        if path.is_empty() {
            return self.is_passed_to_a_macro && self.package.scope(place).is_in_macro;
        }
        let follow = |meaning: &Meaning| match meaning {
            Meaning::Item(place, _) => {
                self.package.resolve(*place, &self.package.item(meaning)?.aliased, Namespace::Types)
            }
            _ => None,
        };
        let meanings = std::iter::successors(self.package.resolve(place, path, Namespace::Types), follow);
        match meanings.take(LONGEST_ALIASING).last() {
            Some(Meaning::Item(place, index)) => self.is(place, index),
            // Only a type of this crate can have an inherent `impl`.
            _ => path.last() == Some(&self.name),
        }
    }
}

impl Surroundings {
    /// The inherent functions of the struct or enum that these are the surroundings of, one for each name.
    pub fn inherent_functions(&self, name: &Ident) -> Vec<Inherent> {
        let Some(Position { package, place, start }) = &self.position else { return Vec::new() };
        let name = name.to_string();
        let naming = || package.files.iter().filter(|file| file.text.contains(&name));
        let mut scopes = naming().flat_map(|file| &file.outline().scopes);
        let owner = Owner {
            package,
            start: (place.file, *start),
            is_passed_to_a_macro: scopes
                .any(|scope| scope.is_in_macro && scope.items.is_empty() && scope.capitalised.contains(&name)),
            name: name.clone(),
        };
        let mut found: Vec<Inherent> = Vec::new();
        for (file, source) in package.files.iter().enumerate() {
            let may_make_one = owner.is_passed_to_a_macro && source.text.contains("macro_rules");
            if !source.text.contains(&name) && !may_make_one {
                continue;
            }
            for (scope, inside) in source.outline().scopes.iter().enumerate() {
                let here = Place { file, scope };
                if !matches!(&inside.kind, Kind::Inherent(path) if owner.is_named_by(here, path)) {
                    continue;
                }
                let is_inside = package.module_path(here).starts_with(&package.module_path(*place));
                found.extend(inside.items.iter().filter_map(|item| {
                    let Definition::Function { annotated } = item.definition else { return None };
                    Some(Inherent {
                        name: item.name.clone(),
                        is_annotated: annotated,
                        receiver: item.receiver,
                        arguments: item.arguments,
                        is_private: is_inside && !item.is_public,
                    })
                }));
            }
        }
        // Of two functions of one name, for different generic arguments or builds, the one with a twin counts.
        found.sort_by_key(|function| (function.name.clone(), !function.is_annotated));
        found.dedup_by(|later, first| later.name == first.name);
        found
    }
}
