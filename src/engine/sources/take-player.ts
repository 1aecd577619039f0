import { EVENT_SIZE, type PackedEvent } from '../../core/event-queue.ts';
import { SETTING_KEYS } from '../../instrument/voice-events.ts';
import { MixerEvent } from '../../render/mixer/events.ts';
import { retime } from '../../render/take/retime.ts';
import type { Setup, Take } from '../../render/take/take.ts';
import type { RendererReport } from '../renderer/protocol.ts';
import { NCO_KEYS, type PageSettings } from '../settings/fields.ts';
import { ncoOf } from '../settings/settings.ts';
import type { Source, SourceSwitch } from '../source-switch.ts';
import { Store } from '../store.ts';
import type { Notes } from './notes.ts';

const AHEAD_SECONDS = 1;
const MOST_EVENTS_A_TICK = 32_768;

/**
 * Plays a take again, and moves the page's controls as they were moved. Once the user changes the datapath or the
 * voices, the take's own settings of that kind are left out, until it is played as recorded again.
 */
export class TakePlayer implements Source {
  readonly loaded = new Store({
    title: '',
    take: null as Take | null,
    /** In seconds. */
    position: 0,
    ownDatapath: false,
    ownVoices: false,
  });
  /** True while the take is moving the controls, whose changes the stage has made already. */
  mirroring = false;
  private run: { take: Take; start: number; next: number; mirrored: number; setup?: Setup } | undefined;

  constructor(
    private readonly conductor: SourceSwitch,
    private readonly notes: Notes,
  ) {
    conductor.settings.watch([...NCO_KEYS, 'output'], () => this.overrule('ownDatapath', MixerEvent.setup));
    conductor.settings.watch(SETTING_KEYS, () => this.overrule('ownVoices', MixerEvent.set));
  }

  open(title: string, take: Take): void {
    const { host, notices } = this.conductor;
    this.loaded.set({ title, take: retime(take, host.clock) });
    if (take.clock !== host.clock) {
      const text = `${title} was recorded at ${take.clock} Hz and the sound card runs at ${host.clock} Hz, so it has its pitch and timing, but not its exact samples.`;
      notices.emit({ text, kind: 'info' });
    }
    this.playAsRecorded();
  }

  playAsRecorded(): void {
    this.loaded.set({ ownDatapath: false, ownVoices: false });
    this.play();
  }

  /** From the start, with any settings that the user has changed since it was opened. */
  play(): void {
    const { conductor } = this;
    const { take, ownDatapath, ownVoices } = this.loaded.state;
    if (!take) return;
    const [first] = take.setups;
    conductor.begin('take');
    const recorded = {
      ...(ownDatapath ? {} : { ...first.nco, output: first.output }),
      ...(ownVoices ? {} : first.state.synth.settings),
    };
    this.mirror(recorded, 'step');
    this.run = { take, start: conductor.soonest(), next: 0, mirrored: 0 };
    this.cueSetup(first, this.run.start);
    this.schedule();
  }

  stop(): void {
    this.conductor.stop('take');
  }

  close(): void {
    this.stop();
    this.loaded.set({ title: '', take: null });
  }

  tick({ start, played, setupId }: RendererReport): void {
    const { run, conductor } = this;
    if (!run) return;
    const { take } = run;
    const reached = start + played[0].length - run.start;
    this.schedule();
    this.loaded.set({ position: Math.max(0, Math.min(take.samples, reached)) / take.clock });
    if (reached > 0) this.follow(run, conductor.link.setupOf(setupId), reached);
    if (reached >= take.samples) this.stop();
  }

  end(): void {
    this.run = undefined;
    this.loaded.set({ position: 0 });
  }

  private overrule(kind: 'ownDatapath' | 'ownVoices', cue: number): void {
    if (this.mirroring || !this.loaded.state.take) return;
    this.loaded.set({ [kind]: true });
    if (!this.run) return;
    // Until the take's opening state is in place, dropping its cues would lose that too.
    if (this.conductor.ahead(0) <= this.run.start) this.play();
    else {
      this.conductor.link.drop([cue]);
      if (cue === MixerEvent.set) this.notes.sendVoiceSettings();
    }
  }

  private mirror(changes: Partial<PageSettings>, tracking: 'step' | 'untracked'): void {
    this.mirroring = true;
    try {
      this.conductor.settings.set(changes, tracking);
    } finally {
      this.mirroring = false;
    }
  }

  private follow(run: NonNullable<typeof this.run>, setup: Setup, reached: number): void {
    const { ownDatapath, ownVoices } = this.loaded.state;
    const { events } = run.take;
    if (!ownDatapath && setup !== run.setup) this.mirror({ ...setup.nco, output: setup.output }, 'untracked');
    run.setup = setup;
    for (; events[run.mirrored] < reached; run.mirrored += EVENT_SIZE) {
      if (ownVoices || events[run.mirrored + 1] !== MixerEvent.set) continue;
      const [key, value] = [SETTING_KEYS[events[run.mirrored + 2]], events[run.mirrored + 3]];
      this.mirror({ [key]: key === 'mono' ? value === 1 : value }, 'untracked');
    }
  }

  private cueSetup(setup: Setup, at: number): void {
    const { link, settings } = this.conductor;
    const { ownDatapath, ownVoices } = this.loaded.state;
    // A state means something only under its own datapath.
    if (!ownDatapath || setup.state) link.setUp(setup, at);
    if (ownDatapath && setup.state)
      link.setUp({ nco: ncoOf(settings.state), output: settings.state.output }, at);
    if (ownVoices && setup.state) this.notes.sendVoiceSettings(at);
  }

  private schedule(): void {
    const { run, conductor } = this;
    if (!run) return;
    const { events, setups, samples } = run.take;
    const until = Math.min(samples, conductor.ahead(AHEAD_SECONDS) - run.start);
    for (
      let left = MOST_EVENTS_A_TICK;
      left > 0 && events[run.next] < until;
      left--, run.next += EVENT_SIZE
    ) {
      const [at, ...cue] = events.subarray(run.next, run.next + EVENT_SIZE);
      if (cue[0] === MixerEvent.setup) this.cueSetup(setups[cue[1]], run.start + at);
      else if (cue[0] !== MixerEvent.set || !this.loaded.state.ownVoices) {
        conductor.link.cue([run.start + at, ...cue] as PackedEvent);
      }
    }
  }
}
