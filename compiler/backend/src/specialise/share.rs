//! Polymorphic values whose making has effects, as in `let nothing = List.rev []`.
//!
//! Such a value is made once. If its uses agree on a type, it is made at that type. If not, it is
//! made with `unit` for its type variables, and converted to each type that is wanted. The
//! variables are covariant, so the value holds nothing of their types, and no conversion meets one.

use super::{Instance, Meaning, Specialiser};
use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;
use std::mem::take;
use stilt_core::data::{DataId, Definition};
use stilt_core::primitive::Primitive;
use stilt_core::tree::{self, Expr, ExprKind, PatternKind, Statement, VarId, Variable};
use stilt_core::types::{Type, TypeKind};
use stilt_syntax::source::Span;

impl<'p> Specialiser<'p> {
    /// Gives the statements for the innermost polymorphic `let`, last first.
    pub(super) fn share(
        &mut self,
        pattern: &'p tree::Pattern,
        value: &'p tree::Expr,
    ) -> Vec<Statement> {
        let instances = self.state.owed.pop().expect("the statement was declared");
        let outer_known = take(&mut self.state.known);
        let decided: Vec<_> =
            instances.iter().flat_map(|&instance| self.bind_type_variables(instance)).collect();
        let agree = instances.iter().all(|it| {
            self.ground(self.program.variables[it.original].ty) == self.state.variables[it.copy].ty
        });
        if !agree {
            decided.iter().for_each(|variable| _ = self.state.bound.remove(variable));
            self.state.known.clear();
        }
        let (span, value) = (value.span, self.expr(value));
        pattern.variables().into_iter().for_each(|name| _ = self.bind(name));
        for instance in instances.iter().filter(|_| agree) {
            self.state.meanings.insert(instance.original, Meaning::Single(instance.copy));
        }
        let made = Statement::Let { pattern: self.pattern(pattern), value, generic: vec![] };
        decided.iter().for_each(|variable| _ = self.state.bound.remove(variable));
        self.state.known = outer_known;

        let convert = |instance| Converter::statement(self, instance, span);
        instances.into_iter().filter(|_| !agree).map(convert).chain([made]).collect()
    }
}

struct Converter<'s, 'p> {
    outer: &'s mut Specialiser<'p>,
    /// The function that converts between each pair of types.
    functions: IndexMap<(Type, Type), VarId, FxBuildHasher>,
    original: VarId,
    span: Span,
}

impl<'s, 'p> Converter<'s, 'p> {
    /// Binds an instance to the converted value.
    fn statement(outer: &'s mut Specialiser<'p>, instance: Instance, span: Span) -> Statement {
        let (Instance { original, copy, .. }, functions) = (instance, IndexMap::default());
        let (made, ty) = (outer.copy_of(original), outer.state.variables[copy].ty);
        let mut it = Self { outer, functions, original, span };
        let mut value = it.convert(it.reference(made), ty);
        let mut group = vec![];
        while let Some((&(from, to), &name)) = it.functions.get_index(group.len())
            && !it.outer.over_limit()
        {
            let function = it.function(from, |it, whole| it.rebuild(whole, to));
            group.push((name, function));
        }
        if !group.is_empty() {
            value = it.expr(
                ExprKind::Block(
                    vec![Statement::Recursive { generic: vec![], functions: group }],
                    value.into(),
                ),
                ty,
            );
        }
        Statement::Let { pattern: it.binder(copy), value, generic: vec![] }
    }

    fn convert(&mut self, value: Expr, to: Type) -> Expr {
        let from = value.ty;
        if from == to {
            return value;
        }
        if !self.functions.contains_key(&(from, to)) {
            let ty = self.intern(TypeKind::Arrow(from, to));
            let function = self.variable(ty);
            self.functions.insert((from, to), function);
        }
        self.apply(self.reference(self.functions[&(from, to)]), value)
    }

    /// Converts the outermost layer of a value.
    fn rebuild(&mut self, whole: Expr, to: Type) -> Expr {
        let program = self.outer.program;
        match self.outer.state.types.get(to).clone() {
            _ if self.is_absent(whole.ty, to) => self.vacant(to),
            TypeKind::Arrow(parameter, result) => self.function(parameter, |it, argument| {
                let argument = it.convert(argument, it.outer.state.types.arrow(whole.ty).0);
                it.convert(it.apply(whole, argument), result)
            }),
            TypeKind::Data(data, items) if program.data[data].is_lazy() => {
                self.delay(whole, data, items[0], to)
            }
            ground => {
                let [old, new] = [whole.ty, to].map(|ty| self.outer.state.types.cases(program, ty));
                let arms = old.iter().zip(&new).enumerate().filter_map(|(case, (old, new))| {
                    self.arm(&ground, case, [whole.ty, to], [old, new])
                });
                let arms: Vec<_> = arms.collect();
                if arms.is_empty() {
                    return self.vacant(to);
                }
                self.expr(
                    ExprKind::Match {
                        generic: vec![],
                        scrutinee: whole.into(),
                        arms,
                        handlers: vec![],
                    },
                    to,
                )
            }
        }
    }

