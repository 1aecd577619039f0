// Runs in the browser: works the page hard, or plays one native oscillator, while blocking the main thread.
import { PhasewheelNode } from 'phasewheel/audio';

const VOICES = 64;
const BLOCK = { milliseconds: 200, everyMilliseconds: 1000 };
/** Divides no render quantum and no clock. */
const SYMBOL_SAMPLES = 147.3;

/** What `PREPARE` in run.ts leaves behind. */
declare const rig: {
  context: AudioContext & { playbackStats: { underrunEvents: number } };
  workletUrl: string;
  midi: { onmidimessage(event: { data: Uint8Array }): void };
};

export interface Tally {
  underruns: number;
  /** Samples of the scheduled symbols that were checked, and that were wrong or missing. */
  checked: number;
  wrong: number;
}

const tally = { checked: 0, wrong: 0 };
let steps: [everyMilliseconds: number, step: (count: number) => void][] = [];

function choose(label: string, index: number): void {
  const name = [...document.querySelectorAll('label')].find(({ textContent }) => textContent === label);
  const select = name?.control as HTMLSelectElement;
  select.selectedIndex = index;
  select.dispatchEvent(new Event('change'));
}

function click(selector: string, text: string): void {
  [...document.querySelectorAll<HTMLElement>(selector)]
    .find(({ textContent }) => textContent === text)
    ?.click();
}

/** An unheard NCO beside the voices. Its cosine stands at full scale, so each sample shows its ACW. */
function sendSymbols(): () => void {
  const node = new PhasewheelNode(rig.context, { output: 'cos', workletUrl: rig.workletUrl });
  const origin = node.currentSample + 2 * rig.context.sampleRate;
  const startOf = (symbol: number): number => origin + Math.round(symbol * SYMBOL_SAMPLES);
  const levelOf = (symbol: number): number => 1 + (symbol % 1000);
  let [sent, heard, next] = [0, 0, origin];
  node.tap(({ start, channels: [samples] }) => {
    tally.wrong += Math.max(0, start - next);
    for (next = Math.max(next, start); next < start + samples.length; next++) {
      while (startOf(heard + 1) <= next) heard++;
      if (next >= startOf(sent)) continue;
      tally.checked++;
      if (samples[next - start] * 32_768 !== levelOf(heard)) tally.wrong++;
    }
  });
  return () => {
    const events = [];
    for (; startOf(sent) < node.currentSample + 15 * rig.context.sampleRate; sent++)
      events.push({ at: startOf(sent), acw: 2 * levelOf(sent) });
    node.schedule(events);
  };
}

export async function setUpPage(): Promise<void> {
  click('[role=tab]', 'Play');
  click('button', 'Connect MIDI');
  while (!rig.midi.onmidimessage) await new Promise((resolve) => setTimeout(resolve, 50));
  const note = (count: number, velocity: number): void =>
    rig.midi.onmidimessage({ data: Uint8Array.of(0x90, 30 + ((count * 7) % 71), velocity) });
  let newest = 0;
  for (; newest < VOICES; newest++) note(newest, 80);
  const views = ['Waterfall', 'Scope', 'Datapath', 'Modem'];
  const schedule = sendSymbols();
  schedule();
  steps = [
    [
      50,
      () => {
        note(newest - VOICES, 0);
        note(newest++, 80);
      },
    ],
    [250, schedule],
    [700, () => click('[role=switch]', 'Dither')],
    [1300, (count) => choose('Correction', count % 5)],
    [1900, (count) => choose('Waveform', count % 4)],
    [
      2300,
      (count) =>
        document
          .querySelector('[data-dial=phaseBits] .knob')
          ?.dispatchEvent(new KeyboardEvent('keydown', { key: count % 12 < 6 ? 'ArrowUp' : 'ArrowDown' })),
    ],
    [2000, (count) => click('[role=tab]', views[count % views.length])],
  ];
}

export function setUpNative(): void {
  const context = new AudioContext({ latencyHint: 'interactive' });
  const oscillator = new OscillatorNode(context);
  oscillator.connect(context.destination);
  oscillator.start();
}

export async function perform(seconds: number): Promise<Tally> {
  const block = (): void => {
    for (const until = performance.now() + BLOCK.milliseconds; performance.now() < until; );
  };
  const before = rig.context.playbackStats.underrunEvents;
  Object.assign(tally, { checked: 0, wrong: 0 });
  const timers = [...steps, [BLOCK.everyMilliseconds, block] as const].map(([every, step]) => {
    let count = 0;
    return setInterval(() => step(count++), every);
  });
  await new Promise((resolve) => setTimeout(resolve, 1000 * seconds));
  for (const timer of timers) clearInterval(timer);
  // The statistics are brought up to date once a second.
  await new Promise((resolve) => setTimeout(resolve, 1100));
  return { underruns: rig.context.playbackStats.underrunEvents - before, ...tally };
}
