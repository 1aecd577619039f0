import { el, setText } from '../../dom.ts';
import { count } from '../../format.ts';
import { listenTo, RECORDING_FILE } from '../../modem/receiver.ts';
import { reception } from '../../modem/reception.ts';
import { onDemand } from '../../plots/frames.ts';
import { bind, bindTo } from '../../widgets/binding.ts';
import { button } from '../../widgets/button.ts';
import { segments } from '../../widgets/choice.ts';
import { dial } from '../../widgets/dial.ts';
import { fileButton } from '../../widgets/file-input.ts';
import { row, section } from '../../widgets/layout.ts';

const STATES: Record<typeof reception.state.state, string> = {
  searching: 'Searching',
  locked: 'Locked',
  intact: 'Received, CRC good',
  damaged: 'Received, CRC bad',
  cut: 'Signal lost',
  unchecked: 'Received',
};

function errorRate({ source, bits, errors }: typeof reception.state): string {
  if (source !== 'loop' || bits === 0) return 'BER —';
  return `BER ${errors === 0 ? 0 : (errors / bits).toExponential(1)} (${count(errors)} of ${count(bits)} bits)`;
}

export function receiveSection(): HTMLElement {
  const source = segments(
    {
      ...bindTo(reception, 'source', {
        label: 'Listen to',
        help: 'the played samples through the channel, or the room',
      }),
      set: listenTo,
    },
    [
      ['loop', 'loop'],
      ['microphone', 'microphone'],
    ],
  );
  const lock = el('span', { class: 'lock mono' });
  const rate = el('span', { class: 'error-rate mono' });
  const text = el('pre', { class: 'received', role: 'log', 'aria-label': 'Received text', tabindex: 0 });
  const dials = [dial(bind('channelEbN0'), { step: 0.5 }), dial(bind('channelOffset'), { step: 0.5 })];
  const show = onDemand(text, () => {
    const { state } = reception;
    lock.dataset.state = state.state;
    setText(lock, STATES[state.state]);
    setText(rate, errorRate(state));
    if (text.textContent === state.text) return;
    text.textContent = state.text;
    text.scrollTop = text.scrollHeight;
  });
  reception.watch('all', show);
  reception.watch(['source'], (state) => {
    for (const control of dials) control.hidden = state.source !== 'loop';
  });
  return section(
    'Receive',
    el(
      'div',
      { class: 'receiver' },
      ...dials,
      el('div', { class: 'receiver-screen' }, el('p', {}, lock, rate), text),
    ),
    row(
      source,
      fileButton('Decode a WAV…', RECORDING_FILE),
      button('Clear', () => reception.set({ text: '', bits: 0, errors: 0 })),
    ),
  );
}
