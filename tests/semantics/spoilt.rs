//! One slip in a right answer is found at its line or at the one that rests on it, and nowhere else.

use crate::case::{Case, for_each_generator};
use crate::generate::Generator;
use crate::verified::{STRATEGIES, case, derivation, kinds};
use serde_json::Value;
use std::collections::BTreeMap;
use stilt::{Format, Rules};

/// How often each way of spoiling has been tried.
type Counts = BTreeMap<&'static str, usize>;

/// The text with one of its ints changed, outside any string, comment or position of an exception.
fn with_other_number(text: &str, generator: &mut Generator) -> Option<String> {
    let end =
        ["\"", "(* ", "_failure"].iter().filter_map(|it| text.find(it)).min().unwrap_or(text.len());
    let is_apart = |c: char| " ()[],;".contains(c);
    let starts = text[..end].match_indices(|c: char| c.is_ascii_digit()).map(|it| it.0);
    let is_number = |&at: &usize| {
        let rest = text[at..].trim_start_matches(|c: char| c.is_ascii_digit());
        text[..at].chars().next_back().is_none_or(is_apart)
            && rest.chars().next().is_none_or(is_apart)
            && text.len() - at - rest.len() < 9
    };
    let at = generator.rng.choice(Vec::from_iter(starts.filter(is_number)))?;
    Some(format!("{}77{}", &text[..at], &text[at..]))
}

/// The lines are counted from 0, after the declarations.
#[track_caller]
fn assert_found(case: &Case, way: &str, declarations: &str, lines: &[String], places: [usize; 2]) {
    let answer = declarations.to_owned() + &lines.join("\n");
    let verdict = case.verify(&answer);
    let is_placed =
        |fault: &(usize, String)| places.contains(&(fault.0 - 1 - declarations.lines().count()));
    let is_found =
        verdict.as_ref().is_ok_and(|faults| !faults.is_empty() && faults.iter().all(is_placed));
    assert!(is_found, "{way} at {places:?} {:?}\n{answer}\n{verdict:#?}", case.options.strategy);
}

#[test]
fn a_slip_in_a_trace_is_found_where_it_is() {
    let mut counts = Counts::new();
    for_each_generator(|mut generator| {
        let case = case(&mut generator).by(generator.pick(&STRATEGIES));
        let printed = case.printed_trace(Format::Text);
        let (declarations, trace) =
            printed.split_at(printed.rfind(";;\n").map_or(0, |end| end + 3));
        let lines: Vec<_> = trace.lines().map(String::from).collect();
        let term = |line: &str| line[3..].split("  (* ").next().unwrap_or_default().to_owned();
        // In a cycle, a slip may be as right as the truth.
        if lines.len() < 3 || case.trace().error.is_some_and(|error| !error.contains("Oops")) {
            return;
        }
        let at = generator.rng.usize(1..lines.len() - 1);
        let (before, own) = (term(&lines[at - 1]), term(&lines[at]));
        let by_other = case.with(&before).untyped().by(generator.pick(&STRATEGIES));
        let by_other = by_other
            .try_study()
            .ok()
            .filter(|_| !before.contains('⟨'))
            .and_then(|_| by_other.steps(1).terms.get(1).cloned());
        let ways = [
            (
                "a wrong number",
                with_other_number(&lines[at], &mut generator).map(|line| vec![line]),
            ),
            ("two steps as one", Some(vec![])),
            ("no step", Some(vec![format!("~> {before}"), lines[at].clone()])),
            (
                "a wrong rule",
                Some(vec![format!(
                    "~> {own}  (* {} *)",
                    if lines[at].contains("(* Seq") { "Let" } else { "Seq" }
                )]),
            ),
            (
                "another strategy",
                by_other
                    .filter(|other| !own.contains('⟨') && differ(&case, other, &own))
                    .map(|other| vec![format!("~> {other}")]),
            ),
            (
                "a lost store",
                own.strip_prefix('⟨')
                    .and_then(|it| it.split_once(", {ℓ1"))
                    .map(|it| vec![format!("~> {}", it.0)]),
            ),
            (
                "capture",
                Some(vec![format!("~> {}", own.replace('\'', ""))])
                    .filter(|_| captures(&case, &own)),
            ),
        ];
        for (way, new) in ways.into_iter().filter_map(|(way, new)| Some((way, new?))) {
            let spoilt = [&lines[..at], &new, &lines[at + 1..]].concat();
            assert_found(
                &case,
                way,
                declarations,
                &spoilt,
                [at, at + usize::from(!new.is_empty())],
            );
            *counts.entry(way).or_default() += 1;
        }
        if !lines[at + 1].contains("(* Fail") {
            assert_found(&case, "stopping early", declarations, &lines[..=at], [at, at]);
        }
    });
    assert!(counts.len() >= 6, "{counts:?}");
}

/// Whether a pure term is another once its primes are dropped.
fn captures(case: &Case, term: &str) -> bool {
    case.text.starts_with("((λ")
        && term.chars().all(|c| "λxyz'.() ".contains(c))
        && differ(case, term, &term.replace('\'', ""))
}

fn differ(case: &Case, a: &str, b: &str) -> bool {
    !a.contains('⟨') && case.with(format!("({a}) ≡ ({b})")).derive(None).1.is_some()
}

