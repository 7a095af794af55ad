#include "properties.h"

#include "host.h"
#include "lists.h"
#include "program.h"

namespace runtime {

Value makeRecord(const Shape& shape, std::initializer_list<Value> values) {
  auto* record = heap().make<Record>(values.size() + 1);
  record->shape = &shape;
  std::copy(values.begin(), values.end(), record->values() + 1);
  return Value(record);
}

Value propertyOfOther(Value object, Name name, bool isConstant) {
  if (object.kind() != kind::kForeign) {
    present(object.object());
    return {};
  }
  auto* foreign = static_cast<Foreign*>(object.object());
  for (const Foreign::Constant& constant : foreign->constants) {
    if (constant.name == name && isConstant) return constant.value;
  }
  return host::get(foreign, name, isConstant);
}

void setProperty(Value object, Name name, Value value) {
  if (object.kind() == kind::kForeign) return host::set(cast<Foreign>(object), name, value);
  auto* record = expect<Record>(object);
  if (record->shape->places[name] == 0) throwTypeError("compiled code cannot add a property to an object");
  record->values()[record->shape->places[name]] = value;
}

Value lookUp(Value object, Value key) {
  if (object.kind() == kind::kForeign) return host::get(cast<Foreign>(object), key);
  if (object.kind() != kind::kRecord) return elementOf(object, toIndex(key.number()));
  // No name is a number.
  if (key.isNumber()) return {};
  auto* record = expect<Record>(object);
  const std::u16string_view wanted = expect<String>(key)->text;
  for (uint32_t i = 0; i < record->shape->count; i++) {
    const std::string_view name = kProgram.names.items[record->shape->names[i]];
    if (std::equal(name.begin(), name.end(), wanted.begin(), wanted.end())) return record->values()[i + 1];
  }
  return {};
}

}  // namespace runtime
