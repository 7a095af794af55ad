#include "board.h"

volatile uint16_t is_ready;

OWN_FRAME static void wait_for_sensor(void) {
  while (!is_ready) continue; /* stuck */
}

int main(void) {
  WDTCTL = 0x5a08;
  wait_for_sensor(); /* call */
  return 0;
}
