//! The heap: two growing vectors, of cells and of bytes, and when to collect them.
//!
//! Allocating never collects. The machine collects at calls and in loops, where it knows the
//! roots, so a primitive may hold on to values as it pleases.

use super::code::Code;
use super::compact::compact;
use super::fault::{Fault, Result};
use super::room::reserve;
use super::settings::Settings;
use super::value::{Block, Extent, Tag, Text, Value};
use stilt_syntax::host::memory::admits;

/// How many bytes may be allocated between collections, however little is alive.
const ALLOWANCE: usize = 1 << 20;

pub struct Heap {
    cells: Vec<Value>,
    bytes: Vec<u8>,
    /// The size at which the next collection is due.
    threshold: usize,
    allowance: usize,
    limit: usize,
    pub collections: u64,
    pub most_alive: usize,
    /// The largest size at which it has been collected.
    peak: usize,
    /// How many bytes the collections have freed.
    freed: usize,
}

impl Heap {
    pub fn new(settings: &Settings) -> Self {
        let allowance = if settings.stress { 0 } else { ALLOWANCE };
        Self {
            cells: Vec::new(),
            bytes: Vec::new(),
            threshold: allowance.min(settings.max_heap.0),
            allowance,
            limit: settings.max_heap.0,
            collections: 0,
            most_alive: 0,
            peak: 0,
            freed: 0,
        }
    }

    #[inline]
    pub fn cell(&self, index: u32) -> Value {
        self.cells[index as usize]
    }

    #[inline]
    pub fn cells(&self, block: Block) -> &[Value] {
        &self.cells[block.range()]
    }

    #[inline]
    pub fn cells_mut(&mut self, block: Block) -> &mut [Value] {
        &mut self.cells[block.range()]
    }

    pub fn text(&self, text: Text) -> &[u8] {
        &self.bytes[self.extent(text)]
    }

    pub fn text_mut(&mut self, text: Text) -> &mut [u8] {
        let extent = self.extent(text);
        &mut self.bytes[extent]
    }

    fn extent(&self, text: Text) -> std::ops::Range<usize> {
        let Value::Extent(extent) = self.cell(text.0) else {
            unreachable!("a text names an extent")
        };
        extent.range()
    }

    pub fn copy_cells(&mut self, source: Block, from: usize, target: Block, to: usize, len: usize) {
        let from = source.start as usize + from;
        self.cells.copy_within(from..from + len, target.start as usize + to);
    }

    pub fn copy_bytes(&mut self, source: Text, from: usize, target: Text, to: usize, len: usize) {
        let (from, to) = (self.extent(source).start + from, self.extent(target).start + to);
        self.bytes.copy_within(from..from + len, to);
    }

    #[inline]
    pub fn block(&mut self, values: &[Value]) -> Result<Block> {
        if values.is_empty() {
            return Ok(Block::EMPTY);
        }
        let cells = &mut self.cells;
        reserve(cells, values.len())?;
        let block = Block { start: cells.len() as u32, len: values.len() as u32 };
        cells.extend_from_slice(values);
        Ok(block)
    }

    #[inline]
    pub fn compound(&mut self, tag: Tag, parts: &[Value]) -> Result<Value> {
        Ok(Value::Compound(tag, self.block(parts)?))
    }

    pub fn filled(&mut self, len: i64, value: Value) -> Result<Block> {
        let len = self.admit(len, size_of::<Value>())?;
        if len == 0 {
            return Ok(Block::EMPTY);
        }
        let start = self.cells.len();
        reserve(&mut self.cells, len as usize)?;
        self.cells.resize(start + len as usize, value);
        Ok(Block { start: start as u32, len })
    }

    pub fn zeros(&mut self, len: i64) -> Result<Text> {
        let len = self.admit(len, 1)?;
        let start = self.bytes.len();
        reserve(&mut self.bytes, len as usize)?;
        self.bytes.resize(start + len as usize, 0);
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
    pub fn size(&self) -> usize {
        size_of_val(&self.cells[..]) + self.bytes.len()
    }

    #[inline]
    pub fn collection_is_due(&self) -> bool {
        self.size() > self.threshold
    }

    /// Makes a collection due.
    pub fn hasten(&mut self) {
        self.threshold = 0;
    }

    /// `Primitive::HeapFigures`. There is one generation, and every collection is major.
    /// The heap has no gaps, so its size stands for what is resident.
    pub fn figures(&self) -> [usize; 8] {
        let size = self.size();
        let [allocated, used, peak, free] =
            [self.freed + size, size, self.peak.max(size), self.threshold.saturating_sub(size)]
                .map(|bytes| bytes / size_of::<i64>());
        [allocated, 0, 0, self.collections as usize, used, peak, free, used]
    }

    /// Keeps what the roots reach, and updates them.
    pub fn collect(&mut self, roots: [&mut [Value]; 2], code: &Code) -> Result<()> {
        let root_size: usize = roots.iter().map(|roots| size_of_val(*roots)).sum();
        let before = self.size();
        compact(&mut self.cells, &mut self.bytes, roots, code)?;
        let alive = self.size();
        self.freed += before - alive;
        self.peak = self.peak.max(before);
        self.collections += 1;
        self.most_alive = self.most_alive.max(alive);
        // Allowing as much allocation as the collection cost keeps the total linear.
        let wanted = self.allowance.max(alive + root_size);
        let growth = self.afford(wanted);
        self.threshold = (alive + growth).min(self.limit);
        // Any closer to a limit, the program would do little but collect.
        if alive > self.limit - self.limit / 8 {
            Err(Fault::OutOfMemory)
        } else if growth < wanted / 32 {
            Err(Fault::Exhausted)
        } else {
            Ok(())
        }
    }

    /// How much of this growth to allow: at most half of what the system has left, so that
    /// garbage never starves the stack. Gives back the capacity that it will not need.
    fn afford(&mut self, mut growth: usize) -> usize {
        let capacity = self.cells.capacity() * size_of::<Value>() + self.bytes.capacity();
        let unused = capacity - self.size();
        while growth > ALLOWANCE && 2 * growth > unused && !admits(2 * growth - unused) {
            growth -= growth / 4;
        }
        // Where there is plenty, some more is kept, so that its pages need not be mapped again.
        let ample = growth + 16 * ALLOWANCE;
        let kept = if unused <= 4 * ALLOWANCE || admits(4 * ample) { 2 * ample } else { growth };
        self.cells.shrink_to(self.cells.len() + kept / size_of::<Value>());
        self.bytes.shrink_to(self.bytes.len() + kept);
        growth
    }
}
