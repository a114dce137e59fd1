//! Infers which parts of which types are `Any`, from where values flow.
//!
//! An expression or a pattern gets the type that its value has when it is not boxed. A parameter
//! gets the type that it is passed as. A named type has one definition for the whole program, so
//! what is boxed inside one of its fields is boxed in all its values. A field itself is `Any` only
//! if it is a type parameter.

use super::slots::{Slot, Slots};
use cranelift_entity::PrimaryMap;
use rustc_hash::FxHashMap;
use stilt_core::data::{Constructor, ConstructorId, Data, DataId, Definition};
use stilt_core::primitive::Primitive;
use stilt_core::tree::{Arm, Expr, ExprKind, Pattern, PatternKind, Program, Statement, VarId};
use stilt_core::types::{Type, TypeKind};

/// A declared field: its type, the index of its constructor, and its own index.
type FieldId = (DataId, u32, usize);

struct Flow<'p> {
    slots: Slots<'p>,
    data: &'p PrimaryMap<DataId, Data>,
    constructors: &'p PrimaryMap<ConstructorId, Constructor>,
    aliases: &'p FxHashMap<VarId, VarId>,
    variables: PrimaryMap<VarId, Slot>,
    /// The slots of the types inside declared fields.
    fields: FxHashMap<(FieldId, Type), Slot>,
    /// The slot of each value that is matched, and that of its pattern.
    matches: Vec<(Slot, Slot)>,
    /// The types in the tree, each with the slot that decides it.
    places: Vec<(&'p mut Type, Slot)>,
}

/// Changes the types of the program.
pub fn infer(program: &mut Program, any: Type, aliases: &FxHashMap<VarId, VarId>) {
    let (data, constructors) = (program.data.clone(), program.constructors.clone());
    let mut slots = Slots::new(&mut program.types, any);
    let mut flow = Flow {
        variables: program.variables.values().map(|it| slots.fresh(it.ty)).collect(),
        slots,
        data: &data,
        constructors: &constructors,
        aliases,
        fields: FxHashMap::default(),
        matches: Vec::new(),
        places: Vec::new(),
    };
    program.statements.iter_mut().for_each(|statement| flow.statement(statement));
    program.result.iter_mut().chain(&mut program.on_exit).for_each(|expr| _ = flow.value(expr));

    // A pattern can unbox what it matches, but not box it.
    while flow
        .matches
        .iter()
        .filter(|&&(matched, own)| flow.slots.box_unless_fit(matched, own))
        .count()
        > 0
    {}
    for (ty, slot) in std::mem::take(&mut flow.places) {
        *ty = flow.slots.solve(slot);
    }
    for (name, variable) in &mut program.variables {
        variable.ty = flow.slots.solve(flow.variables[name]);
    }
    let mut solve = |field, ty: &mut Type| *ty = flow.solve(field, *ty, &mut FxHashMap::default());
    for Constructor { data, index, fields, .. } in program.constructors.values_mut() {
        fields.iter_mut().enumerate().for_each(|(at, ty)| solve((*data, *index, at), ty));
    }
    for (id, data) in &mut program.data {
        if let Definition::Record(fields) = &mut data.definition {
            fields.iter_mut().enumerate().for_each(|(at, it)| solve((id, 0, at), &mut it.ty));
        }
    }
}

impl<'p> Flow<'p> {
    fn note(&mut self, ty: &'p mut Type) -> Slot {
        let slot = self.slots.fresh(*ty);
        self.places.push((ty, slot));
        slot
    }

    fn statement(&mut self, statement: &'p mut Statement) {
        match statement {
            Statement::Do(expr) => _ = self.value(expr),
            Statement::Let { pattern, value, .. } => {
                let value = self.matched(value);
                self.pattern(pattern, value);
            }
            Statement::Recursive { functions, .. } => {
                functions.iter_mut().for_each(|(name, it)| self.store(it, self.variables[*name]));
            }
        }
    }

    fn value(&mut self, expr: &'p mut Expr) -> Slot {
        self.expr(expr, None)
    }

    /// A value that patterns look at, which they may need boxed.
    fn matched(&mut self, expr: &'p mut Expr) -> Slot {
        let matched = self.slots.fresh(expr.ty);
        self.store(expr, matched);
        matched
    }

    fn store(&mut self, expr: &'p mut Expr, target: Slot) {
        self.branch(expr, target, None);
    }

    fn branch(&mut self, expr: &'p mut Expr, target: Slot, tail: Option<Slot>) {
        let value = self.expr(expr, tail);
        self.slots.link(value, target);
    }

    fn load(&mut self, whole: &'p mut Expr, part: impl FnOnce(&mut Self, Slot) -> Slot, to: Slot) {
        let whole = self.value(whole);
        let part = part(self, whole);
        self.slots.link(part, to);
    }

