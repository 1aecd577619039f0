import { formatQuantity } from '../../../base/quantity.ts';
import type { Hertz } from '../../../core/words.ts';
import type { Engine } from '../../../engine/engine.ts';
import type { PageSettings } from '../../../engine/settings/fields.ts';
import { notify } from '../../widgets/notice.ts';

const LOWEST_AUDIBLE_HERTZ = 20;

export function sayWhatIsHeard({ clock, shownClock }: Engine, frequency: Hertz, remark = ''): void {
  const heard = (Math.abs(frequency) / shownClock) * clock;
  const [own, card] = [formatQuantity(frequency, 'Hz'), formatQuantity(heard, 'Hz', 4)];
  const low = heard < LOWEST_AUDIBLE_HERTZ ? ', which is below hearing' : '';
  notify(`${own} is played at the same cycles/sample, as ${card}${low}. ${remark}`);
}

/** Makes a design the test tone, labelled in the hertz of its own clock. */
export function listenToDesign(
  engine: Engine,
  design: Partial<PageSettings> & Pick<PageSettings, 'cycles' | 'designClock'>,
  remark?: string,
): void {
  engine.demonstrate(design);
  sayWhatIsHeard(engine, design.cycles * design.designClock, remark);
}
