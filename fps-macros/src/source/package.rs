//! The source files of the crate that is being compiled, and what a path in them leads to.

use std::cell::{OnceCell, RefCell};
use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use proc_macro2::LineColumn;

use super::outline::{Definition, Item, Kind, Outline, Scope, Segments};
use super::target::Dependence;

pub struct File {
    pub path: PathBuf,
    pub text: String,
    /// Its module's path from the root.
    pub module: Segments,
    lines: OnceCell<Vec<usize>>,
    outline: OnceCell<Outline>,
}

/// Files are outlined only when asked about.
pub struct Package {
    pub files: Vec<File>,
    pub dependence: OnceCell<Dependence>,
}

/// A scope in one of the files.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub struct Place {
    pub file: usize,
    pub scope: usize,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Namespace {
    Types,
    Values,
}

#[derive(Clone, PartialEq, Debug)]
pub enum Meaning {
    Module(Place),
    /// An item, by its position in a scope.
    Item(Place, usize),
    /// A variant or an associated item, by its own name.
    Member(String),
    /// Something of another crate, or of the prelude.
    Foreign(Segments),
}

impl File {
    fn read(path: PathBuf, module: Segments) -> Option<Self> {
        let text = std::fs::read_to_string(&path).ok()?;
        Some(Self { path, text, module, lines: OnceCell::new(), outline: OnceCell::new() })
    }

    pub fn outline(&self) -> &Outline {
        self.outline.get_or_init(|| Outline::of(&self.text))
    }

    pub fn offset(&self, place: LineColumn) -> Option<usize> {
        let starts = || std::iter::once(0).chain(self.text.match_indices('\n').map(|(at, _)| at + 1)).collect();
        let start = *self.lines.get_or_init(starts).get(place.line.checked_sub(1)?)?;
        let offsets = self.text[start..].char_indices().map(|(offset, _)| start + offset);
        offsets.chain([self.text.len()]).nth(place.column)
    }
}

/// Adds the files of the modules that `files[parent]` declares under `module`, which lie in `folder`.
fn add_modules(files: &mut Vec<File>, parent: usize, folder: &Path, module: &[String]) {
    let mut entries: Vec<PathBuf> =
        folder.read_dir().into_iter().flatten().flatten().map(|entry| entry.path()).collect();
    entries.sort();
    for entry in entries {
        let Some(name) = entry.file_stem().and_then(|name| name.to_str()) else { continue };
        let inner = [module, &[name.to_owned()]].concat();
        let declares = |end: &str| files[parent].text.contains(&format!("mod {name}{end}"));
        let path = if entry.is_dir() { entry.join("mod.rs") } else { entry.clone() };
        if entry.is_dir() && declares(" {") {
            add_modules(files, parent, &entry, &inner);
        } else if declares(";") && path.extension().is_some_and(|extension| extension == "rs") {
            let Some(file) = File::read(path, inner.clone()) else { continue };
            files.push(file);
            add_modules(files, files.len() - 1, &folder.join(name), &inner);
        }
    }
}

/// Adds the files that `#[path]` and `include!` name. Their items are found, but no path leads to them.
fn add_named(files: &mut Vec<File>) {
    let mut parent = 0;
    while parent < files.len() {
        let File { path, text, .. } = &files[parent];
        let rests = ["path = \"", "include!(\""].into_iter().flat_map(|opening| text.split(opening).skip(1));
        let names = rests.filter_map(|rest| rest.split('"').next().filter(|name| name.ends_with(".rs")));
        for path in names.map(|name| path.with_file_name(name)).collect::<Vec<_>>() {
            let is_known = |file: &File| file.path.canonicalize().ok() == path.canonicalize().ok();
            let module = vec![String::new(), path.file_stem().unwrap_or_default().to_string_lossy().into()];
            if !files.iter().any(is_known) {
                files.extend(File::read(path, module));
            }
        }
        parent += 1;
    }
}

impl Package {
    fn new(files: Vec<File>) -> Self {
        Self { files, dependence: OnceCell::new() }
    }

    /// The crate whose root rustc was given.
    fn compiled() -> Option<Self> {
        let mut arguments = std::env::args_os().map(PathBuf::from);
        let root = arguments.find(|argument| argument.extension().is_some_and(|extension| extension == "rs"))?;
        let mut files = vec![File::read(root.clone(), Vec::new())?];
        let folder = root.parent().filter(|folder| !folder.as_os_str().is_empty());
        add_modules(&mut files, 0, folder.unwrap_or(Path::new(".")), &[]);
        add_named(&mut files);
        Some(Self::new(files))
    }

    #[cfg(test)]
    pub fn of_texts(texts: &[(&str, &str)]) -> Self {
        let file = |(module, text): &(&str, &str)| File {
            path: format!("{module}.rs").into(),
            text: (*text).into(),
            module: module.split_terminator('/').map(String::from).collect(),
            lines: OnceCell::new(),
            outline: OnceCell::new(),
        };
        Self::new(texts.iter().map(file).collect())
    }

