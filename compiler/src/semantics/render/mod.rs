//! A derivation as text, LaTeX, HTML or JSON.
//!
//! No page or window holds every tree. So a renderer may cut one into numbered parts, each of
//! which names the others where they belong.

mod html;
mod json;
mod latex;
mod text;

use super::derivation::Derivation;
use unicode_width::UnicodeWidthChar;

impl Derivation {
    /// Premises stand over a line if the tree then fits in `width` columns, and are indented if not.
    pub fn to_text(&self, width: usize) -> String {
        text::render(self, width)
    }

    /// A whole document, with one `\infer` for each node.
    pub fn to_latex(&self) -> String {
        latex::render(self)
    }

    /// One page that needs no other file, and whose subtrees fold.
    pub fn to_html(&self) -> String {
        html::render(self)
    }

    /// Each node is `{"rule", "conclusion", "premises"}`.
    pub fn to_json(&self) -> String {
        json::render(self)
    }
}

/// The subtrees that are shown apart. The whole tree is number 0.
struct Parts<'a> {
    roots: Vec<&'a Derivation>,
}

impl<'a> Parts<'a> {
    /// Calls `render` with each part and its number, including those that it puts aside.
    fn render_all(tree: &'a Derivation, mut render: impl FnMut(&mut Self, &'a Derivation, usize)) {
        let mut parts = Self { roots: vec![tree] };
        let mut number = 0;
        while let Some(&root) = parts.roots.get(number) {
            render(&mut parts, root, number);
            number += 1;
        }
    }

    /// Gives the number under which a subtree will be shown later.
    fn put_aside(&mut self, subtree: &'a Derivation) -> usize {
        self.roots.push(subtree);
        self.roots.len() - 1
    }
}

/// Lines of at most `width` columns, broken before a relation or else at a space if possible.
fn wrap(mut text: &str, width: usize) -> Vec<&str> {
    let mut lines = vec![];
    loop {
        let mut columns = 0;
        let Some(end) = text.find(|c: char| {
            columns += c.width().unwrap_or(0);
            columns > width
        }) else {
            lines.push(text);
            return lines;
        };
        let line = &text[..end];
        let relation =
            [" ⊢ ", " ⇓ ", " → ", " ⇝ "].into_iter().find_map(|symbol| line.rfind(symbol));
        let last = if text[end..].starts_with(' ') { Some(end) } else { line.rfind(' ') };
        let space = relation.filter(|&at| at > end / 4).or(last);
        lines.push(&text[..space.unwrap_or(end)]);
        text = &text[space.map_or(end, |space| space + 1)..];
    }
}
