import { expect, test } from 'vitest';
import { whyNot } from '../../../src/engine/applicability.ts';
import { badgesOf } from '../../../src/engine/badges.ts';
import { settingsOf } from '../../../src/engine/settings/patch.ts';
import { Settings } from '../../../src/engine/settings/settings.ts';
import { formatFragment, formatPreset, readPreset } from '../../../src/engine/settings/stored.ts';
import { traceLatest } from '../../../src/engine/trace.ts';
import { parseMidiFile } from '../../../src/formats/midi/reader.ts';
import { ad9837Words, getSound, measure, simulateAd9837 } from '../../../src/index.ts';
import { demoSong } from '../../../src/instrument/demo-song.ts';
import { offlineEngine } from '../../support/engine.ts';
import { midiFile } from '../../support/midi.ts';

const hertzOf = (fcw) => (fcw / 2 ** 24) * 48000;
const wordsOf = (engine) => engine.monitor.sounding.state.words;
const textsOf = (engine) => badgesOf(engine).map(({ text }) => text);
const CHIP_WORDS = ad9837Words({ frequency: 1e6 });
const playChip = (engine) =>
  engine.chip.play({ writes: CHIP_WORDS.map((word) => ({ at: 0, word })), clock: 25e6, stride: 1 });

test('the words follow bend, velocity, volume, sustain, vibrato and glide', async () => {
  const { engine, settings, midi, play, device } = offlineEngine({ sustain: 0.5, decay: 0.01, glide: 0.2 });
  midi(0xb0, 7, 100);
  midi(0x90, 69, 64);
  midi(0xe0, 127, 127);
  await play(4096);
  expect(hertzOf(wordsOf(engine).fcw)).toBeCloseTo(493.88, 1);
  expect(wordsOf(engine).acw / 65536).toBeCloseTo(0.5 * (64 / 127) * (100 / 127) ** 2, 3);
  expect(wordsOf(engine).at).toBe(device.cursor - 1);

  midi(0xe0, 0, 64);
  midi(0xb0, 1, 127);
  await play(16384);
  const swing = Array.from(
    engine.monitor.latestWords(12000).fcw,
    (cycles) => 12 * Math.log2((cycles * 48000) / 440),
  );
  expect([Math.min(...swing), Math.max(...swing)]).toEqual([expect.closeTo(-0.5, 2), expect.closeTo(0.5, 2)]);

  midi(0xb0, 1, 0);
  settings.set({ mono: true });
  midi(0x90, 81, 64);
  await play(4800);
  expect(hertzOf(wordsOf(engine).fcw) / (440 * Math.SQRT2)).toBeCloseTo(1, 1);
});

test('the trace of the reported words is the played samples, with dither and feedback too', async () => {
  const { engine, midi, play } = offlineEngine({ dither: 'triangular', correction: 'feedback2', fmDepth: 2 });
  midi(0x90, 60, 100);
  await play(4096);
  const { samples } = traceLatest(engine, 1000);
  const [played] = engine.monitor.played.latest(samples.length);
  expect(samples.map(({ sin }) => sin / 2 ** 17 + 0)).toEqual([...played]);
});

test('whatever alters the sound has a badge, and clearing them all brings the plain tone back', async () => {
  const { engine, settings, play } = offlineEngine({ keying: 'ask' });
  engine.keyer.pick(0);
  await play(4096);
  expect([wordsOf(engine).acw, textsOf(engine)]).toEqual([0, ['Symbol 0 latched: silent']]);
  settings.set({ hop: true, keying: 'ask', designClock: 8000 });
  engine.keyer.pick(1);
  engine.comparison.setOn(true);
  engine.setErrorOnly(true);
  await play(1024);
  expect(badgesOf(engine).map(({ name }) => name)).toEqual([
    'digit',
    'ask',
    'hop',
    'comparison',
    'error',
    'clock',
  ]);
  for (const { clear } of badgesOf(engine)) clear();
  await play(4096);
  expect(textsOf(engine)).toEqual([]);
  expect(measure([(await play(16384))[0]], { clock: 48000 }).sfdr).toBeCloseTo(48.1, 0);
});

