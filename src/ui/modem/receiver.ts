// Feeds the receiver: the played samples through the channel, the microphone, or a file.
import type { SampleBlock } from '../../audio/protocol.ts';
import { InputError, messageOf } from '../../core/errors.ts';
import { noiseForEbN0 } from '../../modulation/channel.ts';
import { modemProblem } from '../../modulation/modem.ts';
import { askWorker } from '../ask-worker.ts';
import { context } from '../engine/context.ts';
import { BUS_FULL_SCALE, startAudio } from '../engine/output.ts';
import { onSamples, tapNode } from '../engine/samples.ts';
import { session } from '../state/session.ts';
import { settings } from '../state/settings.ts';
import type { FileKind } from '../widgets/file-input.ts';
import { notify } from '../widgets/notice.ts';
import type { DecodedFile } from './file-worker.ts';
import { link, modemOptions } from './link.ts';
import type { ReceiverCommand } from './receiver-worker.ts';
import { reception, takeNews, withText } from './reception.ts';
import { transmitter } from './transmitter.ts';

let worker: Worker | undefined;
let closeMicrophone: (() => void) | undefined;

function tell(command: ReceiverCommand): void {
  worker?.postMessage(command);
}

function feed({ start, channels }: SampleBlock): void {
  if (!modemProblem(link.state.modem)) tell({ start, channels: channels.slice(0, 1) });
}

function setChannel(): void {
  const { channelEbN0, channelOffset: offset } = settings.state;
  const noise = BUS_FULL_SCALE * noiseForEbN0(link.state.modem, channelEbN0);
  tell(reception.state.source === 'loop' ? { noise, offset } : { noise: 0, offset: 0 });
  reception.set({ bits: 0, errors: 0 });
}

function restart(): void {
  tell(link.state);
  reception.set({ state: 'searching', readings: [] });
  setChannel();
}

export function startReceiver(): void {
  worker = new Worker(new URL('./receiver-worker.ts', import.meta.url), { type: 'module' });
  worker.onmessage = ({ data }) => takeNews(data);
  link.watch(['modem'], restart);
  reception.watch(['source'], restart);
  // Otherwise the receiver would still be waiting out the lost packet when the next one begins.
  transmitter.watch(['aborts'], () => reception.state.source === 'loop' && restart());
  settings.watch(['channelEbN0', 'channelOffset'], setChannel);
  onSamples((block) => reception.state.source === 'loop' && feed(block));
  session.watch(['running'], ({ running }) => running || closeMicrophone?.());
}

async function openMicrophone(): Promise<void> {
  // All three are made for speech, and would mangle a steady tone.
  const audio = { echoCancellation: false, noiseSuppression: false, autoGainControl: false };
  const stream = await navigator.mediaDevices.getUserMedia({ audio }).catch((error: unknown) => {
    throw new InputError(`The microphone could not be opened: ${messageOf(error)}`);
  });
  closeMicrophone?.();
  const tap = tapNode(context.createMediaStreamSource(stream), feed);
  closeMicrophone = () => {
    closeMicrophone = undefined;
    tap.stop();
    for (const track of stream.getTracks()) track.stop();
    reception.set({ source: 'loop' });
  };
  stream.getTracks()[0].onended = closeMicrophone;
  // Another machine cannot know which note was played here.
  settings.set({ modemFollows: false });
  reception.set({ source: 'microphone' });
}

export function listenTo(source: 'loop' | 'microphone'): Promise<void> | undefined {
  if (source === 'microphone') {
    startAudio();
    return openMicrophone();
  }
  closeMicrophone?.();
  return undefined;
}

export const RECORDING_FILE: FileKind = {
  name: 'a recording on the page',
  endings: ['.wav'],
  maxBytes: 1024 * 2 ** 20,
  async open(bytes, fileName) {
    notify(`Decoding ${fileName}…`);
    const candidates = settings.state.modemFollows
      ? [modemOptions(false), modemOptions(true)]
      : [modemOptions()];
    const decoder = new Worker(new URL('./file-worker.ts', import.meta.url), { type: 'module' });
    const { text, intact, warnings, readings } = await askWorker<DecodedFile>(
      decoder,
      { bytes, candidates },
      [bytes.buffer as ArrayBuffer],
    );
    reception.set({
      text: withText('', text),
      readings,
      state: intact ? 'intact' : 'unchecked',
      bits: 0,
      errors: 0,
    });
    notify(`${fileName} is decoded. ${warnings.join(' ')}`, warnings.length > 0 ? 'error' : 'info');
  },
};
