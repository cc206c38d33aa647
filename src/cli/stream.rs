//! Answering a stream in order, as it arrives, on several cores and in bounded memory.
//!
//! The main thread reads. It answers the first job and every large one itself, straight into the
//! output, so a single document starts no thread and is never copied. Other jobs go to workers in
//! batches of about a millisecond's work, and one more thread writes their answers in order. A batch
//! is sent early whenever the reader goes back to its file, because that may block.

use super::failure::{self, NO, Outcome};
use super::invocation::{Invocation, Remark, Writes};
use super::job::Job;
use super::reply::Reply;
use super::tally::Tally;
use crate::quote::abridged;
use std::cell::{Cell, OnceCell, RefCell};
use std::io::Write;
use std::rc::Rc;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::mpsc::{Receiver, Sender, SyncSender, channel, sync_channel};
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

const BATCH_TIME: Duration = Duration::from_millis(1);
const MAX_BATCH_JOBS: usize = 256;
const BATCHES_PER_WORKER: usize = 4;
/// Jobs with more rules or moves are answered one at a time, so that their memory does not add up.
const LARGE_JOB: u64 = 1 << 17;

/// Whether answers may be held in memory until their turn.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Answers {
    /// They are about as large as their questions.
    Compressed,
    /// They may be of any length, and must flow out as they are found.
    Unbounded,
    /// Each depends on those before it.
    InTurn,
}

/// Runs a read that may block, once all that was read before it is on its way out.
pub(super) type Pause = Rc<dyn Fn(&mut dyn FnMut())>;

/// Calls `answer` on each job that `open`'s iterator yields.
pub(super) fn answer_each<T: Send + 'static, I: Iterator<Item = Outcome<Job<T>>>>(
    invocation: &'static Invocation,
    answers: Answers,
    open: impl FnOnce(&Pause) -> Outcome<I>,
    answer: impl Fn(T, &mut Reply<'_>) -> Outcome + Send + Sync + 'static,
) -> Outcome {
    let answerer = Arc::new(Answerer { invocation, answer: Box::new(answer), room: 1.into() });
    let feeder = Rc::new(Feeder { answerer, batch: RefCell::default(), workers: OnceCell::new() });
    let paused = Rc::new(Cell::new(Duration::ZERO));
    let pause: Pause = Rc::new({
        let (feeder, paused) = (feeder.clone(), paused.clone());
        move |read| {
            let started = Instant::now();
            feeder.send();
            if answers == Answers::InTurn {
                // A failure shows again when the output is closed.
                let _ = invocation.transcript().out.flush();
            }
            invocation.progress.waiting(read);
            paused.set(paused.get() + started.elapsed());
        }
    });
    let mut started = Instant::now();
    let mut reading = Duration::ZERO;
    let outcome = open(&pause)?.zip(1..).try_for_each(|(job, number)| {
        reading += started.elapsed();
        let goes_on =
            |failure| failure::of_row(failure).is_some() && invocation.writes.is_for_each();
        if job.as_ref().is_err_and(|failure| !goes_on(failure)) {
            return job.map(drop);
        }
        let is_large = job.as_ref().is_ok_and(|job| job.size > LARGE_JOB);
        if number == 1 || answers != Answers::Compressed || is_large || feeder.workers().is_none() {
            feeder.drain();
            let transcript = &mut *invocation.transcript();
            let remark =
                feeder.answerer.one(number, job, &mut transcript.out, &mut transcript.tally)?;
            remark.iter().try_for_each(|remark| invocation.remark(transcript, remark))?;
            if answers != Answers::InTurn {
                transcript.out.flush()?;
            }
        } else {
            feeder.push(number, job);
        }
        started = Instant::now();
        Ok(())
    });
    feeder.drain();
    invocation.transcript().tally.reading += reading.saturating_sub(paused.get());
    outcome
}

/// Jobs, or the faults of the rows that they should have been, with their numbers.
type Batch<T> = Vec<(u64, Outcome<Job<T>>)>;

/// The reading thread's side of the work.
struct Feeder<T> {
    answerer: Arc<Answerer<T>>,
    batch: RefCell<Batch<T>>,
    workers: OnceCell<Option<Workers<T>>>,
}

/// Each batch goes to the workers with one end of a channel, and the writer gets the other end.
struct Workers<T> {
    batches: Sender<(Batch<T>, SyncSender<Finished>)>,
    in_order: SyncSender<Receiver<Finished>>,
}

const ALIVE: &str = "the threads last as long as the process";

