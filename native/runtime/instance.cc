#include "instance.h"

#include "crossing.h"
#include "program.h"

namespace runtime {

namespace {

constexpr size_t kLeadingArguments = 2;

// Handle 0 stands for the program's root, and a closure needs no member.
Value run(Object* self, uint32_t handle, uint32_t memberIndex, const Arguments& arguments) {
  if (handle == 0) return kProgram.root();
  Code code = nullptr;
  if (self != nullptr && self->kind == kind::kClosure) {
    code = static_cast<Closure*>(self)->code;
  } else if (self != nullptr && memberIndex < kProgram.members.length) {
    const Member& member = kProgram.members.items[memberIndex];
    if (member.kind == self->kind) code = member.code;
  }
  if (code == nullptr) throwTypeError("no compiled object has that handle and member");
  return code(self, arguments[0], arguments[1], arguments[2], arguments[3], arguments[4]);
}

napi_value invoke(napi_env env, napi_callback_info info) {
  std::array<napi_value, kLeadingArguments + kMaxArguments> given = {};
  size_t count = given.size();
  napi_value bridge = nullptr;
  void* heap = nullptr;
  napi_get_cb_info(env, info, &count, given.data(), &bridge, &heap);
  Crossing crossing(env, bridge, *static_cast<Heap*>(heap));
  try {
    uint32_t handle = 0;
    uint32_t member = 0;
    crossing.check(napi_get_value_uint32(env, given[0], &handle));
    crossing.check(napi_get_value_uint32(env, given[1], &member));
    Arguments arguments = {};
    for (size_t i = kLeadingArguments; i < std::min(count, given.size()); i++) {
      arguments[i - kLeadingArguments] = crossing.fromJavaScript(given[i]);
    }
    napi_value result = crossing.toJavaScript(run(currentHeap->find(handle), handle, member, arguments));
    crossing.tidy();
    return result;
  } catch (const Thrown&) {
    return nullptr;
  }
}

napi_value runAction(napi_env env, napi_callback_info info) {
  void* action = nullptr;
  napi_get_cb_info(env, info, nullptr, nullptr, nullptr, &action);
  static_cast<Action*>(action)->run();
  return nullptr;
}

// It is plain Node-API, since the wrapper would double the cost of a call.
template <typename Owned>
Napi::Function functionOwning(Napi::Env env, napi_callback callback, std::unique_ptr<Owned> owned) {
  napi_value function = nullptr;
  napi_create_function(env, nullptr, 0, callback, owned.get(), &function);
  const auto release = [](napi_env, void* finished, void*) { delete static_cast<Owned*>(finished); };
  napi_wrap(env, function, owned.release(), release, nullptr, nullptr);
  return {env, function};
}

}  // namespace

Napi::Value membersOf(const Napi::CallbackInfo& info) {
  const Napi::Env env = info.Env();
  const uint32_t wanted = info[0].ToNumber().Uint32Value();
  auto members = Napi::Array::New(env);
  for (uint32_t index = 0; index < kProgram.members.length; index++) {
    const Member& member = kProgram.members.items[index];
    if (member.kind != kind::kFirstClass + wanted) continue;
    auto described = Napi::Object::New(env);
    described.Set("index", index);
    described.Set("name", member.name);
    described.Set("role", static_cast<uint32_t>(member.role));
    members.Set(members.Length(), described);
  }
  return members;
}

Napi::Value instantiate(const Napi::CallbackInfo& info) {
  return functionOwning(info.Env(), invoke, std::make_unique<Heap>());
}

Napi::Function functionFor(Napi::Env env, std::unique_ptr<Action> action) {
  Napi::Function function = functionOwning(env, runAction, std::move(action));
  function.TypeTag(&kActionTag);
  return function;
}

}  // namespace runtime
