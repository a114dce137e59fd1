//! Makes one type of the named types that differ only in their names, so that a definition needs
//! one copy for them all. Types that mention each other are compared as a group.

use super::{held_data, joined};
use cranelift_entity::{EntityRef, PrimaryMap};
use indexmap::IndexSet;
use petgraph::algo::kosaraju_scc;
use petgraph::graph::{DiGraph, NodeIndex};
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};
use stilt_core::data::{ConstructorId, DataId, Definition, Storage};
use stilt_core::tree::Program;
use stilt_core::types::{Type, TypeKind};

/// What stands for each type of the source.
pub struct Merged {
    data: PrimaryMap<DataId, DataId>,
    types: PrimaryMap<Type, Type>,
}

impl Merged {
    /// `output` has the types and the declarations of `source`, and gets the merged ones.
    pub fn new(source: &Program, output: &mut Program, any: Type) -> Self {
        let joined = joined::declare(source, output);
        let mut merged = Self {
            data: representatives(source, output.data.len(), &joined),
            types: PrimaryMap::new(),
        };
        // The types that this adds are mapped too, each to itself.
        while merged.types.len() < output.types.count() {
            let ty = merged.types.next_key();
            let old = output.types.get(ty);
            let is_kept = old.parts().all(|part| merged.ty(part) == part)
                && output.types.as_data(ty).is_none_or(|data| merged.data(data) == data);
            if is_kept {
                merged.types.push(ty);
                continue;
            }
            let mut new = old.map(|part| merged.ty(part));
            if let TypeKind::Data(data, arguments) = &mut new {
                *data = merged.data(*data);
                arguments.truncate(output.data[*data].parameters.len());
            }
            merged.types.push(output.types.intern(new));
        }
        let arguments = output.constructors.values_mut().flat_map(|it| &mut it.fields);
        arguments.for_each(|ty| *ty = merged.ty(*ty));
        for data in output.data.values_mut() {
            if let Definition::Record(fields) = &mut data.definition {
                fields.iter_mut().for_each(|field| field.ty = merged.ty(field.ty));
            }
        }
        joined::define(output, &joined, any);
        merged
    }

    pub fn ty(&self, ty: Type) -> Type {
        self.types[ty]
    }

    pub fn data(&self, data: DataId) -> DataId {
        self.data[data]
    }

    pub fn constructor(&self, output: &Program, id: ConstructorId) -> ConstructorId {
        let constructor = &output.constructors[id];
        output.data[self.data(constructor.data)].constructors()[constructor.index as usize]
    }
}

/// All that a running program can tell of a declaration.
#[derive(PartialEq, Eq, Hash)]
struct Layout<'p> {
    parameters: usize,
    is_record: bool,
    is_cyclic: bool,
    storage: Storage,
    /// For each constructor, whether each field is mutable, and its layout. A record has one.
    cases: Vec<Vec<(bool, FieldLayout)>>,
    /// Those of the constructors or the fields, if they can be printed.
    names: Vec<&'p str>,
}

/// The type of a field without the names of its own group: an index into [`Comparer::field_layouts`].
type FieldLayout = usize;

#[derive(PartialEq, Eq, Hash)]
enum Head {
    Parameter(usize),
    Member(usize),
    Data(DataId),
    Arrow,
    Tuple,
}

struct Comparer<'p> {
    program: &'p Program,
    /// `None` if any type's names can be printed.
    printed: Option<FxHashSet<DataId>>,
    representatives: PrimaryMap<DataId, DataId>,
    field_layouts: IndexSet<(Head, Vec<FieldLayout>), FxBuildHasher>,
}

/// For so many types, of which the `joined` ones are settled.
fn representatives(
    program: &Program,
    count: usize,
    joined: &joined::Classes,
) -> PrimaryMap<DataId, DataId> {
    let mut it = Comparer {
        program,
        printed: printed_data(program),
        representatives: (0..count).map(DataId::new).collect(),
        field_layouts: IndexSet::default(),
    };
    joined.iter().for_each(|(&whole, members)| {
        members.iter().for_each(|&data| it.representatives[data] = whole)
    });
    let mut first_groups = FxHashMap::default();
    for group in groups(program) {
        if group.iter().all(|&data| may_merge(program, data) && it.representatives[data] == data) {
            let layouts: Vec<_> = group.iter().map(|&data| it.layout(data, &group)).collect();
            let first = first_groups.entry(layouts).or_insert_with(|| group.clone());
            group.iter().zip(first).for_each(|(&data, first)| it.representatives[data] = *first);
        }
    }
    it.representatives
}

