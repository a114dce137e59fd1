//! Derivations and steps as JSON. It is not indented, which for a deep tree would take quadratic space.

use crate::derivation::{Derivation, Node, Solving};
use crate::trace::Line;
use serde::Serialize;
use std::borrow::Cow;

#[derive(Serialize)]
struct Root<'a> {
    #[serde(flatten)]
    node: &'a Node,
    #[serde(flatten)]
    solution: Option<Solution<'a>>,
    #[serde(skip_serializing_if = "str::is_empty")]
    declarations: &'a str,
}

#[derive(Serialize)]
struct Solution<'a> {
    unification: Vec<Equations<'a>>,
    r#type: Option<&'a str>,
}

#[derive(Serialize)]
struct Equations<'a> {
    equations: &'a str,
    rule: Option<&'a str>,
}

#[derive(Serialize)]
struct Step<'a> {
    term: &'a str,
    rule: Option<&'a str>,
    #[serde(skip_serializing_if = "str::is_empty")]
    output: Cow<'a, str>,
    #[serde(skip_serializing_if = "str::is_empty")]
    declarations: &'a str,
}

pub fn render(derivation: &Derivation) -> String {
    let solution = derivation.solving.as_ref().map(|Solving { steps, answer, .. }| Solution {
        unification: steps
            .iter()
            .map(|(rule, equations)| Equations { equations, rule: rule.as_deref() })
            .collect(),
        r#type: answer.as_deref(),
    });
    to_string(&Root { node: &derivation.root, solution, declarations: &derivation.declarations })
        + "\n"
}

pub fn step(Line { term, rule, printed, .. }: &Line, declarations: &str) -> String {
    to_string(&Step {
        term: &term.plain,
        rule: rule.as_deref(),
        output: String::from_utf8_lossy(printed),
        declarations,
    })
}

fn to_string(value: &impl Serialize) -> String {
    serde_json::to_string(value).expect("every key is a string")
}
