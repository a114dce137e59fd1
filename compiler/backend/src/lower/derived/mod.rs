//! Functions that are derived from a type: comparison, hashing and printing.
//! Each is asked for by id and written later, since types are recursive.

mod compare;
mod exception;
mod hash;
mod hash_queue;
mod murmur;
mod quick_hash;
mod show;
mod stored;
mod strings;

use super::Lowerer;
use crate::ir::{Function, FunctionId, Kind};
use compare::Mode;
use hash_queue::Order;
use rustc_hash::FxHashMap;
use stilt_core::types::Type;
use stilt_core::veil::Veil;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Job {
    Compare(Mode),
    Same,
    Hash(Order),
    /// Hashes a whole value that needs a queue.
    HashByQueue,
    QuickHash(Order),
    QuickHashByQueue,
    Show(Veil),
    /// Shows a field of an exception.
    ShowField,
}

#[derive(Default)]
pub struct Derived {
    functions: FxHashMap<(Job, Type), FunctionId>,
    unwritten: Vec<(Job, Type, FunctionId)>,
    /// Whether hashing a value of each type meets no node.
    flat: FxHashMap<Type, bool>,
    /// Whether hashing it needs a queue.
    queued: FxHashMap<Type, bool>,
    /// How much of its value the printer being written may show.
    veil: Veil,
}

impl Lowerer<'_> {
    fn derived(&mut self, job: Job, ty: Type) -> FunctionId {
        if let Some(&id) = self.derived.functions.get(&(job, ty)) {
            return id;
        }
        let id = self.declare();
        self.derived.functions.insert((job, ty), id);
        self.derived.unwritten.push((job, ty, id));
        id
    }

    pub(super) fn derived_same(&mut self, ty: Type) -> FunctionId {
        self.derived(Job::Same, ty)
    }

    pub(super) fn derive_all(&mut self) {
        while let Some((job, ty, id)) = self.derived.unwritten.pop() {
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
                Job::Same => {
                    self.define(id, function("same", &[&words, &words], &int[..1]), |it, params| {
                        it.write_same(ty, &params[..count], &params[count..]);
                    })
                }
                Job::Hash(order) => {
                    let state = hash::state(order);
                    self.define(id, function("hash", &[state, &words], state), |it, params| {
                        let (state, value) = params.split_at(state.len());
                        it.write_hash(order, ty, state.into(), value);
                    })
                }
                Job::HashByQueue => {
                    let state = hash::state(Order::AtOnce);
                    self.define(id, function("hash", &[state, &words], &int[..1]), |it, params| {
                        let (state, value) = params.split_at(state.len());
                        it.write_hash_by_queue(ty, state, value);
                    })
                }
                Job::QuickHash(order) => {
                    let state = order.state();
                    self.define(id, function("hash", &[state, &words], state), |it, params| {
                        let (state, value) = params.split_at(state.len());
                        it.write_quick_hash(order, ty, state.into(), value);
                    })
                }
                Job::QuickHashByQueue => {
                    self.define(id, function("hash", &[&words], &int[..1]), |it, value| {
                        it.write_quick_hash_by_queue(ty, value);
                    })
                }
                Job::ShowField => self.define(id, function("show", &[&words], &[]), |it, value| {
                    it.write_show_field(ty, value);
                }),
                Job::Show(veil) => {
                    self.derived.veil = veil;
                    self.define(id, function("show", &[&int[..1], &words], &[]), |it, params| {
                        it.write_show(ty, &params[1..], params[0]);
                    })
                }
            }
        }
    }
}
