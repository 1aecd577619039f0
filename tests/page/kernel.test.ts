import { chromium } from 'playwright';
import { onTestFinished, test } from 'vitest';
import { chromiumLaunchOptions } from '../../scripts/chromium.ts';
import { expectSameBits, POLICIES } from '../support/policy.ts';

test.each(POLICIES)("under %s, Chromium makes %i kernels and gives Node's bits", async (policy, kernels) => {
  const browser = await chromium.launch(await chromiumLaunchOptions());
  onTestFinished(() => browser.close());
  await expectSameBits(await browser.newPage(), policy, kernels);
});
