//! The steps of a collection, and the roots that they start from.

use super::compaction::Forwarding;
use super::frames::Frames;
use super::marking::Marker;
use super::nursery::Nursery;
use super::object::{Extent, start};
use super::old::{Old, SHARED_WORDS};
use super::out_of_memory;
use super::policy::{LEAST_LIMIT, Policy, Survey};
use super::promotion::Tracer;
use super::remembered::Remembered;
use super::space::{Census, Space};
use super::statistics::Statistics;
use crate::abi::{Program, WORD};
use crate::machine::Mutator;
use crate::memory::Layout;
use crate::settings::Settings;
use crate::stack;
use alloc::vec::Vec;

/// Room for what one minor collection promotes past the limit.
const HEADROOM: usize = 64 << 20;

pub struct Collector {
    pub program: &'static Program,
    pub policy: Policy,
    stress: bool,
    pub nursery: Nursery,
    pub remembered: Remembered,
    pub tracer: Tracer,
    /// Built at the first collection, which many programs never reach.
    frames: Option<Frames>,
    /// Arrays made in the old generation since the last collection, with a young first value.
    pub unscanned: Vec<usize>,
    /// Under stress: the minor collections since the last major one.
    minors: usize,
    pub statistics: Statistics,
}

impl Collector {
    pub fn new(program: &'static Program, settings: &Settings, layout: &Layout) -> Option<Self> {
        let limit = settings.max_heap.0.max(LEAST_LIMIT);
        // Objects seldom move, so large ones may need more addresses than memory.
        let mut old = Old::new(Space::new(layout.old, layout.bitmap, 2 * limit + HEADROOM));
        let (policy, nursery) = Policy::new(limit, &mut old, layout.nursery)?;
        Some(Self {
            program,
            policy,
            stress: settings.stress,
            nursery,
            remembered: Remembered::new(if settings.stress { 2 } else { 1 << 18 }),
            tracer: Tracer::new(old, program.shapes),
            frames: None,
            unscanned: Vec::new(),
            minors: 0,
            statistics: Statistics::new(settings.statistics),
        })
    }

    /// Returns the heap pointer of an empty nursery. Under stress it has room for `bytes` only.
    pub fn restart(&mut self, bytes: usize) -> usize {
        self.nursery.restart(self.stress.then_some(bytes))
    }

    /// Allocates words, which the caller fills before anything else is allocated.
    ///
    /// # Safety
    /// As for `collect`.
    #[inline]
    pub unsafe fn allocate(
        &mut self,
        mutator: &mut Mutator,
        words: usize,
        roots: &mut [usize],
    ) -> *mut usize {
        let bytes = words.saturating_mul(WORD);
        if words <= SHARED_WORDS {
            if self.nursery.room(mutator.heap_pointer) < bytes {
                // SAFETY: as the caller vouches.
                unsafe { self.collect(mutator, roots, bytes, 0) };
            }
            mutator.heap_pointer -= bytes;
            return mutator.heap_pointer as *mut usize;
        }
        // SAFETY: as the caller vouches.
        unsafe { self.allocate_large(mutator, words, roots) }
    }

    #[inline(never)]
    unsafe fn allocate_large(
        &mut self,
        mutator: &mut Mutator,
        words: usize,
        roots: &mut [usize],
    ) -> *mut usize {
        let (bytes, majors) = (words.saturating_mul(WORD), self.statistics.major);
        let mut is_due = self.stress || self.policy.is_major_due(&self.tracer.old, bytes);
        loop {
            if is_due {
                // SAFETY: as the caller vouches.
                unsafe { self.collect(mutator, roots, 0, bytes) };
            }
            // A major collection has planned for this object, so the budget need not be asked.
            let is_planned = self.statistics.major > majors;
            if let Some(object) = self.tracer.old.allocate_large(words, !is_planned) {
                self.statistics.allocated += bytes;
                self.note_peak(0);
                return object;
            } else if is_planned {
                out_of_memory();
            }
            self.policy.hasten();
            is_due = true;
        }
    }

    fn tables(&self) -> usize {
        self.tracer.old.space.bitmap.bytes() + self.tracer.work.bytes() + self.remembered.bytes()
    }

    /// The memory that the heap holds. Until it has been full, the nursery is not all touched.
    #[inline(never)]
    fn resident(&self, young: usize) -> usize {
        let nursery = if self.statistics.minor == 0 { young } else { self.nursery.size() };
        self.tracer.old.space.mapped + self.tables() + nursery
    }

    fn note_peak(&mut self, more: usize) {
        self.statistics.peak = self.statistics.peak.max(self.resident(0) + more);
    }

    pub fn report(&mut self) {
        self.note_peak(0);
        self.statistics.report();
    }

