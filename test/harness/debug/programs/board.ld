/* The usual layout: variables at the foot of RAM, and the stack from its top down. */
MEMORY {
  ram (rw)    : ORIGIN = 0x1100, LENGTH = __ram_end - 0x1100
  flash (rx)  : ORIGIN = __flash_start, LENGTH = 0xffc0 - __flash_start
  vectors (r) : ORIGIN = 0xffe0, LENGTH = 32
}

ENTRY(reset)

SECTIONS {
  .text : { *(.text .text.*) } > flash
  .rodata : ALIGN(2) { *(.rodata .rodata.*) . = ALIGN(2); } > flash
  .data : ALIGN(2) { __data_start = .; *(.data .data.* .ramfunc) . = ALIGN(2); __data_end = .; } > ram AT> flash
  __data_load = LOADADDR(.data);
  .bss (NOLOAD) : ALIGN(2) { __bss_start = .; *(.bss .bss.*) . = ALIGN(2); __bss_end = .; } > ram
  .timer_vector __timer_vector : { KEEP(*(__interrupt_vector_6)) } > vectors
  .reset_vector 0xfffe : { SHORT(reset) } > vectors
}
