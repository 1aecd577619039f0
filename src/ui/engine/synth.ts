// The page's voices. Keys, the piano, MIDI devices, the arpeggiator and songs all play them through one router.
import { NOW } from '../../audio/protocol.ts';
import { PhasewheelSynthNode } from '../../audio/synth-node.ts';
import { pickFields } from '../../core/fields.ts';
import { UNITY_ACW } from '../../core/words.ts';
import { MidiRouter } from '../../instrument/midi-router.ts';
import { Action, SETTING_KEYS, type SynthEvent } from '../../instrument/synth-events.ts';
import { noteFrequency, VOICE_FIELDS } from '../../instrument/voice-settings.ts';
import { session } from '../state/session.ts';
import { settings } from '../state/settings.ts';
import { Store } from '../state/store.ts';
import { report } from '../widgets/notice.ts';
import { context, currentSample } from './context.ts';
import { bus } from './output.ts';
import { Source } from './source.ts';

const synth = new Source((options) => new PhasewheelSynthNode(context, options), bus);

let batch: SynthEvent[] = [];

/** One message carries all that a gesture causes, so that a chord's notes start on one sample. */
function emit(event: SynthEvent): void {
  if (batch.push(event) > 1) return;
  queueMicrotask(() => synth.node.post(batch.splice(0)).catch(report));
}

export const router = new MidiRouter(context.sampleRate, emit);

/** The key of each sounding note, by its id, oldest first. */
export const sounding = new Store<{ keys: ReadonlyMap<number, number> }>({ keys: new Map() });

function showNote(id: number, key: number | undefined): void {
  const keys = new Map(sounding.state.keys);
  if (key === undefined) keys.delete(id);
  else keys.set(id, key);
  sounding.set({ keys });
  const latest = [...keys.values()].at(-1);
  if (latest !== undefined)
    session.set({ carrier: 'note', noteFrequency: noteFrequency(latest, settings.state.a4) });
  else if (session.state.carrier === 'note') session.set({ carrier: 'off' });
}

/** Notes not yet shown as ended. Timers may fire out of order, and must not light one that is over. */
const unfinished = new Set<number>();
router.onnote = (id, key, at) => {
  if (key !== undefined) unfinished.add(id);
  const show = (): void => {
    if (key === undefined ? unfinished.delete(id) : unfinished.has(id)) showNote(id, key);
  };
  if (at === NOW) show();
  else setTimeout(show, (1000 * (at - currentSample())) / context.sampleRate);
};

/** Ends every note, sounding or scheduled. */
function silenceVoices(): void {
  unfinished.clear();
  router.release(undefined, NOW);
  for (const id of sounding.state.keys.keys()) showNote(id, undefined);
  batch = [];
  synth.node.panic().catch(report);
  sendKeying();
}

function sendKeying(): void {
  const { shift, phase, acw } = session.state.keyed;
  emit([NOW, Action.key, shift / context.sampleRate, phase, acw / UNITY_ACW]);
}

function sendVoiceSettings(): void {
  synth.node.setVoices(pickFields(VOICE_FIELDS, settings.state)).catch(report);
}

settings.watch(SETTING_KEYS, sendVoiceSettings);
settings.watch(['a4'], ({ a4 }) => router.tune(a4, NOW));
session.watch(['keyed'], sendKeying);
session.watch(['panics'], silenceVoices);
synth.onrestart = () => {
  sendVoiceSettings();
  silenceVoices();
};
