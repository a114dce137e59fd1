//! A tree, built from its root: the rule for the first open goal is chosen, and its premises are
//! filled in.

use super::{Line, Move, Next, Position, judge};
use crate::assignment::{Assignment, Solution, Task};
use crate::derivation::{Derivation, GOAL, Node, OPEN};
use crate::options::Rules;
use crate::render;
use crate::verify::prefix;
use std::collections::BTreeSet;

struct Builder<'a> {
    set: &'a Assignment,
    task: Task<'a>,
    model: &'a Derivation,
    lines: Vec<Line>,
}

/// A use of a rule that leads to a proof.
struct Inference {
    conclusion: String,
    rule: String,
    premises: Vec<String>,
}

impl Inference {
    fn of(node: &Node) -> Self {
        let premises = node.premises.iter().map(text).collect();
        Self { conclusion: text(node), rule: node.rule.to_string(), premises }
    }
}

/// Without the comment on what it prints.
fn text(node: &Node) -> String {
    let whole = &node.conclusion.plain;
    let bare = whole.strip_suffix("\" *)").and_then(|it| it.rsplit_once("  (* prints \""));
    bare.map_or(&**whole, |it| it.0).into()
}

pub fn play(
    set: &Assignment,
    task: Task,
    model: &Derivation,
    lines: Vec<Line>,
    chosen: &Move,
) -> Position {
    let mut tree = Builder { set, task, model, lines };
    let is_tree = tree.lines.first().is_some_and(|root| root.depth == 0)
        && tree.lines.windows(2).all(|it| (1..=it[0].depth + 1).contains(&it[1].depth));
    if !is_tree || judge(set, &tree.text_of(&tree.lines)).is_err() {
        tree.lines = vec![Line { depth: 0, text: text(&model.root), rule: String::new() }];
    }
    let made = match (chosen, tree.goal()) {
        (Move::Undo, _) => {
            tree.undo();
            Ok(None)
        }
        (Move::Rule { rule }, Some(goal)) => tree.choose(goal, rule),
        (Move::Premises { rule, texts }, Some(goal)) => tree.fill(goal, rule, texts).map(|()| None),
        _ => Ok(None),
    };
    let rule = match (chosen, &made) {
        (Move::Premises { rule, .. }, Err(_)) => Some(rule.clone()),
        _ => made.clone().ok().flatten(),
    };
    let (next, hints) = tree.next(rule);
    let (answer, figure) = (tree.text_of(&tree.lines), render::unfinished(&tree.node(&mut 0)));
    Position { lines: tree.lines, answer, figure: Some(figure), fault: made.err(), next, hints }
}

