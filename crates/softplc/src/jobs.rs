//! The way from the other threads to the one that scans.
//!
//! It is not a channel, whose receiver spins or blocks when it meets a sender that was pre-empted half way. Here the
//! scan thread only ever tries a lock, and a job's memory is freed by its caller.

use std::collections::VecDeque;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::thread::{self, Thread};

/// Jobs for the owner of an `S`. Each caller waits for its own, so there are never more than there are threads.
pub(crate) struct Queue<S>(Mutex<Option<VecDeque<Job<S>>>>);

/// Dropping it wakes its caller, whether or not it has been done.
pub(crate) struct Job<S> {
    task: Arc<dyn Task<S>>,
    // Dropped after `task`.
    _caller: Wake,
}

struct Wake(Thread);

impl Drop for Wake {
    fn drop(&mut self) {
        self.0.unpark();
    }
}

trait Task<S>: Send + Sync {
    fn run(&self, owned: &mut S);
}

/// Some work and then its result. The caller leaves the lock alone while the job exists.
impl<S, T: Send, F: FnOnce(&mut S) -> T + Send> Task<S> for Mutex<(Option<F>, Option<T>)> {
    fn run(&self, owned: &mut S) {
        let (work, result) = &mut *lock(self);
        *result = work.take().map(|work| work(owned));
    }
}

impl<S> Job<S> {
    pub fn run(self, owned: &mut S) {
        self.task.run(owned);
    }
}

impl<S> Queue<S> {
    pub fn new() -> Self {
        Self(Mutex::new(Some(VecDeque::new())))
    }

    /// Has `owner` do some work, and waits for the result. There is none once the queue is closed.
    pub fn call<T: Send + 'static>(
        &self,
        owner: &Thread,
        work: impl FnOnce(&mut S) -> T + Send + 'static,
    ) -> Option<T> {
        let mut task = Arc::new(Mutex::new((Some(work), None)));
        let job = Job { task: task.clone(), _caller: Wake(thread::current()) };
        lock(&self.0).as_mut()?.push_back(job);
        owner.unpark();
        loop {
            task = match Arc::try_unwrap(task) {
                Ok(task) => return task.into_inner().ok()?.1,
                Err(task) => task,
            };
            thread::park();
        }
    }

    /// Never waits. A caller that is in the way unparks the owner when it has finished.
    pub fn take(&self) -> Option<Job<S>> {
        self.0.try_lock().ok()?.as_mut()?.pop_front()
    }

    pub fn close(&self) {
        lock(&self.0).take();
    }
}

/// For data that a panic cannot leave half changed.
pub(crate) fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_job_is_done_once_and_closing_frees_every_caller() {
        const JOBS: u32 = 2000;
        let (queue, owner, mut count) = (Queue::new(), thread::current(), 0);
        let mut results: Vec<u32> = thread::scope(|scope| {
            let next = || queue.call(&owner, |count: &mut u32| std::mem::replace(count, *count + 1));
            let callers = [(); 4].map(|()| scope.spawn(move || std::iter::from_fn(next).collect::<Vec<_>>()));
            while count < JOBS {
                queue.take().map_or_else(thread::park, |job| job.run(&mut count));
            }
            queue.close();
            callers.into_iter().flat_map(|caller| caller.join().unwrap()).collect()
        });
        results.sort_unstable();
        assert!(results.into_iter().eq(0..JOBS));
    }
}
