//! A derivation as JSON, one node a line.

use crate::derivation::{Derivation, Node, Solving};
use serde_json::{Value, json};

/// Deeper nodes are indented no further, so the text stays linear in the size of the tree.
const MAX_INDENT: usize = 40;

pub fn render(derivation: &Derivation) -> String {
    let mut json = String::new();
    node(&mut json, &derivation.root, 0);
    if let Some(Solving { steps, answer, .. }) = &derivation.solving {
        let steps: Vec<_> = steps
            .iter()
            .map(|(rule, left)| json!({"equations": left, "rule": rule}).to_string())
            .collect();
        json.pop();
        json += &format!(
            ",\n\"unification\": [\n  {}],\n\"type\": {}}}",
            steps.join(",\n  "),
            json!(answer)
        );
    }
    json + "\n"
}

fn node(json: &mut String, tree: &Node, indent: usize) {
    let (rule, conclusion) = (Value::from(&*tree.rule), Value::from(&*tree.conclusion.plain));
    *json +=
        &format!(r#"{:indent$}{{"rule": {rule}, "conclusion": {conclusion}, "premises": ["#, "");
    for (index, premise) in tree.premises.iter().enumerate() {
        *json += if index == 0 { "\n" } else { ",\n" };
        node(json, premise, MAX_INDENT.min(indent + 2));
    }
    *json += "]}";
}