    /// In tail position, `tail` is the result of the function. A call there must have the same
    /// result, since a conversion after it would take stack.
    fn expr(&mut self, expr: &'p mut Expr, tail: Option<Slot>) -> Slot {
        let own = self.note(&mut expr.ty);
        match &mut expr.kind {
            ExprKind::Literal(_) | ExprKind::Method(_) => {}
            ExprKind::Variable(name) => {
                *name = self.definition(*name);
                self.slots.link(self.variables[*name], own);
            }
            ExprKind::Function(names, body) => {
                let result = names.iter().fold(own, |function, &name| {
                    let parameter = self.slots.part(function, 0);
                    self.slots.unify(self.variables[name], parameter);
                    self.slots.part(function, 1)
                });
                self.branch(body, result, Some(result));
            }
            ExprKind::Apply(function, arguments) => {
                let function = self.value(function);
                let result = arguments.iter_mut().fold(function, |function, argument| {
                    self.store_part(argument, function, 0);
                    self.slots.part(function, 1)
                });
                self.slots.link(result, own);
                tail.into_iter().for_each(|tail| self.slots.unify(result, tail));
            }
            ExprKind::Primitive(primitive, operands) => self.primitive(*primitive, operands, own),
            ExprKind::Block(statements, body) => {
                statements.iter_mut().for_each(|statement| self.statement(statement));
                self.branch(body, own, tail);
            }
            ExprKind::If(branches, otherwise) => {
                for (test, then) in branches {
                    self.value(test);
                    self.branch(then, own, tail);
                }
                self.branch(otherwise, own, tail);
            }
            ExprKind::And(parts) | ExprKind::Or(parts) => {
                let last = parts.len() - 1;
                for (index, part) in parts.iter_mut().enumerate() {
                    self.expr(part, tail.filter(|_| index == last));
                }
            }
            ExprKind::Match { scrutinee, arms, handlers, .. } => {
                let (matched, raised) = (self.matched(scrutinee), self.slots.fresh(Type::EXN));
                arms.iter_mut().for_each(|arm| self.arm(arm, matched, own, tail));
                handlers.iter_mut().for_each(|arm| self.arm(arm, raised, own, tail));
            }
            ExprKind::Try(body, handlers) => {
                self.store(body, own);
                let raised = self.slots.fresh(Type::EXN);
                handlers.iter_mut().for_each(|arm| self.arm(arm, raised, own, tail));
            }
            ExprKind::Tuple(parts) => {
                parts.iter_mut().enumerate().for_each(|(at, part)| self.store_part(part, own, at));
            }
            ExprKind::Project(tuple, index) => {
                self.load(tuple, |it, tuple| it.slots.part(tuple, *index as usize), own);
            }
            ExprKind::Construct(constructor, fields) => {
                for (index, value) in fields.iter_mut().enumerate() {
                    let field = self.argument(own, *constructor, index);
                    self.store(value, field);
                }
            }
            ExprKind::List(items, rest) => {
                items.iter_mut().for_each(|item| self.store_part(item, own, 0));
                self.store(rest, own);
            }
            ExprKind::Array(items) => items.iter_mut().for_each(|it| self.store_part(it, own, 0)),
            ExprKind::Record(_, fields) => {
                for (index, value) in fields {
                    let field = self.field(own, *index);
                    self.store(value, field);
                }
            }
            ExprKind::Field(record, index) => {
                self.load(record, |it, record| it.field(record, *index), own);
            }
            ExprKind::SetField(record, index, value) => {
                let value = self.value(value);
                self.load(record, |it, record| it.field(record, *index), value);
            }
            ExprKind::While(test, body) => {
                [test, body].into_iter().for_each(|it| _ = self.value(it))
            }
            ExprKind::For { from, to, body, .. } => {
                [from, to, body].into_iter().for_each(|part| _ = self.value(part));
            }
        }
        own
    }

    fn definition(&self, name: VarId) -> VarId {
        *self.aliases.get(&name).unwrap_or(&name)
    }

    fn store_part(&mut self, expr: &'p mut Expr, whole: Slot, index: usize) {
        let part = self.slots.part(whole, index);
        self.store(expr, part);
    }

    fn primitive(&mut self, primitive: Primitive, operands: &'p mut [Expr], own: Slot) {
        use Primitive::*;
        let at: Vec<_> = operands.iter_mut().map(|operand| self.value(operand)).collect();
        let slots = &mut self.slots;
        let (a, b) = match primitive {
            Equal | NotEqual | Less | LessEqual | Greater | GreaterEqual | Compare | Same
            | NotSame | Fill => (at[0], at[1]),
            Opaque | Shell => (at[0], own),
            MakeRef => (at[0], slots.part(own, 0)),
            ArrayMake => (at[1], slots.part(own, 0)),
            Dereference | ArrayGet => (slots.part(at[0], 0), own),
            Assign | ArraySet => (at[at.len() - 1], slots.part(at[0], 0)),
            ArrayBlit => (at[0], at[2]),
            Unchanged => (at[1], at[2]),
            _ => return,
        };
        slots.link(a, b);
    }

