// What the compiler's output says of itself.
#pragma once

#include "objects.h"

namespace runtime {

class Heap;

// harness/network/bridge.ts names the same roles.
enum class Role : uint8_t { Method, Getter, Setter, Constant };

// One that JavaScript may use.
struct Member {
  Kind kind;
  Role role;
  const char* name;
  Code code;
};

using MarkFields = void (*)(Heap& heap, Object* object);

struct Program {
  List<const char* const> names;
  // By kind, from kFirstClass.
  List<const MarkFields> markers;
  List<const Member> members;
  uint32_t globalCount;
  Value (*root)();
};

extern const Program kProgram;

}  // namespace runtime
