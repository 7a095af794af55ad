import { readFileSync } from 'node:fs';
import path from 'node:path';
import type { Browser, Locator, Page } from 'playwright-core';
import { afterAll, beforeAll, expect, it, onTestFinished } from 'vitest';
import { fitted, toScreen } from '../../../harness/web/page/network/camera.js';
import { launchChromium } from '../../support/browser.mjs';
import { ECHO_HEX } from '../../support/echo-firmware.js';
import { describeWithTools } from '../../support/outside-tool.js';
import { scratchFolder } from '../../support/scratch.js';
import { PATIENCE, serve } from './served.js';

const SCRIPT = '<script>document.title = "run"</script><img src=x>';
const IMAGE = '<img src=y>&amp;.hex';
/** Each test starts a server and waits on a browser many times, which is slow where the machine is busy. */
const LONG = { timeout: 300_000 };

const expectText = (locator: Locator, text: string) =>
  expect.poll(async () => (await locator.allTextContents()).join('\n'), PATIENCE).toContain(text);
const click = (page: Page, name: string) => page.getByRole('button', { name, exact: true }).click();

async function enter(field: Locator, text: string) {
  await field.fill(text);
  await field.press('Enter');
}

async function runTo(page: Page, time: string, clock: string) {
  await enter(page.getByLabel('Run to'), time);
  await expectText(page.getByRole('timer'), clock);
}

