//! Fresh exercises. Terms are drawn at random until one has an answer of the wanted size.

use crate::assignment::{Ask, Assignment, Solution, Task};
use crate::options::Rules;
use fastrand::Rng;
use serde::Deserialize;
use std::ops::RangeInclusive;
use stilt_syntax::Reading;
use stilt_types::Typing;

/// The longest that a term of an answer may be, so that it can be typed and fits on a line.
const LONGEST: usize = 110;

const MAX_TRIES: usize = 2_000;

/// The parameters and the body of each.
const COMBINATORS: [(&str, &str); 9] = [
    ("x", "x"),
    ("z", "z"),
    ("x", "x x"),
    ("x y", "x"),
    ("x y", "y"),
    ("x f", "f x"),
    ("f x", "f x"),
    ("f x", "f (f x)"),
    ("f x y", "f y x"),
];

#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Size {
    Small,
    Medium,
    Large,
}

impl Size {
    /// How many steps a trace has, or how many judgements a tree. Those of one step form a chain.
    pub fn lines(self, rules: Option<Rules>) -> RangeInclusive<usize> {
        let all = match rules {
            None => [2..=3, 4..=6, 7..=10],
            Some(Rules::SmallStep) => [2..=2, 3..=3, 4..=5],
            Some(_) => [3..=5, 6..=9, 10..=15],
        };
        all[self as usize].clone()
    }
}

/// The `given` for a task that asks for steps or a tree. The same arguments give the same text.
/// Without types, a trace is of the pure λ-calculus.
pub fn generate(task: Task, size: Size, seed: u64) -> Option<String> {
    let rules = task.rules.filter(|_| task.ask == Ask::Tree);
    let mut maker = Maker { rng: Rng::with_seed(seed), reading: task.reading, scope: vec![] };
    (0..MAX_TRIES).find_map(|_| {
        let room = maker.below(4) + 2 * size as u32 + 2;
        let given = match rules {
            None if task.typing == Typing::Untyped => maker.pure(room / 2 + 1),
            Some(Rules::Typing | Rules::Constraints) if maker.below(2) == 0 => {
                let result = maker.plain();
                maker.term(&Ty::Function(result.into()), room)
            }
            _ => {
                let ty = maker.plain();
                maker.term(&ty, room)
            }
        };
        let has_binder = ["λ", "fun", "let"].iter().any(|word| given.to_lowercase().contains(word));
        if !has_binder {
            return None;
        }
        let set = Assignment::new("exercise", Task { given: &given, ..task }).ok()?;
        let (text, count, longest) = match &set.solution {
            Solution::Trace(study, trace) => {
                let start = &study.exercise.start;
                // It is to end in a result, and not get stuck or repeat itself.
                let mut machine = study.machine(set.settings.options);
                let end = machine.search(&start.term, 20, usize::MAX, |_, _, _| false).ok()?;
                machine.focus(&end.term).is_none().then_some(())?;
                let longest = trace.lines().map(|line| line.chars().count()).max()?;
                (start.notation.term(&start.term), end.steps, longest)
            }
            Solution::Tree(_, tree) => {
                let longest =
                    tree.root.all().map(|it| it.conclusion.plain.chars().count()).max()?;
                (tree.root.conclusion.plain.clone(), tree.root.all().count(), longest)
            }
            _ => return None,
        };
        (size.lines(rules).contains(&count) && longest <= LONGEST).then_some(text + "\n")
    })
}

#[derive(Clone, PartialEq)]
enum Ty {
    Int,
    Bool,
    /// From ints.
    Function(Box<Ty>),
}

struct Maker {
    rng: Rng,
    reading: Reading,
    scope: Vec<(&'static str, Ty)>,
}

impl Maker {
    /// A `usize` would be drawn differently in a browser.
    fn below(&mut self, limit: u32) -> u32 {
        self.rng.u32(0..limit)
    }

    fn pick<T: Copy>(&mut self, all: &[T]) -> T {
        all[self.below(all.len() as u32) as usize]
    }

