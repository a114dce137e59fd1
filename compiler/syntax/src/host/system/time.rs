//! Clocks, and the local time zone.

use std::sync::LazyLock;
use std::time::{Instant, UNIX_EPOCH};

/// `Primitive::Clock`
pub fn clock(clock: i64) -> f64 {
    static START: LazyLock<Instant> = LazyLock::new(Instant::now);
    match clock {
        0 => processor_time(),
        1 => UNIX_EPOCH.elapsed().unwrap_or_default().as_secs_f64(),
        2 => START.elapsed().as_secs_f64(),
        _ => usage(clock >= 5)[usize::from(clock % 2 == 0)],
    }
}

fn processor_time() -> f64 {
    // SAFETY: C defines `clock` with this signature, and it has no preconditions.
    unsafe extern "C" {
        safe fn clock() -> libc::clock_t;
    }
    let ticks_a_second = if cfg!(unix) { 1e6 } else { 1e3 };
    clock() as f64 / ticks_a_second
}

/// The user time and the system time.
#[cfg(unix)]
fn usage(of_children: bool) -> [f64; 2] {
    let whose = if of_children { libc::RUSAGE_CHILDREN } else { libc::RUSAGE_SELF };
    // SAFETY: the structure is plain numbers, which the call fills.
    let usage = unsafe {
        let mut usage = std::mem::zeroed();
        libc::getrusage(whose, &mut usage);
        usage
    };
    [usage.ru_utime, usage.ru_stime].map(|time| time.tv_sec as f64 + time.tv_usec as f64 / 1e6)
}

#[cfg(not(unix))]
fn usage(of_children: bool) -> [f64; 2] {
    [if of_children { 0.0 } else { processor_time() }, 0.0]
}

/// `Primitive::TimeZone`
#[cfg(unix)]
pub fn zone(seconds: i64) -> i64 {
    // SAFETY: the structure is valid as zeros, and the call fills it or leaves it so.
    let date = unsafe {
        let mut date = std::mem::zeroed();
        libc::localtime_r(&(seconds as _), &mut date);
        date
    };
    i64::from(2 * date.tm_gmtoff as i32 + i32::from(date.tm_isdst > 0))
}

#[cfg(not(unix))]
pub fn zone(_: i64) -> i64 {
    0
}
