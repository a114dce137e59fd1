//! A trace, a step at a time: the redex is picked, or the next term is typed.

use super::{Line, Move, Next, Position, judge};
use crate::assignment::Assignment;
use crate::print::{Notation, Role};
use crate::rules::machine::{Machine, Strategy};
use crate::rules::small_step::Taken;
use crate::study::Study;
use crate::term::{Kind, Term, state_fingerprint};
use crate::verify::by;
use rustc_hash::FxHashSet;

/// A term with more parts to pick from offers none, and its next term is typed.
const MAX_PARTS: usize = 60;

struct Walk<'a> {
    machine: Machine<'a>,
    term: Term,
    notation: Notation,
    declarations: &'a str,
    lines: Vec<Line>,
    seen: FxHashSet<Vec<u64>>,
    repeats: bool,
}

pub fn play(set: &Assignment, study: &Study, lines: Vec<Line>, chosen: &Move) -> Position {
    let start = &study.exercise.start;
    let mut walk = Walk {
        machine: study.machine(set.settings.options),
        term: start.term.clone(),
        notation: start.notation,
        declarations: &start.declarations,
        lines: vec![],
        seen: FxHashSet::default(),
        repeats: false,
    };
    walk.record("");
    if judge(set, &walk.text_of(&lines)).is_ok() {
        let undone = usize::from(matches!(chosen, Move::Undo));
        (1 + undone..lines.len()).for_each(|_| walk.step());
    }
    let judged = match chosen {
        Move::Redex { index } => Some(walk.judge_redex(set, *index)),
        Move::Term { text } => Some(walk.judge_term(set, without_arrow(text))),
        _ => None,
    };
    if let Some(Ok(())) = judged {
        walk.step();
    }
    let (next, hints) = match walk.ahead() {
        Ok((after, rule)) => (Next::Step { parts: walk.parts() }, walk.hints(&after, rule)),
        Err(reason) => (Next::Done { reason }, vec![]),
    };
    let (answer, fault) = (walk.text_of(&walk.lines), judged.and_then(Result::err));
    Position { lines: walk.lines, answer, figure: None, fault, next, hints }
}

fn without_arrow(text: &str) -> &str {
    let text = text.trim();
    ["~>", "⇝", "-->", "->", "→"].iter().find_map(|it| text.strip_prefix(it)).unwrap_or(text)
}

impl Walk<'_> {
    fn record(&mut self, rule: &str) {
        let (term, store) = (&self.term, &self.machine.store);
        self.repeats = !self.seen.insert(state_fingerprint(term, store));
        let text = self.notation.state(term, store).plain;
        self.lines.push(Line { depth: 0, text, rule: rule.into() });
    }

    fn step(&mut self) {
        if let Ok(Some(Taken { term, rule, .. })) = self.machine.advance(&self.term) {
            self.term = term;
            self.record(rule);
        }
    }

    /// The next line and its rule, or why there is none.
    fn ahead(&self) -> Result<(String, &'static str), String> {
        let mut machine = self.machine.clone();
        match machine.advance(&self.term) {
            _ if self.repeats => Err("the term repeats, so its evaluation never ends".into()),
            Ok(Some(it)) => Ok((self.notation.state(&it.term, &machine.store).plain, it.rule)),
            Ok(None) => Err(format!("the last term is {}", machine.strategy.result())),
            Err(stop) => Err(format!("no step is left: {}", stop.explain(self.notation).title)),
        }
    }

    fn text_of(&self, lines: &[Line]) -> String {
        let line = |Line { text, rule, .. }: &Line| match rule.as_str() {
            "" => format!("   {text}\n"),
            _ => format!("~> {text}  (* {rule} *)\n"),
        };
        self.declarations.to_owned() + &lines.iter().map(line).collect::<String>()
    }

    fn judge_term(&self, set: &Assignment, text: &str) -> Result<(), String> {
        if text.is_empty() {
            return Err("the next term is missing".into());
        }
        let rest = format!("{}~> {text}\n", self.text_of(&self.lines));
        // What is typed may hold arrows of its own, and still makes only one step.
        judge(set, &rest)
    }

    /// The verifier is shown what the part contracts to, and says what is wrong with that.
    fn judge_redex(&self, set: &Assignment, index: usize) -> Result<(), String> {
        let path = self.paths().into_iter().nth(index).ok_or("there is no such part")?;
        if self.redex().is_some_and(|redex| redex == path) {
            return Ok(());
        }
        let (part, mut machine) = (self.term.at(&path), self.machine.clone());
        let (quoted, own) = (self.notation.quote(part), by(machine.strategy));
        let Ok(step) = machine.axiom(part) else {
            return Err(format!("{quoted} is no redex: no axiom applies to it as it stands"));
        };
        machine.perform(step.effect);
        let after = self.notation.state(&self.term.plugging(&path, step.result), &machine.store);
        // Two redexes may give one term.
        self.judge_term(set, &after.plain)?;
        Err(format!("{quoted} gives the right term, but is not the next redex {own}"))
    }

    fn redex(&self) -> Option<Vec<usize>> {
        self.machine.focus(&self.term).map(|focus| focus.route.path)
    }

    /// Those of the parts that have the form of a computation, from the outside and the left.
    fn paths(&self) -> Vec<Vec<usize>> {
        let (mut paths, mut pending, redex) = (vec![], vec![vec![]], self.redex());
        while let Some(path) = pending.pop().filter(|_| paths.len() <= MAX_PARTS) {
            let part = self.term.at(&path);
            let first = usize::from(matches!(part.kind, Kind::Operation(..)));
            let inner = (first..part.kind.parts().len()).rev();
            pending.extend(inner.map(|index| [&path[..], &[index]].concat()));
            paths.extend((!part.has_head() || redex.as_ref() == Some(&path)).then_some(path));
        }
        if paths.len() > MAX_PARTS { vec![] } else { paths }
    }

    fn parts(&self) -> Vec<[String; 3]> {
        let cut = |path: Vec<usize>| {
            let text =
                self.notation.marking(&self.term, &self.machine.store, &[(&path, Role::Redex)]);
            let mark = text.marks.iter().find(|mark| mark.1 == Role::Redex);
            match mark.map(|mark| mark.0.clone()) {
                Some(at) => [0..at.start, at.clone(), at.end..text.plain.len()]
                    .map(|it| text.plain[it].into()),
                // The λ of `let f x = e` has no text of its own.
                None => [String::new(), self.notation.term(self.term.at(&path)), String::new()],
            }
        };
        self.paths().into_iter().map(cut).collect()
    }

    fn hints(&self, after: &str, rule: &str) -> Vec<String> {
        let strategy = match self.machine.strategy {
            Strategy::Value => {
                "By value, the parts of a redex are values already, and it is under no λ."
            }
            Strategy::Name => "By name, the redex is the leftmost outermost that is under no λ.",
            Strategy::Normal => {
                "In normal order, the redex is the leftmost outermost, even under a λ."
            }
            Strategy::Applicative => {
                "In applicative order, the redex is the leftmost innermost, even under a λ."
            }
        };
        let redex = self.notation.quote(self.term.at(&self.redex().unwrap_or_default()));
        vec![
            format!("{strategy} The next rule is {rule}."),
            format!("The redex is {redex}."),
            format!("The next term is `{after}`."),
        ]
    }
}
