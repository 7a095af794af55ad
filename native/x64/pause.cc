#include "../translator.h"

#ifdef MOTEWRIGHT_TRANSLATES

#include "../bits.h"
#include "pause.h"

namespace x64 {

namespace {

constexpr Operand kNextMatch = coreField(offsetof(Core, nextMatch));

// Says NotZero.
uint32_t emitRefusal(Assembler& a) {
  const uint32_t place = a.here();
  a.aluWith(Alu::Or, Width::Dword, kRax, 1);
  a.returnToCaller();
  return place;
}

uint32_t emitResume(Assembler& a, const Routines& routines) {
  const uint32_t place = a.here();
  a.load(Width::Qword, kRax, kNow);
  // It only aligns the stack.
  a.push(kRcx);
  a.call(routines.resume);
  a.pop(kRcx);
  a.aluWith(Alu::Cmp, Width::Byte, kRax, 1);
  a.returnToCaller();
  return place;
}

// For an alarm that is due and the only one armed, with the deadline that holds without it in RAX, and nextMatch in
// XMM0.
void emitLoneAlarm(Assembler& a, uint32_t number, uint32_t reflex, uint32_t resume) {
  a.store(Width::Qword, kDeadline, kRax);
  a.storeDouble(kNextDue);
  a.aluWith(Alu::And, Width::Dword, kArmed, ~(1U << number));
  a.set(Width::Qword, kLastPoll, 0);
  a.alu(Alu::Xor, Width::Dword, kAccess, kAccess);
  a.push(kRcx);
  a.call(reflex);
  a.pop(kRcx);
  a.jumpIf(If::NotZero, a.in(Section::Cold, [&] {
    a.loadDouble(dueField(number));
    a.storeDouble(kNextDue);
    a.set(Width::Qword, kDeadline, 0);
    a.aluWith(Alu::Or, Width::Dword, kArmed, 1U << number);
    a.returnToCaller();
  }));
  a.alu(Alu::Cmp, Width::Qword, kNow, kDeadline);
  a.jumpIf(If::NotLess, resume);
  a.aluWith(Alu::Cmp, Width::Dword, kPending, 0);
  const Jump isRequested = a.jumpIf(If::NotZero);
  const uint32_t done = a.here();
  a.returnToCaller();
  a.aimHere(isRequested);
  a.test(Width::Byte, slotOf(kSr), status::kGie);
  a.jumpIf(If::Zero, done);
  a.set(Width::Qword, kDeadline, 0);
  a.returnToCaller();
}

}  // namespace

// A serial byte takes three alarms, each by itself as a rule, so that case needs no call to C++.
uint32_t emitPause(Assembler& a, const Core& core, const Routines& routines, const ReflexCode& reflexes) {
  const uint32_t refusal = emitRefusal(a);
  const uint32_t resume = emitResume(a, routines);
  a.align(16);
  const uint32_t place = a.here();
  a.aluWith(Alu::Cmp, Width::Byte, kStop, static_cast<uint32_t>(Stop::Nothing));
  a.jumpIf(If::NotZero, refusal);
  a.loadDouble(kNextMatch);
  a.fromDouble(kRax, kNextMatch);
  // Infinity has become the lowest number, which is the highest without a sign.
  a.alu(Alu::Cmp, Width::Qword, kRax, kEnd);
  a.loadIf(If::Above, kRax, kEnd);
  a.alu(Alu::Cmp, Width::Qword, kNow, kRax);
  a.jumpIf(If::NotLess, resume);
  a.fromDouble(kRcx, kNextDue);
  a.alu(Alu::Cmp, Width::Qword, kRcx, kNow);
  a.jumpIf(If::Above, resume);

  a.load(Width::Dword, kRcx, kArmed);
  a.aluWith(Alu::And, Width::Dword, kRcx, core.alarms);
  for (uint32_t alarms = core.alarms; alarms != 0; alarms &= alarms - 1) {
    const uint32_t number = lowestBit(alarms);
    const uint32_t firstStep = core.machine->comparators[number].reflex;
    if (firstStep == 0 || firstStep >= kMaxReflexSteps) continue;
    a.aluWith(Alu::Cmp, Width::Dword, kRcx, 1U << number);
    const uint32_t alone =
        a.in(Section::CarefulExits, [&] { emitLoneAlarm(a, number, reflexes.places[firstStep], resume); });
    a.jumpIf(If::Zero, alone);
  }
  a.jump(resume);
  return place;
}

}  // namespace x64

#endif