    /// The package that has a file, and the file's position in it. One that `mod` does not lead to stands alone.
    pub fn around(path: &Path) -> Option<(Rc<Self>, usize)> {
        thread_local! {
            static COMPILED: Option<Rc<Package>> = Package::compiled().map(Rc::new);
            static LONE: RefCell<Option<Rc<Package>>> = const { RefCell::new(None) };
        }
        let plain = |path: &Path| path.strip_prefix(".").unwrap_or(path).to_owned();
        let position = |package: &Self| package.files.iter().position(|file| plain(&file.path) == plain(path));
        if let Some(found) =
            COMPILED.with(Clone::clone).and_then(|package| Some((Rc::clone(&package), position(&package)?)))
        {
            return Some(found);
        }
        let named = if path.ends_with("mod.rs") { path.parent()? } else { path };
        let file = File::read(path.to_owned(), vec![named.file_stem()?.to_string_lossy().into()])?;
        let last = LONE.take().filter(|last| position(last).is_some() && last.files[0].text == file.text);
        let package = last.unwrap_or_else(|| Rc::new(Self::new(vec![file])));
        LONE.set(Some(Rc::clone(&package)));
        Some((package, 0))
    }

    pub fn scope(&self, place: Place) -> &Scope {
        &self.files[place.file].outline().scopes[place.scope]
    }

    pub fn item(&self, meaning: &Meaning) -> Option<&Item> {
        let Meaning::Item(place, index) = meaning else { return None };
        Some(&self.scope(*place).items[*index])
    }

    /// The path from the root to the module that a place is in.
    pub fn module_path(&self, place: Place) -> Segments {
        let file = &self.files[place.file];
        let name = |scope: usize| match &file.outline().scopes[scope].kind {
            Kind::Module(name) => Some(name.clone()),
            _ => None,
        };
        let inline: Segments = file.outline().ancestors(place.scope).filter_map(name).collect();
        file.module.iter().cloned().chain(inline.into_iter().rev()).collect()
    }

    fn module_at(&self, path: &[String]) -> Option<Place> {
        if let Some(file) = self.files.iter().position(|file| file.module == path) {
            return Some(Place { file, scope: 0 });
        }
        let (name, above) = path.split_last()?;
        let parent = self.module_at(above)?;
        let is_it = |item: &&Item| item.name == *name && item.definition == Definition::Module;
        Some(Place { scope: self.scope(parent).items.iter().find(is_it)?.body?, ..parent })
    }

    /// The scopes whose names are visible at a place, from the inside out.
    pub fn visible(&self, place: Place) -> Vec<Place> {
        let outline = self.files[place.file].outline();
        let mut places = Vec::new();
        for scope in outline.ancestors(place.scope) {
            let kind = &outline.scopes[scope].kind;
            places.extend((!matches!(kind, Kind::Members | Kind::Inherent(_))).then_some(Place { scope, ..place }));
            if matches!(kind, Kind::Module(_)) {
                break;
            }
        }
        places
    }

    /// What a path leads to, if that can be told.
    pub fn resolve(&self, place: Place, path: &[String], namespace: Namespace) -> Option<Meaning> {
        Search::new(self).path(place, path, namespace)
    }

    /// What a meaning stands for, if it is an alias.
    pub fn unaliased(&self, meaning: Meaning) -> Meaning {
        const LONGEST_ALIASING: usize = 8;
        (0..LONGEST_ALIASING).fold(meaning, |meaning, _| match (&meaning, self.item(&meaning)) {
            (Meaning::Item(place, _), Some(item)) => {
                self.resolve(*place, &item.aliased, Namespace::Types).unwrap_or(meaning)
            }
            _ => meaning,
        })
    }

    /// The `cfg` attributes on the `mod` declarations that lead to a file. `None` if one of those is not found.
    pub fn conditions(&self, file: &File) -> Option<Vec<String>> {
        let declaration = |end| {
            let items = &self.scope(self.module_at(&file.module[..end])?).items;
            let mut named =
                items.iter().filter(|item| item.definition == Definition::Module && item.name == file.module[end]);
            named.next().filter(|_| named.next().is_none())?.attributes.clone()
        };
        Some((0..file.module.len()).map(declaration).collect::<Option<Vec<_>>>()?.concat())
    }

    /// Whether any of these globs may bring a type or a trait of this name.
    pub fn may_bring(&self, place: Place, globs: &[Segments], name: &str) -> bool {
        let mut search = Search::new(self);
        let brings = |glob: &Segments| match search.path(place, glob, Namespace::Types) {
            Some(Meaning::Module(module)) => search.name(module, name, Namespace::Types).is_some(),
            meaning => !matches!(meaning, Some(Meaning::Item(..))),
        };
        globs.iter().any(brings) || search.has_met_unknown_glob
    }
}

