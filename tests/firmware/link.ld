MEMORY {
  FLASH : ORIGIN = DEFINED(flash_origin) ? flash_origin : 0x00400000, LENGTH = 256K
  SRAM  : ORIGIN = 0x20410000, LENGTH = 64K
}
ENTRY(reset)
stack_top = ORIGIN(SRAM) + LENGTH(SRAM);
SECTIONS {
  .text : { KEEP(*(.vectors)) *(.text* .rodata*) . = ALIGN(4); } > FLASH
  .ARM.exidx : { *(.ARM.exidx*) } > FLASH
  .data : { data_start = .; *(.ramfunc* .data*) . = ALIGN(4); data_end = .; } > SRAM AT > FLASH
  data_load = LOADADDR(.data);
  .bss (NOLOAD) : { *(.bss*) . = ALIGN(4); bss_end = .; } > SRAM
}
