//! Whether a term that somebody has written is the true one, up to the names of bound variables.
//!
//! An annotation, or a closure's unused entry, may be left out. One that is written must be right.

use super::fingerprint::Scope;
use super::substitute::{names_in_order, substitute, variables};
use super::{Closure, Kind, Store, Term};
use rustc_hash::FxHashMap;
use std::rc::Rc;
use stilt_syntax::tree::{Type, TypeKind};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Agreement {
    Same,
    /// As in a program, some integer literals may stand for floats.
    WithFloats,
    Different,
}

pub fn agrees(written: &Term, truth: &Term) -> bool {
    agreement(written, truth) != Agreement::Different
}

pub fn stores_agree(written: &Store, truth: &Store) -> bool {
    written.len() == truth.len() && written.iter().zip(truth).all(|(a, b)| agrees(a, b))
}

/// Notation cannot make a written term agree with a larger one than this.
pub fn largest_like(written: &Term) -> usize {
    16 * (written.size + 16)
}

pub fn agreement(written: &Term, truth: &Term) -> Agreement {
    if truth.size > largest_like(written) && !matches!(truth.kind, Kind::Closure(_)) {
        return Agreement::Different;
    }
    let (mut own, mut other) = (Scope::for_reader(false), Scope::for_reader(false));
    let agreement = match own.term(written) == other.term(truth) {
        true => Agreement::Same,
        false if other.has_float && super::appearance(written) == super::appearance(truth) => {
            Agreement::WithFloats
        }
        false => return Agreement::Different,
    };
    let types: FxHashMap<_, _> = other.annotations.into_iter().collect();
    let fits = |(place, ty): &(_, Rc<Type>)| types.get(place).is_none_or(|it| is_same_type(ty, it));
    let holds = own.annotations.iter().all(fits) && closures_agree(written, truth);
    if holds { agreement } else { Agreement::Different }
}

/// The names that a written term has for the variables that are `bound` around the true one, if it
/// is that term otherwise. A variable that does not occur has none.
pub fn renaming(
    written: &Term,
    truth: &Term,
    bound: &[Rc<str>],
) -> Option<Vec<(Rc<str>, Rc<str>)>> {
    let free = names_in_order(truth);
    let is_same = agrees(written, truth);
    let pairs =
        free.iter().cloned().zip(if is_same { free.clone() } else { names_in_order(written) });
    let pairs: Vec<_> = pairs.filter(|pair| bound.contains(&pair.0)).collect();
    if is_same {
        return Some(pairs);
    }
    let captures = pairs.iter().any(|(_, new)| free.contains(new) && !bound.contains(new));
    let new = pairs.iter().map(|(old, new)| (old.clone(), truth.with(Kind::Variable(new.clone()))));
    (!captures && agrees(written, &substitute(truth, new.collect()))).then_some(pairs)
}

/// A variable of an annotation stands for some type, so it tells no two terms apart.
fn is_same_type(a: &Type, b: &Type) -> bool {
    use TypeKind::*;
    let all = |a: &[Type], b: &[Type]| {
        a.len() == b.len() && a.iter().zip(b).all(|(a, b)| is_same_type(a, b))
    };
    match (&a.kind, &b.kind) {
        (Forall(_, a), _) => is_same_type(a, b),
        (_, Forall(_, b)) => is_same_type(a, b),
        (Any | Variable(_), Any | Variable(_)) => true,
        (Named(p, a), Named(q, b)) => {
            usual_name(&p.to_string()) == usual_name(&q.to_string()) && all(a, b)
        }
        (Arrow(a, c), Arrow(b, d)) | (Sum(a, c), Sum(b, d)) => {
            is_same_type(a, b) && is_same_type(c, d)
        }
        (Tuple(a), Tuple(b)) | (AtLeast(a, _), AtLeast(b, _)) => all(a, b),
        _ => false,
    }
}

/// `int` for the textbooks' `Nat`, and so on.
pub fn usual_name(name: &str) -> &str {
    match name {
        "Int" | "Nat" => "int",
        "Bool" => "bool",
        "Unit" => "unit",
        _ => name,
    }
}

fn closures_agree(written: &Term, truth: &Term) -> bool {
    match (&written.kind, &truth.kind) {
        (Kind::Closure(written), Kind::Closure(truth)) => entries_agree(written, truth),
        // A λ has only the values that it uses.
        (Kind::Closure(written), _) => {
            let used = variables([&written.function]);
            written.captured.iter().all(|entry| used.contains(&entry.0))
        }
        _ if let (Some(left), Some(right)) = (written.as_list(), truth.as_list()) => {
            left.iter().zip(&right).all(|(written, truth)| closures_agree(written, truth))
        }
        (Kind::Record(_, left), Kind::Record(_, right)) => left.iter().all(|(field, written)| {
            let mut same = right.iter().filter(|other| other.0.name == field.name);
            same.all(|(_, truth)| closures_agree(written, truth))
        }),
        (Kind::Tuple(_) | Kind::Construct(..) | Kind::Apply(..), _) => {
            let mut pairs = written.kind.parts().into_iter().zip(truth.kind.parts());
            pairs.all(|(written, truth)| closures_agree(written, truth))
        }
        _ => true,
    }
}

fn entries_agree(written: &Closure, truth: &Closure) -> bool {
    let used = variables([&written.function]);
    let entries_hold = written.captured.iter().all(|(name, value)| {
        match truth.captured.iter().chain(&truth.unused).find(|entry| entry.0 == *name) {
            Some((_, truth)) => agrees(value, truth),
            // Its value has been compared as part of the function, which may call it otherwise.
            None => used.contains(name),
        }
    });
    let has_group = |closure: &Closure| matches!(closure.written.kind, Kind::Let(..));
    entries_hold
        && (!has_group(written) || !has_group(truth) || agrees(&written.written, &truth.written))
}