test('a note joins a song, and ends anything else with its latches', async () => {
  const { engine, midi, play } = offlineEngine({ modemMode: 'ook' });
  engine.song.play('Demo', demoSong());
  midi(0x90, 69, 127);
  expect(textsOf(engine)).toEqual(['Song: Demo']);
  for (const start of [
    () => engine.tone.play(),
    () => engine.transmitter.send('LONG ENOUGH '.repeat(9)),
    () => playChip(engine),
  ]) {
    start();
    if (engine.status.state.source === 'tone') engine.keyer.pick(0);
    await play(8192);
    midi(0x90, 69, 127);
    await play(8192);
    expect(measure([(await play(16384))[0]], { clock: 48000 })).toMatchObject({
      frequency: expect.closeTo(440, 2),
    });
    expect(textsOf(engine)).toEqual([]);
  }
});

test('a song pauses, seeks and resumes with the notes that are held there', async () => {
  const note = (seconds, status, key) => ({ seconds, bytes: [status, key, 100] });
  const messages = [note(0, 0x90, 69), note(2, 0x80, 69), note(2, 0x90, 81), note(4, 0x80, 81)];
  const { engine, play } = offlineEngine();
  const pitch = async () => measure([(await play(24576))[0].subarray(8192)], { clock: 48000 }).frequency;
  engine.song.play('Two notes', { messages, seconds: 4, warnings: [] });
  expect(await pitch()).toBeCloseTo(440, 1);
  engine.song.seek(2.5);
  expect(await pitch()).toBeCloseTo(880, 1);
  engine.song.pause();
  expect(await pitch()).toBe(null);
  expect(engine.song.loaded.state.position).toBeCloseTo(2.9, 1);
  engine.song.resume();
  expect(await pitch()).toBeCloseTo(880, 1);
});

test("the AD9837 plays the model's codes, and the controls show the chip and say why they are disabled", async () => {
  const { engine, settings, play } = offlineEngine({ dither: 'uniform' });
  const before = settings.state;
  engine.setErrorOnly(true);
  playChip(engine);
  const start = engine.scheduler.soonest();
  const [heard] = await play(8192);
  const { codes } = simulateAd9837(CHIP_WORDS, { samples: 3000 });
  expect(Array.from(heard.subarray(start + 2000, start + 3000), (x) => x * 2048 + 512)).toEqual([
    ...codes.subarray(2000),
  ]);
  expect(engine.inForce).toMatchObject({ accumulatorBits: 28, amplitudeBits: 10, dither: 'none' });
  expect(engine.inForce.cycles * engine.shownClock).toBeCloseTo(1e6, 0);
  for (const control of ['dither', 'cycles', 'errorOnly'])
    expect(whyNot(engine, control)).toMatch(/AD9837 is playing/);
  expect([whyNot(engine, 'volume'), settings.state]).toEqual([undefined, before]);
});

test('a program change picks a sound: live always, and from a song when asked', async () => {
  const { engine, settings, midi, play } = offlineEngine();
  midi(0xc0, 14);
  expect(settings.state).toMatchObject({ ...getSound('Bell').nco, ...getSound('Bell').voices });
  const song = { messages: [{ seconds: 0, bytes: [0xc0, 0] }], seconds: 1, warnings: [] };
  for (const [songPrograms, name] of [
    [false, 'Bell'],
    [true, 'Electric piano'],
  ]) {
    settings.set({ songPrograms });
    engine.song.play('One program', song);
    await play(8192);
    expect(settings.state).toMatchObject(getSound(name).voices);
  }
});

test("a cycle's DC is in the samples, and does not reach the speakers", async () => {
  const { engine, play } = offlineEngine({ waveform: { cycle: [1, 1, 0, 0] }, cycles: 1 / 64 });
  const mean = (samples) => samples.reduce((sum, x) => sum + x, 0) / samples.length;
  engine.tone.play();
  await play(16384);
  expect(Math.abs(mean((await play(8192))[0]))).toBeLessThan(1e-5);
  expect(mean(engine.monitor.played.latest(8192)[0])).toBeCloseTo(0.125, 3);
});