    fn plain(&mut self) -> Ty {
        if self.below(4) == 0 { Ty::Bool } else { Ty::Int }
    }

    fn lambda(&self, name: &str, body: &str) -> String {
        match self.reading {
            Reading::Stilt => format!("(λ{name}. {body})"),
            _ => format!("({} {name} -> {body})", self.reading.spell("fun")),
        }
    }

    /// A name for a value of some type, and a body that uses it if a few tries can manage that.
    fn binding(&mut self, bound: Ty, ty: &Ty, room: u32) -> (&'static str, String) {
        let names =
            if matches!(bound, Ty::Function(_)) { &["f", "g"][..] } else { &["x", "y", "z"] };
        let name = self.pick(names);
        self.scope.push((name, bound));
        let mut body = self.term(ty, room);
        for _ in 0..3 {
            if !body.split(|c: char| !c.is_alphabetic()).any(|word| word == name) {
                body = self.term(ty, room);
            }
        }
        self.scope.pop();
        (name, body)
    }

    /// A term with about so many compound parts.
    fn term(&mut self, ty: &Ty, room: u32) -> String {
        let reading = self.reading;
        let Some(room) = room.checked_sub(1) else { return self.leaf(ty) };
        let left = self.below(room + 1);
        let right = room - left;
        match (ty, self.below(10)) {
            (Ty::Function(result), _) => {
                let (name, body) = self.binding(Ty::Int, result, room);
                self.lambda(name, &body)
            }
            (_, 0..=2) => {
                let function = self.term(&Ty::Function(ty.clone().into()), left);
                format!("({function} {})", self.term(&Ty::Int, right))
            }
            (_, 3..=4) => {
                let bound = if self.below(3) == 0 { Ty::Function(Ty::Int.into()) } else { Ty::Int };
                let (value, (name, body)) =
                    (self.term(&bound, left), self.binding(bound, ty, right));
                match self.below(3) {
                    0 => format!("({} {value})", self.lambda(name, &body)),
                    _ => format!(
                        "({} {name} = {value} {} {body})",
                        reading.spell("let"),
                        reading.spell("in")
                    ),
                }
            }
            (_, 5) => {
                let [when, then, otherwise] =
                    ["if", "then", "else"].map(|word| reading.spell(word));
                let test = self.term(&Ty::Bool, left.max(1));
                let (yes, no) = (self.term(ty, right / 2), self.term(ty, right / 2));
                format!("({when} {test} {then} {yes} {otherwise} {no})")
            }
            _ => {
                let sign = if *ty == Ty::Bool { "<" } else { self.pick(&["+", "+", "*", "-"]) };
                format!("({} {sign} {})", self.term(&Ty::Int, left), self.term(&Ty::Int, right))
            }
        }
    }

    fn leaf(&mut self, ty: &Ty) -> String {
        let innermost = |name: &&str| self.scope.iter().rfind(|entry| entry.0 == *name);
        let all = self.scope.iter().map(|entry| entry.0);
        let names: Vec<_> = all.filter(|it| innermost(it).is_some_and(|it| it.1 == *ty)).collect();
        match ty {
            _ if !names.is_empty() && self.below(4) > 0 => self.pick(&names).into(),
            Ty::Int => (1 + self.below(9)).to_string(),
            Ty::Bool => {
                let truth = self.pick(&["true", "false"]);
                self.reading.spell(truth).into()
            }
            Ty::Function(_) => self.term(ty, 2),
        }
    }

    /// So many combinators, applied to each other.
    fn pure(&mut self, count: u32) -> String {
        if count == 1 {
            let (parameters, body) = self.pick(&COMBINATORS);
            return parameters.rsplit(' ').fold(body.into(), |body, name| self.lambda(name, &body));
        }
        let arguments = if self.below(3) == 0 { 1 + self.below(count - 1) } else { 1 };
        format!("({} {})", self.pure(count - arguments), self.pure(arguments))
    }
}
