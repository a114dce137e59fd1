//! Unification. One that fails leaves the types as they were, for the message to show.

use super::forall::Binders;
use super::{Head, Kind, Level, Node, Refinement, RowClash, Run, TypeId, Types, View};
use crate::data::{Constructor, ConstructorId, Data, DataId};
use crate::tree::Program;
use cranelift_entity::PrimaryMap;
use rustc_hash::FxHashSet;
use stilt_syntax::source::Span;

/// Why two types cannot be made equal.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Clash {
    /// These parts of them differ.
    Different(TypeId, TypeId),
    /// The variable would have to equal the type, which contains it.
    Infinite(TypeId, TypeId),
    /// A variable from outside the scope of this type would have to mention it.
    Escape(TypeId),
    /// As `Escape`, where an equation has made this type equal to another: either might be meant.
    Ambiguous(TypeId),
    Row(RowClash),
}

/// Equal types that took more steps than this to compare are linked, so that they are compared
/// once however often they are shared. Smaller ones keep the aliases that they were written with.
const STEPS_WORTH_A_LINK: usize = 32;

pub(super) struct Unifier<'a> {
    pub types: &'a mut Types,
    pub data: &'a mut PrimaryMap<DataId, Data>,
    pub constructors: &'a PrimaryMap<ConstructorId, Constructor>,
    pub span: Span,
    pub mode: Mode<'a>,
    /// The pairs that are taken to be equal while their parts are compared.
    pub met: FxHashSet<(TypeId, TypeId)>,
    pub binders: Binders,
    steps: usize,
}

#[derive(Clone, Copy)]
pub(super) enum Mode<'a> {
    Unify,
    /// Decides no variable.
    Compare,
    /// May also assume equations.
    Refine(Refinement<'a>),
}

impl Program {
    /// Makes the type that is found equal to the expected one, for a reason that stands at `span`.
    pub(crate) fn unify(
        &mut self,
        found: TypeId,
        expected: TypeId,
        span: Span,
    ) -> Result<(), Clash> {
        self.unifying(Mode::Unify, span, |it| it.unify(found, expected, 0))
    }

    /// Whether two types are the same already.
    pub(crate) fn are_equal(&mut self, a: TypeId, b: TypeId) -> bool {
        self.unifying(Mode::Compare, Span::default(), |it| it.unify(a, b, 0)).is_ok()
    }

    pub(super) fn unifying(
        &mut self,
        mode: Mode,
        span: Span,
        work: impl FnOnce(&mut Unifier) -> Result<(), Clash>,
    ) -> Result<(), Clash> {
        let Self { types, data, constructors, .. } = self;
        let (start, assumed, (met, binders)) =
            (types.trail.len(), types.assumed(), Default::default());
        let result =
            work(&mut Unifier { types, data, constructors, span, mode, met, binders, steps: 0 });
        // Past a limit the occurs check gives up, so the links that were made may form a cycle.
        if result.is_err() || types.too_large {
            types.undo(start);
            types.forget(assumed);
        } else if types.snapshots == 0 {
            types.commit();
        }
        result
    }

    /// Makes an experiment, and then takes back what it has decided and assumed.
    pub(crate) fn trying<T>(&mut self, experiment: impl FnOnce(&mut Self) -> T) -> T {
        let snapshot = self.types.snapshot();
        let result = experiment(self);
        self.types.roll_back(snapshot);
        result
    }
}

impl Types {
    /// A state that `roll_back` must return to.
    pub(crate) fn snapshot(&mut self) -> [usize; 2] {
        self.snapshots += 1;
        [self.trail.len(), self.assumed()]
    }

    pub(crate) fn roll_back(&mut self, [trail, assumed]: [usize; 2]) {
        self.snapshots -= 1;
        self.undo(trail);
        self.forget(assumed);
    }

    /// Empties the trail. A row that grows a field at a time would keep all its earlier selves.
    fn commit(&mut self) {
        for (ty, before) in self.trail.drain(..) {
            if let (Kind::Row(row, _), Kind::Link(..)) = (before.kind, self.nodes[ty].kind) {
                self.rows[row as usize] = Default::default();
            }
        }
    }

    /// Takes back the changes since the trail had this length.
    pub(super) fn undo(&mut self, length: usize) {
        for (ty, node) in self.trail.drain(length..).rev() {
            self.nodes[ty] = node;
        }
    }

    pub(super) fn change(&mut self, ty: TypeId) -> &mut Node {
        self.trail.push((ty, self.nodes[ty]));
        &mut self.nodes[ty]
    }

