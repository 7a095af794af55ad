import { expect, it } from 'vitest';
import { Program } from '../../../emulator/cpu/program.js';
import { CpuState, Hook } from '../../../emulator/cpu/state.js';
import { Diagnostics } from '../../../emulator/diagnostics.js';
import { Bus } from '../../../emulator/mcu/bus.js';
import { F1611 } from '../../../emulator/mcu/f1611.js';

const TACCTL2 = 0x166;

it("logs a register's reads while any mote wants them, even as another mote is added", () => {
  const program = new Program(F1611.memory.size);
  const diagnostics = new Diagnostics(
    { warning: () => expect.unreachable(), fault: () => expect.unreachable() },
    () => 0,
  );
  const addMote = () => {
    const bus = new Bus(new CpuState(program.memorySize), program, F1611.memory, diagnostics);
    bus.register(TACCTL2);
    return bus.hearReadsOnDemand(TACCTL2, () => undefined);
  };
  const isLogged = () => (program.hooks[TACCTL2] & Hook.Read) !== 0;
  const hearFirst = addMote();
  expect(isLogged()).toBe(false);
  hearFirst(true);
  addMote();
  expect(isLogged()).toBe(true);
  hearFirst(false);
  expect(isLogged()).toBe(false);
});
