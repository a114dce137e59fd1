//! The results of `stilt bench`, for people and for programs.

use super::child::Run;
use super::{Measurement, finished};
use serde::Serialize;
use std::time::Duration;

const BAR_WIDTH: f64 = 30.0;

impl Measurement {
    fn median(&self, time: impl Fn(&Run) -> Duration) -> f64 {
        let mut times: Vec<_> = self.runs.iter().map(time).collect();
        times.sort();
        (times[(times.len() - 1) / 2] + times[times.len() / 2]).as_secs_f64() / 2.0
    }

    fn last(&self) -> &Run {
        self.runs.last().expect("every engine runs")
    }

    fn timed_out(&self) -> bool {
        self.last().status.is_none()
    }

    fn compile_seconds(&self) -> f64 {
        self.median(|run| run.compile_time)
    }

    /// A lower bound if it timed out.
    fn run_seconds(&self) -> f64 {
        if self.timed_out() { self.last().time.as_secs_f64() } else { self.median(|run| run.time) }
    }

    fn peak_bytes(&self) -> u64 {
        self.runs.iter().map(|run| run.peak_bytes).max().unwrap_or_default()
    }

    /// A lower bound if the baseline timed out, and unknown if this engine did.
    fn speed_up(&self, baseline: &Self) -> Option<f64> {
        (!self.timed_out()).then(|| baseline.run_seconds() / self.run_seconds())
    }
}

#[derive(Serialize)]
struct Report {
    agree: bool,
    engines: Vec<EngineReport>,
}

#[derive(Serialize)]
struct EngineReport {
    engine: &'static str,
    compile_seconds: f64,
    run_seconds: f64,
    samples_seconds: Vec<f64>,
    peak_bytes: u64,
    speedup: Option<f64>,
    timed_out: bool,
    status: Option<i32>,
}

pub fn json(measurements: &[Measurement], agree: bool) -> String {
    let engine = |m: &Measurement| EngineReport {
        engine: m.engine,
        compile_seconds: m.compile_seconds(),
        run_seconds: m.run_seconds(),
        samples_seconds: m.runs.iter().map(|run| run.time.as_secs_f64()).collect(),
        peak_bytes: m.peak_bytes(),
        speedup: m.speed_up(&measurements[0]),
        timed_out: m.timed_out(),
        status: m.last().status,
    };
    let report = Report { agree, engines: measurements.iter().map(engine).collect() };
    serde_json::to_string_pretty(&report).expect("a report is plain data") + "\n"
}

pub fn text(measurements: &[Measurement], agree: bool) -> String {
    let baseline = &measurements[0];
    let slowest = measurements.iter().map(Measurement::run_seconds).fold(0.0, f64::max);
    let mut text = row(["engine", "compile", "run", "memory", "speed-up", "run time"]);
    for m in measurements {
        let bound = |of: &Measurement| if of.timed_out() { "> " } else { "" };
        let speed_up = m.speed_up(baseline).map(|ratio| format!("{}{ratio:.1}×", bound(baseline)));
        text += &row([
            m.engine,
            &time(m.compile_seconds()),
            &format!("{}{}", bound(m), time(m.run_seconds())),
            &format!("{:.1} MB", m.peak_bytes() as f64 / f64::from(1 << 20)),
            speed_up.as_deref().unwrap_or("-"),
            &bar(m.run_seconds() / slowest),
        ]);
    }
    if let Some((_, run)) = finished(measurements).next().filter(|_| agree) {
        let stopped = measurements.iter().any(Measurement::timed_out);
        let who = if stopped { "Every run that finished" } else { "Every engine" };
        text += &format!("\n{who} {}\n", run.summary());
    }
    text
}

fn row([engine, compile, run, memory, speed_up, bar]: [&str; 6]) -> String {
    format!("{engine:<6}{compile:>10}{run:>11}{memory:>11}{speed_up:>10}  {bar}\n")
}

fn time(seconds: f64) -> String {
    if seconds < 1.0 { format!("{:.1} ms", seconds * 1e3) } else { format!("{seconds:.2} s") }
}

/// Drawn in eighths of a character, and never empty.
fn bar(fraction: f64) -> String {
    const PARTS: [&str; 8] = ["", "▏", "▎", "▍", "▌", "▋", "▊", "▉"];
    let eighths = ((fraction * BAR_WIDTH * 8.0).round() as usize).max(1);
    "█".repeat(eighths / 8) + PARTS[eighths % 8]
}
