import { parseQuantities } from '../../../core/quantity.ts';
import { el, setText } from '../../dom.ts';
import { keys } from '../../engine/live-keying.ts';
import { pick, pickCount } from '../../modem/digits.ts';
import { link } from '../../modem/link.ts';
import { sendSweep } from '../../modem/transmitter.ts';
import { settings } from '../../state/settings.ts';
import { bind } from '../../widgets/binding.ts';
import { button } from '../../widgets/button.ts';
import { entry, numberEntry } from '../../widgets/entry.ts';
import { row, section } from '../../widgets/layout.ts';
import { toggle } from '../../widgets/toggle.ts';

/** The digit keys, for a finger or a mouse. */
function digitPad(): HTMLElement {
  const label = el('span', { class: 'label' });
  const pad = el('div', { class: 'digit-pad', role: 'group', 'aria-label': 'Digit keys' });
  const showPick = (): void => {
    for (const [digit, key] of [...pad.children].entries())
      key.setAttribute('aria-pressed', String(keys.state.picked?.digit === digit));
  };
  link.watch(['modem'], ({ modem }) => {
    const count = pickCount();
    setText(
      label,
      `Digit keys pick a ${modem.hopping ? 'channel' : 'symbol'}${count > 10 ? '; Shift adds 10' : ''}`,
    );
    if (pad.children.length !== count)
      pad.replaceChildren(
        ...Array.from({ length: count }, (_, digit) => button(String(digit), () => pick(digit))),
      );
    showPick();
  });
  keys.watch(['picked'], showPick);
  return el('div', { class: 'control' }, label, pad);
}

export function hopSection(): HTMLElement {
  const hop = toggle(bind('hop'));
  const channels = entry(bind('hopChannels'), {
    format: (list) => list.join(', '),
    parse: (typed) => parseQuantities('Channels', typed, 'Hz'),
  });
  channels.classList.add('grow');
  channels.querySelector('input')?.setAttribute('placeholder', 'random');
  const seeded = [numberEntry(bind('hopCount')), numberEntry(bind('hopSeed'))];
  link.watch(['modem'], ({ modem }) => {
    hop.disabled = modem.framing !== 'packet';
  });
  settings.watch(['hopChannels'], ({ hopChannels }) => {
    for (const control of seeded) control.hidden = hopChannels.length > 0;
  });
  const sweep = (['sweepFrom', 'sweepTo', 'sweepSeconds'] as const).map((key) =>
    numberEntry(bind(key), key === 'sweepSeconds' ? {} : { format: (hertz) => `${hertz} Hz` }),
  );
  const panel = section(
    'Key, hop and sweep',
    digitPad(),
    row(hop, channels, ...seeded, numberEntry(bind('hopDwell'))),
    row(...sweep, toggle(bind('sweepLog')), button('Sweep', sendSweep)),
  );
  panel.classList.add('narrow-entries');
  return panel;
}
