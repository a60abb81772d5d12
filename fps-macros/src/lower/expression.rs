//! Lowers literals, places, operators and assignments.

use proc_macro2::{Ident, TokenStream};
use quote::{quote, quote_spanned, ToTokens};
use syn::spanned::Spanned;
use syn::{BinOp, Expr as Source, Lit, Member, Path, UnOp};

use super::body::{Lowerer, Role};
use super::effects::{lent, may_change, may_leave, parts_of_place, Lending};
use super::{refuse, target};
use crate::ir::{Binding, Expr, Order, Passing, Pattern, Statement};
use crate::names::{hidden, is_capitalised, renamed, words};
use crate::parse::strip;
use crate::replica::Tie;

/// The expression without parentheses or the invisible ones of `macro_rules!`.
pub fn bare(expr: &Source) -> &Source {
    match expr {
        Source::Group(group) => bare(&group.expr),
        Source::Paren(paren) => bare(&paren.expr),
        _ => expr,
    }
}

/// Whether the type that an expression is cast to reaches a literal in it, and nothing else is in it.
/// `None` if it does reach one, but past statements.
fn is_literal(expr: &Source) -> Option<bool> {
    match bare(expr) {
        Source::Lit(literal) => Some(matches!(literal.lit, Lit::Int(_) | Lit::Float(_))),
        Source::Unary(unary) if !matches!(unary.op, UnOp::Deref(_)) => is_literal(&unary.expr),
        Source::Block(block) => match block.block.stmts.last() {
            Some(syn::Stmt::Expr(tail, None)) => {
                is_literal(tail).filter(|&literal| !literal || block.block.stmts.len() == 1)
            }
            _ => Some(false),
        },
        _ => Some(false),
    }
}

/// Whether a literal is a number without a suffix.
fn is_inferred(literal: &Lit) -> bool {
    matches!(literal, Lit::Int(_) | Lit::Float(_)) && literal.suffix().is_empty()
}

fn is_promotable(expr: &Source) -> bool {
    match bare(expr) {
        Source::Lit(_) => true,
        Source::Unary(syn::ExprUnary { op: UnOp::Neg(_), expr, .. }) => matches!(bare(expr), Source::Lit(_)),
        Source::Array(syn::ExprArray { elems, .. }) | Source::Tuple(syn::ExprTuple { elems, .. }) => {
            elems.iter().all(is_promotable)
        }
        _ => false,
    }
}

/// The name of an operator's trait, and whether the operator assigns.
pub fn operator(op: &BinOp) -> Option<(&'static str, bool)> {
    macro_rules! table {
        ($($plain:ident $assign:ident),*) => {
            match op {
                $(BinOp::$plain(_) => Some((stringify!($plain), false)), BinOp::$assign(_) => Some((stringify!($assign), true)),)*
                _ => None,
            }
        };
    }
    table!(Add AddAssign, Sub SubAssign, Mul MulAssign, Div DivAssign, Rem RemAssign, BitAnd BitAndAssign, BitOr BitOrAssign, BitXor BitXorAssign, Shl ShlAssign, Shr ShrAssign)
}

/// The name of the variable that a path is, if it is one word.
pub fn word(expr: &Source) -> Option<&Ident> {
    let Source::Path(syn::ExprPath { qself: None, path, .. }) = bare(expr) else { return None };
    path.get_ident()
}

