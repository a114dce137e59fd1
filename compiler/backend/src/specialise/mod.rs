//! Specialisation: from polymorphic Core to Core without type variables.
//!
//! Named types of one layout become one type ([`merge`]), and each reachable definition is copied
//! for each type that it is used at ([`definition`], [`copy`]). Where a copy would be wrong or
//! would pass the [`budget`], one definition serves several types, with `Any` for its type
//! variables. What desugaring has [`erased`] is settled for the whole program, and so is what each call
//! of one of its [`methods`] may reach. Only if `Any` is in use does [`boxing`] run, to make its uses agree with it.

mod boxing;
mod budget;
mod copy;
mod definition;
mod erased;
mod joined;
mod merge;
mod methods;
mod repeat;

use budget::Budget;
use cranelift_entity::PrimaryMap;
use definition::{Meaning, Pending};
use merge::Merged;
use rustc_hash::{FxHashMap, FxHashSet};
use stilt_core::data::{Data, DataId, Role};
use stilt_core::primitive::Primitive;
use stilt_core::tree::{Expr, ExprKind, Program, VarId};
use stilt_core::types::{Substitution, Type, TypeKind};
use stilt_core::visit;

pub struct Specialised {
    /// Every type in its code is closed, every binder has a new id, and the library is among its
    /// statements.
    pub program: Program,
    /// The variable that each is a copy of.
    pub originals: PrimaryMap<VarId, VarId>,
    /// The types that are recursive in the source. A field that has become `Any` may hide that.
    pub recursive: FxHashSet<DataId>,
    /// One word for a value of any type: a variant with a constructor for each type that is boxed.
    /// The parts of such a type are all `Any`. The source's types ensure that a match finds the
    /// constructor it expects, and comparing, hashing and printing look through it.
    pub any: Type,
}

impl Specialised {
    /// Visits every expression, each before those inside it.
    pub fn everywhere(&self, each: impl FnMut(&Expr)) {
        everywhere(&self.program, each);
    }
}

/// `budget` replaces the usual [`Budget`].
pub fn specialise(source: &Program, budget: Option<usize>) -> Specialised {
    let mut it = Specialiser::new(source, Budget::new(source, budget));
    it.copy_program();
    if source.any.is_some() {
        erased::merge_copies(&mut it.output, &it.constructors);
        methods::expand(&mut it.output);
    }
    if it.has_shared {
        boxing::run(&mut it.output, &it.aliases);
    }
    it.output
}

struct Specialiser<'p> {
    source: &'p Program,
    output: Specialised,
    merged: Merged,
    budget: Budget,
    /// What each variable of the source means in the copy under way.
    meanings: FxHashMap<VarId, Meaning>,
    /// The polymorphic definitions in scope, innermost last.
    pending: Vec<Pending<'p>>,
    used: FxHashSet<VarId>,
    /// The copies that were asked for but not made, each with the shared one that stands for it.
    aliases: FxHashMap<VarId, VarId>,
    /// The copies of constructors with existentials, by their fields.
    constructors: erased::Copies,
    bound: Substitution,
    /// The types already worked out under `bound`, since types share their parts.
    known: FxHashMap<Type, Type>,
    /// Whether `Any` is in use.
    has_shared: bool,
    /// Whether the source may ask `==` of an object.
    has_identities: bool,
}

impl<'p> Specialiser<'p> {
    fn new(source: &'p Program, budget: Budget) -> Self {
        let mut program = Program {
            types: source.types.clone(),
            data: source.data.clone(),
            constructors: source.constructors.clone(),
            veils: source.veils.clone(),
            as_ocaml: source.as_ocaml,
            wraps: source.wraps,
            cyclic: source.cyclic.clone(),
            ..Program::default()
        };
        let any = source.any.unwrap_or_else(|| {
            let any = program.data.push(Data::new("Any", Some(Role::Any)));
            program.types.data(any, &[])
        });
        let (merged, mut recursive) =
            (Merged::new(source, &mut program, any), source.recursive_types());
        recursive.extend(recursive.clone().into_iter().map(|it| merged.data(it)));
        program.cyclic.extend(source.cyclic.iter().map(|&it| merged.data(it)));
        Self {
            source,
            output: Specialised { program, originals: PrimaryMap::new(), recursive, any },
            merged,
            budget,
            meanings: FxHashMap::default(),
            pending: Vec::new(),
            used: FxHashSet::default(),
            aliases: FxHashMap::default(),
            constructors: Default::default(),
            bound: Substitution::default(),
            known: FxHashMap::default(),
            has_shared: source.any.is_some(),
            has_identities: asks_for_identity(source),
        }
    }

