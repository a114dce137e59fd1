//! Growing the machine's vectors as far as the system allows.
//!
//! It is asked before the allocator is, so that something is always left for the small
//! allocations that cannot fail, and for reporting the error.

use super::fault::{Fault, Result};
use stilt_syntax::host::memory::admits;

/// A vector this small is not worth asking about.
const SMALL: usize = 256 << 10;

/// Makes room for `more` elements.
#[inline]
pub fn reserve<T>(vector: &mut Vec<T>, more: usize) -> Result<()> {
    if vector.capacity() - vector.len() >= more { Ok(()) } else { grow(vector, more) }
}

/// Doubles while there is plenty, and then takes smaller steps.
#[cold]
fn grow<T>(vector: &mut Vec<T>, more: usize) -> Result<()> {
    let (capacity, unused) = (vector.capacity(), vector.capacity() - vector.len());
    let bytes = |count: usize| count.saturating_mul(size_of::<T>());
    let [double, modest, least] =
        [capacity, capacity / 16, SMALL / size_of::<T>()].map(|step| step.max(more - unused));
    let step = if bytes(double) <= SMALL || admits(bytes(double).saturating_mul(8)) {
        Some(double)
    } else {
        [modest.max(least), least].into_iter().find(|&step| admits(bytes(step)))
    };
    let grown = step.and_then(|step| vector.try_reserve_exact(unused + step).ok());
    grown.ok_or(Fault::Exhausted)
}
