import './styles/base.css';
import { missingSupport } from '../audio/host.ts';
import { messageOf } from '../core/errors.ts';

function explain(problem: string): void {
  document.getElementById('placeholder-text')?.replaceChildren(problem);
}

const missing = missingSupport();
if (missing) explain(missing);
else {
  Object.assign(globalThis, { TONE_SILENCE_LOGGING: true });
  // Loaded only now, because Tone and NexusUI reach for Web Audio as they are imported.
  import('./app.ts').catch((error: unknown) => explain(`The page could not start: ${messageOf(error)}`));
}
