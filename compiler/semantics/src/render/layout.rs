//! Cutting a tree into parts, and a text into lines.

use crate::derivation::Node;
use unicode_width::UnicodeWidthChar;

/// The subtrees that are shown apart. The whole tree is number 0.
pub struct Parts<'a> {
    roots: Vec<&'a Node>,
}

impl<'a> Parts<'a> {
    /// Calls `render` with each part and its number, including those that it puts aside.
    pub fn render_all(tree: &'a Node, mut render: impl FnMut(&mut Self, &'a Node, usize)) {
        let mut parts = Self { roots: vec![tree] };
        let mut number = 0;
        while let Some(&root) = parts.roots.get(number) {
            render(&mut parts, root, number);
            number += 1;
        }
    }

    /// Gives the number under which a subtree will be shown later.
    pub fn put_aside(&mut self, subtree: &'a Node) -> usize {
        self.roots.push(subtree);
        self.roots.len() - 1
    }
}

/// Lines of at most `width` columns, broken before a relation or else at a space if possible.
pub fn wrap(text: &str, width: usize) -> Vec<&str> {
    wrap_at(text, width, &[" ⊢ ", " ⇓ ", " → ", " ⇝ "])
}

/// As `wrap`, but before a comment or after a comma.
pub fn wrap_list(text: &str, width: usize) -> Vec<&str> {
    wrap_at(text, width, &["  (* ", ", "])
}

/// The `breaks` come in the order of preference, and a line ends at the first space of one.
fn wrap_at<'a>(mut text: &'a str, width: usize, breaks: &[&str]) -> Vec<&'a str> {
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
            breaks.iter().find_map(|symbol| Some(line.rfind(symbol)? + symbol.find(' ')?));
        let last = if text[end..].starts_with(' ') { Some(end) } else { line.rfind(' ') };
        let space = relation.filter(|&at| at > end / 4).or(last);
        lines.push(&text[..space.unwrap_or(end)]);
        text = &text[space.map_or(end, |space| space + 1)..];
    }
}
