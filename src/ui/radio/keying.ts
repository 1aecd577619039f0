import { formatQuantity } from '../../base/quantity.ts';
import type { Engine } from '../../engine/engine.ts';
import { MOST_DIGITS } from '../../engine/keyer.ts';
import { SYMBOL_COUNTS } from '../../engine/settings/radio-fields.ts';
import { availabilityOf, bind } from '../bindings.ts';
import { setText, withClass } from '../dom.ts';
import { noteName } from '../format.ts';
import type { Page } from '../page.ts';
import { spaceKey } from '../screen/controls.ts';
import { octaveControls, piano } from '../shell/piano.ts';
import { watchAll } from '../widgets/binding.ts';
import { button } from '../widgets/button.ts';
import { figure } from '../widgets/canvas.ts';
import { segments } from '../widgets/choice.ts';
import { numberEntry } from '../widgets/entry.ts';
import { card, div, group, hint, span } from '../widgets/layout.ts';
import { toggle } from '../widgets/toggle.ts';
import { keyPlot } from './key-plot.ts';
import { KeyWords } from './key-words.ts';

const ABOUT = {
  fsk: 'Hold Space to shift the frequency. A digit latches the FCW that it shows, until you press it again.',
  psk: 'Hold Space to turn the phase. A digit latches the PCW that it shows, until you press it again.',
  ask: 'It is silent until you hold Space. A digit latches the ACW that it shows, until you press it again.',
  hop: 'While Hop is on, a digit holds one channel. Each key shows the FCW that it writes.',
};

/** The digit keys, for a finger or a mouse, each with the word that it writes. */
function digitPad(engine: Engine, keyWords: KeyWords): HTMLElement {
  const { keyer, settings } = engine;
  const availability = availabilityOf(engine, 'digits');
  const keys = Array.from({ length: MOST_DIGITS }, (_, digit) => {
    const help = digit < 10 ? undefined : `Shift and ${digit - 10}`;
    const key = button('', () => keyer.pick(digit), { availability, help, freesSpace: true });
    const [word, meaning] = [span('word'), span('meaning')];
    key.dataset.digit = String(digit);
    key.append(span('digit', String(digit)), ' ', word, ' ', meaning);
    return { key, word, meaning };
  });
  const pad = group('digit-pad', 'Digit keys', ...keys.map(({ key }) => key));
  keyWords.shown.watch('all', ({ labels }) => {
    pad.style.setProperty('--digits', String(labels.length));
    pad.classList.toggle('many', labels.length > 8);
    for (const [digit, { key, word, meaning }] of keys.entries()) {
      key.hidden = digit >= labels.length;
      if (key.hidden) continue;
      key.classList.toggle('aliased', !keyer.fits(digit));
      setText(word, labels[digit].word);
      setText(meaning, labels[digit].meaning);
    }
  });
  watchAll([keyer.keys, keyWords.shown], () => {
    const { latched, opposed } = keyer.keys.state;
    for (const [digit, { key }] of keys.entries()) {
      key.ariaPressed = String(latched?.digit === digit);
      key.classList.toggle('held', opposed && !settings.state.hop && keyer.symbol === digit);
    }
  });
  return pad;
}

function spaceBar(engine: Engine, keyWords: KeyWords): HTMLElement {
  const { keyer, settings } = engine;
  const [key, target] = [spaceKey(engine), span('target')];
  key.append(target);
  watchAll([keyer.keys, keyWords.shown], () => {
    const { opposite } = keyer;
    const aliases = !settings.state.hop && !keyer.fits(opposite);
    setText(target, ` symbol ${opposite}${aliases ? ', which aliases' : ''}`);
  });
  return key;
}

function carrierSwitch({ keyer, status }: Engine): HTMLElement {
  return toggle({
    field: { label: 'Carrier', help: 'the steady tone that you key; keying switches it on' },
    get: () => status.state.source === 'tone',
    set: (on) => keyer.setCarrier(on),
    watch: (listener) => status.watch(['source'], listener),
  });
}

function carrierReadout(engine: Engine, keyWords: KeyWords): HTMLElement {
  const { keyer, modem, clock, settings } = engine;
  const reading = span('mono reading');
  keyWords.shown.watch('all', () => {
    const onNote = modem.key !== undefined && settings.state.workspace === 'radio';
    const tone = `${formatQuantity(keyer.cycles * clock, 'Hz', 5)}${onNote ? `, ${noteName(modem.key)}` : ''}`;
    setText(reading, keyer.carrier === 'song' ? 'the song' : tone);
  });
  return div('line', carrierSwitch(engine), reading, hint('Play a note to move it.'));
}

export function keyingCard(page: Page): HTMLElement {
  const { engine, settings } = page;
  const keyWords = new KeyWords(engine);
  const keying = segments(bind(engine, 'keying'), [
    ['fsk', 'FSK'],
    ['psk', 'PSK'],
    ['ask', 'ASK'],
  ]);
  const symbols = segments(
    bind(engine, 'keyingSymbols'),
    SYMBOL_COUNTS.map((count) => [count, String(count)]),
  );
  const shift = withClass(numberEntry(bind(engine, 'keyingShift')), 'inline', 'shift');
  const about = withClass(hint(), 'about');
  const plot = figure('', keyPlot(engine, keyWords));
  settings.watch(['keying', 'hop'], (state) => {
    shift.hidden = state.keying !== 'fsk';
    setText(about, ABOUT[state.hop ? 'hop' : state.keying]);
  });
  keyWords.shown.watch(['name'], ({ name }) =>
    setText(plot.querySelector('.label') as Element, name === 'fcw' ? 'Tone ladder' : 'Constellation'),
  );
  const root = card(
    'key',
    'Key by hand',
    div('line choices', withClass(keying, 'unlabelled'), withClass(symbols, 'inline')),
    about,
    digitPad(engine, keyWords),
    spaceBar(engine, keyWords),
    div('bar carrier', carrierReadout(engine, keyWords), shift, octaveControls(page)),
    piano(page),
    plot,
  );
  return withClass(root, 'picture');
}
