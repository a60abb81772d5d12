//! Makes explicit what a signature leaves implicit: `impl Trait` arguments and elided lifetimes.

use proc_macro2::Span;
use quote::format_ident;
use syn::visit_mut::{self, VisitMut};
use syn::{
    parse_quote, FnArg, GenericArgument, GenericParam, Lifetime, PathArguments, Signature, Type, TypeParamBound,
};

use super::generics::{last_arguments, SYNTHETIC};
use super::types::bare;

/// The type of each parameter, the receiver first.
pub fn parameter_types(signature: &Signature) -> impl Iterator<Item = &Type> {
    signature.inputs.iter().map(|input| match input {
        FnArg::Receiver(receiver) => &*receiver.ty,
        FnArg::Typed(typed) => &*typed.ty,
    })
}

fn visit_inputs(signature: &mut Signature, visitor: &mut dyn FnMut(&mut Type)) {
    for input in &mut signature.inputs {
        match input {
            FnArg::Receiver(receiver) => visitor(&mut receiver.ty),
            FnArg::Typed(typed) => visitor(&mut typed.ty),
        }
    }
}

struct Desugar(Vec<GenericParam>);

impl VisitMut for Desugar {
    fn visit_type_mut(&mut self, ty: &mut Type) {
        visit_mut::visit_type_mut(self, ty);
        if let Type::ImplTrait(syn::TypeImplTrait { bounds, .. }) = ty {
            let name = format_ident!("{SYNTHETIC}{}", self.0.len());
            self.0.push(parse_quote!(#name: #bounds));
            *ty = parse_quote!(#name);
        }
    }
}

/// Gives each `impl Trait` argument a type parameter.
pub fn name_impls(mut signature: Signature) -> Signature {
    let mut desugar = Desugar(Vec::new());
    visit_inputs(&mut signature, &mut |ty| desugar.visit_type_mut(ty));
    signature.generics.params.extend(desugar.0);
    signature
}

/// Replaces each argument `impl Into<T>` by `T`, which is what an input for it ranges over.
pub fn without_into(mut signature: Signature) -> Signature {
    visit_inputs(&mut signature, &mut |ty| {
        let Type::ImplTrait(opaque) = bare(ty) else { return };
        let Some(TypeParamBound::Trait(bound)) = opaque.bounds.first() else { return };
        if let (PathArguments::AngleBracketed(angled), true) =
            (last_arguments(&bound.path), bound.path.segments.iter().any(|segment| segment.ident == "Into"))
        {
            if let Some(GenericArgument::Type(target)) = angled.args.first() {
                *ty = target.clone();
            }
        }
    });
    signature
}

/// Names elided lifetimes: each anew, or all as `fixed`.
#[derive(Default)]
struct Lifetimes {
    fixed: Option<Lifetime>,
    first: Option<Lifetime>,
    named: Vec<Lifetime>,
}

impl VisitMut for Lifetimes {
    fn visit_type_reference_mut(&mut self, reference: &mut syn::TypeReference) {
        reference.lifetime.get_or_insert_with(|| parse_quote!('_));
        visit_mut::visit_type_reference_mut(self, reference);
    }

    fn visit_lifetime_mut(&mut self, lifetime: &mut Lifetime) {
        if lifetime.ident == "_" {
            *lifetime = self
                .fixed
                .clone()
                .unwrap_or_else(|| Lifetime::new(&format!("'__{}", self.named.len()), Span::call_site()));
            self.named.push(lifetime.clone());
        }
        self.first.get_or_insert_with(|| lifetime.clone());
    }

    // A closure's signature has lifetimes of its own.
    fn visit_parenthesized_generic_arguments_mut(&mut self, _: &mut syn::ParenthesizedGenericArguments) {}
}

/// Names every elided lifetime, and says whether the result had one.
pub fn name_lifetimes(mut signature: Signature) -> (Signature, bool) {
    let mut inputs = Lifetimes::default();
    visit_inputs(&mut signature, &mut |ty| inputs.visit_type_mut(ty));
    for parameter in signature.generics.type_params_mut() {
        inputs.visit_type_param_mut(parameter);
    }
    let mut output = Lifetimes { fixed: inputs.first.or_else(|| Some(parse_quote!('static))), ..Lifetimes::default() };
    output.visit_return_type_mut(&mut signature.output);
    for lifetime in inputs.named {
        signature.generics.params.insert(0, parse_quote!(#lifetime));
    }
    (signature, !output.named.is_empty())
}

struct Owned;

impl VisitMut for Owned {
    fn visit_type_mut(&mut self, ty: &mut Type) {
        match ty {
            Type::Reference(reference)
                if matches!(bare(&reference.elem), Type::Slice(_))
                    || super::types::word(&reference.elem).as_deref() == Some("str") =>
            {
                *ty = parse_quote!(())
            }
            Type::Reference(reference) => {
                *ty = (*reference.elem).clone();
                self.visit_type_mut(ty);
            }
            Type::Never(_) => *ty = parse_quote!(()),
            _ => visit_mut::visit_type_mut(self, ty),
        }
    }
}

/// A type with the same ranges as the result, and no references.
pub fn owned_result(signature: &Signature) -> Type {
    let syn::ReturnType::Type(_, ty) = &signature.output else { return parse_quote!(()) };
    let mut ty = (**ty).clone();
    Owned.visit_type_mut(&mut ty);
    ty
}
