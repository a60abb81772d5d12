//! Lowers patterns. Rust itself matches tuples, slices and bindings; the rest become tests.

use proc_macro2::{Ident, TokenStream};
use quote::{quote, ToTokens};
use syn::visit::{self, Visit};
use syn::{Member, Pat, PatIdent};

use super::body::{Lowerer, Role};
use super::refuse;
use crate::ir::{Binding, FieldPattern, Passing, Pattern};
use crate::names::{hidden, is_capitalised};

/// In a pattern that may fail, a capitalised name is a constant or a unit variant.
fn is_constant(name: &PatIdent) -> bool {
    is_capitalised(&name.ident) && name.by_ref.is_none() && name.mutability.is_none() && name.subpat.is_none()
}

fn any_name(pattern: &Pat, test: fn(&PatIdent) -> bool) -> bool {
    struct Search(fn(&PatIdent) -> bool, bool);

    impl Visit<'_> for Search {
        fn visit_pat_ident(&mut self, name: &PatIdent) {
            self.1 |= self.0(name);
            visit::visit_pat_ident(self, name);
        }
    }

    let mut search = Search(test, false);
    search.visit_pat(pattern);
    search.1
}

/// Whether a pattern that may fail has variables.
pub fn binds(pattern: &Pat) -> bool {
    any_name(pattern, |name| !is_constant(name))
}

/// Whether a pattern has a `ref mut`, and so needs the place itself, not a copy.
pub fn lends_mutably(pattern: &Pat) -> bool {
    any_name(pattern, |name| name.by_ref.is_some() && name.mutability.is_some())
}

fn resets_mode(pattern: &Pat) -> bool {
    match pattern {
        Pat::Paren(inner) => resets_mode(&inner.pat),
        Pat::Ident(name) => name.by_ref.is_none() && name.mutability.is_some(),
        _ => matches!(pattern, Pat::Reference(_)),
    }
}

/// One pattern being lowered.
struct Reader<'l, 'a> {
    lowerer: &'l mut Lowerer<'a>,
    may_fail: bool,
    variables: Vec<Ident>,
}

/// The parts of a [`Pattern::Native`] beside its tokens.
struct Skeleton {
    refutable: bool,
    holes: Vec<(TokenStream, Pattern)>,
    borrows: Passing,
    is_plain: bool,
}

impl Lowerer<'_> {
    /// Lowers a pattern that always matches, and declares its variables.
    pub fn binding(&mut self, pattern: &Pat, role: Role) -> syn::Result<Binding> {
        self.read_pattern(pattern, role, false)
    }

    pub fn refutable_binding(&mut self, pattern: &Pat, role: Role) -> syn::Result<Binding> {
        self.read_pattern(pattern, role, true)
    }

    fn read_pattern(&mut self, pattern: &Pat, role: Role, may_fail: bool) -> syn::Result<Binding> {
        let (pattern, names) = self.untied(|lowerer| {
            let mut reader = Reader { lowerer, may_fail, variables: Vec::new() };
            reader.pattern(pattern).map(|pattern| (pattern, reader.variables))
        })?;
        names.iter().for_each(|name| self.declare(name, role));
        let watched = names.into_iter().filter(|name| role == Role::Plain && !name.to_string().starts_with('_'));
        Ok(Binding { pattern, variables: watched.map(|name| (self.site_of(&name), name)).collect() })
    }
}

impl Reader<'_, '_> {
    fn pattern(&mut self, pattern: &Pat) -> syn::Result<Pattern> {
        if let Some(test) = self.test(pattern)? {
            return Ok(test);
        }
        let mut skeleton = Skeleton { refutable: false, holes: Vec::new(), borrows: Passing::Value, is_plain: false };
        let tokens = self.native(pattern, &mut skeleton)?;
        Ok(Pattern::Native {
            tokens,
            refutable: skeleton.refutable,
            holes: skeleton.holes,
            borrows: skeleton.borrows,
            is_plain: skeleton.is_plain,
        })
    }

