//! The text form of the IR, for `--emit ir` and for tests.

use super::op::Op;
use super::statics::Static;
use super::{Atom, Block, Exit, Function, FunctionId, Instruction, Kind, Module, Var};
use std::fmt::{self, Display, Formatter};
use stilt_runtime::abi::Shape;

fn list<T: Display>(items: impl IntoIterator<Item = T>) -> String {
    items.into_iter().map(|item| item.to_string()).collect::<Vec<_>>().join(", ")
}

impl Display for Kind {
    fn fmt(&self, out: &mut Formatter) -> fmt::Result {
        out.write_str(match self {
            Self::Pointer => "ptr",
            Self::Int => "int",
            Self::Float => "float",
            Self::Pair => "pair",
        })
    }
}

impl Display for Atom {
    fn fmt(&self, out: &mut Formatter) -> fmt::Result {
        match self {
            Self::Var(var) => write!(out, "{var}"),
            Self::Int(n) => write!(out, "{n}"),
            Self::Float(bits) => write!(out, "{:?}", f64::from_bits(*bits)),
            Self::Static(id) => write!(out, "{id}"),
            Self::Code(function) => write!(out, "&{function}"),
        }
    }
}

/// A letter for each word: `p` for a pointer, `w` for any other.
fn shape(shape: Shape) -> String {
    match shape.words {
        0 => "byte".into(),
        words => (0..words).map(|word| if word < shape.pointers { 'p' } else { 'w' }).collect(),
    }
}

impl Display for Op {
    fn fmt(&self, out: &mut Formatter) -> fmt::Result {
        let mutability = |mutable: bool| if mutable { "Mutable" } else { "" };
        match *self {
            Self::Unary(op) => write!(out, "{op:?}"),
            Self::Binary(op) => write!(out, "{op:?}"),
            Self::Compare(op) => write!(out, "{op:?}"),
            Self::Checked(op) => write!(out, "Checked{op:?}"),
            Self::Select | Self::Tag | Self::Length | Self::StackPointer => write!(out, "{self:?}"),
            Self::Code | Self::Opaque | Self::Reload => write!(out, "{self:?}"),
            Self::Allocate { layout, tag, mutable } => {
                let tag = if layout.tagged { format!(" #{tag}") } else { String::new() };
                write!(out, "Allocate{}[{}{tag}]", mutability(mutable), shape(layout.shape))
            }
            Self::Field { index, mutable, .. } => {
                write!(out, "Field{}[{index}]", mutability(mutable))
            }
            Self::SetField { index, .. } => write!(out, "SetField[{index}]"),
            Self::Link(_) => write!(out, "Link"),
            Self::Closure(function) => write!(out, "Closure[{function}]"),
            Self::NewArray(element) => write!(out, "NewArray[{}]", shape(element)),
            Self::Element(element, word) => write!(out, "Element[{} {word}]", shape(element)),
            Self::SetElement(element, word) => write!(out, "SetElement[{} {word}]", shape(element)),
            Self::Bytes(count) => write!(out, "Bytes[{count}]"),
            Self::SetBytes(count) => write!(out, "SetBytes[{count}]"),
            Self::Global(global) => write!(out, "Global[{global}]"),
            Self::SetGlobal(global) => write!(out, "SetGlobal[{global}]"),
            Self::Runtime(name) | Self::Pure(name) => write!(out, "{name}"),
        }
    }
}

/// Operands of which the last is a source position.
fn with_position(args: &[Atom]) -> String {
    match args {
        [rest @ .., Atom::Int(site)] => {
            format!("({}) at {}:{}", list(rest), site >> 32, *site as u32)
        }
        [rest @ .., site] => format!("({}) at {site}", list(rest)),
        [] => "()".into(),
    }
}

impl Module {
    fn name(&self, id: FunctionId) -> String {
        format!("{}.{id}", self.functions[id].name)
    }

    fn exit_text(&self, block: &Block) -> String {
        let args = list(&block.args);
        match &block.exit {
            Exit::Jump(target) => format!("jump {target}({args})"),
            Exit::Branch(yes, no) => format!("if {args} then {yes} else {no}"),
            Exit::Switch(cases, default) => {
                let cases = cases.iter().map(|case| match case.first == case.last {
                    true => format!("{} -> {}", case.first, case.target),
                    false => format!("{}..{} -> {}", case.first, case.last, case.target),
                });
                format!("switch {args}: {}, else {default}", list(cases))
            }
            Exit::Call(call) => {
                let callee = call.callee.map_or("closure".into(), |id| self.name(id));
                let handler =
                    call.handler.map(|block| format!(" catch {block}")).unwrap_or_default();
                match call.next {
                    Some(next) => format!("call {callee}({args}) then {next}{handler}"),
                    None => format!("tail call {callee}({args})"),
                }
            }
            Exit::Return => format!("return ({args})"),
            Exit::Raise => format!("raise {}", with_position(&block.args)),
            Exit::Fail => format!("fail {}", with_position(&block.args)),
            Exit::Unreachable => "unreachable".into(),
        }
    }

    pub fn function_text(&self, id: FunctionId) -> String {
        let function = &self.functions[id];
        let mut lines =
            vec![format!("function {} -> ({})", self.name(id), list(&function.results))];
        for (id, block) in &function.blocks {
            let params = list(block.params.iter().map(|&var| typed(function, var)));
            lines.push(format!("  {id}({params}):"));
            lines.extend(
                block.body.iter().map(|it| format!("    {}", instruction_text(function, it))),
            );
            lines.push(format!("    {}", self.exit_text(block)));
        }
        lines.join("\n") + "\n"
    }
}

fn typed(function: &Function, var: Var) -> String {
    format!("{var}: {}", function.vars[var])
}

fn instruction_text(function: &Function, Instruction { result, op, args }: &Instruction) -> String {
    let result = result.map(|var| format!("{} = ", typed(function, var))).unwrap_or_default();
    match op {
        Op::Checked(_) => format!("{result}{op}{}", with_position(args)),
        _ => format!("{result}{op}({})", list(args)),
    }
}

impl Display for Module {
    fn fmt(&self, out: &mut Formatter) -> fmt::Result {
        for (id, constant) in self.statics.iter() {
            match constant {
                Static::String(text) => writeln!(out, "{id} = \"{}\"", text.escape_ascii())?,
                Static::Object { tag, fields, .. } => {
                    writeln!(out, "{id} = #{tag}({})", list(fields))?
                }
                Static::Closure(function, captured) => {
                    writeln!(out, "{id} = Closure[{function}]({})", list(captured))?;
                }
            }
        }
        self.functions.keys().try_for_each(|id| write!(out, "\n{}", self.function_text(id)))
    }
}
