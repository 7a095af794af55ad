#include "tables.h"

#include "heap.h"

namespace runtime {

size_t SameKey::operator()(Value key) const {
  if (key.kind() == kind::kString) return std::hash<std::u16string_view>()(expect<String>(key)->text);
  if (key.isNumber()) return std::isnan(key.number()) ? 0 : std::hash<double>()(key.number());
  return std::hash<uint64_t>()(key.bits());
}

bool SameKey::operator()(Value a, Value b) const {
  return areEqual(a, b) || (a.isNumber() && b.isNumber() && std::isnan(a.number()) && std::isnan(b.number()));
}

namespace table {

Table* make() { return heap().make<Table>(); }

Value get(const Table* table, Value key) {
  const auto found = table->entries.find(key);
  return found == table->entries.end() ? Value() : found->second;
}

bool has(const Table* table, Value key) { return table->entries.count(key) > 0; }

Table* set(Table* table, Value key, Value value) {
  table->entries[key] = value;
  return table;
}

Table* add(Table* table, Value key) { return set(table, key, key); }

bool remove(Table* table, Value key) { return table->entries.erase(key) > 0; }

void clear(Table* table) { table->entries.clear(); }

}  // namespace table

}  // namespace runtime
