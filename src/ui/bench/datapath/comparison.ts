import type { Side } from '../../../engine/ab-comparison.ts';
import type { Engine } from '../../../engine/engine.ts';
import { availabilityOf } from '../../bindings.ts';
import { alsoWatching } from '../../widgets/binding.ts';
import { segments } from '../../widgets/choice.ts';
import { div } from '../../widgets/layout.ts';
import { toggle } from '../../widgets/toggle.ts';

/** The A/B switch, and the choice of side. */
export function comparisonControls(engine: Engine): HTMLElement {
  const { comparison } = engine;
  const { sides } = comparison;
  const shared = alsoWatching(availabilityOf(engine, 'comparison'), sides, ['held', 'side']);
  const comparing = toggle({
    ...shared,
    field: { label: 'A/B', help: 'hold these settings as A, change them for B, and flip between the two' },
    get: () => sides.state.held !== null,
    set: (on) => comparison.setOn(on),
  });
  const side = segments<Side>({
    ...shared,
    field: { label: 'Side', help: 'which settings are playing', choices: ['A', 'B'] },
    get: () => sides.state.side,
    set: (next) => comparison.flipTo(next),
  });
  return div('bar comparison', comparing, side);
}
