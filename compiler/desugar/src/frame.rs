//! Frames: one for the program, and one for each application of a functor.
//!
//! The body of a functor is typed once, against its parameter. It is translated anew in the frame of
//! each application, where the parameter stands for the argument. So Core has no modules: to
//! *locate* a name is to follow the implementations of the modules on its way, until it is defined.

use super::Translator;
use cranelift_entity::{PrimaryMap, entity_impl};
use rustc_hash::FxHashMap;
use std::mem::replace;
use std::rc::Rc;
use stilt_core::tree::Statement;
use stilt_syntax::source::Span;
use stilt_types::data::{ConstructorId, DataId};
use stilt_types::modules::{Contents, Implementation};
use stilt_types::resolve::{Meaning, ModuleId, Space};
use stilt_types::tree::{self as typed, Declaration};

/// How many expressions and declarations all the applications of a phrase may copy. A chain of
/// functors that each apply the last twice has no other bound.
const MAX_COPIED: usize = 5_000_000;
/// How many of those a frame counts for.
const FRAME_WEIGHT: usize = 10;

#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct FrameId(u32);
entity_impl!(FrameId, "frame");

/// Something of the typed tree, with the frame that says what its own names mean.
pub type Located<T> = (FrameId, T);

#[derive(Clone)]
struct Frame {
    /// The functor, in the frame of its definition.
    functor: Located<ModuleId>,
    argument: Located<ModuleId>,
    /// How many functors are around its code.
    depth: u32,
}

#[derive(Clone)]
pub struct Frames {
    /// The first is the program's, which has no functor.
    all: PrimaryMap<FrameId, Option<Frame>>,
    /// The frame of an application is made when its code or one of its types is first needed.
    applications: FxHashMap<Located<ModuleId>, FrameId>,
    located: FxHashMap<(Located<ModuleId>, bool), Located<ModuleId>>,
    /// The recursive modules that have only stand-ins so far, and whether `locate` stops at them.
    pub pending: Vec<Located<ModuleId>>,
    pub stops: bool,
    bodies: FxHashMap<ModuleId, Rc<[typed::Statement]>>,
    /// The first frame for each functor and argument, in the first frames of those.
    firsts: FxHashMap<[Located<ModuleId>; 2], FrameId>,
    identities: FxHashMap<FrameId, FrameId>,
}

impl Default for Frames {
    fn default() -> Self {
        let (applications, located, bodies, firsts, identities) = Default::default();
        Self {
            all: PrimaryMap::from_iter([None]),
            applications,
            located,
            pending: vec![],
            stops: false,
            bodies,
            firsts,
            identities,
        }
    }
}

impl Frames {
    /// A frame, and those that its functor is defined in.
    pub fn around(&self, frame: FrameId) -> impl Iterator<Item = FrameId> {
        std::iter::successors(Some(frame), |&it| Some(self.all[it].as_ref()?.functor.0))
    }

    fn depth(&self, frame: FrameId) -> u32 {
        self.all[frame].as_ref().map_or(0, |it| it.depth)
    }
}

