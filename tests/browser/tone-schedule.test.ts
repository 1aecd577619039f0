import fc from 'fast-check';
import * as Tone from 'tone';
import { describe, expect, test } from 'vitest';
import { PhasewheelOscillator, PhasewheelSynth } from '../../dist/lib/tone.js';
import { modelSpans } from '../support/stop-rule.ts';
import { delayLoading, heard, liveEar, spans, unhandledRejections } from './listen.ts';

const GATED = { envelope: { attack: 0.001, decay: 0.001, sustain: 1, release: 0.001 } };
const synthOf = (options = {}) => new PhasewheelSynth({ ...GATED, ...options }).toDestination();

/** Plays calls written as "A.3 R.5". A and R are attack and release, X is releaseAll, and "D.1+.2" has a duration. */
function play(synth, calls, note = 'A4') {
  for (const call of calls.split(' ')) {
    const [time, duration] = call.slice(1).split('+').map(Number);
    if (call[0] === 'A') synth.triggerAttack(note, time);
    if (call[0] === 'R') synth.triggerRelease(note, time);
    if (call[0] === 'X') synth.releaseAll(time);
    if (call[0] === 'D') synth.triggerAttackRelease(note, duration, time);
  }
}

const asText = (found) => found.map((span) => span.join('-')).join(' ');

test.each([
  ['A.3 X.1 R.5', '0.3-0.5'],
  ['A.5 A.1 R.2 R.6', '0.1-0.2 0.5-0.6'],
  ['R.3 A.1', '0.1-0.3'],
  ['A.5 R.2 R.7', '0.5-0.7'],
  ['D0+.8 R.2', '0-0.2'],
  ['X.4 A.1 D.2+.5 D.6+.05', '0.1-0.4 0.6-0.65'],
])('the synth plays %s by time', async (calls, expected) => {
  expect(asText(await heard(() => play(synthOf(), calls)))).toBe(expected);
});

test.each([
  ['start.5 stop.2', ''],
  ['start0 stop.5 stop.2', '0-0.2'],
  ['start0 stop.2 restart.1 stop.6', '0-0.6'],
  ['start.1 stop.3 start.5 stop.7 stop.2', '0.1-0.2 0.5-0.7'],
  ['start.1 stop.3 start.5 stop.7 stop.4', '0.1-0.3'],
  ['stop.5 start.1', '0.1-0.5'],
  ['stop.5 start.1 restart.2 stop.7', '0.1-0.7'],
  ['start.1 start.6 stop.3 stop.8', '0.1-0.3 0.6-0.8'],
  ['start.5 stop.6 start.1 stop.2', '0.1-0.2 0.5-0.6'],
  ['restart.1', ''],
])('the oscillator plays %s', async (calls, expected) => {
  for (const synced of [false, true]) {
    const found = await heard(({ transport }) => {
      const oscillator = new PhasewheelOscillator().toDestination();
      if (synced) oscillator.sync();
      for (const [, method, time] of calls.matchAll(/([a-z]+)(\S+)/g)) oscillator[method](Number(time));
      transport.start(0);
    });
    expect(asText(found), `synced: ${synced}`).toBe(expected);
  }
});

test.each([1, 2, 3])(
  'random starts and stops sound, and call onstop, as the rule says (seed %i)',
  async (seed) => {
    const call = fc.tuple(
      fc.constantFrom('start', 'start', 'stop', 'stop', 'restart'),
      fc.integer({ min: 1, max: 24 }),
    );
    const calls = fc.uniqueArray(call, { selector: ([, slot]) => slot, minLength: 3, maxLength: 9 });
    const schedules = fc.sample(calls, { seed, numRuns: 32, unbiased: true });
    const stops = schedules.map(() => []);
    const buffer = await Tone.Offline(
      (context) => {
        const merge = new Tone.Merge(schedules.length);
        Tone.connect(merge, context.rawContext.destination);
        for (const [index, schedule] of schedules.entries()) {
          const onstop = () => stops[index].push(Math.round(25 * context.now()));
          const oscillator = new PhasewheelOscillator({ onstop }).connect(merge, 0, index);
          for (const [method, slot] of schedule) oscillator[method](slot / 25);
        }
      },
      1,
      schedules.length,
      16000,
    );
    for (const [index, schedule] of schedules.entries()) {
      const expected = modelSpans(schedule, 25);
      const found = spans(buffer.getChannelData(index), 16000).map((span) =>
        span.map((time) => Math.round(25 * time)),
      );
      expect([found, stops[index]], schedule.join(' ')).toEqual([
        expected,
        expected.map(([, to]) => to).filter((to) => to < 25),
      ]);
    }
  },
);

