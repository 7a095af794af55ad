// The objects of one instance of the compiled program.
#pragma once

#include <algorithm>
#include <new>
#include <optional>
#include <vector>

#include "objects.h"
#include "pool.h"

namespace runtime {

class Heap {
 public:
  Heap();
  Heap(const Heap&) = delete;
  Heap& operator=(const Heap&) = delete;
  ~Heap();

  // All of it is zero, and so are `values` more behind it.
  template <typename T>
  T* make(size_t values = 0, Kind kind = T::kKind) {
    static_assert(sizeof(T) <= Pool::kMaxUnits * Pool::kUnit);
    const size_t units = Pool::unitsFor(sizeof(T) + values * sizeof(Value));
    T* object = new (pool_.take(units)) T();
    std::uninitialized_fill_n(reinterpret_cast<Value*>(object + 1), values, Value());
    object->kind = kind;
    object->units = static_cast<uint8_t>(units);
    objects_.push_back(object);
    return object;
  }

  template <typename Item>
  void reserve(List<Item>& list, size_t capacity) {
    if (capacity <= list.capacity) return;
    auto* items = static_cast<Item*>(pool_.take(Pool::unitsFor(capacity * sizeof(Item))));
    std::uninitialized_copy(list.begin(), list.end(), items);
    release(list);
    list = {items, list.length, static_cast<uint32_t>(capacity)};
  }

  String* makeString(std::u16string_view text);
  Buffer* makeBuffer(uint8_t* bytes, int64_t byteLength);

  // A module's variable, which is absent until it is first used.
  std::optional<Value>& global(uint32_t number) { return globals_[number]; }

  // An object of our own that has a handle lives as long as the heap, and one of JavaScript's while it is reached.
  uint32_t giveHandle(Object* object);
  Object* find(uint32_t handle) const { return handle < byHandle_.size() ? byHandle_[handle] : nullptr; }

  bool wantsCollection() const { return objects_.size() + bufferWeight_ > collectsAt_; }
  // Only while no compiled code runs, since its variables are not known. Returns the handles that it has freed.
  std::vector<uint32_t> collect();

  void mark(Value value) {
    if (!value.isObject() || value.object()->isMarked) return;
    value.object()->isMarked = true;
    unvisited_.push_back(value.object());
  }

 private:
  template <typename Item>
  void release(const List<Item>& list) {
    if (list.capacity > 0) pool_.give(list.items, Pool::unitsFor(list.capacity * sizeof(Item)));
  }

  void markFrom(Object* object);
  void destroy(Object* object);

  Pool pool_;
  std::vector<Object*> objects_;
  std::vector<std::optional<Value>> globals_;
  std::vector<Object*> byHandle_ = {nullptr};
  std::vector<uint32_t> unusedHandles_;
  std::vector<Object*> unvisited_;
  // The buffers that have been made since the last collection, as a number of objects.
  size_t bufferWeight_ = 0;
  size_t collectsAt_;
};

// That whose code this thread runs.
inline thread_local Heap* currentHeap = nullptr;

inline Heap& heap() { return *currentHeap; }

inline Value& global(uint32_t number, Value (*initial)()) {
  std::optional<Value>& variable = heap().global(number);
  if (RARELY(!variable)) variable = initial();
  return *variable;
}

template <typename Item>
void append(List<Item>& list, Item item) {
  if (RARELY(list.length == list.capacity)) heap().reserve(list, std::max<size_t>(4, size_t{2} * list.capacity));
  new (list.items + list.length++) Item(item);
}

}  // namespace runtime
