//! What `check` and the REPL show of modules.

use crate::infer::Checker;
use crate::modules::{Contents, Describer};
use crate::resolve::{Meaning, ModuleId};
use std::mem::replace;
use stilt_syntax::tree::Name;

impl Checker<'_> {
    /// Checks definitions that are not shown.
    pub(in crate::infer) fn unlisted<T>(&mut self, check: impl FnOnce(&mut Self) -> T) -> T {
        let outer = replace(&mut self.nesting.is_unlisted, true);
        let result = check(self);
        self.nesting.is_unlisted = outer;
        result
    }

    /// Lists the values of a module whose items have not listed themselves.
    pub(super) fn list_values(&mut self, module: ModuleId) {
        let table = self.program.modules.table(module).filter(|_| self.is_listed());
        for entry in table.cloned().unwrap_or_default().visible().filter(|it| !it.private) {
            match entry.meaning {
                Meaning::Module(inner)
                    if self.program.modules.is_defined_in(inner, module, &entry.name) =>
                {
                    let outer = self.nesting.path.len();
                    self.nesting.path.extend([&*entry.name, "."]);
                    self.list_values(inner);
                    self.nesting.path.truncate(outer);
                }
                meaning => self.list_value(&entry.name, meaning),
            }
        }
    }

    pub(super) fn list_functor(&mut self, name: &Name, module: Option<ModuleId>) {
        if let Some(functor) = module.filter(|_| self.is_listed())
            && let Contents::Functor(..) = self.program.modules[functor].contents
        {
            let text = Describer(self).module(functor);
            self.list_line(format!("module {}{} : {text}", self.nesting.path, name.text));
        }
    }

    pub(super) fn list_signature(&mut self, name: &Name, signature: Option<ModuleId>) {
        if let Some(signature) = signature.filter(|_| self.is_listed()) {
            let path = format!("{}{}", self.nesting.path, name.text);
            let line = Describer(self).signature(&path, signature);
            self.list_line(line);
        }
    }
}
