import type { Engine } from '../../engine/engine.ts';
import { bind } from '../bindings.ts';
import { el, setText } from '../dom.ts';
import { bindTo } from '../widgets/binding.ts';
import { button } from '../widgets/button.ts';
import { segments } from '../widgets/choice.ts';
import { dial } from '../widgets/dial.ts';
import { card, div, hint } from '../widgets/layout.ts';
import { UNTUNED } from './send.ts';
import type { Input, Tuner } from './tuner.ts';

const INPUT_FIELD = {
  label: 'Listen to',
  help: 'the played samples through the channel, the room, or the last file',
  choices: ['loop', 'microphone', 'file'],
};

function describe(input: Input, fileName = ''): string {
  if (input === 'loop') return 'These reach the receiver, not the speakers.';
  const shown =
    input === 'file' ? `The waterfall shows all of ${fileName}.` : 'The waterfall shows the microphone.';
  return `${shown} The receiver finds the signal by itself, or click the waterfall to pick one.`;
}

/** What lies between the sender and the receiver. */
export function channelCard(engine: Engine, tuner: Tuner): HTMLElement {
  const { settings } = engine;
  const { listening } = tuner;
  const inputs = segments<Input>({
    ...bindTo(listening, 'input', INPUT_FIELD),
    set: (input) => tuner.listenTo(input),
  });
  inputs.classList.add('unlabelled');
  const fileChoice = inputs.querySelector('label:last-child') as HTMLElement;
  const dials = div(
    'thirds',
    dial(bind(engine, 'channelEbN0'), { step: 0.5 }),
    dial(bind(engine, 'channelRoom'), { step: 0.05 }),
    dial(bind(engine, 'channelOffset'), { step: 0.5 }),
  );
  const about = hint();
  const suggestion = el(
    'p',
    { class: 'line suggestion' },
    el('span', {}, 'Echo garbles this mode. Across a room, use ', el('b', {}, 'room'), '.'),
    button('Use room', () => settings.set({ modemMode: 'room', ...UNTUNED })),
  );
  const show = (): void => {
    const { input, file } = listening.state;
    const { modemMode, channelRoom } = settings.state;
    fileChoice.hidden = !file;
    dials.hidden = input !== 'loop';
    setText(about, describe(input, file?.name));
    suggestion.hidden =
      modemMode === 'room' || !(input === 'microphone' || (input === 'loop' && channelRoom > 0));
  };
  listening.watch('all', show);
  settings.watch(['modemMode', 'channelRoom'], show);
  return card('channel', 'Channel', inputs, dials, about, suggestion);
}
