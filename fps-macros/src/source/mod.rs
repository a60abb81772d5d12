//! Reads the crate's source around an item, for what a macro is not told: imports, and other items.
//!
//! An imported trait does not bring its twin along, so the twin's path must come from the `use`.

mod inherent;
mod outline;
mod package;
pub mod target;

pub use inherent::Inherent;
pub use outline::Definition;

use std::collections::HashMap;
use std::rc::Rc;

use proc_macro2::{LineColumn, Span};
use syn::ItemUse;

use outline::{Kind, Segments};
use package::{Meaning, Namespace, Package, Place};
use target::Dependence;

/// Where an item is written.
#[derive(Clone)]
struct Position {
    package: Rc<Package>,
    place: Place,
    start: LineColumn,
}

/// What is in scope at an item. It is empty where the source cannot be read.
#[derive(Clone, Default)]
pub struct Surroundings {
    position: Option<Position>,
    imports: HashMap<String, Segments>,
    globs: Vec<Segments>,
    definitions: HashMap<String, Vec<Definition>>,
    /// The name of the module.
    pub module: String,
    /// The item stands directly in an `impl` or a `trait`.
    pub is_associated: bool,
    /// The item stands directly in a module.
    pub is_module_level: bool,
}

/// Whether the text of a macro's definition, from its first `!` on, calls others of its own name, and nothing else.
fn forwards(text: &str, name: &str) -> bool {
    let text = text.replace(" :: ", "::").replace(" !", "!");
    let mut calls =
        text.split('!').map(|before| before.rsplit([' ', '(', '{']).next().unwrap_or_default()).collect::<Vec<_>>();
    calls.pop();
    calls.retain(|call| !call.is_empty());
    !calls.is_empty() && calls.iter().all(|call| call.ends_with(&format!("::{name}")))
}

impl Surroundings {
    /// The scope of the item whose name or keyword has this span.
    pub fn of(span: Span) -> Self {
        // In a doctest, spans name the documented file but count in another text.
        let agrees = |(package, file): &(Rc<Package>, usize)| {
            let file = &package.files[*file];
            let found = file.offset(span.start()).and_then(|start| file.text.get(start..));
            found.zip(span.source_text()).is_some_and(|(found, text)| found.starts_with(&text))
        };
        let found = span.local_file().and_then(|path| Package::around(&path)).filter(agrees);
        found.map_or_else(Self::default, |(package, file)| Self::within(package, file, span.start()))
    }

    fn within(package: Rc<Package>, file: usize, start: LineColumn) -> Self {
        let outline = package.files[file].outline();
        let place = Place { file, scope: outline.scope_at(start) };
        let innermost = package.scope(place);
        let root = || package.files[file].path.file_stem().map(|stem| stem.to_string_lossy().into());
        let mut surroundings = Self {
            module: package.module_path(place).pop().or_else(root).unwrap_or_default(),
            is_associated: matches!(innermost.kind, Kind::Members | Kind::Inherent(_)),
            is_module_level: matches!(innermost.kind, Kind::File | Kind::Module(_)) && !innermost.is_in_macro,
            ..Self::default()
        };
        let mut is_visible = true;
        for scope in outline.ancestors(place.scope).map(|index| &outline.scopes[index]) {
            if !matches!(scope.kind, Kind::Members | Kind::Inherent(_)) {
                surroundings.add_outer(scope, is_visible);
            }
            if matches!(scope.kind, Kind::Module(_)) {
                is_visible &= scope.imports.iter().any(|import| import.alias.is_none() && import.path == ["super"]);
            }
        }
        Self { position: Some(Position { package, place, start }), ..surroundings }
    }

    /// Adds the names of a scope that lies around all so far. Macros are visible in inner modules too.
    fn add_outer(&mut self, scope: &outline::Scope, is_visible: bool) {
        let mut definitions: HashMap<String, Vec<Definition>> = HashMap::new();
        for item in scope.items.iter().filter(|item| is_visible || item.definition == Definition::Macro) {
            definitions.entry(item.name.clone()).or_default().push(item.definition);
        }
        for (name, definitions) in definitions.into_iter().filter(|(name, _)| !self.imports.contains_key(name)) {
            self.definitions.entry(name).or_insert(definitions);
        }
        for import in scope.imports.iter().filter(|_| is_visible) {
            match &import.alias {
                None => self.globs.push(import.path.clone()),
                Some(alias) if self.definitions.contains_key(alias) => {}
                Some(alias) => drop(self.imports.entry(alias.clone()).or_insert_with(|| import.path.clone())),
            }
        }
    }

