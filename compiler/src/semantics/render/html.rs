//! A derivation as one HTML page. Each node is a `<details>`, so subtrees fold without a script.

use super::{Derivation, Parts};
use crate::semantics::derivation::FAILED;

/// Browsers flatten elements that are nested some hundreds deep, so deeper nodes start a new part.
const MAX_DEPTH: usize = 40;

/// A part starts with so many nodes unfolded, at most.
const UNFOLDED: usize = 100;

/// A tree whose leaves are wider than this together starts indented, and not stacked.
const STACKED_WIDTH: usize = 140;

const HEAD: &str = concat!(
    "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n",
    "<meta name=\"viewport\" content=\"width=device-width\">\n<title>Derivation</title>\n<style>\n",
    include_str!("style.css"),
    "</style>\n</head>\n<body>\n<p>Click a conclusion to fold or unfold its premises.</p>\n",
);

pub fn render(tree: &Derivation) -> String {
    let checked = if leaf_width(tree) <= STACKED_WIDTH { " checked" } else { "" };
    let mut html = format!("{HEAD}<input type=\"checkbox\" id=\"stacked\"{checked}>\n");
    html += "<label for=\"stacked\">Stack premises over a line</label>\n";
    Parts::render_all(tree, |parts, root, number| {
        if number > 0 {
            html += &format!("<h2 id=\"d{number}\">D<sub>{number}</sub></h2>\n");
        }
        html += "<section>\n";
        Page { html: &mut html, parts, unfolded: unfolded_depth(root) }.node(root, 0);
        html += "</section>\n";
    });
    html + "</body>\n</html>\n"
}

fn leaf_width(tree: &Derivation) -> usize {
    match &tree.premises[..] {
        [] => tree.conclusion.chars().count() + tree.rule.len(),
        premises => premises.iter().map(leaf_width).sum(),
    }
}

/// How many levels can show their premises before there are too many nodes to take in.
fn unfolded_depth(root: &Derivation) -> usize {
    let (mut level, mut shown) = (vec![root], 1);
    let too_many = |_: &usize| {
        level = level.iter().flat_map(|node| &node.premises).collect();
        shown += level.len();
        shown > UNFOLDED
    };
    (0..MAX_DEPTH).find(too_many).unwrap_or(MAX_DEPTH).max(1)
}

fn holds_failure(tree: &Derivation) -> bool {
    tree.rule == FAILED || tree.premises.iter().any(holds_failure)
}

struct Page<'a, 'tree> {
    html: &'a mut String,
    parts: &'a mut Parts<'tree>,
    unfolded: usize,
}

impl<'tree> Page<'_, 'tree> {
    fn node(&mut self, tree: &'tree Derivation, depth: usize) {
        let conclusion = format!("<code><span>{}</span></code>", escape(&tree.conclusion));
        let class = if tree.rule == FAILED { " failed" } else { "" };
        let line = |rule: &str| format!("class=\"line{class}\">{conclusion}<i>{rule}</i>");
        if tree.premises.is_empty() {
            *self.html += &format!("<div {}</div>\n", line(&tree.rule));
        } else if depth == MAX_DEPTH {
            let link = format!("<a href=\"#d{0}\">D<sub>{0}</sub></a>", self.parts.put_aside(tree));
            *self.html += &format!("<div {}</div>\n", line(&link));
        } else {
            let open = if depth < self.unfolded || holds_failure(tree) { " open" } else { "" };
            *self.html += &format!(
                "<details{open}><summary {}</summary><div class=\"premises\">\n",
                line(&tree.rule)
            );
            tree.premises.iter().for_each(|premise| self.node(premise, depth + 1));
            *self.html += "</div></details>\n";
        }
    }
}

fn escape(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;")
}
