#include "board.h"

volatile uint8_t samples[10000];

OWN_FRAME static void filter(void) { /* entry */
  volatile uint8_t window[300];
  window[samples[0]] = 1;
}

TIMER_HANDLER static void on_timer(void) { filter(); /* call in handler */ }

int main(void) {
  start_timer();
  for (;;) sleep();
}
