//! The heap: a precise, generational collector.
//!
//! Objects are born in the nursery. A minor collection moves the survivors to the old generation,
//! and a major one marks that in place, so that its gaps can be filled again. If they go unused, it
//! also compacts. Large arrays are old from the start.

mod bitmap;
mod collector;
mod compaction;
mod frames;
mod marking;
mod nursery;
mod object;
mod old;
mod policy;
mod promotion;
mod remembered;
mod space;
mod statistics;

use crate::abi::{HEADER_MARK, Header, MAX_ELEMENT_WORDS, Program, WORD};
use crate::libc::{self, HUGE_PAGE};
use crate::machine::MUTATOR;
use crate::memory::{self, Layout};
use crate::settings::Settings;
use crate::strings::{Bytes, copy_bytes};
use crate::{Global, process};
use collector::Collector;
use core::slice;
use object::{array_words, start};
use stilt_limits::{Limit, Size};

/// Fills freed memory under stress. As a pointer it faults, and as a number it stands out.
const POISON: usize = 0x5a5a_dead_5a5a_dead;

/// So many zero bytes take no memory until they are used, since programs ask for more than they need.
const LEAST_BLANK: usize = 16 << 20;

static COLLECTOR: Global<Option<Collector>> = Global::new(None);
static LIMIT: Global<Size> = Global::new(Size(0));

/// Returns the first heap pointer.
pub fn create(program: &'static Program, settings: &Settings, layout: &Layout) -> Option<usize> {
    let collector = Collector::new(program, settings, layout)?;
    // SAFETY: the program has not started.
    unsafe {
        *LIMIT.get() = settings.max_heap;
        Some(COLLECTOR.get().insert(collector).restart(0))
    }
}

/// # Safety
/// The program has started, and no other reference to the collector is used again.
unsafe fn collector() -> &'static mut Collector {
    // SAFETY: `create` comes before the program.
    unsafe { COLLECTOR.get().as_mut().unwrap_unchecked() }
}

pub fn report_statistics() {
    // SAFETY: the program is ending, so a collection under way never resumes.
    unsafe { collector() }.report();
}

#[cold]
fn out_of_memory() -> ! {
    // SAFETY: the limit is written once, at the start.
    let limit = unsafe { *LIMIT.get() };
    if memory::is_short_of(limit) {
        memory::exhausted();
    }
    process::fail(0, format_args!("out of memory; {}", Limit("STILT_MAX_HEAP", limit)))
}

/// Compiled code has moved the heap pointer down by `bytes`, and out of the nursery.
pub unsafe extern "C" fn collect(bytes: usize) {
    // SAFETY: compiled code is suspended at a call with a stack map.
    unsafe {
        let mutator = MUTATOR.get();
        mutator.heap_pointer += bytes;
        collector().collect(mutator, &mut [], bytes, 0);
        mutator.heap_pointer -= bytes;
    }
}

pub unsafe extern "C" fn remember(field: *mut usize) {
    // SAFETY: compiled code is the caller.
    unsafe { collector() }.remembered.add(field);
}

pub unsafe extern "C" fn figures(into: Bytes, heap_pointer: usize) -> i64 {
    // SAFETY: compiled code is the caller.
    let figures = unsafe { collector() }.figures(heap_pointer);
    into.fill_from(figures.map(usize::to_le_bytes).as_flattened())
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn stilt_heap_hasten() {
    // SAFETY: compiled code is the caller.
    unsafe { collector() }.policy.hasten();
}

/// Makes an array whose every element is the words `a`, `b`, …, or the byte `a`, and leaves it in
/// [`Program::scratch`].
pub unsafe extern "C" fn make_array(
    header: Header,
    length: usize,
    a: usize,
    b: usize,
    c: usize,
    d: usize,
) {
    let shape = header.shape();
    let mut element: [usize; MAX_ELEMENT_WORDS] = [a, b, c, d];
    let words = array_words(shape, length).unwrap_or_else(|| out_of_memory());
    // SAFETY: compiled code is suspended at a call with a stack map, and the array is `words` long.
    unsafe {
        let collector = collector();
        let pointers = &mut element[..shape.pointers.into()];
        let is_blank = shape.words == 0 && a == 0 && length >= LEAST_BLANK;
        collector.tracer.old.space.is_lazy = is_blank;
        let array = collector.allocate(MUTATOR.get(), words, pointers);
        collector.tracer.old.space.is_lazy = false;
        let pointer = array as usize + HEADER_MARK;
        let young = |pointer: &usize| collector.nursery.contains(*pointer);
        if pointers.iter().any(young) && !young(&pointer) {
            collector.unscanned.push(pointer);
        }
        (*array, *array.add(1)) = (header.0 as usize, length);
        let contents = slice::from_raw_parts_mut(array.add(2), words - 2);
        match usize::from(shape.words) {
            0 if is_blank => blank(contents),
            0 => fill_bytes(contents, length, a as u8),
            1 => contents.fill(element[0]),
            n => contents.chunks_exact_mut(n).for_each(|it| it.copy_from_slice(&element[..n])),
        }
        *collector.program.scratch = pointer;
    }
}

fn blank(words: &mut [usize]) {
    let (before, rest) = words.split_at_mut(words.as_ptr().align_offset(HUGE_PAGE));
    let (pages, after) = rest.split_at_mut(rest.len() - rest.len() % (HUGE_PAGE / WORD));
    [before, after].into_iter().for_each(|part| part.fill(0));
    // SAFETY: these are whole pages, and ours.
    if !unsafe { libc::blank(pages.as_mut_ptr() as usize, size_of_val(pages)) } {
        pages.fill(0);
    }
}

fn fill_bytes(words: &mut [usize], length: usize, byte: u8) {
    let word = usize::from_ne_bytes([byte; WORD]);
    if let [whole @ .., last] = words {
        whole.fill(word);
        *last = word >> (length.wrapping_neg() % WORD * 8);
    }
}

/// Copies `count` elements between valid ranges of two arrays of one type.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn stilt_array_blit(
    source: usize,
    from: usize,
    target: usize,
    to: usize,
    count: usize,
) {
    // SAFETY: both are arrays with this header, and the library has checked the ranges.
    unsafe {
        let shape = Header(*start(target) as u64).shape();
        let size = (usize::from(shape.words) * WORD).max(1);
        let element = |array: usize, index: usize| (array + WORD + index * size) as *mut usize;
        let collector = collector();
        let nursery = collector.nursery;
        if shape.pointers > 0 && !nursery.contains(target) {
            for index in 0..count {
                for word in 0..shape.pointers.into() {
                    let field = element(target, to + index).add(word);
                    let value = *element(source, from + index).add(word);
                    if nursery.contains(value) && !nursery.contains(*field) {
                        collector.remembered.add(field);
                    }
                }
            }
        }
        copy_bytes(element(source, from).cast(), element(target, to).cast(), count * size);
    }
}
