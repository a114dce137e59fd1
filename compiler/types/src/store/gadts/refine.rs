//! Unifying the result of a GADT's constructor with the type that is matched. Where an abstract
//! type differs from the other side, the two are assumed equal.

use super::Equation;
use crate::data::{Data, DataId, Definition};
use crate::resolve::ModuleId;
use crate::store::unify::{Clash, Mode, Unifier};
use crate::store::{Birth, GROUND, Head, Kind, Tail, TypeId};
use crate::tree::Program;
use std::mem::replace;
use stilt_syntax::source::Span;

/// The pattern that equations come from.
#[derive(Clone, Copy)]
pub struct Refinement<'a> {
    pub constructor: &'a str,
    /// Of the types that it hides.
    pub birth: Birth,
    /// The modules that it is inside. Their abstract types hide nothing from it.
    pub enclosing: &'a [ModuleId],
}

impl Program {
    /// Then the `hidden` variables that are still unknown become new abstract types.
    pub(crate) fn refine(
        &mut self,
        [result, matched]: [TypeId; 2],
        hidden: &[TypeId],
        refinement: Refinement,
        span: Span,
    ) -> Result<(), Clash> {
        self.unifying(Mode::Refine(refinement), span, |it| {
            hidden.iter().try_for_each(|&variable| it.reify(variable, refinement))?;
            it.unify(result, matched, 0)
        })
    }
}