test('undo brings back a drawn waveform, a drag is one step, and B comes back with N', () => {
  const { engine, settings } = offlineEngine();
  const waveform = { cycle: [0, 1, -0.5] };
  settings.set({ waveform });
  engine.demonstrate({ phaseBits: 6 });
  expect([settings.state.waveform, settings.ownWaveform]).toEqual(['sine', waveform]);
  settings.set({ workspace: 'play' });
  settings.undo();
  expect(settings.state).toMatchObject({ waveform, phaseBits: 8, workspace: 'play' });
  settings.redo();
  expect(settings.state.phaseBits).toBe(6);

  const fresh = new Settings();
  fresh.beginGesture();
  for (const accumulatorBits of [12, 6, 4]) fresh.set({ accumulatorBits });
  fresh.endGesture();
  expect(fresh.state.phaseBits).toBe(4);
  fresh.set({ accumulatorBits: 24 });
  expect(fresh.state.phaseBits).toBe(8);
  expect(() => fresh.set({ waveform: 'saw', storage: 'quarter' })).toThrow(/symmetry/);
  fresh.undo();
  expect(fresh.state).toMatchObject({ accumulatorBits: 4, phaseBits: 4 });
  fresh.set({ accumulatorBits: 16 });
  expect(fresh.state.phaseBits).toBe(8);
  fresh.undo();
  fresh.undo();
  expect([fresh.state.accumulatorBits, fresh.history.state.canUndo]).toEqual([24, false]);
});

test('a built-in sound with a table of its own does not replace the drawn waveform', () => {
  const settings = new Settings();
  const waveform = { cycle: [0, 1, -0.5] };
  settings.set({ waveform });
  // A link or a take holds a copy of the sound's table.
  settings.set(structuredClone(settingsOf(getSound('Organ'))));
  expect(settings.state.waveform).toHaveProperty('harmonics');
  expect(settings.ownWaveform).toBe(waveform);
});

test('undoing a flip of A/B flips back, and loses neither side', async () => {
  const { engine, settings } = offlineEngine();
  const { comparison } = engine;
  const sides = () => {
    const { side, held } = comparison.sides.state;
    return [side, settings.state.phaseBits, held?.tone.phaseBits];
  };
  comparison.setOn(true);
  settings.set({ phaseBits: 12 });
  await comparison.flipTo('A');
  settings.undo();
  expect(sides()).toEqual(['B', 12, 8]);
  settings.redo();
  expect(sides()).toEqual(['A', 8, 12]);
  comparison.setOn(false);
  settings.undo();
  expect(sides()).toEqual(['A', 12, undefined]);
});

test("undo does not label notes with a design's clock", () => {
  const { engine, settings, midi } = offlineEngine();
  engine.demonstrate({ designClock: 8000 });
  settings.set({ phaseBits: 12 });
  midi(0x90, 69, 100);
  settings.undo();
  expect([settings.state.phaseBits, engine.shownClock, textsOf(engine)]).toEqual([8, 48000, []]);
  engine.demonstrate({ designClock: 8000 });
  expect(engine.shownClock).toBe(8000);
});

test('a link keeps the lesson, and undo and presets leave it open', () => {
  const settings = new Settings();
  settings.set({ phaseBits: 6 });
  const preset = readPreset(JSON.parse(formatPreset(settings.state)));
  settings.set({ lesson: 'aliasing' });
  expect(formatFragment(settings.state)).toBe('phaseBits=6&lesson=aliasing&v=1');
  settings.undo();
  expect(settings.state).toMatchObject({ phaseBits: 8, lesson: 'aliasing' });
  settings.set(preset);
  expect(settings.state).toMatchObject({ phaseBits: 6, lesson: 'aliasing' });
});

test("one undo takes back all of a song's program changes", async () => {
  const { engine, settings, play } = offlineEngine({ songPrograms: true });
  const before = settings.state;
  const track = [0, 0xc0, 16, 0, 0x90, 60, 100, 60, 0xc0, 32, 60, 0x80, 60, 0];
  engine.song.play('two sounds', parseMidiFile(midiFile([track])));
  while (engine.sources.current === 'song') await play(2048);
  expect(settings.state).toMatchObject(settingsOf(getSound(32)));
  settings.undo();
  expect(settings.state).toEqual(before);
});

test('a renderer that starts late catches up with its context, so that timed events are on time', async () => {
  const { engine, device, play } = offlineEngine();
  device.cursor += 48000;
  device.renderer.keepUp(Float64Array.of(device.cursor));
  playChip(engine);
  const lead = engine.scheduler.soonest() - device.cursor;
  const [heard] = await play(lead + 1024);
  expect(heard.findIndex((sample) => sample !== 0) - lead).toBeGreaterThanOrEqual(0);
  expect(wordsOf(engine).at).toBe(device.cursor - 1);
});

test('a test tone too slow to hear leaves the modem on its own carrier', () => {
  const { engine } = offlineEngine({ cycles: 0.5 / 48000 });
  engine.transmitter.send('HELLO');
  expect([engine.status.state.source, engine.modem.plan.state.modem.channels]).toEqual(['modem', [1800]]);
});
