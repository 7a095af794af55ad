// Mistakes that take assembly code to make. Those of C programs are in test/harness/debug/diagnoses.test.ts.
import { expect, it } from 'vitest';
import { describeEachEngine } from '../../support/engines.js';
import { boot } from '../../support/rig.js';

const TICK = 'mov #30, &TACCR0\nmov #CCIE, &TACCTL0\nmov #TASSEL_1 | MC_1, &TACTL';

describeEachEngine('a fault', (engine) => {
  it.each([
    [
      'interrupts that nest without end',
      `${TICK}\nhere: eint\nspin: jmp spin\n.vector 6, here`,
      'spin',
      /^stack overflow: SP went to 0x10fc, .* past the start of RAM at 0x1100, as an interrupt was taken$/,
    ],
    [
      'a frame so large that SP wraps round',
      'here: sub #0x4000, sp',
      'here',
      /^stack overflow: SP went to 0xf800, out of the 9984 bytes/,
    ],
    [
      'an interrupt without a handler',
      `${TICK}\neint\nhere: jmp here`,
      'here',
      /^an interrupt has no handler: its vector at 0xffec is not programmed$/,
    ],
    ['a return from the outermost code', 'here: ret', 'here', /^a return went to 0x0000, .*: the stack was empty$/],
    [
      'a stack above RAM',
      'nop\nmisplace: mov #0x3908, sp\ncall #here\nhere: ret',
      'here',
      /its return address was lost, as misplace, at 0x4..., set SP to 0x3908, outside RAM \(0x1100 to 0x38ff\)$/,
    ],
  ])('explains %s', (_, program, label, message) => {
    const rig = boot(program, { engine }).runUs(3e6);
    expect(rig.faults).toMatchObject([{ pc: rig.value(label), message: expect.stringMatching(message) }]);
  });

  it('is not made of a null pointer to a structure, which gets one warning', () => {
    const { faults, warnings } = boot('clr r4\nmov 8(r4), r5\nmov 10(r4), r6', { engine }).runUs(50);
    const warning = 'read of 0x0008, where no register is modelled, perhaps through a null pointer';
    expect({ faults, warnings }).toEqual({ faults: [], warnings: [warning] });
  });
});
