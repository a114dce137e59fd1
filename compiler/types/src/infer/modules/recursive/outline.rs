//! The outline of a signature: its modules and signatures, and its types with nothing known of them.

use crate::data::{Data, Definition};
use crate::infer::Checker;
use crate::modules::Implementation;
use crate::resolve::{Meaning, ModuleId};
use crate::variance::Variance;
use stilt_syntax::tree::{Marks, Name, Signature, SignatureKind, Specification};

impl Checker<'_> {
    pub(super) fn outline(&mut self, signature: &Signature) -> Option<ModuleId> {
        match &signature.kind {
            SignatureKind::With(inner, _) => self.outline(inner),
            SignatureKind::Specifications(all) => {
                self.specifications(all, signature.span, Self::outline_item)
            }
            SignatureKind::Functor(_) => {
                // Nothing can be taken from a functor, but for the types of its applications.
                let module = self.new_module(Implementation::Own);
                Some(module)
            }
            SignatureKind::Path(..) | SignatureKind::Of(_) => self.signature(signature),
        }
    }

    fn outline_item(&mut self, item: &Specification, owner: ModuleId) {
        match item {
            Specification::Types { declarations, .. } => {
                for it in declarations {
                    // Whether a synonym is injective must be shown, and not by assuming it.
                    let injective = |marks: &Marks| {
                        it.alias.is_none() && (marks.injective || it.definition.is_some())
                    };
                    let marks = it
                        .marks
                        .iter()
                        .map(|marks| Marks { injective: injective(marks), ..*marks });
                    self.outline_type(&it.name, &Vec::from_iter(marks));
                }
            }
            Specification::Classes(classes) => {
                classes.declarations.iter().for_each(|it| self.outline_type(&it.name, &it.marks))
            }
            Specification::Module(name, signature) => self.outline_module(name, signature),
            Specification::RecursiveModules(all) => {
                all.iter().for_each(|it| self.outline_module(&it.0, &it.1))
            }
            Specification::Signature(name, Some(signature)) => {
                let outline = self.without_path(|it| it.outline(signature));
                outline.into_iter().for_each(|it| self.define(name, Meaning::Signature(it)));
            }
            Specification::Include(signature) => {
                let module = self.outline(signature);
                self.include(module, signature.span);
            }
            Specification::Signature(..) | Specification::Alias(..) | Specification::Open(_) => {
                self.specification(item, owner)
            }
            Specification::Value(..) | Specification::External(..) | Specification::Local(_) => {}
            Specification::Exception(_) | Specification::Extension(_) => {}
        }
    }

    fn outline_module(&mut self, name: &Name, signature: &Signature) {
        let module = self.named_module(name, |it| it.outline(signature));
        self.define_member_module(name, module);
    }

    fn outline_type(&mut self, name: &Name, marks: &[Marks]) {
        let parameters =
            marks.iter().map(|_| self.program.types.variable(crate::store::GENERIC)).collect();
        let data = Data::new(
            format!("{}{}", self.nesting.path, name.text),
            parameters,
            Definition::Abstract,
        );
        let variance = marks.iter().map(|&it| Variance::declared(it)).collect();
        let data = self.new_data(Data { key: name.text.clone(), variance, ..data });
        self.define(name, Meaning::Type(data));
    }
}
