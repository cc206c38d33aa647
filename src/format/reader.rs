//! A stream of documents in any mixture of the three forms.

use super::input::ByteStream;
use super::options::{Groups, ReadOptions};
use super::table::{Columns, Row, Table};
use super::text::cursor::Cursor;
use super::text::groups::Given;
use super::text::source_text::{SourceText, Start, next_start, without_comment};
use super::text::table::Words;
use super::{binary, graph6, json, text};
use crate::{Document, Error, Grammar, Remedy, Result};
use std::io::BufRead;

/// Reads documents one at a time, telling their forms apart by content.
///
/// It holds one document at most. A binary or JSON document is returned as soon as its last byte
/// arrives, and a text document when the next document starts. The first error ends the stream,
/// unless it is [that of a row](Error::is_of_row).
/// Empty input gives no documents and no error.
///
/// ```
/// use raag_slp::format::{DocumentReader, ReadOptions};
///
/// let stream = "group free:2\n(a b)^1000\ngroup path:3\nabc\nCBA\n";
/// let reader = DocumentReader::new(stream.as_bytes(), ReadOptions::default());
/// let documents = reader.collect::<Result<Vec<_>, _>>()?;
/// assert_eq!(documents[0].lengths(), [2000u32.into()]);
/// assert_eq!(documents[1].words().len(), 2);
/// # Ok::<(), raag_slp::Error>(())
/// ```
pub struct DocumentReader<R> {
    input: ByteStream<R>,
    words: Words,
    options: ReadOptions,
    table: Option<Table<Document>>,
    /// In a table, a binary or JSON document and the place of its next word.
    dealt: Option<(Document, usize)>,
    /// The line of the latest document, if it was a row.
    pub(crate) line: Option<usize>,
    failed: bool,
}

impl<R: BufRead> DocumentReader<R> {
    /// A reader of `input`.
    pub fn new(input: R, options: ReadOptions) -> Self {
        let (input, mut words) = (ByteStream::new(input), Words::default());
        words.groups = Groups::new(&options);
        Self { input, words, options, table: None, dealt: None, line: None, failed: false }
    }

    /// Reads a table, in which each row is a document of its own. So is each word of a binary or
    /// JSON document.
    #[must_use]
    pub fn table(self, columns: Columns) -> Self {
        Self { table: Some(Table::new(columns)), ..self }
    }

    fn row(&mut self) -> Result<Option<Document>> {
        loop {
            if let Some((document, place)) = &mut self.dealt
                && let Some(word) = document.words().get(*place)
            {
                let label = word.name.as_deref().or(document.label()).map(String::from);
                *place += 1;
                return Ok(Some(document.word_alone(*place - 1)?.with_label(label)));
            }
            let Some(table) = &mut self.table else { return self.read() };
            let row = table.next((&mut self.input, &self.options), &mut self.words)?;
            self.line = row.as_ref().map(|row| row.line);
            if let Some(Row { label, value, .. }) = row {
                return Ok(Some(value?.with_label(label)));
            }
            let Some(document) = self.read()? else { return Ok(None) };
            self.dealt = Some((document, 0));
        }
    }

    fn read(&mut self) -> Result<Option<Document>> {
        let (input, groups) = (&mut self.input, &mut self.words.groups);
        let source = &self.options.source;
        match next_start(input).map_err(|error| error.at(source))? {
            Start::End => Ok(None),
            Start::Binary => {
                binary::read(input, groups).map(Some).map_err(|error| error.at(source))
            }
            Start::Json => json::read(input, groups, source).map(Some),
            Start::Text => {
                let line = input.line;
                let graph = self.graph_line();
                match graph
                    .map_err(|error| error.at(format_args!("{}:{line}", self.options.source)))?
                {
                    Some(document) => Ok(Some(document)),
                    None => self.text().map(Some),
                }
            }
        }
    }

    /// A line of graph6 or sparse6, as a document with no words. Where a word could stand, it is a word.
    fn graph_line(&mut self) -> Result<Option<Document>> {
        let groups = &mut self.words.groups;
        let length = self.input.line_length()?;
        let line = without_comment(&self.input.available()[..length]).trim_ascii();
        let graph = if graph6::is_marked(line) {
            graph6::decode(line)?
        } else if groups.given().is_some() {
            return Ok(None);
        } else {
            match graph6::decode(line) {
                Ok(graph) => graph,
                Err(error) if graph6::resembles(line) => {
                    let cause = format!(
                        "no group is given, and {error}; before words, put a line such as `group \
                         free:3`"
                    );
                    return Err(Error::invalid(cause).with_remedy(Remedy::Group));
                }
                Err(_) => return Ok(None),
            }
        };
        let label = String::from_utf8_lossy(graph6::without_header(line)).into_owned();
        self.input.finish_line(length)?;
        let group = Given::Graph(graph).admit(groups)?.group().clone();
        let grammar = Grammar::new(group.rank());
        Ok(Some(Document::new(group, grammar, Vec::new())?.with_label(Some(label))))
    }

    fn text(&mut self) -> Result<Document> {
        let source_text = SourceText::next(&self.options, &mut self.input)?;
        let mut cursor = Cursor::new(&source_text, 0);
        let mut ahead = cursor;
        if ahead.eat("[") && (!ahead.next_statement() || ahead.eat("{")) {
            let cause =
                "a JSON array is no stream: write its documents in turn, as `jq -c '.[]'` does";
            return Err(cursor.error(0, cause));
        }
        let domain = self.words.groups.read(&mut cursor)?;
        text::document::parse(cursor, &domain).map_err(|error| match domain.surface() {
            Some(_) => {
                error.with_advice("; the words of a surface are loops, and its classes are maps")
            }
            None => error,
        })
    }
}

impl<R: BufRead> Iterator for DocumentReader<R> {
    type Item = Result<Document>;

    fn next(&mut self) -> Option<Self::Item> {
        if self.failed {
            return None;
        }
        let next = self.row();
        self.failed = next.as_ref().is_err_and(|error| !error.is_of_row());
        next.transpose()
    }
}
