//! Writes the structs that hold the fields of a twin, and what builds and opens a variant.

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};
use syn::Member;

use crate::ir::{Field, Record, Variant};
use crate::names::{hash, twin_type};

/// The generics of a record, in the ways that they are written.
pub struct Header {
    pub declared: TokenStream,
    pub named: TokenStream,
    pub bounds: TokenStream,
    pub real: TokenStream,
    pub twin: TokenStream,
}

/// A field of a generated struct: its visibility, its name or number, and its type.
pub type Column = (TokenStream, Member, TokenStream);

impl Header {
    pub fn of(record: &Record) -> Self {
        let name = &record.name;
        let twin = twin_type(&record.name);
        let named = record.generics.named();
        Self {
            declared: record.generics.declared(),
            bounds: record.generics.bounds(),
            real: quote!(#name<#named>),
            twin: quote!(#twin<#named>),
            named,
        }
    }

    /// A struct with the record's generics, after `lifetime`, and a last field that uses them all.
    pub fn define(
        &self,
        visibility: &TokenStream,
        name: &Ident,
        lifetime: Option<&TokenStream>,
        columns: &[Column],
    ) -> TokenStream {
        let Self { declared, bounds, real, .. } = self;
        let lifetime: Vec<&TokenStream> = lifetime.into_iter().collect();
        let marker = quote!(::core::marker::PhantomData<#(&#lifetime)* fn() -> #real>);
        let fields = columns.iter().map(|(visibility, member, ty)| match member {
            Member::Named(name) => quote!(#visibility #name: #ty),
            Member::Unnamed(_) => quote!(#visibility #ty),
        });
        if is_numbered(columns.iter().map(|(_, member, _)| member)) {
            quote!(#visibility struct #name<#(#lifetime,)* #declared>(#(#fields,)* #marker) where #bounds;)
        } else {
            quote!(#visibility struct #name<#(#lifetime,)* #declared> where #bounds { #(#fields,)* __marker: #marker })
        }
    }

    /// `Clone` and `Copy` for such a struct.
    pub fn copy(&self, ty: &TokenStream, conditions: &TokenStream) -> TokenStream {
        let Self { declared, bounds, .. } = self;
        quote! {
            impl<#declared> ::core::marker::Copy for #ty where #conditions #bounds {}
            impl<#declared> ::core::clone::Clone for #ty where #conditions #bounds {
                fn clone(&self) -> Self { *self }
            }
        }
    }
}

fn is_numbered<'m>(mut members: impl Iterator<Item = &'m Member>) -> bool {
    matches!(members.next(), Some(Member::Unnamed(_)))
}

/// A value of a struct that [`Header::define`] has made.
pub fn construct(name: &TokenStream, fields: &[(Member, TokenStream)]) -> TokenStream {
    let marker = if is_numbered(fields.iter().map(|(member, _)| member)) {
        Member::from(fields.len())
    } else {
        syn::parse_quote!(__marker)
    };
    let fields = fields.iter().map(|(member, value)| quote!(#member: #value));
    quote!(#name { #(#fields,)* #marker: ::core::marker::PhantomData })
}

impl Variant {
    /// An enum's twin keeps a variant's fields in a tuple.
    pub fn payload(&self) -> TokenStream {
        let twins = self.fields.iter().map(|field| &field.twin);
        quote!((#(#twins,)*))
    }

    /// Each field with a value, which `value` makes from the field and its position.
    pub fn with(&self, value: &dyn Fn(&Field, Member) -> TokenStream) -> Vec<(Member, TokenStream)> {
        self.fields
            .iter()
            .enumerate()
            .map(|(index, field)| (field.member.clone(), value(field, index.into())))
            .collect()
    }

    /// The same for the twin of a struct itself, which has a stand-in for each skipped field.
    pub fn with_skipped(&self, value: &dyn Fn(&Field, Member) -> TokenStream) -> Vec<(Member, TokenStream)> {
        let skipped = self.skipped.iter().map(|(_, member)| (member.clone(), quote!(__rt::SkippedField)));
        self.with(value).into_iter().chain(skipped).collect()
    }
}

/// The twin of an enum that has `variant`, with this payload; or one that has no variant at all.
pub fn tagged(record: &Record, variant: Option<&Variant>, payload: &TokenStream) -> TokenStream {
    let tag = variant.map_or(
        quote!(__rt::Value::nothing()?),
        |Variant { discriminant, .. }| quote!(at.literal::<::core::primitive::i128>(#discriminant)),
    );
    let payloads = record.variants.iter().filter(|other| !other.fields.is_empty()).map(|other| {
        let is_it = variant.is_some_and(|variant| variant.name == other.name);
        (
            Member::Named(other.name.clone()),
            if is_it { quote!(__rt::Payload(__rt::Some(#payload))) } else { quote!(__rt::Payload(__rt::None)) },
        )
    });
    construct(&quote!(Self), &std::iter::once((syn::parse_quote!(__tag), tag)).chain(payloads).collect::<Vec<_>>())
}

/// Implements `Case` for one variant, or for a struct.
pub fn case(record: &Record, header: &Header, variant: &Variant) -> TokenStream {
    let Header { declared, named, bounds, twin, .. } = header;
    let name = &variant.name;
    let discriminant = &variant.discriminant;
    let key = hash(&variant.name);
    let [owned, shared, mutable, partial] =
        ["Owned", "Shared", "Mutable", "Partial"].map(|mode| format_ident!("__{mode}"));
    let define = |name: &Ident, lifetime: Option<&TokenStream>, ty: &dyn Fn(&TokenStream) -> TokenStream| {
        let columns: Vec<Column> =
            variant.fields.iter().map(|field| (quote!(pub), field.member.clone(), ty(&field.twin))).collect();
        header.define(&quote!(pub), name, lifetime, &columns)
    };
    let definitions = [
        define(&owned, None, &|twin| twin.clone()),
        define(&shared, Some(&quote!('__p)), &|twin| quote!(&'__p #twin)),
        define(&mutable, Some(&quote!('__p)), &|twin| quote!(&'__p mut #twin)),
        define(&partial, None, &|twin| quote!(__rt::Option<#twin>)),
    ];
    let open = |parts: &Ident, borrow, payload| {
        let source =
            if record.is_enum && !variant.fields.is_empty() { quote!(self.#name.0 #payload?) } else { quote!(self) };
        let value = construct(
            &quote!(#parts),
            &variant.with(&|field, position| {
                let member = if record.is_enum { &position } else { &field.member };
                quote!(#borrow source.#member)
            }),
        );
        quote!({ let source = #source; __rt::Some(#value) })
    };
    let opened = [
        open(&owned, quote!(), quote!()),
        open(&shared, quote!(&), quote!(.as_ref())),
        open(&mutable, quote!(&mut), quote!(.as_mut())),
    ];
    let [open_owned, open_shared, open_mutable] = &opened;
    let blank = construct(&quote!(#partial), &variant.with(&|_, _| quote!(__rt::None)));
    let members: Vec<&Member> = variant.fields.iter().map(|field| &field.member).collect();
    let (parameter, key, test, build) = if record.is_enum {
        let built = tagged(record, Some(variant), &quote!((#(fields.#members?,)*)));
        (quote!(), quote!(#key), quote!(at.has_tag(self.__tag, #discriminant)), quote!(__rt::Some(#built)))
    } else {
        let built = construct(&quote!(Self), &variant.with_skipped(&|Field { member, .. }, _| quote!(fields.#member?)));
        let fill = quote!(if let __rt::Some(base) = base { #(fields.#members.get_or_insert(base.#members);)* });
        (
            quote!(const __NAME: ::core::primitive::u64),
            quote!(__NAME),
            quote!(at.literal(true)),
            quote!(#fill __rt::Some(#built)),
        )
    };
    quote! {
        const _: () = {
            #(#definitions)*

            impl<#declared #parameter> __rt::Case<#key> for #twin where #bounds {
                type Owned = #owned<#named>;
                type Shared<'__p> = #shared<'__p, #named> where Self: '__p;
                type Mutable<'__p> = #mutable<'__p, #named> where Self: '__p;
                type Partial = #partial<#named>;

                fn test(&self, at: __rt::At<'_>) -> __rt::Slope<::core::primitive::bool> { #test }
                fn owned(self) -> __rt::Option<#owned<#named>> #open_owned
                fn shared(&self) -> __rt::Option<#shared<'_, #named>> #open_shared
                fn mutable(&mut self) -> __rt::Option<#mutable<'_, #named>> #open_mutable
                fn blank() -> #partial<#named> { #blank }
                fn build(mut fields: #partial<#named>, base: __rt::Option<Self>, at: __rt::At<'_>) -> __rt::Option<Self> { #build }
            }
        };
    }
}