    /// Adds an item that shadows all others of its name.
    pub fn define(&mut self, name: &syn::Ident, definition: Definition) {
        self.imports.remove(&name.to_string());
        self.definitions.insert(name.to_string(), vec![definition]);
    }

    /// Adds a declaration that shadows those before it.
    pub fn import(&mut self, item: &ItemUse) {
        for (alias, path) in outline::imports(item) {
            let Some(alias) = alias else {
                self.globs.push(path);
                continue;
            };
            self.definitions.remove(&alias);
            self.imports.insert(alias, path);
        }
    }

    /// The path that a name was imported by; a first segment that is empty stands for a leading `::`.
    pub fn imported(&self, name: &str) -> Option<&[String]> {
        self.imports.get(name).map(Vec::as_slice)
    }

    /// The segments of a path, with its first replaced by what that was imported as.
    pub fn expand(&self, path: &syn::Path) -> Segments {
        let mut segments: Segments = path.segments.iter().map(|segment| segment.ident.to_string()).collect();
        if let Some(import) =
            segments.first().and_then(|first| self.imported(first)).filter(|_| path.leading_colon.is_none())
        {
            segments.splice(..1, import.iter().filter(|segment| !segment.is_empty()).cloned());
        }
        segments
    }

    /// Whether the source could not be read, as in an editor.
    pub fn is_unknown(&self) -> bool {
        self.position.is_none()
    }

    pub fn definitions(&self, name: &str) -> &[Definition] {
        self.definitions.get(name).map_or(&[], Vec::as_slice)
    }

    /// Whether something is imported from a module or crate of this name: everything, or else anything.
    pub fn draws_on(&self, module: &str, everything: bool) -> bool {
        let names = |path: &Segments| path.iter().any(|segment| segment == module);
        self.globs.iter().any(names) || !everything && self.imports.values().any(names)
    }

    /// Whether a trait of this name may be in scope.
    pub fn may_import(&self, name: &str) -> bool {
        let through_a_glob = |Position { package, place, .. }: &Position| package.may_bring(*place, &self.globs, name);
        self.imports(name) || self.position.as_ref().is_none_or(through_a_glob)
    }

    /// Whether a trait of this name is plainly imported.
    pub fn imports(&self, name: &str) -> bool {
        let is_foreign = |Position { package, place, .. }: &Position| matches!(package.resolve(*place, &[name.into()], Namespace::Types), Some(Meaning::Foreign(path)) if path.len() > 1);
        self.imports.values().any(|path| path.last().is_some_and(|last| last == name))
            || self.position.as_ref().is_some_and(is_foreign)
    }

    /// Whether a word occurs anywhere in the crate.
    pub fn crate_mentions(&self, word: &str) -> bool {
        self.position.iter().flat_map(|position| &position.package.files).any(|file| file.text.contains(word))
    }

    /// The source from the start of one span to the end of another.
    pub fn text(&self, first: Span, last: Span) -> Option<&str> {
        let Position { package, place, .. } = self.position.as_ref()?;
        let file = Some(&package.files[place.file])
            .filter(|file| first.local_file().is_some_and(|path| file.path.ends_with(path)))?;
        file.text.get(file.offset(first.start())?..file.offset(last.end())?)
    }

    /// What a path leads to. Imports inside the function come first, and are not in the item's own scope.
    fn resolve(&self, path: &syn::Path, namespace: Namespace) -> Option<(&Package, Meaning)> {
        let Position { package, place, .. } = self.position.as_ref()?;
        let written: Segments = path.segments.iter().map(|segment| segment.ident.to_string()).collect();
        let first = path.segments.first()?.ident.span();
        let is_here = self.text(first, first) == Some(&written[0]);
        let scope = if is_here { package.files[place.file].outline().scope_at(first.start()) } else { place.scope };
        let rooted: Segments = path.leading_colon.iter().map(|_| String::new()).chain(written).collect();
        Some((package, package.resolve(Place { scope, ..*place }, &rooted, namespace)?))
    }

    /// The item of this crate that the path of a type or trait leads to, through any imports.
    pub fn type_definition(&self, path: &syn::Path) -> Option<Definition> {
        let (package, meaning) = self.resolve(path, Namespace::Types)?;
        Some(package.item(&meaning)?.definition)
    }

    /// Whether the path of a value leads to something of this crate.
    pub fn is_own_value(&self, path: &syn::Path) -> bool {
        matches!(self.resolve(path, Namespace::Values), Some((_, Meaning::Item(..) | Meaning::Member(_))))
    }

