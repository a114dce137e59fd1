//! Translates Core to instructions, in one pass.
//!
//! Each variable is resolved to a slot, a captured cell or a global. A statement of the library
//! is translated only once something refers to it.

mod constant;
mod expression;
mod pattern;

use super::code::{Address, Code, Function, FunctionId, GlobalId, Instruction, Slot};
use constant::Constants;
use cranelift_entity::EntityRef;
use expression::Target;
use rustc_hash::{FxHashMap, FxHashSet};
use std::collections::BTreeMap;
use std::mem::replace;
use stilt_core::tree::{Expr, ExprKind, Program, Statement, VarId};
use stilt_core::visit::statement_parts;
use stilt_syntax::source::{Sources, Span};

/// What lasts from one phrase to the next.
#[derive(Default)]
pub struct Linker {
    pub code: Code,
    pub global_count: usize,
    pub constants: Constants,
    /// Library statements that are needed and yet to be run, in the library's order.
    pub initialisers: BTreeMap<usize, FunctionId>,
    pub globals: FxHashMap<VarId, GlobalId>,
    /// For each variable of the library, the number of the statement that binds it.
    library: FxHashMap<VarId, usize>,
    /// The user's globals that a functor of the library has defined.
    applied: FxHashSet<VarId>,
    /// For each statement of the library, whether it is needed.
    needed: Vec<bool>,
}

/// Functions of no arguments.
pub struct Entries {
    /// Runs the user's statements and gives the result.
    pub main: FunctionId,
    pub on_exit: Option<FunctionId>,
    pub after_phrase: Option<FunctionId>,
}

impl Linker {
    /// If `more_to_come`, all of the program's library is needed, since a later phrase may use it.
    pub fn add(&mut self, program: &Program, sources: &Sources, more_to_come: bool) -> Entries {
        self.code.suspects.add(program);
        let numbers = self.needed.len()..self.needed.len() + program.library.len();
        for (statement, number) in program.library.iter().zip(numbers.clone()) {
            self.library.extend(defined_by(statement).into_iter().map(|var| (var, number)));
        }
        self.needed.resize(numbers.end, more_to_come);

        let mut compiler = Compiler {
            linker: self,
            program,
            sources,
            frame: Frame::default(),
            group: Group::default(),
            wanted: numbers.clone().filter(|_| more_to_come).collect(),
        };
        let main = compiler.top_level(&program.statements, program.result.as_ref());
        let [on_exit, after_phrase] = [&program.on_exit, &program.after_phrase]
            .map(|hook| hook.as_ref().map(|call| compiler.top_level(&[], Some(call))));
        while let Some(number) = compiler.wanted.pop() {
            let statement = &program.library[number - numbers.start];
            let initialiser = compiler.top_level(std::slice::from_ref(statement), None);
            compiler.linker.initialisers.insert(number, initialiser);
        }
        Entries { main, on_exit, after_phrase }
    }

    fn new_global(&mut self) -> GlobalId {
        self.global_count += 1;
        GlobalId::new(self.global_count - 1)
    }

    fn global(&mut self, var: VarId) -> GlobalId {
        self.globals.get(&var).copied().unwrap_or_else(|| {
            let global = self.new_global();
            self.globals.insert(var, global);
            global
        })
    }
}

fn defined_by(statement: &Statement) -> Vec<VarId> {
    match statement {
        Statement::Let { pattern, .. } => pattern.variables(),
        Statement::Recursive { functions, .. } => functions.iter().map(|(var, _)| *var).collect(),
        Statement::Do(_) => Vec::new(),
    }
}

struct Compiler<'a> {
    linker: &'a mut Linker,
    program: &'a Program,
    sources: &'a Sources,
    frame: Frame,
    group: Group,
    /// Library statements that are needed and yet to be translated.
    wanted: Vec<usize>,
}

/// The slots of the function being translated.
#[derive(Default)]
struct Frame {
    locals: FxHashMap<VarId, Slot>,
    /// The first free slot.
    top: Slot,
    size: u32,
}

/// Functions that are defined together. They share one block of captured variables, and reach
/// each other through it.
#[derive(Default)]
struct Group {
    members: FxHashMap<VarId, FunctionId>,
    captured: Vec<(VarId, Span)>,
    indices: FxHashMap<VarId, u32>,
}

/// Forward jumps whose target is not known yet.
type Jumps = Vec<Address>;

/// The target of a jump until it lands.
const PENDING: Address = Address::MAX;

