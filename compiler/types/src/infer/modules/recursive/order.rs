//! The order in which recursive modules run, which is OCaml's.
//!
//! A *safe* module has only functions, lazy values and classes. It starts as stand-ins that raise an
//! exception, and runs last. The others run first, each after those that it uses.

use crate::infer::Checker;
use crate::modules::{Contents, Implementation};
use crate::resolve::{Meaning, ModuleId, Space};
use crate::tree::{Declaration, Expr, ExprKind, Pattern, PatternKind, Program, Statement};
use crate::visit;
use rustc_hash::FxHashSet;
use stilt_syntax::source::Span;
use stilt_syntax::tree::Name;

pub struct Member<'s> {
    pub name: &'s Name,
    /// As its signature has it.
    pub module: ModuleId,
    pub body: ModuleId,
    pub code: Vec<Statement>,
    pub span: Span,
}

impl Checker<'_> {
    pub(super) fn run_in_order(&mut self, mut members: Vec<Member>, out: &mut Vec<Statement>) {
        let program = &*self.program;
        let is_safe: Vec<_> = members.iter().map(|it| is_safe(program, it.module)).collect();
        let needs = |member: &Member| {
            let mut uses = Uses { program, modules: FxHashSet::default() };
            uses.module(member.body);
            uses.statements(&member.code);
            let is_used = |at: &usize| {
                uses.modules.iter().any(|&it| program.modules.is_inside(it, members[*at].module))
            };
            (0..members.len()).filter(|&at| !is_safe[at]).filter(is_used).collect()
        };
        let (needs, mut order): (Vec<Vec<_>>, _) = (members.iter().map(needs).collect(), vec![]);
        for at in (0..members.len()).filter(|&at| !is_safe[at]) {
            if let Err(cyclic) = after_needs(at, &needs, &mut vec![], &mut order) {
                return self.unsafe_cycle(&members[cyclic]);
            }
        }
        let Some(Meaning::Constructor(exception)) =
            self.standard(Space::Constructor, "Undefined_recursive_module")
        else {
            unreachable!("`Stdlib` declares it")
        };
        self.read_force();
        let safe = || (0..is_safe.len()).filter(|&at| is_safe[at]);
        out.extend(safe().map(|at| {
            Statement::Declare(Declaration::Forward {
                module: members[at].module,
                exception,
                span: members[at].span,
            })
        }));
        for at in order.into_iter().chain(safe()) {
            let Member { module, span, .. } = members[at];
            out.append(&mut members[at].code);
            out.extend(
                is_safe[at].then_some(Statement::Declare(Declaration::Complete(module, span))),
            );
        }
    }
}

/// Fails with a module that needs itself.
fn after_needs(
    at: usize,
    needs: &[Vec<usize>],
    waiting: &mut Vec<usize>,
    order: &mut Vec<usize>,
) -> Result<(), usize> {
    if waiting.contains(&at) {
        return Err(at);
    } else if !order.contains(&at) {
        waiting.push(at);
        needs[at].iter().try_for_each(|&needed| after_needs(needed, needs, waiting, order))?;
        order.extend(waiting.pop());
    }
    Ok(())
}

fn is_safe(program: &Program, module: ModuleId) -> bool {
    let Contents::Structure(table) = &program.modules[module].contents else { return false };
    table.visible().all(|entry| match entry.meaning {
        Meaning::Variable(variable) => {
            let (types, ty) = (&program.types, program.variables[variable].ty);
            types.as_arrow(ty).is_some()
                || types.as_data(ty).is_some_and(|it| program.data[it].is_lazy())
        }
        Meaning::Module(inner) => {
            inner == module || !program.modules.is_inside(inner, module) || is_safe(program, inner)
        }
        Meaning::Constructor(id) => !program.is_added(id),
        _ => true,
    })
}

/// The modules that some code needs at run time.
struct Uses<'p> {
    program: &'p Program,
    modules: FxHashSet<ModuleId>,
}

impl Uses<'_> {
    fn statements(&mut self, statements: &[Statement]) {
        for statement in statements {
            self.declaration(statement);
            visit::statement_parts(statement, &mut |it| {
                visit::everywhere(it, |part| self.expr(part))
            });
        }
    }

    fn declaration(&mut self, statement: &Statement) {
        match statement {
            Statement::Declare(Declaration::Application { result, .. }) => self.module(*result),
            Statement::Declare(Declaration::Functor(_, body)) => {
                body.iter().for_each(|it| self.declaration(it))
            }
            _ => {}
        }
    }

    fn expr(&mut self, expr: &Expr) {
        match &expr.kind {
            ExprKind::Variable(name) | ExprKind::New(name) => self.item(Meaning::Variable(*name)),
            ExprKind::Construct(id, _) => self.item(Meaning::Constructor(*id)),
            ExprKind::Pack(module, _) => self.module(*module),
            ExprKind::Block(statements, _) => statements.iter().for_each(|it| self.declaration(it)),
            ExprKind::Match { arms, .. } | ExprKind::Try(_, arms) => {
                arms.iter().for_each(|it| self.pattern(&it.pattern))
            }
            _ => {}
        }
    }

    fn pattern(&mut self, pattern: &Pattern) {
        for part in pattern.everywhere() {
            if let PatternKind::Construct(id, _) = part.kind {
                self.item(Meaning::Constructor(id));
            }
        }
    }

    fn item(&mut self, meaning: Meaning) {
        match meaning {
            Meaning::Variable(name) | Meaning::Class(name) => {
                self.modules.extend(self.program.variables[name].member_of)
            }
            Meaning::Constructor(id) => {
                self.modules.extend(self.program.constructors[id].member_of)
            }
            Meaning::Module(module) => self.module(module),
            _ => {}
        }
    }

    fn module(&mut self, module: ModuleId) {
        if !self.modules.insert(module) {
            return;
        }
        match self.program.modules[module].implementation {
            Implementation::Same(other) => self.module(other),
            Implementation::Application(functor, argument) => {
                [functor, argument].into_iter().for_each(|it| self.module(it))
            }
            _ => self
                .program
                .modules
                .table(module)
                .into_iter()
                .flat_map(|it| it.visible())
                .for_each(|it| self.item(it.meaning)),
        }
    }
}
