//! From the syntax tree to a term. Whatever lies outside the core is refused by name.

use super::pattern::Pattern;
use super::print::type_text;
use super::term::{
    Arm, Arms, Binding, Constructor, Definition, Function, Kind, MAX_SIZE, Operator, Term,
};
use crate::diagnostic::Diagnostic;
use crate::source::Span;
use crate::syntax::tree::{
    self, Expr, ExprKind, Item, ItemKind, Lambda, Literal, Name, Path, PatternKind,
};
use rustc_hash::FxHashMap;
use std::rc::Rc;

type Converted<T> = Result<T, Diagnostic>;

pub struct Converter<'a> {
    /// Whether the integer literal at a span stands for a float.
    is_float: &'a dyn Fn(Span) -> bool,
    /// The index of each constructor among those of its type.
    constructors: FxHashMap<Rc<str>, usize>,
    /// The first way in which the program writes a function.
    pub lambda: Option<Lambda>,
    /// The variables that a judgement assumes.
    pub assumptions: Vec<Name>,
}

/// What stands before the rest of a block.
enum Link {
    Let(Definition),
    Do(Term),
}

pub fn outside_core(what: &str, span: Span) -> Diagnostic {
    Diagnostic::error(format!("{what} not supported by `step` and `derive`"))
        .label(span, "")
        .hint("they cover the core: numbers, booleans, functions, tuples, lists and variants")
}

fn refuse<T>(what: &str, span: Span) -> Converted<T> {
    Err(outside_core(&format!("{what} are"), span))
}

fn node(kind: Kind, span: Span) -> Converted<Term> {
    let term = Term::new(kind, span);
    if term.size <= MAX_SIZE {
        return Ok(term);
    }
    let title =
        format!("this is larger than {MAX_SIZE} nodes, the size limit of `step` and `derive`");
    Err(Diagnostic::error(title).label(span, ""))
}

fn binary(operator: Operator, left: Term, right: Term) -> Converted<Term> {
    let span = left.span.to(right.span);
    node(Kind::Binary(operator, left, right), span)
}

fn unqualified(path: &Path) -> Converted<Rc<str>> {
    match path.modules.first() {
        Some(module) => refuse(&format!("modules such as `{}`", module.text), path.span()),
        None => Ok(path.name.text.clone()),
    }
}

impl<'a> Converter<'a> {
    pub fn new(is_float: &'a dyn Fn(Span) -> bool) -> Self {
        // Of the predefined types, only `result` is not in alphabetical order.
        let constructors = [("Error".into(), 1)].into_iter().collect();
        Self { is_float, constructors, lambda: None, assumptions: vec![] }
    }

    /// The top level is a block. With no expression last, it ends in `()`.
    pub fn program(&mut self, program: &tree::Program) -> Converted<Term> {
        let Some(Item { span, .. }) = program.items.last() else {
            return Err(Diagnostic::error("the program is empty, so there is no term to show"));
        };
        let unit = Expr { kind: ExprKind::Tuple(vec![]), span: Span { start: span.end, ..*span } };
        match program.items.split_last().map(|(last, items)| (items, &last.kind)) {
            Some((items, ItemKind::Expr(last))) => self.block(items, last),
            Some((items, ItemKind::Judgement { context, subject, .. })) => {
                self.assumptions = context.iter().map(|(name, _)| name.clone()).collect();
                self.block(items, subject)
            }
            _ => self.block(&program.items, &unit),
        }
    }

    fn block(&mut self, items: &[Item], last: &Expr) -> Converted<Term> {
        let links: Vec<_> = items.iter().map(|item| self.item(item)).collect::<Converted<_>>()?;
        links.into_iter().zip(items).try_rfold(self.term(last)?, |rest, (link, item)| match link {
            Some(Link::Let(definition)) => {
                // A definition may come from an earlier source.
                let end = if item.span.file == last.span.file { last.span } else { item.span };
                node(Kind::Let(definition, rest), item.span.to(end))
            }
            Some(Link::Do(first)) => binary(Operator::Sequence, first, rest),
            None => Ok(rest),
        })
    }

    fn item(&mut self, item: &Item) -> Converted<Option<Link>> {
        match &item.kind {
            ItemKind::Expr(expr) => Ok(Some(Link::Do(self.term(expr)?))),
            ItemKind::Let { recursive, bindings } => {
                let bindings = bindings.iter().map(|binding| self.binding(binding, *recursive));
                Ok(Some(Link::Let(Definition {
                    recursive: *recursive,
                    bindings: bindings.collect::<Converted<_>>()?,
                })))
            }
            ItemKind::Type { declarations, .. } => {
                for declaration in declarations {
                    if let Some(tree::Definition::Variant(constructors)) = &declaration.definition {
                        self.constructors
                            .extend(constructors.iter().map(|c| c.name.text.clone()).zip(0..));
                    }
                }
                Ok(None)
            }
            ItemKind::Exception(_) | ItemKind::ExceptionAlias(..) => {
                refuse("exceptions", item.span)
            }
            ItemKind::External { .. } => refuse("externals", item.span),
            _ => refuse("modules", item.span),
        }
    }

