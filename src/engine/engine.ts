import { defaultsOf } from '../base/fields.ts';
import type { NcoSettings } from '../core/settings.ts';
import { fcwToFrequency, type Hertz } from '../core/words.ts';
import { CHIP } from '../hardware/ad9837/registers.ts';
import type { Setup } from '../render/take/take.ts';
import { AbComparison } from './ab-comparison.ts';
import type { AudioDevice } from './audio-device.ts';
import { BrowserOscillator } from './browser-oscillator.ts';
import { Hopper } from './hopper.ts';
import { Keyer } from './keyer.ts';
import { ModemPlanner } from './modem-planner.ts';
import { Monitor } from './monitor.ts';
import { Recorder } from './recorder.ts';
import type { RendererReport } from './renderer/protocol.ts';
import { RendererClient } from './renderer-client.ts';
import { METER_FIELDS, NCO_KEYS, type PageSettings, TONE_FIELDS } from './settings/fields.ts';
import { ncoOf, type Settings } from './settings/settings.ts';
import { SourceSwitch } from './source-switch.ts';
import { ChipPlayer } from './sources/chip-player.ts';
import { Notes } from './sources/notes.ts';
import { SongPlayer } from './sources/song-player.ts';
import { TakePlayer } from './sources/take-player.ts';
import { TestTone } from './sources/test-tone.ts';
import { Transmitter } from './sources/transmitter.ts';
import { Store } from './store.ts';

/** Crashes that come faster than this would only loop. */
const RESTARTS = { most: 8, withinMs: 10_000 };

/** What a demonstration starts from: the reference tone, with nothing keying, hopping or relabelling it. */
export function plainTone(): Partial<PageSettings> {
  const defaults = defaultsOf({ ...TONE_FIELDS, ...METER_FIELDS });
  return { ...defaults, output: 'sin', predictions: true, designClock: 0, hop: false, keying: 'fsk' };
}

/** What the page is sounding, and why. It knows no DOM: views call it, and read what comes back from `monitor`. */
export class Engine {
  readonly conductor: SourceSwitch;
  readonly monitor: Monitor;
  readonly tone: TestTone;
  readonly notes: Notes;
  readonly song: SongPlayer;
  readonly modem: ModemPlanner;
  readonly transmitter: Transmitter;
  readonly chip: ChipPlayer;
  readonly take: TakePlayer;
  readonly keyer: Keyer;
  readonly recorder: Recorder;
  readonly comparison: AbComparison;
  readonly browserOscillator: BrowserOscillator;
  readonly listening = new Store({
    errorOnly: false,
    /** Settings that the test tone plays under while the controls do not show them, for a blind test. */
    disguise: null as Partial<NcoSettings> | null,
  });
  private readonly hopper: Hopper;
  private restarts: number[] = [];

  constructor(host: AudioDevice, settings: Settings) {
    const conductor = new SourceSwitch(host, new RendererClient(host, settings.tables), settings);
    this.conductor = conductor;
    this.monitor = new Monitor(this.setup());
    this.openStage();
    this.tone = new TestTone(conductor);
    this.notes = new Notes(conductor);
    this.song = new SongPlayer(conductor, this.notes.router);
    this.modem = new ModemPlanner(conductor, this.notes);
    this.transmitter = new Transmitter(conductor, this.modem);
    this.chip = new ChipPlayer(conductor);
    this.take = new TakePlayer(conductor, this.notes);
    this.keyer = new Keyer(conductor, this.modem, this.tone, this.notes);
    this.hopper = new Hopper(conductor, this.modem, this.keyer, this.transmitter);
    this.recorder = new Recorder(conductor, this.notes.midiRecorder);
    this.comparison = new AbComparison(conductor);
    this.browserOscillator = new BrowserOscillator(conductor);
    const { song, notes, transmitter: modem, chip, take } = this;
    conductor.register({ song, notes, modem, chip, take });
    this.followSettings();
  }

  get status(): SourceSwitch['status'] {
    return this.conductor.status;
  }