impl Lowerer<'_> {
    pub fn value(&mut self, expr: &Source) -> syn::Result<Expr> {
        // Each arm is a call, so that the frames of a deep recursion stay small.
        match bare(expr) {
            Source::Lit(literal) if is_inferred(&literal.lit) => {
                Ok(self.inferred(literal, literal.lit.to_token_stream()))
            }
            Source::Lit(literal) => self.literal(&literal.lit),
            Source::Path(_)
            | Source::Field(_)
            | Source::Index(_)
            | Source::Unary(syn::ExprUnary { op: UnOp::Deref(_), .. }) => self.place(expr, false),
            Source::Unary(unary) => self.unary(expr, unary),
            Source::Binary(binary) => self.binary(bare(expr), binary),
            Source::Assign(assign) => self.assignment(bare(expr), assign),
            Source::Cast(cast) => self.cast(bare(expr), cast),
            Source::Reference(reference) => self.borrow(reference),
            Source::Tuple(tuple) => self.values(&tuple.elems).map(Expr::Tuple),
            Source::Array(array) => self.array(array),
            Source::Repeat(repeat) => {
                Ok(Expr::Repeat(Box::new(self.value(&repeat.expr)?), repeat.len.to_token_stream()))
            }
            Source::Range(range) => self.span(range),
            Source::Call(call) => self.call(bare(expr), call),
            Source::MethodCall(call) => self.method_call(bare(expr), call),
            Source::Struct(literal) => self.struct_literal(literal),
            Source::Closure(closure) => self.closure(closure),
            Source::Macro(call) => self.macro_call(&call.mac),
            Source::Const(block) => {
                Ok(Expr::Constant(self.site_of(&block.const_token), strip(block.to_token_stream())))
            }
            other => self.control(other),
        }
    }

    pub fn values<'e>(&mut self, exprs: impl IntoIterator<Item = &'e Source>) -> syn::Result<Vec<Expr>> {
        exprs.into_iter().map(|expr| self.value(expr)).collect()
    }

    /// A literal, which gets the type that it has in the replica.
    fn inferred<T>(&mut self, node: &T, tokens: TokenStream) -> Expr {
        let Some(tag) = self.replica.tag() else { return Expr::Literal(tokens) };
        self.replica.tie(node, Tie::Literal(tag));
        Expr::Inferred(tag, tokens)
    }

    /// One literal of a table is enough to tie their type.
    fn array(&mut self, array: &syn::ExprArray) -> syn::Result<Expr> {
        let mut is_tied = false;
        let mut elements = Vec::new();
        for element in &array.elems {
            let is_plain = is_promotable(element);
            elements.push(if is_plain && is_tied {
                self.untied(|lowerer| lowerer.value(element))?
            } else {
                self.value(element)?
            });
            is_tied |= is_plain;
        }
        Ok(Expr::Array(elements))
    }

    pub fn literal(&mut self, literal: &Lit) -> syn::Result<Expr> {
        match literal {
            Lit::Int(_) | Lit::Float(_) | Lit::Bool(_) | Lit::Byte(_) => Ok(Expr::Literal(literal.to_token_stream())),
            Lit::Str(_) => Ok(Expr::Verbatim(quote!(__rt::Text::<&::core::primitive::str>::new()))),
            _ => refuse(
                literal,
                "only numbers, `bool` and strings can be analysed: write this as an integer, or as an array of them",
            ),
        }
    }

    pub fn span(&mut self, range: &syn::ExprRange) -> syn::Result<Expr> {
        let start = range.start.as_deref().map(|start| self.value(start)).transpose()?;
        let end = range.end.as_deref().map(|end| self.value(end)).transpose()?;
        Ok(Expr::Span {
            inclusive: matches!(range.limits, syn::RangeLimits::Closed(_)),
            bounds: [start.map(Box::new), end.map(Box::new)],
        })
    }

    fn unary(&mut self, whole: &Source, unary: &syn::ExprUnary) -> syn::Result<Expr> {
        if let (UnOp::Neg(_), Source::Lit(literal)) = (unary.op, bare(&unary.expr)) {
            let tokens = whole.to_token_stream();
            return Ok(if is_inferred(&literal.lit) { self.inferred(unary, tokens) } else { Expr::Literal(tokens) });
        }
        let name = Ident::new(if matches!(unary.op, UnOp::Neg(_)) { "Neg" } else { "Not" }, unary.op.span());
        Ok(Expr::Operator(self.site(whole), name, vec![self.value(&unary.expr)?]))
    }

    fn binary(&mut self, whole: &Source, binary: &syn::ExprBinary) -> syn::Result<Expr> {
        let span = binary.op.span();
        match operator(&binary.op) {
            Some((name, false)) => {
                let operands = vec![self.value(&binary.left)?, self.value(&binary.right)?];
                Ok(Expr::Operator(self.site(whole), Ident::new(name, span), operands))
            }
            Some((name, true)) => {
                let value = self.value(&binary.right)?;
                let site = self.site(whole);
                let order = self.order(binary);
                self.store(site, Some((Ident::new(name, span), order)), &binary.left, value)
            }
            None if matches!(binary.op, BinOp::And(_) | BinOp::Or(_)) => self.lazy(binary),
            None => self.comparison(whole, binary),
        }
    }

    /// Two primitives have the value computed before the place, and other types after it. Where that may
    /// matter, the replica tells which.
    fn order(&mut self, assignment: &syn::ExprBinary) -> Option<Order> {
        let (place, value) = (&*assignment.left, &*assignment.right);
        let (root, indices) = parts_of_place(place);
        let is_computed = !matches!(root, Source::Path(_));
        let has_effects = |expr: &Source| may_change(expr) || may_leave(expr);
        if !is_computed && indices.is_empty() || !has_effects(place) && !has_effects(value) {
            return None;
        }
        let lends = |one: &Source, other: &Source| {
            let others = words(other.to_token_stream());
            lent(one).into_iter().any(|(lending, name)| {
                lending != Lending::ByValue && others.contains(&name) && self.variable(&name).is_some()
            })
        };
        // A computed place holds its borrow, so it cannot be put first unless the original does so.
        let is_held = is_computed && (lends(root, value) || lends(value, root));
        let indexing: Vec<Ident> = indices.iter().flat_map(|index| words(index.to_token_stream())).collect();
        let is_repeatable =
            !has_effects(place) && !is_computed && lent(value).iter().all(|(_, name)| !indexing.contains(name));
        let tag = self.replica.tag()?;
        self.replica.tie(assignment, if is_held { Tie::ValueFirst(tag) } else { Tie::Order(tag) });
        (!is_held).then_some(Order { tag, is_repeatable })
    }

    fn comparison(&mut self, whole: &Source, binary: &syn::ExprBinary) -> syn::Result<Expr> {
        let (owner, name) = match binary.op {
            BinOp::Eq(_) => ("PartialEq", "eq"),
            BinOp::Ne(_) => ("PartialEq", "ne"),
            BinOp::Lt(_) => ("PartialOrd", "lt"),
            BinOp::Le(_) => ("PartialOrd", "le"),
            BinOp::Gt(_) => ("PartialOrd", "gt"),
            BinOp::Ge(_) => ("PartialOrd", "ge"),
            _ => return refuse(binary.op, "this operator cannot be analysed"),
        };
        let span = binary.op.span();
        let owner = Ident::new(owner, span);
        let name = Ident::new(name, span);
        let operands = [self.value(&binary.left)?, self.value(&binary.right)?];
        Ok(Expr::Compare(self.site(whole), quote_spanned!(span=> __rt::#owner::#name), Box::new(operands)))
    }

    fn cast(&mut self, whole: &Source, cast: &syn::ExprCast) -> syn::Result<Expr> {
        self.types.twin(&cast.ty)?;
        match is_literal(&cast.expr) {
            Some(true) => Ok(Expr::Literal(whole.to_token_stream())),
            Some(false) => {
                Ok(Expr::Cast(self.site(whole), Box::new(self.value(&cast.expr)?), cast.ty.to_token_stream()))
            }
            None => refuse(
                &cast.expr,
                "the cast decides the type of the literal that ends this block: move the cast onto the literal",
            ),
        }
    }

    fn borrow(&mut self, reference: &syn::ExprReference) -> syn::Result<Expr> {
        let passing = if reference.mutability.is_some() { Passing::Mutable } else { Passing::Shared };
        if let (Source::Path(path), true) = (bare(&reference.expr), self.returns_static && passing == Passing::Shared) {
            if self.is_constant(&path.path) {
                return Ok(Expr::Constant(self.site(&reference.expr), quote!(&#path)));
            }
        }
        let is_temporary = passing == Passing::Mutable && is_promotable(&reference.expr);
        Ok(Expr::Borrow(passing, Box::new(self.place(&reference.expr, !is_temporary)?)))
    }

    fn is_constant(&self, path: &Path) -> bool {
        let is_variable = path.get_ident().is_some_and(|name| self.variable(name).is_some());
        !is_variable && path.segments.last().is_some_and(|last| is_capitalised(&last.ident))
    }

    /// A place, or a value in its stead. If it is `borrowed`, a constant under it must last.
    pub fn place(&mut self, expr: &Source, borrowed: bool) -> syn::Result<Expr> {
        self.place_under(expr, borrowed, Some(Vec::new()))
    }

    /// `fields` are those that will be taken of the place, or `None` if it is only copied from.
    fn place_under(&mut self, expr: &Source, borrowed: bool, fields: Option<Vec<Member>>) -> syn::Result<Expr> {
        match bare(expr) {
            Source::Field(field) => {
                let fields = fields.map(|outer| [vec![field.member.clone()], outer].concat());
                Ok(Expr::Field(Box::new(self.place_under(&field.base, borrowed, fields)?), field.member.clone()))
            }
            Source::Unary(syn::ExprUnary { op: UnOp::Deref(star), expr, .. }) => {
                Ok(Expr::Deref(star.span, Box::new(self.place_under(expr, borrowed, fields.map(|_| Vec::new()))?)))
            }
            Source::Index(index) => {
                let base = self.place_under(&index.expr, true, fields.filter(|_| borrowed).map(|_| Vec::new()))?;
                let is_range = matches!(bare(&index.index), Source::Range(_));
                Ok(Expr::Index {
                    site: self.site(bare(expr)),
                    base: Box::new(base),
                    index: Box::new(self.value(&index.index)?),
                    is_range,
                })
            }
            Source::Path(path) => {
                let Some((name, (_, role))) = word(expr).and_then(|name| Some((name, self.variable(name)?))) else {
                    return self.path_value(path, borrowed);
                };
                fields.inspect(|fields| self.mention(name, fields, false));
                Ok(if let Role::Deferred(_) = role {
                    Expr::Deferred(name.clone())
                } else {
                    Expr::Variable(renamed(name))
                })
            }
            // Rust keeps a borrowed literal for ever.
            literal if borrowed && is_promotable(literal) && !matches!(literal, Source::Lit(_) | Source::Unary(_)) => {
                let value = self.value(literal)?;
                self.definition.constants.push(value);
                Ok(Expr::Hoisted(self.definition.constants.len() - 1))
            }
            _ => self.value(expr),
        }
    }

    /// A constant, a unit variant, or a function as a value.
    pub fn path_value(&mut self, path: &syn::ExprPath, lasting: bool) -> syn::Result<Expr> {
        if path.qself.is_none() && self.is_prelude(&path.path, "None") {
            return Ok(Expr::Verbatim(quote!(__rt::Maybe::none())));
        }
        if !self.is_constant(&path.path) {
            let function = self.twin_path(path)?;
            return Ok(Expr::Verbatim(quote!(__rt::closure(#function))));
        }
        let constant = match target::limit(path) {
            Some(call) => Expr::OfTarget(self.site_of(path), call),
            None if path.qself.is_none() && self.types.surroundings.is_static(&path.path) => {
                Expr::Static(self.site_of(path), path.to_token_stream())
            }
            None => Expr::Constant(self.site_of(path), path.to_token_stream()),
        };
        let is_inner = |word: &Ident| self.inner_names.iter().any(|name| word == name || name == "*");
        if !lasting || words(path.to_token_stream()).iter().any(is_inner) {
            return Ok(constant);
        }
        let text = path.to_token_stream().to_string();
        let same = |known: &Expr| -> bool {
            matches!(known, Expr::Constant(_, tokens) | Expr::Static(_, tokens) if tokens.to_string() == text && text == text.to_uppercase())
        };
        let constants = &mut self.definition.constants;
        Ok(Expr::Hoisted(constants.iter().position(same).unwrap_or_else(|| {
            constants.push(constant);
            constants.len() - 1
        })))
    }

    fn assignment(&mut self, whole: &Source, assign: &syn::ExprAssign) -> syn::Result<Expr> {
        let value = self.value(&assign.right)?;
        let site: usize = self.site(whole);
        self.destructure(site, &assign.left, value)
    }

    /// `left = value`, where `left` may be a tuple or array of places.
    fn destructure(&mut self, site: usize, left: &Source, value: Expr) -> syn::Result<Expr> {
        let parts: Vec<&Source> = match bare(left) {
            Source::Tuple(tuple) => tuple.elems.iter().collect(),
            Source::Array(array) => array.elems.iter().collect(),
            Source::Infer(_) => return Ok(Expr::Block(vec![Statement::Expr(value)], None)),
            Source::Struct(_) | Source::Call(_) => {
                return refuse(left, "this assignment cannot be analysed: bind the fields with `let`, and assign each")
            }
            _ => return self.store(site, None, left, value),
        };
        let (mut names, mut statements): (Vec<TokenStream>, Vec<Statement>) = Default::default();
        for part in parts {
            let name: Ident = hidden(&format!("part{}", self.new_target().0));
            let is_rest: bool = matches!(part, Source::Range(_));
            names.push(if is_rest { quote!(..) } else { quote!(#name) });
            if !is_rest {
                statements.push(Statement::Expr(self.destructure(site, part, Expr::Variable(name))?));
            }
        }
        let tokens = if matches!(bare(left), Source::Tuple(_)) { quote!((#(#names,)*)) } else { quote!([#(#names),*]) };
        let pattern =
            Pattern::Native { tokens, refutable: false, holes: Vec::new(), borrows: Passing::Value, is_plain: true };
        statements.insert(
            0,
            Statement::Let {
                site,
                binding: Binding { pattern, variables: Vec::new() },
                twin: None,
                value,
                otherwise: None,
            },
        );
        Ok(Expr::Block(statements, None))
    }

    /// A compound assignment has an operator's trait, and perhaps an order.
    fn store(
        &mut self,
        site: usize,
        compound: Option<(Ident, Option<Order>)>,
        left: &Source,
        value: Expr,
    ) -> syn::Result<Expr> {
        let (operator, order) = compound.unzip();
        let place = self.place(left, true)?;
        let watch = self.site(left);
        let (Expr::Deferred(variable), None) = (&place, &operator) else {
            return Ok(Expr::Assign {
                site,
                operator,
                place: Box::new(place),
                value: Box::new(value),
                watch,
                order: order.flatten(),
            });
        };
        // Only a variable that is assigned once may hold a reference.
        let once = self.variable(variable).is_some_and(|(_, role)| role == Role::Deferred(false));
        Ok(Expr::Initialise { site: watch, variable: variable.clone(), value: Box::new(value), once })
    }
}
