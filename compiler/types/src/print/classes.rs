//! Classes and their types as text.

use super::{Precedence, Printer, Writer};
use crate::class::{ClassMember, MemberSort};
use crate::tree::{Program, VarId};

impl Printer {
    /// `class c : … object … end`, or `class type c = object … end`
    pub fn print_class(
        &mut self,
        program: &Program,
        name: &str,
        class: VarId,
        is_type: bool,
    ) -> String {
        let (class, types) = (&program.class_types[&class], &program.types);
        let (own, mut writer) = (types.find(class.own(types)), Writer::new(self, program));
        writer.surveyed.insert(own);
        let constrained = writer.name_parameters(&class.parameters);
        let arguments = types.arrows(class.constructor).map(|arrow| arrow.1);
        writer.survey(&Vec::from_iter(arguments.chain(class.members.iter().map(|it| it.ty))));
        writer.seen.insert(own);
        writer.push(if is_type { "class type " } else { "class " });
        writer.push(if class.is_virtual { "virtual " } else { "" });
        if !class.parameters.is_empty() {
            writer.push("[");
            writer.infix(class.parameters.iter().map(|&ty| (ty, Precedence::Alias)), ", ", false);
            writer.push("] ");
        }
        writer.push(&format!("{name} {} ", if is_type { '=' } else { ':' }));
        for (label, ty, _) in types.arrows(class.constructor) {
            writer.label(label);
            writer.write(types.as_written(label, ty), Precedence::Sum);
            writer.push(" -> ");
        }
        writer.push("object");
        if writer.aliased.contains(&own) {
            let name = writer.variable_name(own);
            writer.push(&format!(" ({name})"));
        }
        writer.constraints(&constrained);
        let mut members: Vec<_> = class.members.iter().collect();
        members.sort_by_key(|member| member.key());
        members.into_iter().for_each(|member| writer.member(member));
        writer.push(" end");
        writer.text
    }
}

impl Writer<'_> {
    fn member(&mut self, member: &ClassMember) {
        self.push(match member.sort {
            MemberSort::Variable { is_mutable: true } => " val mutable ",
            MemberSort::Variable { .. } => " val ",
            MemberSort::Method { is_private: true } => " method private ",
            MemberSort::Method { .. } => " method ",
        });
        self.push(&format!(
            "{}{} : ",
            if member.is_virtual { "virtual " } else { "" },
            member.name
        ));
        self.write(member.ty, Precedence::Alias);
    }
}