  get settings(): Settings {
    return this.conductor.settings;
  }

  /** The sound card's rate. */
  get clock(): Hertz {
    return this.conductor.host.clock;
  }

  /** The clock that frequencies are shown and typed against. A design is played at the same cycles/sample. */
  get shownClock(): Hertz {
    const { program } = this.chip.playing.state;
    return program ? program.clock / program.stride : this.designClock || this.clock;
  }

  /** A design's clock labels the test tone alone, even if undo or a preset sets it during another sound. */
  get designClock(): Hertz {
    return ['tone', 'off'].includes(this.conductor.source) ? this.settings.state.designClock : 0;
  }

  /** The settings as the controls show them: the AD9837's own, while that is what sounds. */
  get inForce(): PageSettings {
    const { words, lead, bits } = this.monitor.sounding.state;
    if (this.conductor.source !== 'chip') return this.settings.state;
    const cycles = words && lead === 'chip' ? fcwToFrequency(words.fcw, 1, bits) : 0;
    return { ...this.settings.state, ...defaultsOf(TONE_FIELDS), ...CHIP, cycles, output: 'sin' };
  }

  setErrorOnly(errorOnly: boolean): void {
    this.listening.set({ errorOnly });
  }

  /** Plays the test tone with these settings over the reference ones, the same whatever came before. */
  demonstrate(changes: Partial<PageSettings>, { errorOnly = false } = {}): void {
    this.settings.set({ ...plainTone(), ...changes });
    this.conductor.panic();
    this.comparison.setOn(false);
    this.setErrorOnly(errorOnly);
    this.tone.restart();
  }

  private setup(): Setup {
    const { state } = this.settings;
    return { nco: { ...ncoOf(state), ...this.listening.state.disguise }, output: state.output };
  }

  private followSettings(): void {
    const { settings, status, listening, conductor } = this;
    const { link, host } = conductor;
    const setUp = (): void => void (this.take.mirroring || link.setUp(this.setup()));
    settings.watch([...NCO_KEYS, 'output'], setUp);
    listening.watch(['disguise'], setUp);
    listening.watch(['errorOnly'], ({ errorOnly }) => link.setErrorOnly(errorOnly));

    const setGain = (): void =>
      host.setGain(this.comparison.sides.state.trim * 10 ** (settings.state.volume / 20));
    settings.watch(['volume'], setGain);
    this.comparison.sides.watch(['trim'], setGain);

    let before = conductor.source;
    status.watch(['source'], ({ source }) => {
      if (source !== 'tone') listening.set({ disguise: null });
      // A take leaves the stage with settings of its own.
      if (before === 'take') {
        link.setUp(this.setup());
        this.notes.sendVoiceSettings();
      }
      before = source;
    });
  }

  private openStage(): void {
    const { conductor } = this;
    conductor.link.open(this.setup(), {
      onreport: (report) => this.receive(report),
      oncrash: () => this.recover(),
      onerror: (error) => conductor.report(error),
    });
  }

  private receive(report: RendererReport): void {
    this.recorder.take(report);
    this.monitor.take(report, this.conductor.link.setupOf(report.setupId));
    this.conductor.tick(report);
    this.hopper.tick();
  }

  /** The test tone comes back by itself. Whatever else was sounding is lost with the processor's queue. */
  private recover(): void {
    const { conductor } = this;
    const { source } = conductor;
    const now = Date.now();
    this.restarts = [...this.restarts.filter((time) => now - time < RESTARTS.withinMs), now];
    this.recorder.finish();
    if (this.restarts.length > RESTARTS.most) {
      conductor.panic();
      conductor.report(
        'The audio processor keeps stopping. Reload the page; your settings are in its address.',
      );
      return;
    }
    this.openStage();
    this.notes.sendVoiceSettings();
    conductor.panic();
    if (source === 'tone') this.tone.restart();
    conductor.notices.emit({
      text: 'The audio processor stopped and was restarted. Your settings are unchanged.',
      kind: 'info',
    });
  }
}
