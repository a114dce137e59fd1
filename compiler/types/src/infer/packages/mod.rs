//! First-class modules: `(module M : S)`, `(val e)`, and their types.

use super::annotation::Free;
use super::pattern::Bound;
use super::{Because, Checker, Expected};
use crate::Typing;
use crate::data::{Data, DataId, Definition};
use crate::modules::{
    Equation, Implementation, Package, Substitution, has_new_types, matches, package,
};
use crate::resolve::{Meaning, ModuleId, Space};
use crate::store::{TypeId, View};
use crate::tree::{Expr, ExprKind, Pattern, PatternKind, Statement};
use std::mem::{replace, take};
use std::rc::Rc;
use stilt_syntax::diagnostic::Diagnostic;
use stilt_syntax::source::Span;
use stilt_syntax::tree::{self as syntax, Module, Name, Path, SignatureKind};

impl Checker<'_> {
    /// `(module S with type t = T)`
    pub(super) fn package_type(
        &mut self,
        written: &syntax::Signature,
        equations: &[(Path, syntax::Type)],
        free: Free,
    ) -> Option<TypeId> {
        self.program.erases = true;
        let SignatureKind::Path(functor, path) = &written.kind else {
            unreachable!("the parser has seen to that")
        };
        let (signature, mut given) = (self.lookup_signature(functor.as_deref(), path)?, vec![]);
        if self.program.modules[signature].is_nameless {
            let error = Diagnostic::error(format!(
                "`{path}` is no name that a first-class module can have"
            ));
            self.error(
                error.label(written.span, "`:=` leaves only the signature that it stands for"),
            );
            return None;
        }
        for (path, ty) in equations {
            let (text, item) =
                (path.to_string(), self.constrained_item(signature, path, Space::Type));
            let is_open = |it: &Data| {
                it.parameters.is_empty()
                    && it.manifest.or(it.representation).is_none()
                    && matches!(it.definition, Definition::Abstract)
            };
            let fault = match item.and_then(|it| it.1.meaning.as_type()) {
                _ if given.iter().any(|(other, _)| *other == text) => "is given twice",
                None => "is not in this signature",
                Some(data) if !is_open(&self.program.data[data]) => {
                    "has parameters or a definition, so it cannot be given here"
                }
                Some(data) => {
                    let ty = self.type_of(ty, free);
                    if self.program.immediacy(ty) >= self.program.data[data].immediacy {
                        given.push((text, ty));
                        continue;
                    }
                    "must be immediate"
                }
            };
            self.error(
                Diagnostic::error(format!("the type `{path}` {fault}")).label(path.span(), ""),
            );
            return None;
        }
        given.sort();
        let (paths, types): (Vec<_>, Vec<_>) = given.into_iter().unzip();
        let name = self.sources.text(written.span).into();
        let id = package(self, signature, name, paths.into());
        Some(self.program.types.package(id, &types))
    }

    /// The package that a type must be known to be by now, and the types that it gives.
    fn known_package(&mut self, ty: TypeId, span: Span) -> Option<(Package, Vec<TypeId>)> {
        if let View::Package(id, parts) = self.program.types.view(ty) {
            return Some((
                self.program.modules.packages[id.index as usize].clone(),
                parts.to_vec(),
            ));
        }
        self.error(self.explain().unknown_package(ty, span));
        None
    }

    /// A new copy of the signature of a package, in which its types are the given ones.
    fn packaged(&mut self, package: &Package, types: &[TypeId], span: Span) -> Option<ModuleId> {
        let mut copy = self.new_module(Implementation::Own);
        let outcome =
            Substitution::new(self, &[package.signature]).instantiate(copy, package.signature);
        self.copied(outcome, span)?;
        for (path, &ty) in package.paths.iter().zip(types) {
            let (module, entry) = self.constrained_item(copy, &path_of(path, span), Space::Type)?;
            let given = self.new_data(Data {
                manifest: Some(ty),
                ..Data::new(String::new(), vec![], Definition::Abstract)
            });
            let equation =
                Equation { module, name: entry.name, equal: Meaning::Type(given), removes: false };
            let next = self.new_module(Implementation::Own);
            let source = replace(&mut copy, next);
            let outcome = Substitution::new(self, &[source])
                .for_signature(Some(equation))
                .fill(copy, source, None);
            self.copied(outcome, span)?;
        }
        let module = &mut self.program.modules[copy];
        (module.signature, module.implementation) =
            (Some(package.name.clone()), Implementation::Unpacked);
        Some(copy)
    }

    /// `(module M)`
    pub(super) fn pack(&mut self, written: &Module, span: Span, expected: Expected) -> Expr {
        let (mut statements, is_applicative) = (vec![], take(&mut self.nesting.is_applicative));
        let kind = self.known_package(expected.ty, span).and_then(|(package, types)| {
            let module = self
                .with_path(None, |it| it.without_path(|it| it.module(written, &mut statements)))?
                .module;
            for (path, &ty) in package.paths.iter().zip(&types) {
                if let Some(own) = self.type_at(module, path, span) {
                    let own = self.program.declared_type(own);
                    self.require_type(own, span, expected.part(ty));
                }
            }
            let signature = self.packaged(&package, &types, span)?;
            let asked =
                if let Because::Annotation(place) = expected.because { place } else { span };
            self.require_match(module, signature, [written.span(), asked])?;
            Some(ExprKind::Pack(module, signature))
        });
        self.nesting.is_applicative = is_applicative;
        kind.map_or(Expr::failed(expected.ty, span), |it| {
            Expr::new(it, expected.ty, span).after(statements)
        })
    }

    fn type_at(&mut self, module: ModuleId, path: &str, span: Span) -> Option<DataId> {
        let data = self
            .constrained_item(module, &path_of(path, span), Space::Type)?
            .1
            .meaning
            .as_type()?;
        self.program.data[data].parameters.is_empty().then_some(data)
    }

    /// The module in a value of this type.
    fn unpacked(&mut self, ty: TypeId, span: Span) -> Option<ModuleId> {
        let (package, types) = self.known_package(ty, span)?;
        let store = &self.program.types;
        if self.typing != Typing::Untyped
            && store.variables_below(ty, 0).into_iter().any(|it| store.is_flexible(it))
        {
            self.error(self.explain().open_package(ty, span));
            return None;
        }
        self.packaged(&package, &types, span)
    }

    /// `(val e)`
    pub(super) fn unpack(
        &mut self,
        value: &syntax::Expr,
        span: Span,
        out: &mut Vec<Statement>,
    ) -> Option<ModuleId> {
        let (failures, value) = (self.report.failures, self.deeper(|checker| checker.infer(value)));
        let module =
            (self.report.failures == failures).then(|| self.unpacked(value.ty, value.span))??;
        if self.nesting.is_applicative && has_new_types(self.program, module) {
            let error = Diagnostic::error(
                "this makes new types each time, but the functor around it must not",
            );
            self.error(error.label(span, "give that functor a last parameter `()`"));
        }
        let pattern = Pattern { kind: PatternKind::Unpack(module), ty: value.ty, span };
        out.push(Statement::Let { pattern, value, generic: false });
        Some(module)
    }

    /// `(module M)`, as a pattern.
    pub(super) fn unpack_pattern(
        &mut self,
        name: &Name,
        expected: Expected,
        bound: &mut Bound,
    ) -> PatternKind {
        if let Some(place) = bound.without_modules {
            let error = Diagnostic::error(format!("a pattern cannot bind a module {place}"));
            self.error(error.label(name.span, format!("write `module {} = (val …)`", name.text)));
        }
        let module =
            self.without_path(|it| it.named_module(name, |it| it.unpacked(expected.ty, name.span)));
        if &*name.text != "_" {
            let stand_in = self.bind(name, TypeId::UNIT, bound);
            if self
                .disguised
                .insert(stand_in, module.map_or(Meaning::Broken(Space::Module), Meaning::Module))
                .is_some()
            {
                self.error(
                    Diagnostic::error("the sides of `|` cannot bind a module")
                        .label(name.span, "write separate arms"),
                );
            }
        }
        module.map_or(PatternKind::Any, PatternKind::Unpack)
    }

    /// Whether a first-class module can have another type as it is, with the same values in the same order.
    pub(super) fn is_subpackage(&mut self, from: TypeId, to: TypeId, span: Span) -> bool {
        let modules = [from, to].map(|ty| {
            let (package, types) = self.known_package(ty, span)?;
            self.packaged(&package, &types, span)
        });
        let [Some(found), Some(wanted)] = modules else { return false };
        matches(self, found, wanted, span).is_ok() && self.layout(found) == self.layout(wanted)
    }

    /// The names of all that a module has at run time.
    fn layout(&self, module: ModuleId) -> Vec<Rc<str>> {
        let items =
            self.program.modules.table(module).into_iter().flat_map(|table| table.visible());
        let names = items.filter(|it| self.program.is_item(it.meaning)).flat_map(|entry| {
            match entry.meaning {
                // OCaml stores neither an alias nor an external.
                Meaning::Module(inner) if !self.program.modules.is_inside(inner, module) => {
                    vec![format!("={}", entry.name).into()]
                }
                _ if entry
                    .span
                    .is_some_and(|it| self.program.modules.externals.contains_key(&it)) =>
                {
                    vec![format!("%{}", entry.name).into()]
                }
                Meaning::Module(inner) => {
                    [vec![entry.name.clone()], self.layout(inner), vec!["".into()]].concat()
                }
                Meaning::Variable(_) | Meaning::Constructor(_) | Meaning::Class(_) => {
                    vec![entry.name.clone()]
                }
                _ => vec![],
            }
        });
        names.collect()
    }
}

fn path_of(text: &str, span: Span) -> Path {
    let mut modules: Vec<_> = text.split('.').map(|it| Name { text: it.into(), span }).collect();
    Path { name: modules.pop().expect("a path has a name"), modules }
}
