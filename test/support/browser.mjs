import { execaSync } from 'execa';
import { chromium } from 'playwright-core';

/** The Chromium on the path, kept from calling home. */
export const launchChromium = () =>
  chromium.launch({
    executablePath: execaSync('which', ['chromium']).stdout,
    args: ['gpu', 'quic', 'background-networking', 'component-update', 'sync'].map((name) => `--disable-${name}`),
  });
