// What the page opens and saves.
import { InputError } from '../../../core/errors.ts';
import { checkJob, type Job } from '../../../core/job.ts';
import { encodeWav } from '../../../formats/wav-writer.ts';
import { streamPlan } from '../../../kernel/stream-plan.ts';
import { askWorker } from '../../ask-worker.ts';
import { context } from '../../engine/context.ts';
import { played } from '../../engine/samples.ts';
import { type Reading, readings } from '../../meter/readings.ts';
import { panic } from '../../state/session.ts';
import { ncoSettings, settings, toneFcw } from '../../state/settings.ts';
import { Store } from '../../state/store.ts';
import { formatPreset, MAX_PRESET_BYTES, parsePreset } from '../../state/stored-settings.ts';
import { download } from '../../widgets/download.ts';
import type { FileKind } from '../../widgets/file-input.ts';
import { notify } from '../../widgets/notice.ts';

const TONE_SECONDS = 5;

export const captureOptions = new Store({ iq: false });

export const PRESET_FILE: FileKind = {
  name: 'a preset',
  endings: ['.json'],
  maxBytes: MAX_PRESET_BYTES,
  open(bytes, fileName) {
    settings.set(parsePreset(bytes));
    notify(`${fileName} is loaded.`);
  },
};

export const CAPTURE_FILE: FileKind = {
  name: 'a capture on the page',
  endings: ['.wav', '.csv', '.txt'],
  maxBytes: 1024 * 2 ** 20,
  async open(bytes, name) {
    const worker = new Worker(new URL('../../meter/capture-worker.ts', import.meta.url), { type: 'module' });
    const reading = await askWorker<Reading>(worker, { bytes, ...captureOptions.state }, [
      bytes.buffer as ArrayBuffer,
    ]);
    // Nothing plays while the screen shows a file, so that it never shows one thing while you hear another.
    panic();
    readings.set({ capture: { name, reading } });
  },
};

function toneJob(): Job {
  const { sampleRate: clock } = context;
  const events = [{ at: 0, fcw: toneFcw() }];
  return checkJob({
    clock,
    samples: TONE_SECONDS * clock,
    output: settings.state.output,
    nco: ncoSettings(),
    events,
  });
}

export function savePreset(): void {
  download('phasewheel-preset.json', [formatPreset(settings.state)]);
}

export function saveTone(): void {
  download('phasewheel-tone.wav', encodeWav(streamPlan(toneJob())));
}

export function saveJob(): void {
  download('phasewheel-job.json', [`${JSON.stringify(toneJob(), null, 2)}\n`]);
}

export function saveRecording(): void {
  const { length: samples } = played;
  if (samples === 0) throw new InputError('Nothing has been played yet: start audio first.');
  const { output } = settings.state;
  const channels = played.latest(samples).slice(0, output === 'iq' ? 2 : 1);
  const block = channels.map((channel) => Int32Array.from(channel, (sample) => Math.round(sample * 2 ** 31)));
  download(
    'phasewheel-played.wav',
    encodeWav({ clock: context.sampleRate, samples, output, amplitudeBits: 32, blocks: [block] }),
  );
}
