import path from 'node:path';
import { execa } from 'execa';
import { expect, it } from 'vitest';
import { remakeOutputs } from '../../../harness/record/remake.js';
import { describeWithTools } from '../../support/outside-tool.js';
import { scratchFolder } from '../../support/scratch.js';
import { recorded } from '../record/recording.js';

/** The spans in which each wire is high, as GTKWave reads them: by way of its own format, and back. */
async function highSpans(vcd: string) {
  await execa('vcd2fst', [vcd, `${vcd}.fst`]);
  const { stdout } = await execa('fst2vcd', [`${vcd}.fst`]);
  const [spans, byCode] = [{}, new Map()];
  let [scope, nowUs] = ['', 0];
  for (const line of stdout.split('\n')) {
    const words = line.split(' ');
    if (words[0] === '$scope') scope = words[2];
    if (words[0] === '$var') byCode.set(words[3], (spans[`${scope}.${words[4]}`] = []));
    if (line[0] === '#') nowUs = Number(line.slice(1));
    const wire = byCode.get(line.slice(1));
    if (wire && line[0] === '1') wire.push([nowUs]);
    if (wire && line[0] === '0' && wire.at(-1)?.length === 1) wire.at(-1).push(nowUs);
  }
  for (const wire of byCode.values()) if (wire.at(-1)?.length === 1) wire.at(-1).push(nowUs);
  return { spans, endUs: nowUs, timescale: /\$timescale\s+(\w+)/.exec(stdout)[1] };
}

const total = (spans: number[][]) => spans.reduce((sum, [from, to]) => sum + to - from, 0);

describeWithTools(['vcd2fst', 'fst2vcd'], 'a waveform, read by GTKWave', () => {
  it("agrees with the run's figures and with the board's wiring", async () => {
    const vcd = path.join(scratchFolder(), 'run.vcd');
    const { summary } = await recorded({ vcd });
    const { spans, endUs, timescale } = await highSpans(vcd);
    expect({ endUs, timescale }).toEqual({ endUs: 3e6, timescale: '1us' });
    for (const { id, radioOnUs, radioTxUs, radioRxUs, cpuSleepUs } of summary.motes) {
      const high = (name: string) => total(spans[`mote_${id}.${name}`]);
      expect([high('radio_on'), high('radio_tx'), high('radio_rx')]).toEqual([radioOnUs, radioTxUs, radioRxUs]);
      // The firmware waits for its serial port in LPM0.
      const asleep = high('cpu_lpm3') + high('cpu_lpm0');
      expect(asleep / cpuSleepUs).toBeCloseTo(1, 4);
      expect(asleep + high('cpu_active') + high('cpu_off')).toBe(3e6);
    }
    // The button pulls P2.7 low, and the blue LED is lit while P5.6 is.
    const gaps = (name: string) => spans[name].slice(1).map(([from], index) => [spans[name][index][1], from]);
    expect(gaps('mote_1.P2_7')).toEqual([
      [500_000, 501_000],
      [1_000_000, 1_001_000],
    ]);
    expect(spans['mote_1.led_blue']).toHaveLength(1);
    expect(gaps('mote_1.P5_6')).toEqual(spans['mote_1.led_blue']);
  });

  it('starts a window with the values that earlier events left', async () => {
    const { record, folder } = await recorded();
    const vcd = path.join(folder, 'window.vcd');
    remakeOutputs(record, { moteIds: new Set([1]), kinds: ['leds'], fromUs: 700_000, toUs: 900_000 }, { vcd });
    expect((await highSpans(vcd)).spans).toEqual({
      'mote_1.led_red': [],
      'mote_1.led_green': [],
      'mote_1.led_blue': [[700_000, 900_000]],
    });
  });
});
