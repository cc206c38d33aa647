//! Any bytes are read or cleanly refused, however they arrive, and what is read survives every form.

#![no_main]

use raag_slp::format::{DocumentReader, Format, ReadOptions, write_document};
use raag_slp::{Document, Result, Rule};
use raag_slp_fuzz::{Settings, check_error};
use std::io::{BufRead, Read};

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let Some((settings, bytes)) = Settings::split(input) else { return };
    let bytes = if settings.variant() { &framed(bytes) } else { bytes };
    let documents = read(bytes, settings.options());
    let (head, tail) = bytes.split_at(usize::from(input[input.len() - 1]) % (bytes.len() + 1));
    assert_eq!(documents.as_ref().ok(), read(head.chain(tail), settings.options()).as_ref().ok());
    for document in documents.inspect_err(check_error).unwrap_or_default().iter().filter(is_small) {
        for format in [Format::Binary, Format::Json, Format::Text] {
            let mut written = Vec::new();
            write_document(document, format, &mut written).unwrap();
            let [back] = &read(&written[..], ReadOptions::default()).unwrap()[..] else {
                panic!("not one document in {format:?}")
            };
            assert_eq!((back.group(), back.label()), (document.group(), document.label()));
            assert!(
                back.words().iter().map(|w| &w.name).eq(document.words().iter().map(|w| &w.name))
            );
            assert_eq!(back.letter_counts(), document.letter_counts());
        }
    }
});

fn read(bytes: impl BufRead, options: ReadOptions) -> Result<Vec<Document>> {
    DocumentReader::new(bytes, options).collect()
}

/// `payload` as a binary document with a true checksum, which the fuzzer would never guess.
fn framed(payload: &[u8]) -> Vec<u8> {
    let length = (payload.len() as u64).to_le_bytes();
    let mut bytes = [&b"\x89SLP\r\n\x1a\n"[..], &1u32.to_le_bytes(), &length, payload].concat();
    bytes.extend(crc32fast::hash(&bytes).to_le_bytes());
    bytes
}

/// A few bytes can ask for half a million relators or a million digits, which are slow to write.
fn is_small(document: &&Document) -> bool {
    let is_short = |rule| !matches!(rule, Rule::Power(_, exponent) if exponent.bits() > 10_000);
    document.group().rank() <= 40 && document.grammar().rules().all(is_short)
}
