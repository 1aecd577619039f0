import { choiceField, customField, integerField, switchField } from '../../base/fields.ts';
import { ARPEGGIO_MODES } from '../../instrument/arpeggiator.ts';
import { LEVEL_FIELD } from '../../instrument/midi-router.ts';
import { A4_FIELD, VOICE_FIELDS } from '../../instrument/voice-settings.ts';

function assignmentsProblem(value: unknown): string | undefined {
  const isMap = typeof value === 'object' && value !== null && !Array.isArray(value);
  const valid =
    isMap &&
    Object.entries(value).every(([control, name]) => /^\d{1,3}$/.test(control) && typeof name === 'string');
  return valid ? undefined : 'must map controller numbers to names of settings';
}

export const PLAY_FIELDS = {
  ...VOICE_FIELDS,
  level: LEVEL_FIELD,
  a4: A4_FIELD,
  arpeggio: choiceField({
    label: 'Arpeggio',
    help: 'play the held keys in turn',
    choices: ARPEGGIO_MODES,
    default: 'off',
  }),
  tempo: integerField({
    label: 'Tempo',
    help: "the arpeggio's beats a minute, with four notes to each",
    min: 40,
    max: 300,
    default: 120,
  }),
  midiChannel: integerField({
    label: 'Channel',
    help: 'the MIDI channel to listen to; 0 is all',
    min: 0,
    max: 16,
    default: 0,
  }),
  midiAssignments: customField<Record<string, string>>({
    label: 'MIDI learn',
    help: 'the dial that each controller turns',
    problem: assignmentsProblem,
    default: {},
  }),
  songPrograms: switchField({
    label: "Song's sounds",
    help: "let a song's program changes pick the sound, as a keyboard's do",
    default: false,
  }),
  drums: switchField({ label: 'Drums', help: 'play channel 10 of the next MIDI file too', default: false }),
};