    /// The words allocated and promoted; the minor and the major collections; and the words in
    /// use, resident at the peak, free in the nursery, and resident now.
    pub fn figures(&mut self, heap_pointer: usize) -> [usize; 8] {
        let young = self.nursery.allocated(heap_pointer);
        let (used, resident) = (self.tracer.old.used + young, self.resident(young));
        self.statistics.peak = self.statistics.peak.max(resident);
        let Statistics { allocated, promoted, minor, major, peak, .. } = self.statistics;
        let [allocated, promoted, used, peak, free, resident] =
            [allocated + young, promoted, used, peak, self.nursery.room(heap_pointer), resident]
                .map(|bytes| bytes / WORD);
        [allocated, promoted, minor, major, used, peak, free, resident]
    }

    /// Makes room for `young` bytes in the nursery and `old` bytes outside it.
    ///
    /// # Safety
    /// The program is suspended at a call with a stack map, and holds no pointer but those in
    /// its frames, its globals and `roots`.
    pub unsafe fn collect(
        &mut self,
        mutator: &mut Mutator,
        roots: &mut [usize],
        young: usize,
        old: usize,
    ) {
        let began = self.statistics.now();
        self.statistics.allocated += self.nursery.allocated(mutator.heap_pointer);
        // SAFETY: as the caller vouches.
        unsafe { self.minor(mutator.frame, roots) };
        let stack = stack::depth();
        self.statistics.stack = self.statistics.stack.max(stack);
        // Under stress, as often as keeps the cost of marking in proportion.
        let stressed = self.stress && self.minors << 12 >= self.tracer.old.used + stack;
        if stressed || self.policy.is_major_due(&self.tracer.old, old) {
            // SAFETY: the nursery has just been emptied.
            unsafe { self.major(mutator.frame, roots, old, stack) };
        }
        mutator.heap_pointer = self.restart(young);
        self.statistics.time += self.statistics.now() - began;
    }

    fn globals(&self) -> impl Iterator<Item = *mut usize> + use<> {
        let first = self.program.roots;
        (0..self.program.root_count).map(move |index| first.wrapping_add(index))
    }

    unsafe fn minor(&mut self, frame: usize, roots: &mut [usize]) {
        let (nursery, globals, program) = (self.nursery, self.globals(), self.program);
        let spacing = if self.stress { 3 } else { 500 };
        let frames = self.frames.get_or_insert_with(|| Frames::new(program, spacing));
        // SAFETY: these are all the places that may hold a young pointer.
        unsafe {
            let mut promote = |field: *mut usize| self.tracer.promote(nursery, field);
            frames.visit_recent(frame, &mut promote);
            globals.for_each(&mut promote);
            roots.iter_mut().for_each(|root| promote(root));
            self.remembered.drain(&mut promote);
            for array in self.unscanned.drain(..) {
                Extent::of(array, &program.shapes).each_pointer(start(array), &mut promote);
            }
        }
        if self.stress {
            nursery.poison();
        }
        self.minors += 1;
        self.statistics.minor += 1;
        self.statistics.promoted = self.tracer.promoted_words * WORD;
        self.note_peak(0);
    }

    /// Marks the old generation, perhaps compacts it, and plans for `wanted` more bytes in it.
    unsafe fn major(&mut self, frame: usize, roots: &mut [usize], wanted: usize, stack: usize) {
        let before = self.tracer.old.used;
        self.tracer.old.begin_marking();
        // SAFETY: as the caller vouches.
        let census = unsafe { self.mark(frame, roots, None) };
        let mut survey = Survey { before, census, wanted, stack, tables: self.tables() };
        self.note_peak(0);
        self.minors = 0;
        self.statistics.major += 1;
        self.statistics.live = self.statistics.live.max(self.tracer.old.used);
        // Under stress, gaps are left for long enough to be filled too.
        if (self.stress && self.statistics.major % 8 == 2)
            || self.policy.should_compact(&self.tracer.old, &self.nursery, &survey)
        {
            // SAFETY: the space has just been marked, from these roots.
            unsafe {
                if let Some(forwarding) = Forwarding::compact(&mut self.tracer.old.space) {
                    survey.census = self.mark(frame, roots, Some(&forwarding));
                    self.note_peak(forwarding.bytes());
                    self.statistics.compactions += 1;
                }
            }
        }
        if self.stress {
            self.tracer.old.space.poison();
        }
        self.policy.plan(&mut self.tracer.old, &mut self.nursery, &survey);
    }

    #[inline(never)]
    unsafe fn mark(
        &mut self,
        frame: usize,
        roots: &mut [usize],
        forwarding: Option<&Forwarding>,
    ) -> Census {
        let globals = self.globals();
        let Tracer { old, shapes, work, .. } = &mut self.tracer;
        let mut marker = Marker { space: &mut old.space, shapes, work, forwarding };
        // SAFETY: with the nursery empty, these are all the roots, and no two are the same.
        unsafe {
            let mut mark = |root: *mut usize| marker.mark(root);
            roots.iter_mut().for_each(|root| mark(root));
            globals.for_each(&mut mark);
            self.frames.iter().for_each(|frames| frames.visit_all(frame, &mut mark));
        }
        old.end_marking()
    }
}
