//! Lowers the macros that have a meaning for a proof: assertions, panics, `matches!` and logging.

use proc_macro2::{Ident, TokenStream, TokenTree};
use quote::{quote, ToTokens};
use syn::parse::{ParseStream, Parser};
use syn::spanned::Spanned;
use syn::{parse_quote, parse_quote_spanned, Expr as Source, Macro, Pat, Token};

use super::body::Lowerer;
use super::control::{boolean, otherwise, Case, Outcome};
use super::expression::bare;
use super::refuse;
use super::target::as_on_the_host;
use crate::ir::{Arm, Expr, Passing, Statement, Test};
use crate::names::{known, last};
use crate::replica::{format, Tie};
use crate::source::{target, Definition, Surroundings};

/// An argument of a formatting macro.
struct Argument {
    name: Option<Ident>,
    value: Source,
}

/// The twin of a macro's call, and its replica.
type Lowered = syn::Result<(Expr, TokenStream)>;

/// The first `operands` have no names.
fn arguments(call: &Macro, operands: usize) -> syn::Result<Vec<Argument>> {
    call.parse_body_with(|input: ParseStream<'_>| {
        let mut arguments = Vec::new();
        while !input.is_empty() {
            let is_named = arguments.len() >= operands
                && input.peek(syn::Ident)
                && (input.peek2(Token![=]) && !input.peek2(Token![==])
                    || input.peek2(Token![:]) && !input.peek2(Token![::]));
            let name = is_named.then(|| input.parse()).transpose()?;
            if is_named {
                input.parse::<TokenTree>()?;
            }
            arguments.push(Argument { name, value: input.parse()? });
            input.parse::<Option<Token![,]>>()?;
            input.parse::<Option<Token![;]>>()?;
        }
        Ok(arguments)
    })
}

/// The text of a string, or of a standard macro that gives one; what is no literal in it has no braces.
fn text(expr: &Source, surroundings: &Surroundings) -> Option<String> {
    match bare(expr) {
        Source::Lit(syn::ExprLit { lit: syn::Lit::Str(text), .. }) => Some(text.value()),
        Source::Lit(syn::ExprLit { lit: syn::Lit::Char(letter), .. }) => Some(letter.value().into()),
        Source::Lit(literal) => Some(literal.to_token_stream().to_string()),
        Source::Macro(syn::ExprMacro { mac, .. }) => {
            let name = mac.path.get_ident()?.to_string();
            let is_standard = !surroundings.has_own_macro(&name)
                && surroundings.imported(&name).is_none()
                && surroundings.definitions(&name).is_empty();
            match name.as_str() {
                _ if !is_standard => None,
                "file" | "line" | "column" | "module_path" | "env" => Some(String::new()),
                "stringify" => Some(mac.tokens.to_string()),
                "concat" => {
                    arguments(mac, usize::MAX).ok()?.iter().map(|part| text(&part.value, surroundings)).collect()
                }
                _ => None,
            }
        }
        _ => None,
    }
}

/// The part of a formatted argument that computes something, if any does.
fn computation<'e>(expr: &'e Source, surroundings: &Surroundings) -> Option<&'e Source> {
    let is_wrapper = |callee: &Source| {
        let Source::Path(syn::ExprPath { path, .. }) = callee else { return false };
        ["Debug2Format", "Display2Format"].iter().any(|name| last(path) == name) && !surroundings.is_own_value(path)
    };
    match bare(expr) {
        Source::Lit(_) | Source::Path(_) => None,
        Source::Field(field) => computation(&field.base, surroundings),
        Source::Reference(reference) => computation(&reference.expr, surroundings),
        Source::Macro(_) if text(expr, surroundings).is_some() => None,
        Source::Call(call) if is_wrapper(&call.func) => computation(call.args.first()?, surroundings),
        other => Some(other),
    }
}

