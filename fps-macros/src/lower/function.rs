//! Lowers a function or a method: its twin, how it is found, and its public twins.

use proc_macro2::{Span, TokenStream};
use quote::{quote, ToTokens};
use syn::{Block, Error, FnArg, Pat, Signature, Type, Visibility};

use super::body::Lowerer;
use super::signature::{self, parameter_types};
use super::types::{bare, word, Types};
use super::{refuse, site};
use crate::ir::{Dispatch, Entry, Function, Generics, Input, Parameter, Passing};
use crate::names::replace_self;
use crate::parse::Arguments;

/// What a function belongs to.
pub enum Owner<'a> {
    None,
    Declaring(Declarer<'a>),
    /// An `impl` of a trait, which has the public twins and the dispatch already.
    Implementing,
}

/// An inherent `impl`, or a trait.
pub struct Declarer<'a> {
    pub generics: &'a Generics,
    pub self_type: &'a Type,
    /// The path to the twins of its functions.
    pub path: TokenStream,
    /// The type that stands for it.
    pub origin: TokenStream,
}

pub struct Parts<'a> {
    pub attributes: &'a [syn::Attribute],
    pub visibility: &'a Visibility,
    pub signature: &'a Signature,
    pub block: Option<&'a Block>,
}

pub fn returns_opaque(signature: &Signature) -> bool {
    matches!(&signature.output, syn::ReturnType::Type(_, ty) if matches!(bare(ty), Type::ImplTrait(_)))
}

/// The generics, parameters and result of a twin.
type Header = (Generics, Vec<TokenStream>, TokenStream);

fn header(arguments: &Arguments, types: &mut Types, signature: &Signature) -> syn::Result<Header> {
    let generics = types.generics(arguments, &signature.generics, None)?;
    let parameters = parameter_types(signature).map(|ty| types.twin(ty)).collect::<syn::Result<_>>()?;
    Ok((generics, parameters, types.twin_output(&signature.output)?))
}

pub fn lower(
    arguments: &Arguments,
    outer: &Types,
    owner: &Owner<'_>,
    parts: &Parts<'_>,
    errors: &mut Vec<Error>,
) -> syn::Result<Function> {
    let written = parts.signature;
    if let Some(keyword) = &written.asyncness {
        return refuse(
            keyword,
            "`async` cannot be analysed: move the arithmetic into a plain function, and annotate that",
        );
    }
    if let (Some(keyword), None) = (&written.unsafety, &arguments.returns) {
        return refuse(keyword, "`unsafe` cannot be analysed: state the result's range with `#[fps_analyze(returns = lo..=hi)]`, or `skip` it");
    }
    let plain = signature::name_impls(written.clone());
    // The twin's extra parameter has a lifetime, so the result can no longer elide one.
    let (explicit, borrows) = signature::name_lifetimes(plain.clone());
    let mut types = outer.clone();
    types.allowed.extend(crate::lints::allowed(parts.attributes));
    let (generics, parameters, output) = header(arguments, &mut types, if borrows { &explicit } else { &plain })?;
    let is_opaque = returns_opaque(written);
    let dispatch = match owner {
        Owner::Declaring(declarer) if written.receiver().is_some() && !is_opaque => {
            Some(dispatch(header(arguments, &mut outer.clone(), &explicit)?, &explicit, declarer))
        }
        _ => None,
    };
    let has_entry = !matches!(owner, Owner::Implementing)
        && !is_opaque
        && !parameter_types(&plain).any(|ty| types.is_twin_already(ty));
    let entry = has_entry.then(|| entry(arguments, outer.clone(), written, &generics)).transpose()?;
    let body = parts.block.map(|block| Lowerer::function(arguments, types, &plain, block, errors));
    Ok(Function {
        name: written.ident.clone(),
        visibility: parts.visibility.clone(),
        generics,
        parameters,
        output,
        body,
        receiver: written.receiver().map(Passing::of),
        dispatch,
        entry,
    })
}

