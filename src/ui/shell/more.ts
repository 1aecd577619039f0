import { formatQuantity } from '../../base/quantity.ts';
import type { Engine } from '../../engine/engine.ts';
import { formatPreset } from '../../engine/settings/stored.ts';
import { el, setText } from '../dom.ts';
import type { Page } from '../page.ts';
import { button } from '../widgets/button.ts';
import { download } from '../widgets/download.ts';
import { fileButton } from '../widgets/file-input.ts';
import { everyFrame } from '../widgets/frames.ts';
import { hint, row } from '../widgets/layout.ts';
import { notify } from '../widgets/notice.ts';
import { popover } from '../widgets/popover.ts';
import { currentLink } from './address.ts';
import { documentFile } from './documents.ts';
import { NOTE_CODES } from './keyboard.ts';
import { undoButtons } from './undo.ts';

/** Only Chromium counts underruns. */
type CountingContext = AudioContext & { playbackStats?: { underrunEvents: number } };

function keyRows(cap: (code: string) => string): HTMLElement[] {
  const keys: [caps: string[], action: string][] = [
    [[...NOTE_CODES.slice(0, 3).map(cap), '…', cap('Semicolon')], 'play notes'],
    [['KeyZ', 'KeyX'].map(cap), 'octave down, up'],
    [['↑', '↓'], 'previous, next sound, in Play'],
    [['Space'], 'key the carrier'],
    [['0', '…', '9'], 'latch a symbol or a channel, in Radio'],
    [['Esc'], 'silence'],
  ];
  return keys.map(([caps, action]) =>
    el(
      'div',
      {},
      el('dt', {}, ...caps.map((name) => (name === '…' ? name : el('kbd', {}, name)))),
      el('dd', {}, action),
    ),
  );
}

function soundCard(engine: Engine, context: CountingContext): HTMLElement {
  const readers: Record<string, () => string> = {
    Clock: () => formatQuantity(context.sampleRate, 'Hz'),
    Latency: () => {
      if (!engine.status.state.running) return '—';
      if (context.state !== 'running') return 'paused';
      return `${Math.round(1000 * (context.baseLatency + (context.outputLatency ?? 0)))} ms`;
    },
    Underruns: () => String(context.playbackStats?.underrunEvents ?? 'not counted'),
  };
  const list = el('dl', { class: 'status' });
  for (const [label, read] of Object.entries(readers)) {
    const value = el('dd', { class: 'mono' });
    list.append(el('div', {}, el('dt', { class: 'label' }, label), value));
    everyFrame(list, () => setText(value, read()));
  }
  return list;
}

/** What is needed now and then: the link, presets, the manual, the keys and the sound card's state. */
export function moreMenu(page: Page, context: AudioContext): HTMLElement {
  const { engine, settings } = page;
  const copyLink = (): Promise<void> =>
    navigator.clipboard.writeText(currentLink(settings)).then(
      () => notify('The link is copied. It holds every setting.'),
      () => notify('The browser would not copy it, but the address bar holds the same link.'),
    );
  const keyList = el('dl', { class: 'key-list' });
  page.keyboard.watchCaps((cap) => keyList.replaceChildren(...keyRows(cap)));
  return popover(
    'More',
    row(
      undoButtons(settings),
      button('Copy link', copyLink),
      button('Save preset', () => download('phasewheel-preset.json', [formatPreset(settings.state)])),
      fileButton('Load preset or take…', documentFile(page)),
    ),
    hint(
      'You can also drop a preset, a take, saved sounds or a MIDI file anywhere on the page, and a capture on Bench.',
    ),
    keyList,
    soundCard(engine, context),
    el('a', { href: './manual/', target: '_blank' }, 'Open the manual'),
  );
}