impl Lowerer<'_> {
    pub fn macro_call(&mut self, call: &Macro) -> syn::Result<Expr> {
        if call.tokens.to_string().replace(' ', "").replace("r#", "").contains("#[cfg") {
            return refuse(
                call,
                "a `cfg` inside a macro's arguments cannot be analysed: compute the argument in a `let` first",
            );
        }
        let (twin, replica) = self.known_macro(call)?;
        self.replica.tie(call, Tie::Stand(replica));
        Ok(twin)
    }

    fn known_macro(&mut self, call: &Macro) -> Lowered {
        let surroundings = &self.types.surroundings;
        let mut meant = surroundings.foreign_path(&call.path).unwrap_or_else(|| surroundings.expand(&call.path));
        let name = meant.pop().unwrap_or_default();
        let is_in_sight = call.path.segments.len() == 1 && surroundings.definitions(&name).contains(&Definition::Macro);
        let is_foreign = meant.first().is_some_and(|root| !["crate", "self", "super"].contains(&root.as_str()))
            && surroundings.foreign_path(&call.path).is_some();
        let is_own = is_in_sight || !is_foreign && surroundings.has_own_macro(&name);
        let site = self.site_of(call);
        match name.as_str() {
            _ if is_own => {}
            "assert" | "assert_eq" | "assert_ne" => return self.assertion(site, &name, call),
            "debug_assert" | "debug_assert_eq" | "debug_assert_ne" => {
                return self.assertion(site, &name, call).map(|(twin, replica)| (perhaps(site, twin), replica))
            }
            "panic" | "unreachable" | "todo" | "unimplemented" => {
                let (statements, replica) = self.formatted(&mut arguments(call, 0)?)?;
                return Ok((
                    Expr::Block(statements, Some(Box::new(Expr::Panic(site)))),
                    quote!(({ #replica loop {} })),
                ));
            }
            "matches" => return self.matches(call),
            "cfg" if call.tokens.to_string().contains("debug_assertions") => {
                return Ok((Expr::Either(site), quote!(true)))
            }
            "cfg" => {
                let predicate = target::predicate(&call.tokens.to_string());
                self.definition
                    .assumptions
                    .extend(predicate.map(|predicate| as_on_the_host(&format!("cfg!({predicate})"))));
                return Ok((Expr::Literal(call.to_token_stream()), quote!(true)));
            }
            "dbg" => {
                let mut value = call.parse_body()?;
                // It gives a copy, and never the place.
                let twin = Expr::Block(Vec::new(), Some(Box::new(self.value(&value)?)));
                let replica = self.replica.rewritten(&mut value);
                return Ok((twin, quote!(({ #replica }))));
            }
            _ if known::is_logging(&name) && !self.is_from_logger(&call.path) => {
                return refuse(&call.path, format!("this `{name}!` may do more than log: name its crate, as in `log::{name}!` or `use defmt::{name};`"));
            }
            _ if known::is_logging(&name) || known::is_printing(&name) => {
                let (statements, replica) = self.formatted(&mut arguments(call, 0)?)?;
                // Whether the arguments are computed depends on the log level.
                let twin =
                    if statements.is_empty() { Expr::unit() } else { perhaps(site, Expr::Block(statements, None)) };
                return Ok((twin, quote!(({ #replica }))));
            }
            _ => {}
        }
        refuse(&call.path, format!("`{name}!` cannot be analysed, since its expansion cannot be seen: write it out, or make it an annotated function"))
    }

    fn is_from_logger(&self, path: &syn::Path) -> bool {
        let surroundings = &self.types.surroundings;
        let segments = self.types.surroundings.expand(path);
        surroundings.is_unknown()
            || known::LOGGERS.iter().any(|logger| {
                if segments.len() > 1 {
                    segments[0] == *logger
                } else {
                    surroundings.draws_on(logger, true)
                }
            })
    }

    /// Computes what is formatted, for its faults and its effects. The tokens are the replica's statements.
    fn formatted(&mut self, arguments: &mut [Argument]) -> syn::Result<(Vec<Statement>, TokenStream)> {
        let mut statements = Vec::new();
        let mut replica = TokenStream::new();
        let mut format = None;
        let mut formatted = Vec::new();
        for Argument { name, value } in arguments {
            let surroundings = &self.types.surroundings;
            let is_string =
                matches!(bare(value), Source::Macro(_) | Source::Lit(syn::ExprLit { lit: syn::Lit::Str(_), .. }));
            if let Some(text) = text(value, surroundings).filter(|_| is_string && name.is_none() && format.is_none()) {
                format = Some(syn::LitStr::new(&text, bare(value).span()));
                continue;
            }
            let computed = computation(value, surroundings).map(|computed| self.value(computed)).transpose()?;
            let rewritten = self.replica.rewritten(value);
            replica.extend(computed.as_ref().map(|_| quote!(let _ = #rewritten;)));
            statements.extend(computed.map(|value| Statement::Expr(Expr::Borrow(Passing::Shared, Box::new(value)))));
            formatted.extend(format.as_ref().map(|_| (name.clone(), rewritten)));
        }
        replica.extend(format.map(|format| format::constraints(&format, &formatted)));
        Ok((statements, replica))
    }

    fn assertion(&mut self, site: usize, name: &str, call: &Macro) -> Lowered {
        let mut arguments = arguments(call, if name.ends_with("assert") { 1 } else { 2 })?;
        let span = call.path.span();
        let (mut condition, message) = match (&mut arguments[..], name.rsplit('_').next()) {
            ([Argument { value: a, .. }, Argument { value: b, .. }, message @ ..], Some("eq")) => {
                (parse_quote_spanned!(span=> (#a) == (#b)), message)
            }
            ([Argument { value: a, .. }, Argument { value: b, .. }, message @ ..], Some("ne")) => {
                (parse_quote_spanned!(span=> !((#a) == (#b))), message)
            }
            ([condition, message @ ..], Some("assert")) => (condition.value.clone(), message),
            _ => return refuse(call, "this assertion lacks an argument"),
        };
        let tests = self.tests(&condition, true)?;
        let condition = self.replica.rewritten(&mut condition);
        let (statements, message) = self.formatted(message)?;
        let replica = quote!((if !#condition { #message }));
        if let ([Test::Is(condition, true)], true) = (&tests[..], statements.is_empty()) {
            return Ok((Expr::Assert(site, Box::new(condition.clone())), replica));
        }
        let failure = Expr::Block(statements, Some(Box::new(Expr::Panic(site))));
        Ok((Expr::Branch(site, vec![Arm { site: None, tests, body: Expr::unit() }, otherwise(failure)]), replica))
    }

    fn matches(&mut self, call: &Macro) -> Lowered {
        let parser = |input: ParseStream<'_>| {
            let tested: Source = input.parse()?;
            input.parse::<Token![,]>()?;
            let pattern = Pat::parse_multi_with_leading_vert(input)?;
            let guard = input.parse::<Option<Token![if]>>()?.map(|_| input.parse::<Source>()).transpose()?;
            input.parse::<Option<Token![,]>>()?;
            Ok((tested, pattern, guard))
        };
        let (mut tested, pattern, mut guard) = parser.parse2(call.tokens.clone())?;
        let branches = self.definition.branches.len();
        let matched = Case { pattern: &pattern, guard: guard.as_ref(), outcome: Outcome::Lowered(boolean(true)) };
        let rest = Case { pattern: &parse_quote!(_), guard: None, outcome: Outcome::Lowered(boolean(false)) };
        let twin = self.matching(&call.path, &tested, &[matched, rest])?;
        self.definition.branches.truncate(branches);
        let tested = self.replica.rewritten(&mut tested);
        guard.iter_mut().for_each(|guard| drop(self.replica.rewritten(guard)));
        let guard = guard.iter();
        Ok((twin, quote!((match #tested { #pattern #(if #guard)* => true, _ => false }))))
    }
}

/// Code that some builds run, and others do not.
fn perhaps(site: usize, body: Expr) -> Expr {
    Expr::Branch(
        site,
        vec![Arm { site: None, tests: vec![Test::Is(Expr::Either(site), true)], body }, otherwise(Expr::unit())],
    )
}
