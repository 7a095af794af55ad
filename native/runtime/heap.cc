#include "heap.h"

#include "program.h"

namespace runtime {

namespace {

// Each collection visits every object, so it waits for this many new ones, and for a share of the old.
constexpr size_t kLeastGarbage = 1 << 13;
constexpr size_t kOldPerGarbage = 3;
// Up to this many, which take some 40 MB, it waits for as many as the old.
constexpr size_t kAffordableGarbage = 1 << 19;
constexpr int64_t kBytesPerObject = 64;

size_t unitsOfText(size_t length) { return Pool::unitsFor(std::max<size_t>(1, length) * sizeof(char16_t)); }

bool isJavaScripts(const Object& object) { return object.kind == kind::kForeign || object.kind == kind::kBuffer; }

}  // namespace

Heap::Heap() : globals_(kProgram.globalCount), collectsAt_(kLeastGarbage) {}

Heap::~Heap() {
  for (Object* object : objects_) destroy(object);
}

String* Heap::makeString(std::u16string_view text) {
  auto* copy = static_cast<char16_t*>(pool_.take(unitsOfText(text.size())));
  std::copy(text.begin(), text.end(), copy);
  auto* string = make<String>();
  string->text = {copy, text.size()};
  return string;
}

Buffer* Heap::makeBuffer(uint8_t* bytes, int64_t byteLength) {
  auto* buffer = make<Buffer>();
  buffer->bytes = bytes;
  buffer->byteLength = byteLength;
  bufferWeight_ += static_cast<size_t>(byteLength / kBytesPerObject);
  return buffer;
}

uint32_t Heap::giveHandle(Object* object) {
  if (unusedHandles_.empty()) {
    unusedHandles_.push_back(static_cast<uint32_t>(byHandle_.size()));
    byHandle_.push_back(nullptr);
  }
  object->handle = unusedHandles_.back();
  unusedHandles_.pop_back();
  byHandle_[object->handle] = object;
  return object->handle;
}

std::vector<uint32_t> Heap::collect() {
  for (const std::optional<Value>& global : globals_) mark(global.value_or(Value()));
  for (const Object* object : byHandle_) {
    if (object != nullptr && !isJavaScripts(*object)) mark(Value(object));
  }
  while (!unvisited_.empty()) {
    Object* object = unvisited_.back();
    unvisited_.pop_back();
    markFrom(object);
  }

  std::vector<uint32_t> freed;
  size_t kept = 0;
  for (Object* object : objects_) {
    if (object->isMarked) {
      object->isMarked = false;
      objects_[kept++] = object;
      continue;
    }
    if (object->handle != 0) {
      byHandle_[object->handle] = nullptr;
      unusedHandles_.push_back(object->handle);
      freed.push_back(object->handle);
    }
    destroy(object);
  }
  objects_.resize(kept);
  bufferWeight_ = 0;
  collectsAt_ = kept + std::max(kept / kOldPerGarbage, std::min(kept, kAffordableGarbage)) + kLeastGarbage;
  return freed;
}

void Heap::markFrom(Object* object) {
  const auto markUpToEnd = [&](Value* first) {
    const auto* end = reinterpret_cast<Value*>(reinterpret_cast<std::byte*>(object) + object->units * Pool::kUnit);
    for (const Value* value = first; value < end; value++) mark(*value);
  };
  switch (object->kind) {
    case kind::kArray:
      for (const Value value : static_cast<Array*>(object)->list) mark(value);
      break;
    case kind::kTable:
      for (const auto& [key, value] : static_cast<Table*>(object)->entries) {
        mark(key);
        mark(value);
      }
      break;
    case kind::kRecord:
      return markUpToEnd(static_cast<Record*>(object)->values());
    case kind::kClosure:
      return markUpToEnd(static_cast<Closure*>(object)->captured());
    case kind::kBox:
      return mark(static_cast<Box*>(object)->value);
    case kind::kForeign:
      for (const Foreign::Constant& constant : static_cast<Foreign*>(object)->constants) mark(constant.value);
      break;
    default:
      if (is<View>(object->kind)) mark(Value(static_cast<View*>(object)->buffer));
      if (object->kind >= kind::kFirstClass) kProgram.markers.items[object->kind - kind::kFirstClass](*this, object);
  }
}

void Heap::destroy(Object* object) {
  const size_t units = object->units;
  if (object->kind == kind::kString) {
    const std::u16string_view text = static_cast<String*>(object)->text;
    pool_.give(const_cast<char16_t*>(text.data()), unitsOfText(text.size()));
  } else if (object->kind == kind::kArray) {
    release(static_cast<Array*>(object)->list);
  } else if (object->kind == kind::kForeign) {
    release(static_cast<Foreign*>(object)->constants);
  } else if (object->kind == kind::kTable) {
    static_cast<Table*>(object)->~Table();
  }
  pool_.give(object, units);
}

}  // namespace runtime
