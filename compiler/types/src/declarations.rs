//! What is declared of values, types, constructors and fields, for those who apply typing rules
//! without the checker.

use super::Session;
use super::data::DataId;
use super::resolve::{Meaning, Space};
use super::shape::Shape;
use super::store::TypeId;
use std::rc::Rc;
use stilt_syntax::source::Sources;

/// A record type with its parameters as arguments, and its fields.
pub struct Record {
    pub whole: Shape,
    pub fields: Vec<(Rc<str>, Shape)>,
}

impl Session {
    /// The type of a value, such as `String.sub`.
    pub fn shape_of(&mut self, sources: &mut Sources, path: &str) -> Option<Shape> {
        let meaning = self.meaning(sources, Space::Value, path)?;
        let ty = self.with_checker(sources, |checker| checker.program.scheme_of(meaning))?;
        Shape::of(self.program(), ty)
    }

    /// The type of the closing expression of the last check.
    pub fn result_shape(&self) -> Option<Shape> {
        Shape::of(self.program(), self.last.result?)
    }

    /// The parameters of a named type, and last what it stands for.
    pub fn type_named(&mut self, sources: &mut Sources, path: &str) -> Option<Vec<Shape>> {
        let data = self.meaning(sources, Space::Type, path).and_then(Meaning::as_type);
        // The type of an inline record has a name, but no scope has that.
        let inline = || {
            let mut all = self.program().data.iter();
            all.rfind(|(_, data)| data.inline_of.is_some() && data.name == path).map(|it| it.0)
        };
        let data = data.or_else(inline)?;
        self.signature(sources, self.program().data[data].parameters.clone(), data)
    }

    /// For each constructor of this name, the latest first: its arguments, and last its type.
    pub fn constructors_named(&mut self, sources: &mut Sources, path: &str) -> Vec<Vec<Shape>> {
        let (chosen, program) = (self.meaning(sources, Space::Constructor, path), self.program());
        let all = program.constructors.iter().rev().filter(|(id, constructor)| {
            constructor.name == path || chosen == Some(Meaning::Constructor(*id))
        });
        let all: Vec<_> = all.map(|(_, it)| (it.fields.clone(), it.data)).collect();
        all.into_iter().filter_map(|(fields, data)| self.signature(sources, fields, data)).collect()
    }

    /// The records that have a field of this name, the latest first.
    pub fn records_with(&mut self, sources: &mut Sources, field: &str) -> Vec<Record> {
        let program = self.program();
        let has_it = |data: &DataId| program.fields(*data).iter().any(|it| it.name == field);
        let all: Vec<_> = program.data.keys().rev().filter(has_it).collect();
        let record = |data| {
            let fields = self.program().fields(data).iter();
            let (names, types): (Vec<_>, _) = fields.map(|it| (Rc::from(&*it.name), it.ty)).unzip();
            let mut types = self.signature(sources, types, data)?;
            Some(Record { whole: types.pop()?, fields: names.into_iter().zip(types).collect() })
        };
        all.into_iter().filter_map(record).collect()
    }

    /// Whether the value restriction keeps the variables in this argument of a type weak.
    pub fn is_weak_parameter(&self, data: DataId, index: usize) -> bool {
        let variance = self.program().data.get(data).and_then(|data| data.variance.get(index));
        variance.is_none_or(|variance| variance.is_weak())
    }

    fn meaning(&mut self, sources: &mut Sources, space: Space, path: &str) -> Option<Meaning> {
        let qualified = path.rsplit_once('.').filter(|_| path.starts_with(char::is_uppercase));
        let (modules, name) = qualified.unwrap_or(("", path));
        self.with_checker(sources, |checker| {
            let home = checker.home_named(modules.split_terminator('.'))?;
            checker.find(&home, space, name)
        })
    }

    fn signature(
        &mut self,
        sources: &mut Sources,
        parts: Vec<TypeId>,
        data: DataId,
    ) -> Option<Vec<Shape>> {
        let whole = self.with_checker(sources, |checker| checker.program.declared_type(data));
        parts.into_iter().chain([whole]).map(|ty| Shape::of(self.program(), ty)).collect()
    }
}
