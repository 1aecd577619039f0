import { resolveSettings } from '../../../core/settings.ts';
import { storedEntries } from '../../../core/table.ts';
import { render } from '../../../render/render.ts';
import { count } from '../../format.ts';
import type { PageSettings } from '../../state/fields.ts';
import { ncoSettings, toneFcw } from '../../state/settings.ts';

export interface Step {
  label: string;
  settings?: Partial<PageSettings>;
  errorOnly?: boolean;
}

export interface Experiment {
  title: string;
  /** What to listen and look for. */
  text: string;
  /** Over the reference experiment, for every step. */
  settings?: Partial<PageSettings>;
  /** Choosing the experiment plays the first. */
  steps: Step[];
  withBrowserOscillator?: boolean;
  /** A result worked out on the spot, from the settings that are playing. */
  finding?(): string;
}

function compareStorages(): string {
  const samples = 65_536;
  const [full, quarter] = (['full', 'quarter'] as const).map((storage) => {
    const nco = resolveSettings({ storage }, ncoSettings());
    return {
      entries: storedEntries(nco),
      samples: render({ samples, nco, events: [{ at: 0, fcw: toneFcw() }] })[0],
    };
  });
  const equal = full.samples.filter((sample, n) => sample === quarter.samples[n]).length;
  return `${count(equal)} of ${count(samples)} samples are equal, from ${quarter.entries} entries in place of ${full.entries}.`;
}

/** An FCW of the 24-bit accumulator, in cycles/sample. */
const word = (fcw: number): number => fcw / 2 ** 24;

export const EXPERIMENTS: Experiment[] = [
  {
    title: 'Truncation at 48 dB',
    text:
      'Only the top 8 of the 24 phase bits address the table, so the phase is always a little late, in a pattern that repeats. ' +
      'A repeating error makes tones: listen for thin whistles above the note, 48 dB down, just under the amber marks. ' +
      'Remove the carrier to hear them alone.',
    steps: [{ label: 'The whole tone' }, { label: 'The spurs alone', errorOnly: true }],
  },
  {
    title: 'Dither to 60 dB',
    text:
      'Noise added before truncation breaks the pattern: the whistles melt into hiss, and 4,096 points of I/Q read about 60 dB. ' +
      'That is now the noise floor, and a longer record reads higher only because it spreads the same hiss over more bins. ' +
      'The total error has doubled, which costs 3 dB of SINAD.',
    settings: { dither: 'uniform', output: 'iq', points: 4096, averages: 1 },
    steps: [
      { label: '4,096 points' },
      { label: '65,536 points', settings: { points: 65_536 } },
      { label: 'Half the dither', settings: { ditherAmount: 0.5 } },
      { label: 'No dither', settings: { dither: 'none' } },
    ],
  },
  {
    title: '6 dB per address bit',
    text:
      'Each address bit halves the phase error and doubles the table. ' +
      'Step from 4 bits, which is a harsh buzz, to 12, where the spurs are hard to hear at all, and watch the SFDR rise 6 dB a bit.',
    steps: [4, 5, 6, 8, 10, 12].map((phaseBits) => ({ label: `B = ${phaseBits}`, settings: { phaseBits } })),
  },
  {
    title: 'Feedforward',
    text:
      'The bits that truncation drops are known, so a multiplier can slide each sample along the slope of the sine by that much. ' +
      'The whistles vanish and no hiss takes their place. The same 256 entries now give 86 dB, and over 100 dB with the curvature too.',
    steps: [
      { label: 'First order', settings: { correction: 'feedforward' } },
      { label: 'Second order', settings: { correction: 'feedforward2' } },
      { label: 'Off' },
    ],
  },
  {
    title: 'Noise shaping',
    text:
      'Feeding each phase error back into the next sample pushes the noise away from the carrier. ' +
      'Look for the valley around the tone, and listen for the hiss turning thinner and brighter. ' +
      'There is more noise in all, but less where a narrow filter would listen.',
    settings: { dither: 'uniform', output: 'iq', averages: 16 },
    steps: [
      { label: 'First order', settings: { correction: 'feedback' } },
      { label: 'Second order', settings: { correction: 'feedback2' } },
      { label: 'Flat dither' },
    ],
  },
  {
    title: 'A quarter of the table',
    text:
      'The four quadrants of a sine are mirror images, so one is enough to store. ' +
      'Flip between the two and listen for a difference: there is none, because the samples are the same to the last bit.',
    steps: [{ label: 'Quarter', settings: { storage: 'quarter' } }, { label: 'Full' }],
    finding: compareStorages,
  },
  {
    title: 'Best and worst FCW',
    text:
      'The spurs depend on the 16 dropped bits of the FCW. When those are exactly half a table step, all the error lands in one whistle at 44.2 dB. ' +
      'When they are all zero nothing is ever dropped, and only the rounding of the table is left.',
    steps: [
      { label: 'Worst: 0x098000', settings: { cycles: word(0x098000) } },
      { label: 'Best: 0x090000', settings: { cycles: word(0x090000) } },
    ],
  },
  {
    title: 'Purer than the browser',
    text:
      "The violet trace is the browser's own OscillatorNode, running unheard at the same frequency and measured live by the same meter. " +
      'With 24-bit entries and second-order feedforward, a table of 4,096 entries leaves far smaller spurs. ' +
      'You should hear nothing but the tone.',
    settings: {
      accumulatorBits: 48,
      phaseBits: 12,
      amplitudeBits: 24,
      correction: 'feedforward2',
      cycles: 0.0207731,
      predictions: false,
      points: 65_536,
    },
    steps: [{ label: 'Feedforward' }, { label: 'Plain truncation', settings: { correction: 'none' } }],
    withBrowserOscillator: true,
  },
];
