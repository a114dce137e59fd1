//! Cutting a tree into parts, and a text into lines.

use crate::derivation::Node;
use stilt_syntax::is_in_name;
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

const RELATIONS: [&str; 5] = [" ⊢ ", " ⇓ ", " ⇓ₕ ", " → ", " ⇝ "];

/// Lines of at most `width` columns, broken before a relation or else at a space if possible.
pub fn wrap(text: &str, width: usize) -> Vec<&str> {
    wrap_at(text, width, &RELATIONS, None)
}

/// As `wrap`, for a text that is to be read back. A name, a string or a comment stays whole, even if
/// its line is then too long.
pub fn wrap_judgement(text: &str, width: usize) -> Vec<&str> {
    wrap_at(text, width, &RELATIONS, Some(&spaces_between_tokens(text)))
}

/// As `wrap_judgement`, but before a comment or after a comma.
pub fn wrap_list(text: &str, width: usize) -> Vec<&str> {
    wrap_at(text, width, &["  (* ", ", "], Some(&spaces_between_tokens(text)))
}

fn spaces_between_tokens(text: &str) -> Vec<usize> {
    let (bytes, mut spaces, mut at, mut in_string) = (text.as_bytes(), vec![], 0, false);
    while at < bytes.len() {
        match bytes[at..] {
            [b'\\', ..] if in_string => at += 1,
            [b'"', ..] => in_string = !in_string,
            _ if in_string => {}
            [b'\'', b'"' | b' ', b'\'', ..] if !text[..at].ends_with(is_in_name) => at += 2,
            // A comment comes last.
            [b'(', b'*', ..] => break,
            [b' ', ..] if matches!(&text[at..], " is a value" | " is a normal form") => {
                spaces.push(at);
                break;
            }
            [b' ', ..] => spaces.push(at),
            _ => {}
        }
        at += 1;
    }
    spaces
}

/// The `breaks` come in the order of preference, and a line ends at the first space of one. If some
/// spaces are `allowed`, it ends nowhere else.
fn wrap_at<'a>(
    whole: &'a str,
    width: usize,
    breaks: &[&str],
    allowed: Option<&[usize]>,
) -> Vec<&'a str> {
    let (mut lines, mut start) = (vec![], 0);
    loop {
        let (text, mut columns) = (&whole[start..], 0);
        let end = text.find(|c: char| {
            columns += c.width().unwrap_or(0);
            columns > width
        });
        let cut = end.and_then(|end| {
            let is_allowed = |at: &usize| {
                *at > 0 && allowed.is_none_or(|all| all.binary_search(&(start + at)).is_ok())
            };
            let relation = breaks
                .iter()
                .find_map(|symbol| Some(text[..end].rfind(symbol)? + symbol.find(' ')?));
            let is_space = |at: &usize| text.as_bytes()[*at] == b' ' && is_allowed(at);
            let space = relation
                .filter(|at| *at > end / 4 && is_allowed(at))
                .or_else(|| (0..=end).rfind(is_space));
            match allowed {
                Some(_) => {
                    space.or_else(|| (end..text.len()).find(is_space)).map(|at| (at, at + 1))
                }
                None => Some(space.map_or((end, end), |at| (at, at + 1))),
            }
        });
        let Some((end, next)) = cut else {
            lines.push(text);
            return lines;
        };
        lines.push(&text[..end]);
        start += next;
    }
}
