//! The public names of the library, with their types as the checker sees them.

use crate::source::Sources;
use crate::types::data::{DataId, Definition};
use crate::types::infer::Checker;
use crate::types::library::public_modules;
use crate::types::print::Printer;
use crate::types::scope::{Meaning, ModuleId};
use crate::types::session::{Session, written};
use crate::types::store::TypeId;
use crate::types::tree::Program;

/// Each module, with a line for each name: `name : type`, `exception …` or `type …`.
pub fn library_listing() -> Vec<(&'static str, Vec<String>)> {
    Session::default().with_checker(&mut Sources::default(), |checker| {
        let modules = public_modules().filter_map(|(name, _)| {
            let module = checker.library_module(name)?;
            Some((name, lines(checker, module, "")))
        });
        modules.collect()
    })
}

fn lines(checker: &mut Checker, module: ModuleId, prefix: &str) -> Vec<String> {
    let table = checker.environment.modules[module].clone();
    let visible = table.entries().iter().filter(|entry| {
        let last = table.all(entry.meaning.space(), &entry.name).next();
        !entry.private && last.is_some_and(|last| last.meaning == entry.meaning)
    });
    let described = visible.flat_map(|entry| {
        let name = format!("{prefix}{}", written(&entry.name));
        let (meaning, program) = (checker.force(entry.meaning), &*checker.program);
        let value = |ty| vec![format!("{name} : {}", Printer::plain().print(program, ty))];
        match meaning {
            Meaning::Variable(variable) => value(program.variables[variable].ty),
            Meaning::External(_, ty) => value(ty),
            Meaning::Type(ty) => vec![declaration(program, ty)],
            Meaning::Constructor(id) if program.constructors[id].data == DataId::EXN => {
                vec![format!("exception {}", Printer::plain().print_constructor(program, id))]
            }
            Meaning::Module(inner) => lines(checker, inner, &format!("{name}.")),
            _ => vec![],
        }
    });
    described.collect()
}

/// `type 'a t = …`, given the type applied to its own parameters.
fn declaration(program: &Program, ty: TypeId) -> String {
    let mut printer = Printer::plain();
    let name = printer.print(program, ty);
    let data =
        program.types.as_data(ty).filter(|&id| id != DataId::EXN && !program.data[id].opaque);
    let definition = match data.map(|data| &program.data[data].definition) {
        _ if program.types.as_alias(ty).is_some() => printer.print(program, program.types.find(ty)),
        Some(Definition::Variant(all)) => {
            let all = all.iter().map(|&id| printer.print_constructor(program, id));
            all.collect::<Vec<_>>().join(" | ")
        }
        Some(Definition::Record(fields)) => {
            let fields = fields.iter().map(|field| {
                let keyword = if field.mutable { "mutable " } else { "" };
                format!("{keyword}{} : {}", field.name, printer.print(program, field.ty))
            });
            format!("{{ {} }}", fields.collect::<Vec<_>>().join("; "))
        }
        _ => return format!("type {name}"),
    };
    format!("type {name} = {definition}")
}
