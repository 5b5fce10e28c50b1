//! Timing on a machine that may be busy.

use std::hint::black_box;
use std::time::Instant;

/// The least time of each contender, in seconds. They take turns, so that a slow spell meets them all.
pub fn race<const N: usize>(mut contenders: [&mut dyn FnMut(); N]) -> [f64; N] {
    let (start, mut best, mut rounds) = (Instant::now(), [f64::INFINITY; N], 0);
    while rounds < 3 || (rounds < 200 && start.elapsed().as_secs_f64() < 1.5) {
        for (contender, best) in contenders.iter_mut().zip(&mut best) {
            let lap = Instant::now();
            black_box(&mut *contender)();
            *best = best.min(lap.elapsed().as_secs_f64());
        }
        rounds += 1;
    }
    best
}
