// Space keys the carrier, be it the test tone or the held note, and the three words show what that does.

import { formatQuantity } from '../../core/quantity.ts';
import { fcwToFrequency, formatWord, frequencyToFcw, turnsToPcw, UNITY_ACW } from '../../core/words.ts';
import { el, setText } from '../dom.ts';
import { keyedWords, soundingFcw } from '../engine/carrier.ts';
import { context, currentSample } from '../engine/context.ts';
import { shownClock } from '../engine/design-clock.ts';
import { keys } from '../engine/live-keying.ts';
import { keyingAt } from '../engine/word-log.ts';
import { fixed } from '../format.ts';
import { onDemand } from '../plots/frames.ts';
import { panic, session } from '../state/session.ts';
import { settings } from '../state/settings.ts';
import { bind } from '../widgets/binding.ts';
import { segments } from '../widgets/choice.ts';
import { numberEntry } from '../widgets/entry.ts';
import { isForPlaying, onInputLost } from '../widgets/keys.ts';
import { row } from '../widgets/layout.ts';

function keyButton(): HTMLElement {
  const press = (space: boolean): void => keys.set({ space });
  const key = el(
    'button',
    {
      type: 'button',
      class: 'button space-key',

      title: 'Hold this, or Space, to key the carrier',
      onpointerdown: (event: PointerEvent) => {
        key.setPointerCapture(event.pointerId);
        press(true);
      },
      onlostpointercapture: () => press(false),
      oncontextmenu: (event: Event) => event.preventDefault(),
    },
    'Hold Space to key',
  );
  addEventListener('keydown', (event) => {
    if (event.key === 'Escape') panic();
    if (event.code !== 'Space' || !(event.target === key || isForPlaying(event))) return;
    event.preventDefault();
    if (!event.repeat) press(true);
  });
  addEventListener('keyup', (event) => {
    if (event.code !== 'Space') return;
    // Firefox would still click the focused button.
    if (isForPlaying(event)) event.preventDefault();
    press(false);
  });
  onInputLost(() => press(false));
  keys.watch(['space'], ({ space }) => key.setAttribute('aria-pressed', String(space)));
  return key;
}

function presentWords(bits: number): { fcw: number; pcw: number; acw: number } {
  const fcw = soundingFcw();
  if (fcw !== undefined) return { ...keyedWords(0), fcw };
  const { frequency, phase, amplitude } = keyingAt(currentSample());
  return {
    fcw: frequencyToFcw(frequency, context.sampleRate, bits),
    pcw: turnsToPcw(phase, bits),
    acw: Math.round(amplitude * UNITY_ACW),
  };
}

function wordDisplay(): HTMLElement {
  const rows = ['FCW', 'PCW', 'ACW'].map((name) => ({
    name,
    word: el('span', { class: 'word' }),
    meaning: el('span'),
  }));
  const display = el(
    'dl',
    { class: 'words' },
    ...rows.map(({ name, word, meaning }) =>
      el('div', { 'data-word': name }, el('dt', { class: 'label' }, name), el('dd', {}, word, meaning)),
    ),
  );
  const redraw = onDemand(display, () => {
    const bits = settings.state.accumulatorBits;
    const { fcw, pcw, acw } = presentWords(bits);
    if (session.state.carrier === 'modem') redraw();
    const texts = [
      [formatWord(fcw, bits), formatQuantity(fcwToFrequency(fcw, shownClock(), bits), 'Hz', 5)],
      [formatWord(pcw, bits), `${fixed((360 * pcw) / 2 ** bits, 0)}°`],
      [formatWord(acw, 17), `${fixed((100 * acw) / UNITY_ACW, 0)}%`],
    ];
    for (const [k, [word, meaning]] of texts.entries()) {
      setText(rows[k].word, word);
      setText(rows[k].meaning, meaning);
    }
  });
  settings.watch('all', redraw);
  session.watch('all', redraw);
  return display;
}

export function keyingPanel(): HTMLElement {
  const mode = segments(bind('keying'), [
    ['fsk', 'FSK'],
    ['psk', 'PSK'],
    ['ask', 'ASK'],
  ]);
  return el(
    'section',
    { class: 'card keying', 'aria-label': 'Control words' },
    wordDisplay(),
    row(mode, numberEntry(bind('keyingShift')), keyButton()),
  );
}
