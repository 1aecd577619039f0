import './styles/base.css';
import { missingSupport } from '../audio/host.ts';
import { messageOf } from '../base/errors.ts';

function explain(problem: string): void {
  document.getElementById('placeholder-text')?.replaceChildren(problem);
}

/** uPlot throws as it loads if the language is no valid tag, such as "en-US@posix" under a C locale. */
function repairLanguageTag(): void {
  try {
    Intl.getCanonicalLocales(navigator.language);
  } catch {
    Object.defineProperty(navigator, 'language', { value: 'en-US' });
  }
}

function start(): void {
  // check-browser.js has said why.
  if (document.querySelector('[data-too-old]')) return;
  const missing = missingSupport();
  if (missing) return void explain(missing);
  repairLanguageTag();
  import('./app.ts')
    .then(({ startApp }) => startApp())
    .catch((error: unknown) =>
      explain(`The page could not start: ${messageOf(error)}. Reload it to try again.`),
    );
}

start();