    /// Lowers the variables of `ty` to `level`. The `variable` may occur in it only inside rows.
    pub(super) fn lower(
        &mut self,
        ty: TypeId,
        level: Level,
        variable: Option<TypeId>,
    ) -> Result<(), Clash> {
        self.walk += 1;
        let mut guarded = vec![];
        self.lower_part(ty, level, variable.map(|it| (it, ty)), &mut guarded, 0)?;
        while let Some(next) = guarded.pop() {
            self.lower_part(next, level, None, &mut guarded, 0)?;
        }
        Ok(())
    }

    fn lower_part(
        &mut self,
        ty: TypeId,
        level: Level,
        occurs: Option<(TypeId, TypeId)>,
        guarded: &mut Vec<TypeId>,
        depth: u32,
    ) -> Result<(), Clash> {
        let ty = self.follow(ty);
        let node = self.nodes[ty];
        if let Some((variable, whole)) = occurs.filter(|it| it.0 == ty) {
            return Err(Clash::Infinite(variable, whole));
        }
        if node.level < level || node.visit.0 == self.walk || self.gives_up(depth) {
            return Ok(());
        }
        self.nodes[ty].visit.0 = self.walk;
        match node.kind {
            _ if node.level == level => {}
            Kind::Rigid(_) => return Err(Clash::Escape(ty)),
            Kind::Row(row, _) if self.rows[row as usize].is_rigid() => {
                return Err(Clash::Escape(ty));
            }
            _ => self.change(ty).level = level,
        }
        if matches!(self.nodes[self.find(ty)].kind, Kind::Row(..)) {
            guarded.extend(self.parts_of(node.kind));
            return Ok(());
        }
        (0..node.kind.part_count()).try_for_each(|at| {
            self.lower_part(self.part(node.kind, at), level, occurs, guarded, depth + 1)
        })
    }
}

