//! What must hold of a declared type once its group is complete.

use super::Checker;
use crate::data::{ConstructorId, DataId, Definition};
use crate::store::{GENERIC, RowSort, TypeId, View};
use crate::tree::Program;
use stilt_syntax::diagnostic::Diagnostic;
use stilt_syntax::tree::{self as syntax, Immediacy, Name, TypeDeclaration};

impl Checker<'_> {
    pub(super) fn check_declaration(&mut self, written: &TypeDeclaration, id: DataId) {
        let failures = self.report.failures;
        let program = &mut *self.program;
        let (generalised, plain): (Vec<_>, Vec<_>) =
            program.variants(id).iter().partition(|&&it| program.constructors[it].result.is_some());
        let mut parts: Vec<_> =
            plain.into_iter().flat_map(|it| program.constructor_parts(it)).collect();
        let data = &program.data[id];
        parts.extend(program.fields(id).iter().map(|it| it.ty).chain(data.manifest));
        match data.representation {
            Some(row) if program.is_private_row(id) => {
                parts.extend(program.types.view(row).parts())
            }
            behind => parts.extend(behind),
        }
        let own_row = data.representation.filter(|_| program.is_private_row(id));
        let parameters = data.parameters.clone();
        self.require_declared(
            &parts,
            &[&parameters[..], own_row.as_slice()].concat(),
            &written.name,
        );
        if self.program.is_constrained(id) {
            self.require_deducible(&parameters, &parts, &written.name);
        }
        generalised.into_iter().for_each(|it| self.check_generalised(it, &written.name));
        if self.report.failures == failures {
            self.check_marks(written, id);
            self.check_attributes(written, id);
        }
    }

    /// Refuses the variables of the parts of a declaration that its parameters do not mention.
    pub(super) fn require_declared(
        &mut self,
        parts: &[TypeId],
        parameters: &[TypeId],
        declared: &Name,
    ) {
        let types = &self.program.types;
        let (bound, mut free) = (types.free_variables(parameters), types.free_variables(parts));
        free.retain(|it| types.level(*it) == GENERIC && !bound.contains(it));
        free.sort_unstable();
        for variable in free {
            let types = &self.program.types;
            let name =
                self.undeclared.iter().find(|it| types.find(it.0) == variable).map(|it| &it.1);
            self.error(self.explain().undeclared_variable(variable, name, declared));
        }
    }

    pub(super) fn require_deducible(
        &mut self,
        arguments: &[TypeId],
        parts: &[TypeId],
        declared: &Name,
    ) {
        if let Some(variable) = self.program.undeducible(arguments, parts) {
            let name = self.undeclared.iter().find(|it| self.program.types.find(it.0) == variable);
            self.error(self.explain().undeducible(name.map(|it| &it.1), declared));
        }
    }

    pub(super) fn check_generalised(&mut self, id: ConstructorId, declared: &Name) {
        let mut parts = self.program.constructor_parts(id);
        let result = parts.split_off(parts.len() - 1);
        self.require_deducible(&result, &parts, declared);
    }

    fn check_attributes(&mut self, written: &TypeDeclaration, id: DataId) {
        let data = &self.program.data[id];
        let is_abstract =
            matches!(data.definition, Definition::Abstract) && written.alias.is_none();
        let (title, reason) = if written.unboxed && !self.program.wraps_one(id) {
            (
                "cannot be unboxed",
                "that needs one constructor with one argument, or one immutable field",
            )
        } else if !is_abstract && self.program.defined_immediacy(id, 0) < written.immediacy {
            ("is not immediate", "that needs `int`, or only constructors without arguments")
        } else if written.private
            && written.alias.as_ref().is_some_and(is_open_row)
            && !self.program.is_private_row(id)
        {
            ("is no private row", "its bounds leave nothing to hide")
        } else if written.unboxed && self.program.may_mix_floats(id) {
            ("cannot be unboxed", "its values might be floats, and might be others")
        } else {
            return;
        };
        let error = Diagnostic::error(format!("the type `{}` {title}", written.name.text));
        self.error(error.label(written.name.span, reason));
    }

    /// Whether it is `type t = bool = false | true`, or the same for `unit`.
    pub(super) fn repeats_builtin(&self, definition: &syntax::Definition, data: DataId) -> bool {
        let syntax::Definition::Variant(all) = definition else { return false };
        let names: &[_] =
            match self.program.data[data].manifest.map(|it| self.program.types.view(it)) {
                Some(View::Data(DataId::BOOL, _)) => &["false", "true"],
                Some(View::Tuple([])) => &["()"],
                _ => return false,
            };
        let is_bare = |it: &syntax::ConstructorDeclaration| matches!(&it.arguments, syntax::Arguments::Types(none) if none.is_empty());
        all.iter().all(is_bare) && all.iter().map(|it| &*it.name.text).eq(names.iter().copied())
    }
}

