//! From the syntax tree to a term. Whatever the rules do not cover is refused by name.

mod annotation;
mod declared;
mod names;
mod pattern;

use super::print::Notation;
use super::term::{
    Arm, Arms, Binding, Definition, Field, Function, Global, Kind, Loop, MAX_SIZE, Names, Operator,
    Pattern, Term,
};
pub use annotation::refuse_beyond_core;
use annotation::{refuse_constructor, refuse_declared};
use declared::Declared;
pub use declared::added_constructors;
use rustc_hash::FxHashMap;
use std::rc::Rc;
use stilt_syntax::diagnostic::Diagnostic;
use stilt_syntax::source::Span;
use stilt_syntax::tree::{
    self, Associativity, Expr, ExprKind, Indexed, Item, ItemKind, Lambda, Literal, Name, Path,
};
use stilt_syntax::{OCAML_INT_SIZE, Reading};
use stilt_types::Annotations;

pub type Converted<T> = Result<T, Diagnostic>;

pub struct Converter<'a> {
    /// They tell which integer literals stand for floats, and whose a constructor or a field is.
    pub types: Option<&'a Annotations>,
    /// What a free name means, if it is predefined.
    pub predefined: &'a dyn Fn(&str) -> Option<Kind>,
    /// The names of the locations of a given store, in order.
    pub locations: Vec<Rc<str>>,
    /// The term is to be evaluated, and its steps must read back as what they are.
    pub evaluates: bool,
    /// A top-level definition is being converted. It is the scope of its type variables.
    in_definition: bool,
    /// What those are called in the term, and the names that earlier definitions have taken.
    type_variables: (FxHashMap<Rc<str>, Rc<str>>, Names),
    /// The names of the `(type a)`s around.
    abstract_types: Vec<Rc<str>>,
    /// The first way in which the program writes a function.
    lambda: Option<Lambda>,
    /// Ints have 63 bits.
    as_ocaml: bool,
    declared: Declared,
    /// The names bound so far, anywhere. An operator among them has no rules of its own.
    bound: Names,
}

/// What stands before the rest of a block.
enum Link {
    Let(Definition),
    Do(Term),
}

pub fn outside_core(what: &str, span: Span) -> Diagnostic {
    Diagnostic::error(format!("{what} not supported by `step` and `derive`"))
        .label(span, "")
        .hint("they cover all but arrays, modules, input, and the library beyond lists, options and strings")
}

fn refuse<T>(what: &str, span: Span) -> Converted<T> {
    Err(outside_core(&format!("{what} are"), span))
}

fn refuse_label<T>(span: Span) -> Converted<T> {
    let title = "labelled and optional arguments are not supported by `step` and `derive`";
    Err(Diagnostic::error(title).label(span, "").hint("pass the argument by position"))
}

fn node(kind: Kind, span: Span) -> Converted<Term> {
    within_size(Term::new(kind, span))
}

pub fn within_size(term: Term) -> Converted<Term> {
    if term.size <= MAX_SIZE {
        return Ok(term);
    }
    let title =
        format!("this is larger than {MAX_SIZE} nodes, the size limit of `step` and `derive`");
    Err(Diagnostic::error(title).label(term.span, ""))
}

fn binary(operator: Operator, left: Term, right: Term) -> Converted<Term> {
    let span = left.span.to(right.span);
    node(Kind::Binary(operator, left, right), span)
}

fn variable(name: &Name) -> Converted<Term> {
    node(Kind::Variable(name.text.clone()), name.span)
}

/// A construct that means what a predefined function does.
fn operation(name: &str, operands: Vec<Term>, span: Span) -> Kind {
    let function = Kind::Global(Global::predefined(name, operands.len()).into());
    Kind::Operation(Term::new(function, Span { end: span.start, ..span }), operands)
}

