// All that the compiler's output uses.
#pragma once

#include "calls.h"
#include "lists.h"
#include "program.h"
#include "properties.h"
#include "tables.h"
#include "texts.h"
