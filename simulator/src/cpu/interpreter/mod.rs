//! Executes the everyday integer instructions. It declines the others, and any that would fault or
//! return from an exception, with the registers untouched. A test holds it against rsemu.

mod flow;
mod load_store;
mod routines;

use rsemu::cpu::arm::v7m::{
    isa::{BarrierOp, DpOp, ExtendOp, HintOp, Insn, Operand},
    sys::exc_return,
    xpsr,
};

use self::flow::ItState;
pub(crate) use self::routines::{Routine, routine_for};
use super::{
    Cpu, PC,
    alu::{self, Outcome},
    fetch::Instruction,
};
use crate::bus::access::Width;

/// The instruction is left to rsemu.
#[derive(Debug)]
pub(crate) struct Declined;

/// A core with its memory.
pub(crate) trait Machine {
    fn cpu(&mut self) -> &mut Cpu;
    fn load(&mut self, address: u32, width: Width) -> Result<u32, Declined>;
    fn store(&mut self, address: u32, width: Width, value: u32) -> Result<(), Declined>;
    /// DSB.
    fn finish_stores(&mut self);
    /// The core may have gone to sleep.
    fn notice_wait(&mut self);
}

/// Which method of the interpreter knows an instruction.
#[derive(Clone, Copy)]
enum Group {
    DataProcessing,
    Multiply,
    Flow,
    SingleTransfer,
    Other,
}

/// Executes `instruction`, which is the one at the PC.
#[inline(always)]
fn execute(
    machine: &mut impl Machine,
    instruction: &Instruction,
    group: Group,
) -> Result<(), Declined> {
    let registers = &mut machine.cpu().registers;
    let address = registers.r[PC as usize];
    let status = registers.xpsr;
    let is_in_it_block = status & xpsr::IT_MASK != 0;
    let is_skipped = is_in_it_block && !alu::passes(ItState::of(status).condition(), status);
    // This is what an instruction reads as the PC.
    registers.r[PC as usize] = address.wrapping_add(4);

    let mut interpreter = Interpreter {
        machine,
        next: address.wrapping_add(instruction.bytes()),
        may_set_flags: !(is_in_it_block && instruction.bytes() == 2),
    };
    if !is_skipped && interpreter.run(&instruction.operation, group).is_err() {
        interpreter.set(PC as u8, address);
        return Err(Declined);
    }
    interpreter.set(PC as u8, interpreter.next);
    if is_in_it_block && !matches!(instruction.operation, Insn::It { .. }) {
        let registers = &mut interpreter.machine.cpu().registers;
        registers.xpsr = ItState::of(status).advanced().into_status(registers.xpsr);
    }
    Ok(())
}

struct Interpreter<'a, M> {
    machine: &'a mut M,
    /// The address of the instruction that runs after this one.
    next: u32,
    /// Inside an IT block, only the comparisons among the 16-bit instructions do.
    may_set_flags: bool,
}

