// Turns a mote's reflexes into code that does what interpretReflex does.
#pragma once

#include "routines.h"

namespace x64 {

constexpr Reg kNow = kRsi;
constexpr Reg kAccess = kRdx;

struct ReflexCode {
  ReflexCode(Assembler& a, const Machine& machine, const Routines& routines);

  // By first step. A block calls one with the cycle count and the access, which it keeps. It says Zero if it has acted.
  std::array<uint32_t, kMaxReflexSteps> places = {};
  // The place of a ReflexRunner.
  uint32_t runner = 0;
};

}  // namespace x64
