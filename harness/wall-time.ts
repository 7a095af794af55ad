/** In milliseconds. `performance` would do, but for the dozen modules that its first use loads. */
export const wallTimeMs = (): number => 1000 * process.uptime();
