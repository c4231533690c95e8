//! The loads and stores. Each changes the registers only once all its accesses have gone through.

use rsemu::cpu::arm::v7m::isa::{Insn, MemOffset, Size};

use super::{Declined, Interpreter, Machine, offset_by, thumb_target};
use crate::{bus::access::Width, cpu::PC};

impl<M: Machine> Interpreter<'_, M> {
    /// LDR and STR, of any size.
    #[inline(always)]
    pub(super) fn load_or_store_one(&mut self, operation: &Insn) -> Result<(), Declined> {
        match *operation {
            Insn::LoadStore {
                load,
                size,
                signed,
                rt,
                rn,
                offset,
                index,
                add,
                wback,
                unpriv: false,
            } => {
                let offset = match offset {
                    MemOffset::Imm(offset) => offset,
                    MemOffset::Reg { rm, lsl } => self.get(rm) << lsl,
                };
                let base = self.get(rn);
                let moved = offset_by(base, offset, add);
                let address = if index { moved } else { base };
                if load {
                    let value = self.machine.load(address, width_of(size))?;
                    let value = if signed {
                        sign_extend(value, size)
                    } else {
                        value
                    };
                    self.branch_if_pc(rt, value)?;
                    if wback {
                        self.set(rn, moved);
                    }
                    self.set(rt, value);
                } else {
                    let value = self.get(rt);
                    self.machine.store(address, width_of(size), value)?;
                    if wback {
                        self.set(rn, moved);
                    }
                }
            }
            Insn::LoadLiteral {
                size: Size::Word,
                rt,
                imm,
                add,
                ..
            } => {
                let address = offset_by(self.aligned_pc(), imm, add);
                let value = self.load_word(address)?;
                self.branch_if_pc(rt, value)?;
                self.set(rt, value);
            }
            _ => return Err(Declined),
        }
        Ok(())
    }

    #[inline(always)]
    pub(super) fn load_or_store_others(&mut self, operation: &Insn) -> Result<(), Declined> {
        match *operation {
            Insn::LoadStoreDual {
                load,
                rt,
                rt2,
                rn,
                imm,
                index,
                add,
                wback,
            } => {
                let base = if u32::from(rn) == PC {
                    self.aligned_pc()
                } else {
                    self.get(rn)
                };
                let moved = offset_by(base, imm, add);
                let address = if index { moved } else { base };
                if load {
                    let first = self.load_word(address)?;
                    let second = self.load_word(address.wrapping_add(4))?;
                    self.set(rt, first);
                    self.set(rt2, second);
                } else {
                    self.store_register(address, rt)?;
                    self.store_register(address.wrapping_add(4), rt2)?;
                }
                if wback {
                    self.set(rn, moved);
                }
            }
            Insn::LoadStoreMultiple {
                load,
                rn,
                list,
                wback,
                before,
            } if list != 0 => {
                let base = self.get(rn);
                let moved = offset_by(base, 4 * list.count_ones(), !before);
                let lowest = if before { moved } else { base };
                let base_is_loaded = load && list & 1 << rn != 0;
                if load {
                    self.load_multiple(lowest, list)?;
                } else {
                    self.store_multiple(lowest, list)?;
                }
                if wback && !base_is_loaded {
                    self.set(rn, moved);
                }
            }
            Insn::TableBranch { rn, rm, half } => {
                let width = if half { Width::Half } else { Width::Byte };
                let entry = self
                    .get(rn)
                    .wrapping_add(self.get(rm).wrapping_mul(width.bytes()));
                let halfwords = self.machine.load(entry, width)?;
                self.branch_by(2 * halfwords);
            }
            _ => return Err(Declined),
        }
        Ok(())
    }

    #[inline(always)]
    fn load_multiple(&mut self, mut address: u32, list: u16) -> Result<(), Declined> {
        let mut loaded = self.machine.cpu().registers.r;
        for register in registers_in(list) {
            let value = self.load_word(address)?;
            self.branch_if_pc(register, value)?;
            loaded[usize::from(register)] = value;
            address = address.wrapping_add(4);
        }
        self.machine.cpu().registers.r = loaded;
        Ok(())
    }

    #[inline(always)]
    fn store_multiple(&mut self, mut address: u32, list: u16) -> Result<(), Declined> {
        for register in registers_in(list) {
            self.store_register(address, register)?;
            address = address.wrapping_add(4);
        }
        Ok(())
    }

    #[inline(always)]
    fn load_word(&mut self, address: u32) -> Result<u32, Declined> {
        self.machine.load(address, Width::Word)
    }

    #[inline(always)]
    fn store_register(&mut self, address: u32, register: u8) -> Result<(), Declined> {
        let value = self.get(register);
        self.machine.store(address, Width::Word, value)
    }

    /// A load of the PC is a BX.
    #[inline(always)]
    fn branch_if_pc(&mut self, register: u8, value: u32) -> Result<(), Declined> {
        if u32::from(register) == PC {
            self.next = thumb_target(value)?;
        }
        Ok(())
    }
}

/// The numbers of the set bits, from the lowest up.
#[inline(always)]
fn registers_in(mut list: u16) -> impl Iterator<Item = u8> {
    std::iter::from_fn(move || {
        if list == 0 {
            return None;
        }
        let register = list.trailing_zeros();
        list &= !(1 << register);
        Some(register as u8)
    })
}

#[inline(always)]
fn width_of(size: Size) -> Width {
    match size {
        Size::Byte => Width::Byte,
        Size::Half => Width::Half,
        Size::Word => Width::Word,
    }
}

fn sign_extend(value: u32, size: Size) -> u32 {
    match size {
        Size::Byte => value as i8 as u32,
        Size::Half => value as i16 as u32,
        Size::Word => value,
    }
}
