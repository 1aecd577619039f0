import { PhasewheelNode } from 'phasewheel/audio';
import * as Tone from 'tone';

const buffer = await Tone.Offline(
  (context) => {
    const node = new PhasewheelNode(context, { output: 'cos' });
    const gain: Tone.Gain = node.connect(new Tone.Gain(0.5)).toDestination();
    const signal: Tone.Signal<'frequency'> = node.connect(new Tone.Oscillator().frequency);
    node.connect(gain.gain);
    node.disconnect(gain.gain);
    node.disconnect(signal);
  },
  0.01,
  1,
  48000,
);
if (buffer.getChannelData(0)[100] !== 32767 / 65536) throw new Error('The node did not reach the Tone.Gain.');
