import { InputError } from '../../../core/errors.ts';
import { encodeWav } from '../../../formats/wav-writer.ts';
import { streamPlan } from '../../../kernel/stream-plan.ts';
import { modemProblem } from '../../../modulation/modem.ts';
import { MODES, type ModeName } from '../../../modulation/modes.ts';
import { transmissionPlan } from '../../../modulation/transmit.ts';
import { el, setText } from '../../dom.ts';
import { context } from '../../engine/context.ts';
import { canFollow, link, modemOptions } from '../../modem/link.ts';
import { repeatText, sendText, stopSending, transmitter } from '../../modem/transmitter.ts';
import { session } from '../../state/session.ts';
import { ncoSettings, settings } from '../../state/settings.ts';
import { bind } from '../../widgets/binding.ts';
import { button } from '../../widgets/button.ts';
import { menu } from '../../widgets/choice.ts';
import { download } from '../../widgets/download.ts';
import { numberEntry } from '../../widgets/entry.ts';
import { row, section } from '../../widgets/layout.ts';
import { attempt } from '../../widgets/notice.ts';
import { toggle } from '../../widgets/toggle.ts';

const SAMPLE_TEXT = 'THE QUICK BROWN FOX JUMPS OVER THE LAZY DOG. ';
const MOST_DOWNLOAD_MINUTES = 30;

/** What was put into `before` to make `after`. */
function insertion(before: string, after: string): string {
  const [old, now] = [[...before], [...after]];
  let [head, tail] = [0, 0];
  while (head < old.length && old[head] === now[head]) head++;
  while (head + tail < Math.min(old.length, now.length) && old.at(-1 - tail) === now.at(-1 - tail)) tail++;
  return now.slice(head, now.length - tail).join('');
}

function typingBox(): HTMLTextAreaElement {
  let sent = '';
  const sendTyped = (event: InputEvent): void => {
    if (event.isComposing) return;
    // A line break or composed text shows only as a change of the whole.
    const plain = event.inputType === 'insertText' || event.inputType === 'insertFromPaste';
    const typed = (plain && event.data) || insertion(sent, box.value);
    sent = box.value;
    if (typed !== '') attempt(() => sendText(typed));
  };
  const box = el('textarea', {
    rows: 2,
    'aria-label': 'Text to send',
    placeholder: 'Type here: it goes out as you type.',
    spellcheck: 'false',
    oninput: sendTyped,
    oncompositionend: sendTyped,
  });
  return box;
}

function saveWav(text: string): void {
  const plan = transmissionPlan(text, { ...modemOptions(), clock: context.sampleRate, nco: ncoSettings() });
  if (plan.samples > 60 * MOST_DOWNLOAD_MINUTES * plan.clock) {
    throw new InputError(
      `The text takes more than ${MOST_DOWNLOAD_MINUTES} minutes to send: use phasewheel send.`,
    );
  }
  download(`phasewheel-${settings.state.modemMode}.wav`, encodeWav(streamPlan(plan)));
}

/** These show the number in use, which is the mode's own until one is typed. */
function tuning(): HTMLElement[] {
  const watch = (listener: () => void): void => link.watch(['modem'], listener);
  const format = (value: number): string => `${Number(value.toPrecision(6))} Hz`;
  const carrier = numberEntry(
    {
      ...bind('modemCarrier'),
      watch,
      get: () => link.state.modem.channels[0],
      set: (modemCarrier) => settings.set({ modemCarrier, modemFollows: false }),
    },
    { format },
  );
  const baud = numberEntry({ ...bind('modemBaud'), watch, get: () => link.state.modem.baud });
  const shift = numberEntry({ ...bind('modemShift'), watch, get: () => link.state.modem.shift }, { format });
  watch(() => {
    shift.hidden = link.state.modem.family !== 'fsk';
  });
  return [carrier, baud, shift];
}

export function sendSection(): HTMLElement {
  const mode = menu(
    {
      ...bind('modemMode'),
      set: (modemMode) => settings.set({ modemMode, modemCarrier: 0, modemShift: 0, modemBaud: 0 }),
    },
    (Object.keys(MODES) as ModeName[]).map((name) => [name, name]),
  );
  const follows = toggle(bind('modemFollows'));
  const problem = el('p', { class: 'problem', role: 'status' });
  link.watch(['modem'], ({ modem }) => {
    follows.disabled = !canFollow();
    setText(problem, modemProblem(modem) ?? '');
  });
  const box = typingBox();
  const text = (): string => box.value || SAMPLE_TEXT;
  const repeat = toggle({
    field: { label: 'Repeat', help: 'send the text again and again' },
    get: () => transmitter.state.repeated !== '',
    set: (on) => (on ? repeatText(text()) : transmitter.set({ repeated: '' })),
    watch: (listener) => transmitter.watch(['repeated'], listener),
  });
  const stop = button('Stop', stopSending);
  session.watch(['carrier'], ({ carrier }) => {
    stop.disabled = carrier !== 'modem';
  });
  return section(
    'Send',
    row(mode, ...tuning()),
    problem,
    box,
    row(
      button('Send', () => sendText(text()), 'primary'),
      stop,
      repeat,
      follows,
      button('Save WAV', () => saveWav(text())),
    ),
  );
}
