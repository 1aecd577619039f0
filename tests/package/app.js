// The main module of a user's app. It reports the frequency that each entry point renders.
import { measure } from 'phasewheel';
import { PhasewheelNode } from 'phasewheel/audio';
import { PhasewheelSynth } from 'phasewheel/tone';
import * as Tone from 'tone';

const clock = 48000;
const frequencyOf = (buffer) =>
  Math.round(measure([buffer.getChannelData(0).subarray(clock / 2)], { clock }).frequency);

async function play() {
  const context = new OfflineAudioContext(1, clock, clock);
  const node = new PhasewheelNode(context);
  node.connect(context.destination);
  node.write({ fcw: node.fcwFor(1000) });
  const direct = await context.startRendering();
  const throughTone = await Tone.Offline(
    () => new PhasewheelSynth().toDestination().triggerAttack('A4', 0),
    1,
    1,
    clock,
  );
  return `${frequencyOf(direct)} and ${frequencyOf(throughTone)}`;
}

play()
  .catch(String)
  .then((result) => {
    document.title = result;
  });
