/* The smallest part's memories, so that it runs on all of them. Nothing initialises variables. */
MEMORY {
  FLASH : ORIGIN = 0x00400000, LENGTH = 512K
  SRAM  : ORIGIN = 0x20400000, LENGTH = 128K
}
ENTRY(reset)
stack_top = ORIGIN(SRAM) + LENGTH(SRAM);
SECTIONS {
  .text : { KEEP(*(.vectors)) *(.text* .rodata*) } > FLASH
  .bss (NOLOAD) : { *(.bss*) } > SRAM
}
