//! What to say when the stack or the heap runs out.

use super::code::{Code, Instruction};
use super::fault::Fault;
use super::machine::Machine;
use super::settings::Settings;
use super::stack::Cursor;
use super::value::Value;
use stilt_core::suspects::{Description, Suspect};
use stilt_limits::{Limit, Size};
use stilt_syntax::host::ceiling::{self, system_limit};
use stilt_syntax::source::Span;

impl Machine<'_> {
    pub(super) fn exhaustion(
        &self,
        fault: Fault,
        at: Cursor,
        settings: &Settings,
    ) -> (Option<Span>, String) {
        let own_limit = || name_limit(fault, "STILT_MAX_STACK", settings.max_stack, settings);
        let (suspect, limit) = match fault {
            Fault::StackOverflow => (self.suspect(at), own_limit()),
            Fault::Reraise(..) => (self.overflowed.clone(), own_limit()),
            Fault::Exhausted if self.is_deep(at) => (self.suspect(at), system_limit().to_string()),
            _ => return (None, out_of_memory(fault, settings)),
        };
        const CAUSE: &str = "probably from recursion that never reaches a base case";
        match suspect {
            Some((span, name)) => {
                (Some(span), format!("stack overflow in {name}, {CAUSE}; {limit}"))
            }
            None => (None, format!("stack overflow; {limit}")),
        }
    }

    /// The stack is to blame if it is deep at all, since a recursion fills the heap as it goes.
    fn is_deep(&self, at: Cursor) -> bool {
        self.stack.size_below(at) > (self.state.heap.size() / 7).max(1 << 20)
    }

    /// The innermost frames may belong to helpers of the recursion, and the outermost to what led
    /// to it, so the evidence is the second quarter from the inside.
    pub(super) fn suspect(&self, at: Cursor) -> Option<Description> {
        let depth = at.base as usize;
        let is_comparing = matches!(
            self.code.instructions[at.next as usize - 1],
            Instruction::Compare { .. } | Instruction::Primitive { .. }
        );
        // A comparison has a stack of its own, which may be what has overflowed.
        if is_comparing && !self.is_deep(at) {
            return None;
        }
        let pending = self.stack.returns_within(depth / 2..depth - depth / 4);
        let Suspect(number) = pending.iter().map(|&to| self.suspect_of(to)).max()?;
        self.code.suspects.descriptions().nth(number.checked_sub(1)? as usize)?
    }

    fn suspect_of(&self, to: Cursor) -> Suspect {
        let call = match self.stack[to.base as usize] {
            Value::Surplus(site, _) if to.next == Code::APPLY_SURPLUS => site,
            _ => to.next.saturating_sub(1),
        };
        let found = self.code.calls.binary_search_by_key(&call, |&(address, _)| address);
        found.map_or(Suspect::NONE, |index| self.code.calls[index].1)
    }
}

pub fn out_of_memory(fault: Fault, settings: &Settings) -> String {
    format!("out of memory; {}", name_limit(fault, "STILT_MAX_HEAP", settings.max_heap, settings))
}

/// The variable, unless raising it would not help.
fn name_limit(fault: Fault, variable: &'static str, limit: Size, settings: &Settings) -> String {
    if matches!(fault, Fault::Exhausted) || ceiling::lowest().is_some_and(|it| limit > it.limit) {
        return system_limit().to_string();
    } else if settings.is_fixed {
        return format!("the limit here is {limit}");
    }
    Limit(variable, limit).to_string()
}