/// One resolution. A name that is being looked up has no meaning yet, which ends circles of globs.
struct Search<'a> {
    package: &'a Package,
    known: HashMap<(Place, String, Namespace), Option<Meaning>>,
    has_met_unknown_glob: bool,
}

impl<'a> Search<'a> {
    fn new(package: &'a Package) -> Self {
        Self { package, known: HashMap::new(), has_met_unknown_glob: false }
    }

    fn path(&mut self, place: Place, path: &[String], namespace: Namespace) -> Option<Meaning> {
        let (last, before) = path.split_last()?;
        let owner = if before.is_empty() { None } else { Some(self.path(place, before, Namespace::Types)?) };
        let package = self.package;
        let above = |place| package.module_at(package.module_path(place).split_last()?.1).map(Meaning::Module);
        match (owner, last.as_str()) {
            (None, "") => Some(Meaning::Foreign(Vec::new())),
            (None, "Self") => None,
            (None, "crate") => package.module_at(&[]).map(Meaning::Module),
            (None, "self") => package.visible(place).pop().map(Meaning::Module),
            (None, "super") => above(place),
            (Some(Meaning::Module(module)), "super") => above(module),
            (None, _) => {
                let found = package.visible(place).into_iter().find_map(|scope| self.name(scope, last, namespace));
                Some(found.unwrap_or_else(|| Meaning::Foreign(path.to_vec())))
            }
            (Some(Meaning::Module(module)), _) => self.name(module, last, namespace),
            (Some(Meaning::Foreign(owner)), _) => Some(Meaning::Foreign([owner, vec![last.clone()]].concat())),
            (Some(Meaning::Item(..) | Meaning::Member(_)), _) => Some(Meaning::Member(last.clone())),
        }
    }

    fn name(&mut self, place: Place, name: &str, namespace: Namespace) -> Option<Meaning> {
        let key = (place, name.to_owned(), namespace);
        if let Some(known) = self.known.get(&key) {
            return known.clone();
        }
        self.known.insert(key.clone(), None);
        let found = self.defined(place, name, namespace).or_else(|| self.imported(place, name, namespace));
        self.known.insert(key, found.clone());
        found
    }

    fn defined(&mut self, place: Place, name: &str, namespace: Namespace) -> Option<Meaning> {
        let items = &self.package.scope(place).items;
        let index = items.iter().position(|item| {
            item.name == name
                && match item.definition {
                    Definition::Function { .. } | Definition::Constant | Definition::Static => {
                        namespace == Namespace::Values
                    }
                    Definition::Type { .. } => true,
                    Definition::Trait { .. } | Definition::Alias | Definition::Module => namespace == Namespace::Types,
                    Definition::Macro => false,
                }
        })?;
        match (items[index].definition, items[index].body) {
            (Definition::Module, Some(scope)) => Some(Meaning::Module(Place { scope, ..place })),
            (Definition::Module, None) => {
                let path = [self.package.module_path(place), vec![name.to_owned()]].concat();
                self.package.module_at(&path).map(Meaning::Module)
            }
            _ => Some(Meaning::Item(place, index)),
        }
    }

    fn imported(&mut self, place: Place, name: &str, namespace: Namespace) -> Option<Meaning> {
        let imports = &self.package.scope(place).imports;
        let mut named = imports.iter().filter(|import| import.alias.as_deref() == Some(name));
        let mut globs = imports.iter().filter(|import| import.alias.is_none());
        named.find_map(|import| self.path(place, &import.path, namespace)).or_else(|| {
            globs.find_map(|glob| match self.path(place, &glob.path, Namespace::Types)? {
                Meaning::Module(module) if !self.is_private(module, name, place) => self.name(module, name, namespace),
                owner @ Meaning::Item(scope, _) => {
                    let variants = Place { scope: self.package.item(&owner)?.body?, ..scope };
                    let has = self.package.scope(variants).words.iter().any(|word| word == name)
                        && name.starts_with(char::is_uppercase);
                    has.then(|| Meaning::Member(name.to_owned()))
                }
                Meaning::Foreign(_) => {
                    self.has_met_unknown_glob = true;
                    None
                }
                _ => None,
            })
        })
    }

    /// Whether a module keeps a name from a place.
    fn is_private(&self, module: Place, name: &str, place: Place) -> bool {
        let scope = self.package.scope(module);
        let items = scope.items.iter().filter(|item| item.name == name).map(|item| item.is_public);
        let imports = scope.imports.iter().filter(|import| import.alias.as_deref() == Some(name));
        let is_public = items.chain(imports.map(|import| import.is_public)).max();
        is_public == Some(false) && !self.package.module_path(place).starts_with(&self.package.module_path(module))
    }
}
