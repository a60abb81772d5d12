//! Lowers `impl` blocks and traits.

use proc_macro2::{Ident, Span, TokenStream};
use quote::{format_ident, quote, quote_spanned, ToTokens};
use syn::{
    parse_quote, Error, Expr, ImplItem, ImplItemFn, ItemImpl, ItemTrait, Stmt, TraitItem, Type, TypeParamBound,
    Visibility,
};

use super::function::{self, Declarer, Owner, Parts};
use super::generics::last_arguments;
use super::refuse;
use super::types::Types;
use crate::ir::{Function, Impl, Item, Parameter, Passing, Shadow, Trait};
use crate::names::known::Trait as Standard;
use crate::names::{hash_of, replace, twin_function, twin_type};
use crate::parse::Arguments;
use crate::replica::evidence;
use crate::source::{Definition, Surroundings};

/// The constant by which an `impl` shows that it may skip a method: its trait has skipped it too.
/// Otherwise the twin of the trait's default would stand for the `impl`'s own method.
fn skipped(name: &Ident) -> TokenStream {
    let constant = format_ident!("skip_{}_in_the_trait_too", name, span = name.span());
    quote_spanned!(name.span()=> const #constant: () = ();)
}

pub fn of_impl(arguments: &Arguments, item: &ItemImpl, errors: &mut Vec<Error>) -> syn::Result<Item> {
    let mut types = Types::new(Surroundings::of(item.impl_token.span));
    let path = item.trait_.as_ref().map(|(_, path, _)| path);
    let standard = path.and_then(|path| types.standard_trait(path));
    // A trait of the crate's own gives no operator and no conversion, whatever its name.
    let has_twin = |(kind, _): &(Standard, String)| {
        matches!(kind, Standard::Operator | Standard::Comparison | Standard::Conversion | Standard::Deref)
    };
    let standard = match path
        .filter(|_| standard.as_ref().is_some_and(has_twin))
        .and_then(|path| types.surroundings.type_definition(path))
    {
        Some(Definition::Trait { annotated: true }) => None,
        Some(Definition::Trait { annotated: false }) => return Ok(Item::Plain),
        _ => standard,
    };
    types.implemented = path.map(super::call::without_arguments);
    types.self_type = Some((*item.self_ty).clone());
    types.allowed = crate::lints::allowed(&item.attrs);
    let twin_trait = match (path, &standard) {
        (None, _) => None,
        (Some(path), None) => {
            Some([types.twin_trait(path)?, last_arguments(path).to_token_stream()].into_iter().collect())
        }
        (
            Some(path),
            Some((Standard::Operator | Standard::Comparison | Standard::Conversion | Standard::Deref, name)),
        ) if name != "Eq" => {
            let name = Ident::new(name, Span::call_site());
            let generic = last_arguments(path);
            Some(quote!(__rt::real::#name #generic))
        }
        // Its methods have no twins, so a call of one is refused there.
        (Some(_), Some(_)) => return Ok(Item::Plain),
    };
    types.twin(&item.self_ty)?;
    let generics = types.generics(arguments, &item.generics, None)?;
    let self_type: &Type = &item.self_ty;
    let owner = if path.is_some() {
        Owner::Implementing
    } else {
        Owner::Declaring(Declarer {
            generics: &generics,
            self_type,
            path: quote!(<#self_type>),
            origin: quote!(__rt::agreement::Inherent),
        })
    };
    let mut members = Vec::new();
    let mut functions = Vec::new();
    let mut shadows = Vec::new();
    let is_deref = matches!(standard, Some((Standard::Deref, _)));
    for member in &item.items {
        match member {
            ImplItem::Type(syn::ImplItemType { ident, ty, .. }) if standard.is_some() => {
                let twin = types.twin(ty)?;
                members.push(if is_deref { quote!(type #ident = #twin;) } else { quote!(type #ident = #ty;) });
            }
            ImplItem::Fn(method) if is_deref => members.push(dereference(method)?),
            ImplItem::Fn(method) => {
                let arguments = arguments.inner(&method.attrs)?;
                let has_no_dispatch = path.is_none() && (arguments.skip || function::returns_opaque(&method.sig));
                shadows.extend(has_no_dispatch.then(|| Shadow {
                    name: method.sig.ident.clone(),
                    visibility: method.vis.clone(),
                    receiver: method.sig.receiver().filter(|receiver| receiver.colon_token.is_none()).map(Passing::of),
                    takes_method_calls: true,
                    takes_paths: arguments.skip,
                    attributes: TokenStream::new(),
                }));
                if arguments.skip {
                    members.extend(path.map(|_| skipped(&method.sig.ident)));
                    continue;
                }
                let parts = Parts {
                    attributes: &method.attrs,
                    visibility: &method.vis,
                    signature: &method.sig,
                    block: Some(&method.block),
                };
                match function::lower(&arguments, &types, &owner, &parts, errors) {
                    Ok(function) => functions.push(function),
                    Err(error) if path.is_some() => return Err(error),
                    Err(error) => errors.push(error),
                }
            }
            ImplItem::Macro(call) if path.is_some() => {
                return refuse(call, "a macro may define methods that cannot be seen: write them out")
            }
            _ => {}
        }
    }
    Ok(Item::Impl(Box::new(Impl { generics, self_type: self_type.clone(), twin_trait, members, functions, shadows })))
}

/// The twin of `deref` or `deref_mut`.
fn dereference(method: &ImplItemFn) -> syn::Result<TokenStream> {
    fn is_field(expr: &Expr) -> bool {
        matches!(expr, Expr::Field(field) if is_field(&field.base))
            || matches!(expr, Expr::Path(path) if path.path.is_ident("self"))
    }
    let [Stmt::Expr(Expr::Reference(borrow), None)] = &method.block.stmts[..] else {
        return refuse(
            &method.sig.ident,
            "only a `deref` that borrows a field, as in `&self.0`, can be analysed: call a method instead",
        );
    };
    if !is_field(&borrow.expr) {
        return refuse(borrow, "only a field can be borrowed in an analysed `deref`: call a method instead");
    }
    let name = twin_function(&method.sig.ident);
    let mutability = &borrow.mutability;
    let body = replace(borrow.to_token_stream(), &mut |word, _| (word == "self").then(|| quote!(this)));
    let own = quote!(
        __rt::Own::<Self>::INDEX
            || __rt::Own::<Self>::ITERATION
            || __rt::Own::<&Self>::ITERATION
            || __rt::Own::<&mut Self>::ITERATION
    );
    let field = hash_of(&borrow.expr.to_token_stream().to_string());
    let (constant, same_field) = match mutability {
        None => (Some(quote!(const FIELD: ::core::primitive::u64 = #field;)), None),
        Some(_) => (None, Some(quote_spanned!(name.span()=> __rt::real::require_field::<Self, #field>();))),
    };
    let check = quote_spanned!(name.span()=> const {
        use __rt::Lacks;
        ::core::assert!(!(#own), "a type with `Deref` and its own `Index` or `IntoIterator` cannot be analysed: `skip` this `impl`");
    });
    Ok(
        quote!(#constant #[inline] fn #name(this: &#mutability __rt::Twin<Self>) -> &#mutability <Self as __rt::real::Deref>::Target { #same_field #check #body }),
    )
}

pub fn of_trait(arguments: &Arguments, item: &ItemTrait, errors: &mut Vec<Error>) -> syn::Result<Item> {
    let mut types = Types::new(Surroundings::of(item.ident.span()));
    types.has_bounds = true;
    types.allowed = crate::lints::allowed(&item.attrs);
    let generics = types.generics(arguments, &item.generics, None)?;
    let mut supertraits =
        types.model_bounds(&parse_quote!(Self), &item.supertraits.iter().collect::<Vec<&TypeParamBound>>())?;
    let name = &item.ident;
    let twin = twin_type(&item.ident);
    let own_arguments: Vec<TokenStream> = generics
        .lifetimes
        .iter()
        .map(ToTokens::to_token_stream)
        .chain(generics.parameters.iter().map(|parameter| parameter.name.to_token_stream()))
        .collect();

    // Dispatch is for any type that implements the twin.
    let implementor: Type = parse_quote!(__Self);
    let mut open = generics.clone();
    open.parameters.push(Parameter { name: parse_quote!(__Self), constant: None, synthetic: false });
    open.predicates.push(quote!(__Self: #twin<#(#own_arguments),*>));
    let owner = Owner::Declaring(Declarer {
        generics: &open,
        self_type: &implementor,
        path: quote!(<__Self as #twin<#(#own_arguments),*>>),
        origin: evidence::origin(item),
    });

    let (mut members, mut functions, mut associated): (Vec<TokenStream>, Vec<Function>, Vec<TokenStream>) =
        Default::default();
    for member in &item.items {
        match member {
            TraitItem::Type(syn::TraitItemType { attrs, ident, bounds, .. }) if !arguments.inner(attrs)?.skip => {
                let bounds = types.model_bounds(
                    &parse_quote!(<Self as #name<#(#own_arguments),*>>::#ident),
                    &bounds.iter().collect::<Vec<_>>(),
                )?;
                associated.push(quote!(#ident: __rt::Data #(+ #bounds)*));
            }
            TraitItem::Fn(method) => {
                let arguments = arguments.inner(&method.attrs)?;
                if arguments.skip {
                    members.push(skipped(&method.sig.ident));
                    continue;
                }
                let parts = Parts {
                    attributes: &method.attrs,
                    visibility: &Visibility::Inherited,
                    signature: &method.sig,
                    block: method.default.as_ref(),
                };
                functions.push(function::lower(&arguments, &types, &owner, &parts, errors)?);
            }
            _ => {}
        }
    }
    supertraits.push(quote!(#name<#(#own_arguments,)* #(#associated),*>));
    let declared: Vec<TokenStream> =
        item.generics.params.iter().map(|parameter| crate::parse::strip(parameter.to_token_stream())).collect();
    Ok(Item::Trait(Box::new(Trait {
        name: name.clone(),
        visibility: item.vis.clone(),
        generics,
        declared,
        supertraits,
        members,
        functions,
    })))
}
