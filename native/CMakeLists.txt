cmake_minimum_required(VERSION 3.15)
project(motewright CXX)

option(MOTEWRIGHT_SANITIZE "Build with the address and undefined-behaviour sanitizers" OFF)

# The longest come first, so that all cores are busy to the end.
set(COMPILED compiled/network.cc)
set(RUNTIME runtime/crossing.cc runtime/heap.cc runtime/host.cc runtime/instance.cc runtime/lists.cc
            runtime/pool.cc runtime/properties.cc runtime/tables.cc runtime/texts.cc runtime/views.cc)
add_library(
  motewright SHARED
  ${COMPILED} handlers.cc ${RUNTIME}
  addon.cc block.cc block-entry.cc block-plan.cc checkpoint.cc code-cache.cc code-pages.cc comparators.cc counter.cc
  hooked-memory.cc loops.cc loop-skipping.cc plain-memory.cc reflex.cc run.cc
  x64/block-translator.cc x64/calculation.cc x64/flags.cc x64/operands.cc x64/operations.cc x64/pause.cc
  x64/reflex-translator.cc x64/routines.cc x64/translator.cc ${CMAKE_JS_SRC})
set_target_properties(motewright PROPERTIES PREFIX "" SUFFIX ".node" CXX_VISIBILITY_PRESET hidden)
target_compile_features(motewright PRIVATE cxx_std_17)
target_compile_definitions(motewright PRIVATE NAPI_VERSION=8 NAPI_DISABLE_CPP_EXCEPTIONS)
target_include_directories(motewright SYSTEM PRIVATE ${CMAKE_JS_INC})
target_link_libraries(motewright PRIVATE ${CMAKE_JS_LIB})

if(MSVC)
  if(CMAKE_JS_NODELIB_DEF AND CMAKE_JS_NODELIB_TARGET)
    execute_process(COMMAND ${CMAKE_AR} /def:${CMAKE_JS_NODELIB_DEF} /out:${CMAKE_JS_NODELIB_TARGET}
                            ${CMAKE_STATIC_LINKER_FLAGS})
  endif()
else()
  target_compile_options(motewright PRIVATE -Wall -Wextra -fno-rtti -fno-stack-protector -fno-math-errno)
  # It has a variable for every step, whether or not anything uses that.
  set_source_files_properties(${COMPILED} PROPERTIES COMPILE_OPTIONS -w)
  # Packing neighbouring stores into vectors makes the next instruction's loads wait.
  target_compile_options(motewright PRIVATE -fno-tree-vectorize)
  # A virtual machine's host may predict no indirect jump that has had two targets.
  target_compile_options(motewright PRIVATE -fno-jump-tables)
  # Where the host has a fused multiply-add, a timer's count must still round as it does in JavaScript.
  target_compile_options(motewright PRIVATE -ffp-contract=off)
endif()

if(MOTEWRIGHT_SANITIZE)
  target_compile_options(motewright PRIVATE -O1 -fsanitize=address,undefined,float-cast-overflow
                                            -fno-sanitize-recover=all)
  # Optimising it with all those checks would take minutes.
  set_source_files_properties(${COMPILED} PROPERTIES COMPILE_OPTIONS "-w;-O0")
  target_link_options(motewright PRIVATE -fsanitize=address,undefined)
endif()