    fn binding(&mut self, binding: &tree::Binding, recursive: bool) -> Converted<Binding> {
        let pattern = self.pattern(&binding.pattern)?;
        let value = match binding.parameters.first() {
            Some(first) => {
                let function = self.function(None, &binding.parameters, &binding.value, None)?;
                node(function, first.span.to(binding.value.span))?
            }
            None => self.term(&binding.value)?,
        };
        let mut bare = &value;
        while let Kind::Annotated(inner, _) = &bare.kind {
            bare = inner;
        }
        if recursive && !matches!(bare.kind, Kind::Function(_) | Kind::Cases(_)) {
            return refuse("recursive values that are not functions", value.span);
        }
        Ok(Binding {
            pattern,
            value,
            has_parameters: !binding.parameters.is_empty(),
            annotation: binding.annotation.as_ref().map(|ty| type_text(ty).into()),
            sees_itself: binding.sees_itself,
        })
    }

    fn term(&mut self, expr: &Expr) -> Converted<Term> {
        let span = expr.span;
        let kind = match &expr.kind {
            ExprKind::Literal(literal) => Kind::Literal(self.literal(literal, span)?),
            ExprKind::Variable(path) => Kind::Variable(variable(unqualified(path)?, span)?),
            ExprKind::Construct(path, argument) => {
                let name = unqualified(path)?;
                let index = self.constructors.get(&name).copied().unwrap_or(0);
                Kind::Construct(Constructor { name, index }, self.maybe(argument.as_deref())?)
            }
            ExprKind::Function(style, parameters, body) => {
                self.lambda = self.lambda.or(Some(*style).filter(|style| *style != Lambda::MapsTo));
                self.function(None, parameters, body, Some(*style))?
            }
            ExprKind::Rec { name, parameters, body, arrow } => {
                let style = if *arrow { Lambda::Fun } else { Lambda::Greek { commas: false } };
                self.function(Some(name), parameters, body, Some(style))?
            }
            ExprKind::Cases(arms) => Kind::Cases(self.arms(arms)?),
            ExprKind::Prefix(name, operand) if &*name.text == "~-" => {
                Kind::Negate(self.term(operand)?)
            }
            ExprKind::Prefix(name, _) => {
                return Err(foreign_operator(name.text.trim_start_matches('~'), name.span));
            }
            ExprKind::Match(subject, arms) => Kind::Match(self.term(subject)?, self.arms(arms)?),
            ExprKind::Tuple(parts) => Kind::Tuple(self.terms(parts)?),
            ExprKind::Project(tuple, component) => Kind::Project(self.term(tuple)?, *component),
            ExprKind::List(style, parts) => Kind::List(*style, self.terms(parts)?),
            ExprKind::Annotated(part, ty) => {
                Kind::Annotated(self.term(part)?, type_text(ty).into())
            }
            ExprKind::Try(..) => return refuse("exceptions", span),
            ExprKind::Assert(_) => return refuse("assertions", span),
            ExprKind::While(..) => return refuse("`while` loops", span),
            ExprKind::For { .. } => return refuse("`for` loops", span),
            ExprKind::Record(..) | ExprKind::Field(..) | ExprKind::SetField(..) => {
                return refuse("records", span);
            }
            ExprKind::Index(tree::Indexed::String, ..) => return refuse("characters", span),
            ExprKind::Array(_) | ExprKind::Index(..) | ExprKind::SetIndex(..) => {
                return refuse("arrays", span);
            }
            _ => self.chain(expr)?.kind.clone(),
        };
        node(kind, span)
    }

    /// A chain becomes binary nodes.
    fn chain(&mut self, expr: &Expr) -> Converted<Term> {
        match &expr.kind {
            ExprKind::Block(items, last) => self.block(items, last),
            ExprKind::Apply(function, arguments) => {
                arguments.iter().try_fold(self.term(function)?, |partial, argument| {
                    node(
                        Kind::Apply(partial, self.term(argument)?),
                        function.span.to(argument.span),
                    )
                })
            }
            ExprKind::Infix(_, first, rest) => {
                rest.iter().try_fold(self.term(first)?, |left, (name, right)| {
                    let operator = Operator::written(&name.text)
                        .ok_or_else(|| foreign_operator(&name.text, name.span))?;
                    binary(operator, left, self.term(right)?)
                })
            }
            ExprKind::And(operands) => self.nest_right(Operator::And, operands),
            ExprKind::Or(operands) => self.nest_right(Operator::Or, operands),
            ExprKind::Cons(heads, tail) => {
                self.nest_right(Operator::Cons, heads.iter().chain([&**tail]))
            }
            ExprKind::If(branches, otherwise) => {
                let branches = self.terms(branches.iter().flat_map(|(test, yes)| [test, yes]))?;
                let link = |no, branch: &[Term]| {
                    let kind = Kind::If(branch[0].clone(), branch[1].clone(), no);
                    node(kind, branch[0].span.to(expr.span)).map(Some)
                };
                let whole =
                    branches.chunks(2).try_rfold(self.maybe(otherwise.as_deref())?, link)?;
                Ok(whole.expect("an `if` has a branch"))
            }
            _ => unreachable!("all other expressions are no chains"),
        }
    }

