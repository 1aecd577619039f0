// What is done to a file's notes before they are played.
import { Control, DRUM_CHANNEL, isReset, kindOf, Rpn, Status, type TimedMessage } from './messages.ts';
import { Zones } from './mpe.ts';

export function countNotes(messages: TimedMessage[]): number {
  return messages.filter(({ bytes }) => kindOf(bytes) === Status.noteOn).length;
}

/** Leaves out channel 10, except while it carries the notes of an MPE zone. */
export function withoutDrums(messages: TimedMessage[]): TimedMessage[] {
  const ports = new Map<number, { zones: Zones; rpns: number[] }>();
  return messages.filter(({ bytes, port = 0 }) => {
    if (isReset(bytes)) ports.delete(port);
    const state = ports.get(port) ?? { zones: new Zones(), rpns: Array(16).fill(Rpn.none) };
    ports.set(port, state);
    const { zones, rpns } = state;
    const [status, control, value] = bytes;
    const channel = status & 15;
    if (kindOf(bytes) === Status.control) {
      if (control === Control.rpnCoarse) rpns[channel] = (value << 7) | (rpns[channel] & 127);
      if (control === Control.rpnFine) rpns[channel] = (rpns[channel] & ~127) | value;
      if (control === Control.nrpnCoarse || control === Control.nrpnFine) rpns[channel] = Rpn.none;
      if (control === Control.dataCoarse && rpns[channel] === Rpn.mpeZone) zones.configure(channel, value);
    }
    return status >= Status.sysex || channel !== DRUM_CHANNEL || zones.managerOf(channel) !== undefined;
  });
}

/**
 * Ends each note that never gets a note-off when its key is next struck. Left alone, it would take the next note's
 * note-off, and from then on one note of that key would always hang.
 */
export function withMissingNoteOffs(messages: TimedMessage[]): TimedMessage[] {
  const keys = new Map<number, { open: TimedMessage[]; latest: TimedMessage }>();
  const successors = new Map<TimedMessage, TimedMessage>();
  for (const message of messages) {
    const { bytes, port = 0 } = message;
    const name = (port * 16 + (bytes[0] & 15)) * 128 + bytes[1];
    const key = keys.get(name);
    if (kindOf(bytes) === Status.noteOff) key?.open.pop();
    if (kindOf(bytes) !== Status.noteOn) continue;
    if (key && key.open.length > 0) successors.set(key.latest, message);
    const open = key?.open ?? [];
    open.push(message);
    keys.set(name, { open, latest: message });
  }
  const restruck = new Set(
    [...keys.values()].flatMap(({ open }) => open.map((note) => successors.get(note))),
  );
  return messages.flatMap((message) => {
    const [status, key] = message.bytes;
    return restruck.has(message)
      ? [{ ...message, bytes: [Status.noteOff + (status & 15), key, 0] }, message]
      : message;
  });
}
