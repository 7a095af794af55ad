#include "board.h"

volatile uint16_t readings[8];

OWN_FRAME static uint16_t descend(uint16_t depth) { /* entry */
  volatile uint16_t scratch[20];
  scratch[0] = depth;
  readings[0] = descend(depth + 1); /* recursive call */
  return scratch[0];
}

int main(void) {
  readings[7] = 0x1234;
  readings[1] = descend(0); /* first call */
  return 0;
}
