#include "board.h"

volatile uint16_t mode;
volatile uint16_t total;
volatile uint16_t ticks;

TIMER_HANDLER static void on_timer(void) { ticks++; }

OWN_FRAME void recover(void) { total = 0; /* never called */ }

static inline __attribute__((always_inline)) void count(void) { total++; /* inlined twice */ }

OWN_FRAME static void spin(uint16_t rounds) {
  for (volatile uint16_t i = 0; i < rounds; i++) continue;
}

OWN_FRAME static void handle(uint16_t round) {
  if (mode == 7) { /* never true */
    recover();     /* never taken */
  }
  if (round & 1) { /* true by turns */
    spin(100);     /* odd rounds */
  }
  count(); /* every round */
}

int main(void) {
  for (volatile uint16_t round = 0; round < 10; round++) handle(round);
  spin(1500);
  count(); /* once */
  start_timer();
  for (;;) sleep();
}
