//! A stream of documents in any mixture of the three forms.

use super::input::Input;
use super::options::{Groups, ReadOptions};
use super::{binary, json};
use crate::{Document, Error, Result};
use std::io::BufRead;

/// Reads documents one at a time, telling their forms apart by content.
///
/// It holds one document at most. The first error ends the stream. Empty input gives no documents
/// and no error.
pub struct DocumentReader<R> {
    input: Input<R>,
    groups: Groups,
    source: String,
    failed: bool,
}

impl<R: BufRead> DocumentReader<R> {
    /// A reader of `input`.
    pub fn new(input: R, options: ReadOptions) -> Self {
        let groups = Groups::new(&options);
        Self { input: Input::new(input), groups, source: options.source, failed: false }
    }

    fn read(&mut self) -> Result<Option<Document>> {
        self.input.detect_encoding()?;
        loop {
            match self.input.peek(0)? {
                None => return Ok(None),
                Some(byte) if byte.is_ascii_whitespace() => self.input.consume(1),
                Some(b'{') => {
                    return json::read(&mut self.input, &mut self.groups, &self.source).map(Some);
                }
                Some(byte) if byte == binary::MAGIC[0] => {
                    return binary::read(&mut self.input, &mut self.groups).map(Some);
                }
                Some(_) => return Err(Error::invalid("text cannot be read yet")),
            }
        }
    }
}

impl<R: BufRead> Iterator for DocumentReader<R> {
    type Item = Result<Document>;

    fn next(&mut self) -> Option<Self::Item> {
        if self.failed {
            return None;
        }
        let next = self.read();
        self.failed = next.is_err();
        next.transpose()
    }
}
