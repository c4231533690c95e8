/* Code only: the loader's variables are at fixed addresses, see src/memory.rs. */
MEMORY { CODE : ORIGIN = 0x20401000, LENGTH = 0x1F00 }
ENTRY(entry)
SECTIONS
{
  .text : { KEEP(*(.call_table)) *(.text .text.*) *(.rodata .rodata.*) . = ALIGN(4); } > CODE
  .variables (NOLOAD) : { *(.data .data.* .bss .bss.*) } > CODE
  /DISCARD/ : { *(.ARM.exidx .ARM.exidx.*) }
}
ASSERT(SIZEOF(.variables) == 0, "nothing initialises static variables")
