//! A derivation as one HTML page. Each node is a `<details>`, so subtrees fold without a script.

use super::abbreviate::{WIDE, abbreviate};
use super::escape::{html as escape, marked_html};
use super::layout::Parts;
use super::text::afterword;
use crate::derivation::{Derivation, FAILED, GOAL, Node, OPEN};
use rustc_hash::FxHashMap;
use unicode_width::UnicodeWidthStr;

/// Browsers flatten elements that are nested some hundreds deep, so deeper nodes start a new part.
const MAX_DEPTH: usize = 40;

/// A part starts with so many nodes unfolded, at most.
const UNFOLDED: usize = 100;

/// A tree of more characters across has its contexts named.
const NARROW: usize = 80;

/// One that is wider still is cut into parts of about so many, as far as its judgements allow.
const PART: usize = 180;

/// A subtree is shown apart only if that saves more.
const SAVING: usize = 30;

/// Between two premises, as in `tree.css`.
const GAP: usize = 1;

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
    let short = (measure(root, &mut Widths::default()) > NARROW).then(|| abbreviate(root, WIDE));
    let (tree, legend) = short.as_ref().map_or((root, &[][..]), |(tree, legend)| (tree, legend));
    let mut html = drawing(tree, prefix, PART);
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

/// A tree that is being built, with its style. Nothing is named or cut, as its writer copies from it.
pub fn unfinished(tree: &Node) -> String {
    format!("<style>\n{TREE_STYLE}</style>\n{}", drawing(tree, "d", usize::MAX))
}

fn drawing(tree: &Node, prefix: &str, room: usize) -> String {
    let (mut html, mut widths) = (format!("<figure>\n{CONTROLS}"), Widths::default());
    measure(tree, &mut widths);
    Parts::render_all(tree, |parts, root, number| {
        if number > 0 {
            html += &format!("<h2 id=\"{prefix}{number}\">D<sub>{number}</sub></h2>\n");
        }
        let unfolded = unfolded_depth(root);
        let mut part = Part { html: String::new(), parts, widths: &widths, unfolded, prefix };
        let width = part.node(root, 0, room);
        html += &format!("<section style=\"--width: {width}\">\n{}</section>\n", part.html);
    });
    html + "</figure>\n"
}

/// That of each subtree, in characters.
type Widths = FxHashMap<*const Node, usize>;

fn measure(tree: &Node, widths: &mut Widths) -> usize {
    let above = tree.premises.iter().map(|premise| measure(premise, widths) + GAP).sum();
    let width = own_width(tree).max(above);
    widths.insert(tree, width);
    width
}

/// That of a conclusion with the name of its rule.
fn own_width(tree: &Node) -> usize {
    tree.conclusion.plain.width() + 1 + tree.rule.width()
}

/// That of the conclusions of its premises.
fn row_width(tree: &Node) -> usize {
    tree.premises.iter().map(|premise| own_width(premise) + GAP).sum()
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

struct Part<'a, 'tree> {
    html: String,
    parts: &'a mut Parts<'tree>,
    widths: &'a Widths,
    unfolded: usize,
    prefix: &'a str,
}

impl<'tree> Part<'_, 'tree> {
    /// Gives the width that it takes at first. It tries to stay within the `room`.
    fn node(&mut self, tree: &'tree Node, depth: usize, room: usize) -> usize {
        let conclusion = format!("<code><span>{}</span></code>", marked_html(&tree.conclusion));
        let class = match &*tree.rule {
            FAILED => " failed",
            GOAL => " goal",
            OPEN => " open",
            _ => "",
        };
        let line = |rule: &str| format!("class=\"line{class}\">{conclusion}<i>{rule}</i>");
        let (own, row) = (own_width(tree), row_width(tree));
        let is_wide = row > room && self.widths[&(tree as *const _)] > room.saturating_add(SAVING);
        if tree.premises.is_empty() {
            self.html += &format!("<div {}</div>\n", line(&tree.rule));
            return own;
        } else if depth == MAX_DEPTH || depth > 0 && is_wide {
            let (prefix, number) = (self.prefix, self.parts.put_aside(tree));
            let link = format!("<a href=\"#{prefix}{number}\">D<sub>{number}</sub></a>");
            self.html += &format!("<div {}</div>\n", line(&link));
            return own;
        }
        let is_open = depth < self.unfolded || needs_attention(tree);
        let open = if is_open { " open" } else { "" };
        self.html += &format!(
            "<details{open}><summary {}</summary><div class=\"premises\">\n",
            line(&tree.rule)
        );
        let mut above = row;
        for premise in &tree.premises {
            let others = above - own_width(premise);
            let left = room.saturating_sub(others).max(own_width(premise));
            above = others + self.node(premise, depth + 1, left);
        }
        self.html += "</div></details>\n";
        if is_open { own.max(above) } else { own + " ⊞".width() }
    }
}
