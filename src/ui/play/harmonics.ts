import type { Waveform } from '../../core/waveform.ts';
import { harmonicsOf } from '../../core/waveform-shape.ts';
import type { Engine } from '../../engine/engine.ts';
import { bind } from '../bindings.ts';
import { el } from '../dom.ts';
import { change, showAvailability } from '../widgets/binding.ts';
import { onDemand } from '../widgets/frames.ts';
import { caption, div } from '../widgets/layout.ts';
import { attempt } from '../widgets/notice.ts';

const SLIDERS = 16;

/** The first harmonics of a waveform, signed, the largest at 1 unless they were set by hand. */
function amplitudesOf(waveform: Waveform): number[] {
  const { cos, sin } = harmonicsOf(waveform, SLIDERS);
  const amplitudes = Array.from(
    { length: SLIDERS },
    (_, k) => Math.hypot(cos[k + 1], sin[k + 1]) * (sin[k + 1] < 0 ? -1 : 1),
  );
  const largest = Math.max(...amplitudes.map(Math.abs)) || 1;
  const asSet = typeof waveform === 'object' && 'harmonics' in waveform && largest <= 1;
  return amplitudes.map((amplitude) => Number((amplitude / (asSet ? 1 : largest)).toFixed(3)));
}

/** Moving one starts from the harmonics of whatever is loaded. */
export function harmonicSliders(engine: Engine): HTMLElement {
  const waveform = bind(engine, 'waveform');
  const show = (): void => {
    for (const [k, amplitude] of amplitudesOf(waveform.get()).entries())
      sliders[k].value = String(Math.abs(amplitude));
  };
  const sliders = Array.from({ length: SLIDERS }, (_, k) =>
    el('input', {
      type: 'range',
      min: 0,
      max: 1,
      step: 0.01,
      'aria-label': `Harmonic ${k + 1}`,
      oninput: () => {
        const harmonics = amplitudesOf(waveform.get());
        harmonics[k] = sliders[k].valueAsNumber * (harmonics[k] < 0 ? -1 : 1);
        attempt(() => change(waveform, { harmonics }));
        show();
      },
    }),
  );
  const columns = sliders.map((slider, k) => el('div', {}, slider, caption(String(k + 1))));
  const root = div('display harmonics', ...columns);
  waveform.watch(onDemand(root, show));
  showAvailability(waveform, root, sliders);
  return root;
}
