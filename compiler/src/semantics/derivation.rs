//! Derivation trees, for all four sets of rules, and the limits on their size.

use super::fault::Fault;
use super::term::MAX_SIZE;
use std::borrow::Cow;

pub type Rule = Cow<'static, str>;

/// Stands in place of a rule where none applies.
pub const FAILED: &str = "✗";

/// Stands in place of a rule under a goal that a failure has left open.
pub const OPEN: &str = "…";

/// The most nodes that the terms of one derivation may have together.
pub const MAX_TOTAL_SIZE: usize = 4_000_000;

/// The most text that its conclusions may hold, in megabytes.
pub const MAX_MEGABYTES: usize = 32;

/// A conclusion, the rule that gives it, and the derivations of that rule's premises.
pub struct Derivation {
    pub(super) rule: Rule,
    pub(super) conclusion: String,
    pub(super) premises: Vec<Derivation>,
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
        conclusion: String,
        premises: Vec<Derivation>,
    ) -> Result<Derivation, Fault> {
        self.depth -= 1;
        self.bytes += conclusion.len();
        if self.bytes > MAX_MEGABYTES << 20 {
            return Err(Fault::DerivationSize);
        }
        Ok(Derivation { rule, conclusion, premises })
    }
}