    /// Copies the values of one constructor, if there can be any.
    fn arm(
        &mut self,
        ground: &TypeKind,
        case: usize,
        [from, to]: [Type; 2],
        [old, new]: [&[Type]; 2],
    ) -> Option<tree::Arm> {
        if old.iter().zip(new).any(|(&old, &new)| self.is_absent(old, new)) {
            return None;
        }
        let (mut parts, mut values) = (vec![], vec![]);
        for (&old, &new) in old.iter().zip(new) {
            let part = self.variable(old);
            parts.push(self.binder(part));
            values.push(self.convert(self.reference(part), new));
        }
        let (kind, value) = match *ground {
            TypeKind::Data(data, _) => match &self.outer.program.data[data].definition {
                Definition::Variant(all) => (
                    PatternKind::Construct(all[case], parts),
                    ExprKind::Construct(all[case], values),
                ),
                _ => (
                    PatternKind::Record((0..).zip(parts).collect()),
                    ExprKind::Record(data, (0..).zip(values).collect()),
                ),
            },
            _ => (PatternKind::Tuple(parts), ExprKind::Tuple(values)),
        };
        let pattern = tree::Pattern { kind, ty: from, span: self.span };
        Some(tree::Arm { snapshot: None, pattern, guard: None, body: self.expr(value, to) })
    }

    /// `lazy (convert (Lazy.force whole))`, so that the work is still done once.
    fn delay(&mut self, whole: Expr, data: DataId, item: Type, to: Type) -> Expr {
        let program = self.outer.program;
        let TypeKind::Data(_, items) = self.outer.state.types.get(whole.ty).clone() else {
            unreachable!("both types are instances of one")
        };
        let ty = self.intern(TypeKind::Arrow(whole.ty, items[0]));
        let force = self.outer.use_variable(program.force.expect("the checker reads it"), ty);
        let unit = self.intern(TypeKind::Tuple(vec![]));
        let run =
            self.function(unit, |it, _| it.convert(it.apply(it.reference(force), whole), item));
        let state = self.outer.state.types.cases(program, to)[0][0];
        let state = self.expr(ExprKind::Construct(program.lazy_states(data)[1], vec![run]), state);
        self.expr(ExprKind::Record(data, vec![(0, state)]), to)
    }

    /// Whether the first type stands for a variable, and so has no values.
    fn is_absent(&self, from: Type, to: Type) -> bool {
        from != to && *self.outer.state.types.get(from) == TypeKind::Tuple(vec![])
    }

    fn vacant(&mut self, ty: Type) -> Expr {
        let unit = self.intern(TypeKind::Tuple(vec![]));
        let unit = self.expr(ExprKind::Tuple(vec![]), unit);
        self.expr(ExprKind::Primitive(Primitive::Vacant, vec![unit]), ty)
    }

    fn function(&mut self, from: Type, body: impl FnOnce(&mut Self, Expr) -> Expr) -> Expr {
        let parameter = self.variable(from);
        let argument = self.reference(parameter);
        let body = body(self, argument);
        let ty = self.intern(TypeKind::Arrow(from, body.ty));
        self.expr(ExprKind::Function(vec![parameter], body.into()), ty)
    }

    fn apply(&self, function: Expr, argument: Expr) -> Expr {
        let result = self.outer.state.types.arrow(function.ty).1;
        self.expr(ExprKind::Apply(function.into(), vec![argument]), result)
    }

    fn variable(&mut self, ty: Type) -> VarId {
        self.outer.state.repeated += 1;
        self.outer.state.originals.push(self.original);
        self.outer.state.variables.push(Variable { name: "convert".into(), ty })
    }

    fn reference(&self, variable: VarId) -> Expr {
        self.expr(ExprKind::Variable(variable), self.outer.state.variables[variable].ty)
    }

    fn binder(&self, variable: VarId) -> tree::Pattern {
        let ty = self.outer.state.variables[variable].ty;
        tree::Pattern { kind: PatternKind::Variable(variable), ty, span: self.span }
    }

    fn expr(&self, kind: ExprKind, ty: Type) -> Expr {
        Expr { kind, ty, span: self.span }
    }

    fn intern(&mut self, ground: TypeKind) -> Type {
        self.outer.state.types.intern(ground)
    }
}
