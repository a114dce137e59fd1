//! The choice of redex, which is all that the strategies differ in.
//!
//! The rule for a term needs some of its parts evaluated first. By value those are fixed. The other
//! strategies ask only for what an operation or a pattern looks at, and only as deep as it looks.

use super::machine::{Effect, Machine, Strategy};
use super::matching;
use crate::fault::Fault;
use crate::term::substitute::variables;
use crate::term::{Kind, Operator, Pattern, Term};
use std::ops::Range;
use std::slice;

/// How far a term is to be reduced.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Goal {
    /// To a λ, a constant or a constructor, whatever its parts.
    Head,
    Value,
    /// Until it has no redex at all.
    Normal,
    /// As `Normal`, when all that is left to do is to unfold names that lack arguments.
    Nameless,
}

/// What an evaluation context asks of the term in its hole.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Demand {
    pub goal: Goal,
    /// It is under a λ, or in a branch that may not be taken. So effects and failures must wait.
    pub dormant: bool,
}

/// The way from a term down to its redex.
#[derive(Default)]
pub struct Route {
    pub path: Vec<usize>,
    /// One for each use of a congruence rule: how much of the path leads to its premise.
    pub stops: Vec<(usize, Demand)>,
}

impl Route {
    /// The way to the premise of the outermost congruence rule, and what that rule asks of it.
    pub fn premise(&self) -> Option<(&[usize], Demand)> {
        self.stops.first().map(|&(depth, demand)| (&self.path[..depth], demand))
    }
}

impl Goal {
    pub fn is_met_by(self, term: &Term) -> bool {
        match self {
            Self::Head => term.has_head(),
            Self::Value => term.is_value,
            Self::Normal | Self::Nameless => false,
        }
    }
}

