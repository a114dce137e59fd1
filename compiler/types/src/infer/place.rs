//! `__LINE__` and its kin, whose values depend on where they stand.

use super::{Checker, Home};
use crate::resolve::Space;
use crate::tree::Expr;
use stilt_load::library::STDLIB;
use stilt_load::module_name;
use stilt_syntax::source::{Location, Span};
use stilt_syntax::tree::{self as syntax, Path};

impl Checker<'_> {
    /// The `LINE` of `__LINE__`, unless the program has given that name a meaning.
    fn place_name<'p>(&self, path: &'p Path) -> Option<&'p str> {
        let name = path.name.text.strip_prefix("__")?.strip_suffix("__")?;
        let is_standard = match &path.modules[..] {
            [] => !self.names().has(&Home::Scope, Space::Value, &path.name.text),
            [module] => &*module.text == STDLIB,
            _ => false,
        };
        is_standard.then_some(name)
    }

    pub(super) fn place_constant(&mut self, path: &Path, span: Span) -> Option<Expr> {
        self.place(self.place_name(path)?, span)
    }

    /// `__LINE_OF__ e`, which pairs the place of `e` with its value.
    pub(super) fn place_of(
        &mut self,
        function: &syntax::Expr,
        argument: &syntax::Expr,
    ) -> Option<Expr> {
        let syntax::ExprKind::Variable(path) = &function.kind else { return None };
        let name = self.place_name(path)?.strip_suffix("_OF")?;
        let place =
            self.place(name, argument.span).filter(|_| matches!(name, "LINE" | "LOC" | "POS"))?;
        let value = self.infer(argument);
        Some(self.tuple_of(vec![place, value], function.span.to(argument.span)))
    }

    fn place(&mut self, name: &str, span: Span) -> Option<Expr> {
        let Location { file, line, column: start } = self.sources.location(span);
        let end = start + self.sources.bytes_in(span);
        Some(match name {
            "FILE" => Expr::string(file, span),
            "LINE" => Expr::int(line, span),
            "LOC" => {
                Expr::string(&format!("File {file:?}, line {line}, characters {start}-{end}"), span)
            }
            "MODULE" => {
                Expr::string(&module_name(self.sources.file(span.file).name.as_ref()), span)
            }
            "FUNCTION" => Expr::string(&self.naming.scopes, span),
            "POS" => {
                let numbers = [line, start, end].map(|number| Expr::int(number, span));
                let parts = [Expr::string(file, span)].into_iter().chain(numbers).collect();
                self.tuple_of(parts, span)
            }
            _ => return None,
        })
    }
}