/// The engines know the built-in types, and some of the library's, by their ids.
fn may_merge(program: &Program, id: DataId) -> bool {
    let data = &program.data[id];
    id > DataId::REF && !data.opaque && !data.extensible && data.role.is_none()
}

/// The result and an uncaught exception are printed.
fn printed_data(program: &Program) -> Option<FxHashSet<DataId>> {
    let result = program.result.iter().map(|result| result.ty);
    let printed = held_data(program, result.chain([Type::EXN]).collect());
    let mut constructors = program.constructors.values();
    let holds_anything = program
        .any
        .and_then(|it| program.types.as_data(it))
        .is_some_and(|it| printed.contains(&it))
        || constructors.any(|it| !it.existentials.is_empty() && printed.contains(&it.data));
    (!holds_anything).then_some(printed)
}

/// The types that mention each other, in order, and each group after those that it mentions.
fn groups(program: &Program) -> impl Iterator<Item = Vec<DataId>> {
    let mut graph = DiGraph::<(), ()>::new();
    program.data.keys().for_each(|_| _ = graph.add_node(()));
    let node = |data: DataId| NodeIndex::new(data.index());
    for data in program.data.keys().filter(|&data| may_merge(program, data)) {
        let mut pending: Vec<_> = program.field_types(data).collect();
        let mut seen = FxHashSet::default();
        while let Some(ty) = pending.pop() {
            if seen.insert(ty) {
                pending.extend(program.types.get(ty).parts());
                if let Some(other) = program.types.as_data(ty) {
                    graph.add_edge(node(data), node(other), ());
                }
            }
        }
    }
    kosaraju_scc(&graph).into_iter().map(|mut group| {
        group.sort_unstable();
        group.into_iter().map(|node| DataId::new(node.index())).collect()
    })
}

impl<'p> Comparer<'p> {
    fn layout(&mut self, id: DataId, group: &[DataId]) -> Layout<'p> {
        let (program, data) = (self.program, &self.program.data[id]);
        let is_printed = self.printed.as_ref().is_none_or(|printed| printed.contains(&id));
        let mut known = FxHashMap::default();
        let mut field = |mutable, ty| (mutable, self.field_layout(ty, id, group, &mut known));
        let (cases, names): (_, Vec<_>) = match &data.definition {
            Definition::Record(fields) => (
                vec![fields.iter().map(|it| field(it.mutable, it.ty)).collect()],
                fields.iter().map(|it| it.name.as_str()).collect(),
            ),
            _ => (data.constructors().iter().map(|&it| &program.constructors[it]))
                .map(|it| (it.all_fields().map(|ty| field(false, ty)).collect(), it.name.as_str()))
                .unzip(),
        };
        Layout {
            parameters: data.parameters.len(),
            is_record: matches!(data.definition, Definition::Record(_)),
            is_cyclic: program.cyclic.contains(&id),
            storage: data.storage,
            cases,
            names: if is_printed { names } else { vec![] },
        }
    }

    fn field_layout(
        &mut self,
        ty: Type,
        owner: DataId,
        group: &[DataId],
        known: &mut FxHashMap<Type, FieldLayout>,
    ) -> FieldLayout {
        let kind = self.program.types.get(ty);
        let head = match kind {
            _ if let Some(&field_layout) = known.get(&ty) => return field_layout,
            TypeKind::Variable(variable) => {
                let place =
                    self.program.data[owner].parameters.iter().position(|it| it == variable);
                Head::Parameter(place.expect("only an added constructor has other variables"))
            }
            TypeKind::Data(data, _) => group
                .binary_search(data)
                .map_or(Head::Data(self.representatives[*data]), Head::Member),
            TypeKind::Arrow(..) => Head::Arrow,
            TypeKind::Tuple(_) => Head::Tuple,
        };
        let parts = kind.parts().map(|part| self.field_layout(part, owner, group, known)).collect();
        *known.entry(ty).or_insert(self.field_layouts.insert_full((head, parts)).0)
    }
}
