//! Whether a class has a class type.

use super::Substitution;
use crate::class::{ClassMember, ClassType, MemberSort};
use crate::store::{GENERIC, TypeId};
use crate::tree::{Program, VarId};
use stilt_syntax::source::Span;

/// What keeps a class from having a type.
pub enum ClassFault {
    Virtual,
    /// It has other type parameters, or takes other arguments.
    Parameters,
    /// A member, and what is wrong with it.
    Member(ClassMember, &'static str),
    Type(ClassMember, TypeId),
}

/// Unifies the two, which must have no generic variables.
pub fn class_fits(
    program: &mut Program,
    found: &ClassType,
    wanted: &ClassType,
    span: Span,
) -> Result<(), ClassFault> {
    for member in &wanted.members {
        let fault = |what| Err(ClassFault::Member(member.clone(), what));
        let Some(own) = found.member(&member.key()) else { return fault("is missing") };
        match (own.sort, member.sort) {
            _ if own.is_virtual && !member.is_virtual => {
                return fault("is virtual, and cannot become concrete");
            }
            _ if own.is_public() && !member.is_public() => {
                return fault("is public, and cannot become private");
            }
            (
                MemberSort::Variable { is_mutable: false },
                MemberSort::Variable { is_mutable: true },
            ) => {
                return fault("is not mutable");
            }
            _ => {}
        }
    }
    for own in found.members.iter().filter(|it| wanted.member(&it.key()).is_none()) {
        if own.is_virtual || own.is_public() {
            let what = if own.is_virtual {
                "is virtual, and cannot be hidden"
            } else {
                "is public, and cannot be hidden"
            };
            return Err(ClassFault::Member(own.clone(), what));
        }
    }
    let [ours, theirs] = [found, wanted]
        .map(|it| program.types.tuple(&[&it.parameters[..], &[it.constructor]].concat()));
    let fits = program.unify(ours, theirs, span).is_ok();
    for (own, member) in wanted.members.iter().filter_map(|it| Some((found.member(&it.key())?, it)))
    {
        program
            .unify(own.ty, member.ty, span)
            .map_err(|_| ClassFault::Type(own.clone(), member.ty))?;
    }
    match () {
        _ if !fits => Err(ClassFault::Parameters),
        _ if found.is_virtual && !wanted.is_virtual => Err(ClassFault::Virtual),
        _ => Ok(()),
    }
}

impl Substitution<'_> {
    /// For the classes of a module and of a signature. Class types must have `equal` methods.
    pub(super) fn class_fits(
        &mut self,
        [found, wanted]: [VarId; 2],
        equal: bool,
        span: Span,
    ) -> Result<(), ClassFault> {
        let [found, wanted] =
            [found, wanted].map(|it| self.reader.program().class_types[&it].clone());
        let wanted =
            wanted.with_types(&self.types(&wanted.types()).map_err(|_| ClassFault::Parameters)?);
        let program = self.reader.program();
        if !program.are_renamings(&found.parameters, &wanted.parameters) {
            return Err(ClassFault::Parameters);
        }
        let whole = program.types.tuple(&wanted.types());
        let whole = program.types.rigid_instance(whole, TypeId::INT);
        let rigid = wanted.with_types(&program.types.view(whole).parts());
        let instance = found.instance(&mut program.types, GENERIC - 1);
        class_fits(program, &instance, &rigid, span)?;
        let [ours, theirs] =
            [found, wanted].map(|it| [&it.parameters[..], &[it.constructor]].concat());
        (!equal || program.are_renamings(&ours, &theirs))
            .then_some(())
            .ok_or(ClassFault::Parameters)
    }
}
