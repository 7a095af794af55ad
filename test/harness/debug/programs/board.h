/* Tests find a line of these programs by the comment on it. */
#include <stdint.h>

#define OWN_FRAME __attribute__((noinline))
#define WORD_AT(address) (*(volatile uint16_t *)(address))
#define BYTE_AT(address) (*(volatile uint8_t *)(address))

#define WDTCTL WORD_AT(0x120)
#define TACTL WORD_AT(0x160)
#define TACCTL0 WORD_AT(0x162)
#define TACCR0 WORD_AT(0x172)
#define TIMER_HANDLER __attribute__((interrupt(6)))

/* On the Sky, about a thousand interrupts a second. */
static inline void start_timer(void) {
  TACCR0 = 32;
  TACCTL0 = 0x10;
  TACTL = 0x110;
  __asm__ volatile("eint\n nop");
}

static inline void sleep(void) { __asm__ volatile("bis #0xd8, r2\n nop"); }
