//! The library's hash tables, which compare as their bindings do when sorted by key.
//! Native code calls `Hashtbl._sorted_bindings` for that, but a primitive here can call nothing.

use super::fault::{Fault, Result};
use super::heap::Heap;
use super::value::{Block, Tag, Value};
use std::cmp::Ordering;

/// The link of a place that holds no binding.
const GAP: i64 = i64::MIN;

/// A key and its value, each as a block of one cell.
type Binding = [Block; 2];

/// The oldest binding of a key comes first.
pub fn sorted_bindings(
    table: Block,
    heap: &Heap,
    order: &impl Fn(Value, Value) -> Result<Ordering>,
) -> Result<Vec<Binding>> {
    use {Tag::Array, Value::Compound};
    let &[_, _, Compound(Array, links), Compound(Array, keys), Compound(Array, values), _] =
        heap.cells(table)
    else {
        return Err(Fault::Stuck);
    };
    if links.len > keys.len.min(values.len) {
        return Err(Fault::Stuck);
    }
    let bindings: Vec<_> = (0..links.len)
        .filter(|i| !matches!(heap.cell(links.start + i), Value::Int(GAP)))
        .map(|i| [keys, values].map(|array| Block { start: array.start + i, len: 1 }))
        .collect();
    merge_sort(&bindings, &|[a, _], [b, _]| order(heap.cell(a.start), heap.cell(b.start)))
}

/// The standard sort cannot be left when a comparison fails.
fn merge_sort<T: Copy>(items: &[T], order: &impl Fn(T, T) -> Result<Ordering>) -> Result<Vec<T>> {
    if items.len() < 2 {
        return Ok(items.to_vec());
    }
    let (left, right) = items.split_at(items.len() / 2);
    let mut right = merge_sort(right, order)?.into_iter().peekable();
    let mut merged = Vec::with_capacity(items.len());
    for item in merge_sort(left, order)? {
        while let Some(&other) = right.peek()
            && order(item, other)?.is_gt()
        {
            merged.extend(right.next());
        }
        merged.push(item);
    }
    merged.extend(right);
    Ok(merged)
}
