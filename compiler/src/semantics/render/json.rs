//! A derivation as JSON, one node a line.

use super::Derivation;
use serde_json::Value;

/// Deeper nodes are indented no further, so the text stays linear in the size of the tree.
const MAX_INDENT: usize = 40;

pub fn render(tree: &Derivation) -> String {
    let mut json = String::new();
    node(&mut json, tree, 0);
    json + "\n"
}

fn node(json: &mut String, tree: &Derivation, indent: usize) {
    let (rule, conclusion) = (Value::from(&*tree.rule), Value::from(&*tree.conclusion));
    *json +=
        &format!(r#"{:indent$}{{"rule": {rule}, "conclusion": {conclusion}, "premises": ["#, "");
    for (index, premise) in tree.premises.iter().enumerate() {
        *json += if index == 0 { "\n" } else { ",\n" };
        node(json, premise, MAX_INDENT.min(indent + 2));
    }
    *json += "]}";
}
