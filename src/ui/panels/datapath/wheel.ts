import { type TracedSample, traceSample } from '../../../analysis/nco-trace.ts';
import { el, setText } from '../../dom.ts';
import { freshNco, probeCarrier } from '../../engine/probe.ts';
import { count, fixed } from '../../format.ts';
import { canvasPlot } from '../../plots/canvas.ts';
import { TONE_KEYS } from '../../state/fields.ts';
import { settings } from '../../state/settings.ts';
import { Store } from '../../state/store.ts';
import { bindTo } from '../../widgets/binding.ts';
import { button } from '../../widgets/button.ts';
import { segments } from '../../widgets/choice.ts';
import { row } from '../../widgets/layout.ts';
import { drawWheel } from './wheel-face.ts';

const TRAIL = 12;

function registers(): [HTMLElement, (sample: TracedSample) => void] {
  const [kept, dropped, address, error, output] = ['kept', 'dropped', '', '', ''].map((name) =>
    el('span', { class: name }),
  );
  const row = (label: string, ...values: HTMLElement[]): HTMLElement =>
    el('div', {}, el('dt', { class: 'label' }, label), el('dd', {}, ...values));
  const list = el(
    'dl',
    { class: 'registers' },
    row('Phase: kept and dropped bits', kept, dropped),
    row('Address', address),
    row('Error, in steps', error),
    row('Sample', output),
  );
  const show = (sample: TracedSample): void => {
    const { accumulatorBits, phaseBits } = settings.state;
    const bits = sample.phase.toString(2).padStart(accumulatorBits, '0');
    setText(kept, bits.slice(0, phaseBits));
    setText(dropped, bits.slice(phaseBits));
    setText(address, count(sample.address));
    setText(error, fixed(sample.error, 3));
    setText(output, fixed(sample.sin, 0));
  };
  return [list, show];
}

/** The phase wheel: in slow motion, in snapshots of the playing NCO, or stepped by hand. */
export function phaseWheel(): [face: HTMLElement, controls: HTMLElement] {
  const wheel = new Store({ motion: 'slow' });
  let nco = freshNco();
  let trail: TracedSample[] = [];
  const plot = canvasPlot('Phase wheel', (pen, width, height) => drawWheel(pen, width, height, trail));
  const [list, showRegisters] = registers();
  const step = (): void => {
    const sample = traceSample(nco);
    trail = [...trail, sample].slice(-TRAIL);
    showRegisters(sample);
    plot.redraw();
  };
  const restart = (): void => {
    nco = freshNco();
    trail = [];
    step();
  };
  const byHand = (action: () => void) => (): void => {
    wheel.set({ motion: 'hand' });
    action();
  };
  settings.watch(TONE_KEYS, restart);
  probeCarrier(plot.element, (playing) => {
    if (wheel.state.motion === 'hand') return;
    if (wheel.state.motion === 'slow') nco.write({ fcw: playing.fcw, pcw: playing.pcw });
    else nco = playing;
    for (let left = wheel.state.motion === 'slow' ? 1 : TRAIL; left > 0; left--) step();
  });
  const motion = segments(bindTo(wheel, 'motion', { label: 'Phase wheel', help: 'how the wheel turns' }), [
    ['slow', 'slow motion'],
    ['live', 'live'],
    ['hand', 'by hand'],
  ]);
  const buttons = row(motion, button('Step', byHand(step)), button('Reset', byHand(restart)));
  return [plot.element, el('div', { class: 'wheel-controls' }, buttons, list)];
}
