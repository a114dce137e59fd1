//! Which parts of a value its type hides. The engines print those as `<abstr>`.

use super::data::{DataId, Definition};
use super::store::{RowSort, TypeId, View};
use super::tree::Program;
use rustc_hash::{FxHashMap, FxHashSet};
use stilt_core::veil::{Veil, Veils};

/// A nested type can have endlessly many. Past this number the rest of a value is hidden.
const MAX_VEILS: usize = 1_000;

struct Weaver<'p> {
    program: &'p Program,
    veils: Veils,
    known: FxHashMap<(DataId, Vec<Veil>), Veil>,
}

type Variables = FxHashMap<TypeId, Veil>;

impl Program {
    /// What a value of this type does not show.
    pub fn veils(&self, ty: TypeId) -> Veils {
        let (veils, known) = Default::default();
        let mut weaver = Weaver { program: self, veils, known };
        Veils { whole: weaver.veil(ty, &mut Variables::default()), ..weaver.veils }
    }
}

impl Weaver<'_> {
    /// `known` has the parameters of the enclosing declaration, and gains the types that are met.
    fn veil(&mut self, ty: TypeId, known: &mut Variables) -> Veil {
        let (types, ty) = (&self.program.types, self.program.types.find(ty));
        if let Some(&veil) = known.get(&ty) {
            return veil;
        }
        let veil = match types.view(ty) {
            View::Variable { .. } | View::Arrow(..) | View::Package(..) => Veil::Clear,
            View::Forall(body, _) => self.veil(body, known),
            // The engines know a tag by no place in its type, so it shows all or nothing.
            View::Row(row) => {
                known.insert(ty, Veil::Clear);
                let parts: Vec<_> = row.types().map(|part| self.veil(part, known)).collect();
                if all_clear(&parts) || row.sort == RowSort::Object {
                    Veil::Clear
                } else {
                    Veil::Hidden
                }
            }
            View::Tuple(parts) => {
                let parts: Vec<_> = parts.iter().map(|&part| self.veil(part, known)).collect();
                if all_clear(&parts) { Veil::Clear } else { self.add(vec![parts]) }
            }
            View::Data(data, arguments) => {
                let arguments = arguments.iter().map(|&part| self.veil(part, known)).collect();
                self.data(data, arguments)
            }
        };
        known.insert(ty, veil);
        veil
    }

    fn data(&mut self, id: DataId, arguments: Vec<Veil>) -> Veil {
        let (program, data) = (self.program, &self.program.data[id]);
        let parameters = data.parameters.iter().map(|&ty| program.types.find(ty));
        let mut variables: Variables = parameters.zip(arguments.iter().copied()).collect();
        let cases: Vec<Vec<_>> = match &data.definition {
            _ if let Some(&veil) = self.known.get(&(id, arguments.clone())) => return veil,
            _ if all_clear(&arguments) && !self.may_hide(id) => return Veil::Clear,
            _ if self.veils.cases.len() > MAX_VEILS => return Veil::Hidden,
            Definition::Builtin => return self.add(vec![arguments]),
            Definition::Record(fields) => vec![fields.iter().map(|field| field.ty).collect()],
            _ if data.extensible => return Veil::Clear,
            Definition::Abstract | Definition::Repeated => {
                let behind = data.representation;
                let veil = behind.map_or(Veil::Hidden, |behind| self.veil(behind, &mut variables));
                self.known.insert((id, arguments), veil);
                return veil;
            }
            Definition::Variant(all) => {
                all.iter().map(|&it| program.constructors[it].fields.clone()).collect()
            }
        };
        let (index, veil) = (self.veils.cases.len(), self.add(vec![]));
        self.known.insert((id, arguments), veil);
        let mut fields =
            |case: &Vec<_>| case.iter().map(|&ty| self.veil(ty, &mut variables)).collect();
        let cases = cases.iter().map(&mut fields).collect();
        self.veils.cases[index] = cases;
        veil
    }

    /// Whether the definition of a type leads to an abstract one.
    fn may_hide(&self, data: DataId) -> bool {
        let (mut pending, mut seen) = (vec![data], FxHashSet::default());
        while let Some(data) = pending.pop() {
            if matches!(self.program.data[data].definition, Definition::Abstract) {
                return true;
            } else if data != DataId::EXN && seen.insert(data) {
                pending.extend(self.program.mentions(data));
            }
        }
        false
    }

    fn add(&mut self, cases: Vec<Vec<Veil>>) -> Veil {
        self.veils.cases.push(cases);
        Veil::Partly(self.veils.cases.len() - 1)
    }
}

fn all_clear(veils: &[Veil]) -> bool {
    veils.iter().all(|&veil| veil == Veil::Clear)
}
