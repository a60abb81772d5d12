//! Lowers calls: of functions, constructors and closures.

use proc_macro2::{Ident, TokenStream};
use quote::{quote, quote_spanned, ToTokens};
use syn::spanned::Spanned;
use syn::{parse_quote, Expr as Source, ExprPath, Member, Path, PathArguments, PathSegment};

use super::body::Lowerer;
use super::expression::{bare, word};
use super::generics::last_arguments;
use super::method::MICROMATH;
use super::refuse;
use crate::ir::{Expr, Pick};
use crate::names::known::{self, Trait};
use crate::names::{bare_type, is_capitalised, is_screaming, last, renamed, replace, twin_function, unmodelled};
use crate::parse::strip;
use crate::replica::Tie;
use crate::source::Definition;

/// The path without its last segment.
fn parent(path: &Path) -> Path {
    Path {
        leading_colon: path.leading_colon,
        segments: path.segments.iter().take(path.segments.len() - 1).cloned().collect(),
    }
}

pub fn without_arguments(path: &Path) -> Path {
    Path {
        leading_colon: path.leading_colon,
        segments: path.segments.iter().map(|segment| PathSegment::from(segment.ident.clone())).collect(),
    }
}

impl Lowerer<'_> {
    /// Whether a path is the variant of `Option` or `Result` with this name, without generic arguments.
    pub fn is_prelude(&self, path: &Path, name: &str) -> bool {
        path.is_ident(name)
            && self.types.surroundings.expand(path).len() == 1
            && !self.types.surroundings.is_own_value(path)
            && !self.inner_names.iter().any(|inner| inner == "*")
    }

    pub fn call(&mut self, whole: &Source, call: &syn::ExprCall) -> syn::Result<Expr> {
        let site = self.site(whole);
        if let Some(name) = word(&call.func).filter(|name| self.variable(name).is_some()) {
            self.mention(name, &[], true);
            let arguments = Expr::Wrap(quote!(__rt::Some), Box::new(Expr::Tuple(self.values(&call.args)?)));
            return Ok(Expr::Call(site, name.to_token_stream(), vec![arguments]));
        }
        let Source::Path(callee) = bare(&call.func) else {
            return refuse(
                &call.func,
                "only a function or a closure with a name can be called in analysed code: bind this with `let` first",
            );
        };
        let path = &callee.path;
        let name = last(&callee.path);
        if self.types.surroundings.expand(path).iter().any(|segment| segment == "micromath" || segment == "F32Ext") {
            return refuse(callee, MICROMATH);
        }
        let is_constant_function =
            path.segments.len() > 1 && name.to_string().len() > 1 && is_screaming(name) || name == "E";
        if is_capitalised(name) && callee.qself.is_none() && !(is_constant_function && call.args.is_empty()) {
            return self.constructor(site, path, call);
        }
        if let Some(expr) = self.trait_function(site, callee, call)? {
            return Ok(expr);
        }
        let function = match self.modelled(callee)? {
            Some((name, _)) if name == "trusted" => return self.trusted(site, callee, call),
            Some((name, _)) if name == "size_of" => return Ok(self.size_of(site, whole, callee)),
            Some((_, function)) => function,
            None => self.twin_path(callee)?,
        };
        let arguments = self.values(&call.args)?;
        Ok(self.rounded(site, name, Expr::Call(site, function, arguments)))
    }

    fn size_of(&mut self, site: usize, whole: &Source, callee: &ExprPath) -> Expr {
        let segments = self.types.surroundings.expand(&callee.path);
        if segments.iter().rev().nth(1).is_some_and(|module| module != "mem") {
            return Expr::Constant(site, quote!(const { #whole }));
        }
        self.replica.tie(callee, Tie::Function(quote!(::core::mem::size_of)));
        let generic = last_arguments(&callee.path);
        Expr::OfTarget(site, quote!(size_of #generic()))
    }

    fn constructor(&mut self, site: usize, path: &Path, call: &syn::ExprCall) -> syn::Result<Expr> {
        let mut arguments = self.values(&call.args)?;
        for (name, function) in [
            ("Some", quote!(__rt::Maybe::some)),
            ("Ok", quote!(__rt::Fallible::ok)),
            ("Err", quote!(__rt::Fallible::err)),
        ] {
            if self.is_prelude(path, name) && arguments.len() == 1 {
                let owner = if name == "Some" { quote!(option::Option) } else { quote!(result::Result) };
                self.replica.tie(call, Tie::Constructor(quote!(::core::#owner::#path(..) | #path(..))));
                return Ok(Expr::Wrap(function, Box::new(arguments.remove(0))));
            }
        }
        self.types.check_type_name(path, 0)?;
        self.replica.tie(call, Tie::Constructor(quote!(#path(..))));
        let fields: Vec<(Member, Expr)> =
            arguments.into_iter().enumerate().map(|(index, value)| (Member::from(index), value)).collect();
        Ok(Expr::Build { site, path: path.to_token_stream(), name: self.own_name(path), fields, base: None })
    }

    /// The name that a variant has in its enum. If that is unknown, it is one that only a struct answers to.
    pub fn own_name(&self, path: &Path) -> Ident {
        let name = self.types.surroundings.own_name(path).and_then(|name| syn::parse_str(&name).ok());
        let mut name: Ident = name.unwrap_or_else(|| parse_quote!(__unknown));
        name.set_span(last(path).span());
        name
    }

    pub fn struct_literal(&mut self, literal: &syn::ExprStruct) -> syn::Result<Expr> {
        self.types.check_type_name(&literal.path, 0)?;
        let fields = literal
            .fields
            .iter()
            .map(|field| Ok((field.member.clone(), self.value(&field.expr)?)))
            .collect::<syn::Result<_>>()?;
        let base = literal.rest.as_deref().map(|base| self.value(base)).transpose()?;
        Ok(Expr::Build {
            site: self.site_of(&literal.path),
            path: literal.path.to_token_stream(),
            name: self.own_name(&literal.path),
            fields,
            base: base.map(Box::new),
        })
    }

    /// The name and the model of a free function that has one. A check makes sure that it is that function.
    fn modelled(&mut self, callee: &ExprPath) -> syn::Result<Option<(String, TokenStream)>> {
        let mut segments = self.types.surroundings.expand(&callee.path);
        let Some(name) = segments.pop().filter(|_| callee.qself.is_none()) else {
            return Ok(None);
        };
        let is_own = segments.is_empty()
            && self
                .types
                .surroundings
                .definitions(&name)
                .iter()
                .any(|definition| matches!(definition, Definition::Function { .. }));
        let comes_from = |module: &str| {
            segments.last().map_or(!is_own && self.types.surroundings.draws_on(module, true), |parent| parent == module)
        };
        // These names are hardly anyone else's, so they are taken for the known ones unless defined here.
        let is_distinct = !is_own
            && segments
                .last()
                .is_none_or(|parent| !parent.starts_with(char::is_uppercase) && !known::is_primitive(parent));
        let span = callee.span();
        let written = without_arguments(&callee.path);
        let generic = last_arguments(&callee.path);
        let function = Ident::new(name.trim_start_matches("r#"), span);
        let (model, original) = match known::function(&name) {
            Some(("fps_runtime", _)) if is_distinct && name == "trusted" => {
                return Ok(Some((name, TokenStream::new())))
            }
            Some((module, example)) if comes_from(module) || module == "fps_runtime" && is_distinct => {
                let example =
                    if example.is_empty() { TokenStream::new() } else { syn::parse_str(&format!("::{example}"))? };
                (
                    quote_spanned!(span=> __rt::functions::#function #generic),
                    quote!(__rt::functions::originals::#function #example),
                )
            }
            None if name == "size_of" && !is_own => return Ok(Some((name, TokenStream::new()))),
            None if known::is_libm(&name)
                && (comes_from("libm") || segments.is_empty() && !is_own && name.ends_with('f')) =>
            {
                (quote_spanned!(span=> __rt::libm::#function), quote!(__rt::libm::real::#function))
            }
            _ if segments.first().is_some_and(|root| ["core", "std", "libm"].contains(&root.as_str()))
                && !segments.iter().any(|segment| segment.starts_with(char::is_uppercase)) =>
            {
                return refuse(callee, format!("`{name}` has no model: write it out, or state its result's range with `fps_runtime::trusted(range, || ..)`"));
            }
            _ => return Ok(None),
        };
        Ok(Some((name, quote_spanned!(span=> { __rt::same(&#original, &#written); #model }))))
    }

    /// `trusted(range, || ..)`: the closure is only type-checked, on the original types of the variables.
    fn trusted(&mut self, site: usize, callee: &ExprPath, call: &syn::ExprCall) -> syn::Result<Expr> {
        let [range, read] = call
            .args
            .iter()
            .collect::<Vec<&Source>>()
            .try_into()
            .or_else(|_| refuse(call, "`trusted` takes a range and a closure"))?;
        let mut variables = Vec::new();
        let read = replace(strip(read.to_token_stream()), &mut |name, _| {
            let known = self.variable(name).map(|_| renamed(name))?;
            variables.extend((!variables.contains(&known)).then(|| known.clone()));
            Some(known.to_token_stream())
        });
        let typed = quote!(|| {
            __rt::same(&__rt::functions::originals::trusted::<u8, fn() -> u8>, &#callee);
            #(let #variables = __rt::original(&#variables);)*
            (#read)()
        });
        Ok(Expr::Call(site, quote!(__rt::functions::trusted), vec![self.value(range)?, Expr::Verbatim(typed)]))
    }

    /// A function of a standard trait, called by the trait's name, as in `Float::sqrt(x)`.
    fn trait_function(&mut self, site: usize, callee: &ExprPath, call: &syn::ExprCall) -> syn::Result<Option<Expr>> {
        if callee.path.segments.len() < 2 {
            return Ok(None);
        }
        let owner = parent(&callee.path);
        let name = last(&callee.path);
        let standard =
            self.types.standard_trait(&owner).filter(|(kind, _)| *kind != Trait::Inert && !self.types.is_own(&owner));
        let Some((kind, standard)) = standard else { return Ok(None) };
        let standard = Ident::new(&standard, name.span());
        self.replica.tie(callee, Tie::Function(quote!(__rt::agreement::genuine::#standard::#name)));
        let target = callee.qself.as_ref().map(|qself| &*qself.ty);
        let twin = if name == "from" && kind != Trait::Conversion {
            Ident::new("__fps_num_cast", name.span())
        } else {
            twin_function(name)
        };
        let function = match (target, name.to_string().as_str(), kind) {
            (Some(target), _, Trait::Number(..)) => {
                quote_spanned!(name.span()=> { __rt::scalar::<#target>(); <#target>::#twin })
            }
            (Some(target), "from" | "try_from" | "default", _) => {
                let arguments = match last_arguments(&owner) {
                    PathArguments::None if name != "default" => quote!(<_>),
                    arguments => arguments.to_token_stream(),
                };
                quote!(<#target as __rt::real::#standard #arguments>::#twin)
            }
            (None, "from", Trait::Number(..)) => quote!(__rt::functions::cast),
            (None, "default" | "from" | "zero" | "one", _) => quote!(__rt::functions::#name),
            (None, _, Trait::Number(..)) if call.args.is_empty() => {
                return refuse(callee, "name the type here, as in `T::nan()`")
            }
            _ => {
                let names_types = target.is_some() || !last_arguments(&owner).is_none();
                if names_types && kind != Trait::Iterator || kind == Trait::Comparison {
                    self.replica.tie(call, Tie::Uncoerced);
                }
                let mut arguments = call.args.iter();
                let Some(receiver) = arguments.next() else {
                    return refuse(callee, "this function has no model");
                };
                let receiver = self.value(receiver)?;
                let arguments = self.values(arguments)?;
                return Ok(Some(Expr::Method {
                    site,
                    receiver: Box::new(receiver),
                    by_value: true,
                    pick: Pick::Model,
                    name: name.clone(),
                    turbofish: TokenStream::new(),
                    arguments,
                }));
            }
        };
        Ok(Some(Expr::Call(site, function, self.values(&call.args)?)))
    }

    /// The twin of an annotated function, or of an associated function.
    pub fn twin_path(&mut self, callee: &ExprPath) -> syn::Result<TokenStream> {
        let path = &callee.path;
        let name = last(&callee.path);
        let owner = parent(path);
        let generic = last_arguments(path);
        let mut twin = twin_function(name);
        if let Some(syn::QSelf { ty, position, .. }) = &callee.qself {
            let twin_trait = (*position > 0).then(|| self.types.twin_trait(&owner)).transpose()?;
            let arguments = last_arguments(&owner);
            let via = twin_trait.map(|twin_trait| quote!(as #twin_trait #arguments));
            if *position == 0 {
                self.refuse_unmodelled(ty, name)?;
                self.tie_to_trait(callee);
            }
            return Ok(quote!(<#ty #via>::#twin #generic));
        }
        if let Some(ty) =
            owner.segments.last().filter(|ty| is_capitalised(&ty.ident) || known::is_primitive(&ty.ident.to_string()))
        {
            self.types.check_type_name(&owner, owner.segments.len() - 1)?;
            self.refuse_micromath(name, known::is_primitive(&ty.ident.to_string()))?;
            if name == "from" && self.types.castable.contains(&ty.ident.to_string()) {
                twin = Ident::new("__fps_num_cast", name.span());
            }
            self.refuse_unmodelled(&parse_quote!(#owner), name)?;
            self.tie_to_trait(callee);
            return Ok(quote!(#owner::#twin #generic));
        }
        let text = name.to_string();
        let segments = self.types.surroundings.expand(path);
        let defined = if segments.len() == 1 { self.types.surroundings.definitions(&text) } else { &[] };
        let is_inner = segments.len() == 1 && self.types.inner_functions.contains(name);
        let may_be_hidden = !is_inner || self.inner_names.iter().any(|name| name == "*");
        let is_plain = is_inner && defined != [Definition::Function { annotated: true }];
        if is_plain || may_be_hidden && self.types.surroundings.is_unannotated_function(path) {
            return refuse(name, format!("`{name}` is not annotated: put `#[fps_analyze]` on it, or `#[fps_analyze(returns = lo..=hi)]` to assume its result's range"));
        }
        // A function with the name of its module has its twin in that module.
        let module = match (&segments[..], self.types.surroundings.imported(&text)) {
            ([only], _) if *only == self.types.surroundings.module && !defined.is_empty() => Some(parse_quote!(self)),
            ([.., module, function], _) if module == function && path.segments.len() > 1 => Some(owner),
            ([.., module, function], Some(import)) if module == function => {
                syn::parse_str(&import[..import.len() - 1].join("::")).ok()
            }
            _ => None,
        };
        let companion = module.unwrap_or_else(|| without_arguments(path));
        let call = Ident::new("__fps_call", name.span());
        // The hidden type of an inner function hides any other.
        if !is_inner {
            self.replica.tie(callee, Tie::Function(quote_spanned!(name.span()=> #companion::__fps_original)));
        }
        Ok(quote!(#companion::#call #generic))
    }

    /// A standard type's own function, or that of a bound, comes before that of a user's trait, which has a twin.
    fn refuse_unmodelled(&self, owner: &syn::Type, name: &Ident) -> syn::Result<()> {
        let is_self = super::types::word(owner).as_deref() == Some("Self");
        let owner = self.types.self_type.as_ref().filter(|_| is_self).unwrap_or(owner);
        let own_name = match bare_type(owner) {
            syn::Type::Path(syn::TypePath { qself: None, path }) => self.types.surroundings.type_name(path),
            syn::Type::Array(_) => "array".into(),
            _ => return Ok(()),
        };
        let is_number = self.types.castable.contains(&own_name);
        if unmodelled::is_function_of(if is_number { "number" } else { &own_name }, &name.to_string()) {
            return refuse(name, format!("`{name}` has no model: write it out, or state its result's range with `fps_runtime::trusted(range, || ..)`"));
        }
        Ok(())
    }

    /// The model of `f32::zero` is at hand whatever trait gives the original that function. With the real
    /// one imported, any other is ambiguous.
    fn tie_to_trait(&mut self, callee: &ExprPath) {
        let name = last(&callee.path);
        let surroundings = &self.types.surroundings;
        let candidates = known::traits_of_function(&name.to_string());
        let fallback = candidates.first().filter(|_| candidates.len() == 1 || !surroundings.is_unknown());
        let imported = candidates.iter().find(|standard| surroundings.imports(standard));
        if let Some(standard) = imported.or(fallback) {
            let standard = Ident::new(standard, name.span());
            self.replica.tie(callee, Tie::Trait(quote!(__rt::agreement::genuine::#standard)));
        }
    }
}
