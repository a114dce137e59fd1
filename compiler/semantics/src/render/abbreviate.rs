//! Names for the long contexts, environments, closures and sets of equations of a tree.

use crate::derivation::Node;
use crate::print::{Piece, Role, Text};
use rustc_hash::FxHashMap;
use unicode_width::UnicodeWidthStr;

/// What gets a name, the letter of those names, and how many columns it may take without one.
pub type Named = &'static [(Role, char, usize)];

/// For lines that can be broken.
pub const LONG: Named =
    &[(Role::Environment, 'Γ', 28), (Role::Closure, 'c', 16), (Role::Equations, 'E', 28)];

/// For judgements that stand side by side, each on one line.
pub const WIDE: Named = &[
    (Role::Context, 'Γ', 12),
    (Role::Environment, 'Γ', 12),
    (Role::Closure, 'c', 16),
    (Role::Equations, 'E', 20),
];

/// How many entries an environment may have more than an earlier one, to be defined as that and those.
const MAX_ADDED: usize = 12;

/// A tree with the names in it, and a line `name = text` for each, after those that it uses.
pub fn abbreviate(tree: &Node, named: Named) -> (Node, Vec<Text>) {
    let mut namer = Namer {
        named,
        names: FxHashMap::default(),
        counts: vec![0; named.len()],
        legend: vec![],
        source: &tree.conclusion.plain,
    };
    (namer.node(tree), namer.legend)
}

struct Namer<'a> {
    names: FxHashMap<(Role, String), String>,
    named: Named,
    counts: Vec<usize>,
    legend: Vec<Text>,
    /// Holds every name of the program's own.
    source: &'a str,
}

impl Namer<'_> {
    fn node(&mut self, tree: &Node) -> Node {
        let conclusion = self.text(&tree.conclusion);
        Node {
            rule: tree.rule.clone(),
            conclusion,
            premises: tree.premises.iter().map(|premise| self.node(premise)).collect(),
        }
    }

    fn text(&mut self, text: &Text) -> Text {
        let (mut outer, mut current) = (vec![], Text::default());
        for piece in text.pieces() {
            current = match piece {
                Piece::Open(_) => {
                    outer.push(current);
                    Text::default()
                }
                Piece::Plain(plain) => current.then(plain),
                Piece::Close(role) => {
                    outer.pop().unwrap_or_default().then_as(role, self.short(role, current))
                }
            };
        }
        current
    }

    fn short(&mut self, role: Role, text: Text) -> Text {
        let Some(kind) =
            self.named.iter().position(|named| named.0 == role && text.plain.width() > named.2)
        else {
            return text;
        };
        let key = (role, text.plain);
        if let Some(name) = self.names.get(&key) {
            return name.clone().into();
        }
        let name = self.new_name(kind);
        let mut cuts = key.1.rmatch_indices(", ").take(MAX_ADDED).map(|(at, _)| key.1.split_at(at));
        let extended = cuts
            .find_map(|(start, rest)| Some(self.names.get(&(role, start.into()))?.clone() + rest));
        let defined = Text::default().then_as(role, name.clone()).then(" = ");
        self.legend.push(defined.then_as(role, extended.unwrap_or_else(|| key.1.clone())));
        self.names.insert(key, name.clone());
        name.into()
    }

    fn new_name(&mut self, kind: usize) -> String {
        let subscript = |digit: char| char::from_u32('₀' as u32 + digit.to_digit(10)?);
        loop {
            self.counts[kind] += 1;
            let name: String = [self.named[kind].1]
                .into_iter()
                .chain(self.counts[kind].to_string().chars().filter_map(subscript))
                .collect();
            if !self.source.contains(&name) {
                return name;
            }
        }
    }
}
