import { checkRange } from '../../core/fields.ts';
import { formatQuantity, parseQuantity } from '../../core/quantity.ts';
import { checkBelowNyquist, formatWord, wordRange } from '../../core/words.ts';
import { shownClock } from '../engine/design-clock.ts';
import { settings, toneFcw } from '../state/settings.ts';
import { bind } from '../widgets/binding.ts';
import { dial } from '../widgets/dial.ts';
import { entry } from '../widgets/entry.ts';

const watch = (listener: () => void): void =>
  settings.watch(['cycles', 'accumulatorBits', 'designClock'], listener);

/** Stored in cycles/sample, shown and typed in hertz. */
export function frequencyDial(): HTMLElement {
  return dial(
    { ...bind('cycles'), watch },
    {
      span: [0.0005, 0.49],
      logarithmic: true,
      format: (cycles) => formatQuantity(cycles * shownClock(), 'Hz', 5),
      parse: (typed) => {
        const frequency = parseQuantity('Frequency', typed, 'Hz');
        checkBelowNyquist('Frequency', frequency, shownClock());
        return frequency / shownClock();
      },
    },
  );
}

export function fcwEntry(): HTMLElement {
  const modulus = (): number => 2 ** settings.state.accumulatorBits;
  const help = "the test tone's frequency control word, in decimal or hexadecimal";
  return entry(
    {
      field: { label: 'FCW', help },
      get: toneFcw,
      set: (fcw) => settings.set({ cycles: fcw / modulus() - (fcw > modulus() / 2 ? 1 : 0) }),
      watch,
    },
    {
      format: (fcw) => formatWord(fcw, settings.state.accumulatorBits),
      parse: (typed) =>
        checkRange('FCW', wordRange(settings.state.accumulatorBits), parseQuantity('FCW', typed)),
    },
  );
}
