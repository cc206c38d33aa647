//! A bar on the terminal for work that lasts over a second.

use indicatif::{HumanCount, ProgressBar, ProgressStyle};
use std::sync::atomic::{AtomicIsize, AtomicU64, Ordering::Relaxed};
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

const TICK: Duration = Duration::from_millis(100);
const TICKS_BEFORE_SHOWING: u32 = 10;

/// How much work remains is not known in advance, so the bar sweeps instead of filling.
const SWEEP: [&str; 9] = [
    "[==    ]", "[ ==   ]", "[  ==  ]", "[   == ]", "[    ==]", "[   == ]", "[  ==  ]", "[ ==   ]",
    "",
];

/// What the threads of a tool report, and the bar that shows it.
///
/// Time spent waiting for another process is not work, so in a pipeline only the tool that holds
/// the others up shows a bar.
#[derive(Default)]
pub(super) struct Progress {
    pub(super) steps: Arc<AtomicU64>,
    pub(super) documents: AtomicU64,
    /// One less than the number of threads at work.
    extra_workers: AtomicIsize,
    display: Mutex<Display>,
}

#[derive(Default)]
struct Display {
    busy_ticks: u32,
    bar: Option<ProgressBar>,
}

impl Progress {
    /// Starts the thread that draws. Without it nothing is ever shown.
    pub(super) fn watch(self: &Arc<Self>, tool: &'static str) {
        let (progress, started) = (self.clone(), Instant::now());
        // The work matters more than its bar, so a failure to start the thread is ignored.
        let _ = std::thread::Builder::new().spawn(move || {
            loop {
                std::thread::sleep(TICK);
                progress.tick(tool, started.elapsed());
            }
        });
    }

    /// Runs `call` on a thread that otherwise waits.
    pub(super) fn working<T>(&self, call: impl FnOnce() -> T) -> T {
        self.shifted(1, call)
    }

    /// Runs `call`, which may block, on a thread that otherwise works.
    pub(super) fn waiting<T>(&self, call: impl FnOnce() -> T) -> T {
        self.shifted(-1, call)
    }

    fn shifted<T>(&self, workers: isize, call: impl FnOnce() -> T) -> T {
        self.extra_workers.fetch_add(workers, Relaxed);
        let result = call();
        self.extra_workers.fetch_sub(workers, Relaxed);
        result
    }

    /// Takes the bar off the terminal, until another second of work has passed.
    pub(super) fn clear(&self) {
        let mut display = self.display.lock().unwrap();
        display.busy_ticks = 0;
        if let Some(bar) = display.bar.take() {
            bar.finish_and_clear();
        }
    }

    fn tick(&self, tool: &str, elapsed: Duration) {
        let mut display = self.display.lock().unwrap();
        if self.extra_workers.load(Relaxed) < 0 {
            return;
        }
        display.busy_ticks += 1;
        if display.busy_ticks < TICKS_BEFORE_SHOWING {
            return;
        }
        let mut message = format!("{tool}: {} s", elapsed.as_secs());
        for (count, unit) in [(&self.documents, "documents"), (&*self.steps, "steps")] {
            if let count @ 2.. = count.load(Relaxed) {
                message += &format!(", {} {unit}", HumanCount(count));
            }
        }
        let style = || ProgressStyle::default_spinner().tick_strings(&SWEEP);
        let bar = display.bar.get_or_insert_with(|| ProgressBar::new_spinner().with_style(style()));
        bar.set_message(message);
        bar.tick();
    }
}
