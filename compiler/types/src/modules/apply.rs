//! The signature of a functor's application.

use super::{Contents, Failure, Implementation, Reader, Substitution};
use crate::data::DataId;
use crate::resolve::{Meaning, ModuleId};
use crate::tree::Program;

/// A module, and what a type such as `F(M).t` calls it. That is itself if it has a name.
#[derive(Clone, Copy)]
pub struct Operand {
    pub module: ModuleId,
    pub path: Option<ModuleId>,
}

impl Operand {
    pub fn named(module: ModuleId) -> Self {
        Self { module, path: Some(module) }
    }

    pub fn nameless(module: ModuleId) -> Self {
        Self { module, path: None }
    }
}

/// Gives `result` the items of an application whose argument is known to fit. The types of an
/// argument that has no path cannot be named, so the result must do without them.
pub fn apply(
    reader: &mut dyn Reader,
    result: ModuleId,
    functor: Operand,
    argument: Operand,
) -> Result<Operand, Failure> {
    let path = functor.path.zip(argument.path).and_then(|(it, given)| applied(reader, it, given));
    let (mut substitution, body) = enter(reader, functor.module, argument);
    substitution.fill(result, body, path)?;
    Ok(Operand { module: result, path })
}

/// The module `F(M)` that the types of every such application are equal to.
pub(super) fn applied(
    reader: &mut dyn Reader,
    functor: ModuleId,
    argument: ModuleId,
) -> Option<ModuleId> {
    let modules = &mut reader.program().modules;
    let known = modules.applied.get(&(functor, argument)).copied();
    if known.is_some() || !matches!(modules[functor].contents, Contents::Functor(Some(_), _)) {
        return known;
    }
    let [ours, theirs] = [&modules[functor], &modules[argument]];
    let (birth, depth) = (ours.birth.max(theirs.birth), ours.depth.max(theirs.depth));
    let prefix = format!("{}({}).", brief(&ours.prefix), brief(&theirs.prefix));
    let module = modules.add(None, &prefix, Implementation::Application(functor, argument), birth);
    (modules[module].is_applied, modules[module].depth) = (true, depth);
    // Its later items may apply its earlier ones, whose types lead back to it.
    modules.applied.insert((functor, argument), module);
    let (mut substitution, body) = enter(reader, functor, Operand::named(argument));
    substitution.plan.omits_values = true;
    if substitution.fill(module, body, None).is_err() {
        reader.program().modules.applied.remove(&(functor, argument));
        return None;
    }
    Some(module)
}

/// The substitution of an argument for a functor's parameter, and the functor's result.
fn enter(
    reader: &mut dyn Reader,
    functor: ModuleId,
    argument: Operand,
) -> (Substitution<'_>, ModuleId) {
    let Contents::Functor(parameter, body) = reader.program().modules[functor].contents else {
        unreachable!("only a functor is applied")
    };
    let roots = [Some(body), parameter, argument.path.is_none().then_some(argument.module)];
    let mut substitution = Substitution::new(reader, &Vec::from_iter(roots.into_iter().flatten()));
    if let Some(parameter) = parameter {
        substitution.pair(parameter, argument.path.unwrap_or(argument.module));
    }
    (substitution, body)
}

/// A module's name, cut short: nested applications can double its length at each step.
fn brief(prefix: &str) -> &str {
    if prefix.len() > 200 { "…" } else { prefix.trim_end_matches('.') }
}

/// Whether a module declares a signature, or a type that is no synonym.
pub fn has_new_types(program: &Program, module: ModuleId) -> bool {
    let is_inside = |it| program.modules.is_inside(it, module);
    let is_new = |data: DataId| {
        program.data[data].manifest.is_none() && program.data[data].owner.is_some_and(is_inside)
    };
    match &program.modules[module].contents {
        Contents::Structure(table) => table.visible().any(|entry| match entry.meaning {
            Meaning::Type(data) => is_new(data),
            Meaning::Module(inner) => is_inside(inner) && has_new_types(program, inner),
            Meaning::Constructor(id) => {
                program.is_added(id) && program.constructors[id].inline_record.is_some()
            }
            meaning => matches!(meaning, Meaning::Signature(_) | Meaning::Class(_)),
        }),
        Contents::Functor(_, result) => has_new_types(program, *result),
        Contents::Abstract(_) => true,
    }
}
