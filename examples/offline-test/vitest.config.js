import { playwright } from '@vitest/browser-playwright';
import { defineConfig } from 'vitest/config';

// Web Audio needs a browser: the one that CHROME_PATH names, or else the one from `npx playwright install chromium`.
const provider = playwright({ launchOptions: { executablePath: process.env.CHROME_PATH } });

export default defineConfig({
  test: { browser: { enabled: true, headless: true, provider, instances: [{ browser: 'chromium' }] } },
});
