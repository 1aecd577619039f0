/** A Standard MIDI File from tracks of raw bytes, with a foreign chunk before them. */
export function midiFile(tracks, division = [0, 96]) {
  const chunk = (tag, body) => [...Buffer.from(tag), 0, 0, body.length >> 8, body.length & 255, ...body];
  const header = chunk('MThd', [0, tracks.length > 1 ? 1 : 0, 0, tracks.length, ...division]);
  return Uint8Array.from([
    ...header,
    ...chunk('Junk', [1, 2, 3]),
    ...tracks.flatMap((track) => chunk('MTrk', [...track, 0, 0xff, 0x2f, 0])),
  ]);
}
