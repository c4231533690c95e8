//! The interpreter is held against rsemu, and the run of cached instructions against fetching each.

use super::{
    Processor,
    private_bus::{CCR, CCR_IC, ICIALLU, ICIMVAU},
};
use crate::{
    bus::{
        Bus,
        access::{Master, Width},
        memory_map::SRAM_BASE,
    },
    cpu::{PC, XPSR, XPSR_THUMB, fetch::Instruction, interpreter},
    debug_unit::DHCSR,
    nvm::Nvm,
    part::Part,
    reset::ResetCause,
    switches::Switches,
    time::MICRO,
};

const TRIALS: u32 = 400_000;
const FLAG_BITS: u32 = 0xF000_0000;
const IT_BITS: u32 = 0x0600_FC00;
/// The first halfword of a 32-bit instruction is at least this.
const FIRST_WIDE: u16 = 0xE800;

fn processor() -> Processor {
    Processor::new(Bus::new(
        Nvm::blank(Part::default(), 1),
        Switches::default(),
    ))
}

/// Addresses, small numbers and the edges of arithmetic are all likely.
fn operand(random: &mut fastrand::Rng) -> u32 {
    match random.u8(..8) {
        0..=2 => SRAM_BASE + 0x8000 + 4 * random.u32(..0x1000),
        3 | 4 => random.u32(..40),
        5 => [0, 1 << 31][random.usize(..2)] ^ random.u32(..3).wrapping_sub(1),
        _ => random.u32(..),
    }
}

fn instruction(random: &mut fastrand::Rng) -> [u16; 2] {
    if random.u8(..3) == 0 {
        return [random.u16(..FIRST_WIDE), 0];
    }
    // Many encodings want the top four bits of the second halfword set, or bits 7:4 clear.
    let set = [0, 0xF000][random.usize(..2)];
    let clear = [0, 0x00F0][random.usize(..2)];
    [random.u16(FIRST_WIDE..), (random.u16(..) | set) & !clear]
}

#[test]
fn the_interpreter_does_what_rsemu_does_or_leaves_the_registers_alone() {
    let mut random = fastrand::Rng::with_seed(1);
    let mut ours = processor();
    let mut theirs = processor();
    let mut compared = 0;
    for _ in 0..TRIALS {
        for register in 0..PC {
            ours.cpu.set_register(register, operand(&mut random));
        }
        ours.cpu
            .set_register(PC, SRAM_BASE + 0x2000 + 2 * random.u32(..4));
        let it_bits = if random.u8(..4) == 0 { IT_BITS } else { 0 };
        ours.cpu
            .set_register(XPSR, XPSR_THUMB | random.u32(..) & (FLAG_BITS | it_bits));
        let before = ours.cpu.registers;
        let instruction = Instruction::decode(instruction(&mut random));
        let ram_before = ours.bus.fingerprint().0;

        let routine = interpreter::routine_for(&instruction);
        if routine(&mut ours, &instruction).is_err() {
            assert_eq!(ours.cpu.registers, before, "{instruction:x?}");
            if ours.bus.fingerprint().0 != ram_before {
                ours = processor();
                theirs = processor();
            }
            continue;
        }
        if ours.cpu.is_asleep() {
            // Sleep is never left to rsemu, whose core only an interrupt could wake.
            ours.cpu.wake();
            continue;
        }
        theirs.cpu.registers = before;
        theirs.cpu.emulate(Some(instruction), &mut theirs.bus);
        let state = |processor: &Processor| {
            let registers = processor.cpu.registers;
            (registers.r, registers.xpsr, processor.bus.fingerprint().0)
        };
        assert_eq!(state(&ours), state(&theirs), "{instruction:x?} on {before}");
        compared += 1;
    }
    assert!(compared > TRIALS / 3, "only {compared} were compared");
}

/// Two places for code, whose lines evict each other from the instruction cache.
const RIVAL_LOOPS: [u32; 2] = [SRAM_BASE + 0x2000, SRAM_BASE + 0x6000];
const LOOP_HALFWORDS: u32 = 40;

