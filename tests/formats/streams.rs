//! Documents one after another, through pipes that deliver what they like.

use crate::{FORMATS, assert_says, read_all, read_one, read_with, written};
use raag_slp::format::{DocumentReader, Format, ReadOptions, parse_group, write_document};
use raag_slp::{Document, Result};
use std::io::{self, BufReader, Read, Write};
use std::sync::Arc;

struct Trickle<'a>(&'a [u8]);

impl Read for Trickle<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.0.read(&mut buffer[..1])
    }
}

/// As `read_all`, from a source that gives one byte at a time.
pub fn read_by_bytes(bytes: &[u8]) -> Result<Vec<Document>> {
    DocumentReader::new(BufReader::new(Trickle(bytes)), ReadOptions::new("in")).collect()
}

struct Broken;

impl Read for Broken {
    fn read(&mut self, _: &mut [u8]) -> io::Result<usize> {
        Err(io::Error::other("the disk is on fire"))
    }
}

impl Write for Broken {
    fn write(&mut self, _: &[u8]) -> io::Result<usize> {
        Err(io::ErrorKind::BrokenPipe.into())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

fn sample() -> Document {
    read_one("group path:3\nlabel one\nu: a b^-1")
}

#[test]
fn forms_mix_in_any_order_and_share_their_group() {
    let forms = FORMATS.map(|format| written(&sample(), format));
    let stream = [0, 0, 1, 0, 2, 1, 1, 2, 2, 0].map(|form| &forms[form][..]).concat();
    for documents in [read_all(&stream).unwrap(), read_by_bytes(&stream).unwrap()] {
        assert_eq!(documents, vec![sample(); 10]);
        assert!(documents.iter().all(|each| Arc::ptr_eq(each.group(), documents[0].group())));
    }
}

#[test]
fn a_document_is_returned_without_waiting_for_more() {
    let [binary, json, text] = FORMATS.map(|format| written(&sample(), format));
    for start in
        [binary, json.trim_ascii().into(), [&text[..], b"group free:1\n"].concat(), b"Dhc\n".into()]
    {
        let mut reader =
            DocumentReader::new(BufReader::new(start.chain(Broken)), ReadOptions::default());
        assert!(reader.next().unwrap().is_ok());
        assert_says(&reader.next().unwrap().unwrap_err(), "the disk is on fire");
        assert!(reader.next().is_none());
    }
}

#[test]
fn a_closed_pipe_stays_recognisable() {
    let large = read_one(format!("group free:2\n{}", "ab".repeat(100_000)));
    for (document, format) in [sample(), large].iter().flat_map(|d| FORMATS.map(|f| (d, f))) {
        let error = write_document(document, format, &mut Broken).unwrap_err();
        assert_eq!(error.kind(), io::ErrorKind::BrokenPipe);
    }
}

#[test]
fn lines_are_counted_across_documents() {
    let json =
        String::from_utf8(written(&sample(), Format::Json)).unwrap().replace(",\"w", ",\n\"w");
    let stream = format!("Dhc\n{json}\ngroup free:1\na\na\ngroup free:1\nb");
    let line = format!("in:{}:", stream.lines().count());
    assert_says(&read_all(stream).unwrap_err(), &line);
}

#[test]
fn nothing_but_comments_is_no_document() {
    assert!(read_all("\u{feff}\n  # nothing\n\t").unwrap().is_empty());
}

#[test]
fn graph6_lines_are_graphs_unless_they_could_be_words() {
    let labels = |text| -> Vec<_> {
        read_all(text).unwrap().iter().map(|document| document.label().map(String::from)).collect()
    };
    assert_eq!(labels(">>graph6<<Ca\nCb\n"), [Some("Ca".into()), Some("Cb".into())]);
    assert_eq!(labels("group free:3\nCa\nab\n>>graph6<<Cb\n"), [None, Some("Cb".into())]);
    let options = ReadOptions::default().with_group(parse_group("free:3", false).ok());
    assert_eq!(read_with("Ca\nCb", options).unwrap()[0].words().len(), 2);
}