impl<M: Machine> Interpreter<'_, M> {
    #[inline(always)]
    fn run(&mut self, operation: &Insn, group: Group) -> Result<(), Declined> {
        match group {
            Group::DataProcessing => self.process_data(operation),
            Group::Multiply => self.multiply(operation),
            Group::Flow => self.steer(operation),
            Group::SingleTransfer => self.load_or_store_one(operation),
            Group::Other => self.run_other(operation),
        }
    }

    /// The arithmetic and logic with a second operand from the shifter.
    #[inline(always)]
    fn process_data(&mut self, operation: &Insn) -> Result<(), Declined> {
        let Insn::DataProc {
            op,
            s,
            rd,
            rn,
            operand,
        } = *operation
        else {
            return Err(Declined);
        };
        let outcome = alu::operate(op, self.get(rn), self.operand(operand), self.status());
        let is_comparison = DpOp::is_test(op);
        if s && (self.may_set_flags || is_comparison) {
            self.set_flags(outcome);
        }
        if is_comparison {
            return Ok(());
        }
        if u32::from(rd) == PC {
            self.next = outcome.value & !1;
        }
        self.set(rd, outcome.value);
        Ok(())
    }

    /// MUL, MLA and MLS.
    #[inline(always)]
    fn multiply(&mut self, operation: &Insn) -> Result<(), Declined> {
        let Insn::Mul {
            rd,
            rn,
            rm,
            ra,
            sub,
            s,
        } = *operation
        else {
            return Err(Declined);
        };
        let product = self.get(rn).wrapping_mul(self.get(rm));
        let value = match ra {
            Some(ra) => offset_by(self.get(ra), product, !sub),
            None => product,
        };
        self.set(rd, value);
        if s && self.may_set_flags {
            let outcome = Outcome::plain(value, self.status());
            self.set_flags(outcome);
        }
        Ok(())
    }

    #[inline(always)]
    fn run_other(&mut self, operation: &Insn) -> Result<(), Declined> {
        match *operation {
            Insn::ShiftReg { ty, s, rd, rn, rm } => {
                let input = Outcome::plain(self.get(rn), self.status());
                let outcome = alu::shift(input, ty, self.get(rm) & 0xFF);
                self.set(rd, outcome.value);
                if s && self.may_set_flags {
                    self.set_flags(outcome);
                }
            }
            Insn::Adr { rd, imm, add } => {
                let address = offset_by(self.aligned_pc(), imm, add);
                self.set(rd, address);
            }
            Insn::MovImm16 {
                top: false,
                rd,
                imm,
            } => self.set(rd, imm.into()),
            Insn::MovImm16 { top: true, rd, imm } => {
                let low_half = self.get(rd) & 0xFFFF;
                self.set(rd, u32::from(imm) << 16 | low_half);
            }
            Insn::MulLong {
                signed: false,
                accumulate,
                rdlo,
                rdhi,
                rn,
                rm,
                umaal: false,
            } => {
                let mut value = u64::from(self.get(rn)) * u64::from(self.get(rm));
                if accumulate {
                    value = value
                        .wrapping_add(u64::from(self.get(rdhi)) << 32 | u64::from(self.get(rdlo)));
                }
                self.set(rdlo, value as u32);
                self.set(rdhi, (value >> 32) as u32);
            }
            Insn::Div {
                signed: false,
                rd,
                rn,
                rm,
            } => {
                let quotient = self.get(rn).checked_div(self.get(rm)).ok_or(Declined)?;
                self.set(rd, quotient);
            }
            Insn::Extend {
                op,
                rd,
                rn,
                rm,
                rotate,
            } => {
                let rotated = self.get(rm).rotate_right(rotate.into());
                let extended = match op {
                    ExtendOp::Uxtb => rotated as u8 as u32,
                    ExtendOp::Uxth => rotated as u16 as u32,
                    ExtendOp::Sxtb => rotated as i8 as u32,
                    ExtendOp::Sxth => rotated as i16 as u32,
                    ExtendOp::Uxtb16 | ExtendOp::Sxtb16 => return Err(Declined),
                };
                let addend = if u32::from(rn) == PC { 0 } else { self.get(rn) };
                self.set(rd, extended.wrapping_add(addend));
            }
            Insn::Pkh {
                tb,
                rd,
                rn,
                rm,
                shift,
            } => {
                let shifted = self.operand(Operand::Reg { rm, shift }).value;
                let from_rn = if tb { 0xFFFF_0000 } else { 0xFFFF };
                let packed = self.get(rn) & from_rn | shifted & !from_rn;
                self.set(rd, packed);
            }
            Insn::Misc { op, rd, rm } => {
                let value = alu::rearrange(op, self.get(rm));
                self.set(rd, value);
            }
            Insn::Bitfield {
                op,
                rd,
                rn,
                lsb,
                width,
            } => {
                let value = alu::bit_field(op, self.get(rd), self.get(rn), lsb, width);
                self.set(rd, value);
            }

            Insn::Barrier {
                op: BarrierOp::Dsb, ..
            } => self.machine.finish_stores(),
            Insn::Barrier { .. } => {}
            Insn::Hint { op } => self.hint(op),
            _ => self.load_or_store_others(operation)?,
        }
        Ok(())
    }

    fn hint(&mut self, hint: HintOp) {
        match hint {
            HintOp::Wfi => self.machine.cpu().wait_for_interrupt(),
            HintOp::Wfe => self.machine.cpu().wait_for_event(),
            HintOp::Sev => self.machine.cpu().send_event(),
            _ => return,
        }
        self.machine.notice_wait();
    }

    /// The second operand, as it comes out of the shifter.
    #[inline(always)]
    fn operand(&mut self, operand: Operand) -> Outcome {
        match operand {
            Operand::Imm { value, carry } => {
                let plain = Outcome::plain(value, self.status());
                Outcome {
                    carry: carry.unwrap_or(plain.carry),
                    ..plain
                }
            }
            Operand::Reg { rm, shift } => {
                let input = Outcome::plain(self.get(rm), self.status());
                alu::shift(input, shift.ty, shift.amount.into())
            }
        }
    }

    #[inline(always)]
    fn branch_by(&mut self, offset: u32) {
        self.next = self.get(PC as u8).wrapping_add(offset) & !1;
    }

    #[inline(always)]
    fn aligned_pc(&mut self) -> u32 {
        self.get(PC as u8) & !3
    }

    #[inline(always)]
    fn get(&mut self, register: u8) -> u32 {
        self.machine.cpu().registers.r[usize::from(register % 16)]
    }

    /// This does not branch: `next` overwrites the PC when the instruction ends.
    #[inline(always)]
    fn set(&mut self, register: u8, value: u32) {
        self.machine.cpu().registers.r[usize::from(register % 16)] = value;
    }

    #[inline(always)]
    fn status(&mut self) -> u32 {
        self.machine.cpu().registers.xpsr
    }

    #[inline(always)]
    fn set_flags(&mut self, outcome: Outcome) {
        let status = outcome.flags_into(self.status());
        self.machine.cpu().registers.xpsr = status;
    }
}

/// `adds` is the U bit of an encoding.
#[inline(always)]
fn offset_by(base: u32, offset: u32, adds: bool) -> u32 {
    if adds {
        base.wrapping_add(offset)
    } else {
        base.wrapping_sub(offset)
    }
}

/// Where BX goes with this value, unless that is a fault or a return from an exception.
#[inline(always)]
fn thumb_target(value: u32) -> Result<u32, Declined> {
    if value & 1 == 0 || exc_return::is_magic(value) {
        return Err(Declined);
    }
    Ok(value & !1)
}
