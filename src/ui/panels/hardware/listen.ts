import { defaultsOf } from '../../../core/fields.ts';
import { formatQuantity } from '../../../core/quantity.ts';
import { NCO_FIELDS, type NcoSettings } from '../../../core/settings.ts';
import { fcwToFrequency, type Hertz } from '../../../core/words.ts';
import { playTestTone } from '../../engine/carrier.ts';
import { context } from '../../engine/context.ts';
import { panic } from '../../state/session.ts';
import { settings } from '../../state/settings.ts';
import { notify } from '../../widgets/notice.ts';

const LOWEST_HEARD = 20;

export function sayWhatIsHeard(frequency: Hertz, clock: Hertz, remark = ''): void {
  const heard = (Math.abs(frequency) / clock) * context.sampleRate;
  const [own, card] = [formatQuantity(frequency, 'Hz'), formatQuantity(heard, 'Hz', 4)];
  notify(
    `${own} is played at the same cycles/sample, as ${card}${heard < LOWEST_HEARD ? ', which is below hearing' : ''}. ${remark}`,
  );
}

/** Makes a design the test tone. */
export function listenToDesign(
  nco: Partial<NcoSettings> & Pick<NcoSettings, 'accumulatorBits'>,
  fcw: number,
  clock: Hertz,
  remark?: string,
): void {
  const cycles = fcwToFrequency(fcw, 1, nco.accumulatorBits);
  settings.set({ ...defaultsOf(NCO_FIELDS), ...nco, cycles, designClock: clock });
  panic();
  playTestTone();
  sayWhatIsHeard(cycles * clock, clock, remark);
}
