//! Rows, quantifiers and packages as text, and the names that `as` gives to types.

use super::{Precedence, Writer};
use crate::data::DataId;
use crate::modules::PackageId;
use crate::store::{Row, RowSort, TOP, TypeId, View};
use rustc_hash::FxHashSet;

impl Writer<'_> {
    /// Finds the types that hold themselves, and the rows that are variables and occur twice.
    pub(super) fn survey(&mut self, roots: &[TypeId]) {
        let (types, mut around) = (&self.program.types, FxHashSet::default());
        let mut pending: Vec<_> = roots.iter().map(|&ty| (ty, true)).collect();
        while let Some((ty, is_entered)) = pending.pop() {
            let (node, key) = (types.follow(ty), self.key(ty));
            let is_variable = types.as_row(key).is_some_and(|row| !row.is_exact());
            if !is_entered {
                around.remove(&key);
            } else if around.contains(&key) || is_variable && self.surveyed.contains(&key) {
                self.aliased.insert(key);
            } else if self.surveyed.insert(key) {
                around.insert(key);
                let is_weak = is_variable && types.level(key) == TOP && self.printer.weak.is_some();
                self.aliased.extend(is_weak.then_some(key));
                let parts = match (types.as_alias(node), types.written_view(node)) {
                    (Some((_, arguments)), _) => arguments.to_vec(),
                    (_, View::Row(Row { class: Some(_), is_closed: false, .. })) => vec![],
                    (_, View::Forall(body, variables)) => [variables, &[body]].concat(),
                    (_, view) => view.parts(),
                };
                pending.push((ty, false));
                pending.extend(parts.into_iter().map(|part| (part, true)));
            }
        }
    }

    /// What has the name, if a type gets one.
    fn key(&self, ty: TypeId) -> TypeId {
        let types = &self.program.types;
        if types.as_alias(ty).is_some() { types.follow(ty) } else { types.find(ty) }
    }

    /// Writes `T as 'a` or `'a`, if the type needs a name.
    pub(super) fn by_alias(&mut self, ty: TypeId, context: Precedence) -> bool {
        let key = self.key(ty);
        if !self.aliased.contains(&key) {
            return false;
        }
        let name = self.variable_name(key);
        if self.seen.insert(key) {
            let [open, close] = if context > Precedence::Alias { ["(", ")"] } else { [""; 2] };
            self.push(open);
            self.write_out(ty, Precedence::Alias);
            self.push(&format!(" as {name}{close}"));
        } else {
            self.push(&name);
        }
        true
    }

    pub(super) fn row(&mut self, row: &Row) {
        if row.sort == RowSort::Object {
            return self.object(row);
        }
        let is_pattern = !row.is_closed && row.fields.iter().any(|it| !it.is_required);
        self.push(match (row.is_exact(), row.is_closed) {
            (true, _) => "[ ",
            (_, true) => "[< ",
            _ if is_pattern => "[? ",
            _ => "[> ",
        });
        for (index, field) in row.fields.iter().enumerate() {
            self.push(&format!("{}`{}", if index > 0 { " | " } else { "" }, field.name));
            if !field.types.is_empty() {
                self.push(if field.is_constant { " of & " } else { " of " });
                self.infix(field.types.iter().map(|&ty| (ty, Precedence::Alias)), " & ", false);
            }
        }
        if row.is_closed && !row.is_exact() {
            for (index, field) in row.fields.iter().filter(|it| it.is_required).enumerate() {
                self.push(&format!("{} `{}", if index == 0 { " >" } else { "" }, field.name));
            }
        }
        self.push(" ]");
    }

    fn object(&mut self, row: &Row) {
        if let Some(class) = row.class.filter(|_| !row.is_closed) {
            self.push("#");
            return self.named(&self.program.data[class].name, &[]);
        }
        self.push("< ");
        for (index, field) in row.fields.iter().enumerate() {
            self.push(&format!("{}{} : ", if index > 0 { "; " } else { "" }, field.name));
            self.write(field.types[0], Precedence::Alias);
        }
        self.push(match (row.is_closed, row.fields.is_empty()) {
            (true, _) => " >",
            (_, true) => ".. >",
            _ => "; .. >",
        });
    }

    pub(super) fn forall(&mut self, body: TypeId, variables: &[TypeId]) {
        let variables: Vec<_> = variables.iter().map(|&it| self.program.types.find(it)).collect();
        let names: Vec<_> = variables.iter().map(|&it| self.variable_name(it)).collect();
        variables.iter().for_each(|it| _ = self.seen.remove(it));
        self.push(&format!("{}. ", names.join(" ")));
        self.write(body, Precedence::Alias);
    }

    pub(super) fn package(&mut self, id: PackageId, parts: &[TypeId]) {
        let package = &self.program.modules.packages[id.index as usize];
        self.push(&format!("(module {}", package.name));
        for (index, (path, &ty)) in package.paths.iter().zip(parts).enumerate() {
            self.push(&format!(" {} type {path} = ", if index == 0 { "with" } else { "and" }));
            self.write(ty, Precedence::Alias);
        }
        self.push(")");
    }

    /// Writes `('a, 'b) name`, and gives the parameters that have constraints.
    pub(super) fn head(&mut self, name: &str, data: DataId) -> Vec<TypeId> {
        let data = &self.program.data[data];
        let behind = data.manifest.or(data.representation).map(|it| self.program.types.find(it));
        let constrained = self.name_parameters(&data.parameters);
        self.survey(behind.as_slice());
        self.named(name, &data.parameters);
        constrained
    }

    pub(super) fn name_parameters(&mut self, parameters: &[TypeId]) -> Vec<TypeId> {
        self.survey(parameters);
        let mut constrained = parameters.to_vec();
        constrained.retain(|&it| !self.program.types.is_unknown(it));
        for &parameter in &constrained {
            let key = self.key(parameter);
            self.aliased.insert(key);
            self.seen.insert(key);
        }
        constrained
    }

    pub(super) fn constraints(&mut self, parameters: &[TypeId]) {
        for &parameter in parameters {
            let name = self.variable_name(self.key(parameter));
            self.push(&format!(" constraint {name} = "));
            self.write_out(parameter, Precedence::Alias);
        }
    }
}
