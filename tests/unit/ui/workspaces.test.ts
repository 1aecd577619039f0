import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { whyNot } from '../../../src/engine/applicability.ts';
import { badgesOf } from '../../../src/engine/badges.ts';
import { PAGE_FIELDS } from '../../../src/engine/settings/fields.ts';
import { choiceOf, patchOf } from '../../../src/engine/settings/patch.ts';
import { formatFragment, parseFragment } from '../../../src/engine/settings/stored.ts';
import { ad9837Words, getSound, listSounds, measure, render } from '../../../src/index.ts';
import { demoSong } from '../../../src/instrument/demo-song.ts';
import { checkTake } from '../../../src/render/take/file.ts';
import { LESSONS, playStep, soundingStep } from '../../../src/ui/learn/lessons.ts';
import { Workspaces } from '../../../src/ui/shell/workspaces.ts';
import storedTake from '../../fixtures/take-v1-key-first.json' with { type: 'json' };
import { offlineEngine } from '../../support/engine.ts';

function openPage(link = '', clock = 48000) {
  const rig = offlineEngine({}, clock);
  const workspaces = new Workspaces(rig.engine);
  if (link) workspaces.openLink(parseFragment(link), 'untracked');
  workspaces.startAudio();
  return { ...rig, workspaces };
}

const lessonOf = ({ settings }) => LESSONS.find(({ id }) => id === settings.state.lesson);
/** After the fade-out of whatever was sounding. */
const isSilent = async ({ engine, play }) =>
  (await play(0.1 * engine.clock))[0].subarray(0.05 * engine.clock).every((sample) => sample === 0);
const patchOfSound = ({ nco, voices, level }) => ({ nco, voices, level });

/** Holds A4, and checks every word of its first moments. */
async function expectKeyInTune(rig) {
  const { engine, midi, play } = rig;
  midi(0x90, 69, 127);
  const [heard] = await play(0.2 * engine.clock);
  const { fcw, acw } = engine.monitor.latestWords(0.1 * engine.clock);
  expect(fcw.every((cycles) => Math.abs(cycles * engine.clock - 440) < 0.51)).toBe(true);
  expect(acw.every((word) => word > 0)).toBe(true);
  expect(heard.slice(-1000)).toEqual(engine.monitor.played.latest(1000)[0]);
  engine.sources.panic();
}

describe('a lesson has settings of its own', () => {
  test.each(['resolution', 'worst', 'keying'])(
    'after %s, Play is silent until a key plays the first sound',
    async (id) => {
      const rig = openPage();
      rig.workspaces.openLesson(id);
      playStep(rig.engine, lessonOf(rig), lessonOf(rig).steps[id === 'keying' ? 2 : 0]);
      await rig.play(4096);
      rig.workspaces.open('play');
      expect(await isSilent(rig)).toBe(true);
      expect(patchOf(rig.settings.state)).toEqual(patchOfSound(listSounds()[0]));
      await expectKeyInTune(rig);
    },
  );

  test('leaving gives back the settings, the undo and the A/B, and returning resumes the lesson', async () => {
    const rig = openPage('workspace=bench&v=1');
    const { engine, settings, workspaces, play } = rig;
    engine.comparison.setOn(true);
    settings.set({ phaseBits: 11, waveform: { cycle: [0, 1, -1] } });
    const [before, sides] = [settings.state, engine.comparison.sides.state];
    workspaces.openLesson('address');
    settings.set({ phaseBits: 6 });
    workspaces.open('bench');
    expect([settings.state, engine.comparison.sides.state]).toEqual([
      { ...before, lesson: 'address' },
      sides,
    ]);
    settings.undo();
    expect(settings.state).toMatchObject({ phaseBits: 8, waveform: 'sine' });
    rig.midi(0x90, 60, 100);
    workspaces.open('learn');
    await play(8192);
    // Truncation to B bits leaves a spur of 1 / (2^B − 1).
    expect(measure([(await play(32768))[0]], { clock: 48000 }).sfdr).toBeCloseTo(20 * Math.log10(63), 0);
    settings.undo();
    expect([soundingStep(engine, lessonOf(rig)).label, settings.history.state.canUndo]).toEqual([
      'B = 4',
      false,
    ]);
  });

  test('Open in Bench takes it along, Error only too, as one step', () => {
    const { engine, settings, workspaces } = openPage('phaseBits=10&attack=1&workspace=bench&v=1');
    workspaces.openLesson('worst');
    const { cycles } = settings.state;
    workspaces.takeLessonToBench();
    expect(settings.state).toMatchObject({ workspace: 'bench', cycles, phaseBits: 8, attack: 1 });
    expect([engine.sources.current, engine.listening.state.errorOnly]).toEqual(['tone', true]);
    settings.undo();
    expect(settings.state).toMatchObject({ cycles: 0.036, phaseBits: 10 });
  });

  test("a link made in Learn holds both the lesson's settings and the user's", () => {
    const first = openPage('phaseBits=10&workspace=bench&v=1');
    first.workspaces.openLesson('resolution');
    const { settings, workspaces } = openPage(formatFragment(first.settings.state));
    expect(settings.state).toEqual(first.settings.state);
    workspaces.open('bench');
    expect(settings.state).toMatchObject({ accumulatorBits: 24, phaseBits: 10 });
  });

  test.each(['[]', '{"phaseBits":99}', '{"waveform":"saw","storage":"quarter"}', '{"x":1}'])(
    'a link whose ownSettings are %s is refused, and changes nothing',
    (own) => {
      const { settings, workspaces } = openPage('phaseBits=10&v=1');
      const before = settings.state;
      const link = `ownSettings=${encodeURIComponent(own)}&v=1`;
      expect(() => workspaces.openLink(parseFragment(link), 'step')).toThrow(/ownSettings|symmetry/);
      expect(settings.state).toBe(before);
    },
  );
});

