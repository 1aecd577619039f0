import './voice-cards.css';
import { formatQuantity } from '../../base/quantity.ts';
import type { Engine } from '../../engine/engine.ts';
import { bind } from '../bindings.ts';
import type { Child } from '../dom.ts';
import { segments } from '../widgets/choice.ts';
import { type DialOptions, dial } from '../widgets/dial.ts';
import { card, div, row, span, stack } from '../widgets/layout.ts';
import { popover } from '../widgets/popover.ts';
import { toggle } from '../widgets/toggle.ts';
import { envelopeEditor, STAGE_SECONDS } from './envelope.ts';

const SIZE = 38;
const TIME: DialOptions = {
  size: SIZE,
  span: STAGE_SECONDS,
  logarithmic: true,
  format: (seconds) => formatQuantity(seconds, 's', 3),
};

function voiceCard(title: string, extra: Child, ...controls: Child[]): HTMLElement {
  return card('voice', title, extra, div('dials', ...controls));
}

function envelopeCard(engine: Engine): HTMLElement {
  const [attack, decay, release] = (['attack', 'decay', 'release'] as const).map((key) =>
    dial(bind(engine, key), TIME),
  );
  const sustain = dial(bind(engine, 'sustain'), { size: SIZE });
  return voiceCard('Envelope', null, envelopeEditor(engine), attack, decay, sustain, release);
}

function modulatorCard(engine: Engine): HTMLElement {
  return voiceCard(
    'Second NCO',
    span('hint', 'drives the PCW'),
    dial(bind(engine, 'fmDepth'), { size: SIZE, span: [0, 10], caption: 'Depth' }),
    dial(bind(engine, 'fmRatio'), { size: SIZE, span: [0, 16], step: 0.25, caption: 'Ratio' }),
    dial(bind(engine, 'fmDecay'), { ...TIME, caption: 'Decay' }),
    dial(bind(engine, 'fmSustain'), { size: SIZE, caption: 'Sustain' }),
  );
}

function patternCard(engine: Engine): HTMLElement {
  const voicing = popover(
    'Voicing',
    row(
      dial(bind(engine, 'glide'), { ...TIME, size: undefined }),
      dial(bind(engine, 'voices'), { logarithmic: true }),
      dial(bind(engine, 'a4'), { span: [400, 480], step: 1 }),
      dial(bind(engine, 'level')),
    ),
  );
  return voiceCard(
    'Pattern',
    voicing,
    stack(segments(bind(engine, 'arpeggio')), toggle(bind(engine, 'mono'))),
    dial(bind(engine, 'tempo'), { size: SIZE }),
  );
}

/** How each note is shaped. */
export function voiceCards(engine: Engine): HTMLElement {
  return div('voice-cards', envelopeCard(engine), modulatorCard(engine), patternCard(engine));
}
