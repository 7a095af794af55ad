import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { launchChromium } from '../../support/browser.mjs';
import { expect, it, onTestFinished } from 'vitest';
import { motewright } from '../../support/command.js';
import { describeWithTools } from '../../support/outside-tool.js';
import { scratchFolder } from '../../support/scratch.js';
import { SCENARIO, studyText } from '../study/studies.js';

const HOSTILE = `"'><img src=x.png>&amp;`;

describeWithTools(['chromium'], 'in a browser', () => {
  it('shows both reports offline, within the window, with names as text', async () => {
    const scenario = { ...SCENARIO, duration: '90s', moteTypes: { [HOSTILE]: { of: 'mrhof' } } };
    const axes = { [`a${HOSTILE}`]: { [`</svg>${HOSTILE}`]: { of: 'mrhof' }, b: { of: 'of0' } } };
    const cwd = scratchFolder({
      [`run${HOSTILE}.yaml`]: JSON.stringify({ version: 1, ...scenario }),
      [`study${HOSTILE}.yaml`]: studyText({ scenario, axes, seeds: 1 }),
    });
    const browser = await launchChromium();
    onTestFinished(() => browser.close());

    for (const command of ['run', 'study']) {
      const args = [command, `${command}${HOSTILE}.yaml`, '--report', '--out', command];
      expect((await motewright(args, cwd)).exitCode).toBe(0);
      const page = await browser.newPage({ viewport: { width: 1280, height: 720 }, offline: true });
      const events: string[] = [];
      page.on('request', (request) => events.push(request.url()));
      page.on('console', (message) => events.push(message.text()));
      const url = pathToFileURL(path.join(cwd, command, 'report.html')).href;
      await page.goto(url);

      expect(events).toEqual([url]);
      expect(await page.locator('img, script').count()).toBe(0);
      expect(await page.textContent('h1')).toContain(`${command}${HOSTILE}.yaml`);
      expect(await page.textContent('#to-reproduce-it table')).toContain(`Image of ${HOSTILE}`);
      expect(await page.evaluate('document.documentElement.scrollWidth')).toBe(1280);
      const heights = await page.locator('figure > svg').evaluateAll((all) => all.map((svg) => svg.clientHeight));
      expect(heights.length).toBeGreaterThanOrEqual(9);
      expect(Math.min(...heights)).toBeGreaterThan(40);
      if (command === 'study') expect(await page.textContent('figure')).toContain(`</svg>${HOSTILE}`);
    }
  });
});
