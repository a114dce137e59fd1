//! Functions that are derived from a type: comparison, hashing and printing.
//! Each is asked for by id and written later, since types are recursive.

mod compare;
mod hash;
mod show;
mod strings;

use super::Lowerer;
use crate::ir::{Function, FunctionId, Kind};
use crate::specialise::ground::Type;
use compare::Mode;
use rustc_hash::FxHashMap;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Job {
    Compare(Mode),
    Hash,
    Show,
}

#[derive(Default)]
pub struct Derived {
    functions: FxHashMap<(Job, Type), FunctionId>,
    unwritten: Vec<(Job, Type, FunctionId)>,
}

impl Lowerer<'_> {
    fn derived(&mut self, job: Job, ty: Type) -> Option<FunctionId> {
        if !self.derived.functions.contains_key(&(job, ty)) {
            let id = self.declare();
            self.derived.functions.insert((job, ty), id);
            self.derived.unwritten.push((job, ty, id));
        }
        self.derived.functions.get(&(job, ty)).copied()
    }

    /// A nested type such as `'a t = C of ('a * 'a) t` asks for ever more, until the limit.
    pub(super) fn derive_all(&mut self) {
        while let Some((job, ty, id)) =
            self.derived.unwritten.pop().filter(|_| !self.forms.types.over_limit())
        {
            let words = self.forms.words(ty);
            let function = |name: &str, params: &[&[Kind]], results: &[Kind]| {
                Function::new(name.into(), params.concat(), results.to_vec())
            };
            let (count, int) = (words.len(), [Kind::Int; 2]);
            match job {
                Job::Compare(mode) => {
                    self.define(
                        id,
                        function("compare", &[&words, &words, &int[..1]], &int[..1]),
                        |it, params| {
                            it.code.site = params[2 * count];
                            it.write_compare(mode, ty, &params[..count], &params[count..2 * count]);
                        },
                    );
                }
                Job::Hash => {
                    self.define(id, function("hash", &[&int, &words], &int), |it, params| {
                        it.write_hash(ty, [params[0], params[1]], &params[2..]);
                    })
                }
                Job::Show => {
                    self.define(id, function("show", &[&int[..1], &words], &[]), |it, params| {
                        it.write_show(ty, &params[1..], params[0]);
                    })
                }
            }
        }
    }
}
