//! Finds the inherent functions of a struct or an enum, wherever in the crate they are.
//!
//! Such a function comes before a trait's of the same name, and rustc offers no way to ask whether there is one.

use proc_macro2::{Ident, LineColumn};

use super::outline::{Definition, Item, Kind, Scope, Segments};
use super::package::{Meaning, Namespace, Package, Place};
use super::{target, Position, Surroundings};
use crate::ir::Passing;

#[derive(Clone)]
pub struct Inherent {
    pub name: String,
    /// Its `impl` is annotated.
    pub is_annotated: bool,
    /// Another of its name, for other generic arguments, is not.
    pub is_contested: bool,
    pub receiver: Option<Passing>,
    pub arguments: usize,
    /// It is private to the module of its type, or to one inside that.
    pub is_private: bool,
    /// The `cfg` attributes under which it exists, if they are known.
    pub attributes: Option<Vec<String>>,
}

impl Inherent {
    fn of(item: &Item, is_inside: bool, around: Option<&Vec<String>>) -> Option<Self> {
        let Definition::Function { annotated } = item.definition else { return None };
        Some(Self {
            name: item.name.clone(),
            is_annotated: annotated,
            is_contested: false,
            receiver: item.receiver,
            arguments: item.arguments,
            is_private: is_inside && !item.is_public,
            attributes: item.attributes.as_ref().zip(around).map(|(own, around)| [&own[..], around].concat()),
        })
    }

    /// One that a macro may make. By value, it comes before any other.
    fn guessed(name: &str) -> Self {
        let receiver = Some(Passing::Value);
        Self {
            name: name.into(),
            is_annotated: false,
            is_contested: false,
            receiver,
            arguments: 0,
            is_private: false,
            attributes: None,
        }
    }
}

/// The type whose functions are looked for.
struct Owner<'a> {
    package: &'a Package,
    name: String,
    place: Place,
    start: LineColumn,
}

impl Owner<'_> {
    fn is_named_by(&self, place: Place, path: &Segments) -> bool {
        match self.package.resolve(place, path, Namespace::Types).map(|meaning| self.package.unaliased(meaning)) {
            Some(Meaning::Item(place, index)) => {
                place.file == self.place.file && self.package.scope(place).items[index].start == self.start
            }
            // Only a type of this crate can have an inherent `impl`.
            _ => path.last() == Some(&self.name),
        }
    }

    /// The scopes in the definitions of the crate's macros of a name.
    fn definitions(&self, name: &str) -> Vec<&Scope> {
        let files = self.package.files.iter().filter(|file| file.text.contains(&format!("macro_rules! {name}")));
        let inside = files.flat_map(|file| {
            let outline = file.outline();
            let items = outline.scopes.iter().flat_map(|scope| &scope.items);
            let bodies: Vec<usize> = items
                .filter(|item| item.definition == Definition::Macro && item.name == name)
                .filter_map(|item| item.body)
                .collect();
            let scopes = (0..outline.scopes.len())
                .filter(move |&scope| outline.ancestors(scope).any(|above| bodies.contains(&above)));
            scopes.map(|scope| &outline.scopes[scope])
        });
        inside.collect()
    }

    /// What the macro with this input may add: in an `impl` of the type, or in one that it makes for the type.
    fn made_by(&self, place: Place, is_in_impl: bool) -> Vec<Inherent> {
        let outline = self.package.files[place.file].outline();
        let is_within = |scope: &usize| outline.ancestors(*scope).any(|above| above == place.scope);
        let given: Vec<&String> = (place.scope..outline.scopes.len())
            .take_while(is_within)
            .flat_map(|scope| &outline.scopes[scope].words)
            .collect();
        let Some(name) =
            self.package.scope(place).macro_name.as_ref().filter(|_| is_in_impl || given.contains(&&self.name))
        else {
            return Vec::new();
        };
        // The macro may put the attribute that it is given on its `impl`.
        let file = &self.package.files[place.file];
        let extent = &self.package.scope(place).extent;
        let input =
            file.offset(extent.start).zip(file.offset(extent.end)).and_then(|(start, end)| file.text.get(start..end));
        if !is_in_impl && input.is_some_and(|input| input.contains("fps_analyze")) {
            return Vec::new();
        }
        let scopes = self.definitions(name);
        let is_unknown = scopes.is_empty() && is_in_impl;
        let members = scopes
            .into_iter()
            .filter(|scope| is_in_impl || matches!(&scope.kind, Kind::Inherent(path) if path.is_empty()));
        let functions = members.flat_map(|scope| &scope.items).filter_map(|item| Inherent::of(item, false, None));
        let (unnamed, mut made): (Vec<_>, Vec<_>) = functions.partition(|function| function.name == "$");
        if is_unknown || unnamed.iter().any(|function| !function.is_annotated) {
            let names = given
                .into_iter()
                .filter(|word| word.starts_with(char::is_lowercase) && target::words(word).count() == 1);
            made.extend(names.map(|name| Inherent::guessed(name)));
        }
        made
    }

    fn functions_in(&self, file: usize) -> Vec<Inherent> {
        let source = &self.package.files[file];
        let scopes = &source.outline().scopes;
        let is_impl = |scope: usize| matches!(&scopes[scope].kind, Kind::Inherent(path) if self.is_named_by(Place { file, scope }, path));
        let mut found = Vec::new();
        for (scope, inside) in scopes.iter().enumerate() {
            let here = Place { file, scope };
            if inside.macro_name.is_some() {
                found.extend(self.made_by(here, is_impl(inside.parent)));
            } else if is_impl(scope) {
                let is_inside = self.package.module_path(here).starts_with(&self.package.module_path(self.place));
                let around = self.package.conditions(source);
                found.extend(inside.items.iter().filter_map(|item| Inherent::of(item, is_inside, around.as_ref())));
            }
        }
        found
    }
}

impl Surroundings {
    /// The inherent functions of the struct or enum that these are the surroundings of. No two of one name exist at once.
    pub fn inherent_functions(&self, name: &Ident, is_generic: bool) -> Vec<Inherent> {
        let Some(Position { package, place, start }) = &self.position else { return Vec::new() };
        let owner = Owner { package, name: name.to_string(), place: *place, start: *start };
        let files = (0..package.files.len()).filter(|&file| package.files[file].text.contains(&owner.name));
        let mut found: Vec<Inherent> = files.flat_map(|file| owner.functions_in(file)).collect();
        found.sort_by_key(|function| (function.name.clone(), !function.is_annotated));
        let distinct = |namesakes: &[Inherent]| {
            if namesakes.len() == 1 || !is_generic && namesakes.iter().all(|function| function.attributes.is_some()) {
                return namesakes.to_vec();
            }
            let is_contested =
                is_generic && namesakes[0].is_annotated && namesakes.iter().any(|function| !function.is_annotated);
            vec![Inherent { is_contested, attributes: None, ..namesakes[0].clone() }]
        };
        found.chunk_by(|a, b| a.name == b.name).flat_map(distinct).collect()
    }
}
