//! What exists before the library is read: the types and constructors that the engines know,
//! and the arithmetic whose types cannot be written down.

use super::data::{Data, DataId, Definition, Field};
use super::primitive::Primitive;
use super::resolve::{Entry, Meaning};
use super::store::{GENERIC, TypeId};
use super::tree::Program;
use stilt_syntax::tree::Width;

/// The functions of `Stdlib` that take only ints in the simply-typed calculus.
pub const COMPARISONS: [&str; 11] =
    ["=", "<>", "<", "<=", ">", ">=", "==", "!=", "compare", "min", "max"];

/// Fills an empty program, in the order that the constants of `data` promise.
pub fn declare(program: &mut Program) -> Vec<Entry> {
    let mut names = vec![];
    declare_types(program, &mut names);
    declare_sized_ints(program, &mut names);
    let unit = Data::new(String::new(), vec![], Definition::Abstract);
    let unit = program.data.push(Data { manifest: Some(TypeId::UNIT), ..unit });
    names.push(("unit", Meaning::Type(unit)));
    declare_constructors(program, &mut names);
    declare_arithmetic(program, &mut names);
    program.infer_variance(&Vec::from_iter(program.data.keys()));
    let entry = |(name, meaning): (&str, _)| Entry {
        private: name.starts_with('_'),
        ..Entry::new(name.into(), meaning)
    };
    names.into_iter().map(entry).collect()
}

type Names = Vec<(&'static str, Meaning)>;

fn declare_types(program: &mut Program, names: &mut Names) {
    let scalars = ["int", "float", "bool", "char", "string", "bytes"].map(|name| (name, 0));
    let builtin = scalars.into_iter().chain([("array", 1)]).map(|ty| (ty, Definition::Builtin));
    let declared = [("exn", 0), ("list", 1), ("option", 1), ("+", 2), ("ref", 1)];
    for ((name, arity), definition) in
        builtin.chain(declared.map(|ty| (ty, Definition::Variant(vec![]))))
    {
        let data = program.add_data(name.into(), arity, definition);
        names.push((name, Meaning::Type(data)));
    }
    program.data[DataId::EXN].extensible = true;
    let cell = &mut program.data[DataId::REF];
    let contents = Field { name: "contents".into(), mutable: true, ty: cell.parameters[0] };
    cell.definition = Definition::Record(vec![contents]);
    names.push(("contents", Meaning::Field(DataId::REF, 0)));
}

fn declare_sized_ints(program: &mut Program, names: &mut Names) {
    for (width, field) in Width::ALL.into_iter().zip(["_int32", "_int64", "_nativeint"]) {
        let raw = Field { name: field.into(), mutable: false, ty: TypeId::INT };
        let data = program.add_data(width.type_name().into(), 0, Definition::Record(vec![raw]));
        program.data[data].opaque = true;
        names.push((width.type_name(), Meaning::Type(data)));
        names.push((field, Meaning::Field(data, 0)));
    }
}

fn declare_constructors(program: &mut Program, names: &mut Names) {
    let list = program.declared_type(DataId::LIST);
    let position = program.types.tuple(&[TypeId::STRING, TypeId::INT, TypeId::INT]);
    let parameter = |data: DataId, index: usize| program.data[data].parameters[index];
    let constructors = [
        (DataId::LIST, "[]", vec![]),
        (DataId::LIST, "::", vec![parameter(DataId::LIST, 0), list]),
        (DataId::EXN, "Match_failure", vec![position]),
        (DataId::EXN, "Assert_failure", vec![position]),
        (DataId::EXN, "Division_by_zero", vec![]),
        (DataId::EXN, "Invalid_argument", vec![TypeId::STRING]),
        (DataId::EXN, "Stack_overflow", vec![]),
        (DataId::OPTION, "None", vec![]),
        (DataId::OPTION, "Some", vec![parameter(DataId::OPTION, 0)]),
        (DataId::SUM, "inl", vec![parameter(DataId::SUM, 0)]),
        (DataId::SUM, "inr", vec![parameter(DataId::SUM, 1)]),
    ];
    for (data, name, fields) in constructors {
        names.push((name, Meaning::Constructor(program.add_constructor(data, name, fields))));
    }
}

/// These have the only schemes in which a number is generic.
fn declare_arithmetic(program: &mut Program, names: &mut Names) {
    use Primitive::{Add, Divide, Multiply, Negate, Subtract};
    let number = program.types.number(GENERIC);
    let unary = program.types.arrow(number, number);
    let binary = program.types.arrow(number, unary);
    names.push(("~-", Meaning::External(Negate, unary)));
    for (name, primitive) in [("+", Add), ("-", Subtract), ("*", Multiply), ("/", Divide)] {
        names.push((name, Meaning::External(primitive, binary)));
    }
}
