//! Writing a file whole or not at all, as the tools' `-o` and Python's `save` do.

mod replace;

use replace::{folder, replace, scratch_beside};
use std::fs::{self, File};
use std::io::{self, Write};
use std::os::fd::{FromRawFd, RawFd};
use std::os::unix::fs::MetadataExt;
use std::path::{Path, PathBuf};

/// As many symbolic links as Linux follows.
const MAX_LINKS: usize = 40;

/// A destination that keeps its old contents until [`OutputFile::commit`].
///
/// A regular file keeps its owner and its mode, and a symbolic link is followed. A device, a FIFO,
/// a descriptor such as `/dev/stdout`, or the file that standard output or error already goes to is
/// written in place.
#[derive(Debug)]
pub struct OutputFile {
    pub(crate) file: File,
    /// The file that is replaced at the end. Until then the bytes go to one with no name, so that
    /// even a killed process leaves nothing behind.
    pub(crate) replaces: Option<PathBuf>,
}

impl OutputFile {
    /// Opens `path` for writing.
    ///
    /// # Errors
    /// If the file may not be written, or no other can be made beside it.
    pub fn open(path: &Path) -> io::Result<Self> {
        open(path).map(|(file, replaces)| Self { file, replaces })
    }

    /// Puts what was written in place. A signal that asks the process to stop waits until the file
    /// is either the old or the new.
    ///
    /// # Errors
    /// Those of the system, after which the file is as it was.
    pub fn commit(&mut self) -> io::Result<()> {
        self.replaces.take().map_or(Ok(()), |target| replace(&target, &mut self.file))
    }
}

impl Write for OutputFile {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.file.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

fn open(path: &Path) -> io::Result<(File, Option<PathBuf>)> {
    match destination(path) {
        Destination::Replaced(target) => {
            if let Ok(old) = fs::metadata(&target) {
                // Replacing it would lose what is written to it later.
                let is_same = |new: fs::Metadata| (new.dev(), new.ino()) == (old.dev(), old.ino());
                let standard = [libc::STDOUT_FILENO, libc::STDERR_FILENO].into_iter();
                let mut streams = standard.filter_map(duplicate_for_writing);
                if let Some(stream) = streams.find(|file| file.metadata().is_ok_and(is_same)) {
                    return Ok((stream, None));
                }
                // Renaming would get round the file's own permissions.
                File::options().write(true).open(&target)?;
            }
            Ok((scratch_beside(&target)?, Some(target)))
        }
        Destination::InPlace(descriptor) => match descriptor.and_then(duplicate_for_writing) {
            Some(file) => Ok((file, None)),
            None => Ok((File::options().append(true).open(path)?, None)),
        },
    }
}

enum Destination {
    /// A regular file, present or not.
    Replaced(PathBuf),
    /// A device, a FIFO, or an open descriptor. One of this process, as /dev/stdout is, has its number.
    InPlace(Option<RawFd>),
}

fn destination(path: &Path) -> Destination {
    let mut path = path.to_path_buf();
    for _ in 0..MAX_LINKS {
        let real_folder = fs::canonicalize(folder(&path)).unwrap_or_default();
        if real_folder.starts_with("/proc") || real_folder == Path::new("/dev/fd") {
            let is_here = |own| fs::canonicalize(own).is_ok_and(|own| own == real_folder);
            let is_own = ["/dev/fd", "/proc/self/fd", "/proc/thread-self/fd"].map(is_here);
            let number = path.file_name().and_then(|name| name.to_str()?.parse().ok());
            return Destination::InPlace(number.filter(|_| is_own.contains(&true)));
        }
        match fs::read_link(&path) {
            Ok(link) => path = folder(&path).join(link),
            Err(_) if path.is_file() || !path.exists() => return Destination::Replaced(path),
            Err(_) => break,
        }
    }
    Destination::InPlace(None)
}

/// A copy of `descriptor`, if that is open for writing. Unlike the same file opened again, it
/// shares its position with the shell's.
fn duplicate_for_writing(descriptor: RawFd) -> Option<File> {
    // SAFETY: both calls take any number, and the second gives a descriptor that nothing owns.
    unsafe {
        let flags = libc::fcntl(descriptor, libc::F_GETFL);
        if flags < 0 || flags & libc::O_ACCMODE == libc::O_RDONLY {
            return None;
        }
        let copy = libc::fcntl(descriptor, libc::F_DUPFD_CLOEXEC, 0);
        (copy >= 0).then(|| File::from_raw_fd(copy))
    }
}
