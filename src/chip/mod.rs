//! What the datasheet says about the chips. Nothing here does any I/O.

pub(crate) mod geometry;
mod gpnvm;
mod locks;
mod part;
pub(crate) mod registers;
mod vectors;

pub(crate) use gpnvm::GpnvmBit;
pub use gpnvm::{Gpnvm, Tcm};
pub(crate) use locks::LockRegion;
pub use locks::Locks;
pub use part::Part;
pub(crate) use part::PartPattern;
pub(crate) use vectors::VectorTable;
