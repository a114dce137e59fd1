//! Exercises that are made from a seed, and worked through a move at a time.

use crate::case::{Case, for_each_generator};
use crate::marking::{task, task_of, whole};
use crate::verified::{STRATEGIES, kinds};
use stilt::assignment::{Ask, Assignment, Task};
use stilt::practice::{Line, Move, Next, Position, Size, generate, play};
use stilt::{Reading, Rules, Strategy, Typing};

struct Student<'a> {
    task: Task<'a>,
    at: Position,
}

impl<'a> Student<'a> {
    fn start(task: Task<'a>) -> Self {
        Self { task, at: play("given", task, vec![], &Move::Look).unwrap() }
    }

    /// Gives the fault, or nothing.
    fn make(&mut self, chosen: Move) -> String {
        let before = self.at.lines.clone();
        self.at = play("given", self.task, before.clone(), &chosen).unwrap();
        assert!(self.at.fault.is_none() || self.at.lines == before);
        self.at.fault.clone().unwrap_or_default()
    }

    fn pick(&mut self, part: &str) -> String {
        let Next::Step { parts } = &self.at.next else { panic!("{:?}", self.at.next) };
        self.make(Move::Redex { index: parts.iter().position(|it| it[1] == part).expect(part) })
    }

    fn write(&mut self, text: &str) -> String {
        self.make(Move::Term { text: text.into() })
    }

    fn choose(&mut self, rule: &str) -> String {
        self.make(Move::Rule { rule: rule.into() })
    }

    fn fill(&mut self, rule: &str, texts: &[&str]) -> String {
        self.make(Move::Premises {
            rule: rule.into(),
            texts: texts.iter().map(|&it| it.into()).collect(),
        })
    }

    /// Does what the hints say, to the end. The answer must then get its marks.
    fn finish(mut self) -> Vec<Line> {
        let quoted = |hint: &String| hint[hint.find('`').unwrap() + 1..hint.len() - 2].to_owned();
        loop {
            let (hints, last) = (&self.at.hints, self.at.hints.last());
            let chosen = match &self.at.next {
                Next::Done { .. } => break,
                Next::Step { .. } => Move::Term { text: quoted(last.unwrap()) },
                Next::Rule { rules, .. } => {
                    let is_meant =
                        |rule: &&String| *last.unwrap() == format!("The rule is {rule}.");
                    Move::Rule { rule: rules.iter().find(is_meant).unwrap().clone() }
                }
                Next::Premises { rule, .. } => {
                    Move::Premises { rule: rule.clone(), texts: hints.iter().map(quoted).collect() }
                }
            };
            let fault = self.make(chosen.clone());
            assert_eq!(fault, "", "{:?}\n{}{chosen:?}", self.task, self.at.answer);
        }
        let marked = Assignment::new("given", self.task).unwrap().mark(&self.at.answer);
        assert!(marked.is_ok(), "{:?}\n{}{marked:?}", self.task, self.at.answer);
        self.at.lines
    }
}

#[test]
fn a_step_is_picked_or_typed() {
    let mut student = Student::start(task(Ask::Steps, "(λx. x + x) (1 + 2) * (3 + 4)"));
    assert!(student.pick("(λx. x + x) (1 + 2)").contains("another strategy, by name"));
    assert!(student.pick("3 + 4").contains("another redex"));
    assert!(student.pick("x + x").contains("no redex"));
    assert_eq!(student.pick("1 + 2"), "");
    assert_eq!(student.write("6 * (3 + 4)"), "this takes 2 steps as one");
    assert_eq!(student.write("(3 + x) * (3 + 4)").matches("3 + 3").count(), 0);
    assert!(student.write("(3 + ").contains("expected") && student.write(" ").contains("missing"));
    assert_eq!(student.write("~> (3+3)*(3+4)"), "");
    assert_eq!(student.at.lines.len(), 3);
    student.make(Move::Undo);
    assert_eq!(student.at.lines.len(), 2);
    assert_eq!(student.finish().len(), 6);
}

#[test]
fn the_wrong_redex_is_wrong_even_if_it_gives_the_right_term() {
    let mut student = Student::start(task(Ask::Steps, "(λx. x) ((λx. x) 1)"));
    assert!(student.pick("(λx. x) ((λx. x) 1)").contains("not the next redex by value"));
}

#[test]
fn a_trace_ends_where_no_step_is_left() {
    for (given, why) in
        [("(λx. x x) (λx. x x)", "repeats"), ("1 + 2 + true", "stuck"), ("2 / (1 - 1)", "Division")]
    {
        let mut student =
            Student::start(Task { typing: Typing::Untyped, ..task(Ask::Steps, given) });
        let Next::Step { parts } = &student.at.next else { panic!() };
        let index = if why == "repeats" { 0 } else { parts.len() - 1 };
        assert_eq!(student.make(Move::Redex { index }), "");
        assert!(
            matches!(&student.at.next, Next::Done { reason } if reason.contains(why)),
            "{given}"
        );
    }
}

