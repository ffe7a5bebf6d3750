//! Finds good parameters. Nothing here is trusted: doubles and the LP solver propose, and every
//! result goes through exact arithmetic and the checker.

pub mod epstein;
pub mod keeper;
pub mod lower;
mod lp;
pub mod pairing;
mod projection;
mod simplest;

use std::fmt::Arguments;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

/// When a search ends, and where its progress goes.
pub struct Control<'a> {
    start: Instant,
    time_limit: Option<Duration>,
    interrupted: &'a AtomicBool,
    progress: &'a (dyn Fn(Arguments) + Sync),
}

impl<'a> Control<'a> {
    pub fn new(
        time_limit: Option<Duration>,
        interrupted: &'a AtomicBool,
        progress: &'a (dyn Fn(Arguments) + Sync),
    ) -> Self {
        Self { start: Instant::now(), time_limit, interrupted, progress }
    }

    fn elapsed(&self) -> Duration {
        self.start.elapsed()
    }

    /// Whether this share of the time is used up, or the user has interrupted.
    fn is_past(&self, share: f64) -> bool {
        let late = |limit: Duration| self.elapsed().as_secs_f64() >= share * limit.as_secs_f64();
        self.interrupted.load(Ordering::Relaxed) || self.time_limit.is_some_and(late)
    }

    fn is_over(&self) -> bool {
        self.is_past(1.0)
    }

    fn report(&self, message: Arguments) {
        (self.progress)(message);
    }
}