fn is_open_row(ty: &syntax::Type) -> bool {
    use syntax::{Bounds, TypeKind::*};
    match &ty.kind {
        Alias(inner, _) => is_open_row(inner),
        kind => matches!(
            kind,
            Object(_, true) | Class(..) | Variant(_, Bounds::AtLeast | Bounds::AtMost(_))
        ),
    }
}

/// How many wrappers to look through. One may hold itself.
const MAX_WRAPPERS: u32 = 100;

impl Program {
    pub(crate) fn immediacy(&self, ty: TypeId) -> Immediacy {
        self.immediacy_within(ty, 0)
    }

    fn immediacy_within(&self, ty: TypeId, depth: u32) -> Immediacy {
        let is_immediate = match self.types.view(ty) {
            View::Data(DataId::INT | DataId::BOOL | DataId::CHAR, _) | View::Tuple([]) => true,
            View::Data(id, arguments) if depth < MAX_WRAPPERS => {
                let wrapped = self
                    .wrapped(id)
                    .filter(|_| self.data[id].is_unboxed)
                    .map(|it| self.types.find(it));
                let parameters = self.data[id].parameters.iter().map(|&it| self.types.find(it));
                return match parameters.zip(arguments).find(|it| Some(it.0) == wrapped) {
                    Some((_, &argument)) => self.immediacy_within(argument, depth + 1),
                    None => self.data[id].immediacy.max(self.defined_immediacy(id, depth + 1)),
                };
            }
            View::Row(row) => {
                row.sort == RowSort::Variant && row.is_closed && row.types().next().is_none()
            }
            _ => false,
        };
        if is_immediate { Immediacy::Always } else { Immediacy::Unknown }
    }

    fn defined_immediacy(&self, id: DataId, depth: u32) -> Immediacy {
        let data = &self.data[id];
        let behind =
            data.manifest.or(data.representation).or(self.wrapped(id).filter(|_| data.is_unboxed));
        let is_bare = |&it: &ConstructorId| self.constructors[it].fields.is_empty();
        match (&data.definition, behind) {
            (_, Some(behind)) => self.immediacy_within(behind, depth),
            (Definition::Variant(all), _) if !data.extensible && all.iter().all(is_bare) => {
                Immediacy::Always
            }
            _ => Immediacy::Unknown,
        }
    }

    fn wraps_one(&self, id: DataId) -> bool {
        let is_defined = !matches!(self.data[id].definition, Definition::Abstract);
        is_defined && self.root(id).is_some_and(|root| self.wrapped(root).is_some())
    }

    /// The type of all that a value holds, if that is one immutable part.
    fn wrapped(&self, id: DataId) -> Option<TypeId> {
        match (self.variants(id), self.fields(id)) {
            (&[only], _) => {
                match (self.constructors[only].inline_record, &self.constructors[only].fields[..]) {
                    (Some(record), _) => self.wrapped(record),
                    (None, &[ty]) => Some(ty),
                    _ => None,
                }
            }
            (_, [field]) => (!field.mutable).then_some(field.ty),
            _ => None,
        }
    }

    /// OCaml tells an array of floats by its first element. So it refuses to unbox a hidden type,
    /// unless that shows whether it is `float`.
    fn may_mix_floats(&self, id: DataId) -> bool {
        let (&[only], Some(wrapped)) = (self.variants(id), self.wrapped(id)) else { return false };
        let Some(result) = self.constructors[only].result else { return false };
        let shown = self.types.free_variables(&[result]);
        self.deciding_variables(wrapped, 0).iter().any(|it| !shown.contains(it))
    }

    /// The variables on which it may depend whether the values of a type are floats.
    fn deciding_variables(&self, ty: TypeId, depth: u32) -> Vec<TypeId> {
        let (id, arguments) = match self.types.view(ty) {
            View::Variable { .. } => return self.types.free_variables(&[self.types.find(ty)]),
            View::Forall(body, _) => return self.deciding_variables(body, depth),
            View::Data(id, arguments) if depth < MAX_WRAPPERS => (id, arguments),
            _ => return vec![],
        };
        let data = &self.data[id];
        let Some(inner) = data.representation.or(self.wrapped(id).filter(|_| data.is_unboxed))
        else {
            let is_abstract = matches!(data.definition, Definition::Abstract)
                && data.immediacy == Immediacy::Unknown;
            return if is_abstract { self.types.free_variables(arguments) } else { vec![] };
        };
        let result = self.variants(id).first().and_then(|&it| self.constructors[it].result);
        let parameters = result.map_or(data.parameters.clone(), |it| self.types.view(it).parts());
        let inner = self.deciding_variables(inner, depth + 1);
        let used = parameters
            .iter()
            .zip(arguments)
            .filter(|it| self.types.free_variables(&[*it.0]).iter().any(|it| inner.contains(it)));
        used.flat_map(|(&parameter, &argument)| match self.types.is_unknown(parameter) {
            true => self.deciding_variables(argument, depth + 1),
            false => self.types.free_variables(&[argument]),
        })
        .collect()
    }
}
