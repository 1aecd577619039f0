import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { LaunchOptions } from 'playwright';

const COMMANDS = ['google-chrome', 'google-chrome-stable', 'chromium', 'chromium-browser', 'chrome'];
const APPLICATIONS = [
  '/Applications/Google Chrome.app/Contents/MacOS/Google Chrome',
  '/Applications/Chromium.app/Contents/MacOS/Chromium',
  ...[process.env.PROGRAMFILES, process.env['PROGRAMFILES(X86)'], process.env.LOCALAPPDATA].flatMap((root) =>
    root ? [join(root, 'Google', 'Chrome', 'Application', 'chrome.exe')] : [],
  ),
];

function installedBrowser(): string | undefined {
  const folders = (process.env.PATH ?? '').split(delimiter);
  const onPath = COMMANDS.flatMap((command) => folders.map((folder) => join(folder, command)));
  return [...onPath, ...APPLICATIONS].find((path) => existsSync(path));
}

async function packagedBrowser(): Promise<LaunchOptions> {
  if (process.platform !== 'linux' || process.arch !== 'x64') {
    throw new Error('No Chrome or Chromium was found. Install one, or set CHROME_PATH to its executable.');
  }
  const entry = import.meta.resolve('@sparticuz/chromium');
  const { default: chromium } = await import('@sparticuz/chromium');
  // The package carries nss and its kin for machines that lack them, but does not export its unpacker.
  const { inflate } = await import(new URL('lambdafs.js', entry).href);
  const libraries = join(await inflate(fileURLToPath(new URL('../../bin/al2023.tar.br', entry))), 'lib');
  const LD_LIBRARY_PATH = [process.env.LD_LIBRARY_PATH, libraries].filter(Boolean).join(delimiter);
  return { executablePath: await chromium.executablePath(), env: { ...process.env, LD_LIBRARY_PATH } };
}

/** The browser named by CHROME_PATH, else an installed Chrome or Chromium, else the one from npm. */
export async function chromiumLaunchOptions(extraArguments: string[] = []): Promise<LaunchOptions> {
  const named = process.env.CHROME_PATH;
  if (named && !existsSync(named)) throw new Error(`CHROME_PATH names ${named}, which does not exist.`);
  const executablePath = named || installedBrowser();
  return {
    ...(executablePath ? { executablePath } : await packagedBrowser()),
    args: ['--autoplay-policy=no-user-gesture-required', ...extraArguments],
  };
}