    fn patterns<'p>(&mut self, patterns: impl Iterator<Item = &'p Pat>) -> syn::Result<Vec<Pattern>> {
        patterns.map(|pattern| self.pattern(pattern)).collect()
    }

    /// The test for a pattern that Rust cannot match on a twin.
    fn test(&mut self, pattern: &Pat) -> syn::Result<Option<Pattern>> {
        let constant = |reader: &mut Self, value| Pattern::Equal(reader.lowerer.site_of(pattern), Box::new(value));
        Ok(Some(match pattern {
            Pat::Paren(inner) => return self.test(&inner.pat),
            Pat::Lit(syn::ExprLit { lit: syn::Lit::Str(_), .. }) => {
                return refuse(pattern, "strings cannot be compared in analysed code: match on an enum")
            }
            Pat::Lit(literal) => {
                let value = self.lowerer.literal(&literal.lit)?;
                constant(self, value)
            }
            Pat::Ident(name) if self.may_fail && is_constant(name) => {
                let name = &name.ident;
                return self.test(&Pat::Path(syn::parse_quote!(#name)));
            }
            Pat::Path(path) => {
                let value = self.lowerer.path_value(path, false)?;
                constant(self, value)
            }
            Pat::Range(range) => Pattern::Within(self.lowerer.site_of(pattern), Box::new(self.lowerer.span(range)?)),
            // One `let` makes all of these bindings, so none can hide what another is taken from.
            Pat::Ident(PatIdent { subpat: Some((_, inner)), .. })
                if matches!(**inner, Pat::Rest(_)) || binds(inner) || resets_mode(pattern) =>
            {
                return Ok(None)
            }
            Pat::Ident(name @ PatIdent { subpat: Some((_, inner)), .. }) => Pattern::All(
                self.patterns([&**inner, &Pat::Ident(PatIdent { subpat: None, ..name.clone() })].into_iter())?,
            ),
            Pat::Or(_) if binds(pattern) => return refuse(
                pattern,
                "alternatives that bind variables can be analysed only as a whole `match` arm: give each its own arm",
            ),
            Pat::Or(or) => Pattern::Any(self.lowerer.site_of(pattern), self.patterns(or.cases.iter())?),
            Pat::Struct(record) => {
                self.case(&record.path, record.fields.iter().map(|field| (field.member.clone(), &*field.pat)))?
            }
            Pat::TupleStruct(record)
                if record.elems.iter().rev().skip(1).any(|field| matches!(field, Pat::Rest(_))) =>
            {
                return refuse(pattern, "fields after `..` cannot be analysed: write `_` for each field before them");
            }
            Pat::TupleStruct(record) => self.case(
                &record.path,
                (0..).map(Member::from).zip(&record.elems).filter(|(_, field)| !matches!(field, Pat::Rest(_))),
            )?,
            Pat::Ident(_) | Pat::Wild(_) | Pat::Rest(_) | Pat::Tuple(_) | Pat::Slice(_) | Pat::Reference(_) => {
                return Ok(None)
            }
            _ => return refuse(pattern, "this pattern cannot be analysed: write it out"),
        }))
    }

    fn case<'p>(&mut self, path: &syn::Path, fields: impl Iterator<Item = (Member, &'p Pat)>) -> syn::Result<Pattern> {
        let mut lowered = Vec::new();
        for (member, field) in fields.filter(|(_, field)| !matches!(field, Pat::Wild(_))) {
            lowered.push(FieldPattern { member, pattern: self.pattern(field)?, resets_mode: resets_mode(field) });
        }
        let borrows = lowered.iter().map(|field| field.pattern.borrows()).max().unwrap_or(Passing::Value);
        Ok(Pattern::Case {
            site: self.lowerer.site_of(path),
            name: self.lowerer.own_name(path),
            fields: lowered,
            borrows,
        })
    }

    fn native(&mut self, pattern: &Pat, skeleton: &mut Skeleton) -> syn::Result<TokenStream> {
        if let Some(test) = self.test(pattern)? {
            let hole = hidden(&format!("hole{}", self.lowerer.new_target().0));
            skeleton.borrows = skeleton.borrows.max(test.borrows());
            let (binding, place) = match test.borrows() {
                Passing::Value => (quote!(#hole), quote!(#hole)),
                Passing::Shared => (quote!(ref #hole), quote!((*#hole))),
                Passing::Mutable => (quote!(ref mut #hole), quote!((*#hole))),
            };
            skeleton.holes.push((place, test));
            return Ok(binding);
        }
        let mut parts = |reader: &mut Self, parts: syn::punctuated::Iter<'_, Pat>| -> syn::Result<Vec<TokenStream>> {
            parts.map(|part| reader.native(part, skeleton)).collect()
        };
        Ok(match pattern {
            Pat::Tuple(tuple) => {
                let parts: Vec<TokenStream> = parts(self, tuple.elems.iter())?;
                quote!((#(#parts,)*))
            }
            Pat::Slice(slice) => {
                let parts: Vec<TokenStream> = parts(self, slice.elems.iter())?;
                skeleton.refutable = true;
                quote!([#(#parts),*])
            }
            Pat::Paren(inner) => self.native(&inner.pat, skeleton)?,
            Pat::Reference(syn::PatReference { mutability, pat, .. }) => {
                let inner = self.native(pat, skeleton)?;
                quote!(&#mutability (#inner))
            }
            Pat::Ident(name) => {
                self.variables.push(name.ident.clone());
                skeleton.is_plain |= name.by_ref.is_none() && name.mutability.is_none();
                if name.by_ref.is_some() {
                    skeleton.borrows = skeleton.borrows.max(if name.mutability.is_some() {
                        Passing::Mutable
                    } else {
                        Passing::Shared
                    });
                }
                let inner = match &name.subpat {
                    Some((at, inner)) if binds(inner) || matches!(**inner, Pat::Rest(_)) => {
                        let inner = self.native(inner, skeleton)?;
                        Some(quote!(#at #inner))
                    }
                    // The variable is a copy, which can be tested in the place of the value.
                    Some((_, inner)) => {
                        skeleton.holes.push((name.ident.to_token_stream(), self.pattern(inner)?));
                        None
                    }
                    None => None,
                };
                let name = PatIdent { attrs: Vec::new(), subpat: None, ..name.clone() };
                quote!(#name #inner)
            }
            _ => pattern.to_token_stream(),
        })
    }
}
