//! A derivation as one HTML page. Each node is a `<details>`, so subtrees fold without a script.

use super::abbreviate::{WIDE, abbreviate};
use super::escape::{html as escape, marked_html};
use super::layout::Parts;
use super::text::afterword;
use crate::derivation::{Derivation, FAILED, GOAL, Node, OPEN};
use unicode_width::UnicodeWidthStr;

/// Browsers flatten elements that are nested some hundreds deep, so deeper nodes start a new part.
const MAX_DEPTH: usize = 40;

/// A part starts with so many nodes unfolded, at most.
const UNFOLDED: usize = 100;

/// A tree of more characters across has its contexts named.
const WIDTH: usize = 80;

pub const TREE_STYLE: &str = include_str!("tree.css");

pub const END: &str = "</body>\n</html>\n";

const CONTROLS: &str = "<p><label><input type=\"checkbox\" class=\"fit\"> Zoom to fit</label>
<label><input type=\"checkbox\" class=\"indent\"> Indent premises</label>
<span>A click on a conclusion folds its premises.</span></p>\n";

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
    head("Derivation", TREE_STYLE) + &figure(derivation, "d") + END
}

/// The tree, and what is said after it. The ids of its parts have a `prefix`.
pub fn figure(derivation: &Derivation, prefix: &str) -> String {
    let root = &derivation.root;
    let short = (width(root, usize::MAX) > WIDTH).then(|| abbreviate(root, WIDE));
    let (tree, legend) = short.as_ref().map_or((root, &[][..]), |(tree, legend)| (tree, legend));
    let mut html = drawing(tree, prefix);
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
    html + &derivation.message.as_deref().map(message).unwrap_or_default()
}

/// A tree that is being built, with its style. Nothing in it is named, as its writer must copy it.
pub fn unfinished(tree: &Node) -> String {
    format!("<style>\n{TREE_STYLE}</style>\n{}", drawing(tree, "d"))
}

fn drawing(tree: &Node, prefix: &str) -> String {
    let mut html = format!("<figure>\n{CONTROLS}");
    Parts::render_all(tree, |parts, root, number| {
        if number > 0 {
            html += &format!("<h2 id=\"{prefix}{number}\">D<sub>{number}</sub></h2>\n");
        }
        let unfolded = unfolded_depth(root);
        html += &format!("<section style=\"--width: {}\">\n", width(root, unfolded));
        Page { html: &mut html, parts, unfolded, prefix }.node(root, 0);
        html += "</section>\n";
    });
    html + "</figure>\n"
}

/// In characters, when so many levels of premises are stacked. It allows for the gaps of `tree.css`.
fn width(tree: &Node, levels: usize) -> usize {
    let shown = tree.premises.iter().filter(|_| levels > 0);
    let above: usize = shown.map(|premise| width(premise, levels - 1) + 1).sum();
    let fold = if levels == 0 { 2 } else { 0 };
    (tree.conclusion.plain.width() + 1 + fold).max(above) + (tree.rule.width() * 4).div_ceil(5) + 1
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

fn needs_attention(tree: &Node) -> bool {
    [FAILED, GOAL].contains(&&*tree.rule) || tree.premises.iter().any(needs_attention)
}

struct Page<'a, 'tree> {
    html: &'a mut String,
    parts: &'a mut Parts<'tree>,
    unfolded: usize,
    prefix: &'a str,
}

impl<'tree> Page<'_, 'tree> {
    fn node(&mut self, tree: &'tree Node, depth: usize) {
        let conclusion = format!("<code><span>{}</span></code>", marked_html(&tree.conclusion));
        let class = match &*tree.rule {
            FAILED => " failed",
            GOAL => " goal",
            OPEN => " open",
            _ => "",
        };
        let line = |rule: &str| format!("class=\"line{class}\">{conclusion}<i>{rule}</i>");
        if tree.premises.is_empty() {
            *self.html += &format!("<div {}</div>\n", line(&tree.rule));
        } else if depth == MAX_DEPTH {
            let (prefix, number) = (self.prefix, self.parts.put_aside(tree));
            let link = format!("<a href=\"#{prefix}{number}\">D<sub>{number}</sub></a>");
            *self.html += &format!("<div {}</div>\n", line(&link));
        } else {
            let open = if depth < self.unfolded || needs_attention(tree) { " open" } else { "" };
            *self.html += &format!(
                "<details{open}><summary {}</summary><div class=\"premises\">\n",
                line(&tree.rule)
            );
            tree.premises.iter().for_each(|premise| self.node(premise, depth + 1));
            *self.html += "</div></details>\n";
        }
    }
}
