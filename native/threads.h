#pragma once

// Keeps the process's other threads off the core that this one is on, where the host has a way to, and another core.
void reserveCore();