test('unsync cancels every later start, even while it sounds', async () => {
  const found = await heard((context) => {
    const oscillator = new PhasewheelOscillator().toDestination().start(0.5).stop(0.6).start(0.1).stop(0.3);
    context.setTimeout(() => oscillator.unsync(), 0.2);
  });
  expect(asText(found)).toBe('0.1-0.2');
});

describe("random schedules sound when they do on Tone's classes", () => {
  /** Each schedule has a channel, and each call a time of its own. */
  async function compare(schedules, ours, theirs) {
    const [mine, tones] = [[], []];
    for (const [found, perform] of [
      [tones, theirs],
      [mine, ours],
    ]) {
      const buffer = await Tone.Offline(
        ({ rawContext }) => {
          const merge = new Tone.Merge(schedules.length);
          Tone.connect(merge, rawContext.destination);
          for (const [index, schedule] of schedules.entries()) perform(schedule).connect(merge, 0, index);
        },
        1,
        schedules.length,
        16000,
      );
      found.push(...buffer.toArray().map((channel) => asText(spans(channel, 16000, 0.02))));
    }
    expect(new Set(tones).size).toBeGreaterThan(schedules.length / 3);
    for (const [index, schedule] of schedules.entries())
      expect(mine[index], JSON.stringify(schedule)).toBe(tones[index]);
  }
  const times = fc.uniqueArray(fc.integer({ min: 1, max: 24 }), { minLength: 8, maxLength: 8 });
  const sample = (kinds) =>
    fc
      .sample(fc.tuple(times, fc.array(fc.constantFrom(...kinds), { minLength: 8, maxLength: 8 })), {
        seed: 13,
        numRuns: 32,
        unbiased: true,
      })
      .map(([slots, calls]) => calls.map((call, k) => [call, slots[k] / 25]));

  test('PolySynth', async () => {
    const perform = (synth, schedule) => {
      for (const [[call, note], time] of schedule) play(synth, `${call}${time}+.14`, note);
      return synth;
    };
    await compare(
      sample([...'ARRD'].flatMap((call) => ['A4', 'E5'].map((note) => [call, note]))),
      (schedule) => perform(new PhasewheelSynth(Tone.Synth, GATED), schedule),
      (schedule) => perform(new Tone.PolySynth(Tone.Synth, GATED), schedule),
    );
  });

  test('Oscillator', async () => {
    // Only calls on which the rule agrees with Tone. Tone throws at a start ahead of its last call, and its stop
    // cancels later starts even while it sounds, so no call may reach back past a second start.
    const reachable = (schedule) => {
      let [floor, last, lastStart] = [0, 0, 0];
      return schedule.filter(([call, time]) => {
        if (time < (call === 'start' ? last : floor)) return false;
        if (call === 'start') [floor, lastStart] = [lastStart > 0 ? time : 0, time];
        last = Math.max(last, time);
        return true;
      });
    };
    const perform = (oscillator, schedule) =>
      schedule.reduce((each, [call, time]) => each[call](time), oscillator);
    await compare(
      sample(['start', 'start', 'stop', 'stop', 'restart']).map(reachable),
      (schedule) => perform(new PhasewheelOscillator(), schedule),
      (schedule) => perform(new Tone.Oscillator(), schedule),
    );
  });
});

test('a release finds the nearest held pitch within its semitone, however the note is written', async () => {
  const samples = await Tone.Offline(
    () => {
      const synth = synthOf().triggerAttack([440, 446, 'C4'], 0);
      synth.triggerRelease([446, 261.6], 0.1).triggerRelease(Tone.Midi(69), 0.5);
    },
    0.6,
    1,
    8000,
  );
  const crossings = samples
    .getChannelData(0)
    .subarray(1200, 3200)
    .filter((x, n, all) => x >= 0 && all[n - 1] < 0).length;
  expect(Math.abs(crossings - 110)).toBeLessThanOrEqual(1);
  expect(asText(spans(samples.getChannelData(0), 8000))).toBe('0-0.5');
});

test('a bad note, duration, velocity or time throws at the call if nothing of it can be played', async () => {
  const found = await heard(() => {
    const synth = synthOf();
    for (const duration of [0, -1, Number.NaN, 'soon', undefined, [], Number.POSITIVE_INFINITY])
      expect(() => synth.triggerAttackRelease(['A4', 'C5'], duration, 0)).toThrow(/^duration/);
    for (const note of ['H9', undefined, null, -440, 0, 1e6, true])
      expect(() => synth.triggerAttack([note, note], 0)).toThrow(/^note/);
    for (const velocity of [2, -1, Number.NaN, '1'])
      expect(() => synth.triggerAttack('A4', 0, velocity)).toThrow(/^velocity/);
    expect(() => synth.triggerAttack('A4', 'never')).toThrow(/^time/);
    expect(() => new PhasewheelOscillator().toDestination().start(Number.NaN)).toThrow(/^time/);
    play(synth, 'A.3 R.4');
  });
  expect(asText(found)).toBe('0.3-0.4');
});