impl Builder<'_> {
    fn goal(&self) -> Option<usize> {
        self.lines.iter().position(|line| line.rule.is_empty())
    }

    fn text_of(&self, lines: &[Line]) -> String {
        let line = |Line { depth, text, rule }: &Line| match rule.as_str() {
            "" => format!("{}{text}\n", "  ".repeat(*depth)),
            _ => format!("{}{text}  (* {rule} *)\n", "  ".repeat(*depth)),
        };
        self.model.declarations.clone() + &lines.iter().map(line).collect::<String>()
    }

    /// The subtree whose conclusion is at a line. It moves past that subtree.
    fn node(&self, at: &mut usize) -> Node {
        let Line { depth, text, rule } = &self.lines[*at];
        let rule = match rule.is_empty() {
            true if self.goal() == Some(*at) => GOAL.into(),
            true => OPEN.into(),
            false => rule.clone().into(),
        };
        let mut premises = vec![];
        *at += 1;
        while self.lines.get(*at).is_some_and(|next| next.depth > *depth) {
            premises.push(self.node(at));
        }
        let conclusion = self.in_model(text).map(|node| node.conclusion.clone());
        Node { rule, conclusion: conclusion.unwrap_or_else(|| text.clone().into()), premises }
    }

    fn in_model(&self, goal: &str) -> Option<&Node> {
        self.model.root.all().find(|node| text(node) == goal)
    }

    /// How Stilt would prove a goal, if it can be proved.
    fn infer(&self, goal: &str) -> Option<Inference> {
        self.in_model(goal).map(Inference::of).or_else(|| {
            let given = self.model.declarations.clone() + goal;
            let task = Task { given: &given, rules: self.set.settings.rules, ..self.task };
            match Assignment::new("goal", task).ok()?.solution {
                Solution::Tree(_, tree) => Some(Inference::of(&tree.root)),
                _ => None,
            }
        })
    }

    fn undo(&mut self) {
        let Some(last) = self.lines.iter().rposition(|line| !line.rule.is_empty()) else { return };
        let depth = self.lines[last].depth;
        let premises = self.lines[last + 1..].iter().take_while(|line| line.depth > depth).count();
        self.lines.drain(last + 1..last + 1 + premises);
        self.lines[last].rule.clear();
    }

    /// The lines with a rule used at a goal, if the verifier accepts them.
    fn with(&self, goal: usize, rule: &str, premises: &[String]) -> Result<Vec<Line>, String> {
        let (mut lines, depth) = (self.lines.clone(), self.lines[goal].depth + 1);
        lines[goal].rule = rule.into();
        let open =
            premises.iter().map(|text| Line { depth, text: text.clone(), rule: String::new() });
        lines.splice(goal + 1..goal + 1, open);
        let first = self.model.declarations.lines().count() + goal + 2;
        judge(self.set, &self.text_of(&lines))
            .map_err(|cause| by_numbers(cause, first, premises.len()))?;
        Ok(lines)
    }

    /// An axiom closes the goal. Another rule is given back, to have its premises filled in.
    fn choose(&mut self, goal: usize, rule: &str) -> Result<Option<String>, String> {
        let premises = self.infer(&self.lines[goal].text).map_or(vec![], |it| it.premises);
        let lines = self.with(goal, rule, &premises)?;
        if !premises.is_empty() {
            return Ok(Some(rule.into()));
        }
        self.lines = lines;
        Ok(None)
    }

    /// A premise that fits the rule and is false would only be found out much later.
    fn fill(&mut self, goal: usize, rule: &str, texts: &[String]) -> Result<(), String> {
        let texts = texts.iter().map(|text| text.trim().replace(['\n', '\r'], " "));
        let texts: Vec<_> = texts.filter(|text| !text.is_empty()).collect();
        let lines = self.with(goal, rule, &texts)?;
        let usual = (1..).zip(&texts).map(|(number, text)| match self.infer(text) {
            Some(inference) => Ok(inference.conclusion),
            None => {
                Err(format!("the premises fit the rule, but premise {number} cannot be derived"))
            }
        });
        let usual: Vec<_> = usual.collect::<Result<_, _>>()?;
        self.lines = self.with(goal, rule, &usual).unwrap_or(lines);
        Ok(())
    }

    /// What is asked for next, if a `rule` has been chosen or if none has, and the hints for that.
    fn next(&self, rule: Option<String>) -> (Next, Vec<String>) {
        let Some(goal) = self.goal().map(|at| self.lines[at].text.clone()) else {
            return (Next::Done { reason: "every goal is proved".into() }, vec![]);
        };
        let (right, premises) = self.infer(&goal).map(|it| (it.rule, it.premises)).unzip();
        let premises = premises.unwrap_or_default();
        let Some(rule) = rule else {
            let count = match premises.len() {
                0 => "is an axiom, with no premises".into(),
                1 => "has one premise".into(),
                count => format!("has {count} premises"),
            };
            let form =
                format!("The outermost form of the term chooses the rule. This one {count}.");
            let hints =
                right.iter().flat_map(|rule| [form.clone(), format!("The rule is {rule}.")]);
            return (Next::Rule { goal, rules: self.rules(right.as_deref()) }, hints.collect());
        };
        let hints = (1..).zip(&premises).map(|(number, it)| format!("Premise {number} is `{it}`."));
        let start = goal.find("⊢ ").map_or("", |at| &goal[..at + "⊢ ".len()]).into();
        (Next::Premises { goal, rule, count: premises.len(), start }, hints.collect())
    }

    /// Those of a first course, and any others that the exercise needs.
    fn rules(&self, right: Option<&str>) -> Vec<String> {
        let rules = self.set.settings.rules.unwrap_or(Rules::Typing);
        let usual = match rules {
            Rules::Typing | Rules::Constraints => {
                "Abs Add App Bool If Int Let Lt Mul Rec Sub Tuple Var"
            }
            Rules::BigStep => "Add App IfFalse IfTrue Let Lt Mul Rec Sub Value",
            Rules::Environment => "Add Call Const Fun IfFalse IfTrue Let Lt Mul Sub Var",
            Rules::SmallStep => {
                "Add Add-1 Add-2 App-1 App-2 Beta If-1 IfFalse IfTrue Let Let-1 Lt Lt-1 Lt-2 Mul Mul-1 Mul-2 \
                 Sub Sub-1 Sub-2"
            }
        };
        let usual = usual.split(' ').map(|name| format!("{}{name}", prefix(rules)));
        let needed = self.model.root.all().map(|node| &*node.rule).chain(right).map(String::from);
        usual.chain(needed).collect::<BTreeSet<_>>().into_iter().collect()
    }
}

/// The verifier tells premises by their lines, which start at the `first`. Their writer sees numbers.
fn by_numbers(cause: String, first: usize, count: usize) -> String {
    (0..count).rev().fold(cause, |cause, index| {
        let (line, premise) =
            (format!("on line {}", first + index), format!("premise {}", index + 1));
        cause
            .replace(&format!("the premise {line}"), &premise)
            .replace(&format!("that {line}"), &premise)
            .replace(&line, &format!("of {premise}"))
    })
}
