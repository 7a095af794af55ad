import { describe, expect, it } from 'vitest';
import { describeBacktrace, type Diagnosis } from '../../../harness/debug/diagnosis.js';
import { describeEachEngine } from '../../support/engines.js';
import { describeWithTools } from '../../support/outside-tool.js';
import { build, COMPILER, lineOf, runImage, type Variant } from './programs.js';

/** The frames that a backtrace should start with, each as a function and the comment on its line. */
function expectFrames(diagnosis: Diagnosis | null, name: string, frames: Record<string, string>): void {
  const expected = Object.entries(frames).map(([functionName, text]) => ({ functionName, ...lineOf(name, text) }));
  expect(diagnosis!.backtrace!.slice(0, expected.length)).toMatchObject(expected);
  expect(diagnosis!.functionName).toBe(expected[0].functionName);
}

const addressesOf = ({ backtrace }: Diagnosis) => [...new Set(backtrace!.map(({ address }) => address))];
const BARE_FORMS = ['stripped', 'hex'] as const;

describeWithTools(COMPILER, 'faulty firmware', () => {
  describeEachEngine('diagnoses', (engine) => {
    const run = (name: string, variant?: Variant, strict?: boolean) => runImage(build(name, variant), engine, strict);

    describe('a stack that grows into the variables', () => {
      it('comes at the first push that reaches them, with the calls that led there', async () => {
        const { fault, valueOf } = await run('recursion');
        expect(fault!.message).toBe(
          'stack overflow: SP went to 0x110e, out of the 10224 bytes that the stack has and into the variables ' +
            'below 0x1110, beginning with readings',
        );
        expect(valueOf('readings', 6)).toBe(0);
        expect(fault!.backtrace).toMatchObject([
          { functionName: 'descend', ...lineOf('recursion', 'entry') },
          { functionName: 'descend', ...lineOf('recursion', 'recursive call'), omitted: expect.any(Number) },
          { functionName: 'main', ...lineOf('recursion', 'first call') },
          { functionName: 'reset' },
        ]);
      });

      it.each<Variant>([{ flags: ['-O0'] }, { board: 'z1' }])('is found in %j', async (variant) => {
        const { fault } = await run('recursion', variant);
        expect(fault!.message).toMatch(/^stack overflow: .* beginning with readings$/);
        expectFrames(fault, 'recursion', { descend: 'entry' });
        expect(fault!.backtrace!.at(-2)).toMatchObject(lineOf('recursion', 'first call'));
      });

      it.each(BARE_FORMS)('is found at the same time and place without symbols: %s', async (form) => {
        const [full, bare] = [(await run('recursion')).fault!, (await run('recursion', { form })).fault!];
        expect(bare.message).toBe(full.message.replace(', beginning with readings', ''));
        expect([bare.timeUs, addressesOf(bare)]).toEqual([full.timeUs, addressesOf(full)]);
      });

      it('is followed back through an interrupt', async () => {
        const { fault } = await run('interrupt-overflow');
        expectFrames(fault, 'interrupt-overflow', { filter: 'entry', on_timer: 'call in handler' });
        expect(describeBacktrace(fault!).slice(2)).toEqual([
          '  -- interrupt --',
          expect.stringMatching(/^ {2}at sleep \(.*board\.h:\d+, inlined\)$/),
          expect.stringMatching(/^ {2}at main \(.*interrupt-overflow\.c:\d+, 0x4...\)$/),
          expect.stringMatching(/^ {2}at reset \(0x4...\)$/),
        ]);
      });

      it("names the variable that holds a thread's stack", async () => {
        const { fault } = await run('threads', { flags: ['-DDEPTH=200'] });
        expect(fault).toMatchObject({ functionName: 'work', message: expect.stringContaining('out of stacks') });
      });
    });

    describe('a call through a bad pointer', () => {
      it.each([
        ['zeros', /^a call through a bad pointer went to 0x11.., which is data: the variable zeros$/],
        ['counters', /which is data: the variable counters$/],
        ['greeting', /which is data: the constant greeting$/],
        ['0', /^a call through a null pointer went to 0x0000, where there is no flash or RAM$/],
        ['0x3a00', /went to 0x3a00, where there is no flash or RAM$/],
        ['0x9000', /went to 0x9000, which is flash that the image leaves erased$/],
        ['(char*)dispatch+2', /in the middle of dispatch$/],
      ])('to %s names the function that made it', async (target, message) => {
        const { fault } = await run('bad-call', { flags: [`-DTARGET=${target}`] });
        expect(fault!.message).toMatch(message);
        expectFrames(fault, 'bad-call', { notify: 'bad call', dispatch: 'inlined call', main: 'outer call' });
      });

      it.each(['counters', 'greeting'].flatMap((target) => BARE_FORMS.map((form) => [target, form] as const)))(
        'to %s gives the address of the call without symbols: %s',
        async (target, form) => {
          const flags = [`-DTARGET=${target}`];
          const [full, bare] = [
            (await run('bad-call', { flags })).fault!,
            (await run('bad-call', { flags, form })).fault!,
          ];
          expect(bare.message).toMatch(/^a call through a bad pointer went to/);
          expect(bare.message).not.toContain('MSP430X');
          expect(addressesOf(bare)).toEqual(addressesOf(full));
        },
      );

      it('is told from a return to an address that was overwritten', async () => {
        const { fault } = await run('smashed-return');
        expect(fault!.message).toMatch(
          /^a return went to 0x3a00, .*: its return address on the stack was overwritten$/,
        );
        expectFrames(fault, 'smashed-return', { parse: 'return' });
      });
    });

    describe('an MSP430X instruction', () => {
      const ON_A_SKY =
        "illegal instruction 0x153a: it is an MSP430X instruction, which the Sky's MSP430F1611 does not have";

      it('on a Sky says that the image is for this board', async () => {
        const { fault } = await run('extended');
        expect(fault!.message).toContain(`${ON_A_SKY}; the image is linked for this board`);
        expectFrames(fault, 'extended', { save_registers: 'PUSHM and POPM', main: 'call' });
      });

      it.each(['elf', ...BARE_FORMS] as const)('on a Sky says that the image is for a Z1: %s', async (form) => {
        const { fault } = await runImage(build('extended', { board: 'z1', form }), engine, false, 'sky');
        expect(fault!.message).toContain(`${ON_A_SKY}; the image was built for another board, the Z1`);
      });

      it('is no fault on a Z1', async () => {
        expect(await run('extended', { board: 'z1' })).toMatchObject({ fault: null, warnings: [] });
      });
    });

    describe.each([
      ['WORD_AT(0x3a00+2*rounds)=1', 'write to unmapped address 0x3a00'],
      ['WORD_AT(0xb00)', 'read of unmapped address 0x0b00'],
      ['BYTE_AT(0x20)=1', 'write to read-only register 0x0020 has no effect'],
      ['WORD_AT(0x8000+2*rounds)=1', 'write to flash at 0x8000 has no effect, as the flash is locked'],
    ])('the access %s', (access, message) => {
      const variant = { flags: [`-DACCESS=${access}`] };

      it('is one warning, and the run goes on', async () => {
        const { fault, warnings, valueOf } = await run('stray-access', variant);
        expect({ fault, warnings }).toMatchObject({ fault: null, warnings: [{ message, count: 1 }] });
        expectFrames(warnings[0], 'stray-access', { stray: 'access', main: 'call' });
        expect(valueOf('rounds')).toBe(100);
      });

      it('ends a strict run there', async () => {
        const [{ warnings }, strict] = [await run('stray-access', variant), await run('stray-access', variant, true)];
        expect({ ...strict.fault, count: 1 }).toEqual(warnings[0]);
        expect(strict).toMatchObject({ outcome: 'fault', simulatedUs: warnings[0].timeUs, warnings: [] });
      });
    });

    it('a missed watchdog warns of where the mote was stuck, and it restarts', async () => {
      const { fault, warnings, motes } = await run('watchdog');
      expect({ fault, warnings }).toMatchObject({
        fault: null,
        warnings: [{ message: 'the watchdog expired, so the mote restarts' }],
      });
      expectFrames(warnings[0], 'watchdog', { wait_for_sensor: 'stuck', main: 'call' });
      expect(motes[0].resets).toBeGreaterThan(1);
    });

    describe.each([
      ['ram-code', 24],
      ['threads', 400],
    ])('the sound program %s', (name, result) => {
      it.each<Variant>([{}, { flags: ['-O0'] }, { board: 'z1' }])('raises no alarm: %j', async (variant) => {
        const { fault, valueOf } = await run(name, variant, true);
        expect([fault, valueOf('result')]).toEqual([null, result]);
      });

      it.each(BARE_FORMS)('raises none without symbols: %s', async (form) => {
        const { fault, motes } = await run(name, { form }, true);
        expect([fault, motes[0].cpuActiveUs]).toEqual([null, (await run(name)).motes[0].cpuActiveUs]);
      });
    });
  });
});
