//! Compression of flash data. Deflate leaves about 60 % of Thumb code where LZ4 leaves about 70 %, and
//! on a slow link that is the whole run time.

use std::time::Duration;

use miniz_oxide::{
    DataFormat,
    deflate::core::{CompressorOxide, TDEFLFlush, compress_to_output},
};

use crate::{chip::geometry::PAGE_BYTES, eefc::PAGE_WRITE_TIME};

/// About twice what the model needs, since the real core runs from SRAM with its caches off.
const INFLATE_CYCLES_PER_BYTE: u32 = 100;
const LEVEL: u8 = 9;

/// Whether the link is clearly slower than both the flash and the loader's decoder.
pub(super) fn pays(page_time_on_link: Duration, core_hz: u32) -> bool {
    let decoding = Duration::from_secs(1) * INFLATE_CYCLES_PER_BYTE * PAGE_BYTES as u32 / core_hz.max(1);
    page_time_on_link > PAGE_WRITE_TIME.max(decoding) * 5 / 4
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
