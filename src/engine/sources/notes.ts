import { pickFields } from '../../base/fields.ts';
import { kindOf, Status } from '../../formats/midi/messages.ts';
import { Arpeggiator } from '../../instrument/arpeggiator.ts';
import { MidiRecorder } from '../../instrument/midi-recorder.ts';
import { MidiRouter } from '../../instrument/midi-router.ts';
import { getSound } from '../../instrument/sounds.ts';
import { SETTING_KEYS, settingEvents } from '../../instrument/voice-events.ts';
import { VOICE_FIELDS } from '../../instrument/voice-settings.ts';
import { type RendererReport, soon } from '../renderer/protocol.ts';
import { settingsOf } from '../settings/patch.ts';
import type { Source, SourceSwitch } from '../source-switch.ts';
import { Store } from '../store.ts';

const PROGRAM_EARLY_SECONDS = 0.03;
const ARPEGGIO_AHEAD_SECONDS = 0.12;
/** Notes stay the source for this long after the last has faded, which bridges the rests of the slowest arpeggio. */
const LINGER_SECONDS = 0.5;

/** The voices. Keys, MIDI devices, the arpeggiator and songs all play them through one router. */
export class Notes implements Source {
  readonly router: MidiRouter;
  readonly midiRecorder: MidiRecorder;
  /** The key of each note that is held, by its id, oldest first. */
  readonly held = new Store<{ keys: ReadonlyMap<number, number> }>({ keys: new Map() });
  private readonly arpeggiator: Arpeggiator;
  /** Starts and ends that are scheduled and not yet shown. */
  private coming: { id: number; key: number | undefined; at: number }[] = [];
  private programs: { program: number; at: number }[] = [];
  /** Whether the song has picked a sound yet. Only its first is a step, so that one undo brings the user's back. */
  private programmed = false;
  private lastBusy = 0;

  constructor(private readonly conductor: SourceSwitch) {
    const { host, link, settings } = conductor;
    this.router = new MidiRouter(host.clock, (event) => link.cue(event));
    this.arpeggiator = new Arpeggiator(this.router);
    this.midiRecorder = new MidiRecorder(host.clock, () => host.now() + host.latency);
    this.router.onmessage = (...message) => this.midiRecorder.receive(...message);
    this.router.onnote = (id, key, at) => {
      this.coming.push({ id, key, at });
      if (at < 0) this.showDue();
    };
    this.router.onprogram = (program, at, origin) => {
      if (origin === 'live') settings.set(settingsOf(getSound(program)));
      else if (settings.state.songPrograms) this.programs.push({ program, at });
    };
    settings.watch(SETTING_KEYS, () => conductor.source !== 'take' && this.sendVoiceSettings());
    settings.watch(['a4'], ({ a4 }) => this.router.tune(a4, soon()));
    settings.watch(['level'], ({ level }) => this.router.setLevel(level, soon()));
    settings.watch(['arpeggio', 'tempo'], ({ arpeggio, tempo }) => {
      Object.assign(this.arpeggiator, { mode: arpeggio, tempo });
    });
  }

  /** Whether a key or the pedal holds a note, as opposed to one that is only fading. */
  get holding(): boolean {
    const { arpeggiator } = this;
    return arpeggiator.mode === 'off' ? this.held.state.keys.size > 0 : arpeggiator.hasPattern;
  }

  /** Plays a MIDI message from a key or a device. Notes join a song, and replace anything else. */
  receive(source: string, message: ArrayLike<number>): void {
    const { conductor } = this;
    const playing = conductor.source === 'notes' || conductor.source === 'song';
    if (kindOf(message) === Status.noteOn) {
      if (!playing) conductor.begin('notes');
      this.lastBusy = conductor.ahead(0);
    }
    this.arpeggiator.receive(source, message);
    this.advanceArpeggio();
  }

  /** Ends all that one key or device holds. */
  release(source: string): void {
    this.arpeggiator.release(source);
  }

  sendVoiceSettings(at = soon()): void {
    const { link, settings } = this.conductor;
    for (const event of settingEvents(at, pickFields(VOICE_FIELDS, settings.state))) link.cue(event);
  }

  tick({ voices }: RendererReport): void {
    const { conductor } = this;
    const { host } = conductor;
    this.advanceArpeggio();
    this.showDue();
    // A change of settings cannot be timed, so it is made just before the notes that it is for.
    const due = this.programs.findLastIndex(({ at }) => at <= conductor.ahead(PROGRAM_EARLY_SECONDS));
    if (due >= 0) {
      const { program } = this.programs.splice(0, due + 1)[due];
      conductor.settings.set(settingsOf(getSound(program)), this.programmed ? 'untracked' : 'step');
      this.programmed = true;
    }
    if (voices > 0 || this.held.state.keys.size > 0 || this.coming.length > 0) this.lastBusy = host.now();
    if (host.now() > this.lastBusy + LINGER_SECONDS * host.clock) conductor.handOver('notes', 'off');
  }

  end(): void {
    this.arpeggiator.release();
    this.router.release(undefined, soon());
    this.midiRecorder.cancel(this.conductor.ahead(0));
    this.coming = [];
    this.programs = [];
    this.programmed = false;
    if (this.held.state.keys.size > 0) this.held.set({ keys: new Map() });
  }

  private advanceArpeggio(): void {
    this.arpeggiator.advance(this.conductor.ahead(0), this.conductor.ahead(ARPEGGIO_AHEAD_SECONDS));
  }

  private showDue(): void {
    const now = this.conductor.host.now();
    const due = this.coming.filter(({ at }) => at <= now);
    if (due.length === 0) return;
    this.coming = this.coming.filter(({ at }) => at > now);
    const keys = new Map(this.held.state.keys);
    for (const { id, key } of due) {
      if (key === undefined) keys.delete(id);
      else keys.set(id, key);
    }
    this.held.set({ keys });
  }
}
