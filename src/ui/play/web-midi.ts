import { Status } from '../../core/midi.ts';
import { startAudio } from '../engine/output.ts';
import { settings } from '../state/settings.ts';
import { Store } from '../state/store.ts';
import { playLive, releaseLive } from './arpeggiator.ts';
import { takesControl } from './midi-learn.ts';

export const ALL_DEVICES = '';

export const midi = new Store({
  status: 'Connect to play from a MIDI keyboard.',
  devices: [] as [id: string, name: string][],
  device: ALL_DEVICES,
});

const sourceOf = (id: string): string => `MIDI ${id}`;

function receive(id: string, message: Uint8Array | null): void {
  const { midiChannel } = settings.state;
  const { device } = midi.state;
  // From 0xF0 up come the clock, active sensing and SysEx.
  if (!message || message[0] >= 0xf0 || (device !== ALL_DEVICES && device !== id)) return;
  if (midiChannel !== 0 && (message[0] & 15) !== midiChannel - 1) return;
  const kind = message[0] & 0xf0;
  if (kind === Status.control && takesControl(message[1], message[2])) return;
  if (kind === Status.noteOn && message[2] > 0) startAudio();
  playLive(sourceOf(id), message);
}

function followDevices(access: MIDIAccess): void {
  const inputs = [...access.inputs.values()].filter(({ state }) => state !== 'disconnected');
  const isPresent = (wanted: string): boolean => inputs.some(({ id }) => id === wanted);
  for (const [id] of midi.state.devices) if (!isPresent(id)) releaseLive(sourceOf(id));
  for (const input of inputs) input.onmidimessage = ({ data }) => receive(input.id, data);
  midi.set({
    devices: inputs.map(({ id, name }) => [id, name || 'Unnamed device']),
    status: inputs.length > 0 ? 'MIDI is connected.' : 'No MIDI device is plugged in yet.',
  });
}

/** Only on request: the browser's prompt may stay unanswered for good. */
export async function connectMidi(): Promise<void> {
  if (!navigator.requestMIDIAccess)
    return midi.set({ status: 'This browser has no Web MIDI. Everything else works.' });
  midi.set({ status: 'Waiting for permission to use MIDI…' });
  const access = await navigator.requestMIDIAccess().catch(() => undefined);
  if (!access) return midi.set({ status: 'The browser did not allow MIDI. Everything else works.' });
  access.onstatechange = () => followDevices(access);
  followDevices(access);
}

/** The note-offs of a device or channel that is no longer heard would be lost. */
function releaseDevices(): void {
  for (const [id] of midi.state.devices) releaseLive(sourceOf(id));
}
midi.watch(['device'], releaseDevices);
settings.watch(['midiChannel'], releaseDevices);
