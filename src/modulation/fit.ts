import type { Hertz } from '../core/words.ts';
import { MODEM_FIELDS, type ModemOptions, modemProblem, planModem } from './modem.ts';

/** With the defaults, one halving fits every mode into a clock of 8 kHz. */
const BAUD_DIVISORS = [1, 2];

/**
 * Makes a modem fit a low clock: with fewer channels and, if that is not enough, half the mode's baud. A baud or a
 * list of channels that was given is kept. Options that cannot be made to fit come back as they are.
 */
export function fitToClock(options: ModemOptions, clock: Hertz): ModemOptions {
  const { baud, channels, hopping, given } = planModem(options, clock);
  const { min } = MODEM_FIELDS.channelCount;
  const spare = hopping?.seed === undefined ? 0 : channels.length - min;
  for (const divisor of given.baud ? [1] : BAUD_DIVISORS) {
    for (let dropped = 0; dropped <= spare; dropped++) {
      const fitted = {
        ...options,
        ...(divisor > 1 && { baud: baud / divisor }),
        ...(dropped > 0 && { channelCount: channels.length - dropped }),
      };
      if (!modemProblem(planModem(fitted, clock))) return fitted;
    }
  }
  return options;
}
