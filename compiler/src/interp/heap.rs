//! The heap: two growing vectors, of cells and of bytes, and a copying collector for them.
//!
//! Allocating never collects. The machine collects at calls and in loops, where it knows the
//! roots, so a primitive may hold on to values as it pleases.

use super::code::Code;
use super::fault::{Fault, Result};
use super::settings::Settings;
use super::value::{Block, Extent, Shape, Text, Value};
use std::mem::{replace, take};

/// How many bytes may be allocated between collections, however little is alive.
const ALLOWANCE: usize = 1 << 20;

#[derive(Default)]
struct Space {
    cells: Vec<Value>,
    bytes: Vec<u8>,
}

impl Space {
    fn size(&self) -> usize {
        size_of_val(&self.cells[..]) + self.bytes.len()
    }
}

pub struct Heap {
    space: Space,
    /// The last space, kept while it is small so that its pages need not be mapped again.
    spare: Space,
    /// The size at which the next collection is due.
    threshold: usize,
    allowance: usize,
    limit: usize,
    pub collections: u64,
    pub most_alive: usize,
}

/// Makes room for `more` elements. Under a cap on address space, doubling may be too much.
#[inline]
pub fn reserve<T>(vector: &mut Vec<T>, more: usize) -> Result<()> {
    if vector.capacity() - vector.len() >= more { Ok(()) } else { grow(vector, more) }
}

#[cold]
fn grow<T>(vector: &mut Vec<T>, more: usize) -> Result<()> {
    let modest = more.saturating_add(vector.len() / 16);
    let grown = vector.try_reserve(more).or_else(|_| vector.try_reserve_exact(modest));
    grown.map_err(|_| Fault::OutOfMemory)
}

impl Heap {
    pub fn new(settings: &Settings) -> Self {
        let allowance = if settings.stress { 0 } else { ALLOWANCE };
        Self {
            space: Space::default(),
            spare: Space::default(),
            threshold: allowance.min(settings.max_heap.0),
            allowance,
            limit: settings.max_heap.0,
            collections: 0,
            most_alive: 0,
        }
    }

    #[inline]
    pub fn cell(&self, index: u32) -> Value {
        self.space.cells[index as usize]
    }

    #[inline]
    pub fn cells(&self, block: Block) -> &[Value] {
        &self.space.cells[block.range()]
    }

    #[inline]
    pub fn cells_mut(&mut self, block: Block) -> &mut [Value] {
        &mut self.space.cells[block.range()]
    }

    pub fn text(&self, text: Text) -> &[u8] {
        &self.space.bytes[self.extent(text)]
    }

    pub fn text_mut(&mut self, text: Text) -> &mut [u8] {
        let extent = self.extent(text);
        &mut self.space.bytes[extent]
    }

    fn extent(&self, text: Text) -> std::ops::Range<usize> {
        let Value::Extent(extent) = self.cell(text.0) else {
            unreachable!("a text names an extent")
        };
        extent.range()
    }

    pub fn copy_cells(&mut self, source: Block, from: usize, target: Block, to: usize, len: usize) {
        let from = source.start as usize + from;
        self.space.cells.copy_within(from..from + len, target.start as usize + to);
    }

    pub fn copy_bytes(&mut self, source: Text, from: usize, target: Text, to: usize, len: usize) {
        let (from, to) = (self.extent(source).start + from, self.extent(target).start + to);
        self.space.bytes.copy_within(from..from + len, to);
    }

    #[inline]
    pub fn block(&mut self, values: &[Value]) -> Result<Block> {
        if values.is_empty() {
            return Ok(Block::EMPTY);
        }
        let cells = &mut self.space.cells;
        reserve(cells, values.len())?;
        let block = Block { start: cells.len() as u32, len: values.len() as u32 };
        cells.extend_from_slice(values);
        Ok(block)
    }

    #[inline]
    pub fn compound(&mut self, shape: Shape, parts: &[Value]) -> Result<Value> {
        Ok(Value::Compound(shape, self.block(parts)?))
    }

