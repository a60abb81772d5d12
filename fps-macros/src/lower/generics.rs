//! Generic parameters stay the user's own types, and gain the bounds that their twins need.

use proc_macro2::{Ident, TokenStream};
use quote::{quote, ToTokens};
use syn::{GenericArgument, GenericParam, Path, PathArguments, Type, TypeParamBound, WherePredicate};

use super::types::{word, Types};
use crate::ir::{Generics, Parameter};
use crate::names::known::Trait;
use crate::parse::Arguments;
use crate::replica::{item_of, StandIn};

/// The prefix of the parameters that stand for `impl Trait` arguments.
pub const SYNTHETIC: &str = "__Impl";

fn trait_path(bound: &TypeParamBound) -> Option<&Path> {
    let TypeParamBound::Trait(bound) = bound else { return None };
    Some(&bound.path)
}

pub fn last_arguments(path: &Path) -> &PathArguments {
    path.segments.last().map_or(&PathArguments::None, |last| &last.arguments)
}

/// A real type that has the bound of a closure or an iterator.
fn stand_in(bound: &TypeParamBound) -> Option<StandIn> {
    let TypeParamBound::Trait(syn::TraitBound { lifetimes, path, .. }) = bound else { return None };
    Some(match last_arguments(path) {
        PathArguments::Parenthesized(signature) => {
            StandIn { ty: syn::parse_quote!(#lifetimes fn #signature), item: None }
        }
        arguments => {
            let item = item_of(arguments)?;
            StandIn { ty: syn::parse_quote!(__rt::agreement::Items<#item>), item: Some(item.clone()) }
        }
    })
}

impl Types {
    /// The generic arguments of a trait, with each type mapped to its twin.
    fn twin_arguments(&self, path: &Path) -> syn::Result<(Vec<TokenStream>, Vec<TokenStream>)> {
        let mut types = Vec::new();
        let mut bindings = Vec::new();
        let PathArguments::AngleBracketed(angled) = last_arguments(path) else {
            return Ok((types, bindings));
        };
        for argument in &angled.args {
            match argument {
                GenericArgument::Type(ty) => types.push(self.twin(ty)?),
                GenericArgument::AssocType(syn::AssocType { ident, ty, .. }) => {
                    let twin = self.twin(ty)?;
                    bindings.push(quote!(#ident = #twin));
                }
                _ => {}
            }
        }
        Ok((types, bindings))
    }

    /// The bounds of the twin of a closure or an iterator, if these are the bounds of one.
    pub fn twin_side_bounds(&self, bounds: &[&TypeParamBound]) -> syn::Result<Option<Vec<TokenStream>>> {
        let mut twins = Vec::new();
        let mut found = false;
        for &bound in bounds {
            let Some(path) = trait_path(bound) else {
                twins.extend(matches!(bound, TypeParamBound::Lifetime(_)).then(|| bound.to_token_stream()));
                continue;
            };
            match (self.standard_trait(path), last_arguments(path)) {
                (Some((Trait::Closure, name)), PathArguments::Parenthesized(signature)) => {
                    let inputs: Vec<TokenStream> =
                        signature.inputs.iter().map(|ty| self.twin(ty)).collect::<syn::Result<_>>()?;
                    let name = Ident::new(&name, proc_macro2::Span::call_site());
                    let output = self.twin_output(&signature.output)?;
                    twins.push(
                        quote!(::core::ops::#name(__rt::At<'_>, __rt::Option<(#(#inputs,)*)>) -> __rt::Option<#output>),
                    );
                }
                (Some((Trait::Iterator, name)), _) => {
                    let bindings = self.twin_arguments(path)?.1;
                    twins.push(match name.as_str() {
                        "IntoIterator" => quote!(__rt::iter::IntoIterator<#(#bindings),*>),
                        "DoubleEndedIterator" => quote!(__rt::iter::DoubleEnded<#(#bindings),*>),
                        _ => quote!(__rt::iter::Iterator<#(#bindings),*>),
                    });
                }
                _ => {
                    twins.extend(path.is_ident("Copy").then(|| bound.to_token_stream()));
                    continue;
                }
            }
            found = true;
        }
        Ok(found.then_some(twins))
    }

    pub fn twin_output(&self, output: &syn::ReturnType) -> syn::Result<TokenStream> {
        match output {
            syn::ReturnType::Default => Ok(quote!(())),
            syn::ReturnType::Type(_, ty) => self.twin(ty),
        }
    }

    /// The further bounds that a type with these `bounds` needs for its twin to be used as it is.
    pub fn model_bounds(&mut self, ty: &Type, bounds: &[&TypeParamBound]) -> syn::Result<Vec<TokenStream>> {
        let mut direct = Vec::new();
        let mut on_twin = Vec::new();
        let paths: Vec<&Path> = bounds.iter().filter_map(|bound| trait_path(bound)).collect();
        let is_number = paths.iter().any(|path| matches!(self.standard_trait(path), Some((Trait::Number(..), _))));
        for path in paths {
            let arguments = last_arguments(path);
            let Some((kind, name)) = self.standard_trait(path) else {
                let twin = self.twin_trait(path)?;
                direct.push(quote!(#twin #arguments));
                // The trait may be an alias for `Float`.
                self.castable.extend(word(ty));
                continue;
            };
            let named = |name: &str| Ident::new(name, proc_macro2::Span::call_site());
            let (mut operands, bindings) = if matches!(kind, Trait::Operator | Trait::Comparison) {
                self.twin_arguments(path)?
            } else {
                Default::default()
            };
            // Numbers have all operators among themselves.
            let is_implied = is_number
                && operands.iter().all(|operand| self.twin(ty).is_ok_and(|own| own.to_string() == operand.to_string()));
            if operands.is_empty() && name != "Neg" && name != "Not" {
                operands.push(quote!(<#ty as __rt::Model>::Twin));
            }
            let trait_name = named(&name);
            match kind {
                Trait::Number(bound, genuine) => {
                    let bound = named(bound);
                    direct.push(quote!(__rt::num::#bound));
                    self.checks
                        .extend(genuine.map(named).map(|genuine| quote!(__rt::real::genuine::#genuine::<#ty>();)));
                    self.castable.extend(
                        word(ty)
                            .filter(|_| ["Float", "FloatCore", "Real", "NumCast", "PrimInt"].contains(&name.as_str())),
                    );
                }
                Trait::Operator if !is_implied => {
                    on_twin.push(quote!(__rt::ops::#trait_name<#(#operands,)* #(#bindings),*>))
                }
                Trait::Comparison => {
                    on_twin.extend((!is_implied).then(|| quote!(__rt::PartialEq<#(#operands),*>)));
                    on_twin.extend(
                        (!is_implied && name.ends_with("Ord")).then(|| quote!(__rt::PartialOrd<#(#operands),*>)),
                    );
                    let ord = if is_number { quote!(__rt::num::Ord) } else { quote!(__rt::real::Ord) };
                    direct.extend((name == "Ord").then_some(ord));
                }
                Trait::Conversion => direct.push(quote!(__rt::real::#trait_name #arguments)),
                Trait::Clone => on_twin.push(quote!(__rt::Duplicate)),
                _ => {}
            }
        }
        direct.extend((!on_twin.is_empty()).then(|| quote!(__rt::Model<Twin: #(#on_twin)+*>)));
        Ok(direct)
    }

    /// Lowers generics, and learns of their parameters. A struct passes the parameters that its
    /// fields use, and gets no bounds but that they have twins.
    pub fn generics(
        &mut self,
        arguments: &Arguments,
        generics: &syn::Generics,
        used: Option<&dyn Fn(&Ident) -> bool>,
    ) -> syn::Result<Generics> {
        let mut lowered = Generics::default();
        let mut bounded: Vec<(TokenStream, Type, Vec<&TypeParamBound>)> = Vec::new();
        let mut skipped = Vec::new();
        for parameter in &generics.params {
            match parameter {
                GenericParam::Lifetime(syn::LifetimeParam { lifetime, bounds, .. }) => {
                    lowered.lifetimes.push(lifetime.clone());
                    lowered.predicates.extend((!bounds.is_empty()).then(|| quote!(#lifetime: #bounds)));
                }
                GenericParam::Const(constant) => lowered.parameters.push(Parameter {
                    name: constant.ident.clone(),
                    constant: Some(constant.ty.clone()),
                    synthetic: false,
                }),
                GenericParam::Type(syn::TypeParam { attrs, ident, bounds, .. }) => {
                    lowered.parameters.push(Parameter {
                        name: ident.clone(),
                        constant: None,
                        synthetic: ident.to_string().starts_with(SYNTHETIC),
                    });
                    skipped.extend(
                        (arguments.inner(attrs)?.skip || used.is_some_and(|used| !used(ident)))
                            .then(|| ident.to_string()),
                    );
                    self.has_bounds = true;
                    bounded.push((TokenStream::new(), syn::parse_quote!(#ident), bounds.iter().collect()));
                }
            }
        }
        let declared = bounded.len();
        for predicate in generics.where_clause.iter().flat_map(|clause| &clause.predicates) {
            let WherePredicate::Type(syn::PredicateType { lifetimes, bounded_ty, bounds, .. }) = predicate else {
                lowered.predicates.push(predicate.to_token_stream());
                continue;
            };
            match bounded[..declared].iter_mut().find(|(_, ty, _)| lifetimes.is_none() && word(ty) == word(bounded_ty))
            {
                Some((_, _, known)) => known.extend(bounds),
                None => bounded.push((lifetimes.to_token_stream(), bounded_ty.clone(), bounds.iter().collect())),
            }
        }
        for (_, ty, bounds) in bounded[..declared].iter().filter(|_| used.is_none()) {
            for kind in bounds
                .iter()
                .filter_map(|bound| self.standard_trait(trait_path(bound)?))
                .collect::<Vec<(Trait, String)>>()
            {
                self.closures.extend(word(ty).filter(|_| kind.0 == Trait::Closure));
                self.iterators.extend(word(ty).filter(|_| kind.0 == Trait::Iterator));
            }
            let of_any_item = || StandIn { ty: syn::parse_quote!(__rt::agreement::Items<()>), item: None };
            let stand_in = || bounds.iter().find_map(|bound| stand_in(bound)).unwrap_or_else(of_any_item);
            self.stand_ins.extend(word(ty).zip(self.is_twin_already(ty).then(stand_in)));
        }
        for (index, (binder, ty, bounds)) in bounded.iter().enumerate() {
            if self.is_twin_already(ty) {
                let twins = self.twin_side_bounds(bounds)?.unwrap_or_default();
                lowered.predicates.push(quote!(#binder #ty: #(#twins)+*));
                continue;
            }
            let mut all: Vec<TokenStream> = bounds
                .iter()
                .map(ToTokens::to_token_stream)
                .filter(|bound| !bound.to_string().starts_with('?'))
                .collect();
            if !word(ty).is_some_and(|name| skipped.contains(&name)) {
                all.extend(if used.is_none() { self.model_bounds(ty, bounds)? } else { Vec::new() });
                let is_projection =
                    matches!(ty, Type::Path(path) if path.qself.is_some() || path.path.segments.len() > 1);
                all.extend((index < declared || is_projection).then(|| quote!(__rt::Data)));
            }
            lowered.predicates.push(quote!(#binder #ty: #(#all)+*));
        }
        Ok(lowered)
    }
}
