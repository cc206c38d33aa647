//! Any bytes are read as a table or a subgroup, or cleanly refused. Line ends and encodings change
//! no row.

#![no_main]

use raag_slp::aut::{Program, ProgramReader};
use raag_slp::format::{DocumentReader, ReadOptions};
use raag_slp::{Options, Result};
use raag_slp_fuzz::{Settings, check_error};

const GROUPS: [&str; 4] = ["", "group braid:4\n", "group punctured:2\n", "group free:3\n"];

fn rows(bytes: &[u8], options: ReadOptions) -> Result<Vec<Program>> {
    let mut limits = Options::default();
    limits.max_nodes = 100_000;
    ProgramReader::new(bytes, options)
        .each_line(true)
        .fewest_strands(true)
        .with_limits(limits)
        .collect()
}

fn outline(rows: Result<Vec<Program>>) -> Option<Vec<(Option<String>, usize)>> {
    let rows = rows.inspect_err(check_error).ok()?;
    Some(rows.iter().map(|row| (row.label().map(String::from), row.group().rank())).collect())
}

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let Some((settings, [choice, bytes @ ..])) = Settings::split(input) else { return };
    if choice & 16 != 0 {
        let subgroups = DocumentReader::new(bytes, settings.options().with_subgroup(true));
        return subgroups.filter_map(Result::err).for_each(|error| check_error(&error));
    }
    let options = settings.options().with_group(None);
    let options = options.with_letters(choice & 4 != 0).with_from_zero(choice & 8 != 0);
    let table = [GROUPS[usize::from(choice & 3)].as_bytes(), bytes].concat();
    let plain = outline(rows(&table, options.clone()));
    let is_plain = |text: &String| !text.contains(|c: char| c.is_control() && !"\n\t".contains(c));
    if let Some(text) = String::from_utf8(table).ok().filter(is_plain) {
        let text = text.replace('\n', "\r\n");
        assert_eq!(outline(rows(text.as_bytes(), options.clone())), plain);
        let units = [0xfeff].into_iter().chain(text.encode_utf16());
        let wide: Vec<u8> = units.flat_map(u16::to_le_bytes).collect();
        assert!(text.starts_with('\u{feff}') || outline(rows(&wide, options)) == plain);
    }
});
