//! Lowers structs and enums.

use proc_macro2::{Ident, TokenStream};
use quote::{quote, ToTokens};
use syn::punctuated::Punctuated;
use syn::{Attribute, Fields, ItemEnum, ItemStruct, Member, Path, Token, Type, Visibility};

use super::refuse;
use super::types::Types;
use crate::ir::{Field, Item, Override, Record, Shadow, Variant};
use crate::names::{is_named, known, last, replace_self, words};
use crate::parse::Arguments;
use crate::source::{Inherent, Surroundings};

/// The parts of a struct or enum that do not depend on which it is.
struct Declaration<'a> {
    attributes: &'a [Attribute],
    visibility: &'a Visibility,
    name: &'a Ident,
    generics: &'a syn::Generics,
    is_enum: bool,
}

pub fn of_struct(arguments: &Arguments, item: &ItemStruct) -> syn::Result<Item> {
    let declaration = Declaration {
        attributes: &item.attrs,
        visibility: &item.vis,
        name: &item.ident,
        generics: &item.generics,
        is_enum: false,
    };
    lower(arguments, &declaration, vec![(&item.ident, &item.fields, TokenStream::new())])
}

pub fn of_enum(arguments: &Arguments, item: &ItemEnum) -> syn::Result<Item> {
    let name = &item.ident;
    let is_plain =
        item.variants.iter().all(|variant| matches!(variant.fields, Fields::Unit)) && item.generics.params.is_empty();
    let representation = representation(&item.attrs);
    let mut base = quote!(0);
    let mut offset: i128 = 0;
    let mut variants = Vec::new();
    for syn::Variant { ident, fields, discriminant, attrs, .. } in &item.variants {
        if std::iter::once(attrs)
            .chain(fields.iter().map(|field| &field.attrs))
            .any(|attrs| arguments.inner(attrs).is_ok_and(|inner| inner.skip))
        {
            return refuse(
                ident,
                "a variant or its fields cannot be left out: move its data into a struct, and skip the fields of that",
            );
        }
        if let Some((_, value)) = discriminant {
            (base, offset) = (quote!(({ let value: ::core::primitive::#representation = #value; value as i128 })), 0);
        }
        let value = if is_plain { quote!(#name::#ident as i128) } else { quote!(#base + #offset) };
        let too_large = "a discriminant beyond `i128` cannot be analysed: give the variants smaller ones";
        let checked = quote!(const { ::core::assert!((#value) >= 0, #too_large); #value });
        variants.push((ident, fields, if representation == "u128" { checked } else { value }));
        offset += 1;
    }
    lower(
        arguments,
        &Declaration { attributes: &item.attrs, visibility: &item.vis, name, generics: &item.generics, is_enum: true },
        variants,
    )
}

/// The type of an enum's discriminants.
fn representation(attributes: &[Attribute]) -> Ident {
    let hints = attributes.iter().filter(|attribute| is_named(attribute.path(), "repr"));
    let named =
        hints.flat_map(|hint| words(hint.to_token_stream())).find(|word| known::is_primitive(&word.to_string()));
    named.unwrap_or_else(|| syn::parse_quote!(isize))
}

fn visibility(function: &Inherent) -> Visibility {
    if function.is_private {
        Visibility::Inherited
    } else {
        syn::parse_quote!(pub)
    }
}

fn attributes(function: &Inherent) -> TokenStream {
    let parsed = function.attributes.iter().flatten().filter_map(|text| syn::parse_str::<syn::Meta>(text).ok());
    quote!(#(#[#parsed])*)
}

fn shadow(function: &Inherent) -> Option<Shadow> {
    Some(Shadow {
        name: syn::parse_str(&function.name).ok().filter(|_| !function.is_annotated)?,
        visibility: visibility(function),
        receiver: function.receiver,
        takes_method_calls: known::is_universal(&function.name),
        takes_paths: true,
        attributes: attributes(function),
    })
}

fn overriding(function: &Inherent) -> Option<Override> {
    Some(Override {
        name: syn::parse_str(&function.name)
            .ok()
            .filter(|_| function.is_annotated && (function.is_contested || known::is_universal(&function.name)))?,
        visibility: visibility(function),
        receiver: function.receiver?,
        arguments: function.arguments,
        attributes: attributes(function),
    })
}

fn mentions(ty: &Type, word: &str) -> bool {
    words(ty.to_token_stream()).iter().any(|name| name == word)
}

fn lower(
    arguments: &Arguments,
    declaration: &Declaration<'_>,
    written: Vec<(&Ident, &Fields, TokenStream)>,
) -> syn::Result<Item> {
    let mut types = Types::new(Surroundings::of(declaration.name.span()));
    let name = declaration.name;
    let generic_arguments = declaration.generics.split_for_impl().1;
    let self_type: Type = syn::parse_quote!(#name #generic_arguments);
    let mut variants = Vec::new();
    for (name, fields, discriminant) in written {
        let mut variant = Variant { name: name.clone(), fields: Vec::new(), skipped: Vec::new(), discriminant };
        for (member, field) in fields.members().zip(fields) {
            if arguments.inner(&field.attrs)?.skip {
                variant.skipped.push((field.vis.clone(), member));
                continue;
            }
            let real: Type = syn::parse2(replace_self(field.ty.to_token_stream(), &self_type))?;
            variant.fields.push(Field { member, visibility: field.vis.clone(), twin: types.twin(&real)?, real });
        }
        if let (Some((_, Member::Unnamed(_))), Some(last)) = (variant.skipped.first(), variant.fields.last()) {
            if !matches!(&last.member, Member::Unnamed(index) if index.index as usize + 1 == variant.fields.len()) {
                return refuse(
                    &last.real,
                    "fields without names can be skipped only at the end: name the fields, or reorder them",
                );
            }
        }
        variants.push(variant);
    }
    let all = || variants.iter().flat_map(|variant| &variant.fields);
    let is_marker = |field: &Field| {
        field.real.to_token_stream().to_string().split('<').next().is_some_and(|head| head.contains("PhantomData"))
    };
    let used =
        |parameter: &Ident| all().any(|field| !is_marker(field) && mentions(&field.real, &parameter.to_string()));
    let mut generics = types.generics(arguments, declaration.generics, Some(&used))?;
    generics.predicates =
        generics.predicates.into_iter().map(|predicate| replace_self(predicate, &self_type)).collect();
    for field in all().filter(|field| matches!(&field.real, Type::Path(path) if path.qself.is_some() || path.path.segments.len() > 1 && used(&path.path.segments[0].ident) && declaration.generics.type_params().any(|parameter| parameter.ident == path.path.segments[0].ident))) {
        let ty = &field.real;
        generics.predicates.push(quote!(#ty: __rt::Data));
    }
    let derived = |attribute: &Attribute| -> Option<Punctuated<Path, Token![,]>> {
        attribute.parse_args_with(Punctuated::parse_terminated).ok().filter(|_| attribute.path().is_ident("derive"))
    };
    // `derive_more::Add` and the like are not the standard derives.
    let is_standard = |path: &Path| {
        let is_core = |root: &String| root == "core" || root == "std";
        match types.surroundings.foreign_path(path).as_deref() {
            Some([root, .., name]) => is_core(root) && last(path) == name,
            _ => path.segments.len() == 1 || is_core(&path.segments[0].ident.to_string()),
        }
    };
    let derives: Vec<String> = declaration
        .attributes
        .iter()
        .filter_map(derived)
        .flatten()
        .filter(is_standard)
        .filter_map(|path| Some(path.segments.last()?.ident.to_string()))
        .collect();
    let is_copy = !all().any(|field| mentions(&field.real, "mut"));
    let inherent = types.surroundings.inherent_functions(name, !declaration.generics.params.is_empty());
    Ok(Item::Record(Box::new(Record {
        name: name.clone(),
        visibility: declaration.visibility.clone(),
        generics,
        variants,
        is_enum: declaration.is_enum,
        derives,
        is_copy,
        shadows: inherent.iter().filter_map(shadow).collect(),
        overrides: inherent.iter().filter_map(overriding).collect(),
    })))
}
