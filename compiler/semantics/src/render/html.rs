//! A derivation as one HTML page. Each node is a `<details>`, so subtrees fold without a script.

use super::abbreviate::abbreviate;
use super::escape::{html as escape, marked_html};
use super::layout::Parts;
use super::text::afterword;
use crate::derivation::{Derivation, FAILED, Node};

/// Browsers flatten elements that are nested some hundreds deep, so deeper nodes start a new part.
const MAX_DEPTH: usize = 40;

/// A part starts with so many nodes unfolded, at most.
const UNFOLDED: usize = 100;

/// A wider tree starts indented, and not stacked.
const STACKED_WIDTH: usize = 140;

/// A tree of no more nodes is stacked all the same, with its conclusions broken to fit the window.
const SMALL: usize = 16;

/// A conclusion of no more characters is never broken.
const SHORT: usize = 12;

/// The start of a page, up to its body.
pub fn head(title: &str, style: &str) -> String {
    format!(
        "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n\
         <meta name=\"viewport\" content=\"width=device-width\">\n<title>{title}</title>\n\
         <style>\n{}{style}</style>\n</head>\n<body>\n",
        include_str!("page.css")
    )
}

pub fn message(text: &str) -> String {
    format!("<pre class=\"message\">{}</pre>\n", escape(text.trim_end()))
}

pub fn render(derivation: &Derivation) -> String {
    let root = &derivation.root;
    let short = (width(root) > STACKED_WIDTH).then(|| abbreviate(root));
    let (tree, legend) = short.as_ref().map_or((root, &[][..]), |(tree, legend)| (tree, legend));
    let fits = nodes(tree) <= SMALL || width(tree) <= STACKED_WIDTH;
    let (checked, class) = if fits { (" checked", " class=\"fitted\"") } else { ("", "") };
    let mut html = head("Derivation", include_str!("tree.css"));
    html += "<p>Click a conclusion to fold or unfold its premises.</p>\n";
    html += &format!("<input type=\"checkbox\" id=\"stacked\"{checked}>\n");
    html += "<label for=\"stacked\">Stack premises over a line</label>\n";
    Parts::render_all(tree, |parts, root, number| {
        if number > 0 {
            html += &format!("<h2 id=\"d{number}\">D<sub>{number}</sub></h2>\n");
        }
        html += &format!("<section{class}>\n");
        Page { html: &mut html, parts, unfolded: unfolded_depth(root) }.node(root, 0);
        html += "</section>\n";
    });
    if !legend.is_empty() {
        let lines: String = legend
            .iter()
            .map(|line| format!("<li><code>{}</code></li>\n", marked_html(line)))
            .collect();
        html += &format!("<p>where</p>\n<ul>\n{lines}</ul>\n");
    }
    if derivation.solving.is_some() {
        html += &format!(
            "<pre>{}</pre>\n",
            escape(&afterword(&[], derivation.solving.as_ref(), usize::MAX))
        );
    }
    html + &derivation.message.as_deref().map(message).unwrap_or_default() + "</body>\n</html>\n"
}

fn nodes(tree: &Node) -> usize {
    1 + tree.premises.iter().map(nodes).sum::<usize>()
}

/// In characters, when it is stacked.
fn width(tree: &Node) -> usize {
    let own = tree.conclusion.plain.chars().count();
    own.max(tree.premises.iter().map(width).sum()) + tree.rule.len()
}

/// How many levels can show their premises before there are too many nodes to take in.
fn unfolded_depth(root: &Node) -> usize {
    let (mut level, mut shown) = (vec![root], 1);
    let too_many = |_: &usize| {
        level = level.iter().flat_map(|node| &node.premises).collect();
        shown += level.len();
        shown > UNFOLDED
    };
    (0..MAX_DEPTH).find(too_many).unwrap_or(MAX_DEPTH).max(1)
}

fn holds_failure(tree: &Node) -> bool {
    tree.rule == FAILED || tree.premises.iter().any(holds_failure)
}

struct Page<'a, 'tree> {
    html: &'a mut String,
    parts: &'a mut Parts<'tree>,
    unfolded: usize,
}

impl<'tree> Page<'_, 'tree> {
    fn node(&mut self, tree: &'tree Node, depth: usize) {
        let is_short = tree.conclusion.plain.chars().count() <= SHORT;
        let code = if is_short { "<code class=\"short\">" } else { "<code>" };
        let conclusion = format!("{code}<span>{}</span></code>", marked_html(&tree.conclusion));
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
