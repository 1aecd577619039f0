import './deck.css';
import iconUrl from '../../../assets/icon.svg?no-inline';
import { formatQuantity } from '../../core/quantity.ts';
import { el, setText } from '../dom.ts';
import { playTestTone } from '../engine/carrier.ts';
import { context } from '../engine/context.ts';
import { stopAudio } from '../engine/output.ts';
import { everyFrame } from '../plots/frames.ts';
import { currentLink } from '../state/address.ts';
import { session } from '../state/session.ts';
import { settings } from '../state/settings.ts';
import { button } from '../widgets/button.ts';
import { notify } from '../widgets/notice.ts';

/** Only Chromium counts underruns. */
type CountingContext = AudioContext & { playbackStats?: { underrunEvents: number } };

const STATUS: Record<string, () => string> = {
  Clock: () => formatQuantity(context.sampleRate, 'Hz'),
  Latency: () => {
    if (!session.state.running) return '—';
    if (context.state !== 'running') return 'paused';
    return `${Math.round(1000 * (context.baseLatency + (context.outputLatency ?? 0)))} ms`;
  },
  Underruns: () => String((context as CountingContext).playbackStats?.underrunEvents ?? 'not counted'),
};

function status(): HTMLElement {
  const list = el('dl', { class: 'status' });
  for (const [label, read] of Object.entries(STATUS)) {
    const value = el('dd', { class: 'mono' });
    list.append(el('div', {}, el('dt', { class: 'label' }, label), value));
    everyFrame(list, () => setText(value, read()));
  }
  return list;
}

function designClockBadge(): HTMLElement {
  const badge = button('', () => settings.set({ designClock: 0 }));
  badge.classList.add('badge');
  badge.title = "Go back to the sound card's own hertz";
  settings.watch(['designClock'], ({ designClock }) => {
    badge.hidden = designClock === 0;
    setText(badge, `Labelled for a ${formatQuantity(designClock, 'Hz')} clock ×`);
  });
  return badge;
}

async function copyLink(): Promise<void> {
  await navigator.clipboard.writeText(currentLink()).then(
    () => notify('The link is copied. It holds every setting.'),
    () => notify('The browser would not copy it, but the address bar holds the same link.'),
  );
}

export function header(): HTMLElement {
  const power = button('Start audio', () => (session.state.running ? stopAudio() : playTestTone()));
  power.classList.add('power');
  session.watch(['running'], ({ running }) => {
    setText(power, running ? 'Stop audio' : 'Start audio');
    power.classList.toggle('primary', !running);
  });
  return el(
    'header',
    { class: 'masthead' },
    el('h1', {}, el('img', { src: iconUrl, alt: '', width: 26, height: 26 }), 'Phasewheel'),
    el('p', { class: 'label tagline' }, 'Direct digital synthesizer'),
    power,
    designClockBadge(),
    status(),
    button('Copy link', copyLink),
  );
}