impl Converter<'_> {
    /// It leaves every literal and every free name as it is.
    pub fn new() -> Self {
        Self {
            types: None,
            predefined: &|_| None,
            locations: vec![],
            evaluates: false,
            in_definition: false,
            type_variables: Default::default(),
            abstract_types: vec![],
            lambda: None,
            as_ocaml: false,
            declared: Declared::new(),
            bound: Names::default(),
        }
    }

    /// How the program that has been converted is written.
    pub fn notation(&self, reading: Reading) -> Notation {
        let usual = Notation::of(reading);
        Notation { lambda: self.lambda.unwrap_or(usual.lambda), ..usual }
    }

    /// Takes note of the names that a context binds.
    pub fn assume(&mut self, names: &Names) {
        self.bound.extend(names.iter().cloned());
    }

    /// Whether any term so far binds a name.
    pub fn has_bound(&self, name: &str) -> bool {
        self.bound.contains(name)
    }

    /// Prepares for the terms of a program, and those that follow it.
    pub fn start(&mut self, program: &tree::Program) {
        self.as_ocaml = program.reading == Reading::Ml;
        self.declared.hide(added_constructors(program));
    }

    /// The top level is a block. With no expression last, it ends in `()`.
    pub fn program(&mut self, program: &tree::Program) -> Converted<Term> {
        self.start(program);
        let Some(Item { span, .. }) = program.items.last() else {
            return Err(Diagnostic::error("the program is empty, so there is no term to show"));
        };
        let unit = Expr { kind: ExprKind::Tuple(vec![]), span: Span { start: span.end, ..*span } };
        match program.items.split_last().map(|(last, items)| (items, &last.kind)) {
            Some((items, ItemKind::Expr(last))) => self.block(items, last, true),
            Some((items, ItemKind::Judgement { context, subject, ty, .. })) => {
                context.iter().map(|entry| &entry.1).chain(ty).try_for_each(refuse_beyond_core)?;
                context.iter().for_each(|(name, _)| _ = self.binder(name));
                self.block(items, subject, true)
            }
            _ => self.block(&program.items, &unit, true),
        }
    }

    fn block(&mut self, items: &[Item], last: &Expr, is_top_level: bool) -> Converted<Term> {
        let links: Vec<_> =
            items.iter().map(|item| self.item(item, is_top_level)).collect::<Converted<_>>()?;
        links.into_iter().zip(items).try_rfold(self.term(last)?, |rest, (link, item)| match link {
            Some(Link::Let(definition)) => {
                // A definition may come from an earlier source.
                let end = if item.span.file == last.span.file { last.span } else { item.span };
                let is_function = self.as_ocaml && self.evaluates && !is_top_level;
                let function =
                    is_function.then(|| recursive_function(&definition, &rest)).flatten();
                node(function.unwrap_or(Kind::Let(definition, rest)), item.span.to(end))
            }
            Some(Link::Do(first)) => binary(Operator::Sequence, first, rest),
            None => Ok(rest),
        })
    }

    fn item(&mut self, item: &Item, is_top_level: bool) -> Converted<Option<Link>> {
        match &item.kind {
            ItemKind::Expr(expr) => Ok(Some(Link::Do(self.term(expr)?))),
            ItemKind::Let { recursive, bindings } => {
                if *recursive {
                    // Its later names are bound in its earlier right sides too.
                    self.patterns(bindings.iter().map(|binding| &binding.pattern))?;
                }
                self.in_definition |= is_top_level;
                let bindings = bindings.iter().map(|binding| self.binding(binding, *recursive));
                let bindings = bindings.collect::<Converted<_>>()?;
                if is_top_level {
                    self.in_definition = false;
                    self.type_variables.0.clear();
                }
                Ok(Some(Link::Let(Definition { recursive: *recursive, bindings, is_top_level })))
            }
            ItemKind::Type { declarations, .. } => {
                for declaration in declarations {
                    refuse_declared(declaration)?;
                    if let Some(tree::Definition::Variant(all)) = &declaration.definition {
                        all.iter().try_for_each(|it| refuse_list_constructor(&it.name))?;
                    }
                }
                declarations.iter().for_each(|declaration| self.declared.add_type(declaration));
                Ok(None)
            }
            ItemKind::Exception(declaration) if is_top_level => {
                refuse_constructor(declaration)?;
                self.declared.extend("exn", declaration);
                Ok(None)
            }
            ItemKind::Exception(_) => refuse("local exceptions", item.span),
            ItemKind::ExceptionAlias(..) => refuse("other names for exceptions", item.span),
            ItemKind::Extension(it) if it.has_aliases() => {
                refuse("other names for constructors", item.span)
            }
            ItemKind::Extension(it) => {
                let ty = &it.path.name.text;
                it.declarations().try_for_each(refuse_constructor)?;
                it.declarations().for_each(|added| self.declared.extend(ty, added));
                Ok(None)
            }
            ItemKind::External { .. } => refuse("externals", item.span),
            ItemKind::Classes(_) => refuse("classes", item.span),
            ItemKind::RecursiveModules(_) => refuse("recursive modules", item.span),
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
            annotation: binding.annotation.as_ref().map(|ty| self.annotation(ty)).transpose()?,
            sees_itself: binding.sees_itself,
        })
    }

    pub fn term(&mut self, expr: &Expr) -> Converted<Term> {
        let span = expr.span;
        let kind = match &expr.kind {
            ExprKind::Literal(literal) => Kind::Literal(self.literal(literal, span)),
            ExprKind::Variable(path) => Kind::Variable(self.variable_name(path)),
            ExprKind::Construct(path, argument) => {
                refuse_list_constructor(&path.name)?;
                Kind::Construct(
                    self.declared.constructor(path, self.types),
                    self.maybe(argument.as_deref())?,
                )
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
            ExprKind::Prefix(name, operand) => match &*name.text {
                "~-" if !self.bound.contains("~-") => Kind::Negate("-", self.term(operand)?),
                "~-." if !self.bound.contains("~-.") => Kind::Negate("-.", self.term(operand)?),
                _ => Kind::Operation(variable(name)?, vec![self.term(operand)?]),
            },
            ExprKind::Match(subject, arms) => Kind::Match(self.term(subject)?, self.arms(arms)?),
            ExprKind::Try(body, arms) => Kind::Try(self.term(body)?, self.arms(arms)?),
            ExprKind::Lazy(_) => return refuse("`lazy` values", span),
            ExprKind::Assert(test) => operation("assert", vec![self.term(test)?], span),
            ExprKind::While(test, body) => Kind::While(self.term(test)?, self.term(body)?),
            ExprKind::For { index, from, to, upward, body } => {
                let (index, from, to) = (self.pattern(index)?, self.term(from)?, self.term(to)?);
                Kind::For(Box::new(Loop {
                    index,
                    from,
                    to,
                    upward: *upward,
                    body: self.term(body)?,
                }))
            }
            ExprKind::Tuple(parts) => Kind::Tuple(self.terms(parts)?),
            ExprKind::Project(tuple, component) => Kind::Project(self.term(tuple)?, *component),
            ExprKind::List(style, parts) => Kind::List(*style, self.terms(parts)?),
            ExprKind::Record(base, fields) => {
                let (base, values) =
                    (self.maybe(base.as_deref())?, self.terms(fields.iter().map(|f| &f.1))?);
                let paths = fields.iter().map(|field| &field.0);
                let fields = self.declared.fields(paths, base.is_none(), self.types);
                Kind::Record(base, fields.into_iter().zip(values).collect())
            }
            ExprKind::Field(record, path) => Kind::Field(self.term(record)?, self.field(path)),
            ExprKind::SetField(record, path, value) => {
                Kind::SetField(self.term(record)?, self.field(path), self.term(value)?)
            }
            ExprKind::Index(Indexed::String, text, index) => {
                operation("String.get", self.terms([&**text, index])?, span)
            }
            ExprKind::Annotated(part, ty) => {
                Kind::Annotated(self.term(part)?, self.annotation(ty)?)
            }
            ExprKind::Labelled(..) => return refuse_label(span),
            ExprKind::Abstract(names, inner) => {
                let outer = self.abstract_types.len();
                self.abstract_types.extend(names.iter().map(|name| name.text.clone()));
                let inner = self.term(inner);
                self.abstract_types.truncate(outer);
                return inner;
            }
            ExprKind::Coerce(..) => return refuse("coercions", span),
            ExprKind::Tag(..) => return refuse("polymorphic variants", span),
            ExprKind::Unreachable => return refuse("refutation cases", span),
            ExprKind::Pack(_) => return refuse("first-class modules", span),
            ExprKind::Object(_)
            | ExprKind::New(_)
            | ExprKind::Send(..)
            | ExprKind::SetVariable(..)
            | ExprKind::Override(_) => return refuse("objects", span),
            ExprKind::Closure(captured, function) => self.closure(captured, function)?,
            ExprKind::Array(_) | ExprKind::Index(..) | ExprKind::SetIndex(..) => {
                return refuse("arrays", span);
            }
            _ => self.chain(expr)?.kind.clone(),
        };
        node(kind, span)
    }

    /// The name that terms have for the constructor that is declared here, if that is another.
    pub fn renamed(&self) -> impl Iterator<Item = (Span, &Rc<str>)> {
        self.declared.renamed()
    }

    fn field(&self, path: &Path) -> Field {
        self.declared.fields([path], false, self.types).remove(0)
    }

    fn infix(&self, name: &Name, left: Term, right: Term) -> Converted<Term> {
        match Operator::written(&name.text).filter(|_| !self.bound.contains(&name.text)) {
            Some(operator) => binary(operator, left, right),
            None => {
                let span = left.span.to(right.span);
                node(Kind::Operation(variable(name)?, vec![left, right]), span)
            }
        }
    }

    /// A chain becomes binary nodes.
    fn chain(&mut self, expr: &Expr) -> Converted<Term> {
        match &expr.kind {
            ExprKind::Block(items, last) => self.block(items, last, false),
            ExprKind::Apply(function, arguments) => {
                let head = self
                    .formatter(function, &arguments[0])
                    .unwrap_or_else(|| self.term(function))?;
                arguments.iter().try_fold(head, |partial, argument| {
                    node(
                        Kind::Apply(partial, self.term(argument)?),
                        function.span.to(argument.span),
                    )
                })
            }
            ExprKind::Infix(Associativity::Left, first, rest) => {
                rest.iter().try_fold(self.term(first)?, |left, (name, right)| {
                    let right = self.term(right)?;
                    self.infix(name, left, right)
                })
            }
            ExprKind::Infix(Associativity::Right, first, rest) => {
                let mut operands =
                    self.terms([&**first].into_iter().chain(rest.iter().map(|link| &link.1)))?;
                let last = operands.remove(rest.len());
                let mut links = operands.into_iter().zip(rest);
                links.try_rfold(last, |right, (left, (name, _))| self.infix(name, left, right))
            }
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
                pattern: self.arm_pattern(&arm.pattern)?,
                guard: self.maybe(arm.guard.as_ref())?,
                body: self.term(&arm.body)?,
            })
        };
        Ok(Arms { style: arms.style, arms: arms.arms.iter().map(arm).collect::<Converted<_>>()? })
    }

    fn literal(&self, literal: &Literal, span: Span) -> Literal {
        match *literal {
            Literal::Int(n) if self.types.is_some_and(|types| types.is_float(span)) => {
                Literal::Float(n as f64)
            }
            Literal::Int(n) if self.as_ocaml => Literal::Int(tree::sign_extend(n, OCAML_INT_SIZE)),
            _ => literal.clone(),
        }
    }
}

/// OCaml writes `rec f x. e` as `let rec f x = e in f`.
fn recursive_function(definition: &Definition, body: &Term) -> Option<Kind> {
    let [Binding { pattern: name @ Pattern::Variable(own), value, annotation: None, .. }] =
        &definition.bindings[..]
    else {
        return None;
    };
    let Kind::Function(function @ Function { name: None, .. }) = &value.kind else { return None };
    (definition.recursive && matches!(&body.kind, Kind::Variable(it) if *it == own.text))
        .then(|| Kind::Function(Function { name: Some(name.clone()), ..function.clone() }))
}

fn refuse_list_constructor(name: &tree::Name) -> Converted<()> {
    match &*name.text {
        "[]" | "::" => refuse("`[]` and `( :: )` as names", name.span),
        _ => Ok(()),
    }
}
