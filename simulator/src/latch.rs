//! The EEFC's write buffer, and the rules of datasheet 22.4.3.2 for filling it.

use crate::{Violation, nvm::PAGE, violation::Violations};

const WORDS: usize = PAGE / 4;

#[derive(Debug)]
pub(crate) struct Latch {
    bytes: [u8; PAGE],
    last_word: Option<usize>,
    /// +1 or -1, modulo the page, once two words have set the direction.
    step: Option<usize>,
    words_in_order: usize,
    order_broken: bool,
    words_since_barrier: usize,
}

impl Default for Latch {
    fn default() -> Self {
        Latch {
            bytes: [0xFF; PAGE],
            last_word: None,
            step: None,
            words_in_order: 0,
            order_broken: false,
            words_since_barrier: 0,
        }
    }
}

impl Latch {
    /// `buffered` marks a store of the core, which sits in its store buffer until a barrier.
    pub(crate) fn write(&mut self, offset: usize, value: u32, buffered: bool) {
        let word = offset / 4 % WORDS;
        if let Some(last) = self.last_word {
            let step = (word + WORDS - last) % WORDS;
            if (step == 1 || step == WORDS - 1) && self.step.is_none_or(|set| set == step) {
                self.step = Some(step);
            } else {
                (self.order_broken, self.step, self.words_in_order) = (true, None, 0);
            }
        }
        self.last_word = Some(word);
        self.words_in_order += 1;
        self.words_since_barrier += usize::from(buffered);
        self.bytes[word * 4..][..4].copy_from_slice(&value.to_le_bytes());
    }

    pub(crate) fn barrier(&mut self) {
        self.words_since_barrier = 0;
    }

    /// Empties the latch for a programming command. A whole page in order replaces whatever an
    /// abandoned fill left behind.
    pub(crate) fn take(&mut self, needs_barrier: bool, violations: &mut Violations) -> [u8; PAGE] {
        let mut latch = std::mem::take(self);
        if latch.order_broken && latch.words_in_order < WORDS {
            violations.record(Violation::LatchOutOfOrder);
        }
        if needs_barrier && latch.words_since_barrier > 0 {
            violations.record(Violation::MissingBarrier);
            latch.bytes[PAGE - 12..].fill(0xFF);
        }
        latch.bytes
    }
}