impl Unifier<'_> {
    pub(super) fn unify(&mut self, left: TypeId, right: TypeId, depth: u32) -> Result<(), Clash> {
        let (a, b) = (self.types.find(left), self.types.find(right));
        if a == b || self.types.gives_up(depth) {
            return Ok(());
        }
        self.steps += 1;
        let is_forall = |kind| matches!(kind, Kind::Compound(Head::Forall, _));
        let decides = !matches!(self.mode, Mode::Compare);
        match (self.types.nodes[a].kind, self.types.nodes[b].kind) {
            (Kind::Flexible, Kind::Flexible) | (Kind::Number, Kind::Number) if decides => {
                self.merge(a, b)
            }
            (x, y)
                if is_forall(x)
                    && !is_forall(y)
                    && let Some(body) = self.types.vacuous(a) =>
            {
                self.unify(body, right, depth + 1)?
            }
            (x, y)
                if is_forall(y)
                    && !is_forall(x)
                    && let Some(body) = self.types.vacuous(b) =>
            {
                self.unify(left, body, depth + 1)?
            }
            (Kind::Flexible, _) if decides => self.bind(a, right)?,
            (_, Kind::Flexible) if decides => self.bind(b, left)?,
            _ if let Some(result) = self.by_equations(left, right, depth) => result?,
            (Kind::Number, _) if decides && self.types.is_number(b) => self.bind(a, right)?,
            (_, Kind::Number) if decides && self.types.is_number(a) => self.bind(b, left)?,
            (Kind::Projected(x), Kind::Projected(y)) if decides => {
                self.projections((a, x), (b, y), depth)?
            }
            (Kind::Projected(run), _) if decides && self.fits(run, b) => {
                self.widen(a, run, right, depth)?
            }
            (_, Kind::Projected(run)) if decides && self.fits(run, a) => {
                self.widen(b, run, left, depth)?
            }
            (Kind::Compound(Head::Forall, _), Kind::Compound(Head::Forall, _)) => {
                self.foralls(a, b, depth)?
            }
            (Kind::Universal, Kind::Universal) if self.binders.pair(a, b) => {}
            (x @ Kind::Compound(head, _), y @ Kind::Compound(other, _))
                if self.are_alike(head, other) && x.part_count() == y.part_count() =>
            {
                self.compounds(a, b, depth)?;
            }
            _ => self.rows(left, right, depth).unwrap_or(Err(Clash::Different(left, right)))?,
        }
        Ok(())
    }

    pub(super) fn are_alike(&self, a: Head, b: Head) -> bool {
        match (a, b) {
            (Head::Package(a), Head::Package(b)) => a.class == b.class,
            _ => a == b,
        }
    }

    fn compounds(&mut self, a: TypeId, b: TypeId, depth: u32) -> Result<(), Clash> {
        let (before, [x, y]) = (self.steps, [a, b].map(|ty| self.types.nodes[ty].kind));
        // Types that are equal only for now, or only as a whole, must stay apart.
        let may_link = matches!(self.mode, Mode::Unify)
            && self.types.assumed() == 0
            && self.binders.is_empty();
        if !may_link && self.met.contains(&(a, b)) {
            return Ok(());
        }
        for index in 0..x.part_count() {
            self.unify(self.types.part(x, index), self.types.part(y, index), depth + 1)?;
        }
        let is_guessed = [a, b].map(|ty| self.types.nodes[ty].is_guessed);
        if is_guessed[0] != is_guessed[1] {
            [a, b].into_iter().for_each(|ty| self.types.change(ty).is_guessed = false);
        }
        if self.steps - before + x.part_count() > STEPS_WORTH_A_LINK {
            match [a, b].map(|ty| self.types.find(ty)) {
                _ if !may_link => _ = self.met.insert((a, b)),
                [a, b] if a != b => self.merge(a, b),
                _ => {}
            }
        }
        Ok(())
    }

    /// Links one of two interchangeable nodes to the other.
    fn merge(&mut self, a: TypeId, b: TypeId) {
        let (x, y) = (self.types.nodes[a], self.types.nodes[b]);
        let (child, root) = if x.rank <= y.rank { (a, b) } else { (b, a) };
        self.types.change(child).kind = Kind::Link(root, None);
        let root = self.types.change(root);
        (root.level, root.birth) = (x.level.min(y.level), x.birth.min(y.birth));
        root.rank += u8::from(x.rank == y.rank);
    }

    pub(super) fn bind(&mut self, variable: TypeId, ty: TypeId) -> Result<(), Clash> {
        // What stands in the way may be an argument that a synonym does not use, or a hidden type
        // that an equation tells.
        let (written, before) = (self.types.follow(ty), self.types.trail.len());
        let target = match self.make_room(variable, ty) {
            Ok(()) => written,
            Err(clash @ Clash::Ambiguous(_)) => return Err(clash),
            Err(clash) => {
                self.types.undo(before);
                let plain = self.types.without_names(ty, self.types.nodes[variable].birth);
                self.make_room(variable, plain).map(|()| plain).or(Err(clash))?
            }
        };
        let now = self.types.now;
        let node = self.types.change(variable);
        // A number is no variable to OCaml, so it is never ambivalent.
        let decided = if matches!(node.kind, Kind::Number) { Default::default() } else { now };
        (node.kind, node.decided) = (Kind::Link(target, Some(self.span)), decided);
        Ok(())
    }

    /// Prepares `ty` to take the place of `variable`.
    fn make_room(&mut self, variable: TypeId, ty: TypeId) -> Result<(), Clash> {
        let Node { kind, level, birth, .. } = self.types.nodes[variable];
        self.refuse_universals(ty)?;
        self.types.lower(ty, level, (!matches!(kind, Kind::Row(..))).then_some(variable))?;
        self.types.confine(ty, birth, 0)
    }

    /// Whether `ty` is a tuple wide enough for the components.
    fn fits(&self, components: Run, ty: TypeId) -> bool {
        let widest = components.of(&self.types.components).last().map_or(0, |last| last.0);
        matches!(self.types.view(ty), View::Tuple(parts) if parts.len() > widest as usize)
    }

    fn widen(&mut self, variable: TypeId, run: Run, ty: TypeId, depth: u32) -> Result<(), Clash> {
        self.bind(variable, ty)?;
        let tuple = self.types.nodes[self.types.find(ty)].kind;
        for (index, component) in run.of(&self.types.components).to_vec() {
            self.unify(component, self.types.part(tuple, index as usize), depth + 1)?;
        }
        Ok(())
    }

    /// Joins two variables that both stand for tuples, into one with the components of both.
    fn projections(&mut self, a: (TypeId, Run), b: (TypeId, Run), depth: u32) -> Result<(), Clash> {
        self.make_room(a.0, b.0)?;
        self.make_room(b.0, a.0)?;
        let mut all = [a.1.of(&self.types.components), b.1.of(&self.types.components)].concat();
        all.sort_by_key(|component| component.0);
        let shared = all.windows(2).filter(|pair| pair[0].0 == pair[1].0);
        let shared: Vec<_> = shared.map(|pair| (pair[0].1, pair[1].1)).collect();
        all.dedup_by_key(|component| component.0);
        let run = Run::add(&mut self.types.components, &all);
        self.merge(a.0, b.0);
        self.types.change(self.types.find(a.0)).kind = Kind::Projected(run);
        shared.into_iter().try_for_each(|(x, y)| self.unify(x, y, depth + 1))
    }
}
