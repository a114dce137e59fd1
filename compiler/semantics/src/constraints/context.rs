//! The `Γ` of `Γ ⊢ e : A | E`, and the type schemes in it.

use super::unify::{Fuel, Solver, rename, variables};
use super::unknowns::Unknowns;
use crate::fault::Fault;
use crate::print::Notation;
use crate::typing::context_text;
use indexmap::IndexSet;
use rustc_hash::{FxHashMap, FxHashSet};
use std::rc::Rc;
use stilt_syntax::tree::{Name, Type, TypeKind};
use stilt_types::shape::Shape;

#[derive(Clone)]
pub struct Assumption {
    pub name: Name,
    pub quantified: Vec<usize>,
    pub ty: Shape,
}

impl Assumption {
    pub fn plain(name: &Name, ty: Shape) -> Self {
        Self { name: name.clone(), quantified: vec![], ty }
    }
}

/// Innermost last.
#[derive(Default)]
pub struct Context(pub Vec<Assumption>);

impl Context {
    pub fn text(&self, notation: Notation, unknowns: &Unknowns) -> String {
        let all = self.0.iter().rev().map(|Assumption { name, quantified, ty }| {
            let names: Vec<_> =
                quantified.iter().map(|&variable| unknowns.name(variable)).collect();
            let prefix =
                if names.is_empty() { String::new() } else { format!("∀{}. ", names.join(" ")) };
            (&name.text, prefix + &unknowns.text(ty))
        });
        context_text(notation, all)
    }

    /// Adds one of the assumptions of a judgement.
    pub fn assume(&mut self, (name, ty): &(Name, Type), unknowns: &mut Unknowns) {
        let bound = if let TypeKind::Forall(bound, _) = &ty.kind { &bound[..] } else { &[] };
        let hidden: Vec<_> =
            bound.iter().flat_map(|name| unknowns.written.remove_entry(&name.text)).collect();
        let quantified = bound.iter().map(|name| unknowns.written_variable(&name.text)).collect();
        self.0.push(Assumption { name: name.clone(), quantified, ty: unknowns.annotation(ty) });
        bound.iter().for_each(|name| _ = unknowns.written.remove(&name.text));
        unknowns.written.extend(hidden);
    }

    /// The type of a variable, with fresh unknowns for what is quantified.
    pub fn instance(&self, name: &Rc<str>, unknowns: &mut Unknowns) -> Option<Shape> {
        let Assumption { quantified, ty, .. } =
            self.0.iter().rfind(|entry| entry.name.text == *name)?;
        let fresh: FxHashMap<_, _> =
            quantified.iter().map(|&old| (old, unknowns.fresh_variable())).collect();
        Some(rename(ty, &mut |old| fresh.get(&old).copied().unwrap_or(old)))
    }

    /// Adds the names of a `let`, whose right sides have given the equations from `first` on. Those
    /// are solved first, to see which variables nothing else constrains.
    pub fn generalise(
        &mut self,
        mut all: Vec<Assumption>,
        first: usize,
        is_value: bool,
        unknowns: &Unknowns,
        fuel: &mut Fuel,
    ) -> Result<(), Fault> {
        // What the value restriction allows is for the checker to say, unless its types are wrong.
        let is_trusted = is_value || unknowns.types.failure.is_none();
        let may = |entry: &Assumption| is_trusted && unknowns.types.is_generalised(entry.name.span);
        if all.iter().any(may)
            && let Some(solution) = Solver::new(&unknowns.equations[first..]).solve(fuel)?
        {
            let mut held = FxHashSet::default();
            for entry in self.0.iter().chain(all.iter().filter(|entry| !may(entry))) {
                let free = variables(&fuel.replace(&entry.ty, &solution)?).into_iter();
                held.extend(free.filter(|variable| !entry.quantified.contains(variable)));
            }
            for ty in unknowns.written.values() {
                held.extend(variables(&fuel.replace(ty, &solution)?));
            }
            for entry in all.iter_mut().filter(|entry| may(entry)) {
                entry.ty = fuel.replace(&entry.ty, &solution)?;
                let own: IndexSet<_> =
                    variables(&entry.ty).into_iter().filter(|v| !held.contains(v)).collect();
                entry.quantified = own.into_iter().collect();
            }
        }
        self.0.extend(all);
        Ok(())
    }
}
