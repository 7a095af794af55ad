#include "board.h"

typedef void (*callback_t)(void);

uint16_t zeros[4];
/* The first three words are instructions. */
uint16_t counters[] = {0x4303, 0x5405, 0x6506, 0x0001};
const char greeting[] __attribute__((aligned(2))) = "Hello, world";
callback_t volatile callback;
volatile uint16_t dispatched;

static inline __attribute__((always_inline)) void notify(void) { callback(); /* bad call */ }

OWN_FRAME static void dispatch(void) {
  notify(); /* inlined call */
  dispatched++;
}

int main(void) {
  callback = (callback_t)(TARGET);
  dispatch(); /* outer call */
  return 0;
}
