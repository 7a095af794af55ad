#include "crossing.h"

#include <string>

#include "host.h"
#include "program.h"
#include "views.h"

namespace runtime {

namespace {

thread_local Crossing* innermost = nullptr;

// By kind, from kUint8Array.
constexpr std::array kViewTypes = {napi_uint8_array, napi_uint16_array, napi_uint32_array, napi_int32_array,
                                   napi_float64_array};

Value callHost(Object* self, Value a, Value b, Value c, Value d, Value e) {
  return host::call(static_cast<Foreign*>(self), Value(), {a, b, c, d, e});
}

Value runAction(Object* self, Value, Value, Value, Value, Value) {
  static_cast<Foreign*>(self)->action->run();
  return {};
}

}  // namespace

void throwTypeError(const char* message) {
  napi_throw_type_error(Crossing::current().env(), nullptr, message);
  throw Thrown();
}

Crossing::Crossing(napi_env env, napi_value bridge, Heap& heap)
    : env_(env), bridge_(bridge), heap_(heap), outer_(innermost) {
  innermost = this;
  currentHeap = &heap;
}

Crossing::~Crossing() {
  innermost = outer_;
  currentHeap = outer_ == nullptr ? nullptr : &outer_->heap_;
}

Crossing& Crossing::current() { return *innermost; }

void Crossing::check(napi_status status) const {
  if (status == napi_ok) return;
  bool isPending = false;
  napi_is_exception_pending(env_, &isPending);
  if (isPending) throw Thrown();
  throwTypeError("a value cannot pass between JavaScript and compiled code");
}

napi_value Crossing::toJavaScript(Value value) {
  napi_value result = nullptr;
  const Kind kind = value.kind();
  if (value.isNumber()) return number(value.number());
  if (kind == kind::kArray) return copyOf(cast<Array>(value));
  if (kind == kind::kRecord) return copyOf(cast<Record>(value));
  if (is<View>(kind)) return viewOf(cast<View>(value));
  if (value.isUndefined()) {
    check(napi_get_undefined(env_, &result));
  } else if (!value.isObject()) {
    check(napi_get_boolean(env_, value.isTrue(), &result));
  } else if (kind == kind::kString) {
    const std::u16string_view text = expect<String>(value)->text;
    check(napi_create_string_utf16(env_, text.data(), text.size(), &result));
  } else {
    result = shared(value.object());
  }
  return result;
}

Value Crossing::fromJavaScript(napi_value value) {
  napi_valuetype type = napi_undefined;
  check(napi_typeof(env_, value, &type));
  if (type == napi_undefined || type == napi_null) return {};
  if (type == napi_number) {
    double number = 0;
    check(napi_get_value_double(env_, value, &number));
    // Other bits for it could read as an address.
    return Value(std::isnan(number) ? kNaN : number);
  }
  if (type == napi_boolean) {
    bool truth = false;
    check(napi_get_value_bool(env_, value, &truth));
    return Value(truth);
  }
  return Value(type == napi_string ? stringFrom(value) : objectFrom(value, type));
}

void Crossing::keep(Object* object, napi_value value) { askBridge("keep", {number(heap_.giveHandle(object)), value}); }

void Crossing::tidy() {
  if (!heap_.wantsCollection()) return;
  for (const Crossing* outer = outer_; outer != nullptr; outer = outer->outer_) {
    if (&outer->heap_ == &heap_) return;
  }
  for (const uint32_t handle : heap_.collect()) askBridge("drop", {number(handle)});
}

napi_value Crossing::askBridge(const char* method, std::initializer_list<napi_value> arguments) {
  napi_value function = nullptr;
  napi_value result = nullptr;
  check(napi_get_named_property(env_, bridge_, method, &function));
  check(napi_call_function(env_, bridge_, function, arguments.size(), arguments.begin(), &result));
  return result;
}

napi_value Crossing::number(double value) {
  napi_value result = nullptr;
  check(napi_create_double(env_, value, &result));
  return result;
}

napi_value Crossing::shared(Object* object) {
  if (object->handle != 0) {
    napi_value result = nullptr;
    check(napi_get_element(env_, bridge_, object->handle, &result));
    return result;
  }
  if (object->kind == kind::kTable) throwTypeError("a Map or a Set cannot leave compiled code");
  napi_value handle = number(heap_.giveHandle(object));
  if (object->kind == kind::kClosure) return askBridge("wrapClosure", {handle});
  return askBridge("wrapInstance", {handle, number(object->kind - kind::kFirstClass)});
}

napi_value Crossing::copyOf(Array* array) {
  napi_value copy = nullptr;
  check(napi_create_array(env_, &copy));
  for (uint32_t i = 0; i < array->list.length; i++) {
    check(napi_set_element(env_, copy, i, toJavaScript(array->list.items[i])));
  }
  return copy;
}

napi_value Crossing::copyOf(Record* record) {
  napi_value copy = nullptr;
  check(napi_create_object(env_, &copy));
  for (uint32_t i = 0; i < record->shape->count; i++) {
    const char* name = kProgram.names.items[record->shape->names[i]];
    check(napi_set_named_property(env_, copy, name, toJavaScript(record->values()[i + 1])));
  }
  return copy;
}

napi_value Crossing::viewOf(const View* view) {
  napi_value result = nullptr;
  check(napi_create_typedarray(env_, kViewTypes[view->kind - View::kKind], static_cast<size_t>(view->length),
                               shared(view->buffer), static_cast<size_t>(view->bytes - view->buffer->bytes), &result));
  return result;
}

Object* Crossing::known(napi_value value) {
  uint32_t handle = 0;
  check(napi_get_value_uint32(env_, askBridge("handleOf", {value}), &handle));
  return heap_.find(handle);
}

Object* Crossing::objectFrom(napi_value value, napi_valuetype type) {
  bool isSo = false;
  check(napi_is_typedarray(env_, value, &isSo));
  if (isSo) return viewFrom(value);
  check(napi_is_array(env_, value, &isSo));
  if (isSo) return arrayFrom(value);
  if (Object* object = known(value)) return object;

  auto* foreign = heap_.make<Foreign>();
  keep(foreign, value);
  if (type == napi_function) check(napi_check_object_type_tag(env_, value, &kActionTag, &isSo));
  void* action = nullptr;
  if (isSo) check(napi_unwrap(env_, value, &action));
  foreign->action = static_cast<Action*>(action);
  foreign->code = isSo ? runAction : callHost;
  return foreign;
}

String* Crossing::stringFrom(napi_value value) {
  size_t length = 0;
  check(napi_get_value_string_utf16(env_, value, nullptr, 0, &length));
  std::u16string text(length, 0);
  check(napi_get_value_string_utf16(env_, value, text.data(), length + 1, &length));
  return heap_.makeString(text);
}

Array* Crossing::arrayFrom(napi_value value) {
  uint32_t length = 0;
  check(napi_get_array_length(env_, value, &length));
  auto* array = heap_.make<Array>();
  heap_.reserve(array->list, length);
  for (uint32_t i = 0; i < length; i++) {
    napi_value item = nullptr;
    check(napi_get_element(env_, value, i, &item));
    append(array->list, fromJavaScript(item));
  }
  return array;
}

View* Crossing::viewFrom(napi_value value) {
  napi_typedarray_type type = napi_uint8_array;
  size_t length = 0;
  size_t offset = 0;
  napi_value owner = nullptr;
  check(napi_get_typedarray_info(env_, value, &type, &length, nullptr, &owner, &offset));
  const auto* place = std::find(kViewTypes.begin(), kViewTypes.end(), type);
  if (place == kViewTypes.end()) throwTypeError("compiled code has no such typed array");
  auto* buffer = cast<Buffer>(Value(known(owner)));
  if (buffer == nullptr) {
    void* bytes = nullptr;
    size_t byteLength = 0;
    check(napi_get_arraybuffer_info(env_, owner, &bytes, &byteLength));
    buffer = heap_.makeBuffer(static_cast<uint8_t*>(bytes), static_cast<int64_t>(byteLength));
    keep(buffer, owner);
  }
  const auto kind = static_cast<Kind>(View::kKind + (place - kViewTypes.begin()));
  return makeView(kind, buffer, static_cast<int64_t>(offset), static_cast<int64_t>(length));
}

}  // namespace runtime