impl Compiler<'_> {
    fn top_level(&mut self, statements: &[Statement], result: Option<&Expr>) -> FunctionId {
        let id = self.linker.code.functions.push(Function::default());
        self.function(id, None, &[], |compiler| {
            for statement in statements {
                compiler.global_statement(statement);
            }
            match result {
                Some(result) => compiler.expression(result, Target::Return),
                None => compiler.unit(Target::Return),
            }
        });
        id
    }

    fn global_statement(&mut self, statement: &Statement) {
        let top = self.frame.top;
        self.statement(statement);
        let mut in_library = false;
        statement_parts(statement, &mut |it| in_library = self.sources.file(it.span.file).library);
        for var in defined_by(statement) {
            self.linker.applied.extend(in_library.then_some(var));
            let from = self.frame.locals.remove(&var).expect("the statement binds it");
            let global = self.linker.global(var);
            self.emit(Instruction::SetGlobal { global, from });
        }
        self.frame.top = top;
    }

    /// Leaves the variables that it binds in slots.
    fn statement(&mut self, statement: &Statement) {
        match statement {
            Statement::Let { pattern, value, .. } => {
                let value = self.operand(value);
                self.destructure(pattern, value);
            }
            Statement::Recursive { functions, .. } => {
                let named: Vec<_> = functions.iter().map(|(var, f)| (Some(*var), f)).collect();
                let first = self.frame.top;
                let ids = self.closure(&named, first);
                for ((var, _), function) in functions.iter().zip(ids) {
                    let to = self.claim(1);
                    self.frame.locals.insert(*var, to);
                    if to != first {
                        self.emit(Instruction::Sibling { to, function, of: first });
                    }
                }
            }
            Statement::Do(effect) => self.expression(effect, Target::Discard),
        }
    }

    /// Translates a group of functions, and leaves a closure of the first in `to`.
    fn closure(&mut self, functions: &[(Option<VarId>, &Expr)], to: Slot) -> Vec<FunctionId> {
        let table = &mut self.linker.code.functions;
        let ids: Vec<_> = functions.iter().map(|_| table.push(Function::default())).collect();
        let members =
            functions.iter().zip(&ids).filter_map(|((name, _), id)| Some(((*name)?, *id)));
        let outer =
            replace(&mut self.group, Group { members: members.collect(), ..Group::default() });
        let over = self.jump();
        for (&(name, function), &id) in functions.iter().zip(&ids) {
            let ExprKind::Function(parameters, body) = &function.kind else {
                unreachable!("only functions are recursive")
            };
            self.function(id, name, parameters, |this| this.expression(body, Target::Return));
        }
        self.land([over]);

        let captured = replace(&mut self.group, outer).captured;
        let first = self.frame.top;
        // The cells of a closure give it its identity, so it needs one.
        if captured.is_empty() {
            let slot = self.claim(1);
            self.unit(Target::Slot(slot));
        }
        for (var, span) in captured {
            let slot = self.claim(1);
            self.variable(var, span, slot);
        }
        for &id in &ids {
            self.linker.code.functions[id].captures = self.frame.top - first;
        }
        self.emit(Instruction::Closure { to, function: ids[0], first });
        self.frame.top = first;
        ids
    }

    fn function(
        &mut self,
        id: FunctionId,
        name: Option<VarId>,
        parameters: &[VarId],
        body: impl FnOnce(&mut Self),
    ) {
        let arity = parameters.len() as u32;
        let locals = parameters.iter().copied().zip(1..).chain(name.zip(Some(0))).collect();
        let outer = replace(&mut self.frame, Frame { locals, top: arity + 1, size: arity + 1 });
        let entry = self.here();
        body(self);
        // A result is written to the first free slot before that is claimed.
        let slots = replace(&mut self.frame, outer).size + 1;
        self.linker.code.functions[id] = Function { entry, arity, slots, captures: 0 };
    }

    fn variable(&mut self, var: VarId, span: Span, to: Slot) {
        let instruction = if let Some(&from) = self.frame.locals.get(&var) {
            Instruction::Move { to, from }
        } else if let Some(&function) = self.group.members.get(&var) {
            Instruction::Sibling { to, function, of: 0 }
        } else if let Some(&statement) = self.linker.library.get(&var) {
            if !replace(&mut self.linker.needed[statement], true) {
                self.wanted.push(statement);
            }
            Instruction::Library { to, global: self.linker.global(var) }
        } else if let Some(&global) = self.linker.globals.get(&var) {
            match self.linker.applied.contains(&var) {
                true => Instruction::Library { to, global },
                false => Instruction::Global { to, global },
            }
        } else {
            let Group { captured, indices, .. } = &mut self.group;
            let index = *indices.entry(var).or_insert_with(|| {
                captured.push((var, span));
                captured.len() as u32 - 1
            });
            Instruction::Captured { to, index }
        };
        self.emit_at(span, instruction);
    }

    /// Takes the next `count` free slots, and gives the first.
    fn claim(&mut self, count: u32) -> Slot {
        self.frame.top += count;
        self.frame.size = self.frame.size.max(self.frame.top);
        self.frame.top - count
    }

    fn here(&self) -> Address {
        self.linker.code.instructions.len() as Address
    }

    fn emit(&mut self, instruction: Instruction) -> Address {
        self.linker.code.instructions.push(instruction);
        self.linker.code.spans.push(None);
        self.here() - 1
    }

    fn emit_at(&mut self, span: Span, instruction: Instruction) -> Address {
        let address = self.emit(instruction);
        if !self.sources.file(span.file).library {
            self.linker.code.spans[address as usize] = Some(span);
        }
        address
    }

    fn jump(&mut self) -> Address {
        self.emit(Instruction::Jump { target: PENDING })
    }

    /// Makes the jumps arrive at the next instruction.
    fn land(&mut self, jumps: impl IntoIterator<Item = Address>) {
        let here = self.here();
        for jump in jumps {
            match &mut self.linker.code.instructions[jump as usize] {
                Instruction::Jump { target }
                | Instruction::Test { target, .. }
                | Instruction::Compare { target, .. }
                | Instruction::Unpack { target, .. }
                | Instruction::PushHandler { target, .. } => *target = here,
                _ => unreachable!("only these jump forward"),
            }
        }
    }
}
