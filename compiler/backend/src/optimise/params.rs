//! Removes the parameters that are always the same constant, and those that nothing needs.
//! Of a function that has closures, only the captured ones can go.

use super::edit::Replacements;
use super::settle;
use crate::ir::calls::sites;
use crate::ir::op::Op;
use crate::ir::statics::Static;
use crate::ir::{Atom, Atoms, Block, ENTRY, Exit, FunctionId, Module, UNCAUGHT};
use cranelift_entity::{EntitySet, SecondaryMap};
use rustc_hash::{FxHashMap, FxHashSet};

/// A function, and the index of one of its parameters.
type Param = (FunctionId, usize);

#[derive(Default)]
struct Passing {
    /// The parameters that each is passed on to, and those that each is passed from.
    onward: FxHashMap<Param, Vec<Param>>,
    backward: FxHashMap<Param, Vec<Param>>,
    /// What else is passed: a constant, or something unknown.
    given: Vec<(Param, Option<Atom>)>,
    /// Those with a use other than being passed on.
    used: Vec<Param>,
}

impl Passing {
    fn new(module: &Module) -> Self {
        let mut passing = Self::default();
        passing.fix(UNCAUGHT, 2);
        for (_, constant) in module.statics.iter() {
            if let Static::Closure(code, captured) = constant {
                passing.site(module, *code, captured, |_| None);
            }
        }
        for (id, function) in &module.functions {
            let index: FxHashMap<_, _> =
                function.params().iter().enumerate().map(|(at, &it)| (it, (id, at))).collect();
            let param = |atom: Atom| index.get(&atom.var()?).copied();
            for block in function.blocks.values() {
                sites(block).for_each(|(callee, args)| passing.site(module, callee, args, param));
                let body = block
                    .body
                    .iter()
                    .filter(|it| !matches!(it.op, Op::Closure(_)))
                    .map(|it| &it.args);
                let exit = block.exit.callee().is_none().then_some(&block.args);
                passing.used.extend(body.chain(exit).flatten().copied().filter_map(param));
            }
        }
        passing
    }

    /// Keeps the first parameters, whose arguments come from callers that are not known.
    fn fix(&mut self, function: FunctionId, count: usize) {
        self.given.extend((0..count).map(|at| ((function, at), None)));
        self.used.extend((0..count).map(|at| (function, at)));
    }

    fn site(
        &mut self,
        module: &Module,
        callee: FunctionId,
        args: &[Atom],
        param: impl Fn(Atom) -> Option<Param>,
    ) {
        let first = module.functions[callee].params().len() - args.len();
        self.fix(callee, first);
        for (to, &arg) in (first..).map(|at| (callee, at)).zip(args) {
            match param(arg) {
                Some(from) => {
                    self.onward.entry(from).or_default().push(to);
                    self.backward.entry(to).or_default().push(from);
                }
                None => self.given.push((to, arg.is_constant().then_some(arg))),
            }
        }
    }

    fn constants(&mut self) -> FxHashMap<Param, Atom> {
        let mut values = FxHashMap::<Param, Option<Atom>>::default();
        while let Some((param, given)) = self.given.pop() {
            let old = values.get(&param).copied();
            let new = if old.is_none_or(|old| old == given) { given } else { None };
            if values.insert(param, new) != Some(new) {
                self.given
                    .extend(self.onward.get(&param).into_iter().flatten().map(|&to| (to, new)));
            }
        }
        values.into_iter().filter_map(|(param, value)| Some((param, value?))).collect()
    }

    fn needed(mut self, constants: &FxHashMap<Param, Atom>) -> FxHashSet<Param> {
        let mut needed = FxHashSet::default();
        while let Some(param) = self.used.pop() {
            if !constants.contains_key(&param) && needed.insert(param) {
                self.used.extend(self.backward.remove(&param).unwrap_or_default());
            }
        }
        needed
    }
}

pub fn run(module: &mut Module) {
    let mut passing = Passing::new(module);
    let constants = passing.constants();
    let needed = passing.needed(&constants);
    let counts: SecondaryMap<_, _> =
        module.functions.iter().map(|(id, it)| (id, it.params().len())).collect();
    // Returns whether any argument went.
    let trim = |callee: FunctionId, args: &mut Atoms| {
        let (before, mut at) = (args.len(), counts[callee] - args.len()..);
        args.retain(|_| at.next().is_some_and(|at| needed.contains(&(callee, at))));
        args.len() < before
    };
    let mut changed = EntitySet::new();
    for (id, function) in &mut module.functions {
        let (mut replacements, mut at, mut any) = (Replacements::default(), 0.., false);
        function.blocks[ENTRY].params.retain(|&var| {
            let param = (id, at.next().unwrap_or_default());
            if let Some(&constant) = constants.get(&param) {
                replacements.set(var, constant);
                any = true;
            }
            needed.contains(&param)
        });
        replacements.apply(function);
        for Block { body, exit, args, .. } in function.blocks.values_mut() {
            for instruction in body {
                if let Op::Closure(code) = instruction.op {
                    any |= trim(code, &mut instruction.args);
                }
            }
            any |= Exit::callee(exit).is_some_and(|callee| trim(callee, args));
        }
        changed.extend(any.then_some(id));
    }
    module.rewrite_statics(|_, mut constant| {
        if let Static::Closure(code, captured) = &mut constant {
            trim(*code, captured);
        }
        Some(constant)
    });
    settle(module, changed.iter());
}