fn dispatch(
    (own, parameters, output): Header,
    signature: &Signature,
    Declarer { generics: outer, self_type, path, origin }: &Declarer<'_>,
) -> Dispatch {
    let spelt = |tokens: &TokenStream| replace_self(tokens.clone(), self_type);
    let generics = Generics {
        lifetimes: [outer.lifetimes.clone(), own.lifetimes].concat(),
        parameters: [outer.parameters.clone(), own.parameters].concat(),
        predicates: outer.predicates.iter().chain(&own.predicates).map(spelt).collect(),
    };
    let receiver = spelt(&parameter_types(signature).next().to_token_stream());
    Dispatch {
        generics,
        receiver,
        parameters: parameters[1..].iter().map(spelt).collect(),
        output: spelt(&output),
        owner: path.clone(),
        origin: origin.clone(),
        self_type: self_type.to_token_stream(),
    }
}

/// How a parameter is passed, and the type under its reference.
fn passing(ty: &Type) -> (Passing, &Type) {
    match bare(ty) {
        Type::Reference(reference) if word(&reference.elem).as_deref() != Some("str") => {
            (if reference.mutability.is_some() { Passing::Mutable } else { Passing::Shared }, bare(&reference.elem))
        }
        ty => (Passing::Value, ty),
    }
}

/// A name for a parameter that is a pattern, which no other parameter has.
fn invented_name(signature: &Signature, index: usize) -> syn::Ident {
    let mut name = format!("argument_{index}");
    let has = |input: &FnArg, name: &str| matches!(input, FnArg::Typed(typed) if matches!(&*typed.pat, Pat::Ident(binding) if binding.ident == name));
    while signature.inputs.iter().any(|input| has(input, &name)) {
        name.push('_');
    }
    syn::Ident::new(&name, Span::mixed_site())
}

fn entry(arguments: &Arguments, mut types: Types, written: &Signature, twin: &Generics) -> syn::Result<Entry> {
    let signature = signature::name_lifetimes(signature::name_impls(signature::without_into(written.clone()))).0;
    let mut generics = types.generics(arguments, &signature.generics, None)?;
    let mut inputs = Vec::new();
    for (index, input) in signature.inputs.iter().enumerate() {
        let FnArg::Typed(typed) = input else { continue };
        let name = match &*typed.pat {
            Pat::Ident(binding) => binding.ident.clone(),
            _ => invented_name(&signature, index),
        };
        let (passing, ty) = passing(&typed.ty);
        let element: Option<&Type> = if let Type::Slice(slice) = ty { Some(&slice.elem) } else { None };
        inputs.push(Input {
            name,
            real: element.unwrap_or(ty).to_token_stream(),
            passing,
            is_slice: element.is_some(),
        });
    }
    let result = signature::owned_result(&signature).to_token_stream();
    let mentioned: String = inputs
        .iter()
        .map(|input| &input.real)
        .chain(&generics.predicates)
        .chain([&result])
        .map(ToString::to_string)
        .collect();
    generics.lifetimes.retain(|lifetime| mentioned.contains(&lifetime.to_string()));
    let name = |parameter: &Parameter| {
        if parameter.synthetic {
            quote!(_)
        } else {
            parameter.name.to_token_stream()
        }
    };
    let turbofish = [
        twin.parameters.iter().map(name).collect(),
        twin.parameters.iter().filter(|parameter| !parameter.synthetic).map(name).collect(),
    ];
    Ok(Entry {
        generics,
        site: site::of_name(&written.ident, 0),
        turbofish,
        receiver: written.receiver().map(|receiver| passing(&receiver.ty).0),
        inputs,
        result,
        runnable: arguments.returns.is_none()
            && !matches!(&written.output, syn::ReturnType::Type(_, ty) if matches!(bare(ty), Type::Never(_))),
    })
}
