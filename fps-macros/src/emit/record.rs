//! Writes the twin of a struct or enum, and the twins of its derives.

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote, ToTokens};
use syn::Member;

use super::shape::{case, construct, tagged, Column, Header};
use crate::ir::{Field, Record, Variant};
use crate::names::{known, twin_type};

/// What differs between the `Value` of a struct and that of an enum.
struct Layout {
    columns: Vec<Column>,
    ranges: Vec<Column>,
    /// The path to each column's `scalars`, `agrees` and `assign`.
    owners: Vec<TokenStream>,
    visit: TokenStream,
    read_ranges: TokenStream,
    nothing: TokenStream,
    lift: TokenStream,
    lower: TokenStream,
}

fn label(member: &Member) -> String {
    member.to_token_stream().to_string()
}

fn struct_layout(record: &Record, variant: &Variant) -> Layout {
    let fields = &variant.fields;
    let (members, labels): (Vec<&Member>, Vec<String>) =
        fields.iter().map(|field| (&field.member, label(&field.member))).unzip();
    let name = &record.name;
    let hidden = (!variant.skipped.is_empty()).then(|| quote!(this.inspect(|_| visitor.hidden());));
    let some = |name, value: &dyn Fn(&Field, Member) -> TokenStream| construct(&name, &variant.with_skipped(value));
    Layout {
        columns: fields
            .iter()
            .map(|field| (field.visibility.to_token_stream(), field.member.clone(), field.twin.clone()))
            .collect(),
        ranges: fields
            .iter()
            .map(|Field { member, twin, .. }| (quote!(pub), member.clone(), quote!(<#twin as __rt::Value>::Ranges)))
            .collect(),
        owners: vec![quote!(__rt::Value); fields.len()],
        visit: quote!(#hidden #(
            visitor.enter(__rt::Part::Field(#labels));
            __rt::Value::visit(this.map(|this| &this.#members), visitor);
            visitor.leave();
        )*),
        read_ranges: construct(
            &quote!(__Ranges),
            &variant.with(&|Field { twin, .. }, _| quote!(<#twin as __rt::Value>::ranges(source))),
        ),
        nothing: some(quote!(Self), &|_, _| quote!(__rt::Value::nothing()?)),
        // The braces copy a field, as a packed struct needs, where its type is sure to allow that.
        lift: some(quote!(Self), &|Field { member, real, .. }, _| match known::is_primitive(
            &real.to_token_stream().to_string(),
        ) {
            true => quote!(__rt::Value::lift(&{ real.#member }, at)?),
            false => quote!(__rt::Value::lift(&real.#member, at)?),
        }),
        lower: if variant.skipped.is_empty() {
            quote!(__rt::Some(#name { #(#members: __rt::Value::lower(&self.#members, at)?),* }))
        } else {
            quote!(__rt::None)
        },
    }
}

fn enum_layout(record: &Record) -> Layout {
    let name = &record.name;
    let filled: Vec<&Variant> = record.variants.iter().filter(|variant| !variant.fields.is_empty()).collect();
    let (names, labels): (Vec<&Ident>, Vec<String>) =
        filled.iter().map(|variant| (&variant.name, variant.name.to_string())).unzip();
    let tag = (quote!(), syn::parse_quote!(__tag), quote!(__rt::Slope<::core::primitive::i128>));
    let payloads = filled.iter().map(|variant| {
        (
            quote!(),
            Member::Named(variant.name.clone()),
            [quote!(__rt::Payload<), variant.payload(), quote!(>)].into_iter().collect(),
        )
    });
    let (mut ranges, mut reads, mut lifts, mut lowers): (
        Vec<Column>,
        Vec<(Member, TokenStream)>,
        TokenStream,
        TokenStream,
    ) = Default::default();
    for variant @ Variant { name: case, discriminant, fields, .. } in &record.variants {
        let member = Member::Named(case.clone());
        let payload = variant.payload();
        let (ty, read) = match fields.len() {
            0 => (quote!(::core::primitive::bool), quote!(tag.contains(#discriminant))),
            _ => (
                quote!(__rt::Option<<#payload as __rt::Value>::Ranges>),
                quote!(__rt::Payload::<#payload>::ranges(source, tag.contains(#discriminant))),
            ),
        };
        ranges.push((quote!(pub), member.clone(), ty));
        reads.push((member, read));
        let (members, positions): (Vec<&Member>, Vec<Member>) =
            fields.iter().enumerate().map(|(index, field)| (&field.member, Member::from(index))).unzip();
        let bound: Vec<Ident> = (0..fields.len()).map(|index| format_ident!("field{index}")).collect();
        let lifted = tagged(record, Some(variant), &quote!((#(__rt::Value::lift(#bound, at)?,)*)));
        lifts.extend(quote!(#name::#case { #(#members: ref #bound,)* .. } => #lifted,));
        lowers.extend(quote! {
            if tag == #discriminant {
                return __rt::Some(#name::#case { #(#members: __rt::Value::lower(&self.#case.0.as_ref()?.#positions, at)?),* });
            }
        });
    }
    let read = construct(&quote!(__Ranges), &reads);
    Layout {
        columns: std::iter::once(tag).chain(payloads).collect(),
        ranges,
        owners: std::iter::once(quote!(__rt::Value)).chain(filled.iter().map(|_| quote!(__rt::Payload))).collect(),
        visit: quote!(__rt::Value::visit(this.map(|this| &this.__tag), visitor); #(__rt::Payload::visit(this.map(|this| &this.#names), #labels, visitor);)*),
        read_ranges: quote!({ let tag = <__rt::Slope<::core::primitive::i128> as __rt::Value>::ranges(source); #read }),
        nothing: tagged(record, None, &TokenStream::new()),
        lift: quote!(match *real { #lifts }),
        lower: quote!(let tag = __rt::Value::lower(&self.__tag, at)?; #lowers __rt::None),
    }
}

pub fn emit(record: &Record) -> TokenStream {
    let header = Header::of(record);
    let Header { declared, named, bounds, real, twin } = &header;
    let layout = if record.is_enum { enum_layout(record) } else { struct_layout(record, &record.variants[0]) };
    let Layout { columns, ranges, owners, visit, read_ranges, nothing, lift, lower } = &layout;
    let skipped = record.variants.iter().flat_map(|variant| &variant.skipped);
    let skipped: Vec<Column> =
        skipped.map(|(visibility, member)| (quote!(#visibility), member.clone(), quote!(__rt::SkippedField))).collect();
    let skips = !skipped.is_empty();
    let overrides = record.overrides.iter().map(|method| super::function::overriding(real, method));
    let shadows = record.shadows.iter().map(|shadow| super::function::shadow(&record.generics, real, shadow));
    let definition = header.define(
        &record.visibility.to_token_stream(),
        &twin_type(&record.name),
        None,
        &[&columns[..], &skipped].concat(),
    );
    let members: Vec<&Member> = columns.iter().map(|(_, member, _)| member).collect();
    let twins: Vec<&TokenStream> =
        record.variants.iter().flat_map(|variant| &variant.fields).map(|field| &field.twin).collect();
    let borrowing = twins.iter().filter(|_| !record.generics.lifetimes.is_empty());
    let copy = record.is_copy.then(|| header.copy(twin, &quote!(#(#borrowing: ::core::marker::Copy,)*)));
    let cases: TokenStream = record.variants.iter().map(|variant| case(record, &header, variant)).collect();
    let ranges = ranges_type(record, &header, ranges);
    let traits = traits(record, &header);
    quote! {
        #definition #copy #ranges #cases #traits #(#shadows)*

        impl<#declared> #twin where #bounds { #(#overrides)* }
        impl<#declared> __rt::agreement::Concrete for #real where #bounds {}

        impl<#declared> __rt::Model for #real where #bounds {
            type Twin = #twin;
        }

        impl<#declared> __rt::Value for #twin where #bounds {
            type Real = #real;
            type Ranges = __Ranges<#named>;
            type Plain = Self;
            const BORROWS: ::core::primitive::bool = false #(|| <#twins as __rt::Value>::BORROWS)*;
            const DROPS: ::core::primitive::bool = { use __rt::Lacks; __rt::Own::<#real>::DROP #(|| <#twins as __rt::Value>::DROPS)* };
            const SKIPS: ::core::primitive::bool = #skips #(|| <#twins as __rt::Value>::SKIPS)*;

            fn plain(&self) -> &Self { self }
            fn visit(this: __rt::Option<&Self>, visitor: &mut dyn __rt::Visitor) { #visit }
            fn scalars(&mut self, each: __rt::EachScalar<'_>) { #(#owners::scalars(&mut self.#members, each);)* }
            fn agrees(&self, other: &Self) -> ::core::primitive::bool { true #(&& #owners::agrees(&self.#members, &other.#members))* }
            fn assign(&mut self, new: Self, writer: __rt::Writer<'_>) { #(#owners::assign(&mut self.#members, new.#members, writer);)* }
            fn ranges(source: &mut __rt::Source<'_>) -> Self::Ranges { #read_ranges }
            fn nothing() -> __rt::Option<Self> { __rt::Some(#nothing) }
            fn lift(real: &#real, at: __rt::At<'_>) -> __rt::Option<Self> { __rt::Some(#lift) }
            fn lower(&self, at: __rt::At<'_>) -> __rt::Option<#real> { #lower }
        }
    }
}

/// The struct that `Analysis::range` gives.
fn ranges_type(record: &Record, header: &Header, columns: &[Column]) -> TokenStream {
    let Header { declared, named, bounds, .. } = header;
    let name = record.name.to_string();
    let ty = quote!(__Ranges<#named>);
    let definition = header.define(&quote!(pub), &format_ident!("__Ranges"), None, columns);
    let copy = header.copy(&ty, &TokenStream::new());
    let (members, types): (Vec<&Member>, Vec<&TokenStream>) =
        columns.iter().map(|(_, member, ty)| (member, ty)).unzip();
    let labels = members.iter().map(|member| label(member));
    quote! {
        #definition #copy

        impl<#declared> ::core::fmt::Debug for #ty where #bounds {
            fn fmt(&self, f: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                f.debug_struct(#name)#(.field(#labels, &self.#members))*.finish()
            }
        }

        __rt::serialize!([<#declared>] #ty, [#bounds] #name #(, #members: #types)*);
    }
}

/// The traits that lead from the twin to the user's own impls, and the twins of the derives.
fn traits(record: &Record, header: &Header) -> TokenStream {
    let Header { declared, bounds, real, twin, .. } = header;
    let truth = quote!(__rt::Option<__rt::Slope<::core::primitive::bool>>);
    let order = quote!(__rt::Option<__rt::Maybe<__rt::Ordering>>);
    let forward = |name, functions: &[(&str, &TokenStream)]| {
        let functions = functions.iter().map(|(function, output)| {
            let function = format_ident!("{function}");
let twin = format_ident!("__fps_{function}");
            quote!(fn #function(&self, other: &__B, at: __rt::At<'_>) -> #output { <#real as __rt::real::#name<__B::Real>>::#twin(at, self, other) })
        });
        quote!(impl<#declared __B: __rt::Value> __rt::#name<__B> for #twin where #real: __rt::real::#name<__B::Real> + __rt::Model<Twin = Self>, #bounds { #(#functions)* })
    };
    let equality = forward(quote!(PartialEq), &[("eq", &truth), ("ne", &truth)]);
    let ordering = forward(
        quote!(PartialOrd),
        &[("partial_cmp", &order), ("lt", &truth), ("le", &truth), ("gt", &truth), ("ge", &truth)],
    );
    let cast = record.is_enum.then(|| {
        quote! {
            impl<#declared> __rt::Cast for #twin where #bounds {
                type Scalar = ::core::primitive::i128;
                fn scalar(self) -> __rt::Slope<Self::Scalar> { self.__tag }
            }
        }
    });
    let inputs = [quote!(#real), quote!(&#real), quote!(&mut #real)].map(|input| {
        quote! {
            impl<#declared> __rt::Input<#real> for #input where #bounds {
                fn twin(&self, at: __rt::At<'_>) -> __rt::Option<#twin> { at.lift::<#real>(self) }
            }
        }
    });
    let derives: TokenStream = record.derives.iter().map(|name| derive(record, header, name)).collect();
    quote! {
        #equality #ordering #cast #(#inputs)* #derives

        impl<#declared> __rt::Record for #twin where #bounds {}
        impl<#declared> __rt::Shape for #twin where #bounds {}

        impl<#declared> ::core::ops::Deref for #twin where for<'__x> #real: __rt::real::Deref + __rt::Model<Twin = Self>, #bounds {
            type Target = <#real as __rt::real::Deref>::Target;
            fn deref(&self) -> &Self::Target { <#real as __rt::real::Deref>::__fps_deref(self) }
        }

        impl<#declared> ::core::ops::DerefMut for #twin where for<'__x> #real: __rt::real::Deref + __rt::real::DerefMut + __rt::Model<Twin = Self>, #bounds {
            #[inline]
            fn deref_mut(&mut self) -> &mut Self::Target { <#real as __rt::real::DerefMut>::__fps_deref_mut(self) }
        }
    }
}

/// Whether the derived `eq` of Rust 1.95 compares a field before the others.
fn is_compared_first(ty: &syn::Type) -> bool {
    match ty {
        syn::Type::Reference(syn::TypeReference { elem, .. }) | syn::Type::Group(syn::TypeGroup { elem, .. }) => {
            is_compared_first(elem)
        }
        ty => Some(ty.to_token_stream().to_string())
            .is_some_and(|name| known::is_primitive(&name) && !name.ends_with("size")),
    }
}

/// The parts of `side` that a derived comparison looks at, in its order, as nested pairs.
fn compared(record: &Record, side: &TokenStream, is_equality: bool) -> TokenStream {
    let nested = |parts: Vec<TokenStream>| parts.iter().rev().fold(quote!(()), |rest, part| quote!((#part, #rest)));
    let fields = |variant: &Variant, owner: &TokenStream| {
        let mut fields: Vec<_> = variant.fields.iter().enumerate().collect();
        fields.sort_by_key(|(_, field)| is_equality && !is_compared_first(&field.real));
        let members =
            fields.into_iter().map(|(index, field)| if record.is_enum { index.into() } else { field.member.clone() });
        nested(members.map(|member| quote!(&#owner.#member)).collect())
    };
    if !record.is_enum {
        return fields(&record.variants[0], side);
    }
    let filled = record.variants.iter().filter(|variant| !variant.fields.is_empty());
    let guarded = filled.map(|variant @ Variant { name, discriminant, .. }| {
        let fields = fields(variant, &quote!(payload));
        quote!(__rt::Guarded(at.has_tag(#side.__tag, #discriminant), #side.#name.0.as_ref().map(|payload| #fields)))
    });
    nested(std::iter::once(quote!(#side.__tag)).chain(guarded).collect())
}

/// The twin of a derive. It applies only if each field's own implementation has a twin.
fn derive(record: &Record, header: &Header, name: &str) -> TokenStream {
    let Header { declared, bounds, real, twin, .. } = header;
    let fields: Vec<&Field> = record.variants.iter().flat_map(|variant| &variant.fields).collect();
    let (reals, twins): (Vec<&syn::Type>, Vec<&TokenStream>) =
        fields.iter().map(|field| (&field.real, &field.twin)).unzip();
    let owned = twins.iter().filter(|twin| !twin.to_string().starts_with('&'));
    let is_whole = record.variants.iter().all(|variant| variant.skipped.is_empty());
    let [a, b] = [quote!(a), quote!(b)].map(|side| compared(record, &side, name == "PartialEq"));
    let comparison = |name, needs: TokenStream, function, output, body| {
        quote!(impl<#declared> __rt::real::#name for #real where #(for<'__x> #twins: __rt::#needs,)* #bounds {
            fn #function(at: __rt::At<'_>, a: &#twin, b: &#twin) -> __rt::Option<#output> { #body }
        })
    };
    match name {
        "Clone" if record.is_copy => {
            quote!(impl<#declared> __rt::Duplicate for #twin where #(for<'__x> #owned: __rt::Duplicate,)* #bounds {})
        }
        "PartialEq" if is_whole => comparison(
            quote!(PartialEq),
            quote!(PartialEq),
            quote!(__fps_eq),
            quote!(__rt::Slope<::core::primitive::bool>),
            quote!(__rt::PartialEq::eq(&#a, &#b, at)),
        ),
        "PartialOrd" if is_whole => comparison(
            quote!(PartialOrd),
            quote!(PartialOrd),
            quote!(__fps_partial_cmp),
            quote!(__rt::Maybe<__rt::Ordering>),
            quote!(__rt::PartialOrd::partial_cmp(&#a, &#b, at)),
        ),
        "Ord" if is_whole && (!record.is_enum || fields.is_empty()) => {
            let tag = record.is_enum.then(|| quote!(__tag));
            let members = fields.iter().map(|field| field.member.to_token_stream()).chain(tag);
            let types = reals.iter().map(ToTokens::to_token_stream).chain([quote!(::core::primitive::i128)]);
            quote!(impl<#declared> __rt::real::Ord for #real where #(for<'__x> #reals: __rt::real::Ord,)* #bounds {
                fn __fps_cmp(at: __rt::At<'_>, a: &#twin, b: &#twin) -> __rt::Option<__rt::Ordering> {
                    __rt::Some(__rt::Ordering::EQUAL #(.or_else(at, || <#types as __rt::real::Ord>::__fps_cmp(at, &a.#members, &b.#members))?)*)
                }
            })
        }
        "Default" => {
            let (conditions, value) = if record.is_enum {
                (
                    quote!(#real: ::core::default::Default,),
                    quote!(at.lift::<#real>(&::core::default::Default::default())?),
                )
            } else {
                let default = |Field { real, .. }: &Field, position| quote!(at.for_element(#position, || <#real as __rt::real::Default>::__fps_default(at))?);
                (
                    quote!(#(for<'__x> #reals: __rt::real::Default,)*),
                    construct(&twin_type(&record.name).to_token_stream(), &record.variants[0].with_skipped(&default)),
                )
            };
            quote!(impl<#declared> __rt::real::Default for #real where #conditions #bounds {
                #[inline]
                fn __fps_default(at: __rt::At<'_>) -> __rt::Option<#twin> {
                    at.make::<#twin>();
                    __rt::Some(#value)
                }
            })
        }
        _ => TokenStream::new(),
    }
}
