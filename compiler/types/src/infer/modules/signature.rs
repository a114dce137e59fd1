//! Signatures. Checking one gives a new module with nothing behind it, whose types are its own.

use super::Members;
use crate::infer::{Checker, Extended, Home};
use crate::modules::{Contents, Implementation, Substitution};
use crate::resolve::{Meaning, ModuleId, Space};
use crate::tree::Variable;
use std::mem::replace;
use stilt_syntax::diagnostic::Diagnostic;
use stilt_syntax::source::Span;
use stilt_syntax::tree::{Module, Name, Path, Signature, SignatureKind, Specification, Type};

impl Checker<'_> {
    pub(super) fn checked_signature(&mut self, signature: &Signature) -> Option<ModuleId> {
        let outer = replace(&mut self.nesting.is_applicative, false);
        let module = self.unless_failed(|it| it.unlisted(|it| it.signature(signature)));
        self.nesting.is_applicative = outer;
        module
    }

    pub(super) fn signature(&mut self, signature: &Signature) -> Option<ModuleId> {
        let span = signature.span;
        let module = match &signature.kind {
            SignatureKind::Path(functor, path) => {
                let named = self.lookup_signature(functor.as_deref(), path)?;
                let module = self.new_module(Implementation::Own);
                let outcome = Substitution::new(self, &[named]).instantiate(module, named);
                self.copied(outcome, span).map(|()| module)
            }
            SignatureKind::Specifications(all) => {
                self.specifications(all, span, Self::specification)
            }
            SignatureKind::Functor(functor) => {
                self.abstraction(functor, Implementation::Own, |it| it.signature(&functor.body))
            }
            SignatureKind::With(inner, constraints) => {
                let module = self.signature(inner)?;
                constraints.iter().try_fold(module, |it, one| self.constrain(it, one, inner.span))
            }
            SignatureKind::Of(written) => self.signature_of(written),
        }?;
        let mut base = signature;
        while let SignatureKind::With(inner, _) = &base.kind {
            base = inner;
        }
        if let SignatureKind::Path(..) = base.kind {
            let words: Vec<_> = self.sources.text(span).split_whitespace().collect();
            self.program.modules[module].signature = Some(words.join(" ").into());
        }
        Some(module)
    }

    pub(in crate::infer) fn lookup_signature(
        &mut self,
        functor: Option<&Module>,
        path: &Path,
    ) -> Option<ModuleId> {
        let home = functor.map_or(Some(Home::Scope), |it| self.applied_path(it))?;
        match self.lookup_from(home, Space::Signature, path)? {
            Meaning::Signature(signature) => Some(signature),
            _ => None,
        }
    }

    /// `module type of M`. An alias keeps its types equal to those of the module that it stands for.
    fn signature_of(&mut self, written: &Module) -> Option<ModuleId> {
        let module = self.without_code(written)?.module;
        self.refuse_weak_exports(Some(module));
        let own = format!(".{}", self.program.modules[module].prefix);
        let is_alias =
            matches!(written, Module::Path(path) if !own.ends_with(&format!(".{path}.")));
        // In OCaml the library's modules are aliases, in `Stdlib`.
        let mut library = self.environment.library.values().flatten();
        let is_alias = is_alias || library.any(|&it| self.program.modules.is_inside(module, it));
        let copy = self.new_module(Implementation::Own);
        let mut substitution = Substitution::new(self, &[module]).for_signature(None);
        let outcome = substitution.fill(copy, module, is_alias.then_some(module));
        self.copied(outcome, written.span()).map(|()| copy)
    }

    /// `module type S = …`, or `module type S`.
    pub(super) fn define_signature(
        &mut self,
        name: &Name,
        written: Option<&Signature>,
    ) -> Option<ModuleId> {
        let signature = self.without_path(|checker| match written {
            Some(written) => checker.checked_signature(written),
            None => {
                let signature = checker.new_module(Implementation::Own);
                checker.program.modules[signature].contents = Contents::Abstract(signature);
                Some(signature)
            }
        });
        self.define(name, signature.map_or(Meaning::Broken(Space::Signature), Meaning::Signature));
        signature
    }

    /// `sig … end`
    pub(super) fn specifications(
        &mut self,
        all: &[Specification],
        span: Span,
        each: fn(&mut Self, &Specification, ModuleId),
    ) -> Option<ModuleId> {
        let (module, mut members) = (self.new_module(Implementation::Own), Members::default());
        let check = |checker: &mut Self| {
            for specification in all {
                let mark = checker.scope.mark();
                each(checker, specification, module);
                match specification {
                    Specification::Open(_) | Specification::Local(_) => {}
                    Specification::Include(it) => {
                        checker.export(&mut members, &mark, Some(it.span))
                    }
                    _ => checker.export(&mut members, &mark, None),
                }
            }
        };
        self.inside(module, |checker| checker.as_outermost(check));
        let module = self.close_module(module, members, span)?;
        self.program.modules[module].implementation = Implementation::Own;
        Some(module)
    }

    pub(super) fn specification(&mut self, item: &Specification, owner: ModuleId) {
        match item {
            Specification::Value(name, ty) => self.value_specification(name, ty, owner),
            Specification::External(name, ty, primitive) => {
                self.program.modules.externals.insert(name.span, primitive.text.clone());
                self.value_specification(name, ty, owner);
            }
            Specification::Exception(declaration) => {
                let id = self.add_to(Extended::EXN, declaration);
                self.program.constructors[id].member_of = Some(owner);
            }
            Specification::Extension(extension) => {
                let Some(extended) = self.extended(extension) else { return };
                for declaration in extension.declarations() {
                    let id = self.add_to(extended, declaration);
                    self.program.constructors[id].member_of = Some(owner);
                }
            }
            Specification::Types { recursive, declarations } => {
                self.type_group(*recursive, declarations);
            }
            Specification::Module(name, signature) => {
                let module = self.named_module(name, |checker| checker.signature(signature));
                self.define_member_module(name, module);
            }
            Specification::RecursiveModules(all) => self.recursive_specifications(all),
            Specification::Classes(classes) => self.classes(classes, &mut vec![]),
            Specification::Alias(name, path) => self.alias_specification(name, path),
            Specification::Signature(name, it) => _ = self.define_signature(name, it.as_deref()),
            Specification::Local(constraint) => {
                let meaning = self.right_side_of(constraint);
                if let (Meaning::Signature(local), stilt_syntax::tree::Equal::Signature(written)) =
                    (meaning, &constraint.equal)
                {
                    self.program.modules[local].is_nameless |=
                        !matches!(written.kind, SignatureKind::Path(..));
                }
                self.define(&constraint.path.name, meaning);
            }
            Specification::Open(written) => {
                let module = self.without_code(written).map(|it| it.path.unwrap_or(it.module));
                self.open_structure(module, written.span());
            }
            Specification::Include(signature) => {
                let module = self.signature(signature);
                if let Some(part) = module {
                    self.program.modules[part].implementation = Implementation::Same(owner);
                }
                self.include(module, signature.span);
            }
        }
    }

    fn value_specification(&mut self, name: &Name, written: &Type, owner: ModuleId) {
        let ty = self.deeper(|checker| checker.specified_type(name, written));
        self.program.types.close(ty, self.level, true);
        let member = Variable { name: name.text.clone(), ty, member_of: Some(owner) };
        let member = self.program.variables.push(member);
        self.define(name, Meaning::Variable(member));
    }

    /// `module M = N`
    fn alias_specification(&mut self, name: &Name, path: &Path) {
        if let Some(file) = self.file_alias(path) {
            return self.define(name, file);
        }
        match self.lookup_module(path) {
            Some(module) if !self.program.modules.is_aliasable(module) => {
                let error = Diagnostic::error("a functor's parameter cannot have an alias")
                    .label(path.span(), "")
                    .hint(format!("write `module {} : module type of {path}`", name.text));
                self.error(error);
                self.define_module(name, None);
            }
            module => self.define_module(name, module),
        }
    }

    pub(super) fn define_member_module(&mut self, name: &Name, module: Option<ModuleId>) {
        if let Some(module) = module {
            let member = Implementation::Member(Space::Module, name.text.clone());
            self.program.modules[module].implementation = member;
        }
        self.define_module(name, module);
    }
}
