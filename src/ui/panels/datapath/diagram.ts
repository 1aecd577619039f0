import { formatQuantity } from '../../../core/quantity.ts';
import { storedEntries } from '../../../core/table.ts';
import { formatWord, resolution, UNITY_ACW } from '../../../core/words.ts';
import { el } from '../../dom.ts';
import { keyedWords, soundingFcw } from '../../engine/carrier.ts';
import { shownClock } from '../../engine/design-clock.ts';
import { bitSize, count } from '../../format.ts';
import { onDemand } from '../../plots/frames.ts';
import { session } from '../../state/session.ts';
import { settings, toneFcw } from '../../state/settings.ts';

interface Stage {
  name: string;
  details: string[];
  on: boolean;
  /** The width of the wire that leaves it. */
  bits?: number;
}

function stages(): Stage[] {
  const {
    accumulatorBits: N,
    phaseBits: B,
    amplitudeBits: L,
    dither,
    ditherAmount,
    correction,
    storage,
  } = settings.state;
  const { fcw, pcw, acw } = { ...keyedWords(0), fcw: soundingFcw() ?? toneFcw() };
  const entries = storedEntries(settings.state);
  const dithering = dither !== 'none' && ditherAmount > 0 && N > B;
  const order = correction.endsWith('2') ? '2nd order' : '1st order';
  const feedback = correction.startsWith('feedback');
  const feedforward = correction.startsWith('feedforward');
  const octaves = settings.state.bandLimit && settings.state.waveform !== 'sine' ? ['for each octave'] : [];
  return [
    { name: 'FCW', details: [formatWord(fcw, N)], on: true, bits: N },
    {
      name: 'Accumulator',
      details: ['steps of', formatQuantity(resolution(shownClock(), N), 'Hz', 3)],
      on: true,
      bits: N,
    },
    { name: '+ PCW', details: [formatWord(pcw, N)], on: pcw !== 0, bits: N },
    {
      name: '+ Dither',
      details: dithering ? [dither, `× ${ditherAmount}`] : ['off'],
      on: dithering,
      bits: N,
    },
    {
      name: 'Truncation',
      details: [`drops ${N - B} bits`, ...(feedback ? [`↺ ${order}`] : [])],
      on: N > B,
      bits: B,
    },
    {
      name: storage === 'quarter' ? '¼ Table' : 'Table',
      details: [`${count(entries)} × ${L}`, bitSize(entries * L), ...octaves],
      on: true,
      bits: L,
    },
    { name: 'Correction', details: feedforward ? ['feedforward', order] : ['off'], on: feedforward, bits: L },
    { name: '× ACW', details: [formatWord(acw, 17)], on: acw !== UNITY_ACW, bits: L },
    { name: 'DAC', details: [formatQuantity(shownClock(), 'Hz')], on: true },
  ];
}

/** The datapath as it is now. A stage that changes nothing is drawn dashed. */
export function blockDiagram(): HTMLElement {
  const list = el('ol', { class: 'diagram', 'aria-label': 'Block diagram' });
  const redraw = onDemand(list, () =>
    list.replaceChildren(
      ...stages().map(({ name, details, on, bits }) =>
        el(
          'li',
          { 'data-on': String(on) },
          el('div', { class: 'stage' }, el('b', {}, name), ...details.map((line) => el('span', {}, line))),
          bits !== undefined && el('span', { class: 'wire', title: `${bits} bits wide` }, String(bits)),
        ),
      ),
    ),
  );
  settings.watch('all', redraw);
  session.watch('all', redraw);
  return list;
}