impl Unifier<'_> {
    pub(super) fn refine(
        &mut self,
        left: TypeId,
        right: TypeId,
        depth: u32,
    ) -> Option<Result<(), Clash>> {
        let Mode::Refine(refinement) = self.mode else { return None };
        let [a, b] = [left, right].map(|ty| self.types.find(ty));
        let [x, y] = [a, b].map(|ty| self.types.nodes[ty].kind);
        Some(match ([a, b].map(|ty| self.age(ty, refinement)), x, y) {
            ([ours @ Some(_), theirs], ..) if theirs.is_none() || ours > theirs => {
                self.assume(a, right, refinement)
            }
            ([_, Some(_)], ..) => self.assume(b, left, refinement),
            (_, Kind::Compound(Head::Data(data), _), Kind::Compound(Head::Data(other), _))
                if data == other =>
            {
                (0..x.part_count()).try_for_each(|at| {
                    let (left, right) = (self.types.part(x, at), self.types.part(y, at));
                    match self.data[data].variance[at].is_injective()
                        || self.is_own_abstract(data, refinement)
                    {
                        true => self.unify(left, right, depth + 1),
                        false => self.unify_if_possible(left, right, refinement, depth),
                    }
                })
            }
            _ if let Some(result) = self
                .assume_row(a, right, refinement, depth)
                .or_else(|| self.assume_row(b, left, refinement, depth)) =>
            {
                result
            }
            (_, Kind::Row(..), Kind::Row(..)) => {
                let (trail, assumed) = (self.types.trail.len(), self.types.assumed());
                self.rows(left, right, depth)?.or_else(|clash| {
                    self.types.undo(trail);
                    self.types.forget(assumed);
                    let is_exact = |ty| self.types.as_row(ty).is_some_and(|row| row.is_exact());
                    let may_differ = is_exact(a)
                        && is_exact(b)
                        && self
                            .types
                            .as_row(a)
                            .is_some_and(|it| it.sort == crate::store::RowSort::Object);
                    if may_differ {
                        Err(clash)
                    } else {
                        self.require_compatible(left, right, refinement).or(Err(clash))
                    }
                })
            }
            (_, Kind::Compound(Head::Data(_), _), _) | (_, _, Kind::Compound(Head::Data(_), _)) => {
                self.require_compatible(left, right, refinement)
            }
            _ => return None,
        })
    }

    /// Orders the types that can be given an equation. Of two, the younger gets it.
    fn age(&self, ty: TypeId, refinement: Refinement) -> Option<(u8, Birth, TypeId)> {
        let node = self.types.nodes[ty];
        match node.kind {
            Kind::Rigid(Some(_)) => Some((1, node.birth, ty)),
            Kind::Compound(Head::Data(id), _) => {
                let data = &self.data[id];
                let is_plain = data.parameters.is_empty() && data.representation.is_none();
                let rank = if data.is_existential { 2 } else { 0 };
                (is_plain && self.may_hide(id, refinement)).then_some((rank, node.birth, ty))
            }
            _ => None,
        }
    }

    /// Whether a declared type is abstract here, and may really be another.
    pub(super) fn may_hide(&self, id: DataId, refinement: Refinement) -> bool {
        let data = &self.data[id];
        let is_own = data.owner.is_some_and(|owner| refinement.enclosing.contains(&owner));
        let is_builtin = id.width().is_some() || data.is_lazy() || data.is_format();
        !is_builtin && (data.opaque || matches!(data.definition, Definition::Abstract) && !is_own)
    }

    /// It has no definition in the module at hand, so it is a new type for each list of arguments.
    fn is_own_abstract(&self, id: DataId, refinement: Refinement) -> bool {
        let data = &self.data[id];
        matches!(data.definition, Definition::Abstract)
            && data.representation.is_none()
            && !self.may_hide(id, refinement)
    }

    fn assume(
        &mut self,
        abstracted: TypeId,
        ty: TypeId,
        refinement: Refinement,
    ) -> Result<(), Clash> {
        self.refuse_universals(ty)?;
        self.reify(ty, refinement)?;
        let left = self.types.refinable(abstracted);
        // As in OCaml, nothing is learnt from `a = a list`: a type may drop its argument.
        if !self.types.is_recursive(left, ty) && !self.holds_constrained(abstracted, ty) {
            self.types.assume(Equation {
                left,
                right: ty,
                parameters: [].into(),
                birth: refinement.birth,
            });
        }
        Ok(())
    }

    /// A hidden row may turn out to be any row within its bounds.
    fn assume_row(
        &mut self,
        hidden: TypeId,
        ty: TypeId,
        refinement: Refinement,
        depth: u32,
    ) -> Option<Result<(), Clash>> {
        let data = &self.data[self.types.own_data(hidden)?];
        let bounds = data.representation.filter(|_| data.is_existential)?;
        self.types.as_row(ty)?;
        let bounds =
            self.types.refresh(&[bounds], &[bounds], Tail::Flexible, crate::store::GENERIC)[0];
        Some(self.unify(bounds, ty, depth + 1).and_then(|()| self.assume(hidden, ty, refinement)))
    }

    /// Whether a type is in a constrained argument, from whose row it may be taken out again.
    fn holds_constrained(&self, abstracted: TypeId, ty: TypeId) -> bool {
        let types = &*self.types;
        let holds = |argument| {
            types
                .nodes_of(argument, |_| true)
                .into_iter()
                .any(|it| types.refinable(it) == types.refinable(abstracted))
        };
        types.nodes_of(ty, |it| types.as_row(it).is_none()).into_iter().any(|node| {
            let parameters =
                types.own_data(node).into_iter().flat_map(|it| &self.data[it].parameters);
            parameters
                .zip(types.written_view(node).parts())
                .any(|(&parameter, argument)| !types.is_unknown(parameter) && holds(argument))
        })
    }

    /// Where equal types may have different arguments, nothing is learnt from those.
    fn unify_if_possible(
        &mut self,
        left: TypeId,
        right: TypeId,
        refinement: Refinement,
        depth: u32,
    ) -> Result<(), Clash> {
        let (outer, trail) = (replace(&mut self.mode, Mode::Unify), self.types.trail.len());
        let result = self.unify(left, right, depth + 1);
        self.mode = outer;
        result.or_else(|_| {
            self.types.undo(trail);
            self.reify(left, refinement).and_then(|()| self.reify(right, refinement))
        })
    }

    fn require_compatible(
        &mut self,
        left: TypeId,
        right: TypeId,
        refinement: Refinement,
    ) -> Result<(), Clash> {
        if !self.are_compatible(left, right, refinement) {
            return Err(Clash::Different(left, right));
        }
        self.reify(left, refinement).and_then(|()| self.reify(right, refinement))
    }

    /// Makes the unknowns of a type new abstract types: the value knows them, and the arm does not.
    fn reify(
        &mut self,
        ty: TypeId,
        Refinement { constructor, birth, .. }: Refinement,
    ) -> Result<(), Clash> {
        let mut unknowns = self.types.variables_below(ty, GROUND);
        unknowns.retain(|&it| self.types.is_flexible(it));
        unknowns.sort_unstable();
        for variable in unknowns {
            let earlier = self
                .data
                .values()
                .rev()
                .take_while(|it| it.is_existential && it.span == Some(self.span));
            let name = match earlier.count() {
                0 => format!("${constructor}"),
                earlier => format!("${constructor}{earlier}"),
            };
            let (span, plain) = (Some(self.span), Data::new(name, vec![], Definition::Abstract));
            // A row keeps its bounds, as a private one does.
            let representation = self.types.as_row(variable).is_some().then(|| {
                let mut copy = self.types.refresh(
                    &[variable],
                    &[variable],
                    Tail::Flexible,
                    crate::store::GENERIC,
                );
                copy.remove(0)
            });
            let hidden =
                self.data.push(Data { is_existential: true, span, representation, ..plain });
            self.types.set_birth(hidden, birth);
            let hidden = self.types.data(hidden, &[]);
            self.bind(variable, hidden)?;
        }
        Ok(())
    }
}
