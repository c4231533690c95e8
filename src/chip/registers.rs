//! The addresses of registers that more than one module uses.

pub(crate) const CKGR_PLLAR: u32 = 0x400E_0628;
pub(crate) const PMC_MCKR: u32 = 0x400E_0630;
pub(crate) const UART_BRGR: u32 = 0x400E_0820;
pub(crate) const EEFC_FMR: u32 = 0x400E_0C00;
pub(crate) const CPUID: u32 = 0xE000_ED00;
pub(crate) const DEMCR: u32 = 0xE000_EDFC;
pub(crate) const FP_CTRL: u32 = 0xE000_2000;
