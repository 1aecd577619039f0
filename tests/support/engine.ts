import { Engine } from '../../src/engine/engine.ts';
import { LiveRenderer } from '../../src/engine/renderer/live-renderer.ts';
import { Settings } from '../../src/engine/settings/settings.ts';

const BLOCK = 128;
const BLOCKS_A_REPORT = 7;

/** A host with no browser: the real stage, with every message cloned as a port would, and time moved by hand. */
class OfflineDevice {
  latency = 256;
  rendering = false;
  gain = 1;
  stage;
  events;
  cursor = 0;

  constructor(clock) {
    this.clock = clock;
  }

  now = () => this.cursor;
  send = (command) => this.stage.handle(structuredClone(command));
  dip = async (change) => change();
  openOscillator = () => ({ tune() {}, stop() {} });

  open(setup, events) {
    this.stage?.dispose();
    this.stage = new LiveRenderer(structuredClone(setup), this.clock);
    this.stage.cursor[0] = this.cursor;
    this.events = events;
  }

  setRunning(running) {
    this.rendering = running;
  }

  setGain(gain) {
    this.gain = gain;
  }
}

export function offlineEngine(initial = {}, clock = 48000) {
  const host = new OfflineDevice(clock);
  const settings = new Settings();
  settings.set(initial, 'untracked');
  const engine = new Engine(host, settings);
  const notices = [];
  engine.conductor.notices.listen(({ text }) => notices.push(text));

  /** Plays at least so many samples, and returns both channels as they left the stage. `stalled` asks for no report. */
  async function play(samples, { stalled = false } = {}) {
    const blocks = Math.ceil(samples / BLOCK);
    const heard = [0, 1].map(() => new Float32Array(blocks * BLOCK));
    await undefined;
    for (let k = 0; k < blocks; k++) {
      host.stage.render(heard.map((channel) => channel.subarray(k * BLOCK, (k + 1) * BLOCK)));
      host.cursor += BLOCK;
      if (k < blocks - 1 && (stalled || (k + 1) % BLOCKS_A_REPORT > 0)) continue;
      host.events.onreport(host.stage.handle({ type: 'report' }));
      await undefined;
    }
    return heard;
  }
  return { engine, settings, host, notices, play, midi: (...bytes) => engine.notes.receive('keys', bytes) };
}
