import { PhasewheelOscillator, PhasewheelSynth } from 'phasewheel/tone';
import * as Tone from 'tone';

const transport = Tone.getTransport().set({ bpm: 100, loop: true, loopEnd: '2m' });
const level = new Tone.Meter({ normalRange: true });
const filter = new Tone.Filter(2400, 'lowpass').fan(Tone.getDestination(), level);

// A table of only 32 entries gives the arpeggio its grit.
const synth = new PhasewheelSynth({
  phaseBits: 5,
  oscillator: { type: 'sine3' },
  envelope: { attack: 0.005, decay: 0.2, sustain: 0.3, release: 0.3 },
}).connect(filter);
const notes = ['A3', 'C4', 'E4', 'G4', 'E4', 'C4'];
new Tone.Sequence((time, note) => synth.triggerAttackRelease(note, '16n', time), notes, '8n').start(0);

// The bass is synced, so it starts and stops with the Transport. An LFO moves its ACW.
const bass = new PhasewheelOscillator({ frequency: 'A1', type: 'sawtooth', volume: -18 }).connect(filter);
bass.sync().start(0).stop('1:3');
new Tone.LFO('4n', 0.3, 1).connect(bass.amplitude).start();

const button = document.querySelector('button');
button.onclick = async () => {
  await Tone.start();
  transport.toggle();
  button.textContent = transport.state === 'started' ? 'Stop' : 'Play';
};
setInterval(() => {
  document.querySelector('meter').value = level.getValue();
}, 50);
