// What compiled code asks of JavaScript. Each throws Thrown if that does.
#pragma once

#include "objects.h"

namespace runtime::host {

// The exports of the module that names all that is not compiled.
Value imports();
Value globalObject();

Value get(Foreign* object, Name name, bool isConstant);
Value get(Foreign* object, Value key);
void set(Foreign* object, Name name, Value value);
Value call(Foreign* function, Value receiver, const Arguments& arguments);
Value construct(Value constructor, const Arguments& arguments);
[[noreturn]] void raise(Value error);

String* toString(Value value);
Buffer* makeBuffer(int64_t byteLength);

}  // namespace runtime::host
