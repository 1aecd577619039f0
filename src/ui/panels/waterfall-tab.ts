import { figure } from '../plots/canvas.ts';
import { waterfall } from '../plots/waterfall.ts';
import { settings } from '../state/settings.ts';
import { Store } from '../state/store.ts';
import { bindTo } from '../widgets/binding.ts';
import { menu } from '../widgets/choice.ts';
import type { Tab } from '../widgets/tabs.ts';

function build(): HTMLElement {
  const view = new Store({ floor: -100 });
  const plot = waterfall({
    points: 4096,
    hop: 1024,
    span: () => [settings.state.output === 'iq' ? -0.5 : 0, 0.5],
    floor: () => view.state.floor,
  });
  const floor = menu(
    bindTo(view, 'floor', { label: 'Depth', help: 'how far below full scale the colours reach' }),
    [-60, -100, -140, -180].map((level) => [level, `${-level} dB`]),
  );
  return figure('Turn the frequency dial, and watch the spurs race', plot, floor);
}

export const tab: Tab = { label: 'Waterfall', build };
