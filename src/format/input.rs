//! The one place where bytes come in: look-ahead, line numbers and encodings.

use crate::{Error, Result};
use encoding_rs::{Decoder, DecoderResult, UTF_16BE, UTF_16LE};
use std::io::{self, Read};

const CHUNK: usize = 1 << 16;

/// A byte stream with unbounded look-ahead. Once UTF-16 is detected, it is delivered as UTF-8.
///
/// It asks its source for more only when a caller needs more, so a document is never held back
/// by the one after it.
pub(crate) struct ByteStream<R> {
    source: R,
    /// What has arrived and is not yet consumed is `buffer[start..end]`.
    buffer: Vec<u8>,
    start: usize,
    end: usize,
    exhausted: bool,
    utf16: Option<Decoder>,
    /// The number of the current line. Binary documents count as none.
    pub(crate) line: usize,
}

impl<R: Read> ByteStream<R> {
    pub(crate) fn new(source: R) -> Self {
        let buffer = vec![0; CHUNK];
        Self { source, buffer, start: 0, end: 0, exhausted: false, utf16: None, line: 1 }
    }

    /// What has arrived and is not yet consumed.
    #[inline]
    pub(crate) fn available(&self) -> &[u8] {
        &self.buffer[self.start..self.end]
    }

    #[inline]
    pub(crate) fn consume(&mut self, count: usize) {
        debug_assert!(count <= self.end - self.start);
        self.start += count;
    }

    /// The byte `offset` places ahead, or `None` past the end of the stream.
    #[inline]
    pub(crate) fn peek(&mut self, offset: usize) -> Result<Option<u8>> {
        while offset >= self.end - self.start {
            if !self.fetch()? {
                return Ok(None);
            }
        }
        Ok(Some(self.buffer[self.start + offset]))
    }

    /// Whether `prefix` comes next. Waits for no byte past the first that differs.
    pub(crate) fn starts_with(&mut self, prefix: &[u8]) -> Result<bool> {
        for (offset, &byte) in prefix.iter().enumerate() {
            if self.peek(offset)? != Some(byte) {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Waits for more of the stream. False if there is no more.
    #[cold]
    pub(crate) fn fetch(&mut self) -> Result<bool> {
        if self.exhausted {
            return Ok(false);
        }
        if self.start > 0 {
            self.buffer.copy_within(self.start..self.end, 0);
            (self.start, self.end) = (0, self.end - self.start);
        }
        if self.buffer.len() < self.end + CHUNK {
            self.buffer.try_reserve(CHUNK).map_err(|_| out_of_memory())?;
            self.buffer.resize(self.end + CHUNK, 0);
        }
        let count = loop {
            match self.source.read(&mut self.buffer[self.end..][..CHUNK]) {
                Ok(count) => break count,
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                Err(error) => return Err(Error::invalid(format!("cannot be read: {error}"))),
            }
        };
        self.exhausted = count == 0;
        let fresh = self.end;
        self.end += count;
        self.transcode_from(fresh)?;
        Ok(count > 0)
    }

    /// The length of the current line without its ending, all of which is then available.
    #[inline]
    pub(crate) fn line_length(&mut self) -> Result<usize> {
        let mut searched = 0;
        loop {
            // Stopping at NUL refuses a device or a disk image without first holding all of it.
            if let Some(found) = memchr::memchr3(b'\n', b'\r', 0, &self.available()[searched..]) {
                if self.available()[searched + found] == 0 {
                    return Err(Error::invalid(format!(
                        "line {} has a NUL byte: this is neither text nor an intact binary document",
                        self.line
                    )));
                }
                return Ok(searched + found);
            }
            searched = self.available().len();
            if !self.fetch()? {
                return Ok(searched);
            }
        }
    }

    /// Consumes the `length` bytes left of the current line, and its LF, CRLF or CR.
    #[inline]
    pub(crate) fn finish_line(&mut self, length: usize) -> Result<()> {
        self.consume(length);
        if self.peek(0)? == Some(b'\r') {
            self.consume(1);
        }
        if self.peek(0)? == Some(b'\n') {
            self.consume(1);
        }
        self.line += 1;
        Ok(())
    }

    /// Consumes the byte-order marks where a file may begin, and switches to UTF-16 on its evidence.
    pub(crate) fn detect_encoding(&mut self) -> Result<()> {
        if self.utf16.is_none() {
            if self.starts_with(b"\xff\xfe\0\0")? || self.starts_with(b"\0\0\xfe\xff")? {
                return Err(Error::invalid("the text is in UTF-32; save it as UTF-8"));
            }
            let is_text = |byte: u8| byte.is_ascii_graphic() || byte.is_ascii_whitespace();
            let encoding = match (self.peek(0)?, self.peek(1)?) {
                (Some(0xff), Some(0xfe)) => Some(UTF_16LE),
                (Some(0xfe), Some(0xff)) => Some(UTF_16BE),
                (Some(byte), Some(0)) if is_text(byte) => Some(UTF_16LE),
                (Some(0), Some(byte)) if is_text(byte) => Some(UTF_16BE),
                _ => None,
            };
            if let Some(encoding) = encoding {
                self.utf16 = Some(encoding.new_decoder_without_bom_handling());
                self.transcode_from(self.start)?;
            }
        }
        while self.starts_with("\u{feff}".as_bytes())? {
            self.consume(3);
        }
        Ok(())
    }

    /// Replaces the bytes from `fresh` on by their UTF-8, if the stream is UTF-16.
    fn transcode_from(&mut self, fresh: usize) -> Result<()> {
        if let Some(utf16) = &mut self.utf16 {
            let bytes = &self.buffer[fresh..self.end];
            let room = utf16.max_utf8_buffer_length(bytes.len()).ok_or_else(out_of_memory)?;
            let mut text = String::with_capacity(room);
            let (outcome, _) =
                utf16.decode_to_string_without_replacement(bytes, &mut text, self.exhausted);
            if outcome != DecoderResult::InputEmpty {
                return Err(Error::invalid("the text starts as UTF-16, but is cut or damaged"));
            }
            self.buffer.truncate(fresh);
            self.buffer.try_reserve(text.len()).map_err(|_| out_of_memory())?;
            self.buffer.extend_from_slice(text.as_bytes());
            self.end = self.buffer.len();
        }
        Ok(())
    }
}

pub(crate) fn out_of_memory() -> Error {
    Error::limit("the input does not fit in memory")
}
