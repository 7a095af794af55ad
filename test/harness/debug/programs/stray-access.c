#include "board.h"

volatile uint16_t rounds;

OWN_FRAME static void stray(void) { ACCESS; /* access */ }

int main(void) {
  for (; rounds < 100; rounds++) stray(); /* call */
  return 0;
}