describeWithTools(['chromium'], 'the page in a browser', () => {
  let browser: Browser;
  beforeAll(async () => void (browser = await launchChromium()));
  afterAll(() => browser.close());

  /** `surprises` are the page's errors, and its requests to anywhere but its own server. */
  async function open(address: string, colorScheme: 'light' | 'dark') {
    const page = await browser.newPage({ viewport: { width: 1280, height: 720 }, colorScheme });
    onTestFinished(() => page.close());
    page.setDefaultTimeout(PATIENCE.timeout);
    const surprises: string[] = [];
    page.on('pageerror', (error) => surprises.push(error.message));
    page.on('console', (message) => surprises.push(message.text()));
    page.on('request', (request) => request.url().startsWith(address) || surprises.push(request.url()));
    await page.goto(address);
    return { page, surprises };
  }

  it('runs the example, shows its frames and power, and sees a dragged mote leave the tree', LONG, async () => {
    const ui = await serve([], scratchFolder());
    const { page, surprises } = await open(ui.address, 'light');
    const [clock, tree] = [page.getByRole('timer'), page.getByLabel('Routing tree')];
    await page.getByLabel('Speed').selectOption('real time');
    await click(page, 'Run');
    await expect.poll(() => clock.textContent(), PATIENCE).not.toBe('00:00.000');
    await click(page, 'Pause');
    await page.getByRole('button', { name: 'Run', exact: true }).waitFor();
    const paused = await ui.call('status');
    expect(paused.isRunning).toBe(false);
    await expectText(clock, `${(Math.floor(paused.nowUs / 1000) / 1000).toFixed(3).slice(-5)}`);

    await runTo(page, '4m', '04:00.000');
    await expectText(tree, '10 of 10 motes in the tree');
    await expectText(page.getByRole('listbox', { name: 'lines' }), '#recv');

    const map = page.getByLabel('Map of the network');
    const [box, view] = [(await map.boundingBox())!, await ui.call('network', { wantsEnergy: false })];
    const { x, y } = toScreen(fitted(view, box), box, view.motes[8]);
    await page.mouse.move(box.x + x, box.y + y);
    await page.mouse.down();
    await page.mouse.move(box.x + box.width - 15, box.y + 60, { steps: 3 });
    await page.mouse.up();
    await expectText(page.getByRole('heading', { level: 1 }), '(edited)');
    const chosen = page.getByLabel('Chosen mote');
    await expectText(chosen, `Mote 9 · parent ${view.motes[8].parent}`);
    await runTo(page, '10m', '10:00.000');
    await expectText(tree, '9 of 10 motes in the tree');
    await expectText(chosen, 'Mote 9 · no parent');

    await page.getByRole('tab', { name: 'Frames' }).click();
    await page.getByLabel('Kind of frame').selectOption('UDP');
    const frames = page.getByRole('listbox', { name: 'frames' }).getByRole('option');
    const isFiltered = async () => (await frames.allTextContents()).map((row) => row.includes('UDP'));
    await expect.poll(async () => new Set(await isFiltered()), PATIENCE).toEqual(new Set([true]));
    await expect.poll(() => page.locator('.frames .count').textContent(), PATIENCE).toMatch(/^\d+ frames$/);
    const sentAt = (await frames.last().locator('span').first().textContent())!;
    await frames.last().click();
    for (const layer of ['UDP', 'IPv6', '6LoWPAN', 'IEEE 802.15.4']) {
      await expectText(page.getByLabel('Picked frame').locator('dt'), layer);
    }
    await expectText(page.getByLabel('Timeline', { exact: true }), '30 ms');
    const [from, to] = (await page.getByLabel('Radios and LEDs').getAttribute('aria-label'))!.match(/[\d:.]{12}/g)!;
    expect([to, sentAt, from].sort()).toEqual([from, sentAt, to]);

    const [capture] = await Promise.all([page.waitForEvent('download'), click(page, 'Download pcap')]);
    expect(capture.suggestedFilename()).toBe('radio.pcap');
    expect(readFileSync(await capture.path()).equals(await ui.download('radio.pcap'))).toBe(true);

    await page.getByRole('tab', { name: 'Power' }).click();
    await expectText(page.getByRole('table'), `${(await ui.motes())[1].onPercent!.toFixed(2)}%`);
    await page.getByRole('img', { name: 'radios are on' }).locator('canvas').waitFor();
    expect(surprises).toEqual([]);
  });

  it('edits and saves by keyboard, types into a serial port, and shows markup as text', LONG, async () => {
    const cwd = scratchFolder({ [IMAGE]: ECHO_HEX });
    const ui = await serve([IMAGE], cwd);
    const { page, surprises } = await open(ui.address, 'dark');
    const [lines, chosen] = [page.getByRole('listbox', { name: 'lines' }), page.getByLabel('Chosen mote')];
    const map = page.getByLabel('Map of the network');
    await map.press('a');
    await expectText(chosen, 'Mote 2');
    await expectText(chosen, IMAGE);
    await map.press('Shift+ArrowRight');
    await expect.poll(async () => (await ui.motes())[1].x, PATIENCE).toBeGreaterThan(0);
    await runTo(page, '2s', '00:02.000');

    await enter(page.getByLabel('Serial input'), SCRIPT);
    await expectText(lines, `2« ${SCRIPT}`);
    await runTo(page, '3s', '00:03.000');
    await expectText(lines, `2${SCRIPT}`);
    await enter(page.getByLabel('Search'), '<script>');
    await expectText(lines.getByRole('option', { selected: true }).locator('mark'), '<script>');
    expect(await page.locator('body script, img').count()).toBe(0);
    expect(await page.title()).toBe(`${IMAGE} · Motewright`);
    await page.getByRole('searchbox', { name: 'Filter' }).fill('!script');
    await expectText(page.locator('.lines .count'), '2 lines');

    await map.press('o');
    await expectText(chosen, 'powered off');
    await page.getByRole('button', { name: 'Save…' }).press('Enter');
    await enter(page.getByLabel('File in the working folder'), 'two.yaml');
    await expectText(page.getByRole('status'), 'Saved two.yaml');
    expect(readFileSync(path.join(cwd, 'two.yaml'), 'utf8')).toContain('id: 2');
    expect(await page.evaluate('getComputedStyle(document.documentElement).colorScheme')).toBe('dark');
    expect(surprises).toEqual([]);

    ui.child.kill();
    await expectText(page.getByRole('status'), 'The server does not answer');
  });
});
