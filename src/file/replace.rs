//! Replacing a file whole or not at all, so that it keeps its owner and nothing is left beside it.

use std::fs::{self, File, Permissions};
use std::io::{self, ErrorKind, Read, Seek, SeekFrom};
use std::os::unix::fs::{MetadataExt, PermissionsExt, fchown};
use std::path::Path;
use std::sync::atomic::{AtomicI32, Ordering::SeqCst};
use std::sync::{Mutex, MutexGuard, PoisonError};

/// How much is copied before looking for a signal.
const CHUNK_BYTES: u64 = 1 << 24;

pub(super) fn folder(path: &Path) -> &Path {
    path.parent().filter(|parent| !parent.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// A file with no name, on the disk of `target`.
pub(super) fn scratch_beside(target: &Path) -> io::Result<File> {
    // Some file systems give it a name for a moment.
    let _held = HeldSignals::new();
    tempfile::tempfile_in(folder(target)).map_err(|error| in_folder(target, &error))
}

fn in_folder(target: &Path, error: &io::Error) -> io::Error {
    let cause = format!("cannot make a file in the folder {}: {error}", folder(target).display());
    io::Error::new(error.kind(), cause)
}

/// Gives `target` the bytes of `contents`.
pub(super) fn replace(target: &Path, contents: &mut File) -> io::Result<()> {
    // Dropped last, so a signal ends the process only once the copy is renamed or removed.
    let held = HeldSignals::new();
    // The umask applies to this mode, as it does to a shell's redirection.
    let mut copy = tempfile::Builder::new()
        .permissions(Permissions::from_mode(0o666))
        .tempfile_in(folder(target))
        .map_err(|error| in_folder(target, &error))?;
    if let Ok(old) = fs::metadata(target) {
        let new = copy.as_file().metadata()?;
        if (new.uid(), new.gid()) != (old.uid(), old.gid())
            && fchown(copy.as_file(), Some(old.uid()), Some(old.gid())).is_err()
        {
            return overwrite(target, contents);
        }
        copy.as_file().set_permissions(old.permissions())?;
    }
    contents.rewind()?;
    while io::copy(&mut contents.take(CHUNK_BYTES), copy.as_file_mut())? > 0 {
        if held.any_arrived() {
            return Err(ErrorKind::Interrupted.into());
        }
    }
    copy.as_file().sync_data()?;
    match copy.persist(target).map_err(|failure| failure.error) {
        // The file is a mount point, as it often is in a container.
        Err(error) if error.kind() == ErrorKind::ResourceBusy => overwrite(target, contents),
        result => result.map(drop),
    }
}

/// Writes into `target` itself, where no copy can take its place. What goes past its old end is
/// written first, so that a full disk shows while the old bytes are still whole.
fn overwrite(target: &Path, contents: &mut File) -> io::Result<()> {
    let mut file = File::options().write(true).open(target)?;
    let (old, new) = (file.metadata()?.len(), contents.metadata()?.len());
    let mut copy = |file: &mut File, start: u64, end: u64| {
        contents.seek(SeekFrom::Start(start))?;
        file.seek(SeekFrom::Start(start))?;
        io::copy(&mut contents.take(end.saturating_sub(start)), file)?;
        file.sync_data()
    };
    if let Err(error) = copy(&mut file, old, new) {
        return file.set_len(old).and(Err(error));
    }
    copy(&mut file, 0, old)?;
    file.set_len(new)
}

/// While this lives, the signals that ask a tool to stop are only noted. A mask would not do, since
/// other threads would get them.
struct HeldSignals {
    before: [(libc::c_int, libc::sigaction); 4],
    /// A second holder would take the first one's handlers for the process's own.
    _alone: MutexGuard<'static, ()>,
}

static ARRIVED: AtomicI32 = AtomicI32::new(0);

impl HeldSignals {
    fn new() -> Self {
        static HOLDER: Mutex<()> = Mutex::new(());
        extern "C" fn note(signal: libc::c_int) {
            ARRIVED.store(signal, SeqCst);
        }
        let _alone = HOLDER.lock().unwrap_or_else(PoisonError::into_inner);
        // SAFETY: zeroes are a valid `sigaction`, and the handler only stores to an atomic.
        let hold = |signal| unsafe {
            let mut before: libc::sigaction = std::mem::zeroed();
            libc::sigaction(signal, std::ptr::null(), &mut before);
            if before.sa_sigaction != libc::SIG_IGN {
                libc::signal(signal, note as *const () as libc::sighandler_t);
            }
            (signal, before)
        };
        Self {
            before: [libc::SIGHUP, libc::SIGINT, libc::SIGQUIT, libc::SIGTERM].map(hold),
            _alone,
        }
    }

    fn any_arrived(&self) -> bool {
        ARRIVED.load(SeqCst) != 0
    }
}

impl Drop for HeldSignals {
    fn drop(&mut self) {
        // SAFETY: each action is one that the system gave.
        unsafe {
            for (signal, before) in &self.before {
                libc::sigaction(*signal, before, std::ptr::null_mut());
            }
            if let signal @ 1.. = ARRIVED.swap(0, SeqCst) {
                libc::raise(signal);
            }
        }
    }
}