#[test]
fn a_tree_grows_from_its_root() {
    let mut student = Student::start(task(Ask::Tree, "⊢ (λx. 0) 3 : int"));
    assert_eq!(student.choose("T-Abs"), "this is not by the rule T-Abs");
    assert_eq!(student.choose("T-App"), "");
    assert!(matches!(&student.at.next, Next::Premises { count: 2, start, .. } if start == "⊢ "));
    assert!(student.fill("T-App", &["|- 3 : int", ""]).contains("missing"));
    assert!(
        student
            .fill("T-App", &[r"|- \x. 0 : bool -> int", "|- 3 : bool"])
            .ends_with("premise 2 cannot be derived")
    );
    assert_eq!(student.fill("T-App", &["|- 3 : int", "|- λy. (0) : Nat -> int"]), "");
    assert_eq!(student.choose("T-Int"), "");
    assert_eq!(student.choose("T-Abs"), "");
    let fault = student.fill("T-Abs", &["y : int, z : int ⊢ 0 : int"]);
    assert!(fault.contains("premise 1") && !fault.contains("line"), "{fault}");
    student.make(Move::Undo);
    assert_eq!(
        student.at.answer,
        "⊢ (λx. 0) 3 : int  (* T-App *)\n  ⊢ 3 : int\n  ⊢ λy. 0 : int -> int\n"
    );
    assert_eq!(student.finish().len(), 4);
}

#[test]
fn lines_that_begin_no_answer_are_dropped() {
    let line = |depth, text: &str, rule: &str| Line { depth, text: text.into(), rule: rule.into() };
    for ask in [Ask::Steps, Ask::Tree] {
        let fresh = Student::start(task(ask, "1 + 2")).at.lines;
        for lines in [
            vec![line(0, "2 + 1", ""), line(0, "3", "Add")],
            vec![line(0, "⊢ 1 + 2 : int", "T-Int")],
            vec![line(usize::MAX, "⊢ 1 + 2 : int", ""), line(0, "(", "")],
            vec![line(0, "⊢ 1 + 2 : int", "T-Add"), line(usize::MAX, "⊢ 1 : int", "")],
        ] {
            assert_eq!(play("given", task(ask, "1 + 2"), lines, &Move::Look).unwrap().lines, fresh);
        }
    }
}

#[test]
fn every_kind_and_size_of_exercise_is_made_and_can_be_finished() {
    use Rules::{BigStep, Constraints, Environment, SmallStep};
    let steps = STRATEGIES.into_iter().flat_map(|strategy| {
        [Typing::Polymorphic, Typing::Untyped].map(|typing| Task {
            strategy,
            typing,
            ..task(Ask::Steps, "")
        })
    });
    let trees = [
        (Rules::Typing, Strategy::Value),
        (Constraints, Strategy::Value),
        (Environment, Strategy::Value),
    ]
    .into_iter()
    .chain(STRATEGIES.into_iter().flat_map(|it| [(BigStep, it), (SmallStep, it)]))
    .map(|(rules, strategy)| Task { rules: Some(rules), strategy, ..task(Ask::Tree, "") });
    let readings = [Reading::Stilt, Reading::Ml, Reading::Stilt, Reading::Mml].into_iter().cycle();
    for (seed, (task, reading)) in (0..).zip(steps.chain(trees).zip(readings)) {
        for size in [Size::Small, Size::Medium, Size::Large] {
            let task = Task { reading, ..task };
            let given = generate(task, size, seed).unwrap_or_else(|| panic!("{task:?} {size:?}"));
            assert_eq!(generate(task, size, seed).as_ref(), Some(&given));
            let lines = Student::start(Task { given: &given, ..task }).finish().len();
            assert!(
                size.lines(task.rules).contains(&(lines - usize::from(task.rules.is_none()))),
                "{given}"
            );
        }
    }
}

#[test]
fn the_hints_solve_any_exercise() {
    let is_short = |case: &Case, rules| {
        let set = Assignment::new("given", task_of(case, Ask::Tree, Some(rules)));
        set.is_ok_and(|set| set.model().is_some_and(|model| model.len() < 1_500))
    };
    let mut solved = 0;
    for_each_generator(|mut generator| {
        let all = Vec::from_iter(kinds(&whole(&mut generator)));
        let (case, rules) = &all[generator.rng.usize(..all.len())];
        if case.study().1.trace(case.options).all(|line| line.is_ok()) && is_short(case, *rules) {
            Student::start(task_of(case, Ask::Tree, Some(*rules))).finish();
            if *rules == Rules::BigStep {
                Student::start(task_of(case, Ask::Steps, None)).finish();
            }
            solved += 1;
        }
    });
    assert!(solved > 0);
}