    fn arm(&mut self, arm: &'p mut Arm, matched: Slot, result: Slot, tail: Option<Slot>) {
        if let Some(snapshot) = &mut arm.snapshot {
            self.slots.unify(self.variables[snapshot.subject], matched);
            snapshot.parts.iter_mut().for_each(|(name, it)| self.store(it, self.variables[*name]));
        }
        self.pattern(&mut arm.pattern, matched);
        arm.guard.iter_mut().for_each(|guard| _ = self.value(guard));
        self.branch(&mut arm.body, result, tail);
    }

    fn pattern(&mut self, pattern: &'p mut Pattern, matched: Slot) {
        let own = self.note(&mut pattern.ty);
        if !matches!(pattern.kind, PatternKind::Any | PatternKind::Saved(..)) {
            self.slots.box_unless_fit(matched, own);
            self.matches.push((matched, own));
            self.slots.link(matched, own);
        }
        match &mut pattern.kind {
            PatternKind::Any
            | PatternKind::Literal(_)
            | PatternKind::Range(..)
            | PatternKind::Stamp(_) => {}
            PatternKind::Variable(name) => self.slots.unify(own, self.variables[*name]),
            PatternKind::Alias(inner, name) => {
                self.slots.unify(own, self.variables[*name]);
                self.pattern(inner, own);
            }
            PatternKind::Or(sides) => sides.iter_mut().for_each(|side| self.pattern(side, own)),
            PatternKind::Saved(name, inner) => self.pattern(inner, self.variables[*name]),
            PatternKind::Tuple(parts) => {
                self.patterns(parts.iter_mut().enumerate(), |it, at| it.slots.part(own, at));
            }
            PatternKind::Array(items) => {
                self.patterns(items.iter_mut().enumerate(), |it, _| it.slots.part(own, 0));
            }
            PatternKind::Construct(id, fields) => {
                self.patterns(fields.iter_mut().enumerate(), |it, at| it.argument(own, *id, at));
            }
            PatternKind::Record(fields) => {
                let fields = fields.iter_mut().map(|(at, field)| (*at as usize, field));
                self.patterns(fields, |it, at| it.field(own, at as u32));
            }
        }
    }

    fn patterns(
        &mut self,
        parts: impl Iterator<Item = (usize, &'p mut Pattern)>,
        slot: impl Fn(&mut Self, usize) -> Slot,
    ) {
        for (index, part) in parts {
            let matched = slot(self, index);
            self.pattern(part, matched);
        }
    }

    /// The slot of a field of a constructor, where the hidden one counts.
    fn argument(&mut self, whole: Slot, id: ConstructorId, index: usize) -> Slot {
        let constructor = &self.constructors[id];
        let Some(index) = index.checked_sub(constructor.hidden_fields()) else {
            return self.slots.fresh(Type::INT);
        };
        let field = (constructor.data, constructor.index, index);
        self.instantiate(whole, field, constructor.fields[index], &mut FxHashMap::default())
    }

    fn field(&mut self, record: Slot, index: u32) -> Slot {
        let (data, index) = (self.slots.data(record), index as usize);
        let declared = self.data[data].fields()[index].ty;
        self.instantiate(record, (data, 0, index), declared, &mut FxHashMap::default())
    }

    /// The slot of a type inside a declared field, for one value of the named type.
    fn instantiate(
        &mut self,
        whole: Slot,
        field: FieldId,
        ty: Type,
        known: &mut FxHashMap<Type, Slot>,
    ) -> Slot {
        let kind = self.slots.types.get(ty).clone();
        if let TypeKind::Variable(variable) = kind {
            let place = self.data[field.0].parameters.iter().position(|&it| it == variable);
            return self.slots.part(whole, place.expect("existentials have been replaced"));
        }
        let declared = *self.fields.entry((field, ty)).or_insert_with(|| self.slots.fresh(ty));
        if self.slots.types.is_closed(ty) {
            return declared;
        }
        if let Some(&slot) = known.get(&ty) {
            return slot;
        }
        let parts = kind.parts().map(|part| self.instantiate(whole, field, part, known)).collect();
        *known.entry(ty).or_insert(self.slots.twin_of(declared, ty, parts))
    }

    /// What a type inside a declared field has become.
    fn solve(&mut self, field: FieldId, ty: Type, known: &mut FxHashMap<Type, Type>) -> Type {
        let Some(&slot) = self.fields.get(&(field, ty)) else { return ty };
        if self.slots.types.is_closed(ty) || self.slots.is_boxed(slot) {
            return self.slots.solve(slot);
        }
        if let Some(&solved) = known.get(&ty) {
            return solved;
        }
        let kind = self.slots.types.get(ty).clone().map(|part| self.solve(field, part, known));
        *known.entry(ty).or_insert(self.slots.types.intern(kind))
    }
}
