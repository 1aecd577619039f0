import './styles/base.css';
import { missingSupport } from '../audio/host.ts';
import { messageOf } from '../core/errors.ts';

function explain(problem: string): void {
  document.getElementById('placeholder-text')?.replaceChildren(problem);
}

/** uPlot throws as it loads if the language is no valid tag, such as "en-US@posix" under a C locale. */
function mendLanguage(): void {
  try {
    Intl.getCanonicalLocales(navigator.language);
  } catch {
    Object.defineProperty(navigator, 'language', { value: 'en-US' });
  }
}

const missing = missingSupport();
if (missing) explain(missing);
else {
  mendLanguage();
  Object.assign(globalThis, { TONE_SILENCE_LOGGING: true });
  // Loaded only now, because Tone and NexusUI reach for Web Audio as they are imported.
  import('./app.ts').catch((error: unknown) => explain(`The page could not start: ${messageOf(error)}`));
}
