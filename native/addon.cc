// The addon's exports, which emulator/cpu/native-engine.ts and harness/engine.ts declare.
#include <napi.h>

#include <memory>
#include <optional>

#include "checkpoint.h"
#include "handlers.h"
#include "run.h"
#include "threads.h"

namespace {

constexpr const char* kStale = "the buffers' sizes do not fit this build of the addon: rebuild it";

struct Cpu {
  Core core;
  std::optional<Checkpoint> checkpoint = std::nullopt;
};

// Those of one JavaScript thread.
struct Cpus {
  std::vector<std::unique_ptr<Cpu>> byNumber;
  std::vector<uint32_t> unusedNumbers;
};

struct Program {
  std::unique_ptr<CodeCache> cache;
  // Each mote's starts as a copy of this.
  Core core;
};

constexpr napi_type_tag kProgramTag = {0x6d6f746577726967, 0x687450726f677231};

// One function serves every mote, since V8 calls a lone native target far faster than one of many. It is plain
// Node-API, since it is called millions of times a second and the wrapper would double its cost.
template <void (*kAction)(Cpu&)>
napi_value withCpu(napi_env env, napi_callback_info info) {
  size_t count = 1;
  napi_value argument = nullptr;
  void* data = nullptr;
  uint32_t number = UINT32_MAX;
  napi_get_cb_info(env, info, &count, &argument, nullptr, &data);
  napi_get_value_uint32(env, argument, &number);
  const auto& cpus = (*static_cast<std::shared_ptr<Cpus>*>(data))->byNumber;
  if (number < cpus.size() && cpus[number]) {
    kAction(*cpus[number]);
  } else {
    napi_throw_range_error(env, nullptr, "no CPU has that number");
  }
  return nullptr;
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

// An object that keeps the call's arguments alive, since the native side points into them.
Napi::Object holderOf(const Napi::CallbackInfo& info) {
  auto holder = Napi::Object::New(info.Env());
  for (uint32_t i = 0; i < info.Length(); i++) holder.Set(i, info[i]);
  return holder;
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
  auto* cache = new CodeCache(memorySize);
  Instruction* first = static_cast<Instruction*>(table.Data()) + kTableMarginWords;
  auto* program = new Program{
      std::unique_ptr<CodeCache>(cache),
      {nullptr, first, sources.Data(), hooks.Data(), reinterpret_cast<RunCount*>(counts.Data()), cache, memorySize}};
  Napi::Object holder = holderOf(info);
  holder.TypeTag(&kProgramTag);
  const auto release = [](napi_env, void* finished, void*) { delete static_cast<Program*>(finished); };
  napi_wrap(info.Env(), holder, program, release, nullptr, nullptr);
  return holder;
}

Napi::Value attach(const Napi::CallbackInfo& info) {
  void* program = nullptr;
  if (!info[0].IsObject() || !info[0].As<Napi::Object>().CheckTypeTag(&kProgramTag) || !info[1].IsArrayBuffer() ||
      napi_unwrap(info.Env(), info[0], &program) != napi_ok) {
    return refuse(info.Env(), "attach takes a loaded program and a CPU's state");
  }
  auto cpu = std::make_unique<Cpu>(Cpu{static_cast<Program*>(program)->core});
  auto state = info[1].As<Napi::ArrayBuffer>();
  if (state.ByteLength() != sizeof(Machine) + cpu->core.memorySize) return refuse(info.Env(), kStale);
  cpu->core.machine = static_cast<Machine*>(state.Data());

  const std::shared_ptr<Cpus> cpus = *info.Env().GetInstanceData<std::shared_ptr<Cpus>>();
  if (cpus->unusedNumbers.empty()) {
    cpus->unusedNumbers.push_back(static_cast<uint32_t>(cpus->byNumber.size()));
    cpus->byNumber.emplace_back();
  }
  const uint32_t number = cpus->unusedNumbers.back();
  cpus->unusedNumbers.pop_back();
  Cpu* attached = cpu.get();
  cpus->byNumber[number] = std::move(cpu);

  Napi::Object holder = holderOf(info);
  holder.Set("number", number);
  holder.AddFinalizer(
      [cpus, number](Napi::Env, Cpu*) {
        cpus->byNumber[number].reset();
        cpus->unusedNumbers.push_back(number);
      },
      attached);
  return holder;
}

Napi::Value addCheckpoint(const Napi::CallbackInfo& info) {
  const auto numberAt = [&](size_t index) {
    return info[index].IsNumber() ? info[index].As<Napi::Number>().Uint32Value() : UINT32_MAX;
  };
  const auto& cpus = (*info.Env().GetInstanceData<std::shared_ptr<Cpus>>())->byNumber;
  const uint32_t number = numberAt(0);
  const Range ram{numberAt(1), numberAt(2)};
  if (number >= cpus.size() || !cpus[number] || ram.start >= ram.end || ram.end > kPages << kPageBits) {
    return refuse(info.Env(), "addCheckpoint takes a CPU's number and the bounds of its RAM");
  }
  cpus[number]->core.hasCheckpoint = true;
  cpus[number]->checkpoint.emplace(*cpus[number]->core.machine, ram);
  return info.Env().Undefined();
}

Napi::Object init(Napi::Env env, Napi::Object exports) {
  auto* cpus = new std::shared_ptr<Cpus>(std::make_shared<Cpus>());
  env.SetInstanceData(cpus);
  const auto exportPlainly = [&](const char* name, napi_callback callback) {
    napi_value function = nullptr;
    napi_create_function(env, name, NAPI_AUTO_LENGTH, callback, cpus, &function);
    exports.Set(name, function);
  };
  exportPlainly("execute", withCpu<execute>);
  exportPlainly("save", withCpu<save>);
  exportPlainly("restore", withCpu<restore>);
  exports.Set("addCheckpoint", Napi::Function::New(env, addCheckpoint));
  exports.Set("load", Napi::Function::New(env, load));
  exports.Set("attach", Napi::Function::New(env, attach));
  exports.Set("reserveCore", Napi::Function::New(env, [](const Napi::CallbackInfo&) { reserveCore(); }));
  return exports;
}

}  // namespace

NODE_API_MODULE(motewright, init)
