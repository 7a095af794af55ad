// Turns a mote's reflexes into code that does what interpretReflex does. It reads the steps that peripherals rewrite
// from the Machine, and has the rest built in.
#pragma once

#include "routines.h"

namespace x64 {

struct ReflexCode {
  ReflexCode(Assembler& a, const Machine& machine, const Routines& routines);

  // By first step. A block calls one with the cycle count in RSI and the access in EDX. It says Zero if it has acted.
  std::array<uint32_t, kMaxReflexSteps> places = {};
  // The place of a ReflexRunner.
  uint32_t runner = 0;
};

}  // namespace x64