struct Line {
    depth: usize,
    conclusion: String,
    rule: String,
    parent: usize,
}

impl Line {
    fn text(&self) -> String {
        format!("{}{}  by {}", "\t".repeat(self.depth), self.conclusion, self.rule)
    }
}

fn flatten(node: &Value, depth: usize, parent: usize, lines: &mut Vec<Line>) {
    let [conclusion, rule] =
        ["conclusion", "rule"].map(|key| node[key].as_str().unwrap().to_owned());
    let own = lines.len();
    lines.push(Line { depth, conclusion, rule, parent });
    node["premises"]
        .as_array()
        .unwrap()
        .iter()
        .for_each(|premise| flatten(premise, depth + 1, own, lines));
}

/// Each slip that a judgement allows, with its name.
fn slips(
    conclusion: &str,
    rules: Rules,
    generator: &mut Generator,
) -> Vec<(&'static str, Option<String>)> {
    let (context, rest) = conclusion.split_once("⊢ ").unwrap_or(("", conclusion));
    let mut slips = vec![];
    if let Some((left, right)) = [" ⇓ ", " ⇓ₕ ", " ⇝ ", " → "]
        .iter()
        .find_map(|arrow| Some(conclusion.split_at(conclusion.find(arrow)?)))
    {
        slips.push((
            "a wrong result",
            with_other_number(right, generator).map(|right| format!("{left}{right}")),
        ));
    }
    // The closure of a call need not be in the environment of its body.
    let is_plain = !context.contains('⟨');
    slips.push((
        "a context that is not extended",
        (!context.is_empty() && is_plain).then(|| format!("⊢ {rest}")),
    ));
    match rules {
        Rules::Typing => {
            slips.push((
                "a wrong type",
                conclusion.strip_suffix(": int").map(|start| format!("{start}: bool")),
            ));
            slips.push((
                "a name too many",
                Some(format!(
                    "extra : char{} {context}⊢ {rest}",
                    if context.is_empty() { "" } else { "," }
                )),
            ));
            let general =
                context.strip_suffix(": 'a ").map(|start| format!("{start}: ∀'a. 'a ⊢ {rest}"));
            slips.push(("a variable of the context is generalised", general));
        }
        Rules::Constraints => {
            slips.push((
                "a wrong equation",
                conclusion.strip_suffix('∅').map(|start| format!("{start}int = bool")),
            ));
            slips.push((
                "a wrong type",
                conclusion
                    .contains(" : int | ")
                    .then(|| conclusion.replace(" : int | ", " : bool | ")),
            ));
        }
        Rules::Environment => {
            slips.push((
                "a wrong value of a name",
                with_other_number(context, generator)
                    .filter(|_| is_plain)
                    .map(|it| format!("{it}⊢ {rest}")),
            ));
        }
        _ => {}
    }
    slips
}

#[test]
fn a_slip_in_a_tree_is_found_where_it_is() {
    let mut counts = Counts::new();
    for_each_generator(|mut generator| {
        for (mut case, rules) in kinds(&case(&mut generator)) {
            case.options.limit = 120;
            let Some(tree) = derivation(&case, rules) else { continue };
            let (root, mut tree) =
                (serde_json::from_str(&tree.to_json()).unwrap_or(Value::Null), vec![]);
            if root["premises"].as_array().is_none_or(Vec::is_empty) {
                continue;
            }
            flatten(&root, 0, 0, &mut tree);
            let (declarations, at) = (
                root["declarations"].as_str().unwrap_or_default(),
                generator.rng.usize(1..tree.len()),
            );
            let (lines, line) = (Vec::from_iter(tree.iter().map(Line::text)), &tree[at]);
            let end = (at + 1..tree.len())
                .find(|&next| tree[next].depth <= line.depth)
                .unwrap_or(tree.len());
            let mut check = |way, new: &[String], end: usize, places| {
                assert_found(
                    &case,
                    way,
                    declarations,
                    &[&lines[..at], new, &lines[end..]].concat(),
                    places,
                );
                *counts.entry(way).or_default() += 1;
            };
            let with = |conclusion: &str, rule: &str| {
                [Line { conclusion: conclusion.into(), rule: rule.into(), ..*line }.text()]
            };
            check("a missing premise", &[], end, [line.parent; 2]);
            // A value may also be what the whole contracts to.
            let result = |line: &Line| {
                let right = line.conclusion.split_once('⇓')?.1.trim_start_matches(['ₕ', ' ', '⟨']);
                right.split(", {ℓ1").next().map(String::from)
            };
            if result(line).is_none() || result(line) != result(&tree[line.parent]) {
                check("a premise too many", &[&lines[at..end]; 2].concat(), end, [line.parent; 2]);
            }
            check(
                "a wrong rule",
                &with(&line.conclusion, if line.rule.contains("Seq") { "Let" } else { "Seq" }),
                at + 1,
                [at; 2],
            );
            for (way, spoilt) in slips(&line.conclusion, rules, &mut generator) {
                spoilt.iter().for_each(|spoilt| {
                    check(way, &with(spoilt, &line.rule), at + 1, [at, line.parent])
                });
            }
        }
    });
    assert!(counts.len() >= 8, "{counts:?}");
}