fn poke(processor: &mut Processor, address: u32, width: Width, value: u32) {
    let master = Master::Debugger { cacheable: false };
    processor.write(address, width, value, master).unwrap();
}

/// Sums with random constants, narrow and wide so that some straddle two lines, and a jump back.
fn write_loop(processor: &mut Processor, start: u32, random: &mut fastrand::Rng) {
    const ADDS_R0: u32 = 0x3000;
    const ADDW_OR_SUBW_FROM_R1: [u32; 2] = [0xF201, 0xF2A1];
    const TO_R1: u32 = 0x0100;
    const BRANCH: u32 = 0xE000;
    let mut code = Vec::new();
    for _ in 0..LOOP_HALFWORDS / 3 {
        let constant = random.u32(1..256);
        let wide = ADDW_OR_SUBW_FROM_R1[random.usize(..2)];
        code.extend([ADDS_R0 | constant, wide, TO_R1 | constant]);
    }
    code.push(BRANCH | (LOOP_HALFWORDS + 1).wrapping_neg() & 0x7FF);
    for (index, halfword) in (0..).zip(code) {
        poke(processor, start + 2 * index, Width::Half, halfword);
    }
}

/// Does one thing that bears on what the next fetch gives.
fn disturb(processor: &mut Processor, random: &mut fastrand::Rng) {
    let start = RIVAL_LOOPS[random.usize(..2)];
    match random.u8(..16) {
        0..=2 => write_loop(processor, start, random),
        3 => poke(processor, ICIALLU, Width::Word, 0),
        4 | 5 => {
            let address = start + 2 * random.u32(..LOOP_HALFWORDS);
            poke(processor, ICIMVAU, Width::Word, address);
        }
        6 => poke(processor, CCR, Width::Word, 0),
        7..=9 => poke(processor, CCR, Width::Word, CCR_IC),
        10..=14 => processor.cpu.set_register(PC, start),
        _ => {
            processor.reset(ResetCause::Software);
            processor.cpu.set_register(PC, start);
        }
    }
}

#[test]
fn cached_instructions_run_as_fetched_ones_do_and_take_the_same_time() {
    const FP_CTRL: u32 = 0xE000_2000;
    const KEY_AND_ENABLE: u32 = 0b11;
    const KEY_AND_DEBUGEN: u32 = 0xA05F_0001;
    const ROUNDS: u64 = 50_000;
    let mut hurried = processor();
    // With breakpoints on, every instruction is fetched.
    let mut careful = processor();
    poke(&mut careful, DHCSR, Width::Word, KEY_AND_DEBUGEN);
    poke(&mut careful, FP_CTRL, Width::Word, KEY_AND_ENABLE);
    for processor in [&mut hurried, &mut careful] {
        for start in RIVAL_LOOPS {
            write_loop(processor, start, &mut fastrand::Rng::with_seed(1));
        }
        processor.cpu.set_register(PC, RIVAL_LOOPS[0]);
    }

    let mut recalled = 0;
    for round in 0..ROUNDS {
        for processor in [&mut hurried, &mut careful] {
            let mut random = fastrand::Rng::with_seed(round);
            for _ in 0..random.u8(..3) {
                disturb(processor, &mut random);
            }
            let longest = [MICRO, 16 * MICRO][random.usize(..2)];
            processor.execute(processor.bus.now + random.u64(..longest));
        }
        assert!(careful.debug.may_have_breakpoints());
        assert_eq!(
            (hurried.cpu.registers, hurried.bus.now),
            (careful.cpu.registers, careful.bus.now),
            "round {round}"
        );
        if hurried
            .decoder
            .recall(hurried.cpu.pc(), &hurried.bus)
            .is_some()
        {
            recalled += 1;
        }
    }
    assert!(
        recalled > ROUNDS / 5,
        "only {recalled} ended in cached code"
    );
}