    pub fn filled(&mut self, len: i64, value: Value) -> Result<Block> {
        let len = self.admit(len, size_of::<Value>())?;
        if len == 0 {
            return Ok(Block::EMPTY);
        }
        let start = self.space.cells.len();
        reserve(&mut self.space.cells, len as usize)?;
        self.space.cells.resize(start + len as usize, value);
        Ok(Block { start: start as u32, len })
    }

    pub fn zeros(&mut self, len: i64) -> Result<Text> {
        let len = self.admit(len, 1)?;
        let start = self.space.bytes.len();
        reserve(&mut self.space.bytes, len as usize)?;
        self.space.bytes.resize(start + len as usize, 0);
        Ok(Text(self.block(&[Value::Extent(Extent { start, len })])?.start))
    }

    pub fn string(&mut self, bytes: &[u8]) -> Result<Value> {
        let text = self.zeros(bytes.len() as i64)?;
        self.text_mut(text).copy_from_slice(bytes);
        Ok(Value::String(text))
    }

    /// Refuses a length that the limit could never hold.
    fn admit(&self, len: i64, element_size: usize) -> Result<u32> {
        let fits = |len: &u32| *len as usize <= self.limit / element_size;
        u32::try_from(len).ok().filter(fits).ok_or(Fault::OutOfMemory)
    }

    #[inline]
    pub fn collection_is_due(&self) -> bool {
        self.space.size() > self.threshold
    }

    /// Copies what the roots reach into a new space, breadth first, and updates them.
    pub fn collect(&mut self, roots: [&mut [Value]; 2], code: &Code) -> Result<()> {
        let mut to = take(&mut self.spare);
        reserve(&mut to.cells, self.space.cells.len())?;
        reserve(&mut to.bytes, self.space.bytes.len())?;
        let root_size: usize = roots.iter().map(|roots| size_of_val(*roots)).sum();
        let mut copier = Copier { from: &mut self.space, to, code };
        for root in roots.into_iter().flatten() {
            *root = copier.copy(*root);
        }
        let mut scanned = 0;
        while let Some(&cell) = copier.to.cells.get(scanned) {
            copier.to.cells[scanned] = copier.copy(cell);
            scanned += 1;
        }
        let to = copier.to;
        let mut from = replace(&mut self.space, to);
        if from.size() <= 16 * ALLOWANCE {
            from.cells.clear();
            from.bytes.clear();
            self.spare = from;
        }
        self.plan_next_collection(root_size)
    }

    /// Allows as much allocation as the last collection cost, which keeps the total linear.
    fn plan_next_collection(&mut self, root_size: usize) -> Result<()> {
        let alive = self.space.size();
        self.collections += 1;
        self.most_alive = self.most_alive.max(alive);
        self.threshold = (alive + self.allowance.max(alive + root_size)).min(self.limit);
        if alive > self.limit - self.limit / 8 { Err(Fault::OutOfMemory) } else { Ok(()) }
    }
}

struct Copier<'a> {
    from: &'a mut Space,
    to: Space,
    code: &'a Code,
}

impl Copier<'_> {
    /// The same value, with what it directly refers to moved to the new space.
    #[inline]
    fn copy(&mut self, mut value: Value) -> Value {
        match &mut value {
            Value::Compound(_, block) | Value::Partial(block) | Value::Surplus(_, block) => {
                block.start = self.forward(*block)
            }
            Value::String(Text(start)) | Value::Bytes(Text(start)) => {
                *start = self.forward(Block { start: *start, len: 1 });
            }
            Value::Closure(closure) => {
                let len = self.code.functions[closure.function].captures;
                closure.captured = self.forward(Block { start: closure.captured, len });
            }
            Value::Extent(extent) => {
                let bytes = &self.from.bytes[extent.range()];
                extent.start = self.to.bytes.len();
                self.to.bytes.extend_from_slice(bytes);
            }
            _ => {}
        }
        value
    }

    #[inline]
    fn forward(&mut self, block: Block) -> u32 {
        match &mut self.from.cells[block.range()] {
            [] => Block::EMPTY.start,
            [Value::Moved(start), ..] => *start,
            cells => {
                let start = self.to.cells.len() as u32;
                self.to.cells.extend_from_slice(cells);
                cells[0] = Value::Moved(start);
                start
            }
        }
    }
}
