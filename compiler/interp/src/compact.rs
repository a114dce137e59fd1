//! The collector. It marks the live cells and slides them down in place, so that a program can
//! fill nearly all the memory there is. A cell's new index is the number of live cells before it.

use super::code::Code;
use super::fault::Result;
use super::room::reserve;
use super::value::{Block, Text, Value};

/// Keeps what the roots reach, and updates them. A failure leaves everything as it was.
pub fn compact(
    cells: &mut Vec<Value>,
    bytes: &mut Vec<u8>,
    roots: [&mut [Value]; 2],
    code: &Code,
) -> Result<()> {
    let mut live = Live::new(cells.len(), code)?;
    roots.iter().try_for_each(|roots| live.mark(roots, cells))?;
    live.count();
    roots.into_iter().flatten().for_each(|root| live.relocate(root));

    let (mut cells_kept, mut bytes_kept) = (0, 0);
    for (first, group) in (0..).step_by(GROUP).zip(&live.groups) {
        let mut marks = group.marks;
        while marks != 0 {
            let from = first + marks.trailing_zeros() as usize;
            marks &= marks - 1;
            cells[cells_kept] = cells[from];
            match &mut cells[cells_kept] {
                // Texts have their bytes in the same order as their cells.
                Value::Extent(extent) => {
                    bytes.copy_within(extent.range(), bytes_kept);
                    extent.start = bytes_kept;
                    bytes_kept += extent.len as usize;
                }
                value => live.relocate(value),
            }
            cells_kept += 1;
        }
    }
    cells.truncate(cells_kept);
    bytes.truncate(bytes_kept);
    Ok(())
}

const GROUP: usize = u64::BITS as usize;

/// What is known of some cells in a row.
#[derive(Clone, Copy, Default)]
struct Group {
    marks: u64,
    live_before: u32,
}

struct Live<'a> {
    groups: Vec<Group>,
    code: &'a Code,
}

impl<'a> Live<'a> {
    fn new(cells: usize, code: &'a Code) -> Result<Self> {
        let mut groups = Vec::new();
        reserve(&mut groups, cells.div_ceil(GROUP))?;
        groups.resize(cells.div_ceil(GROUP), Group::default());
        Ok(Self { groups, code })
    }

    /// The start and the length of the cells that a value refers to, if there are any.
    #[inline(always)]
    fn block<'v>(&self, value: &'v mut Value) -> Option<(&'v mut u32, u32)> {
        let (start, len) = match value {
            Value::Compound(_, block) | Value::Partial(block) | Value::Surplus(_, block) => {
                (&mut block.start, block.len)
            }
            Value::String(Text(start)) | Value::Bytes(Text(start)) => (start, 1),
            Value::Closure(closure) => {
                (&mut closure.captured, self.code.functions[closure.function].captures)
            }
            _ => return None,
        };
        (len > 0).then_some((start, len))
    }

    /// Marks depth first. A block waits only while it has more to visit, so neither a long list
    /// nor a wide array makes many wait.
    fn mark(&mut self, roots: &[Value], cells: &[Value]) -> Result<()> {
        let (mut values, mut waiting) = (roots, Vec::new());
        loop {
            let Some((&(mut value), rest)) = values.split_first() else {
                let Some(next) = waiting.pop() else { return Ok(()) };
                values = next;
                continue;
            };
            values = rest;
            if let Some((&mut start, len)) = self.block(&mut value)
                && self.mark_block(Block { start, len })
            {
                if !rest.is_empty() {
                    reserve(&mut waiting, 1)?;
                    waiting.push(rest);
                }
                values = &cells[Block { start, len }.range()];
            }
        }
    }

    /// Gives whether the block is newly marked.
    #[inline(always)]
    fn mark_block(&mut self, block: Block) -> bool {
        let (mut group, mut bit) = (block.start as usize / GROUP, block.start as usize % GROUP);
        if self.groups[group].marks >> bit & 1 != 0 {
            return false;
        }
        let mut len = block.len as usize;
        while bit + len > GROUP {
            self.groups[group].marks |= u64::MAX << bit;
            (group, len, bit) = (group + 1, len - (GROUP - bit), 0);
        }
        self.groups[group].marks |= u64::MAX >> (GROUP - len) << bit;
        true
    }

    fn count(&mut self) {
        let mut total = 0;
        for group in &mut self.groups {
            group.live_before = total;
            total += group.marks.count_ones();
        }
    }

    #[inline(always)]
    fn relocate(&self, value: &mut Value) {
        if let Some((start, _)) = self.block(value) {
            let Group { marks, live_before } = self.groups[*start as usize / GROUP];
            *start = live_before + (marks & !(u64::MAX << (*start as usize % GROUP))).count_ones();
        }
    }
}