describe('Play and Radio suspend what would spoil them', () => {
  test.each([{ keying: 'ask' }, { hop: true }])(
    '%j waits for Radio, unless a sound is chosen',
    async (keyed) => {
      const rig = openPage('workspace=radio&v=1');
      const { settings, workspaces } = rig;
      settings.set(keyed);
      workspaces.open('play');
      await expectKeyInTune(rig);
      workspaces.open('radio');
      expect(settings.state).toMatchObject(keyed);
      workspaces.open('play');
      settings.set(choiceOf(getSound('Organ')));
      workspaces.open('radio');
      expect(settings.state).toMatchObject({ keying: 'fsk', hop: false });
    },
  );

  test('a coarse N is widened, with one notice, and is back in Bench unless the sound has changed', async () => {
    const rig = openPage('accumulatorBits=8&workspace=bench&v=1');
    const { settings, workspaces, notices } = rig;
    workspaces.open('play');
    await expectKeyInTune(rig);
    for (const workspace of ['radio', 'learn', 'bench']) workspaces.open(workspace);
    expect([settings.state.accumulatorBits, notices]).toEqual([8, [expect.stringMatching(/^N = 8 /)]]);
    workspaces.open('play');
    settings.set(choiceOf(getSound('Saw')));
    workspaces.open('bench');
    expect(patchOf(settings.state)).toEqual(patchOfSound(getSound('Saw')));
  });
});

describe('a link of version 1 opens as it is stored', () => {
  test('in Learn, for the lesson and for the user', async () => {
    const link = readFileSync(new URL('../../fixtures/link-v1.txt', import.meta.url), 'utf8').trim();
    const { ownSettings: _, ...stored } = parseFragment(link);
    const { settings, workspaces, play } = openPage(link);
    const [heard] = await play(8192);
    const nco = patchOf(stored).nco;
    const [i] = render({
      samples: 8192,
      output: 'iq',
      nco,
      events: [{ at: 1440, fcw: 603980, reset: true }],
    });
    // The dither generator has run since the first sample, and the tone has faded in by sample 2880.
    expect(Array.from(heard.subarray(2880), (sample) => sample * 2 ** 17 + 0)).toEqual([...i.subarray(2880)]);
    workspaces.open('bench');
    expect(settings.state).toMatchObject({ ...stored, workspace: 'bench' });
  });

  test('in Play, with a badge for each thing that alters the notes', () => {
    const link = 'accumulatorBits=8&hop=true&workspace=play&keying=ask&v=1';
    const { engine, settings } = openPage(link);
    expect(settings.state).toEqual(parseFragment(link));
    expect(badgesOf(engine).map(({ name }) => name)).toEqual(['ask', 'hop', 'tuning']);
    expect(openPage('workspace=play&v=1').settings.state).toMatchObject({ phaseBits: 8, fmDepth: 0 });
  });
});

const pick = (...values) => fc.constantFrom(...values);
const NONE = pick(0);
const ALL = 'learn play radio bench';
const COARSE_TAKE = checkTake({
  ...storedTake,
  events: [{ at: 0, do: 'setup', nco: { accumulatorBits: 8 } }],
});
const ifAllowed = (control, act) => (rig, argument) => whyNot(rig.engine, control) || act(rig, argument);

