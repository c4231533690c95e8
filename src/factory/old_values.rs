//! What a chip holds in its fields' places before they are written.

use std::{cmp::Reverse, ops::Range};

use super::{
    ledger::refusals::cannot_repeat,
    unit::Unit,
    values::{
        abbreviated,
        encoding::ENCODINGS,
        field::Field,
        hashed,
        place::{Memory, Place},
    },
};
use crate::{
    board::Board,
    chip::geometry::{ERASED, is_erased},
    connection::memory_access::Guard,
    error::Result,
    flash::FlashOptions,
    link::Width,
};

/// A place whose start is erased this far holds no value.
const GLANCE_BYTES: u32 = 32;

/// The loader is not worth starting for a few bytes. Where block reads are unsafe without it, it is
/// started if a glance by single words finds anything.
fn read_flash(board: &mut Board, range: Range<u32>, options: &FlashOptions) -> Result<Vec<u8>> {
    let mut options = options.clone();
    if board.connection().needs_loader_for_block_reads() {
        let word = Width::Word as u32;
        let start = range.start - range.start % word;
        let end = range
            .end
            .min(range.start + GLANCE_BYTES)
            .next_multiple_of(word);
        let length = (end - start) as usize;
        let glance = board
            .connection()
            .read_memory(start, length, Some(Width::Word), Guard::On);
        if glance.is_ok_and(|bytes| is_erased(&bytes)) {
            return Ok(vec![ERASED; range.len()]);
        }
    } else {
        options.no_stub = true;
    }
    board.read(range, &options, &mut ())
}

impl Unit<'_> {
    /// Each place's bytes, as far as the memory reaches.
    fn read_places(&mut self, places: &[Place]) -> Result<Vec<Vec<u8>>> {
        let options = self.options.clone();
        let board = self.board()?;
        let mut signature = Vec::new();
        if places.iter().any(|place| place.memory == Memory::Signature) {
            signature = board.read_signature()?;
        }
        let mut contents = Vec::new();
        for place in places {
            let range = place.range();
            if place.memory == Memory::Signature {
                let bytes = signature.iter().skip(range.start as usize).take(place.size);
                contents.push(bytes.copied().collect());
            } else {
                let end = range.end.min(board.part().flash().end);
                contents.push(read_flash(board, range.start.min(end)..end, &options)?);
            }
        }
        Ok(contents)
    }

    /// A value that this ledger never gave it is a sign of a lost ledger, or of a unit from another line.
    pub(super) fn note_old_values(&mut self) -> Result<()> {
        let mut fields = self.fields.clone();
        fields.retain(|filled| !filled.field.is_constant());
        let places: Vec<Place> = fields.iter().map(|filled| filled.place()).collect();
        for (filled, old) in fields.iter().zip(self.read_places(&places)?) {
            let field = filled.field;
            let is_its_own = old == filled.bytes && self.holdings.of(field).is_some();
            if is_erased(&old) || is_its_own {
                continue;
            }
            let mut warning = format!(
                "the chip holds a `{}` that this ledger never gave it",
                field.name
            );
            if !field.is_secret && !self.holdings.has_secret_in(filled.place()) {
                let value = field.encoding.decode(&old);
                warning = format!("{warning}: {}", abbreviated(&value));
                self.attempt.old_values.insert(field.name.clone(), value);
            }
            self.reporter.tell_warning(warning);
        }
        Ok(())
    }

    /// The ledger has only the hash of a command's secret, but a returning unit may still hold it.
    pub(super) fn secret_on_chip(&mut self, field: &Field) -> Result<Option<String>> {
        let Some(held) = self.holdings.value_of(field).cloned() else {
            return Ok(None);
        };
        let contents = self.read_places(held.place.as_slice())?;
        let mut values = contents.iter().map(|bytes| field.encoding.decode(bytes));
        Ok(values.find(|value| hashed(value) == held.value_sha256))
    }

    /// Version 1 did not record a field's encoding, but a returning unit shows it.
    pub(super) fn check_version_1_encodings(&mut self) -> Result<()> {
        for field in &self.line.recipe.fields.all {
            let value = match self.holdings.value_of(field) {
                Some(held)
                    if held.is_from_version_1() && !held.is_secret && !field.has_template() =>
                {
                    held.value.clone()
                }
                _ => continue,
            };
            let place = field.place.with_size(value.len().max(size_of::<u64>()));
            let old = self.read_places(&[place])?.concat();
            let is_on_chip = |bytes: Vec<u8>| !is_erased(&bytes) && old.starts_with(&bytes);
            if field.encoding.bytes(&value).is_ok_and(is_on_chip) {
                continue;
            }
            let was = ENCODINGS
                .iter()
                .filter(|(_, other)| other.bytes(&value).is_ok_and(is_on_chip))
                .min_by_key(|(_, other)| Reverse(other.bytes(&value).unwrap_or_default().len()));
            if let Some((was, _)) = was {
                let change = format!("`encoding` was {was} and is now {}", field.encoding);
                return Err(cannot_repeat(field, &change));
            }
        }
        Ok(())
    }
}
