//! The arguments of the attribute, on the item and inside it.

use proc_macro2::{Delimiter, Group, TokenStream, TokenTree};
use quote::quote;
use syn::meta::ParseNestedMeta;
use syn::parse::{Parse, Parser};
use syn::punctuated::Punctuated;
use syn::{parse_quote, Attribute, Expr, Ident, Meta, Path, Token};

use crate::names::{is_named, one_build};

const ALARM_KINDS: [&str; 4] = ["Nan", "Overflow", "DivisionByZero", "Panic"];

#[derive(Clone)]
pub struct Arguments {
    pub runtime: Path,
    pub unroll: Option<Expr>,
    /// The accepted kinds of alarm, one bit each in the order of `AlarmKind`.
    pub accepted: u8,
    pub skip: bool,
    pub returns: Option<Expr>,
    pub entry_only: bool,
    /// The original has been written already: see `cfg`.
    pub twin_only: bool,
    /// The `cfg` predicates inside it that were decided as on the host: see `cfg`.
    pub decided: Vec<String>,
}

impl Default for Arguments {
    fn default() -> Self {
        Self {
            runtime: parse_quote!(::fps_runtime),
            unroll: None,
            accepted: 0,
            skip: false,
            returns: None,
            entry_only: false,
            twin_only: false,
            decided: Vec::new(),
        }
    }
}

pub fn is_ours(path: &Path) -> bool {
    path.segments.last().is_some_and(|last| last.ident == "fps_analyze")
}

/// What follows the `=` of an argument.
fn value<T: Parse>(meta: &ParseNestedMeta<'_>, example: &str) -> syn::Result<T> {
    let parsed = meta.value().and_then(|rest| rest.parse());
    parsed.map_err(|_| syn::Error::new_spanned(&meta.path, format!("write this argument as in `{example}`")))
}

impl Arguments {
    /// These, with more arguments applied.
    pub fn and(mut self, tokens: TokenStream) -> syn::Result<Self> {
        syn::meta::parser(|meta| self.set(&meta)).parse2(tokens)?;
        Ok(self)
    }

    fn set(&mut self, meta: &ParseNestedMeta<'_>) -> syn::Result<()> {
        match meta.path.get_ident().map(Ident::to_string).as_deref() {
            Some("crate") => self.runtime = value(meta, "crate = my_runtime")?,
            Some("unroll") => {
                let count = value(meta, "unroll = 100")?;
                if matches!(&count, Expr::Unary(_))
                    || matches!(&count, Expr::Lit(count) if !matches!(&count.lit, syn::Lit::Int(n) if n.base10_parse::<u32>().is_ok()))
                {
                    return Err(syn::Error::new_spanned(
                        count,
                        "`unroll` takes a number of iterations that fits `u32`, as in `unroll = 100`",
                    ));
                }
                self.unroll = Some(count);
            }
            Some("returns") => self.returns = Some(value(meta, "returns = 0.0..=1.0")?),
            Some("accept") => {
                let kind: Ident = value(meta, "accept = Overflow")?;
                let index = ALARM_KINDS.iter().position(|name| kind == name);
                self.accepted |= 1
                    << index.ok_or_else(|| {
                        syn::Error::new(kind.span(), "expected `Nan`, `Overflow`, `DivisionByZero` or `Panic`")
                    })?;
            }
            Some("skip") => self.skip = true,
            Some("entry_only") => self.entry_only = true,
            Some("__decided") => self.decided.push(value::<syn::LitStr>(meta, "")?.value()),
            Some("__twin_only") => self.twin_only = true,
            _ => {
                return Err(meta.error(
                    "unknown argument: expected `unroll`, `skip`, `crate`, `returns`, `accept` or `entry_only`",
                ))
            }
        }
        Ok(())
    }

    /// The arguments for something inside the item, which has these attributes.
    pub fn inner(&self, attributes: &[Attribute]) -> syn::Result<Self> {
        let inherited = Self { skip: false, returns: None, entry_only: false, ..self.clone() };
        attributes.iter().try_fold(inherited, |arguments, attribute| match &attribute.meta {
            Meta::List(list) if is_ours(&list.path) => arguments.and(list.tokens.clone()),
            _ => Ok(arguments),
        })
    }
}

/// The predicate of a `cfg_attr`, which may be `true` or `false`, and its attributes.
pub fn conditional(list: &syn::MetaList) -> Option<(TokenStream, Vec<Meta>)> {
    let mut tokens = is_named(&list.path, "cfg_attr").then(|| list.tokens.clone().into_iter())?;
    let is_comma = |token: &TokenTree| matches!(token, TokenTree::Punct(punct) if punct.as_char() == ',');
    let predicate = tokens.by_ref().take_while(|token| !is_comma(token)).collect();
    let attributes = Punctuated::<Meta, Token![,]>::parse_terminated.parse2(tokens.collect()).ok()?;
    Some((predicate, attributes.into_iter().collect()))
}

/// What is left of an attribute, given the tokens in its brackets, once ours are taken out.
fn foreign(tokens: TokenStream) -> Option<TokenStream> {
    match syn::parse2::<Meta>(tokens.clone()) {
        Ok(meta) if is_ours(meta.path()) || meta.path().is_ident(&one_build()) => None,
        Ok(Meta::List(list)) if list.tokens.to_string().contains("fps_analyze") => {
            let Some((predicate, mut kept)) = conditional(&list) else { return Some(tokens) };
            kept.retain(|part| !is_ours(part.path()));
            (!kept.is_empty()).then(|| quote!(cfg_attr(#predicate, #(#kept),*)))
        }
        _ => Some(tokens),
    }
}

/// The tokens without our inner attributes; unchanged, spans and all, where there are none.
pub fn strip(tokens: TokenStream) -> TokenStream {
    let text = tokens.to_string();
    if !text.contains("fps_analyze") && !text.contains(&one_build().to_string()) {
        return tokens;
    }
    let mut kept = Vec::new();
    for token in tokens {
        let TokenTree::Group(group) = token else {
            kept.push(token);
            continue;
        };
        let is_attribute = group.delimiter() == Delimiter::Bracket
            && matches!(kept.last(), Some(TokenTree::Punct(hash)) if hash.as_char() == '#');
        match if is_attribute { foreign(group.stream()) } else { Some(strip(group.stream())) } {
            Some(inner) => {
                let mut rebuilt = Group::new(group.delimiter(), inner);
                rebuilt.set_span(group.span());
                kept.push(rebuilt.into());
            }
            None => drop(kept.pop()),
        }
    }
    kept.into_iter().collect()
}
