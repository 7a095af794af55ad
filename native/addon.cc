// The addon's exports, which emulator/cpu/native-engine.ts declares.
#include <napi.h>

#include <memory>
#include <optional>

#include "checkpoint.h"
#include "handlers.h"
#include "run.h"
#include "runtime/instance.h"

namespace {

constexpr const char* kStale = "the buffers' sizes do not fit this build of the addon: rebuild it";

struct Cpu {
  Core core;
  std::optional<Checkpoint> checkpoint = std::nullopt;
};

struct Program {
  std::unique_ptr<CodeCache> cache;
  // Each mote's starts as a copy of this.
  Core core;
};

constexpr napi_type_tag kProgramTag = {0x6d6f746577726967, 0x687450726f677231};
constexpr napi_type_tag kCpuTag = {0x6d6f746577726967, 0x6874437075000001};

template <void (*kAction)(Cpu&)>
class CpuAction final : public runtime::Action {
 public:
  explicit CpuAction(Cpu& cpu) : cpu_(cpu) {}
  void run() override { kAction(cpu_); }

 private:
  Cpu& cpu_;
};

// The function keeps the CPU's holder, and so the CPU.
template <void (*kAction)(Cpu&)>
Napi::Function functionOn(Cpu& cpu, const Napi::Value& holder) {
  Napi::Function function = runtime::functionFor(holder.Env(), std::make_unique<CpuAction<kAction>>(cpu));
  function.Set("cpu", holder);
  return function;
}

void execute(Cpu& cpu) { run(cpu.core); }

void save(Cpu& cpu) {
  if (cpu.checkpoint) cpu.checkpoint->save();
}

void restore(Cpu& cpu) {
  if (cpu.checkpoint) cpu.checkpoint->restore();
}

bool isTypedArray(const Napi::Value& value, napi_typedarray_type type) {
  return value.IsTypedArray() && value.As<Napi::TypedArray>().TypedArrayType() == type;
}

Napi::Value refuse(Napi::Env env, const char* why) {
  Napi::TypeError::New(env, why).ThrowAsJavaScriptException();
  return env.Undefined();
}

// An object that owns something, and keeps alive the call's arguments, into which that points.
template <typename Owned>
Napi::Object holderOf(const Napi::CallbackInfo& info, std::unique_ptr<Owned> owned, const napi_type_tag& tag) {
  auto holder = Napi::Object::New(info.Env());
  for (uint32_t i = 0; i < info.Length(); i++) holder.Set(i, info[i]);
  holder.TypeTag(&tag);
  const auto release = [](napi_env, void* finished, void*) { delete static_cast<Owned*>(finished); };
  napi_wrap(info.Env(), holder, owned.release(), release, nullptr, nullptr);
  return holder;
}

// Null unless the value is such a holder.
template <typename Owned>
Owned* ownedBy(const Napi::Value& holder, const napi_type_tag& tag) {
  void* owned = nullptr;
  if (holder.IsObject() && holder.As<Napi::Object>().CheckTypeTag(&tag)) napi_unwrap(holder.Env(), holder, &owned);
  return static_cast<Owned*>(owned);
}

Napi::Value load(const Napi::CallbackInfo& info) {
  if (!info[0].IsArrayBuffer() || !isTypedArray(info[1], napi_uint16_array) ||
      !isTypedArray(info[2], napi_uint8_array) || !isTypedArray(info[3], napi_uint32_array)) {
    return refuse(info.Env(), "load takes a program's table, sources, hooks and counts");
  }
  auto table = info[0].As<Napi::ArrayBuffer>();
  auto sources = info[1].As<Napi::Uint16Array>();
  auto hooks = info[2].As<Napi::Uint8Array>();
  auto counts = info[3].As<Napi::Uint32Array>();
  const size_t size = hooks.ElementLength();
  if (size < 0x10000 || size > 0x100000 || size % 2 != 0 ||
      table.ByteLength() != (size / 2 + size_t{2} * kTableMarginWords) * sizeof(Instruction) ||
      sources.ElementLength() != size / 2 * kMaxInstructionWords || counts.ByteOffset() != 0 ||
      counts.ByteLength() != size / 2 * sizeof(RunCount)) {
    return refuse(info.Env(), kStale);
  }
  const auto memorySize = static_cast<uint32_t>(size);
  auto cache = std::make_unique<CodeCache>(memorySize);
  Instruction* first = static_cast<Instruction*>(table.Data()) + kTableMarginWords;
  auto* runCounts = reinterpret_cast<RunCount*>(counts.Data());
  const Core core{nullptr, first, sources.Data(), hooks.Data(), runCounts, cache.get(), memorySize};
  return holderOf(info, std::make_unique<Program>(Program{std::move(cache), core}), kProgramTag);
}

Napi::Value attach(const Napi::CallbackInfo& info) {
  const auto* program = ownedBy<Program>(info[0], kProgramTag);
  if (program == nullptr || !info[1].IsArrayBuffer()) {
    return refuse(info.Env(), "attach takes a loaded program and a CPU's state");
  }
  auto state = info[1].As<Napi::ArrayBuffer>();
  if (state.ByteLength() != sizeof(Machine) + program->core.memorySize) return refuse(info.Env(), kStale);
  auto owned = std::make_unique<Cpu>(Cpu{program->core});
  Cpu& cpu = *owned;
  cpu.core.machine = static_cast<Machine*>(state.Data());
  Napi::Object holder = holderOf(info, std::move(owned), kCpuTag);
  holder.Set("execute", functionOn<execute>(cpu, holder));
  return holder;
}

Napi::Value addCheckpoint(const Napi::CallbackInfo& info) {
  const auto numberAt = [&](size_t index) {
    return info[index].IsNumber() ? info[index].As<Napi::Number>().Uint32Value() : UINT32_MAX;
  };
  auto* cpu = ownedBy<Cpu>(info[0], kCpuTag);
  const Range ram{numberAt(1), numberAt(2)};
  if (cpu == nullptr || ram.start >= ram.end || ram.end > kPages << kPageBits) {
    return refuse(info.Env(), "addCheckpoint takes an attached CPU and the bounds of its RAM");
  }
  cpu->core.hasCheckpoint = true;
  cpu->checkpoint.emplace(*cpu->core.machine, ram);
  auto checkpoint = Napi::Object::New(info.Env());
  checkpoint.Set("save", functionOn<save>(*cpu, info[0]));
  checkpoint.Set("restore", functionOn<restore>(*cpu, info[0]));
  return checkpoint;
}

Napi::Object init(Napi::Env env, Napi::Object exports) {
  exports.Set("instantiate", Napi::Function::New(env, runtime::instantiate));
  exports.Set("membersOf", Napi::Function::New(env, runtime::membersOf));
  exports.Set("addCheckpoint", Napi::Function::New(env, addCheckpoint));
  exports.Set("load", Napi::Function::New(env, load));
  exports.Set("attach", Napi::Function::New(env, attach));
  return exports;
}

}  // namespace

NODE_API_MODULE(motewright, init)
