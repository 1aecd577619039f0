// "Error only": the test tone with its carrier removed and the rest amplified.
import workletUrl from '../../../worklets/error-processor.ts?worker&url';
import { errorGain } from '../../analysis/tone-levels.ts';
import { WorkletLink } from '../../audio/link.ts';
import type { NotchCommand } from '../../audio/protocol.ts';
import { TONE_KEYS } from '../state/fields.ts';
import { session } from '../state/session.ts';
import { ncoSettings, settings, toneFcw } from '../state/settings.ts';
import { report } from '../widgets/notice.ts';
import { carrierOutlet, keyedWords, playTestTone } from './carrier.ts';
import { context } from './context.ts';
import { Fader } from './fader.ts';
import { BUS_FULL_SCALE, bus } from './output.ts';

function openNotch(): { tune(command: NotchCommand): void; close(): Promise<void> } {
  const options: AudioWorkletNodeOptions = {
    channelCount: 2,
    channelCountMode: 'explicit',
    outputChannelCount: [2],
  };
  const link = new WorkletLink<NotchCommand>(context, 'phasewheel-error', options, workletUrl);
  const fader = new Fader(0);
  link.onerror = () => session.set({ errorOnly: false });
  link.whenUp((node) => carrierOutlet.connect(node).connect(fader.node).connect(bus));
  let open = true;
  return {
    tune: (command) => link.send(command).then(() => open && fader.fadeTo(BUS_FULL_SCALE), report),
    async close() {
      open = false;
      fader.fadeTo(0);
      await fader.settled();
      link.whenUp((node) => carrierOutlet.disconnect(node));
      link.dispose();
      fader.node.disconnect();
    },
  };
}

let notch: ReturnType<typeof openNotch> | undefined;

function follow(): void {
  if (session.state.carrier !== 'tone') session.set({ errorOnly: false });
  if (!session.state.errorOnly) {
    notch?.close();
    notch = undefined;
    return;
  }
  const { fcw } = keyedWords(toneFcw());
  const decibels = errorGain(ncoSettings(), fcw);
  session.set({ errorGain: decibels });
  notch ??= openNotch();
  notch.tune({
    type: 'tune',
    cycles: fcw / 2 ** settings.state.accumulatorBits,
    gain: 10 ** (decibels / 20),
  });
}

settings.watch([...TONE_KEYS, 'output'], follow);
session.watch(['errorOnly', 'carrier', 'keyed'], follow);

export function setErrorOnly(errorOnly: boolean): void {
  if (errorOnly) playTestTone();
  session.set({ errorOnly });
}
