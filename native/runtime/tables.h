// The methods of a Map and of a Set.
#pragma once

#include "objects.h"

namespace runtime::table {

Table* make();
Value get(const Table* table, Value key);
bool has(const Table* table, Value key);
Table* set(Table* table, Value key, Value value);
Table* add(Table* table, Value key);
bool remove(Table* table, Value key);
void clear(Table* table);

}  // namespace runtime::table
