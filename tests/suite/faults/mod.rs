//! Jobs that are cut or disturbed. In every case here:
//!
//! - Success means that the flash, the GPNVM bits and the locks are right, and the signature is as it was.
//! - After a failure, a half-written image is not set to boot, and the error says what to do.
//! - The same job then finishes. Only where noise has garbled a bare monitor command, so that the ROM
//!   hangs or owes megabytes, does the board need a reset first. `seeded` counts those cases.
//! - A board that is swapped in is left as it is, once the job has read the first one's unique ID.

mod cuts;
mod ecc;
mod noise;
mod saved_bytes;
mod seeded;
mod swaps;
mod update;

/// A module of tests for each link, from functions that take the link.
macro_rules! on_each_link {
    ($($test:ident),* $(,)?) => {
        on_each_link!(@module usb, Usb, $($test)*);
        on_each_link!(@module uart, Uart, $($test)*);
        on_each_link!(@module swd, Swd, $($test)*);
    };
    (@module $module:ident, $link:ident, $($test:ident)*) => {
        mod $module {
            $(#[test]
            fn $test() {
                super::$test(crate::support::Link::$link);
            })*
        }
    };
}
pub(crate) use on_each_link;
