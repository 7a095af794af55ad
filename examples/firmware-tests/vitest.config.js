export default {
  test: {
    // Each wait has a limit in simulated time, so a limit in real time could only fail a test on a slow machine.
    testTimeout: 0,
    // Vitest would transform a linked Motewright as if it were this project's source, which slows it.
    server: { deps: { external: [/\/dist\/(harness|emulator)\//] } },
  },
};
