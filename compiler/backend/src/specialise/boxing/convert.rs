//! Boxes a value where it goes to an `Any`, and unboxes it where it comes from one.

use cranelift_entity::EntityRef;
use rustc_hash::FxHashMap;
use std::collections::BTreeSet;
use std::mem::{replace, take};
use stilt_core::data::{Constructor, ConstructorId};
use stilt_core::primitive::Primitive;
use stilt_core::tree::{Arm, Expr, ExprKind, Literal, Pattern, PatternKind, Program, Statement};
use stilt_core::tree::{VarId, Variable};
use stilt_core::types::{Type, TypeKind};
use stilt_syntax::source::Span;

struct Converter<'p> {
    program: &'p mut Program,
    any: Type,
    /// `Any -> Any`, which every boxed function is.
    function: Type,
    /// The widths that tuples have.
    widths: BTreeSet<usize>,
    constructors: FxHashMap<Type, ConstructorId>,
}

/// The program has the types that [`super::flow`] gives it.
pub fn insert(program: &mut Program, any: Type) {
    let mut statements = take(&mut program.statements);
    let mut last = [program.result.take(), program.on_exit.take()];
    let width = |index| match program.types.get(Type::new(index)) {
        TypeKind::Tuple(parts) => Some(parts.len()),
        _ => None,
    };
    let widths = (0..program.types.count()).filter_map(width).collect();
    let function = program.types.function(&[any], any);
    let mut it = Converter { program, any, function, widths, constructors: FxHashMap::default() };
    // Lowering makes values too: the place in a `Match_failure`, and the result of `Uncaught`.
    [Type::INT, Type::STRING, Type::EXN].into_iter().for_each(|ty| _ = it.constructor(ty));
    statements.iter_mut().for_each(|statement| it.statement(statement));
    last.iter_mut().flatten().for_each(|expr| it.unboxed(expr));
    program.statements = statements;
    [program.result, program.on_exit] = last;
}

