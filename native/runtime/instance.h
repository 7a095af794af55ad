// The addon's functions for the compiled program, which harness/network/bridge.ts declares.
#pragma once

#include <napi.h>

#include <memory>

#include "objects.h"

namespace runtime {

Napi::Value membersOf(const Napi::CallbackInfo& info);

// Gives a new heap's function.
Napi::Value instantiate(const Napi::CallbackInfo& info);

// The function owns the action.
Napi::Function functionFor(Napi::Env env, std::unique_ptr<Action> action);

}  // namespace runtime
