import { parseQuantities } from '../../base/quantity.ts';
import type { Engine } from '../../engine/engine.ts';
import { MOST_DIGITS } from '../../engine/keyer.ts';
import { availabilityOf, bind } from '../bindings.ts';
import { setText, withClass } from '../dom.ts';
import { spaceKey } from '../screen/controls.ts';
import { button } from '../widgets/button.ts';
import { segments } from '../widgets/choice.ts';
import { entry, numberEntry } from '../widgets/entry.ts';
import { card, div, group, hint, row, span } from '../widgets/layout.ts';
import { popover } from '../widgets/popover.ts';
import { toggle } from '../widgets/toggle.ts';

const KEYED = {
  fsk: 'Space moves the frequency: watch the FCW.',
  psk: 'Space turns the phase by 180°: watch the PCW.',
  ask: 'Space down is tone, and up is silence: the ACW.',
};

/** The digit keys, for a finger or a mouse. */
function digitPad(engine: Engine): HTMLElement {
  const { keyer, settings, modem } = engine;
  const label = span('label');
  const availability = availabilityOf(engine, 'digits');
  const keys = Array.from({ length: MOST_DIGITS }, (_, digit) =>
    button(String(digit), () => keyer.pick(digit), { availability, freesSpace: true }),
  );
  const showCount = (): void => {
    const { digits } = keyer;
    const picked = settings.state.hop ? 'channel' : 'symbol';
    setText(label, `Digits pick a ${picked}${digits > 10 ? '; Shift adds 10' : ''}`);
    for (const [digit, key] of keys.entries()) key.hidden = digit >= digits;
  };
  modem.plan.watch(['modem'], showCount);
  settings.watch(['hop', 'hopChannels', 'hopCount'], showCount);
  keyer.keys.watch(['latched'], ({ latched }) => {
    for (const [digit, key] of keys.entries()) key.ariaPressed = String(latched?.digit === digit);
  });
  return div('control', label, group('digit-pad', 'Digit keys', ...keys));
}

function hopPlan(engine: Engine): HTMLElement {
  const channels = entry(bind(engine, 'hopChannels'), {
    format: (list) => list.join(', '),
    parse: (typed) => parseQuantities('Channels', typed, 'Hz'),
  });
  channels.classList.add('wide');
  channels.querySelector('input')?.setAttribute('placeholder', 'random, or a list such as 1k, 1.5k, 3k');
  const [count, seed, dwell] = (['hopCount', 'hopSeed', 'hopDwell'] as const).map((key) =>
    numberEntry(bind(engine, key)),
  );
  engine.settings.watch(['hopChannels'], ({ hopChannels }) => {
    for (const control of [count, seed]) control.hidden = hopChannels.length > 0;
  });
  return popover('Hop plan', channels, div('thirds', dwell, count, seed));
}

function sweepPlan(engine: Engine): HTMLElement {
  const ends = (['sweepFrom', 'sweepTo'] as const).map((key) =>
    numberEntry(bind(engine, key), { format: (hertz) => `${hertz} Hz` }),
  );
  return popover(
    'Range',
    div('thirds', ...ends, numberEntry(bind(engine, 'sweepSeconds'))),
    row(toggle(bind(engine, 'sweepLog'))),
  );
}

export function keyingCard(engine: Engine): HTMLElement {
  const { settings, keyer, transmitter } = engine;
  const keying = segments(bind(engine, 'keying'), [
    ['fsk', 'FSK'],
    ['psk', 'PSK'],
    ['ask', 'ASK'],
  ]);
  keying.classList.add('unlabelled');
  const shift = withClass(numberEntry(bind(engine, 'keyingShift')), 'inline');
  const about = hint();
  settings.watch(['keying'], (state) => {
    shift.hidden = state.keying !== 'fsk';
    setText(about, KEYED[state.keying]);
  });
  const hop = toggle({ ...bind(engine, 'hop'), set: (on) => keyer.setHop(on) });
  const sweep = button('Sweep', () => transmitter.sweep(), { freesSpace: true });
  const sweeper = span('joined', sweep, sweepPlan(engine));
  return card(
    'key',
    'Key by hand',
    keying,
    about,
    div('bar actions', spaceKey(engine), shift),
    digitPad(engine),
    div('bar actions hops', hop, hopPlan(engine), sweeper),
  );
}
