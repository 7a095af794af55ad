#include "board.h"

OWN_FRAME static void save_registers(void) { __asm__ volatile(".word 0x153a, 0x1737"); /* PUSHM and POPM */ }

int main(void) {
  save_registers(); /* call */
  return 0;
}
