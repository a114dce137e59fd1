//! What the types of a group stand for, and their constraints.
//!
//! Each comes after those that it names. Those that name each other are made together: each use of
//! one is then the very type that is being made, so it must have the same arguments.

use super::annotation::Free;
use super::declaration::{Declaring, is_synonym};
use super::{Because, Checker, Expected};
use crate::data::DataId;
use crate::resolve::{Meaning, Space};
use crate::store::TypeId;
use petgraph::algo::kosaraju_scc;
use petgraph::graph::{DiGraph, NodeIndex};
use rustc_hash::FxHashMap;
use stilt_syntax::diagnostic::Diagnostic;
use stilt_syntax::source::Span;
use stilt_syntax::tree::{TypeDeclaration, TypeKind};

impl Checker<'_> {
    /// Declares the types, all but their constructors and fields, and gives them in that order.
    pub(super) fn declare_in_order<'s>(
        &mut self,
        written: &'s [TypeDeclaration],
        recursive: bool,
    ) -> Vec<Declaring<'s>> {
        let mut heads: Vec<_> = written.iter().map(|it| Some(self.declare_head(it))).collect();
        for head in heads.iter().flatten().filter(|_| recursive) {
            self.define(&head.written.name, Meaning::Type(head.data));
        }
        let mut all = vec![];
        self.group = heads.iter().flatten().map(|it| it.data).collect();
        for component in components(written, recursive) {
            let mut members: Vec<_> =
                component.iter().filter_map(|it| heads[it.index()].take()).collect();
            let first = self.program.types.count();
            members.iter_mut().for_each(|it| self.in_declaration(it, Self::constrain_parameters));
            let finite: Vec<_> =
                members.iter_mut().map(|it| self.in_declaration(it, Self::expand)).collect();
            self.program.types.tighten_since(first);
            members.iter().for_each(|it| self.program.data[it.data].is_unfinished = false);
            let is_cyclic = |(it, is_finite): &(&Declaring, bool)| {
                !is_finite || self.abbreviates_itself(it.data, &members)
            };
            if let Some((cyclic, _)) = members.iter().zip(finite).find(is_cyclic) {
                self.error(self.explain().infinite_synonym(&cyclic.written.name));
                for it in &members {
                    self.program.data[it.data].representation = None;
                    self.define(&it.written.name, Meaning::Broken(Space::Type));
                }
            }
            all.extend(members);
        }
        all
    }

    fn constrain_parameters(&mut self, written: &TypeDeclaration, data: DataId) {
        for [left, right] in &written.constraints {
            let outer = std::mem::replace(&mut self.in_constraint, true);
            let [a, b] = [left, right].map(|ty| self.type_of(ty, Free::Declared));
            self.in_constraint = outer;
            if [a, b]
                .iter()
                .any(|&it| self.program.types.as_alias(it).is_some_and(|it| it.0 == data))
            {
                return self.error(self.explain().infinite_synonym(&written.name));
            }
            self.require_type(b, right.span, Expected::new(a, Because::Annotation(left.span)));
        }
    }

    /// Gives false if the type would hold itself outside a row.
    fn expand(&mut self, written: &TypeDeclaration, data: DataId) -> bool {
        let Some(alias) = &written.alias else { return true };
        let ty = self.type_of(alias, Free::Declared);
        let Some(manifest) = self.program.data[data].manifest else {
            self.program.data[data].representation = Some(ty);
            self.program.erases |= self.program.is_private_row(data);
            return true;
        };
        let is_finite = !self.program.types.holds_unguarded(ty, manifest);
        if is_finite
            && self.program.types.is_unknown(manifest)
            && self.program.types.find(manifest) == manifest
        {
            self.program.types.redirect(manifest, ty);
        } else if is_finite {
            self.require_type(
                ty,
                alias.span,
                Expected::new(manifest, Because::Declaration(written.name.span)),
            );
        }
        is_finite
    }

    /// Whether a private abbreviation leads to itself, perhaps through others of its group.
    fn abbreviates_itself(&self, data: DataId, group: &[Declaring]) -> bool {
        let (types, mut pending, mut seen) = (&self.program.types, vec![data], vec![]);
        while let Some(behind) = pending.pop().map(|it| self.program.data[it].representation) {
            let nodes = behind
                .into_iter()
                .flat_map(|ty| types.nodes_of(ty, |it| types.as_row(it).is_none()));
            for next in nodes.filter_map(|node| types.own_data(node)) {
                if !seen.contains(&next) && group.iter().any(|it| it.data == next) {
                    seen.push(next);
                    pending.push(next);
                }
            }
        }
        seen.contains(&data)
    }

    /// As in OCaml, a type puts no constraint on another of its group.
    fn meets_constraints(&mut self, data: DataId, arguments: TypeId, span: Span) -> bool {
        let declared = self.program.types.tuple(&self.program.data[data].parameters);
        let fits = !self.program.is_constrained(data)
            || self.program.trying(|it| it.is_as_general(declared, arguments, span));
        if !fits {
            let title = format!(
                "these arguments do not meet the constraints of `{}`",
                self.program.data[data].key
            );
            self.error(
                Diagnostic::error(title).label(span, "repeat the constraints in this declaration"),
            );
        }
        fits
    }

    /// Whether the constraints of a type are checked only once its group is complete.
    pub(super) fn awaits_group(&self, data: DataId) -> bool {
        self.program.data[data].manifest.is_none() && self.group.contains(&data)
    }

    /// Checks the uses that have waited for their group to be complete.
    pub(super) fn end_group(&mut self) {
        self.group.clear();
        for (data, arguments, span) in std::mem::take(&mut self.sibling_uses) {
            self.meets_constraints(data, arguments, span);
        }
    }

    /// Has the arguments of a written type meet the constraints on its parameters.
    pub(super) fn require_constraints(
        &mut self,
        data: DataId,
        arguments: &[TypeId],
        span: Span,
        free: Free,
    ) {
        if self.awaits_group(data) {
            return self.sibling_uses.push((data, self.program.types.tuple(arguments), span));
        }
        let (was_constrained, about) =
            (self.program.is_constrained(data), &self.program.data[data]);
        let (is_unfinished, is_class, mut parameters) =
            (about.is_unfinished, about.is_class, about.parameters.clone());
        if !is_unfinished && !was_constrained {
            return;
        } else if !is_unfinished {
            parameters = self.program.types.instantiate_all(&parameters, self.level_of(free));
        }
        let [given, wanted] = [arguments, &parameters].map(|types| self.program.types.tuple(types));
        let types = &self.program.types;
        let is_made = |&it: &TypeId| {
            types.as_alias(it).is_some_and(|it| self.program.data[it.0].is_unfinished)
        };
        let (is_nested, in_constraint) = (arguments.iter().any(is_made), self.in_constraint);
        let is_regular = |it: &mut crate::tree::Program| {
            it.are_equal(given, wanted)
                || !is_nested
                    && !in_constraint
                    && it.unify(given, wanted, span).is_ok()
                    && (was_constrained || !it.is_constrained(data))
        };
        if is_unfinished && !is_class && !self.program.trying(is_regular) {
            return self.error(self.explain().irregular_synonym(data, span));
        }
        if !is_unfinished
            && self.group.contains(&data)
            && !self.meets_constraints(data, given, span)
        {
            return;
        }
        let because = Because::Rule("the declaration of this type constrains its parameter");
        for (&argument, parameter) in arguments.iter().zip(parameters) {
            self.require_type(argument, span, Expected::new(parameter, because));
        }
    }
}

/// The indices of the declarations, in groups that name each other. Each follows those that it names.
fn components(declarations: &[TypeDeclaration], recursive: bool) -> Vec<Vec<NodeIndex>> {
    let mut graph = DiGraph::<(), ()>::new();
    let index: FxHashMap<_, _> =
        declarations.iter().map(|it| (&*it.name.text, graph.add_node(()))).collect();
    for (user, declaration) in declarations.iter().enumerate().filter(|_| recursive) {
        let mut pending: Vec<_> =
            declaration.alias.iter().chain(declaration.constraints.iter().flatten()).collect();
        while let Some(ty) = pending.pop() {
            pending.extend(ty.parts());
            if let TypeKind::Named(path, _) = &ty.kind
                && let (Some(&used), []) = (index.get(&*path.name.text), &path.modules[..])
            {
                graph.add_edge(NodeIndex::new(user), used, ());
            }
        }
    }
    let mut components = kosaraju_scc(&graph);
    // A private abbreviation is complete without the synonyms, which may need its row.
    components
        .iter_mut()
        .for_each(|it| it.sort_by_key(|at| (is_synonym(&declarations[at.index()]), *at)));
    components
}
