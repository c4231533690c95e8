//! Picks the function that executes an instruction.
//!
//! Each common form of instruction gets its own copy of the interpreter, from which the
//! compiler drops all that the form rules out. The forms are those that the loader runs most.

use rsemu::cpu::arm::v7m::isa::{DpOp, Insn, MemOffset, Operand, Shift, ShiftType, Size};

use super::{Declined, Group, Machine, execute};
use crate::cpu::fetch::Instruction;

/// Executes the instruction that it was picked for, which is the one at the PC.
pub(crate) type Routine<M> = fn(&mut M, &Instruction) -> Result<(), Declined>;

/// Returns a copy of `execute` for the first of the forms that `$operation` has.
macro_rules! return_copy {
    ($operation:expr, $group:expr, [$($form:pat,)+]) => {
        $(if matches!($operation, $form) {
            return |machine, instruction| match instruction.operation {
                $form => execute(machine, instruction, $group),
                _ => Err(Declined),
            };
        })+
    };
}

macro_rules! with_immediate {
    ($op:ident) => {
        Insn::DataProc {
            op: DpOp::$op,
            operand: Operand::Imm { .. },
            ..
        }
    };
}

macro_rules! with_register {
    ($op:ident) => {
        with_register!($op, Shift { amount: 0, .. })
    };
    ($op:ident, shifted by $kind:ident) => {
        with_register!(
            $op,
            Shift {
                ty: ShiftType::$kind,
                ..
            }
        )
    };
    ($op:ident, $shift:pat) => {
        Insn::DataProc {
            op: DpOp::$op,
            operand: Operand::Reg { shift: $shift, .. },
            ..
        }
    };
}

/// LDR and STR in their simplest form: a base and a constant, with no write-back.
macro_rules! at_offset {
    (load: $load:literal, size: $size:ident) => {
        Insn::LoadStore {
            load: $load,
            size: Size::$size,
            signed: false,
            offset: MemOffset::Imm(_),
            index: true,
            wback: false,
            ..
        }
    };
}

#[rustfmt::skip]
pub(crate) fn routine_for<M: Machine>(instruction: &Instruction) -> Routine<M> {
    let operation = instruction.operation;
    return_copy!(operation, Group::DataProcessing, [
        with_immediate!(Add),
        with_immediate!(And),
        with_immediate!(Cmp),
        with_immediate!(Mov),
        with_immediate!(Sub),
        with_register!(Add),
        with_register!(Cmp),
        with_register!(Mov),
        with_register!(Orr),
        with_register!(Sub),
        with_register!(Add, shifted by Ror),
        with_register!(Eor, shifted by Ror),
        with_register!(Mov, shifted by Lsl),
        with_register!(Mov, shifted by Lsr),
        Insn::DataProc { .. },
    ]);
    return_copy!(operation, Group::Multiply, [Insn::Mul { .. },]);
    return_copy!(operation, Group::Flow, [
        Insn::Branch { cond: None, .. },
        Insn::Branch { .. },
        Insn::BranchLink { .. },
        Insn::Bx { .. },
        Insn::Blx { .. },
        Insn::Cbz { .. },
        Insn::It { .. },
    ]);
    return_copy!(operation, Group::SingleTransfer, [
        at_offset!(load: true, size: Word),
        at_offset!(load: true, size: Byte),
        at_offset!(load: false, size: Word),
        Insn::LoadLiteral { .. },
        Insn::LoadStore { .. },
    ]);
    return_copy!(operation, Group::Other, [
        Insn::Bitfield { .. },
        Insn::LoadStoreMultiple { .. },
        Insn::ShiftReg { .. },
    ]);
    |machine, instruction| execute(machine, instruction, Group::Other)
}
