import { formatQuantity } from '../../base/quantity.ts';
import { ACW_BITS, fcwToFrequency, formatWord, UNITY_ACW } from '../../core/words.ts';
import type { Engine } from '../../engine/engine.ts';
import { el, setText } from '../dom.ts';
import { fixed } from '../format.ts';
import { onDemand } from '../widgets/frames.ts';
import { span, term } from '../widgets/layout.ts';

const WORDS = {
  FCW: 'Frequency control word: added to the accumulator on every sample',
  PCW: 'Phase control word: added to the phase before the table',
  ACW: 'Amplitude control word: multiplies each table entry',
};

/** The three words as the worklet last used them. With notes, they are those of the latest voice. */
export function wordDisplay(engine: Engine): HTMLElement {
  const rows = Object.entries(WORDS).map(([name, title]) => {
    const [word, meaning] = [span('word', '—'), span('meaning')];
    const row = term(name, { 'data-word': name, title }, word, ' ', meaning);
    return { row, word, meaning };
  });
  const display = el('dl', { class: 'words' }, ...rows.map(({ row }) => row));
  const redraw = onDemand(display, () => {
    const { words, bits } = engine.monitor.sounding.state;
    if (!words) return;
    const { at, fcw, pcw, acw } = words;
    display.dataset.sample = String(at);
    const texts = [
      [formatWord(fcw, bits), formatQuantity(fcwToFrequency(fcw, engine.shownClock, bits), 'Hz', 5)],
      [formatWord(pcw, bits), `${fixed((360 * pcw) / 2 ** bits, 0)}°`],
      [formatWord(acw, ACW_BITS), `${fixed((100 * acw) / UNITY_ACW, 0)}%`],
    ];
    for (const [k, [word, meaning]] of texts.entries()) {
      setText(rows[k].word, word);
      setText(rows[k].meaning, meaning);
    }
  });
  engine.monitor.sounding.watch(['words'], redraw);
  engine.settings.watch(['designClock'], redraw);
  return display;
}