impl Translator<'_> {
    pub(super) fn in_frame<T>(&mut self, frame: FrameId, work: impl FnOnce(&mut Self) -> T) -> T {
        let outer = replace(&mut self.frame, frame);
        let result = work(self);
        self.frame = outer;
        result
    }

    pub(super) fn declare(&mut self, declaration: &Declaration, out: &mut Vec<Statement>) {
        match *declaration {
            // Doing this in order keeps a long chain of declarations from being a deep recursion.
            Declaration::Types(data) => _ = self.declared(data),
            Declaration::Addition { id, ref path, is_repeated, span } => {
                self.declare_addition(
                    id,
                    path.as_deref(),
                    self.sources.file(span.file).library,
                    (is_repeated || self.is_repeated).then_some(span),
                    out,
                );
            }
            Declaration::Forward { module, exception, span } => {
                self.forward(module, exception, span, out)
            }
            Declaration::Complete(module, span) => self.complete(module, span, out),
            Declaration::Functor(functor, ref body) => {
                self.frames.bodies.entry(functor).or_insert_with(|| body[..].into());
            }
            Declaration::Application { result, is_repeated, span } => {
                self.apply_functor(result, is_repeated, span, out);
            }
        }
    }

    /// Copies the body of a functor, for the application that gives `result`.
    fn apply_functor(
        &mut self,
        result: ModuleId,
        is_repeated: bool,
        span: Span,
        out: &mut Vec<Statement>,
    ) {
        let Implementation::Application(functor, argument) =
            self.checked.modules[result].implementation
        else {
            unreachable!("the checker has made it so")
        };
        let [functor, argument] = [functor, argument].map(|it| (self.frame, it));
        if self.is_dynamic(functor) {
            let value = self.call_functor(functor, argument, span);
            return self.unpack_result(functor, result, value, out);
        }
        let frame = self.frame_of((self.frame, result));
        self.run_functor(frame, is_repeated, span, out);
    }

    pub(super) fn run_functor(
        &mut self,
        frame: Option<FrameId>,
        is_repeated: bool,
        span: Span,
        out: &mut Vec<Statement>,
    ) {
        let outer = (self.application, self.is_repeated);
        (self.application, self.is_repeated) = (outer.0.or(Some(span)), outer.1 || is_repeated);
        if let Some(frame) = frame
            && let Some(Frame { functor, .. }) = self.frames.all[frame]
            && let Some(body) = self.frames.bodies.get(&functor.1).cloned()
        {
            self.nested(|it| it.in_frame(frame, |it| out.extend(it.statements(&body))));
        }
        (self.application, self.is_repeated) = outer;
    }

    /// Whether only the running program knows the items of a module: it comes from a first-class one.
    pub(super) fn is_dynamic(&mut self, module: Located<ModuleId>) -> bool {
        self.checked.erases && {
            let real = self.locate(module);
            self.is_in_dynamic(real)
        }
    }

    fn is_in_dynamic(&mut self, (frame, module): Located<ModuleId>) -> bool {
        let modules = &self.checked.modules;
        self.checked.erases
            && modules.ancestors(module).any(|it| match modules[it].implementation {
                Implementation::Unpacked => true,
                Implementation::Application(functor, _) => self.is_dynamic((frame, functor)),
                _ => false,
            })
    }

    /// The same for all the applications of one functor to one module.
    pub(super) fn identity(&mut self, frame: FrameId) -> FrameId {
        let Some(Frame { functor, argument, .. }) = self.frames.all[frame] else { return frame };
        if let Some(&known) = self.frames.identities.get(&frame) {
            return known;
        }
        // A recursive module may be made by an application to itself.
        self.frames.identities.insert(frame, frame);
        let key =
            [functor, self.locate(argument)].map(|(frame, module)| (self.identity(frame), module));
        let first = *self.frames.firsts.entry(key).or_insert(frame);
        self.frames.identities.insert(frame, first);
        first
    }

    pub(super) fn new_frame(
        &mut self,
        functor: Located<ModuleId>,
        argument: Located<ModuleId>,
    ) -> FrameId {
        self.spend(FRAME_WEIGHT);
        let functor = self.locate(functor);
        let depth = self.frames.depth(functor.0) + 1;
        self.frames.all.push(Some(Frame { functor, argument, depth }))
    }

    /// Counts what is translated for an application.
    pub(super) fn spend(&mut self, amount: usize) {
        self.copied += amount;
        if self.copied > MAX_COPIED {
            self.fail(
                "this passes the limit on copying functors",
                format!("applications may copy {MAX_COPIED} expressions and declarations in all"),
            );
        }
    }

    /// There is none once a limit is passed.
    fn frame_of(&mut self, (frame, result): Located<ModuleId>) -> Option<FrameId> {
        let known = self.frames.applications.get(&(frame, result)).copied();
        let Implementation::Application(functor, argument) =
            self.checked.modules[result].implementation
        else {
            unreachable!("only an application has a frame")
        };
        if known.is_none() {
            let new = self.new_frame((frame, functor), (frame, argument));
            self.frames.applications.insert((frame, result), new);
        }
        self.frames.applications.get(&(frame, result)).copied().filter(|_| self.failure.is_none())
    }

    /// The frame around this one in which a module is declared.
    pub(super) fn home(&self, (frame, module): Located<ModuleId>) -> FrameId {
        let depth = self.checked.modules[module].depth;
        self.frames.around(frame).find(|&it| self.frames.depth(it) <= depth).unwrap_or_default()
    }

    /// The structure or the functor that a module really is.
    pub(super) fn locate(&mut self, start: Located<ModuleId>) -> Located<ModuleId> {
        let start = (self.home(start), start.1);
        let key = (start, self.frames.stops);
        if self.frames.stops && self.frames.pending.contains(&start) {
            return start;
        } else if let Some(&known) = self.frames.located.get(&key) {
            return known;
        }
        // A recursive module may turn out to be itself.
        self.frames.located.insert(key, start);
        let found = self
            .nested(|it| it.behind(start).map(|next| it.locate(next)))
            .flatten()
            .unwrap_or(start);
        match self.frames.stops {
            true => self.frames.located.remove(&key),
            false => self.frames.located.insert(key, found),
        };
        found
    }

    /// One step of `locate`.
    fn behind(&mut self, (frame, module): Located<ModuleId>) -> Option<Located<ModuleId>> {
        let modules = &self.checked.modules;
        match &modules[module].implementation {
            Implementation::Own | Implementation::Functor | Implementation::Unpacked => None,
            Implementation::Parameter | Implementation::Application(..)
                if self.is_in_dynamic((frame, module)) =>
            {
                None
            }
            Implementation::Same(other) => Some((frame, *other)),
            Implementation::Parameter => Some(self.frames.all[frame].as_ref()?.argument),
            Implementation::Application(..) => {
                let inner = self.frame_of((frame, module))?;
                match modules[self.frames.all[inner].as_ref()?.functor.1].contents {
                    Contents::Functor(_, result) => Some((inner, result)),
                    _ => None,
                }
            }
            Implementation::Member(space, name) => {
                let found = self.member((frame, modules[module].parent?), *space, name)?;
                let (outer, Meaning::Module(inner)) = found else { return None };
                // It may lead to itself in another application, as in `F (F (M))`.
                Some((self.home((outer, inner)), inner)).filter(|&it| it != (frame, module))
            }
        }
    }

    /// The item that a module really has by this name. It may be specified in its turn.
    pub(super) fn member(
        &mut self,
        module: Located<ModuleId>,
        space: Space,
        name: &str,
    ) -> Option<Located<Meaning>> {
        let (frame, module) = self.locate(module);
        Some((frame, self.checked.modules.known(self.checked.item(module, space, name)?)))
    }

    /// The declaration that a structure has for a type. It may be a synonym.
    pub(super) fn locate_type(
        &mut self,
        (mut frame, mut data): Located<DataId>,
    ) -> Located<DataId> {
        let mut passed = vec![];
        loop {
            let about = &self.checked.data[data];
            let Some(owner) = about.owner else { return (FrameId::default(), data) };
            let home = self.home((frame, owner));
            let next = match about.inline_of {
                _ if self.checked.modules.undefined.contains(&data) => None,
                _ if matches!(self.checked.modules[owner].implementation, Implementation::Own) => {
                    None
                }
                Some(id) => {
                    let (frame, id) = self.locate_constructor((home, id));
                    self.checked.constructors[id].inline_record.map(|record| (frame, record))
                }
                None => (self.member((home, owner), Space::Type, &about.key))
                    .and_then(|(frame, meaning)| Some((frame, meaning.as_type()?))),
            };
            // A recursive module may be made from itself. Its signature then has the only definition.
            if let Some(at) = passed.iter().position(|&it| it == (home, data)) {
                let cycle = passed[at..].iter().copied();
                return cycle
                    .min_by_key(|it: &Located<DataId>| {
                        (self.checked.data[it.1].manifest.is_some(), it.1)
                    })
                    .unwrap_or((home, data));
            }
            passed.extend(self.checked.erases.then_some((home, data)));
            match next.filter(|&next| next != (home, data)) {
                Some(next) => (frame, data) = next,
                None => return (home, data),
            }
        }
    }

    /// The constructor as a structure declares it.
    pub(super) fn locate_constructor(
        &mut self,
        (mut frame, mut id): Located<ConstructorId>,
    ) -> Located<ConstructorId> {
        let checked = self.checked;
        while let Some(module) = checked.constructors[id].member_of {
            match self.member((frame, module), Space::Constructor, &checked.constructors[id].name) {
                Some((home, Meaning::Constructor(real))) if (home, real) != (frame, id) => {
                    (frame, id) = (home, real);
                }
                _ => break,
            }
        }
        if checked.is_added(id) {
            return (frame, id);
        }
        let (mut data, index) =
            ((frame, checked.constructors[id].data), checked.constructors[id].index);
        loop {
            data = self.locate_type(data);
            match checked.root(data.1).filter(|&root| root != data.1) {
                Some(root) => data.1 = root,
                None => break,
            }
        }
        (data.0, checked.variants(data.1).get(index as usize).copied().unwrap_or(id))
    }
}
