//! Records: making, copying, reading, changing and matching them.

use super::pattern::Bound;
use super::{Because, Checker, Expected, Home};
use crate::data::DataId;
use crate::resolve::{Meaning, Space};
use crate::store::TypeId;
use crate::tree::{Expr, ExprKind, PatternKind};
use stilt_syntax::diagnostic::Diagnostic;
use stilt_syntax::source::Span;
use stilt_syntax::tree::{self as syntax, Path};

/// A record type, and the indices in it of some fields.
struct Selection {
    data: DataId,
    indices: Vec<u32>,
    /// It, or the synonym that the fields are taken from.
    declaration: DataId,
}

impl Checker<'_> {
    /// The record that fields belong to: the known one, or else the last declared that has them
    /// all. For a `whole` record, one with no other fields is preferred.
    fn select_fields(&mut self, paths: &[&Path], known: TypeId, whole: bool) -> Option<Selection> {
        let qualified = paths.iter().find(|path| !path.modules.is_empty());
        let home = self.home(qualified.map_or(&[], |path| &path.modules))?;
        let written = known;
        let known =
            self.program.types.as_data(known).filter(|&data| !self.program.fields(data).is_empty());
        for path in paths {
            known.into_iter().for_each(|data| self.offer_fields(data, &path.name));
            self.offer(&home, Space::Field, &path.name);
        }
        // A field with a module must be that module's.
        let is_meant = |data: DataId| {
            let mut fields = self.meanings(&home, Space::Field, &qualified?.name.text);
            Some(fields.any(|field| self.program.owner(field) == Some(data)))
        };
        let known = known.filter(|&data| is_meant(data).unwrap_or(true));
        let fitting = known.filter(|&data| self.has_fields(data, paths));
        let data = match fitting.or_else(|| self.last_record_with(&home, paths, whole)).or(known) {
            Some(data) => data,
            None => {
                let field = self.lookup(Space::Field, qualified.or(paths.first())?)?;
                self.program.owner(field)?
            }
        };
        let indices = paths.iter().map(|path| {
            let index = self.field_index(data, path);
            if index.is_none() {
                self.error_with(|checker| checker.explain().absent_field(data, &path.name));
            }
            index
        });
        let indices: Vec<_> = indices.collect::<Option<_>>()?;
        for path in paths.iter().filter(|path| !path.modules.is_empty()).skip(1) {
            self.require_field_of(data, path)?;
        }
        for (path, &index) in paths.iter().zip(&indices) {
            self.index_use(&home, &path.name, Meaning::Field(data, index));
            self.note_signature(path.span(), |program| {
                vec![program.fields(data)[index as usize].ty, program.declared_type(data)]
            });
        }
        let declaration = self.declaration_of(&home, &paths[0].name, data, written);
        Some(Selection { data, indices, declaration })
    }

    /// The first field with a module has chosen the type. Another's module must have that field too.
    fn require_field_of(&mut self, data: DataId, path: &Path) -> Option<()> {
        let home = self.home(&path.modules)?;
        let is_own = |field| self.program.owner(field) == Some(data);
        if self.meanings(&home, Space::Field, &path.name.text).any(is_own) {
            return Some(());
        }
        let other = self.lookup(Space::Field, path).and_then(|it| self.program.owner(it))?;
        let [own, other] = [data, other].map(|it| &self.program.data[it].name);
        let error = Diagnostic::error(format!("the field `{path}` is not one of `{own}`"));
        self.error(error.label(path.span(), format!("it belongs to `{other}`")));
        None
    }

    fn last_record_with(&self, home: &Home, paths: &[&Path], whole: bool) -> Option<DataId> {
        // Any field leads to the answer. Trying them in turn costs no more than the rarest.
        let mut lists: Vec<_> =
            paths.iter().map(|path| self.meanings(home, Space::Field, &path.name.text)).collect();
        let turns =
            (0..lists.len()).cycle().map_while(|turn| self.program.owner(lists[turn].next()?));
        let mut fitting = turns.filter(|&data| self.has_fields(data, paths)).peekable();
        let last = fitting.peek().copied();
        fitting.find(|&data| !whole || self.program.fields(data).len() == paths.len()).or(last)
    }

    fn has_fields(&self, data: DataId, paths: &[&Path]) -> bool {
        paths.iter().all(|path| self.field_index(data, path).is_some())
    }

    fn field_index(&self, data: DataId, path: &Path) -> Option<u32> {
        match self.member(data, &path.name)? {
            Meaning::Field(_, index) => Some(index),
            _ => None,
        }
    }

    fn field_type(&mut self, declaration: DataId, arguments: &[TypeId], index: u32) -> TypeId {
        if let Some(&[ty]) = self.program.repeated_parts(declaration, index) {
            return self.part_type(declaration, arguments, ty);
        }
        let data = self.program.root(declaration).expect("it is a record");
        self.part_type(data, arguments, self.program.fields(data)[index as usize].ty)
    }

    /// `{ base with fields }`, or `{ fields }`.
    pub(super) fn record(
        &mut self,
        base: Option<&syntax::Expr>,
        fields: &[(Path, syntax::Expr)],
        span: Span,
        expected: Expected,
    ) -> Expr {
        let paths: Vec<_> = fields.iter().map(|field| &field.0).collect();
        self.check_distinct(paths.iter().map(|path| &path.name), "field", "given");
        let base = base.map(|base| self.infer(base));
        let known =
            base.as_ref().map(|base| base.ty).filter(|&ty| !self.program.types.is_unknown(ty));
        let known = known.unwrap_or(expected.ty);
        let Some(Selection { data, indices, declaration }) =
            self.select_fields(&paths, known, base.is_none())
        else {
            fields.iter().for_each(|(_, value)| drop(self.infer(value)));
            return Expr::failed(expected.ty, span);
        };
        let mut given = vec![false; self.program.fields(data).len()];
        indices.iter().for_each(|&index| given[index as usize] = true);
        let others: Vec<_> =
            (0..).zip(given).filter(|field| !field.1).map(|field| field.0).collect();
        if base.is_none() && !others.is_empty() {
            let commas = fields.iter().find_map(|(_, value)| self.explain().commas(data, value));
            self.error(
                commas.unwrap_or_else(|| self.explain().missing_fields(data, &others, span)),
            );
            return Expr::failed(expected.ty, span);
        }
        self.require_public(declaration, span);
        let (ty, arguments) = self.instance(declaration, expected.ty, span);
        let base =
            base.map(|base| self.base(base, paths[0].span(), declaration, &arguments, &others));
        let values = fields.iter().zip(indices).map(|((path, value), index)| {
            let ty = self.field_type(declaration, &arguments, index);
            (index, self.field_value(value, Expected::new(ty, Because::Declaration(path.span()))))
        });
        let kind = match base {
            Some(base) => ExprKind::Update(data, Box::new(base), values.collect()),
            None => ExprKind::Record(data, values.collect()),
        };
        Expr::new(kind, ty, span)
    }

    /// The record that a copy is made from. Only the types of the `kept` fields must stay as they are.
    fn base(
        &mut self,
        base: Expr,
        because: Span,
        declaration: DataId,
        arguments: &[TypeId],
        kept: &[u32],
    ) -> Expr {
        let unknown = self.fresh();
        let (ty, old) = self.instance(declaration, unknown, base.span);
        for &index in kept.iter().filter(|_| !arguments.is_empty()) {
            let [before, after] =
                [&old, arguments].map(|it| self.field_type(declaration, it, index));
            self.try_unify(before, after, base.span);
        }
        self.require(base, Expected::new(ty, Because::Declaration(because)))
    }

    /// `record.path`, with `<- value` if there is one.
    pub(super) fn field(
        &mut self,
        record: &syntax::Expr,
        path: &Path,
        value: Option<&syntax::Expr>,
        span: Span,
    ) -> Expr {
        let failures = self.report.failures;
        let record = self.infer(record);
        let selection = match self.explain().no_fields(&record, path) {
            Some(error) => {
                self.error(error);
                None
            }
            // Its type, which an error has lost, might have selected the field.
            None if self.report.failures > failures => None,
            None => self.select_fields(&[path], record.ty, false),
        };
        let Some(Selection { data, indices, declaration }) = selection else {
            value.into_iter().for_each(|value| drop(self.infer(value)));
            return Expr::failed(self.fresh(), span);
        };
        let (index, because) = (indices[0], Because::Declaration(path.span()));
        let (ty, arguments) = self.instance(declaration, record.ty, span);
        let record = Box::new(self.require(record, Expected::new(ty, because)));
        let ty = self.field_type(declaration, &arguments, index);
        let Some(value) = value else {
            return Expr::new(ExprKind::Field(record, index), self.any_instance(ty), span);
        };
        self.require_public(declaration, path.span());
        if !self.program.fields(data)[index as usize].mutable {
            let name = &path.name.text;
            let error = Diagnostic::error(format!("the field `{name}` is not mutable"))
                .label(path.span(), "`<-` cannot change it")
                .hint(format!(
                    "declare it as `mutable {name}`, or make a copy with `{{ r with {name} = … }}`"
                ));
            self.error(error);
        }
        let value = self.field_value(value, Expected::new(ty, because));
        Expr::new(ExprKind::SetField(record, index, Box::new(value)), TypeId::UNIT, span)
    }

    pub(super) fn record_pattern(
        &mut self,
        fields: &[(Path, syntax::Pattern)],
        span: Span,
        expected: Expected,
        bound: &mut Bound,
    ) -> (PatternKind, TypeId) {
        let paths: Vec<_> = fields.iter().map(|field| &field.0).collect();
        self.check_distinct(paths.iter().map(|path| &path.name), "field", "matched");
        let Some(Selection { indices, declaration, .. }) =
            self.select_fields(&paths, expected.ty, false)
        else {
            fields.iter().for_each(|(_, part)| self.failed_pattern(part, bound));
            return (PatternKind::Any, expected.ty);
        };
        let (ty, arguments) = self.instance(declaration, expected.ty, span);
        // The equations of a GADT reach the fields that are declared after it.
        let mut fields = Vec::from_iter(fields.iter().zip(indices));
        fields.sort_by_key(|it| it.1);
        let parts = fields.into_iter().map(|((path, part), index)| {
            let ty = self.field_type(declaration, &arguments, index);
            let ty = self.any_instance(ty);
            (index, self.pattern(part, Expected::new(ty, Because::Declaration(path.span())), bound))
        });
        (PatternKind::Record(parts.collect()), ty)
    }
}
