//! Unification. One that fails leaves the types as they were, for the message to show.

use super::{Kind, Node, Run, TypeId, Types, View};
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
}

/// Equal types that took more steps than this to compare are linked, so that they are compared
/// once however often they are shared. Smaller ones keep the aliases that they were written with.
const STEPS_WORTH_A_LINK: usize = 32;

struct Unifier<'a> {
    types: &'a mut Types,
    span: Span,
    steps: usize,
}

impl Types {
    /// Makes two types equal, for a reason that stands at `span`.
    pub(crate) fn unify(&mut self, a: TypeId, b: TypeId, span: Span) -> Result<(), Clash> {
        self.trail.clear();
        let result = Unifier { types: self, span, steps: 0 }.unify(a, b, 0);
        // Past a limit the occurs check gives up, so the links that were made may form a cycle.
        if result.is_err() || self.too_large {
            self.undo(0);
        }
        result
    }

    /// Takes back the changes since the trail had this length.
    fn undo(&mut self, length: usize) {
        for (ty, node) in self.trail.drain(length..).rev() {
            self.nodes[ty] = node;
        }
    }

    pub(super) fn change(&mut self, ty: TypeId) -> &mut Node {
        self.trail.push((ty, self.nodes[ty]));
        &mut self.nodes[ty]
    }

    /// Lowers the variables of `ty` to the level of `variable`, which is to become `whole`.
    fn lower(
        &mut self,
        ty: TypeId,
        variable: TypeId,
        whole: TypeId,
        depth: u32,
    ) -> Result<(), Clash> {
        let (ty, level) = (self.follow(ty), self.nodes[variable].level);
        let node = self.nodes[ty];
        if ty == variable {
            return Err(Clash::Infinite(variable, whole));
        }
        if node.level < level || node.visit.0 == self.walk || self.gives_up(depth) {
            return Ok(());
        }
        self.nodes[ty].visit.0 = self.walk;
        match node.kind {
            _ if node.level == level => {}
            Kind::Rigid(_) => return Err(Clash::Escape(ty)),
            _ => self.change(ty).level = level,
        }
        (0..node.kind.part_count())
            .try_for_each(|at| self.lower(self.part(node.kind, at), variable, whole, depth + 1))
    }
}

impl Unifier<'_> {
    fn unify(&mut self, left: TypeId, right: TypeId, depth: u32) -> Result<(), Clash> {
        let (a, b) = (self.types.find(left), self.types.find(right));
        if a == b || self.types.gives_up(depth) {
            return Ok(());
        }
        self.steps += 1;
        let different = Err(Clash::Different(left, right));
        match (self.types.nodes[a].kind, self.types.nodes[b].kind) {
            (Kind::Flexible, Kind::Flexible) | (Kind::Number, Kind::Number) => self.merge(a, b),
            (Kind::Flexible, _) => self.bind(a, right)?,
            (_, Kind::Flexible) => self.bind(b, left)?,
            (Kind::Number, _) if self.types.is_number(b) => self.bind(a, right)?,
            (_, Kind::Number) if self.types.is_number(a) => self.bind(b, left)?,
            (Kind::Projected(x), Kind::Projected(y)) => self.projections((a, x), (b, y), depth)?,
            (Kind::Projected(run), _) if self.fits(run, b) => self.widen(a, run, right, depth)?,
            (_, Kind::Projected(run)) if self.fits(run, a) => self.widen(b, run, left, depth)?,
            (x @ Kind::Compound(head, _), y @ Kind::Compound(other, _))
                if head == other && x.part_count() == y.part_count() =>
            {
                let before = self.steps;
                for index in 0..x.part_count() {
                    self.unify(self.types.part(x, index), self.types.part(y, index), depth + 1)?;
                }
                let is_guessed = [a, b].map(|ty| self.types.nodes[ty].is_guessed);
                if is_guessed[0] != is_guessed[1] {
                    [a, b].into_iter().for_each(|ty| self.types.change(ty).is_guessed = false);
                }
                if self.steps - before + x.part_count() > STEPS_WORTH_A_LINK {
                    self.merge(a, b);
                }
            }
            _ => return different,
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

    fn bind(&mut self, variable: TypeId, ty: TypeId) -> Result<(), Clash> {
        // What stands in the way may be an argument that a synonym does not use.
        let (written, expansion) = (self.types.follow(ty), self.types.find(ty));
        let before = self.types.trail.len();
        let target = match self.make_room(variable, ty) {
            Ok(()) => written,
            Err(clash) if written == expansion => return Err(clash),
            Err(clash) => {
                self.types.undo(before);
                self.make_room(variable, expansion).map(|()| expansion).or(Err(clash))?
            }
        };
        self.types.change(variable).kind = Kind::Link(target, Some(self.span));
        Ok(())
    }

    /// Prepares `ty` to take the place of `variable`.
    fn make_room(&mut self, variable: TypeId, ty: TypeId) -> Result<(), Clash> {
        self.types.walk += 1;
        self.types.lower(ty, variable, ty, 0)?;
        self.types.confine(ty, self.types.nodes[variable].birth, 0)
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