/** What the page offers: where, with which argument, and what it calls. */
const ACTIONS = {
  tab: [ALL, pick(...ALL.split(' ')), ({ workspaces }, name) => workspaces.open(name)],
  back: [
    ALL,
    pick('welcome', ...LESSONS.map(({ id }) => id)),
    ({ workspaces }, id) => workspaces.openLesson(id, false),
  ],
  undo: [ALL, NONE, ({ settings }) => settings.undo()],
  redo: [ALL, NONE, ({ settings }) => settings.redo()],
  note: [ALL, pick(48, 60), ifAllowed('notes', ({ midi }, key) => [midi(0x90, key, 99), midi(0x80, key, 0)])],
  space: [
    ALL,
    NONE,
    ifAllowed('space', ({ engine }) => [engine.keyer.setSpace(true), engine.keyer.setSpace(false)]),
  ],
  digit: [ALL, pick(0, 1), ifAllowed('digits', ({ engine }, digit) => engine.keyer.pick(digit))],
  step: [
    'learn',
    fc.nat(5),
    (rig, k) => lessonOf(rig)?.steps[k] && playStep(rig.engine, lessonOf(rig), lessonOf(rig).steps[k]),
  ],
  toBench: ['learn', NONE, ({ workspaces }) => workspaces.takeLessonToBench()],
  sound: ['play', pick(...listSounds()), ({ settings }, sound) => settings.set(choiceOf(sound))],
  song: ['play', NONE, ({ engine }) => engine.song.play('Demo', demoSong())],
  keying: ['radio', pick('fsk', 'psk', 'ask'), ({ settings }, keying) => settings.set({ keying })],
  hop: ['radio', fc.boolean(), ({ engine }, hop) => engine.keyer.setHop(hop)],
  send: ['radio', NONE, ({ engine }) => engine.transmitter.repeat('A')],
  errorOnly: ['radio bench', NONE, ({ engine }) => engine.setErrorOnly(true)],
  width: ['bench', pick(6, 12, 48), ({ settings }, accumulatorBits) => settings.set({ accumulatorBits })],
  frequency: ['bench', pick(1e-6, 0.003, 0.49), ({ settings }, cycles) => settings.set({ cycles })],
  design: ['bench', NONE, ({ engine }) => engine.demonstrate({ designClock: 8000, accumulatorBits: 10 })],
  take: ['play radio bench', NONE, ({ engine }) => engine.take.open('Old', COARSE_TAKE)],
  chip: [
    'bench',
    NONE,
    ({ engine }) =>
      engine.chip.play({ writes: ad9837Words({}).map((word) => ({ at: 0, word })), clock: 25e6, stride: 1 }),
  ],
};

const INVARIANTS = {
  async learn(rig) {
    const { engine, settings } = rig;
    expect(engine.sources.current).toBe('tone');
    if (lessonOf(rig)) expect(soundingStep(engine, lessonOf(rig))).toBeDefined();
    else
      expect(settings.state).toMatchObject({ accumulatorBits: 24, phaseBits: 8, cycles: 0.036, hop: false });
    expect(engine.monitor.sounding.state.nco).toEqual(patchOf(settings.state).nco);
  },
  async play(rig, last) {
    expect(['off', 'notes', 'song', 'take']).toContain(rig.engine.sources.current);
    if (!last) return;
    rig.engine.sources.panic();
    expect(await isSilent(rig)).toBe(true);
    await expectKeyInTune(rig);
    expect(rig.engine.monitor.sounding.state.nco).toEqual(patchOf(rig.settings.state).nco);
  },
  async radio({ engine, settings }, last) {
    if (!last) return;
    engine.sources.panic();
    for (const modemMode of PAGE_FIELDS.modemMode.choices) {
      settings.set({ modemMode });
      engine.transmitter.send('A');
      expect(engine.sources.current).toBe('modem');
      engine.transmitter.stop();
    }
  },
  async bench() {},
};

test('on any walk through the page, each workspace does its job', async () => {
  const step = fc.tuple(
    fc.noBias(fc.nat(999)),
    fc.record(Object.fromEntries(Object.entries(ACTIONS).map(([name, [, argument]]) => [name, argument]))),
  );
  const walk = fc.array(step, { minLength: 12, maxLength: 24 });
  const taken = new Set();
  const property = fc.asyncProperty(
    walk,
    pick('learn', 'play', 'radio'),
    pick(8000, 16000, 44100, 192000),
    async (steps, end, clock) => {
      const rig = openPage('', clock);
      for (const [choice, argumentOf] of steps) {
        const offered = [
          'tab',
          'tab',
          ...Object.keys(ACTIONS).filter((name) => ACTIONS[name][0].includes(rig.workspaces.current)),
        ];
        const name = offered[choice % offered.length];
        taken.add(name);
        try {
          ACTIONS[name][2](rig, argumentOf[name]);
        } catch (error) {
          // Only a digit may be refused, whose tone would pass clock/2.
          expect([name, error.name]).toEqual(['digit', 'InputError']);
        }
        await rig.play(512);
        await INVARIANTS[rig.workspaces.current](rig, false);
      }
      rig.workspaces.open(end);
      await rig.play(512);
      await INVARIANTS[end](rig, true);
      rig.device.renderer.dispose();
    },
  );
  await fc.assert(property, { seed: 21, numRuns: 120, endOnFailure: true });
  expect([...taken].sort()).toEqual(Object.keys(ACTIONS).sort());
});
