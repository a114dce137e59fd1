//! Makes an object of the parts of its class.
//!
//! The local variables that its methods use are moved to its state. The methods are then closed, and
//! their record is a constant that all the objects of the class share.

use super::flatten::Members;
use super::{Assembly, COPY, Definition, Slot};
use crate::Translator;
use crate::build::{after, plain_let, primitive, unit, wildcard};
use cranelift_entity::EntityRef;
use indexmap::IndexMap;
use rustc_hash::FxHashMap;
use std::collections::VecDeque;
use std::rc::Rc;
use stilt_core::data::{self, ConstructorId, Data, DataId, Field, Role};
use stilt_core::primitive::Primitive;
use stilt_core::tree::{Expr, ExprKind, Pattern, PatternKind, Statement, VarId};
use stilt_core::types::Type;
use stilt_core::visit;
use stilt_syntax::source::Span;
use stilt_types::class::Class;
use stilt_types::store::TypeId;

/// How the objects of one class are made and taken apart.
struct Layout {
    constructor: ConstructorId,
    methods: Type,
    state: Type,
    /// The variables that have become fields, with their indices.
    captured: FxHashMap<VarId, u32>,
    /// The definition that each stand-in for a method has come to mean.
    definitions: FxHashMap<VarId, VarId>,
    states: Vec<VarId>,
}

