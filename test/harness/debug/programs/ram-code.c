#include "board.h"

typedef uint16_t (*function_t)(uint16_t);

/* RLA R12, and RET. */
static const volatile uint16_t doubler[] = {0x5c0c, 0x4130};
static volatile uint16_t buffer[2];
volatile uint16_t result;

OWN_FRAME static uint16_t in_flash(uint16_t value) { return value + result; }

OWN_FRAME __attribute__((section(".ramfunc"))) static uint16_t linked_for_ram(uint16_t value) {
  return in_flash(value) + 1;
}

static uint16_t run_in(volatile uint16_t *place, uint16_t value) {
  place[0] = doubler[0];
  place[1] = doubler[1];
  return ((function_t)place)(value);
}

int main(void) {
  volatile uint16_t on_stack[2];
  result = 1;
  result = linked_for_ram(result);
  result = run_in(buffer, result);
  result = run_in(on_stack, result);
  result = ((function_t)doubler)(result);
  return 0;
}