impl Machine<'_> {
    /// What the strategy asks of a whole program.
    pub fn whole(&self) -> Demand {
        let goal = match self.strategy {
            Strategy::Value => Goal::Value,
            Strategy::Name => Goal::Head,
            Strategy::Normal | Strategy::Applicative => Goal::Normal,
        };
        Demand { goal, dormant: false }
    }

    /// None if the term has met its goal, or can come no closer. `raise v` counts as a redex.
    pub fn route(&self, term: &Term, demand: Demand) -> Option<Route> {
        let mut route = Route::default();
        self.seek(term, demand, &mut route).then_some(route)
    }

    fn seek(&self, term: &Term, demand: Demand, route: &mut Route) -> bool {
        if demand.goal.is_met_by(term) {
            return false;
        }
        let eager = self.eager_parts(term);
        let is_control = !matches!(term.kind, Kind::Apply(..)) && !term.has_head();
        let found_inside = |route: &mut Route, indices: Range<usize>| {
            indices.into_iter().any(|index| {
                let dormant = demand.dormant || !eager.contains(&index);
                self.descend(term, &[index], Demand { dormant, ..demand }, route)
            })
        };
        let all = 0..if demand.goal == Goal::Head { 0 } else { term.kind.parts().len() };
        match (self.strategy, demand.goal) {
            (_, Goal::Nameless) => {
                self.as_defined(term)
                    .is_some_and(|(function, _)| term.is_partial_call() && !function.is_recursive)
                    || found_inside(route, all)
            }
            // A construct that chooses does so before its branches are touched, or no recursion would end.
            (Strategy::Applicative, _) => {
                let first = if is_control { eager.end } else { all.end };
                found_inside(route, 0..first)
                    || self.is_ready(term) && self.contracts(term, demand)
                    || found_inside(route, first..all.end)
            }
            _ => {
                for (path, goal) in self.needs(term) {
                    if self.descend(term, &path, Demand { goal, ..demand }, route) {
                        return true;
                    }
                    if !goal.is_met_by(term.at(&path)) {
                        return demand.goal == Goal::Normal && found_inside(route, all);
                    }
                }
                let goes_on = demand.goal == Goal::Normal || term.has_head();
                self.contracts(term, demand) || goes_on && found_inside(route, all)
            }
        }
    }

    fn descend(&self, term: &Term, path: &[usize], demand: Demand, route: &mut Route) -> bool {
        route.path.extend(path);
        route.stops.push((route.path.len(), demand));
        self.seek(term.at(path), demand, route) || {
            route.path.truncate(route.path.len() - path.len());
            route.stops.pop();
            false
        }
    }

    fn is_ready(&self, term: &Term) -> bool {
        self.needs(term).iter().all(|(path, goal)| goal.is_met_by(term.at(path)))
    }

    /// Whether a term that has what it needs is a redex. One that is stuck is, to be reported, but
    /// not in a normal form that a free variable has brought about.
    fn contracts(&self, term: &Term, demand: Demand) -> bool {
        if term.has_head() || self.strategy.is_weak() {
            return !term.has_head() || demand.goal == Goal::Normal && self.eta(term).is_some();
        }
        let is_open = || {
            let parts = &term.kind.parts()[self.eager_parts(term)];
            parts.iter().any(|part| matches!(part.kind, Kind::Variable(_)))
                || !variables(parts.iter().copied()).is_empty()
        };
        match self.axiom(term) {
            Ok(step) => !demand.dormant || matches!(step.effect, Effect::None),
            Err(Fault::Stuck(_)) => !demand.dormant && !is_open(),
            Err(fault) => !demand.dormant || fault.is_limit(),
        }
    }

    /// The parts that call by value evaluates before the term itself takes a step.
    pub fn eager_parts(&self, term: &Term) -> Range<usize> {
        match &term.kind {
            Kind::Function(_) | Kind::Cases(_) | Kind::While(..) => 0..0,
            Kind::Let(definition, _) if definition.recursive => 0..0,
            Kind::Let(definition, _) if self.keeps_names && definition.names_functions() => 0..0,
            Kind::Let(definition, _) => 0..definition.bindings.len(),
            Kind::Binary(Operator::And | Operator::Or | Operator::Sequence, ..) => 0..1,
            Kind::If(..) | Kind::Match(..) | Kind::Try(..) => 0..1,
            Kind::For(_) => 0..2,
            kind => 0..kind.parts().len(),
        }
    }

    /// The subterms that the rule for a term looks at, in order, and how far it looks.
    pub fn needs(&self, term: &Term) -> Vec<(Vec<usize>, Goal)> {
        let needs = self.needs_of_rule(term);
        if matches!(self.strategy, Strategy::Value | Strategy::Applicative) {
            return needs;
        }
        // To these strategies data is finished whatever its parts are, so a rule asks for each part.
        let in_turn = needs.into_iter().flat_map(|(path, goal)| {
            let inner = if goal == Goal::Value { unevaluated(term.at(&path)) } else { None };
            let inner = inner.filter(|inner| !inner.is_empty());
            let inner =
                inner.map(|inner| path.iter().copied().chain(inner.into_iter().rev()).collect());
            [path].into_iter().chain(inner).map(|path| (path, Goal::Head))
        });
        in_turn.collect()
    }

    fn needs_of_rule(&self, term: &Term) -> Vec<(Vec<usize>, Goal)> {
        let eager =
            |goal| self.in_order(term).into_iter().map(|index| (vec![index], goal)).collect();
        let first = |goal| vec![(vec![0], goal)];
        match &term.kind {
            _ if self.strategy == Strategy::Value => eager(Goal::Value),
            _ if term.has_head() => vec![],
            _ if let Some(needs) = self.needs_of_call(term) => needs,
            Kind::Apply(callee, _) => match &callee.kind {
                Kind::Function(function) => [
                    first(Goal::Head),
                    self.demanded([&function.parameters[..1]], term, &[vec![1]]),
                ]
                .concat(),
                _ => first(Goal::Head),
            },
            Kind::Let(definition, _) => {
                let paths: Vec<_> = self.eager_parts(term).map(|index| vec![index]).collect();
                let patterns: Vec<_> = definition.patterns().cloned().collect();
                self.demanded([&patterns[..]], term, &paths)
            }
            Kind::Match(_, arms) if !term.kind.is_handler() => self.demanded(
                arms.arms.iter().map(|arm| slice::from_ref(&arm.pattern)),
                term,
                &[vec![0]],
            ),
            Kind::Record(Some(_), fields) if !fields[0].0.in_mutable_record => first(Goal::Head),
            Kind::Project(..) | Kind::Field(..) | Kind::Annotated(..) => first(Goal::Head),
            _ => eager(Goal::Value),
        }
    }

    fn needs_of_call(&self, term: &Term) -> Option<Vec<(Vec<usize>, Goal)>> {
        let (global, paths) = term.as_call()?;
        let all = |goal| paths.iter().map(|path| (path.clone(), goal)).collect();
        if let Some(index) = global.definition {
            return Some(self.demanded([&self.definitions[index].parameters[..]], term, &paths));
        }
        let equations = self.library.equations(&global.name, false);
        Some(match &*global.name {
            "fst" | "snd" => all(Goal::Head),
            _ if equations.is_empty() => all(Goal::Value),
            _ => {
                let mut looked_at = paths
                    .iter()
                    .enumerate()
                    .filter(|&(index, _)| {
                        equations.iter().any(|equation| equation.computes_with(index))
                    })
                    .map(|(_, path)| (path.clone(), Goal::Value))
                    .collect::<Vec<_>>();
                // The first whose guard fails may leave a later one to look further.
                let rows =
                    (0..equations.len()).filter(|&at| at == 0 || equations[at - 1].has_guard());
                looked_at.extend(rows.flat_map(|from| {
                    self.demanded(
                        equations[from..].iter().map(|equation| &equation.parameters[..]),
                        term,
                        &paths,
                    )
                }));
                looked_at
            }
        })
    }

    /// What some rows of patterns need of the subterms at the `paths`.
    fn demanded<'a>(
        &self,
        rows: impl IntoIterator<Item = &'a [Pattern]>,
        term: &Term,
        paths: &[Vec<usize>],
    ) -> Vec<(Vec<usize>, Goal)> {
        let terms: Vec<_> = paths.iter().map(|path| term.at(path)).collect();
        let demanded = matching::demand(rows, &terms, &self.store);
        demanded
            .map(|(index, path)| ([&paths[index][..], &path].concat(), Goal::Head))
            .into_iter()
            .collect()
    }
}

/// The path to the first part that keeps some data from being a value, last index first.
fn unevaluated(term: &Term) -> Option<Vec<usize>> {
    if !term.has_head() {
        return Some(vec![]);
    }
    let parts = term.kind.parts();
    let index = parts.iter().position(|part| !part.is_value).filter(|_| !term.is_value)?;
    let mut path = unevaluated(parts[index])?;
    path.push(index);
    Some(path)
}
