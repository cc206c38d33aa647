//! What spreadsheets put in a file besides its values.

use super::text::source_text::without_comment;
use crate::{Error, Result};

/// What a spreadsheet shows for a cell without a value, after `#`, in English and its neighbours.
const FAILED_CELLS: &str = "N/A REF! VALUE! NAME? DIV/0! NULL! NUM! SPILL! CALC! ERROR! NV N/D N/B \
    BEZUG! WERT! ZAHL! VALEUR! NOM? NOMBRE! ¡REF! ¡VALOR! ¿NOMBRE? VALOR! RIF! VALORE! NOME?";

/// Refuses a line with a cell such as `#N/A`, which would pass for a comment.
pub(super) fn refuse_failed_cell(line: &[u8]) -> Result<()> {
    // The cells up to the one that starts a comment.
    let uncommented = without_comment(line).len();
    let is_separator = |byte: &u8| b",;\t \"".contains(byte);
    let comment = line[uncommented..].iter().position(is_separator);
    let end = comment.map_or(line.len(), |at| uncommented + at);
    let mut cells = line[..end].split(is_separator).filter_map(|cell| cell.strip_prefix(b"#"));
    match cells.find_map(|cell| FAILED_CELLS.split(' ').find(|failed| failed.as_bytes() == cell)) {
        Some(cell) => Err(Error::invalid(format!(
            "#{cell} is a cell without a value: mend the row, or remove it"
        ))),
        None => Ok(()),
    }
}

/// Whether the line has only empty cells, or is a spreadsheet's note of the separator.
pub(super) fn is_empty_row(line: &str) -> bool {
    let is_filler = |c: char| matches!(c, ',' | ';' | '"') || c.is_whitespace();
    matches!(line.trim_matches(is_filler), "" | "sep=")
}
