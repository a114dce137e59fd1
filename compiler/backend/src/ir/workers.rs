//! Shares the work on a module's functions among threads. Each job depends only on its own input,
//! and the results come back in order, so the output is the same however many threads there are.

use rayon_core::{ThreadPool, ThreadPoolBuilder};
use std::sync::mpsc::{TrySendError, sync_channel};
use std::sync::{Mutex, OnceLock};

/// The instructions that are worth waking another thread for.
const SHARE: usize = 600;
const MOST_THREADS: usize = 8;
/// How many jobs may wait for each helper.
const WAITING: usize = 8;
const STACK_SIZE: usize = 64 << 20;

/// By default, only the calling thread.
#[derive(Default)]
pub struct Workers {
    parallel: bool,
    helpers: OnceLock<Option<ThreadPool>>,
}

impl Workers {
    pub fn new(parallel: bool) -> Self {
        Self { parallel, helpers: OnceLock::new() }
    }

    /// They start when first needed. If the system refuses them, the caller works alone.
    fn helpers(&self, size: usize) -> Option<&ThreadPool> {
        let start = || {
            let others = std::thread::available_parallelism().ok()?.get().min(MOST_THREADS) - 1;
            let builder = ThreadPoolBuilder::new().num_threads(others).stack_size(STACK_SIZE);
            (others > 0).then(|| builder.build().ok())?
        };
        (self.parallel && size >= SHARE).then(|| self.helpers.get_or_init(start).as_ref())?
    }

    /// The calling thread makes the jobs, which come to `size` instructions, while the helpers
    /// begin on them. Each thread has a `scratch` of its own.
    pub fn map<Job: Send, Done: Send, Scratch>(
        &self,
        size: usize,
        jobs: impl Iterator<Item = Job>,
        scratch: impl Fn() -> Scratch + Sync,
        work: impl Fn(&mut Scratch, Job) -> Done + Sync,
    ) -> Vec<Done> {
        let mut own = scratch();
        let Some(helpers) = self.helpers(size) else {
            return jobs.map(|job| work(&mut own, job)).collect();
        };
        let (sender, queue) = sync_channel(WAITING * helpers.current_num_threads());
        let (queue, done) = (Mutex::new(queue), Mutex::new(Vec::new()));
        let perform = |scratch: &mut Scratch, (at, job): (usize, Job)| {
            let result = work(scratch, job);
            done.lock().expect("no thread panics while it holds the lock").push((at, result));
        };
        let drain = |scratch: &mut Scratch| {
            while let Some(job) = queue.lock().ok().and_then(|queue| queue.recv().ok()) {
                perform(scratch, job);
            }
        };
        helpers.in_place_scope(|scope| {
            scope.spawn_broadcast(|_, _| drain(&mut scratch()));
            for job in jobs.enumerate() {
                if let Err(TrySendError::Full(job)) = sender.try_send(job) {
                    perform(&mut own, job);
                }
            }
            drop(sender);
            drain(&mut own);
        });
        let mut done = done.into_inner().expect("no thread has panicked");
        done.sort_unstable_by_key(|&(at, _)| at);
        done.into_iter().map(|(_, result)| result).collect()
    }
}
