//! Lowers the macros that have a meaning for a proof: assertions, panics, `matches!` and logging.

use proc_macro2::{TokenStream, TokenTree};
use quote::ToTokens;
use syn::parse::{ParseStream, Parser};
use syn::spanned::Spanned;
use syn::{parse_quote, parse_quote_spanned, Expr as Source, Macro, Pat, Token};

use super::body::Lowerer;
use super::control::otherwise;
use super::expression::bare;
use super::refuse;
use crate::ir::{Arm, Expr, Passing, Statement, Test};
use crate::names::{known, Definition, Surroundings};

/// The arguments of a formatting macro, without the names in front of some.
fn arguments(call: &Macro) -> syn::Result<Vec<Source>> {
    call.parse_body_with(|input: ParseStream<'_>| {
        let mut arguments: Vec<Source> = Vec::new();
        while !input.is_empty() {
            let is_named: bool = input.peek(syn::Ident)
                && (input.peek2(Token![=]) && !input.peek2(Token![==])
                    || input.peek2(Token![:]) && !input.peek2(Token![::]));
            for _ in 0..2 * usize::from(is_named) {
                input.parse::<TokenTree>()?;
            }
            arguments.push(input.parse()?);
            input.parse::<Option<Token![,]>>()?;
            input.parse::<Option<Token![;]>>()?;
        }
        Ok(arguments)
    })
}

/// The part of a formatted argument that computes something, if any does.
fn computation(expr: &Source) -> Option<&Source> {
    match bare(expr) {
        Source::Lit(_) | Source::Path(_) => None,
        Source::Field(field) => computation(&field.base),
        Source::Reference(reference) => computation(&reference.expr),
        Source::Macro(call)
            if ["file", "line", "stringify", "concat", "module_path"]
                .iter()
                .any(|name: &&str| call.mac.path.is_ident(name)) =>
        {
            None
        }
        Source::Call(call) if call.func.to_token_stream().to_string().ends_with("2Format") => {
            call.args.first().and_then(computation)
        }
        other => Some(other),
    }
}

impl Lowerer<'_> {
    pub fn macro_call(&mut self, call: &Macro) -> syn::Result<Expr> {
        let name: String = self.types.surroundings.expand(&call.path).pop().unwrap_or_default();
        let is_own: bool =
            call.path.segments.len() == 1 && self.types.surroundings.definitions(&name).contains(&Definition::Macro);
        let site: usize = self.site_of(call);
        match name.as_str() {
            _ if is_own => {}
            "assert" | "assert_eq" | "assert_ne" => return self.assertion(site, &name, call),
            "debug_assert" | "debug_assert_eq" | "debug_assert_ne" => {
                return Ok(perhaps(site, self.assertion(site, &name, call)?))
            }
            "panic" | "unreachable" | "todo" | "unimplemented" => {
                let statements: Vec<Statement> = self.formatted(&arguments(call)?)?;
                return Ok(Expr::Block(statements, Some(Box::new(Expr::Panic(site)))));
            }
            "matches" => return self.matches(call),
            "cfg" if call.tokens.to_string().contains("debug_assertions") => return Ok(Expr::Either(site)),
            "cfg" => return Ok(Expr::Literal(call.to_token_stream())),
            "dbg" => return self.value(&call.parse_body()?),
            _ if known::is_logging(&name) && !self.is_from_logger(&call.path) => {
                return refuse(&call.path, format!("this `{name}!` may do more than log: name its crate, as in `log::{name}!` or `use defmt::{name};`"));
            }
            _ if known::is_logging(&name) || known::is_printing(&name) => {
                let statements: Vec<Statement> = self.formatted(&arguments(call)?)?;
                // Whether the arguments are computed depends on the log level.
                return Ok(if statements.is_empty() {
                    Expr::unit()
                } else {
                    perhaps(site, Expr::Block(statements, None))
                });
            }
            _ => {}
        }
        refuse(&call.path, format!("`{name}!` cannot be analysed, since its expansion cannot be seen: write it out, or make it an annotated function"))
    }

    fn is_from_logger(&self, path: &syn::Path) -> bool {
        let (surroundings, segments): (&Surroundings, Vec<String>) =
            (&self.types.surroundings, self.types.surroundings.expand(path));
        surroundings.is_unknown()
            || known::LOGGERS.iter().any(|logger: &&str| {
                if segments.len() > 1 {
                    segments[0] == *logger
                } else {
                    surroundings.draws_on(logger, true)
                }
            })
    }

    /// Computes what is formatted, for its faults and its effects.
    fn formatted(&mut self, arguments: &[Source]) -> syn::Result<Vec<Statement>> {
        let borrowed = |value: Expr| -> Statement { Statement::Expr(Expr::Borrow(Passing::Shared, Box::new(value))) };
        Ok(self.values(arguments.iter().filter_map(computation))?.into_iter().map(borrowed).collect())
    }

    fn assertion(&mut self, site: usize, name: &str, call: &Macro) -> syn::Result<Expr> {
        let arguments: Vec<Source> = arguments(call)?;
        let (condition, message): (Source, &[Source]) = match (&arguments[..], name.rsplit('_').next()) {
            ([a, b, message @ ..], Some("eq")) => (parse_quote_spanned!(call.path.span()=> (#a) == (#b)), message),
            ([a, b, message @ ..], Some("ne")) => (parse_quote_spanned!(call.path.span()=> (#a) != (#b)), message),
            ([condition, message @ ..], Some("assert")) => (condition.clone(), message),
            _ => return refuse(call, "this assertion lacks an argument"),
        };
        let (tests, statements): (Vec<Test>, Vec<Statement>) =
            (self.tests(&condition, true)?, self.formatted(message)?);
        if let ([Test::Is(condition, true)], true) = (&tests[..], statements.is_empty()) {
            return Ok(Expr::Assert(site, Box::new(condition.clone())));
        }
        let failure: Expr = Expr::Block(statements, Some(Box::new(Expr::Panic(site))));
        Ok(Expr::Branch(site, vec![Arm { site: None, tests, body: Expr::unit() }, otherwise(failure)]))
    }

    fn matches(&mut self, call: &Macro) -> syn::Result<Expr> {
        let parser = |input: ParseStream<'_>| -> syn::Result<(Source, Pat, TokenStream)> {
            let (tested, _, pattern): (Source, Token![,], Pat) =
                (input.parse()?, input.parse()?, Pat::parse_multi_with_leading_vert(input)?);
            let guard: TokenStream = match input.parse::<Option<Token![if]>>()? {
                Some(keyword) => {
                    [keyword.into_token_stream(), input.parse::<Source>()?.into_token_stream()].into_iter().collect()
                }
                None => TokenStream::new(),
            };
            input.parse::<Option<Token![,]>>()?;
            Ok((tested, pattern, guard))
        };
        let (tested, pattern, guard): (Source, Pat, TokenStream) = parser.parse2(call.tokens.clone())?;
        let branches: usize = self.definition.branches.len();
        let lowered: Expr =
            self.matching(&call.path, &tested, &[parse_quote!(#pattern #guard => true), parse_quote!(_ => false)])?;
        self.definition.branches.truncate(branches);
        Ok(lowered)
    }
}

/// Code that some builds run, and others do not.
fn perhaps(site: usize, body: Expr) -> Expr {
    Expr::Branch(
        site,
        vec![Arm { site: None, tests: vec![Test::Is(Expr::Either(site), true)], body }, otherwise(Expr::unit())],
    )
}
