//! Turns a call of a closure into direct calls, which can be inlined, where [`Flow`] shows that it
//! may enter only a few functions. The closure's code says which of them it is.

use super::edit::{forwarder, size};
use super::flow::Flow;
use super::settle;
use crate::ir::op::{Comparison, Op};
use crate::ir::{Atom, Block, BlockId, Call, Exit, Function, FunctionId, Kind, Module};
use smallvec::smallvec;

/// Among more functions than this, no few are likely to be the one.
const MAX_ENTRIES: usize = 10;
const MAX_TESTS: usize = 3;
/// A function that calls nothing and is this small costs less than the call of it.
const LEAF: usize = 16;
/// The most tests that the program gains.
const BUDGET: usize = 2000;

/// The functions to test for, and the one that is left if there is just one.
struct Choice {
    tested: Vec<FunctionId>,
    last: Option<FunctionId>,
}

pub fn run(module: &mut Module) {
    let is_unknown = |block: &Block| matches!(block.exit, Exit::Call(Call { callee: None, .. }));
    if !module.functions.values().any(|it| it.blocks.values().any(is_unknown)) {
        return;
    }
    let flow = Flow::new(module);
    let (entries, mut budget) = (flow.entries(), BUDGET);
    let mut choices = Vec::new();
    for (id, function) in &module.functions {
        for (site, block) in function.blocks.iter().filter(|(_, block)| is_unknown(block)) {
            let entries = block.args.last().and_then(|&it| entries.get(&flow.family(id, it)));
            let choice = entries.and_then(|entries| choose(module, function, block, entries));
            if let Some(choice) = choice.filter(|it| it.tested.len() <= budget) {
                budget -= choice.tested.len();
                choices.push((id, site, choice));
            }
        }
    }
    for (id, site, choice) in &choices {
        dispatch(&mut module.functions[*id], *site, choice);
    }
    settle(module, choices.chunk_by(|a, b| a.0 == b.0).map(|sites| sites[0].0));
}

fn choose(
    module: &Module,
    caller: &Function,
    site: &Block,
    entries: &[FunctionId],
) -> Option<Choice> {
    let Exit::Call(call) = site.exit else { return None };
    let results = caller.results_of(call);
    let mut entries: Vec<_> = Some(entries).filter(|it| it.len() <= MAX_ENTRIES)?.into();
    // Constructors share words, so a family may have closures of several types.
    entries.retain(|&id| module.functions[id].accepts(&site.args, &results, &caller.vars));
    if entries.len() <= MAX_TESTS {
        return Some(Choice { last: Some(entries.pop()?), tested: entries });
    }
    entries.retain(|&id| is_leaf(&module.functions[id]));
    (1..=MAX_TESTS).contains(&entries.len()).then_some(Choice { tested: entries, last: None })
}

fn is_leaf(function: &Function) -> bool {
    size(function) <= LEAF && function.blocks.values().all(|it| !matches!(it.exit, Exit::Call(_)))
}

fn dispatch(function: &mut Function, mut site: BlockId, choice: &Choice) {
    let Block { exit: Exit::Call(call), ref args, .. } = function.blocks[site] else {
        unreachable!("the block ends in a call")
    };
    let args = args.clone();
    let end = |function: &mut Function, block: BlockId, callee: Option<FunctionId>| {
        let [next, handler] = [call.next, call.handler].map(|it| Some(forwarder(function, it?)));
        function.end(block, Exit::Call(Call { callee, next, handler, ..call }), args.clone());
    };
    let code = function.compute(site, Kind::Pointer, Op::Code, args[args.len() - 1..].into());
    for &entry in &choice.tested {
        let operands = smallvec![code, Atom::Code(entry)];
        let test = function.compute(site, Kind::Int, Op::Compare(Comparison::Equal), operands);
        let [yes, no] = function.branch(site, test);
        end(function, yes, Some(entry));
        site = no;
    }
    end(function, site, choice.last);
}
