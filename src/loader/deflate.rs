//! Compression of flash data. It is deflate, not the simpler LZ4, because on a slow link the size is the
//! whole run time.

use std::time::Duration;

use miniz_oxide::{
    DataFormat,
    deflate::core::{CompressorOxide, TDEFLFlush, compress_to_output},
};

use super::channel::PageCost;
use crate::{
    chip::geometry::{PAGE_BYTES, SECTOR_BYTES},
    memory::eefc::PAGE_WRITE_TIME,
};

/// Both a little above what the simulator's cautious core needs.
const INFLATE_CYCLES_PER_BYTE: u32 = 80;
const DIGEST_CYCLES_PER_BYTE: u32 = 5;
const LEVEL: u8 = 6;
/// What is left of typical firmware.
const DEFLATED_PERCENT: u32 = 60;
/// A smaller gain is not worth the host's time.
const SMALLEST_GAIN_PERCENT: u32 = 5;

/// How long the loader takes to inflate one page.
#[derive(Clone, Copy)]
pub(super) struct DecodingTime(Duration);

impl DecodingTime {
    pub(super) fn at(core_hz: u32) -> Self {
        let cycles = INFLATE_CYCLES_PER_BYTE * PAGE_BYTES as u32;
        DecodingTime(Duration::from_secs(1) * cycles / core_hz.max(1))
    }

    /// How long the real core waits for its memory is unknown. A long digest shows it.
    pub(super) fn learn_from_digest(&mut self, bytes: usize, time: Duration) {
        if bytes >= SECTOR_BYTES {
            let digest_time = time / (bytes / PAGE_BYTES) as u32;
            let decoding_time = digest_time * INFLATE_CYCLES_PER_BYTE / DIGEST_CYCLES_PER_BYTE;
            self.0 = self.0.max(decoding_time);
        }
    }

    /// Whether a deflated page gets into the flash sooner than a plain one.
    pub(super) fn pays(self, link: PageCost) -> bool {
        let page_time = |on_link: Duration, on_chip: Duration| {
            if link.overlaps_writes {
                on_link.max(on_chip)
            } else {
                on_link + on_chip
            }
        };
        let plain = page_time(link.time, PAGE_WRITE_TIME);
        let deflated = page_time(
            link.time * DEFLATED_PERCENT / 100,
            PAGE_WRITE_TIME.max(self.0),
        );
        deflated < plain * (100 - SMALLEST_GAIN_PERCENT) / 100
    }
}

/// One stream for the loader's lifetime, so each request can refer back to the earlier ones.
pub(super) struct Deflater(Box<CompressorOxide>);

impl Default for Deflater {
    fn default() -> Self {
        let mut compressor = Box::<CompressorOxide>::default();
        compressor.set_format_and_level(DataFormat::Raw, LEVEL);
        Deflater(compressor)
    }
}

impl Deflater {
    pub(super) fn deflate(&mut self, data: &[u8]) -> Vec<u8> {
        let mut deflated = Vec::new();
        compress_to_output(&mut self.0, data, TDEFLFlush::Sync, |bytes| {
            deflated.extend(bytes);
            true
        });
        deflated
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn between_writes(micros: u64) -> PageCost {
        PageCost {
            time: Duration::from_micros(micros),
            overlaps_writes: false,
        }
    }

    fn during_writes(micros: u64) -> PageCost {
        PageCost {
            overlaps_writes: true,
            ..between_writes(micros)
        }
    }

    #[test]
    fn data_is_deflated_only_where_that_saves_time() {
        let fast_core = DecodingTime::at(48_000_000);
        assert!(fast_core.pays(between_writes(500)) && !fast_core.pays(between_writes(50)));
        assert!(fast_core.pays(during_writes(1_700)) && !fast_core.pays(during_writes(1_400)));

        let mut slow_core = fast_core;
        slow_core.learn_from_digest(1 << 20, Duration::from_millis(400));
        assert!(!slow_core.pays(between_writes(500)) && !slow_core.pays(during_writes(1_700)));
        assert!(slow_core.pays(during_writes(44_000)));
    }
}