impl<T: Send + 'static> Feeder<T> {
    /// The first call starts them. There are none for one job, or if the system gives no threads.
    fn workers(&self) -> Option<&Workers<T>> {
        let start = || {
            let invocation = self.answerer.invocation;
            let jobs = Some(invocation.jobs()).filter(|&jobs| jobs > 1)?;
            let (batches, waiting) = channel::<(Batch<T>, SyncSender<Finished>)>();
            let (in_order, due) = sync_channel(jobs.min(1 << 12) * BATCHES_PER_WORKER);
            std::thread::Builder::new().spawn(move || write_in_order(invocation, due)).ok()?;
            let waiting = Arc::new(Mutex::new(waiting));
            let worker = |_: &usize| {
                let (answerer, waiting) = (self.answerer.clone(), waiting.clone());
                let work = move || {
                    for (batch, writer) in std::iter::from_fn(|| waiting.lock().ok()?.recv().ok()) {
                        writer
                            .send(invocation.progress.working(|| answerer.all(batch)))
                            .expect(ALIVE);
                    }
                };
                std::thread::Builder::new().spawn(work).is_ok()
            };
            ((0..jobs).take_while(worker).count() > 0).then_some(Workers { batches, in_order })
        };
        self.workers.get_or_init(start).as_ref()
    }

    fn push(&self, number: u64, job: Outcome<Job<T>>) {
        self.batch.borrow_mut().push((number, job));
        if self.batch.borrow().len() >= self.answerer.room.load(Relaxed) {
            self.send();
        }
    }

    fn send(&self) {
        let batch = self.batch.take();
        if let (Some(Some(workers)), false) = (self.workers.get(), batch.is_empty()) {
            let (writer, due) = sync_channel(1);
            workers.batches.send((batch, writer)).expect(ALIVE);
            self.answerer.invocation.progress.waiting(|| workers.in_order.send(due)).expect(ALIVE);
        }
    }

    /// Returns once all that was read has been written: a channel with no room waits for its reader.
    fn drain(&self) {
        self.send();
        if let Some(Some(workers)) = self.workers.get() {
            let (writer, due) = sync_channel(0);
            let wait =
                || workers.in_order.send(due).is_ok() && writer.send(Finished::default()).is_ok();
            assert!(self.answerer.invocation.progress.waiting(wait), "{ALIVE}");
        }
    }
}

/// The answers for a batch, up to its first failure.
#[derive(Default)]
struct Finished {
    bytes: Vec<u8>,
    /// Each remark, after this many of the bytes.
    remarks: Vec<(usize, Remark)>,
    failure: Option<anyhow::Error>,
    tally: Tally,
}

fn write_in_order(invocation: &Invocation, due: Receiver<Receiver<Finished>>) {
    let write = |finished: Finished| {
        let transcript = &mut *invocation.transcript();
        transcript.tally.add(&finished.tally);
        let mut written = 0;
        for (end, remark) in &finished.remarks {
            transcript.out.write_all(&finished.bytes[written..*end])?;
            invocation.remark(transcript, remark)?;
            written = *end;
        }
        transcript.out.write_all(&finished.bytes[written..])?;
        transcript.out.flush()?;
        finished.failure.map_or(Ok(()), Err)
    };
    for finished in due.iter().flatten().filter(|finished| finished.tally.documents > 0) {
        // The main thread may be blocked on its input, so a failure ends the process from here.
        if let Err(failure) = invocation.progress.working(|| write(finished)) {
            invocation.finish(Err(failure));
        }
    }
}

type Answer<T> = dyn Fn(T, &mut Reply<'_>) -> Outcome + Send + Sync;

struct Answerer<T> {
    invocation: &'static Invocation,
    answer: Box<Answer<T>>,
    /// How many jobs like the latest take [`BATCH_TIME`].
    room: AtomicUsize,
}

impl<T> Answerer<T> {
    /// Answers one job, and gives the reason if the answer is no, or if it is a row that has failed.
    fn one(
        &self,
        number: u64,
        job: Outcome<Job<T>>,
        out: &mut dyn Write,
        tally: &mut Tally,
    ) -> Outcome<Option<Remark>> {
        let (started, invocation) = (Instant::now(), self.invocation);
        let is_row = job.is_err() || invocation.answers_rows();
        let (label, domain, line, value) = match job {
            Ok(Job { label, domain, line, value, .. }) => (label, Some(domain), line, Ok(value)),
            Err(bad) => (
                failure::of_row(&bad).and_then(|row| row.label()).map(String::from),
                None,
                None,
                Err(bad),
            ),
        };
        let label = label.as_deref();
        let place = || {
            let place = line.map_or(format!("document {number}"), |line| format!("line {line}"));
            label.iter().fold(place, |place, label| format!("{place} ({})", abridged(label)))
        };
        let mut reply =
            Reply { invocation, out, tally, label, domain, context: None, refusal: None };
        let outcome = value.and_then(|value| {
            (self.answer)(value, &mut reply).map_err(|failure| failure.context(place()))
        });
        reply.close();
        reply.tally.documents += 1;
        reply.tally.answering += started.elapsed();
        invocation.progress.documents.fetch_add(1, Relaxed);
        match outcome {
            Ok(()) => {
                if is_row && invocation.writes == Writes::Verdicts {
                    reply.value(if reply.refusal.is_some() { "no" } else { "yes" })?;
                }
                let remark =
                    |reason| Remark { code: NO, message: format!("{}: {reason}", place()) };
                Ok(reply.refusal.map(remark))
            }
            Err(failure) if is_row && !failure.is::<std::io::Error>() => {
                reply.missing(&failure)?;
                let (code, message) = (failure::exit_code(&failure), failure::message(&failure));
                Ok(Some(Remark { code, message }))
            }
            Err(failure) => Err(failure),
        }
    }

    fn all(&self, batch: Batch<T>) -> Finished {
        let mut done = Finished::default();
        for (number, job) in batch {
            match self.one(number, job, &mut done.bytes, &mut done.tally) {
                Ok(remark) => done.remarks.extend(remark.map(|remark| (done.bytes.len(), remark))),
                Err(failure) => return Finished { failure: Some(failure), ..done },
            }
        }
        let room = BATCH_TIME.div_duration_f64(done.tally.answering) * done.tally.documents as f64;
        self.room.store((room as usize).clamp(1, MAX_BATCH_JOBS), Relaxed);
        done
    }
}
