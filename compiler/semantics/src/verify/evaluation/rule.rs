//! What the rules of evaluation share: taking a premise, with its store, and reaching a conclusion.

use super::judgement::Judgement;
use crate::fault::Fault;
use crate::options::Rules;
use crate::print::Notation;
use crate::rules::machine::{Machine, Strategy};
use crate::rules::strategy::{Demand, Goal};
use crate::term::substitute::{substitute, variables};
use crate::term::{Agreement, Kind, Names, Term, agreement, agrees};
use crate::verify::fault::{Checked, Trouble};
use crate::verify::reader::{Reader, State, quote};
use crate::verify::rule_names;
use crate::verify::slips::{self, Searches};
use crate::verify::tree::{Premises, Renaming};
use rustc_hash::FxHashMap;
use std::borrow::Cow;
use std::rc::Rc;
use stilt_syntax::question::Arrow;

#[derive(Clone, Default)]
pub struct Hint {
    /// What the premise is about, where it has integer literals for floats.
    pub subject: Option<Term>,
    /// The variables that are bound around it, and would otherwise be read as predefined.
    pub opaque: Names,
    /// None under a fault, where any place that the term could have will do.
    pub place: Option<Place>,
}

/// Where a term is evaluated.
#[derive(Clone, Copy)]
pub struct Place {
    pub demand: Demand,
    /// It is the subject of a `match`, where OCaml takes a tuple from the left.
    pub is_matched: bool,
}

/// The use of a rule at one node.
pub struct Rule<'r, 'a> {
    /// It holds the store, as the premises so far leave it.
    pub machine: Machine<'a>,
    pub notation: Notation,
    pub conclusion: &'r Judgement,
    pub demand: Demand,
    pub premises: Premises<'r>,
    pub given: &'r [Judgement],
    pub hints: Vec<Hint>,
    /// How far the premises so far take each part of the term, in a strategy other than by value.
    pub asked: FxHashMap<usize, Goal>,
    pub reader: &'r mut Reader<'a>,
    /// What the rule itself prints.
    pub printed: Vec<u8>,
}

/// Why a rule has come to no value.
pub enum Halt {
    /// `raise v`, and the names of the rules that give that.
    Raised(Term, &'static [&'static str]),
    Trouble(Trouble),
}

impl From<Trouble> for Halt {
    fn from(trouble: Trouble) -> Self {
        Self::Trouble(trouble)
    }
}

pub type RuleNames = Vec<Cow<'static, str>>;

/// The names of a rule, the usual one first, and the right side that it gives.
pub type Concluded = Result<(RuleNames, Term), Halt>;

pub fn by(name: &'static str, result: Term) -> Concluded {
    Ok((vec![name.into()], result))
}

impl Rule<'_, '_> {
    pub fn apply(&mut self, rules: Rules, term: &Term, searches: &mut Searches) -> Checked {
        let phrase = &self.conclusion.phrase;
        let concluded = match rules {
            Rules::SmallStep => return self.relation(phrase, term, searches),
            Rules::Environment => self.in_environment(term),
            _ if self.machine.strategy == Strategy::Value && self.demand.goal == Goal::Value => {
                self.by_value(term)
            }
            _ => self.by_redex(term),
        };
        let (names, result) = match concluded {
            Ok(concluded) => concluded,
            Err(Halt::Raised(raised, names)) => {
                (names.iter().map(|&name| name.into()).collect(), raised)
            }
            Err(Halt::Trouble(trouble)) => return Err(trouble),
        };
        self.conclude(&result)?;
        rule_names::check(&phrase.note, rule_names::prefix(rules), &names)?;
        rule_names::check_output(&phrase.note, &self.printed, self.notation)
    }

    /// The premise about a term, around which some names are `bound`.
    pub fn find(&self, term: &Term, bound: &[Rc<str>]) -> Option<(usize, Renaming)> {
        self.premises.find(term, bound, |at, _| self.given[at].starts_from(&self.machine.store))
    }

    /// The right side of the premise about a term, in the names of the conclusion.
    pub fn premise_at(&mut self, term: &Term, bound: &[Rc<str>], place: Place) -> Checked<Term> {
        let (index, renaming) =
            self.find(term, bound).ok_or_else(|| self.premises.missing(term, self.notation))?;
        let variable = |name: &Rc<str>| term.with(Kind::Variable(name.clone()));
        let changes = renaming.iter().filter(|(old, new)| old != new);
        let (forth, back) = changes
            .map(|(old, new)| ((old.clone(), variable(new)), (new.clone(), variable(old))))
            .unzip();
        Ok(substitute(&self.take(index, &substitute(term, forth), place)?, back))
    }

    /// Takes a premise, which is about this term, and gives its right side.
    pub fn take(&mut self, index: usize, term: &Term, place: Place) -> Checked<Term> {
        let premise = &self.given[index];
        let line = premise.subject.line;
        self.premises.take(index);
        if !premise.starts_from(&self.machine.store) {
            return Err(Trouble::wrong(format!(
                "the premise on line {line} starts from the wrong store"
            ))
            .answer(format!("it is about {}", quote(self.notation, term, &self.machine.store))));
        }
        if premise.arrow == Arrow::WeakStep && place.demand.goal != Goal::Head {
            return Err(Trouble::wrong(format!(
                "the premise on line {line} has `⇓ₕ`, but the rule needs all of its term evaluated"
            )));
        }
        let has_floats = agreement(&premise.subject.term, term) == Agreement::WithFloats;
        let opaque = match self.machine.strategy.is_weak() {
            true => Names::default(),
            false => &variables([term]) - &variables([&premise.subject.term]),
        };
        let again = premise.with_opaque(&opaque, self.reader)?;
        let premise = again.as_ref().unwrap_or(premise);
        self.hints[index] =
            Hint { subject: has_floats.then(|| term.clone()), opaque, place: Some(place) };
        let Some(State { term: result, store }) = &premise.result else {
            return Err(Trouble::wrong(format!("the premise on line {line} takes no step")));
        };
        if !premise.ignores_store() {
            self.machine.store = store.clone().into();
        }
        // The text of a constant may not show that it is a float, or what a format makes it take.
        let is_constant =
            matches!(term.kind, Kind::Literal(_) | Kind::Global(_)) && agrees(result, term);
        Ok(if is_constant { term } else { result }.clone())
    }

    /// Checks the right side of the conclusion, and that no premise is left.
    pub fn conclude(&self, result: &Term) -> Checked {
        let store = &self.machine.store;
        let Some(written) =
            self.conclusion.result.as_ref().filter(|written| !written.is(result, store))
        else {
            return self.premises.finish();
        };
        let is_open = written.term.kind.is_function() && matches!(result.kind, Kind::Closure(_));
        let cause = match self.premises.is_empty() {
            _ if agrees(&written.term, result) => "the store is not the one that the rule leaves",
            _ if is_open && !matches!(written.term.kind, Kind::Closure(_)) => {
                "a function evaluates to a closure, which keeps its environment; without one it has dynamic scope"
            }
            true => "no rule gives this result",
            false => "this result does not follow from the premises",
        };
        Err(Trouble::wrong(cause)
            .answer(format!("the right one is {}", quote(self.notation, result, store))))
    }

    /// For a fault of the term itself: an exception, or a reason why no rule applies.
    pub fn halt(&self, fault: Fault, term: &Term) -> Halt {
        match self.machine.exception(&fault, term) {
            Some(exception) => Halt::Raised(exception.raised(), &["Raise"]),
            None => {
                slips::stopped(&fault.at(term), "no rule applies", self.notation).excusable().into()
            }
        }
    }
}
