import type { Command } from 'commander';
import { OUTPUT_FIELD } from '../../core/settings.ts';
import { MAX_MIDI_BYTES, parseMidiFile } from '../../formats/midi-reader.ts';
import { A4_FIELD, VOICE_FIELDS } from '../../instrument/voice-settings.ts';
import { streamSong } from '../../render/song.ts';
import { addNcoOptions, readNco } from '../nco-options.ts';
import { addCommand, addFieldOptions, type Flags, readFields, warn } from '../options.ts';
import { readFile } from '../read-file.ts';
import { addOutOptions, writeSamples } from '../write-samples.ts';

const SONG_FIELDS = { a4: A4_FIELD, output: OUTPUT_FIELD };

export function register(program: Command): void {
  const command = addCommand(program, 'midi', 'render a MIDI file to WAV or CSV', [
    'midi song.mid --waveform saw --band-limit -o song.wav',
  ]);
  addFieldOptions(addNcoOptions(command), { ...VOICE_FIELDS, ...SONG_FIELDS }).option(
    '--drums',
    'play channel 10 too',
  );
  addOutOptions(command)
    .argument('<file>', 'MIDI file, or - for standard input')
    .action((path: string, flags: Flags) => {
      const song = readFile(path, 'a MIDI file', MAX_MIDI_BYTES, (bytes) =>
        parseMidiFile(bytes, flags.drums === true),
      );
      const options = {
        ...readNco(flags),
        ...readFields(SONG_FIELDS, flags),
        voices: readFields(VOICE_FIELDS, flags),
      };
      warn(song.warnings);
      return writeSamples(flags, streamSong(song, options));
    });
}
