#include "board.h"

#ifndef DEPTH
#define DEPTH 3
#endif
#define STACK_WORDS 128
#define SAVED_REGISTERS 7

void switch_stack(uint16_t **from, uint16_t *to);

static uint16_t stacks[2][STACK_WORDS];
static uint16_t *thread_sp[2];
static uint16_t *main_sp;
static volatile uint16_t current;
volatile uint16_t result;
volatile uint16_t ticks;

TIMER_HANDLER static void on_timer(void) { ticks++; }

OWN_FRAME static void work(uint16_t depth) {
  if (depth > 0)
    work(depth - 1);
  else
    switch_stack(&thread_sp[current], main_sp);
  result++;
}

static void thread(void) {
  for (;;) work(DEPTH);
}

int main(void) {
  for (uint16_t i = 0; i < 2; i++) {
    stacks[i][STACK_WORDS - 1] = (uint16_t)thread;
    thread_sp[i] = &stacks[i][STACK_WORDS - 1 - SAVED_REGISTERS];
  }
  start_timer();
  for (uint16_t turn = 0; turn < 102; turn++) {
    current = turn & 1;
    switch_stack(&main_sp, thread_sp[current]);
  }
  return 0;
}