impl Converter<'_> {
    fn statement(&mut self, statement: &mut Statement) {
        match statement {
            Statement::Do(expr) => self.unboxed(expr),
            Statement::Let { pattern, value, .. } => {
                self.matched(value, &[pattern]);
                self.pattern(pattern, value.ty);
            }
            Statement::Recursive { functions, .. } => {
                functions.iter_mut().for_each(|(_, function)| self.unboxed(function));
            }
        }
    }

    /// Boxes a value if one of its patterns has another type.
    fn matched(&mut self, value: &mut Expr, patterns: &[&Pattern]) {
        let differs =
            patterns.iter().any(|it| it.ty != value.ty && !matches!(it.kind, PatternKind::Any));
        self.expr(value, if differs { self.any } else { value.ty });
    }

    fn unboxed(&mut self, expr: &mut Expr) {
        self.expr(expr, expr.ty);
    }

    /// Branches convert their own values, so that a tail call stays one.
    fn expr(&mut self, expr: &mut Expr, wanted: Type) {
        let own = expr.ty;
        expr.ty = match &mut expr.kind {
            ExprKind::Literal(_) | ExprKind::Method(_) => own,
            ExprKind::Variable(name) => self.program.variables[*name].ty,
            ExprKind::Function(..) => self.function(expr),
            ExprKind::Apply(..) => self.apply(expr),
            ExprKind::Primitive(primitive, operands) => self.primitive(*primitive, operands, own),
            ExprKind::Block(statements, body) => {
                statements.iter_mut().for_each(|statement| self.statement(statement));
                self.expr(body, wanted);
                wanted
            }
            ExprKind::If(branches, otherwise) => {
                for (test, then) in branches {
                    self.unboxed(test);
                    self.expr(then, wanted);
                }
                self.expr(otherwise, wanted);
                wanted
            }
            ExprKind::And(_) | ExprKind::Or(_) if wanted == self.any => {
                expr.kind = as_conditional(take_expr(expr));
                return self.expr(expr, wanted);
            }
            ExprKind::And(parts) | ExprKind::Or(parts) => {
                parts.iter_mut().for_each(|part| self.unboxed(part));
                own
            }
            ExprKind::Match { scrutinee, arms, handlers, .. } => {
                self.matched(scrutinee, &Vec::from_iter(arms.iter().map(|arm| &arm.pattern)));
                arms.iter_mut().for_each(|arm| self.arm(arm, scrutinee.ty, wanted));
                handlers.iter_mut().for_each(|arm| self.arm(arm, Type::EXN, wanted));
                wanted
            }
            ExprKind::Try(body, handlers) => {
                self.expr(body, wanted);
                handlers.iter_mut().for_each(|arm| self.arm(arm, Type::EXN, wanted));
                wanted
            }
            ExprKind::Tuple(parts) => {
                parts.iter_mut().enumerate().for_each(|(at, it)| self.expr(it, self.part(own, at)));
                own
            }
            ExprKind::Project(tuple, index) => {
                self.unboxed(tuple);
                if tuple.ty != self.any {
                    self.part(tuple.ty, *index as usize)
                } else {
                    *expr = self.project_any(take_expr(tuple), *index);
                    self.any
                }
            }
            ExprKind::Construct(constructor, fields) => {
                for (index, value) in fields.iter_mut().enumerate() {
                    let field = self.argument(own, *constructor, index);
                    self.expr(value, field);
                }
                own
            }
            ExprKind::List(items, rest) => {
                items.iter_mut().for_each(|item| self.expr(item, self.part(own, 0)));
                self.expr(rest, own);
                own
            }
            ExprKind::Array(items) => {
                items.iter_mut().for_each(|item| self.expr(item, self.part(own, 0)));
                own
            }
            ExprKind::Record(_, fields) => {
                for (index, value) in fields {
                    let field = self.field(own, *index);
                    self.expr(value, field);
                }
                own
            }
            ExprKind::Field(record, index) => {
                self.unboxed(record);
                self.field(record.ty, *index)
            }
            ExprKind::SetField(record, index, value) => {
                self.unboxed(record);
                let field = self.field(record.ty, *index);
                self.expr(value, field);
                own
            }
            ExprKind::While(test, body) => {
                [test, body].into_iter().for_each(|part| self.unboxed(part));
                own
            }
            ExprKind::For { from, to, body, .. } => {
                [from, to, body].into_iter().for_each(|part| self.unboxed(part));
                own
            }
        };
        if expr.ty != wanted {
            let value = take_expr(expr);
            let boxed = if value.ty == self.any { value } else { self.boxing(value) };
            *expr = if wanted == self.any { boxed } else { self.unboxing(boxed, wanted) };
        }
    }

    /// The parameter and the result at each step of a curried function, and whether the function
    /// that takes that step is boxed.
    fn steps(&self, mut ty: Type, count: usize) -> Vec<(Type, Type, bool)> {
        let step = |_| {
            let (from, to) = self.program.types.as_arrow(ty).unwrap_or((self.any, self.any));
            (from, to, replace(&mut ty, to) == self.any)
        };
        (0..count).map(step).collect()
    }

    /// A function ends where its result is `Any`, and a boxed one takes each further argument.
    fn function(&mut self, expr: &mut Expr) -> Type {
        let ExprKind::Function(names, body) = &mut expr.kind else { unreachable!("it is one") };
        let steps = self.steps(expr.ty, names.len());
        self.expr(body, steps[steps.len() - 1].1);
        for name in names.split_off(steps.partition_point(|step| !step.2)).into_iter().rev() {
            let kind = ExprKind::Function(vec![name], take_expr(body).into());
            **body = self.boxing(Expr { kind, ty: self.function, span: expr.span });
        }
        expr.ty
    }

    fn apply(&mut self, expr: &mut Expr) -> Type {
        let ExprKind::Apply(function, arguments) = &mut expr.kind else {
            unreachable!("it is one")
        };
        self.unboxed(function);
        let steps = self.steps(function.ty, arguments.len());
        arguments.iter_mut().zip(&steps).for_each(|(argument, step)| self.expr(argument, step.0));
        let (result, direct) = (steps[steps.len() - 1].1, steps.partition_point(|step| !step.2));
        if direct == steps.len() {
            return result;
        }
        // All the arguments are evaluated before the first call.
        let mut statements = Vec::new();
        for operand in [&mut **function].into_iter().chain(&mut *arguments) {
            self.name(operand, &mut statements);
        }
        let (later, span) = (arguments.split_off(direct), function.span);
        let mut call = Expr { ty: self.any, ..take_expr(expr) };
        for argument in later {
            let mut next = Expr { span, ..self.unboxing(call, self.function) };
            self.name(&mut next, &mut statements);
            call = Expr { kind: ExprKind::Apply(next.into(), vec![argument]), ty: result, ..*expr };
        }
        expr.kind = ExprKind::Block(statements, call.into());
        result
    }

    /// Replaces an expression by a variable, which a new statement binds.
    fn name(&mut self, expr: &mut Expr, statements: &mut Vec<Statement>) {
        if !matches!(expr.kind, ExprKind::Variable(_)) {
            let (pattern, variable) = self.temporary(expr.ty, expr.span);
            let value = replace(expr, variable);
            statements.push(Statement::Let { generic: vec![], pattern, value });
        }
    }

    /// Gives the type of the result.
    fn primitive(&mut self, primitive: Primitive, operands: &mut [Expr], own: Type) -> Type {
        use Primitive::*;
        let first = operands[0].ty;
        let stored = match primitive {
            MakeRef | ArrayMake => Some(self.part(own, 0)),
            Assign | ArraySet => Some(self.part(first, 0)),
            _ => None,
        };
        let (last, others) = operands.split_last_mut().expect("a primitive has operands");
        others.iter_mut().for_each(|operand| self.unboxed(operand));
        self.expr(last, stored.unwrap_or(last.ty));
        if matches!(primitive, Dereference | ArrayGet) { self.part(first, 0) } else { own }
    }

    fn arm(&mut self, arm: &mut Arm, matched: Type, wanted: Type) {
        let saved = arm.snapshot.iter_mut().flat_map(|snapshot| &mut snapshot.parts);
        saved.for_each(|(_, read)| self.unboxed(read));
        self.pattern(&mut arm.pattern, matched);
        arm.guard.iter_mut().for_each(|guard| self.unboxed(guard));
        self.expr(&mut arm.body, wanted);
    }

    fn pattern(&mut self, pattern: &mut Pattern, matched: Type) {
        if let PatternKind::Any | PatternKind::Saved(..) = pattern.kind {
            pattern.ty = matched;
        }
        let (own, span) = (pattern.ty, pattern.span);
        match &mut pattern.kind {
            PatternKind::Tuple(parts) => {
                for (index, part) in parts.iter_mut().enumerate() {
                    self.pattern(part, self.part(own, index));
                }
            }
            PatternKind::Array(items) => {
                items.iter_mut().for_each(|item| self.pattern(item, self.part(own, 0)));
            }
            PatternKind::Construct(constructor, fields) => {
                for (index, part) in fields.iter_mut().enumerate() {
                    let field = self.argument(own, *constructor, index);
                    self.pattern(part, field);
                }
            }
            PatternKind::Record(fields) => {
                for (index, part) in fields {
                    let field = self.field(own, *index);
                    self.pattern(part, field);
                }
            }
            PatternKind::Saved(name, inner) => {
                self.pattern(inner, self.program.variables[*name].ty);
            }
            _ => pattern.parts_mut().into_iter().for_each(|part| self.pattern(part, own)),
        }
        if own != matched {
            let inner = replace(pattern, Pattern { kind: PatternKind::Any, ty: matched, span });
            *pattern = self.boxed_pattern(inner);
        }
    }

    fn part(&self, whole: Type, index: usize) -> Type {
        self.program.types.get(whole).parts().nth(index).expect("the type has the part")
    }

    fn argument(&mut self, whole: Type, constructor: ConstructorId, index: usize) -> Type {
        let declared = self.program.constructors[constructor].all_fields().nth(index);
        self.instantiate(whole, declared.expect("the constructor has the field"))
    }

    fn field(&mut self, record: Type, index: u32) -> Type {
        let data = self.program.types.as_data(record).expect("a record's type has a name");
        self.instantiate(record, self.program.data[data].fields()[index as usize].ty)
    }

    fn instantiate(&mut self, whole: Type, declared: Type) -> Type {
        let TypeKind::Data(data, arguments) = self.program.types.get(whole) else {
            unreachable!("only a named type declares fields")
        };
        let arguments = self.program.data[*data].applied_to(arguments);
        self.program.types.substitute(declared, &arguments)
    }

    /// The constructor of `Any` for a type.
    fn constructor(&mut self, ty: Type) -> ConstructorId {
        *self.constructors.entry(ty).or_insert_with(|| {
            let any = self.program.types.as_data(self.any).expect("`Any` is a variant");
            self.program.add_constructor(Constructor::new("Box", any, vec![ty]))
        })
    }

    fn boxing(&mut self, value: Expr) -> Expr {
        let span = value.span;
        Expr {
            kind: ExprKind::Construct(self.constructor(value.ty), vec![value]),
            ty: self.any,
            span,
        }
    }

    fn boxed_pattern(&mut self, inner: Pattern) -> Pattern {
        let (span, constructor) = (inner.span, self.constructor(inner.ty));
        Pattern { kind: PatternKind::Construct(constructor, vec![inner]), ty: self.any, span }
    }

    fn unboxing(&mut self, value: Expr, ty: Type) -> Expr {
        let arm = self.unboxing_arm(ty, value.span, |variable| variable);
        matching(value, vec![arm], ty)
    }

    fn unboxing_arm(&mut self, ty: Type, span: Span, body: impl FnOnce(Expr) -> Expr) -> Arm {
        let (pattern, variable) = self.temporary(ty, span);
        Arm::new(self.boxed_pattern(pattern), body(variable))
    }

    /// A shared `λp. #2 p` finds the width of its tuple from the box.
    fn project_any(&mut self, tuple: Expr, index: u32) -> Expr {
        let (any, span) = (self.any, tuple.span);
        let widths: Vec<_> = self.widths.range(index as usize + 1..).copied().collect();
        let arms = widths.into_iter().map(|width| {
            let ty = self.program.types.intern(TypeKind::Tuple(vec![any; width]));
            let project =
                |it: Expr| Expr { kind: ExprKind::Project(it.into(), index), ty: any, span };
            self.unboxing_arm(ty, span, project)
        });
        matching(tuple, arms.collect(), any)
    }

    /// A new variable, as a pattern and as an expression.
    fn temporary(&mut self, ty: Type, span: Span) -> (Pattern, Expr) {
        let name: VarId = self.program.variables.push(Variable { name: "boxed".into(), ty });
        let pattern = Pattern { kind: PatternKind::Variable(name), ty, span };
        (pattern, Expr { kind: ExprKind::Variable(name), ty, span })
    }
}

/// Leaves `()` in its place.
fn take_expr(expr: &mut Expr) -> Expr {
    Expr { kind: replace(&mut expr.kind, ExprKind::Tuple(vec![])), ..*expr }
}

fn matching(value: Expr, arms: Vec<Arm>, ty: Type) -> Expr {
    let (span, scrutinee) = (value.span, value.into());
    Expr { kind: ExprKind::Match { generic: vec![], scrutinee, arms, handlers: vec![] }, ty, span }
}

/// `a && b` as `if a then b else false`, and `a || b` as `if a then true else b`.
fn as_conditional(mut expr: Expr) -> ExprKind {
    let decisive = matches!(expr.kind, ExprKind::Or(_));
    let decided = Expr { kind: ExprKind::Literal(Literal::Bool(decisive)), ..expr };
    let (ExprKind::And(parts) | ExprKind::Or(parts)) = &mut expr.kind else {
        unreachable!("it is one of those")
    };
    let last = parts.pop().expect("an operator has operands");
    let (then, otherwise) = if decisive { (decided, last) } else { (last, decided) };
    ExprKind::If(vec![(expr, then)], otherwise.into())
}