impl Translator<'_> {
    pub(crate) fn object(&mut self, class: &Class, ty: TypeId, span: Span) -> Expr {
        let (mut members, mut out) = (Members::default(), vec![]);
        self.objects.push(Assembly::default());
        self.flatten(class, VecDeque::new(), &mut members, &mut out);
        let mut parts = self.objects.pop().expect("it was pushed");
        if self.failure.is_some() {
            return unit(span);
        }
        let captured = self.capture(&mut parts, span);
        let (whole, row) = (
            self.erased(Role::Object),
            self.checked.types.as_row(ty).filter(|_| !self.program.is_untyped),
        );
        let public = members.iter().filter(|((is_method, name), _)| {
            *is_method && row.is_none_or(|row| row.field(name).is_some())
        });
        let mut public: Vec<_> = public
            .filter_map(|((_, name), &at)| Some((name.clone(), parts.methods[at].1?)))
            .collect();
        let copy = self.program.types.function(&[whole], whole);
        public.sort();
        public.push((COPY.into(), self.temporary(copy)));
        let methods = public
            .iter()
            .map(|(name, it)| (name.clone(), false, self.reference(*it, span)))
            .collect();
        let state = parts.fields.drain(..).map(|Slot { name, ty, first, is_mutable }| {
            (name, is_mutable, first.unwrap_or(unit(span)), ty)
        });
        let (state, types): (Vec<_>, Vec<_>) =
            state.map(|(name, is_mutable, first, ty)| ((name, is_mutable, first), ty)).unzip();
        let (methods, state) = (
            self.record_of("methods", methods, &[], span),
            self.record_of("state", state, &types, span),
        );
        let name = format!("Class{}", self.program.constructors.len());
        let layout = Layout {
            constructor: self.erased_constructor(Role::Instance, name, 2),
            methods: methods.ty,
            state: state.ty,
            captured,
            definitions: parts
                .methods
                .iter()
                .filter_map(|&(stand_in, it)| Some((stand_in, it?)))
                .collect(),
            states: parts.states,
        };
        layout.states.iter().for_each(|&it| self.program.variables[it].ty = layout.state);
        let mut functions: Vec<_> =
            parts.definitions.into_iter().map(|it| self.method(it, &layout)).collect();
        functions.push((public[public.len() - 1].1, self.copy_method(&layout, span)));
        out.push(Statement::Recursive { generic: vec![], functions });
        let mut object = self.new_object(&layout, methods, state);
        if !parts.initializers.is_empty() {
            self.hoist(&mut object, &mut out);
        }
        for initializer in parts.initializers {
            out.push(Statement::Do(self.call_of(
                ExprKind::Variable(initializer),
                vec![object.clone()],
                Type::UNIT,
                span,
            )));
        }
        after(out, object)
    }

    /// Gives a field to each local variable that the methods use, unless they use it at another type.
    fn capture(&mut self, parts: &mut Assembly, span: Span) -> FxHashMap<VarId, u32> {
        let mut used = IndexMap::<VarId, bool>::new();
        for Definition { state, body, .. } in &parts.definitions {
            visit::everywhere(body, |expr| {
                if let ExprKind::Variable(name) = expr.kind
                    && (self.environment.first_local..state.index()).contains(&name.index())
                {
                    *used.entry(name).or_insert(true) &= expr.ty == self.program.variables[name].ty;
                }
            });
        }
        used.retain(|name, is_plain| *is_plain && !self.environment.uncaptured.contains(name));
        let fields = used.into_keys().map(|name| {
            let (variable, first) =
                (&self.program.variables[name], Some(self.reference(name, span)));
            parts.fields.push(Slot {
                name: variable.name.clone(),
                ty: Some(variable.ty),
                first,
                is_mutable: false,
            });
            (name, parts.fields.len() as u32 - 1)
        });
        fields.collect()
    }

    /// A value of a new record type, which has a parameter for each field. Each is of its value's type,
    /// unless `types` has another.
    fn record_of(
        &mut self,
        name: &str,
        fields: Vec<(Rc<str>, bool, Expr)>,
        types: &[Option<Type>],
        span: Span,
    ) -> Expr {
        if fields.is_empty() {
            return unit(span);
        }
        let parameters = self.new_variables(fields.len());
        let declared = fields.iter().zip(self.as_types(&parameters));
        let definition = data::Definition::Record(
            declared.map(|(it, ty)| Field { name: it.0.to_string(), mutable: it.1, ty }).collect(),
        );
        let data = self.program.data.push(Data {
            parameters,
            definition,
            opaque: true,
            ..Data::new(name, None)
        });
        let arguments: Vec<_> = fields
            .iter()
            .enumerate()
            .map(|(at, it)| types.get(at).copied().flatten().unwrap_or(it.2.ty))
            .collect();
        let kind = ExprKind::Record(data, (0..).zip(fields.into_iter().map(|it| it.2)).collect());
        Expr { kind, ty: self.program.types.data(data, &arguments), span }
    }

    fn data_of(&mut self, role: Role) -> (DataId, Type) {
        let ty = self.erased(role);
        (self.program.types.as_data(ty).expect("it has a name"), ty)
    }

    fn new_object(&mut self, layout: &Layout, methods: Expr, state: Expr) -> Expr {
        let ((data, ty), span) = (self.data_of(Role::Object), methods.span);
        let instance = Expr {
            kind: ExprKind::Construct(layout.constructor, vec![methods, state]),
            ty: self.erased(Role::Instance),
            span,
        };
        let id = primitive(Primitive::Stamp, vec![unit(span)], Type::INT, span);
        Expr { kind: ExprKind::Record(data, vec![(0, id), (1, instance)]), ty, span }
    }

    /// The pattern for an object of the class, given those for its methods and its state.
    fn object_pattern(&mut self, layout: &Layout, methods: Pattern, state: Pattern) -> Pattern {
        let span = state.span;
        let instance = Pattern {
            kind: PatternKind::Construct(layout.constructor, vec![methods, state]),
            ty: self.erased(Role::Instance),
            span,
        };
        Pattern {
            kind: PatternKind::Record(vec![(1, instance)]),
            ty: self.erased(Role::Object),
            span,
        }
    }

    fn method(
        &mut self,
        Definition { name, own, state, mut first, mut body }: Definition,
        layout: &Layout,
    ) -> (VarId, Expr) {
        let span = body.span;
        if self.resolve(&mut body, state, layout) {
            let pattern = self.object_pattern(
                layout,
                wildcard(layout.methods, span),
                self.binder(state, span),
            );
            first.push(plain_let(pattern, self.reference(own, span)));
        }
        (name, self.lambda(vec![own], first, body))
    }

    /// Puts in what was not known while a method was translated. Gives whether it uses its `state`.
    fn resolve(&mut self, expr: &mut Expr, state: VarId, layout: &Layout) -> bool {
        let (mut uses_state, span) = (false, expr.span);
        visit::parts_mut(expr, &mut |part| uses_state |= self.resolve(part, state, layout));
        visit::patterns_mut(expr, &mut |pattern| {
            if let PatternKind::Variable(name) = pattern.kind
                && layout.states.binary_search(&name).is_ok()
            {
                *pattern = self.object_pattern(
                    layout,
                    wildcard(layout.methods, span),
                    self.binder(name, span),
                );
            }
        });
        let ExprKind::Variable(name) = expr.kind else { return uses_state };
        if let Some(&index) = layout.captured.get(&name) {
            expr.kind = ExprKind::Field(Box::new(self.reference(state, span)), index);
            return true;
        } else if let Some(&definition) = layout.definitions.get(&name) {
            expr.kind = ExprKind::Variable(definition);
        } else if layout.states.binary_search(&name).is_ok() {
            expr.ty = layout.state;
        }
        name == state
    }

    fn copy_method(&mut self, layout: &Layout, span: Span) -> Expr {
        let whole = self.erased(Role::Object);
        let [own, methods, state] =
            [whole, layout.methods, layout.state].map(|ty| self.temporary(ty));
        let pattern =
            self.object_pattern(layout, self.binder(methods, span), self.binder(state, span));
        let copy = self.program.types.as_data(layout.state).map_or(unit(span), |data| {
            let read = |(index, ty)| {
                (
                    index,
                    Expr {
                        kind: ExprKind::Field(Box::new(self.reference(state, span)), index),
                        ty,
                        span,
                    },
                )
            };
            let fields =
                (0..).zip(self.program.types.get(layout.state).parts()).map(read).collect();
            Expr { kind: ExprKind::Record(data, fields), ty: layout.state, span }
        });
        let object = self.new_object(layout, self.reference(methods, span), copy);
        self.lambda(vec![own], vec![plain_let(pattern, self.reference(own, span))], object)
    }
}
