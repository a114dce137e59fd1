//! `module` and `module type` in a signature.

use super::fit::Fit;
use super::signature::Removed;
use crate::infer::Checker;
use crate::scope::{Meaning, ModuleId, Space};
use std::rc::Rc;
use stilt_syntax::tree::{Name, Path, Signature};

impl Checker<'_> {
    pub(super) fn module_specification(
        &mut self,
        name: &Name,
        signature: &Signature,
        fit: &Fit,
        removed: &mut Removed,
    ) -> Option<ModuleId> {
        let Some(imposed) = fit.constraints(Space::Module, name).pop() else {
            let given = self.given_module(name, fit)?;
            return self.signature(signature, &fit.inside(name, given));
        };
        let Meaning::Module(equal) = imposed.meaning else { return None };
        let constraint =
            Fit { seals: false, span: imposed.span(), ..fit.inside(name, Some(equal)) };
        self.signature(signature, &constraint)?;
        if imposed.removes {
            removed.push((Space::Module, name.text.clone()));
        } else if let Some(given) = self.given_module(name, fit)? {
            let inner = Fit { imposed: vec![], ..fit.inside(name, Some(given)) };
            return self.signature_of(equal, false, imposed.span(), &inner);
        }
        Some(equal)
    }

    /// `module M = N`. Modules with the same types pass for each other, so the values are the given one's.
    pub(super) fn alias_specification(
        &mut self,
        name: &Name,
        path: &Path,
        fit: &Fit,
        removed: &mut Removed,
    ) -> Option<ModuleId> {
        let equal = self.lookup_module(path)?;
        if fit.constraints(Space::Module, name).last().is_some_and(|it| it.removes) {
            removed.push((Space::Module, name.text.clone()));
            return Some(equal);
        }
        let inside = fit.inside(name, Some(equal));
        if !inside.imposed.is_empty() {
            self.signature_of(equal, false, name.span, &Fit { seals: false, ..inside })?;
        }
        match self.given_module(name, fit)? {
            Some(given) if given == equal => Some(given),
            Some(given) => {
                self.signature_of(equal, false, name.span, &fit.inside(name, Some(given)))
            }
            None => Some(equal),
        }
    }

    /// The inner module of the given one, if there is a given one. Nothing if it is missing.
    fn given_module(&mut self, name: &Name, fit: &Fit) -> Option<Option<ModuleId>> {
        match self.given_item(Space::Module, name, fit) {
            Some(Meaning::Module(inner)) => Some(Some(inner)),
            Some(_) => None,
            None => Some(None),
        }
    }

    pub(super) fn signature_specification(
        &mut self,
        name: &Name,
        signature: Option<&Rc<Signature>>,
        fit: &Fit,
        removed: &mut Removed,
    ) -> Meaning {
        let imposed = fit.constraints(Space::Signature, name).pop();
        let own =
            imposed.as_ref().map_or_else(|| self.signature_meaning(signature), |it| it.meaning);
        if imposed.as_ref().is_some_and(|it| it.removes) {
            removed.push((Space::Signature, name.text.clone()));
            return own;
        }
        match (self.given_item(Space::Signature, name, fit), own) {
            (Some(given), _) if signature.is_none() && imposed.is_none() => return given,
            (Some(Meaning::Signature(given)), Meaning::Signature(own)) if !fit.seals => {
                for (general, particular) in [(given, own), (own, given)] {
                    self.aside(|checker, _| {
                        let instance = checker.instance_named(particular, name.span)?;
                        let inner = Fit { imposed: vec![], ..fit.inside(name, Some(instance)) };
                        checker.named_signature(general, name.span, &inner)
                    });
                }
            }
            _ => {}
        }
        own
    }
}