    /// Whether a path leads to a function of this crate that has no twin in any build.
    pub fn is_unannotated_function(&self, path: &syn::Path) -> bool {
        let Some((package, Meaning::Item(place, index))) = self.resolve(path, Namespace::Values) else { return false };
        let items = &package.scope(place).items;
        let mut namesakes =
            items.iter().filter(|item| item.name == items[index].name && item.definition != Definition::Module);
        namesakes.all(|item| {
            matches!(
                item.definition,
                Definition::Function { annotated: false } | Definition::Constant | Definition::Static
            )
        })
    }

    pub fn is_static(&self, path: &syn::Path) -> bool {
        let item = self.resolve(path, Namespace::Values).and_then(|(package, meaning)| package.item(&meaning));
        item.is_some_and(|item| item.definition == Definition::Static)
    }

    /// The path in another crate, or in the prelude, that the path of a type, trait or macro leads to.
    pub fn foreign_path(&self, path: &syn::Path) -> Option<Segments> {
        let (_, Meaning::Foreign(segments)) = self.resolve(path, Namespace::Types)? else { return None };
        Some(segments)
    }

    /// The last name of the type that a path stands for, through imports and aliases. Empty for one that is not standard.
    pub fn type_name(&self, path: &syn::Path) -> String {
        match self.resolve(path, Namespace::Types).map(|(package, meaning)| package.unaliased(meaning)) {
            Some(Meaning::Foreign(mut segments))
                if segments.len() == 1 || segments.iter().any(|root| root == "core" || root == "std") =>
            {
                segments.pop()
            }
            Some(_) => None,
            None => self.expand(path).pop(),
        }
        .unwrap_or_default()
    }

    /// Whether the crate has a macro of this name that does more than pass its input to another crate's of that name.
    pub fn has_own_macro(&self, name: &str) -> bool {
        let files = self.position.iter().flat_map(|position| &position.package.files);
        let files = files.filter(|file| file.text.contains(&format!("macro_rules! {name}")));
        let mut items = files.flat_map(|file| &file.outline().scopes).flat_map(|scope| &scope.items);
        items.any(|item| {
            item.definition == Definition::Macro && item.name == name && !forwards(&item.constant_text, name)
        })
    }

    /// Whether a macro of the crate imports things under names that it is given.
    fn has_renaming_macro(&self) -> bool {
        let files = self.position.iter().flat_map(|position| &position.package.files);
        let mut statements =
            files.filter(|file| file.text.contains(" as $")).flat_map(|file| file.text.split("use ").skip(1));
        statements.any(|rest| rest.split(';').next().is_some_and(|import| import.contains(" as $")))
    }

    /// The name that a variant has in its enum, whatever imports call it. `None` if that may be any.
    pub fn own_name(&self, path: &syn::Path) -> Option<String> {
        let is_in_macro =
            self.position.as_ref().is_some_and(|position| position.package.scope(position.place).is_in_macro);
        let is_prelude = ["Some", "None", "Ok", "Err"].iter().any(|name| path.is_ident(name));
        let may_be_renamed = !is_prelude && self.has_renaming_macro();
        match self.resolve(path, Namespace::Values) {
            Some((_, Meaning::Member(name))) => Some(name),
            Some((_, Meaning::Item(..))) => self.expand(path).pop(),
            Some((_, Meaning::Foreign(mut segments))) if segments.len() > 1 || !is_in_macro && !may_be_renamed => {
                segments.pop()
            }
            _ => {
                let mut segments = self.expand(path);
                let name = segments.pop()?;
                let is_in_enum = segments.last().is_some_and(|owner| owner.starts_with(char::is_uppercase));
                (is_in_enum || !may_be_renamed && !self.crate_mentions(&format!(" as {name}"))).then_some(name)
            }
        }
    }

    /// What of the target or the build decides whether a function of this name, written here, exists.
    pub fn condition(&self, name: Span) -> Option<String> {
        let Position { package, place, .. } = self.position.as_ref()?;
        let file = &package.files[place.file];
        let scope = &file.outline().scopes[file.outline().scope_at(name.start())];
        let own = scope.items.iter().find(|item| item.start == name.start()).and_then(|item| item.condition.clone());
        own.or_else(|| target::module_condition(package, file))
    }

    /// What of the target or the build a constant, type or import of this name depends on.
    pub fn dependence(&self, name: &str) -> Option<&str> {
        let package = &self.position.as_ref()?.package;
        package.dependence.get_or_init(|| Dependence::of(package)).cause(name)
    }
}

#[cfg(test)]
mod tests;