    fn copy_program(&mut self) {
        let source = self.source;
        let library = source.library.iter().map(|statement| (statement, true));
        let user = source.statements.iter().map(|statement| (statement, false));
        let (statements, [result, on_exit]) = self.block(library.chain(user), |it| {
            [&source.result, &source.on_exit].map(|expr| expr.as_ref().map(|expr| it.expr(expr)))
        });
        let program = &mut self.output.program;
        (program.statements, program.result, program.on_exit) = (statements, result, on_exit);
    }

    /// What a type of the source is in the copy under way.
    fn ground(&mut self, ty: Type) -> Type {
        let types = &self.output.program.types;
        let result = match types.get(self.merged.ty(ty)) {
            _ if types.is_closed(ty) => return self.merged.ty(ty),
            _ if let Some(&found) = self.known.get(&ty) => return found,
            TypeKind::Variable(variable) if let Some(&found) = self.bound.get(variable) => {
                return found;
            }
            // What a use has for it may be under a type that is erased.
            TypeKind::Variable(_) if self.source.any.is_some() => self.output.any,
            // No use decides it, so it can be anything.
            TypeKind::Variable(variable) => {
                let mut components = types.components(*variable).to_vec();
                components.iter_mut().for_each(|(_, ty)| *ty = self.ground(*ty));
                self.output.program.types.least_tuple(&components)
            }
            kind => {
                let kind = kind.clone().map(|part| self.ground(part));
                self.output.program.types.intern(kind)
            }
        };
        self.budget.count_node();
        self.known.insert(ty, result);
        result
    }

    /// Runs `copy` with more type variables bound.
    fn under<R>(&mut self, mut arguments: Substitution, copy: impl FnOnce(&mut Self) -> R) -> R {
        arguments.retain(|variable, _| !self.bound.contains_key(variable));
        self.bound.extend(&arguments);
        let outer = std::mem::take(&mut self.known);
        let result = copy(self);
        self.known = outer;
        arguments.keys().for_each(|variable| _ = self.bound.remove(variable));
        result
    }
}

fn everywhere<'p>(program: &'p Program, mut each: impl FnMut(&'p Expr)) {
    let mut outermost = |expr| visit::everywhere(expr, &mut each);
    program.statements.iter().for_each(|it| visit::statement_parts(it, &mut outermost));
    program.result.iter().chain(&program.on_exit).for_each(outermost);
}

/// As `everywhere`, to change them. Each comes after those inside it.
fn rewrite(program: &mut Program, each: &mut impl FnMut(&mut Expr)) {
    fn inside_out(expr: &mut Expr, each: &mut impl FnMut(&mut Expr)) {
        visit::parts_mut(expr, &mut |part| inside_out(part, each));
        each(expr);
    }
    program
        .statements
        .iter_mut()
        .for_each(|it| visit::statement_parts_mut(it, &mut |expr| inside_out(expr, each)));
    program.result.iter_mut().chain(&mut program.on_exit).for_each(|expr| inside_out(expr, each));
}

fn asks_for_identity(program: &Program) -> bool {
    let mut found = false;
    let mut look = |expr: &Expr| {
        if let ExprKind::Primitive(Primitive::Same | Primitive::NotSame, operands) = &expr.kind {
            found |= ![Type::INT, Type::CHAR, Type::BOOL].contains(&operands[0].ty);
        }
    };
    for statement in &program.library {
        visit::statement_parts(statement, &mut |expr| visit::everywhere(expr, &mut look));
    }
    everywhere(program, look);
    found
}

/// The named types that values of these types can hold outside functions.
fn held_data(program: &Program, mut pending: Vec<Type>) -> FxHashSet<DataId> {
    let (mut found, mut seen) = (FxHashSet::default(), FxHashSet::default());
    while let Some(ty) = pending.pop() {
        let kind = program.types.get(ty);
        if seen.insert(ty) && !matches!(kind, TypeKind::Arrow(..)) {
            pending.extend(kind.parts());
            if let Some(data) = program.types.as_data(ty).filter(|&data| found.insert(data)) {
                pending.extend(program.field_types(data));
            }
        }
    }
    found
}
