#include "threads.h"

#if defined(__linux__)

#include <dirent.h>
#include <sched.h>
#include <sys/syscall.h>
#include <unistd.h>

#include <cstdint>
#include <cstdlib>

void reserveCore() {
  cpu_set_t others;
  const int32_t core = sched_getcpu();
  if (core < 0 || sched_getaffinity(0, sizeof(others), &others) != 0) return;
  CPU_CLR(core, &others);
  DIR* threads = CPU_COUNT(&others) > 0 ? opendir("/proc/self/task") : nullptr;
  if (threads == nullptr) return;
  while (const dirent* entry = readdir(threads)) {
    const auto thread = static_cast<pid_t>(std::strtol(entry->d_name, nullptr, 10));
    // /proc may be that of another namespace, whose numbers are not ours.
    const bool isOurs = thread > 0 && syscall(SYS_tgkill, getpid(), thread, 0) == 0;
    if (isOurs && thread != syscall(SYS_gettid)) sched_setaffinity(thread, sizeof(others), &others);
  }
  closedir(threads);
}

#else

void reserveCore() {}

#endif