describe.each(['by the clock', 'synced'])('a chord with bad notes, %s,', (how) => {
  const [LOW, HIGH, PAST_HALF_THE_CLOCK] = [500, 1500, 20_000];
  const render = async (calls) => {
    const buffer = await Tone.Offline(
      ({ transport }) => {
        calls(how === 'synced' ? synthOf().sync() : synthOf());
        transport.start(0);
      },
      0.6,
      1,
      32000,
    );
    return buffer.getChannelData(0);
  };

  test.each([
    [
      'held and released',
      (synth) =>
        synth.triggerAttack([LOW, PAST_HALF_THE_CLOCK, HIGH], 0.1).triggerRelease(['H9', LOW, HIGH], 0.3),
      (synth) => synth.triggerAttack([LOW, HIGH], 0.1).triggerRelease([LOW, HIGH], 0.3),
      ['note', 'note'],
    ],
    [
      'with a duration for each',
      (synth) => synth.triggerAttackRelease([null, LOW, 700, HIGH], [0.4, 0.1, -1, 0.2], 0.1),
      (synth) => synth.triggerAttackRelease([LOW, HIGH], [0.1, 0.2], 0.1),
      ['note', 'duration'],
    ],
  ])('%s, plays the others and reports the bad ones', async (_, withBad, without, fields) => {
    const errors = unhandledRejections();
    const samples = await render(withBad);
    expect(asText(spans(samples, 32000))).toBe('0.1-0.3');
    expect(samples).toEqual(await render(without));
    await expect
      .poll(() => errors.map(({ name, message }) => `${name} ${/\w+/.exec(message)}`))
      .toEqual(fields.map((field) => `InputError ${field}`));
  });
});

test('panic silences at its time, drops what was to come, and leaves the synth playable', async () => {
  const found = await heard((context) => {
    const synth = synthOf({ envelope: { release: 5 } });
    play(synth, 'A.1 A.4');
    context.setTimeout(() => {
      expect(synth.panic().activeVoices).toBe(0);
      play(synth.set(GATED), 'D.6+.1');
    }, 0.24);
  });
  expect(asText(found)).toMatch(/^0.1-0.2[4-6] 0.6-0.7$/);
});

describe('synced to the Transport', () => {
  const score = {
    synth: () => synthOf().sync().triggerAttackRelease('A4', 0.3, 0.1),
    oscillator: () => new PhasewheelOscillator().toDestination().sync().start(0.1).stop(0.4),
  };
  const loop = (transport) => Object.assign(transport, { loop: true, loopEnd: 0.25 }).start(0).stop(0.7);

  test.each([
    ['a late start', (transport) => transport.start(0.2), '0.3-0.6', '0.3-0.6'],
    ['a stop', (transport) => transport.start(0).stop(0.2), '0.1-0.2', '0.1-0.2'],
    ['a stop just after the note', (transport) => transport.start(0.0005).stop(0.102), '0.1-0.1', '0.1-0.1'],
    ['a pause', (transport) => transport.start(0).pause(0.2).start(0.5), '0.1-0.2', '0.1-0.2 0.5-0.7'],
    ['a loop', loop, '0.1-0.25 0.35-0.5 0.6-0.7', '0.1-0.25 0.35-0.5 0.6-0.7'],
    ['a new tempo', (transport) => transport.set({ bpm: 60 }).start(0), '0.2-0.8', '0.2-0.8'],
    ['unsync', (transport, source) => source.unsync() && transport.start(0), '', ''],
  ])('both follow %s', async (_, drive, synth, oscillator) => {
    for (const [name, expected] of Object.entries({ synth, oscillator })) {
      expect(asText(await heard(({ transport }) => drive(transport, score[name]()))), name).toBe(expected);
    }
  });
});

test('live, the first notes keep their length if the worklet loads slowly, and an early release sticks nothing', async () => {
  const { context: native, ear, lengths, after } = await liveEar();
  const context = new Tone.Context(native);
  delayLoading(500);
  const synth = new PhasewheelSynth({ ...GATED, context }).connect(ear).triggerAttackRelease('A4', 0.2);
  await synth.ready;
  await after(0.3);
  synth.triggerAttack('A4').triggerRelease('A4', context.immediate());
  synth.triggerAttack('E5').releaseAll(context.immediate());
  await after(0.3);
  expect(lengths()).toEqual([expect.closeTo(0.21, 1)]);
  expect(synth.activeVoices).toBe(0);

  const alone = await liveEar();
  const beep = new PhasewheelOscillator({ context: new Tone.Context(alone.context) }).connect(alone.ear);
  const start = beep.now();
  await beep.start(start).stop(start + 0.15).ready;
  await alone.after(0.3);
  expect(alone.lengths()).toEqual([expect.closeTo(0.15, 1)]);
});
