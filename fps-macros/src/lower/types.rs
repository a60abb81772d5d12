//! Maps each written type to its twin.

use std::collections::{HashMap, HashSet};

use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};
use syn::spanned::Spanned;
use syn::visit::{self, Visit};
use syn::{Path, Type};

use super::refuse;
pub use crate::names::bare_type as bare;
use crate::names::known::{self, Trait};
use crate::names::twin_type;
use crate::replica::StandIn;
use crate::source::{Definition, Surroundings};

/// What is known of the names of types in one place.
#[derive(Clone)]
pub struct Types {
    pub surroundings: Surroundings,
    /// Type parameters that stand for closures; like those for iterators, they are twins already.
    pub closures: HashSet<String>,
    pub iterators: HashSet<String>,
    /// Type parameters whose `from` is `NumCast`'s.
    pub castable: HashSet<String>,
    /// Statements that compile only if the bounds name `num_traits`' own traits.
    pub checks: Vec<TokenStream>,
    /// For the replica, what stands for each of the closures and iterators.
    pub stand_ins: HashMap<String, StandIn>,
    /// A type parameter or `Self` may bring a trait's methods that no import shows.
    pub has_bounds: bool,
    /// The trait that is being implemented, which is in scope there.
    pub implemented: Option<Path>,
    /// The attributes around that quiet lints.
    pub allowed: Vec<syn::Attribute>,
    /// The functions with twins that the blocks around define.
    pub inner_functions: Vec<syn::Ident>,
    /// The type that is being implemented.
    pub self_type: Option<Type>,
}

/// The name of a type that is one plain word.
pub fn word(ty: &Type) -> Option<String> {
    let Type::Path(syn::TypePath { qself: None, path }) = bare(ty) else { return None };
    path.get_ident().map(ToString::to_string)
}

fn unannotated(name: &syn::Ident) -> syn::Result<()> {
    refuse(name, format!("`{name}` is not annotated: put `#[fps_analyze]` on its definition, or leave this out with `#[fps_analyze(skip)]`"))
}

/// Finds the first part of a type that can have no twin.
struct Refusal<'a>(&'a Types, syn::Result<()>);

impl Visit<'_> for Refusal<'_> {
    fn visit_type(&mut self, ty: &Type) {
        self.1 = self.1.clone().and_then(|()| match ty {
            Type::Ptr(_) => refuse(
                ty,
                "raw pointers cannot be analysed: use a reference, or leave this out with `#[fps_analyze(skip)]`",
            ),
            Type::BareFn(_) => refuse(ty, "function pointers cannot be analysed: take `impl Fn(..)` instead"),
            Type::TraitObject(_) => {
                refuse(ty, "trait objects cannot be analysed: use a type parameter with that bound")
            }
            Type::Path(path) => self.0.check_type_name(&path.path, path.path.segments.len() - 1),
            _ => Ok(()),
        });
        // A user's type may have skipped its parameters, so only the standard ones are looked into.
        if !matches!(ty, Type::Path(path) if path.path.segments.last().is_some_and(|last| last.ident != "Option" && last.ident != "Result"))
        {
            visit::visit_type(self, ty);
        }
    }
}

impl Types {
    pub fn new(surroundings: Surroundings) -> Self {
        Self {
            surroundings,
            closures: HashSet::new(),
            iterators: HashSet::new(),
            castable: HashSet::new(),
            checks: Vec::new(),
            stand_ins: HashMap::new(),
            has_bounds: false,
            implemented: None,
            allowed: Vec::new(),
            inner_functions: Vec::new(),
            self_type: None,
        }
    }

    /// Refuses the type that a segment of a path names, if it is known to have no twin.
    pub fn check_type_name(&self, path: &Path, index: usize) -> syn::Result<()> {
        let name = &path.segments[index].ident;
        let defined = self.surroundings.definitions(&name.to_string());
        let foreign = self.surroundings.expand(path).len() == 1
            || self
                .surroundings
                .expand(path)
                .first()
                .is_some_and(|root| !["crate", "super", "self"].contains(&root.as_str()));
        match known::refused_type(&name.to_string()).filter(|_| defined.is_empty() && foreign) {
            Some(reason) => refuse(name, reason),
            None if index == 0
                && matches!(
                    defined,
                    [Definition::Type { annotated: false } | Definition::Trait { annotated: false }]
                ) =>
            {
                unannotated(name)
            }
            None => Ok(()),
        }
    }