    fn nest_right<'e>(
        &mut self,
        operator: Operator,
        operands: impl IntoIterator<Item = &'e Expr>,
    ) -> Converted<Term> {
        let mut operands = self.terms(operands)?;
        let last = operands.remove(operands.len() - 1);
        operands.into_iter().try_rfold(last, |right, left| binary(operator, left, right))
    }

    fn terms<'e>(&mut self, exprs: impl IntoIterator<Item = &'e Expr>) -> Converted<Vec<Term>> {
        exprs.into_iter().map(|expr| self.term(expr)).collect()
    }

    fn maybe(&mut self, expr: Option<&Expr>) -> Converted<Option<Term>> {
        expr.map(|expr| self.term(expr)).transpose()
    }

    fn function(
        &mut self,
        name: Option<&tree::Pattern>,
        parameters: &[tree::Pattern],
        body: &Expr,
        style: Option<Lambda>,
    ) -> Converted<Kind> {
        let name = name.map(|name| self.pattern(name)).transpose()?;
        Ok(Kind::Function(Function {
            name,
            parameters: self.patterns(parameters)?,
            body: self.term(body)?,
            style,
        }))
    }

    fn arms(&mut self, arms: &tree::Arms) -> Converted<Arms> {
        let arm = |arm: &tree::Arm| {
            Ok(Arm {
                pattern: self.pattern(&arm.pattern)?,
                guard: self.maybe(arm.guard.as_ref())?,
                body: self.term(&arm.body)?,
            })
        };
        Ok(Arms { style: arms.style, arms: arms.arms.iter().map(arm).collect::<Converted<_>>()? })
    }

    fn literal(&self, literal: &Literal, span: Span) -> Converted<Literal> {
        match *literal {
            Literal::Char(_) => refuse("characters", span),
            Literal::Int(n) if (self.is_float)(span) => Ok(Literal::Float(n as f64)),
            _ => Ok(literal.clone()),
        }
    }

    pub fn pattern(&self, pattern: &tree::Pattern) -> Converted<Pattern> {
        let (span, boxed) = (pattern.span, |part| self.pattern(part).map(Box::new));
        Ok(match &pattern.kind {
            PatternKind::Any => Pattern::Any,
            // The checker knows a variable by the span of its pattern, parentheses included.
            PatternKind::Variable(name) => {
                Pattern::Variable(Name { text: variable(name.text.clone(), span)?, span })
            }
            PatternKind::Alias(part, name) => {
                variable(name.text.clone(), name.span)?;
                Pattern::Alias(boxed(part)?, name.clone())
            }
            PatternKind::Literal(literal) => Pattern::Literal(self.literal(literal, span)?),
            PatternKind::Tuple(parts) => Pattern::Tuple(self.patterns(parts)?),
            PatternKind::Construct(path, part) => {
                Pattern::Construct(unqualified(path)?, part.as_deref().map(boxed).transpose()?)
            }
            PatternKind::Cons(heads, tail) => {
                Pattern::Cons(self.patterns(heads.iter().chain([&**tail]))?)
            }
            PatternKind::List(style, parts) => Pattern::List(*style, self.patterns(parts)?),
            PatternKind::Or(sides) => Pattern::Or(self.patterns(sides)?),
            PatternKind::Annotated(part, ty) => {
                Pattern::Annotated(boxed(part)?, type_text(ty).into())
            }
            PatternKind::Range(..) => return refuse("characters", span),
            PatternKind::Array(_) => return refuse("arrays", span),
            PatternKind::Record(_) => return refuse("records", span),
            PatternKind::Exception(_) => return refuse("exceptions", span),
            PatternKind::Open(..) => return refuse("modules", span),
        })
    }

    fn patterns<'p>(
        &self,
        patterns: impl IntoIterator<Item = &'p tree::Pattern>,
    ) -> Converted<Vec<Pattern>> {
        patterns.into_iter().map(|pattern| self.pattern(pattern)).collect()
    }
}

/// A name that is no operator.
fn variable(name: Rc<str>, span: Span) -> Converted<Rc<str>> {
    let is_word = name.starts_with(unicode_ident::is_xid_start) || name.starts_with('_');
    let is_binder = name.ends_with(|c: char| c.is_ascii_punctuation() && c != '_' && c != '\'');
    if is_word && !is_binder && crate::syntax::Level::of(&name).is_none() {
        return Ok(name);
    }
    refuse(&format!("operators as names, such as `( {name} )`,"), span)
}

fn foreign_operator(symbol: &str, span: Span) -> Diagnostic {
    let kind =
        if matches!(symbol, "!" | ":=") { "the operator on references" } else { "the operator" };
    outside_core(&format!("{kind} `{symbol}` is"), span)
}
