//! The instructions that choose what runs next: the branches, and IT.

use rsemu::cpu::arm::v7m::{
    isa::{Cond, Insn},
    xpsr,
};

use super::{Declined, Interpreter, Machine, thumb_target};
use crate::cpu::{LR, alu};

/// The manual's ITSTATE: a condition, and below it a mask of the instructions to come.
#[derive(Clone, Copy)]
pub(super) struct ItState(u32);

impl ItState {
    /// Its bits 7:2 are in xPSR[15:10], and its bits 1:0 in xPSR[26:25].
    #[inline(always)]
    pub(super) fn of(status: u32) -> Self {
        ItState(status >> 8 & 0xFC | status >> 25 & 0b11)
    }

    pub(super) fn into_status(self, status: u32) -> u32 {
        status & !xpsr::IT_MASK | (self.0 & 0xFC) << 8 | (self.0 & 0b11) << 25
    }

    pub(super) fn condition(self) -> Cond {
        Cond((self.0 >> 4) as u8)
    }

    pub(super) fn advanced(self) -> Self {
        let is_last = self.0 & 0b111 == 0;
        if is_last {
            ItState(0)
        } else {
            ItState(self.0 & 0b1110_0000 | self.0 << 1 & 0b1_1111)
        }
    }
}

impl<M: Machine> Interpreter<'_, M> {
    #[inline(always)]
    pub(super) fn steer(&mut self, operation: &Insn) -> Result<(), Declined> {
        match *operation {
            Insn::Branch { cond, offset } => {
                let status = self.status();
                if cond.is_none_or(|condition| alu::passes(condition, status)) {
                    self.branch_by(offset as u32);
                }
            }
            Insn::Cbz {
                nonzero,
                rn,
                offset,
            } => {
                if (self.get(rn) != 0) == nonzero {
                    self.branch_by(offset);
                }
            }
            Insn::BranchLink { offset } => {
                self.set(LR as u8, self.next | 1);
                self.branch_by(offset as u32);
            }
            Insn::Bx { rm } => self.next = thumb_target(self.get(rm))?,
            Insn::Blx { rm } => {
                let target = thumb_target(self.get(rm))?;
                self.set(LR as u8, self.next | 1);
                self.next = target;
            }
            Insn::It { cond, mask } => {
                let status = ItState(u32::from(cond.0 << 4 | mask)).into_status(self.status());
                self.machine.cpu().registers.xpsr = status;
            }
            _ => return Err(Declined),
        }
        Ok(())
    }
}
