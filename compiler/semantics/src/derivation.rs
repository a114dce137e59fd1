//! Derivation trees, for every set of rules, and the limits on their size.

use super::fault::{Fault, MAX_MEGABYTES, MAX_TOTAL_SIZE};
use super::print::Text;
use super::term::MAX_SIZE;
use serde::Serialize;
use std::borrow::Cow;

pub type Rule = Cow<'static, str>;

/// Stands in place of a rule where none applies.
pub const FAILED: &str = "✗";

/// Stands in place of a rule under a goal that a failure has left open.
pub const OPEN: &str = "…";

/// Stands in place of a rule under the goal that somebody is working on.
pub const GOAL: &str = "?";

/// A derivation tree, with what is to be said after it.
pub struct Derivation {
    pub(super) root: Node,
    pub(super) solving: Option<Solving>,
    /// Those that its terms need in order to be read back, each with its `;;`.
    pub(super) declarations: String,
    /// Why it has failed, as the command reports that.
    pub(super) message: Option<String>,
}

/// A conclusion, the rule that gives it, and the derivations of that rule's premises.
#[derive(Serialize)]
pub struct Node {
    pub rule: Rule,
    pub conclusion: Text,
    pub premises: Vec<Node>,
}

/// How the equations of a tree are solved.
pub struct Solving {
    /// The equations that are left, each time with the rule that has left them.
    pub steps: Vec<(Option<String>, String)>,
    /// Sentences on what follows from that.
    pub findings: Vec<String>,
    /// The most general type, if there is one.
    pub answer: Option<String>,
}

impl Node {
    /// This node, and all that it rests on.
    pub fn all(&self) -> impl Iterator<Item = &Self> {
        let mut pending = vec![self];
        std::iter::from_fn(move || pending.pop().inspect(|node| pending.extend(&node.premises)))
    }
}

impl From<Node> for Derivation {
    fn from(root: Node) -> Self {
        Self { root, solving: None, declarations: String::new(), message: None }
    }
}

/// Output is a comment, so that the conclusion still reads back.
pub fn with_output(conclusion: Text, printed: Option<String>) -> Text {
    printed.iter().fold(conclusion, |text, printed| text.then(&format!("  (* prints {printed} *)")))
}

/// Keeps count of a derivation while it is built.
pub struct Builder {
    limit: usize,
    nodes: usize,
    /// The sizes of the terms so far.
    terms: usize,
    bytes: usize,
    depth: usize,
}

impl Builder {
    pub fn new(limit: usize) -> Self {
        Self { limit, nodes: 0, terms: 0, bytes: 0, depth: 0 }
    }

    /// Counts a node and the `size` of its term before its premises are derived, so that a long
    /// descent meets a limit on its way down.
    pub fn open(&mut self, size: usize) -> Result<(), Fault> {
        self.nodes += 1;
        self.terms += size;
        self.depth += 1;
        if self.nodes > self.limit {
            return Err(Fault::Limit(self.limit, "nodes"));
        }
        if self.depth > MAX_SIZE || self.terms > MAX_TOTAL_SIZE {
            Err(Fault::DerivationSize)
        } else {
            Ok(())
        }
    }

    /// Finishes the node that was opened last.
    pub fn close(
        &mut self,
        rule: Rule,
        conclusion: Text,
        premises: Vec<Node>,
    ) -> Result<Node, Fault> {
        self.depth -= 1;
        self.count(&conclusion.plain)?;
        Ok(Node { rule, conclusion, premises })
    }

    pub fn count(&mut self, text: &str) -> Result<(), Fault> {
        self.bytes += text.len();
        if self.bytes > MAX_MEGABYTES << 20 { Err(Fault::DerivationSize) } else { Ok(()) }
    }
}
