//! The arithmetic of the everyday instructions, after the ARMv7-M manual's pseudocode.

use rsemu::cpu::arm::v7m::{
    isa::{BitfieldOp, Cond, DpOp, MiscOp, ShiftType},
    xpsr,
};

const NZCV_SHIFT: u32 = 28;

/// A result, and what it would make of the C and V flags.
#[derive(Clone, Copy)]
pub(super) struct Outcome {
    pub(super) value: u32,
    pub(super) carry: bool,
    pub(super) overflow: bool,
}

impl Outcome {
    /// A value that leaves C and V as they are in `status`.
    #[inline(always)]
    pub(super) fn plain(value: u32, status: u32) -> Self {
        Outcome {
            value,
            carry: status & xpsr::C != 0,
            overflow: status & xpsr::V != 0,
        }
    }

    /// `status` with N, Z, C and V set by this result.
    #[inline(always)]
    pub(super) fn flags_into(self, status: u32) -> u32 {
        let mut status = status & !(xpsr::N | xpsr::Z | xpsr::C | xpsr::V);
        status |= self.value & xpsr::N;
        if self.value == 0 {
            status |= xpsr::Z;
        }
        if self.carry {
            status |= xpsr::C;
        }
        if self.overflow {
            status |= xpsr::V;
        }
        status
    }
}

/// For each condition, bit n is whether it passes when NZCV is n.
const PASSING_FLAGS: [u16; 16] = {
    let mut table = [0; 16];
    let mut case = 0;
    while case < 16 * 16 {
        let (condition, flags) = (case / 16, case % 16);
        if Cond(condition as u8).passes((flags as u32) << NZCV_SHIFT) {
            table[condition] |= 1 << flags;
        }
        case += 1;
    }
    table
};

/// The manual's ConditionPassed. A table spares the host a branch that it cannot predict.
#[inline(always)]
pub(super) fn passes(condition: Cond, status: u32) -> bool {
    PASSING_FLAGS[usize::from(condition.0 % 16)] >> (status >> NZCV_SHIFT) & 1 != 0
}

/// The manual's Shift_C.
#[inline(always)]
pub(super) fn shift(input: Outcome, kind: ShiftType, amount: u32) -> Outcome {
    if amount == 0 {
        return input;
    }
    // Each shift is done in 64 bits, to keep the last bit that goes out.
    let wide_amount = amount.min(33);
    let (value, carry) = match kind {
        ShiftType::Lsl => {
            let wide = u64::from(input.value) << wide_amount;
            (wide as u32, wide >> 32 & 1 != 0)
        }
        ShiftType::Lsr => {
            let wide = u64::from(input.value) << 1 >> wide_amount;
            ((wide >> 1) as u32, wide & 1 != 0)
        }
        ShiftType::Asr => {
            let wide = i64::from(input.value as i32) << 1 >> wide_amount;
            ((wide >> 1) as u32, wide & 1 != 0)
        }
        ShiftType::Ror => {
            let value = input.value.rotate_right(amount);
            (value, value >> 31 != 0)
        }
        ShiftType::Rrx => (
            u32::from(input.carry) << 31 | input.value >> 1,
            input.value & 1 != 0,
        ),
    };
    Outcome {
        value,
        carry,
        ..input
    }
}

/// `second` has been through the shifter, whose carry the logical operations keep.
#[inline(always)]
pub(super) fn operate(operation: DpOp, first: u32, second: Outcome, status: u32) -> Outcome {
    let logical = |value| Outcome { value, ..second };
    let carry = u32::from(status & xpsr::C != 0);
    let second = second.value;
    match operation {
        DpOp::And | DpOp::Tst => logical(first & second),
        DpOp::Bic => logical(first & !second),
        DpOp::Orr => logical(first | second),
        DpOp::Orn => logical(first | !second),
        DpOp::Eor | DpOp::Teq => logical(first ^ second),
        DpOp::Mov => logical(second),
        DpOp::Mvn => logical(!second),
        DpOp::Add | DpOp::Cmn => add_with_carry(first, second, 0),
        DpOp::Adc => add_with_carry(first, second, carry),
        DpOp::Sub | DpOp::Cmp => add_with_carry(first, !second, 1),
        DpOp::Sbc => add_with_carry(first, !second, carry),
        DpOp::Rsb => add_with_carry(!first, second, 1),
    }
}

#[inline(always)]
fn add_with_carry(first: u32, second: u32, carry: u32) -> Outcome {
    let sum = u64::from(first) + u64::from(second) + u64::from(carry);
    let value = sum as u32;
    Outcome {
        value,
        carry: sum >> 32 != 0,
        overflow: ((first ^ value) & (second ^ value)) >> 31 != 0,
    }
}

/// The new value of a bit-field instruction's destination.
pub(super) fn bit_field(
    operation: BitfieldOp,
    destination: u32,
    source: u32,
    lowest_bit: u8,
    width: u8,
) -> u32 {
    let unused_bits = 32 - width.clamp(1, 32);
    let mask = u32::MAX >> unused_bits;
    let field = source >> lowest_bit & mask;
    let cleared = destination & !(mask << lowest_bit);
    match operation {
        BitfieldOp::Ubfx => field,
        BitfieldOp::Sbfx => ((field << unused_bits) as i32 >> unused_bits) as u32,
        BitfieldOp::Bfi => cleared | (source & mask) << lowest_bit,
        BitfieldOp::Bfc => cleared,
    }
}

/// CLZ, and the reversals of bits and bytes.
pub(super) fn rearrange(operation: MiscOp, value: u32) -> u32 {
    match operation {
        MiscOp::Clz => value.leading_zeros(),
        MiscOp::Rbit => value.reverse_bits(),
        MiscOp::Rev => value.swap_bytes(),
        MiscOp::Rev16 => value.swap_bytes().rotate_right(16),
        MiscOp::Revsh => (value as i16).swap_bytes() as u32,
    }
}
