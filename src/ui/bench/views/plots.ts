// The tools that are only plots of what is played.
import { Store } from '../../../engine/store.ts';
import type { Page } from '../../page.ts';
import { foldedScope } from '../../screen/plots/folded-scope.ts';
import { phaseErrorPlot } from '../../screen/plots/phase-error.ts';
import { triggeredScope } from '../../screen/plots/triggered-scope.ts';
import { waterfall } from '../../screen/plots/waterfall.ts';
import { phaseWheel } from '../../screen/plots/wheel.ts';
import { bindTo } from '../../widgets/binding.ts';
import { figure } from '../../widgets/canvas.ts';
import { menu } from '../../widgets/choice.ts';
import { span } from '../../widgets/layout.ts';
import { tool } from '../parts.ts';

export function scopeView({ engine }: Page): HTMLElement {
  const view = new Store({ samples: 64, steps: 16 });
  const time = menu(
    bindTo(view, 'samples', { label: 'Time', help: 'samples across the screen' }),
    [16, 64, 256, 1024, 4096].map((samples) => [samples, `${samples} samples`]),
  );
  const steps = menu(bindTo(view, 'steps', { label: 'Span', help: 'table steps across the screen' }), [
    [16, '16 steps'],
    [64, '64 steps'],
    [Number.POSITIVE_INFINITY, 'one cycle'],
  ]);
  // The plots of the lower row have no room for a second label.
  steps.classList.add('unlabelled');
  const triggered = triggeredScope(engine, () => view.state.samples);
  const folded = foldedScope(engine, () => view.state.steps);
  return tool(
    'scopes',
    figure('Triggered scope', triggered, time),
    figure("The table's steps", folded, steps),
    figure('Phase error', phaseErrorPlot(engine), span('hint', 'in table steps')),
  );
}

export function wheelView({ engine }: Page): HTMLElement {
  const { face, registers, controls } = phaseWheel(engine);
  return tool('wheel', face, registers, controls);
}

export function waterfallView({ engine }: Page): HTMLElement {
  const view = new Store({ floor: -100 });
  const plot = waterfall(engine, {
    points: 4096,
    hop: 1024,
    span: () => [engine.monitor.sounding.state.output === 'iq' ? -0.5 : 0, 0.5],
    floor: () => view.state.floor,
  });
  const depth = menu(
    bindTo(view, 'floor', { label: 'Depth', help: 'how far below full scale the colours reach' }),
    [-60, -100, -140, -180].map((level) => [level, `${-level} dB`]),
  );
  return tool('waterfall', figure('Turn Frequency, and the spurs race', plot, depth));
}
