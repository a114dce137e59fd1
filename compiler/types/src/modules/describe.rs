//! Modules in source notation, for `check`, the REPL and an editor.

use super::{Contents, Reader};
use crate::print::Printer;
use crate::resolve::{Meaning, ModuleId, Space};
use crate::session::written;
use std::rc::Rc;

/// How many bytes of a signature are shown.
const MAX_SHOWN: usize = 10_000;

pub struct Describer<'r>(pub &'r mut dyn Reader);

impl Describer<'_> {
    /// What a program can name in a module, in order.
    pub fn entries(&mut self, module: ModuleId) -> Vec<(Rc<str>, Meaning)> {
        let table = self.0.program().modules.table(module).cloned().unwrap_or_default();
        let public = table.visible().filter(|entry| !entry.private);
        public.map(|entry| (entry.name.clone(), self.0.force(entry.meaning))).collect()
    }

    /// `module type S = …`
    pub fn signature(&mut self, name: &str, signature: ModuleId) -> String {
        match self.0.program().modules[signature].contents {
            Contents::Abstract(it) if it == signature => format!("module type {name}"),
            _ => format!("module type {name} = {}", self.by_name(signature)),
        }
    }

    fn by_name(&mut self, module: ModuleId) -> String {
        let name = self.0.program().modules[module].signature.clone();
        name.map_or_else(|| self.module(module), |name| name.to_string())
    }

    /// `sig … end` or `functor (X : S) -> …`
    pub fn module(&mut self, module: ModuleId) -> String {
        let modules = &self.0.program().modules;
        match modules[module].contents {
            Contents::Structure(_) => {
                let items = self.items(module).join(" ");
                let end = items.floor_char_boundary(MAX_SHOWN);
                let rest = if end < items.len() { "…" } else { "" };
                if end == 0 { "sig end".into() } else { format!("sig {}{rest} end", &items[..end]) }
            }
            Contents::Functor(None, result) => format!("functor () -> {}", self.by_name(result)),
            Contents::Functor(Some(parameter), result) => {
                let name = modules[parameter].prefix.trim_end_matches('.').to_owned();
                format!(
                    "functor ({name} : {}) -> {}",
                    self.by_name(parameter),
                    self.by_name(result)
                )
            }
            Contents::Abstract(_) => modules[module].signature.as_deref().unwrap_or("_").into(),
        }
    }

    /// A line of a signature for each item of a module.
    pub fn items(&mut self, module: ModuleId) -> Vec<String> {
        let entries = self.entries(module).into_iter();
        entries.filter_map(|(name, meaning)| self.item(&name, meaning, module)).collect()
    }

    pub fn item(&mut self, name: &str, meaning: Meaning, outer: ModuleId) -> Option<String> {
        let (program, mut printer) = (&*self.0.program(), Printer::full());
        Some(match meaning {
            Meaning::Type(data) if program.data[data].is_class => return None,
            Meaning::ClassType(_) if program.item(outer, Space::Class, name).is_some() => {
                return None;
            }
            Meaning::Class(class) => printer.print_class(program, name, class, false),
            Meaning::ClassType(class) => printer.print_class(program, name, class, true),
            Meaning::Type(data) => printer.print_declaration(program, name, data),
            Meaning::Constructor(id) if program.is_added(id) => printer.print_addition(program, id),
            Meaning::Module(inner) if program.modules.is_defined_in(inner, outer, name) => {
                format!("module {name} : {}", self.module(inner))
            }
            Meaning::Module(inner) => {
                format!("module {name} = {}", program.modules[inner].prefix.trim_end_matches('.'))
            }
            Meaning::Signature(signature) => self.signature(name, signature),
            _ => {
                let ty = printer.print(program, program.scheme_of(meaning)?);
                format!("val {} : {ty}", written(name))
            }
        })
    }
}
