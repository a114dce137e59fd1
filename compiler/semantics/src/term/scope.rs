//! Which variables each form binds, and in which of its parts.

use super::substitute::names;
use super::{Arms, Kind, Pattern, Term};
use std::rc::Rc;

type Bound = Vec<Rc<str>>;

fn bound<'a>(patterns: impl IntoIterator<Item = &'a Pattern>) -> Bound {
    names(patterns).map(|name| name.text.clone()).collect()
}

fn of_arms(arms: &Arms) -> impl Iterator<Item = Bound> {
    arms.arms.iter().flat_map(|arm| arm.parts().map(|_| bound([&arm.pattern])))
}

impl Kind {
    /// For each of the [parts](Self::parts), the names that are bound around it.
    pub fn binders(&self) -> Vec<Bound> {
        match self {
            Self::Function(function) => vec![bound(function.binders())],
            Self::Cases(arms) => of_arms(arms).collect(),
            Self::Match(_, arms) | Self::Try(_, arms) => {
                [vec![]].into_iter().chain(of_arms(arms)).collect()
            }
            Self::For(each) => vec![vec![], vec![], bound([&each.index])],
            Self::Let(definition, _) => {
                let all = bound(definition.patterns());
                let values = definition.bindings.iter().map(|binding| match definition.recursive {
                    true => all.clone(),
                    false => bound(binding.sees_itself.then_some(&binding.pattern)),
                });
                values.chain([all.clone()]).collect()
            }
            kind => vec![vec![]; kind.parts().len()],
        }
    }
}

impl Term {
    /// As [`Self::map_parts`], with the names that are bound around each part.
    pub fn map_scopes(&self, mut change: impl FnMut(&Self, Bound) -> Self) -> Self {
        let mut binders = self.kind.binders().into_iter();
        self.map_parts(|part| change(part, binders.next().unwrap_or_default()))
    }

    /// The names that are bound around the subterm at the end of a path, innermost last.
    pub fn bound_along(&self, path: &[usize]) -> Bound {
        let (mut term, mut all) = (self, vec![]);
        for &index in path {
            // The first part of any other form is outside its binders.
            if index > 0 || matches!(term.kind, Kind::Function(_) | Kind::Cases(_) | Kind::Let(..))
            {
                all.append(&mut term.kind.binders()[index]);
            }
            term = term.kind.parts()[index];
        }
        all
    }
}
