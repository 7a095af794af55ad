#include "board.h"

volatile uint16_t length = 4;

OWN_FRAME static void parse(void) {
  volatile uint16_t field[2];
  for (uint16_t i = 0; i < length; i++) field[i] = 0x3a00;
} /* return */

int main(void) {
  volatile uint16_t room[8];
  parse();
  return room[0];
}