    /// What a trait's path means, if it is a standard one, and the trait's own name.
    pub fn standard_trait(&self, path: &Path) -> Option<(Trait, String)> {
        let name = self.surroundings.expand(path).pop()?;
        let own = path.segments.len() == 1 && !self.surroundings.definitions(&name).is_empty();
        Some((known::standard_trait(&name).filter(|_| !own)?, name))
    }

    /// Whether a path leads to a trait or a type of this crate, whatever standard name it has.
    pub fn is_own(&self, path: &Path) -> bool {
        self.surroundings.type_definition(path).is_some()
    }

    /// The path of the twin of a user's trait, without generic arguments.
    pub fn twin_trait(&self, path: &Path) -> syn::Result<TokenStream> {
        self.check_type_name(path, path.segments.len() - 1)?;
        if self.surroundings.type_definition(path) == Some(Definition::Trait { annotated: false }) {
            unannotated(&path.segments[path.segments.len() - 1].ident)?;
        }
        let span = path.span();
        let written: Vec<String> = path
            .leading_colon
            .iter()
            .map(|_| String::new())
            .chain(path.segments.iter().map(|segment| segment.ident.to_string()))
            .collect();
        let segments = self.surroundings.imported(&written[0]).filter(|_| written.len() == 1).unwrap_or(&written);
        let named = |(index, segment): (usize, &String)| {
            // `$crate` cannot be spelt anew.
            let original = path.segments.iter().find(|original| original.ident == segment);
            let name = match (original, segment.strip_prefix("r#")) {
                _ if segment.is_empty() => return None,
                (Some(original), _) => original.ident.clone(),
                (None, Some(raw)) => syn::Ident::new_raw(raw, span),
                (None, None) => syn::Ident::new(segment, span),
            };
            Some(if index + 1 == segments.len() { twin_type(&name) } else { name })
        };
        let names: Vec<Option<syn::Ident>> = segments.iter().enumerate().map(named).collect();
        Ok(quote!(#(#names)::*))
    }

    pub fn twin(&self, ty: &Type) -> syn::Result<TokenStream> {
        let mut refusal = Refusal(self, Ok(()));
        if !matches!(bare(ty), Type::ImplTrait(_)) {
            refusal.visit_type(ty);
        }
        refusal.1?;
        Ok(match bare(ty) {
            Type::Reference(reference) if word(&reference.elem).as_deref() != Some("str") => {
                let lifetime = &reference.lifetime;
                let mutability = &reference.mutability;
                let inner = self.twin(&reference.elem)?;
                quote!(&#lifetime #mutability #inner)
            }
            Type::Tuple(tuple) => {
                let parts: Vec<TokenStream> =
                    tuple.elems.iter().map(|part| self.twin(part)).collect::<syn::Result<_>>()?;
                quote!((#(#parts,)*))
            }
            Type::Array(syn::TypeArray { elem, len, .. }) => {
                let element = self.twin(elem)?;
                quote!([#element; #len])
            }
            Type::Slice(slice) => {
                let element = self.twin(&slice.elem)?;
                quote!([#element])
            }
            Type::ImplTrait(opaque) => {
                let bounds = self.twin_side_bounds(&opaque.bounds.iter().collect::<Vec<_>>())?;
                let bounds = bounds
                    .map_or_else(|| refuse(ty, "this `impl Trait` result cannot be analysed: name the type"), Ok)?;
                quote!(impl #(#bounds)+*)
            }
            Type::Infer(_) => quote!(_),
            Type::Never(_) => quote!(__rt::Twin<::core::convert::Infallible>),
            ty if self.is_twin_already(ty) => quote!(#ty),
            ty => quote_spanned!(ty.span()=> __rt::Twin<#ty>),
        })
    }

    /// Whether a type is a closure or an iterator, or a reference to one.
    pub fn is_twin_already(&self, ty: &Type) -> bool {
        self.is_closure(ty)
            || matches!(bare(ty), Type::Reference(inner) if self.is_twin_already(&inner.elem))
            || word(ty).is_some_and(|name| self.iterators.contains(&name))
    }

    pub fn is_closure(&self, ty: &Type) -> bool {
        matches!(bare(ty), Type::Reference(inner) if self.is_closure(&inner.elem))
            || word(ty).is_some_and(|name| self.closures.contains(&name))
    }
}
