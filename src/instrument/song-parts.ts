import { isNote, isReset, kindOf, type Song, Status, type TimedMessage } from '../formats/midi/messages.ts';
import type { Note } from './midi-channel.ts';
import { MidiPort, noteOff, noteOn } from './midi-port.ts';

/**
 * Shares a song's notes out by the program that their channel has as they start. Programs with the same `nameOf`
 * make one part. Every part keeps all of the controllers.
 */
export function splitByProgram(song: Song, nameOf: (program: number) => string): Map<string, Song> {
  const names = Array.from({ length: 128 }, (_, program) => nameOf(program));
  const ports = new Map<number, { state: MidiPort; programs: Uint8Array }>();
  const owners = new WeakMap<Note, string>();
  const shared: { message: TimedMessage; owner?: string }[] = [];
  let seconds = 0;
  const open = (port: number): { state: MidiPort; programs: Uint8Array } => {
    const programs = new Uint8Array(16);
    const state = new MidiPort((change, note) => {
      if (change === 'start') owners.set(note, names[programs[note.channel.number]]);
      if (change !== 'start' && change !== 'lift') return;
      const bytes = change === 'start' ? noteOn(note) : noteOff(note);
      shared.push({ message: { seconds, bytes, port }, owner: owners.get(note) });
    });
    return { state, programs };
  };
  for (const message of song.messages) {
    const { bytes, port = 0 } = message;
    const opened = ports.get(port) ?? open(port);
    ports.set(port, opened);
    seconds = message.seconds;
    if (isReset(bytes)) opened.programs.fill(0);
    if (kindOf(bytes) === Status.program) opened.programs[bytes[0] & 15] = bytes[1];
    if (!isNote(bytes)) shared.push({ message });
    opened.state.receive(bytes, 'file');
  }
  const used = new Set(shared.flatMap(({ owner }) => owner ?? []));
  const messagesOf = (name: string): TimedMessage[] =>
    shared.filter(({ owner = name }) => owner === name).map(({ message }) => message);
  return new Map([...used].map((name) => [name, { ...song, messages: messagesOf(name) }]));
}
