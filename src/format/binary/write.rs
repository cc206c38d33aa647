//! Writing the binary form.

use super::{MAGIC, POWER, PRODUCT, mirror};
use crate::format::VERSION;
use crate::format::numbering::Numbering;
use crate::{Document, Rule, Symbol};
use bincode::enc::write::{SizeWriter, Writer};
use bincode::enc::{Encode, Encoder, EncoderImpl};
use bincode::error::EncodeError;
use num_bigint::BigUint;
use std::io::{self, Write};

const CHUNK: usize = 1 << 16;

pub(in crate::format) fn write(document: &Document, out: &mut dyn Write) -> io::Result<()> {
    let payload = Payload { document, numbering: Numbering::of(document) };
    let encode = |out| {
        let length = payload.encode_into(SizeWriter::default())?.bytes_written;
        let buffer = Vec::with_capacity(CHUNK.min(length + 32));
        let mut sink = Checksummed { out, buffer, checksum: crc32fast::Hasher::new() };
        sink.write(&MAGIC)?;
        sink.write(&VERSION.to_le_bytes())?;
        sink.write(&(length as u64).to_le_bytes())?;
        payload.encode_into(sink)
    };
    match encode(out) {
        Ok(sink) => sink.finish(),
        Err(EncodeError::Io { inner, .. }) => Err(inner),
        Err(other) => Err(io::Error::other(other)),
    }
}

struct Payload<'a> {
    document: &'a Document,
    numbering: Numbering<'a>,
}

impl Payload<'_> {
    fn encode_into<W: Writer>(&self, writer: W) -> Result<W, EncodeError> {
        let mut encoder = EncoderImpl::new(writer, bincode::config::standard());
        let (out, group) = (&mut encoder, self.document.group());
        self.document.label().encode(out)?;
        group.names().encode(out)?;
        group.edges().collect::<Vec<_>>().encode(out)?;
        self.numbering.rule_count().encode(out)?;
        let mut defined = group.rank();
        for rule in self.numbering.rules() {
            match rule {
                Rule::Product(factors) => {
                    PRODUCT.encode(out)?;
                    self.encode_symbols(factors, defined, out)?;
                }
                Rule::Power(base, exponent) => {
                    POWER.encode(out)?;
                    self.code(base, defined).encode(out)?;
                    encode_exponent(exponent, out)?;
                }
            }
            defined += 1;
        }
        self.document.words().len().encode(out)?;
        for word in self.document.words() {
            word.name.encode(out)?;
            self.encode_symbols(&word.symbols, defined, out)?;
        }
        Ok(encoder.into_writer())
    }

    #[inline]
    fn encode_symbols(
        &self,
        symbols: &[Symbol],
        defined: usize,
        out: &mut impl Encoder,
    ) -> Result<(), EncodeError> {
        symbols.len().encode(out)?;
        symbols.iter().try_for_each(|&symbol| self.code(symbol, defined).encode(out))
    }

    #[inline]
    fn code(&self, symbol: Symbol, defined: usize) -> u32 {
        let place = mirror(self.numbering.index(symbol), self.document.grammar().rank(), defined);
        2 * place as u32 + u32::from(symbol.is_inverse())
    }
}

/// As a byte vector, least significant first, with no zero at the end.
fn encode_exponent(exponent: &BigUint, out: &mut impl Encoder) -> Result<(), EncodeError> {
    let length = exponent.bits().div_ceil(8) as usize;
    length.encode(out)?;
    let mut digits = exponent.iter_u64_digits().map(u64::to_le_bytes);
    digits.by_ref().take(length / 8).try_for_each(|digit| out.writer().write(&digit))?;
    digits.try_for_each(|digit| out.writer().write(&digit[..length % 8]))
}

/// Gathers small writes, since the checksum is fast only on long runs.
struct Checksummed<'a> {
    out: &'a mut dyn Write,
    buffer: Vec<u8>,
    checksum: crc32fast::Hasher,
}

impl Checksummed<'_> {
    #[cold]
    fn pass_on(&mut self) -> Result<(), EncodeError> {
        self.checksum.update(&self.buffer);
        self.out.write_all(&self.buffer).map_err(|inner| EncodeError::Io { inner, index: 0 })?;
        self.buffer.clear();
        Ok(())
    }

    fn finish(mut self) -> io::Result<()> {
        self.checksum.update(&self.buffer);
        self.buffer.extend(self.checksum.finalize().to_le_bytes());
        self.out.write_all(&self.buffer)
    }
}

impl Writer for Checksummed<'_> {
    #[inline(always)]
    fn write(&mut self, bytes: &[u8]) -> Result<(), EncodeError> {
        if self.buffer.capacity() - self.buffer.len() < bytes.len() {
            self.pass_on()?;
        }
        self.buffer.extend_from_slice(bytes);
        Ok(())
    }
}
