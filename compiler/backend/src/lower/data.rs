//! Builds values and takes them apart, as their forms dictate.

use super::form::Tagging;
use super::{Expr, Lowerer};
use crate::ir::op::{Comparison, Layout, Op};
use crate::ir::statics::Static;
use crate::ir::{Atom, Atoms, BlockId, Kind};
use smallvec::smallvec;
use stilt_core::data::ConstructorId;
use stilt_core::tree::Literal;
use stilt_core::types::Type;

/// The most computed words that a list literal holds before it puts them in cells.
const LIST_CHUNK: usize = 32;

impl Lowerer<'_> {
    pub(super) fn literal(&mut self, literal: &Literal) -> Atom {
        match *literal {
            Literal::Int(n) => Atom::Int(n),
            Literal::Float(x) => Atom::Float(x.to_bits()),
            Literal::Bool(truth) => Atom::Int(truth.into()),
            Literal::Char(code) => Atom::Int(code.into()),
            Literal::String(ref text) => self.module.statics.add(Static::String(text[..].into())),
        }
    }

    pub(super) fn case_of(&self, constructor: ConstructorId) -> usize {
        self.program.constructors[constructor].index as usize
    }

    pub(super) fn allocate(
        &mut self,
        layout: Layout,
        tag: u32,
        mutable: bool,
        fields: Atoms,
    ) -> Atom {
        if !mutable && fields.iter().all(|field| field.is_constant()) {
            return self.module.statics.add(Static::Object { layout, tag, fields });
        }
        self.code.compute(Kind::Pointer, Op::Allocate { layout, tag, mutable }, &fields)
    }

    /// An object that `==` may meet counts as mutable, so that the optimiser never shares it.
    pub(super) fn construct(&mut self, ty: Type, case: usize, fields: &[Atoms]) -> Atoms {
        let mutable =
            self.forms.form(ty).mutable || self.same.objects.contains(&ty) && !fields.is_empty();
        self.construct_as(ty, case, fields, mutable)
    }

    /// The value of an expression that applies a constructor to these fields.
    pub(super) fn construct_for(&mut self, expr: &Expr, case: usize, fields: &[Atoms]) -> Atoms {
        match self.same.objects.contains(&expr.ty) && self.program.is_constant(expr) {
            true => self.construct_as(expr.ty, case, fields, false),
            false => self.construct(expr.ty, case, fields),
        }
    }

    pub(super) fn construct_as(
        &mut self,
        ty: Type,
        index: usize,
        fields: &[Atoms],
        mutable: bool,
    ) -> Atoms {
        let form = self.forms.form(ty);
        let case = &form.cases[index];
        let mut words: Atoms = match case.object {
            Some(layout) => smallvec![Atom::Int(0); layout.shape.words.into()],
            None => form.words.iter().map(|kind| kind.filler()).collect(),
        };
        if case.object.is_none() && form.tagging != Tagging::Single {
            words[0] = Atom::Int(index as i64);
        }
        if self.forms.too_wide {
            return form.words.iter().map(|kind| kind.filler()).collect();
        }
        for (field, value) in case.fields.iter().zip(fields) {
            field.places.iter().zip(value).for_each(|(&at, &word)| words[usize::from(at)] = word);
        }
        let Some(layout) = case.object else { return words };
        let tag = if layout.tagged { index as u32 } else { 0 };
        smallvec![self.allocate(layout, tag, mutable, words)]
    }

    /// A value of one word as the type `to`, which is its own or `Any`.
    pub(super) fn convert(&mut self, word: Atom, from: Type, to: Type) -> Atoms {
        if from == to {
            return smallvec![word];
        }
        let case = self.forms.form(to).cases.iter().position(|case| case.fields[0].ty == from);
        self.construct(to, case.expect("`Any` has a constructor for it"), &[smallvec![word]])
    }

    pub(super) fn field(&mut self, ty: Type, case: usize, index: usize, value: &[Atom]) -> Atoms {
        let form = self.forms.form(ty);
        let (case, field) = (&form.cases[case], &form.cases[case].fields[index]);
        let Some(layout) = case.object else {
            return field.places.iter().map(|&at| value[usize::from(at)]).collect();
        };
        let words = self.forms.words(field.ty).into_iter().zip(&field.places);
        let mutable = field.mutable;
        words
            .map(|(kind, &index)| {
                self.code.compute(kind, Op::Field { layout, index, mutable }, value)
            })
            .collect()
    }

    pub(super) fn set_field(&mut self, ty: Type, index: usize, record: Atom, value: &[Atom]) {
        self.set_field_of_case(ty, 0, index, record, value);
    }

    pub(super) fn set_field_of_case(
        &mut self,
        ty: Type,
        case: usize,
        index: usize,
        record: Atom,
        value: &[Atom],
    ) {
        let case = &self.forms.form(ty).cases[case];
        let layout = case.object.expect("what can change is an object");
        for (&index, &word) in case.fields[index].places.iter().zip(value) {
            self.code.perform(Op::SetField { layout, index }, &[record, word]);
        }
    }

    /// Goes to the target for the value's constructor. Each may be listed once.
    pub(super) fn switch_on_case(
        &mut self,
        ty: Type,
        value: &[Atom],
        targets: &[(usize, BlockId)],
        mut default: BlockId,
    ) {
        let form = self.forms.form(ty);
        let mut keyed: Vec<_> =
            targets.iter().map(|&(case, target)| (case as i64, target)).collect();
        let tag = match form.tagging {
            Tagging::Single => {
                return self.code.jump(targets.first().map_or(default, |it| it.1), &[]);
            }
            Tagging::FirstWord => value[0],
            Tagging::Header => self.code.compute(Kind::Int, Op::Tag, value),
            Tagging::Pointer(full) => {
                // A pointer has no one key, so it must be the default.
                if let Some(at) = targets.iter().position(|&(case, _)| case == full) {
                    let mut all: Vec<_> =
                        (0..form.cases.len() as i64).map(|case| (case, default)).collect();
                    targets.iter().for_each(|&(case, target)| all[case].1 = target);
                    (keyed, default) = (all, targets[at].1);
                }
                return self.code.switch(value[0], keyed, default);
            }
        };
        if keyed.len() == form.cases.len() {
            default = keyed.iter().max().map_or(default, |it| it.1);
        }
        self.code.switch(tag, keyed, default);
    }

    /// Goes on only if this constructor made the value.
    pub(super) fn require_case(
        &mut self,
        ty: Type,
        value: &[Atom],
        case: usize,
        otherwise: BlockId,
    ) {
        let next = self.code.block();
        self.switch_on_case(ty, value, &[(case, next)], otherwise);
        self.code.enter(next);
    }

    /// Writes `body` for each constructor that a value can have. Each must end its block.
    pub(super) fn each_case(
        &mut self,
        ty: Type,
        value: &[Atom],
        mut body: impl FnMut(&mut Self, usize),
    ) {
        let cases = 0..self.forms.form(ty).cases.len();
        let possible = cases.filter(|&case| self.constructed.allows(&self.forms.types, ty, case));
        let targets: Vec<_> = possible.map(|case| (case, self.code.block())).collect();
        let impossible = self.code.block();
        self.switch_on_case(ty, value, &targets, impossible);
        for (case, block) in targets {
            self.code.enter(block);
            body(self, case);
        }
    }

    /// A long list is made in chunks, each linked to the last, so that few values are live at once.
    pub(super) fn list(&mut self, ty: Type, items: &[Expr], tail: &Expr) -> Atom {
        let cons = self.case_of(ConstructorId::CONS);
        let form = self.forms.form(ty);
        let layout = form.cases[cons].object.expect("a cell is an object");
        let link = Atom::Int(form.cases[cons].fields[1].places[0].into());
        let (mut first, mut open_cell) = (None, None);
        let has_identity = self.same.objects.contains(&ty);
        let (items, constants) = items.split_at(self.program.constant_from(items, tail));
        let mut attach = |it: &mut Self, heads: &mut Vec<Atoms>, tail: Option<Atom>| {
            let (mut list, mut last) = (tail.unwrap_or(Atom::Int(0)), None);
            for head in heads.drain(..).rev() {
                let open = tail.is_none() && last.is_none();
                list = it.construct_as(ty, cons, &[head, smallvec![list]], open || has_identity)[0];
                last.get_or_insert(list);
            }
            if let Some(cell) = std::mem::replace(&mut open_cell, last) {
                it.code.perform(Op::Link(layout), &[cell, link, list]);
            }
            *first.get_or_insert(list)
        };
        let (mut heads, mut computed) = (Vec::new(), 0);
        for item in items {
            let head = self.value(item);
            computed += head.iter().filter_map(|word| word.var()).count();
            heads.push(head);
            if computed >= LIST_CHUNK {
                attach(self, &mut heads, None);
                computed = 0;
            }
        }
        let tail = constants.iter().rfold(self.value(tail), |tail, item| {
            let head = self.value(item);
            self.construct_as(ty, cons, &[head, tail], false)
        })[0];
        attach(self, &mut heads, Some(tail))
    }

    pub(super) fn new_array(&mut self, item: Type, length: Atom, value: &[Atom]) -> Atom {
        let (shape, places) = self.forms.element(item);
        let mut args: Atoms = smallvec![length];
        args.resize(1 + value.len().max(1), Atom::Int(0));
        places.iter().zip(value).for_each(|(&at, &word)| args[1 + usize::from(at)] = word);
        self.code.compute(Kind::Pointer, Op::NewArray(shape), &args)
    }

    pub(super) fn array(&mut self, item: Type, items: &[Expr]) -> Atom {
        let first = match items.first() {
            Some(first) => self.value(first),
            None => self.filler(item),
        };
        let array = self.new_array(item, Atom::Int(items.len() as i64), &first);
        for (index, expr) in items.iter().enumerate().skip(1) {
            let value = self.value(expr);
            self.set_element(item, array, Atom::Int(index as i64), &value);
        }
        array
    }

    /// Words for a value that nothing will look at.
    pub(super) fn filler(&mut self, ty: Type) -> Atoms {
        self.forms.words(ty).iter().map(|kind| kind.filler()).collect()
    }

    pub(super) fn length(&mut self, array: Atom) -> Atom {
        self.code.compute(Kind::Int, Op::Length, &[array])
    }

    pub(super) fn require_length(&mut self, array: Atom, length: Atom, otherwise: BlockId) {
        let actual = self.length(array);
        let test = self.code.compare(Comparison::Equal, actual, length);
        self.code.require(test, otherwise);
    }

    pub(super) fn element(&mut self, item: Type, array: Atom, index: Atom) -> Atoms {
        let (shape, places) = self.forms.element(item);
        let words = self.forms.words(item).into_iter().zip(places);
        words
            .map(|(kind, at)| self.code.compute(kind, Op::Element(shape, at), &[array, index]))
            .collect()
    }

    pub(super) fn set_element(&mut self, item: Type, array: Atom, index: Atom, value: &[Atom]) {
        let (shape, places) = self.forms.element(item);
        for (at, &word) in places.into_iter().zip(value) {
            self.code.perform(Op::SetElement(shape, at), &[array, index, word]);
        }
    }
}
