import './screen.css';
import type { Engine } from '../../engine/engine.ts';
import type { Store } from '../../engine/store.ts';
import { el, setText } from '../dom.ts';
import { fixed } from '../format.ts';
import { button } from '../widgets/button.ts';
import { onDemand } from '../widgets/frames.ts';
import { div, region, span } from '../widgets/layout.ts';
import { frequencyText } from './axis.ts';
import { headlineFigures } from './figures.ts';
import { LiveMeters } from './live-meters.ts';
import { Markers } from './markers.ts';
import { savePicture } from './picture-file.ts';
import type { Readings } from './readings.ts';
import { type Scene, SceneMaker } from './scene.ts';
import { axisKeyOf, softKeys } from './soft-keys.ts';
import { SpectrumPlot } from './spectrum.ts';
import { verdict } from './verdict.ts';

function legend(): [HTMLElement, (scene: Scene) => void] {
  const names = ['main', 'error', 'other', 'ghost', 'highest', 'predicted'];
  const keys = names.map((name) => span(`key ${name}`));
  const show = ({ main, errorTrace, other, previous, highest, predicted, treated }: Scene): void => {
    const texts = [
      main?.label,
      errorTrace && 'Their error',
      other && `${other.label}: SFDR ${fixed(other.reading.measurement.sfdr)} dB`,
      previous && 'Before the last change',
      highest && 'Max hold',
      predicted.length > 0 && (treated ? 'Predicted for plain truncation' : 'Predicted'),
    ];
    for (const [k, text] of texts.entries()) setText(keys[k], text || '');
  };
  return [div('legend', ...keys), show];
}

/** The error costs the audio thread, so it is measured only while `display` is in view and shows the live sound. */
function measureErrorInView(
  engine: Engine,
  display: HTMLElement,
  scenes: SceneMaker,
  readings: Store<Readings>,
): void {
  let [inView, measured] = [false, false];
  const follow = (): void => {
    const covered = readings.state.capture || scenes.holds.state.frozen || engine.listening.state.disguise;
    const wanted = inView && !document.hidden && !covered;
    if (wanted !== measured) engine.setErrorMeasured(wanted);
    measured = wanted;
  };
  new IntersectionObserver((entries) => {
    inView = entries[entries.length - 1].isIntersecting;
    follow();
  }).observe(display);
  document.addEventListener('visibilitychange', follow);
  scenes.watch(follow);
}

/** The spectrum analyser. There is one, and it moves to whichever of its slots is in view. */
export class Screen {
  /** Set `capture` to show a file. */
  readonly readings: Store<Readings>;
  readonly scenes: SceneMaker;
  readonly markers = new Markers();
  readonly plot: SpectrumPlot;
  private readonly element: HTMLElement;

  constructor(engine: Engine) {
    const { markers } = this;
    const { settings, status } = engine;
    const meters = new LiveMeters(engine);
    const { readings } = meters;
    const scenes = new SceneMaker(engine, meters);
    const plot = new SpectrumPlot(settings, markers, scenes.current());
    [this.readings, this.scenes, this.plot] = [readings, scenes, plot];

    const [figures, showFigures] = headlineFigures(engine);
    const [keys, showLegend] = legend();
    const [readout, verdictLine] = [span('cursor-text mono'), el('span')];
    const closeFile = button('Close file', () => readings.set({ capture: null }));
    const display = div(
      'glass',
      figures,
      div('plot-head', keys, readout),
      plot.element,
      el('p', { class: 'bar hint verdict' }, verdictLine, closeFile),
    );
    const redraw = onDemand(plot.element, () => {
      const scene = scenes.current();
      const { capture } = readings.state;
      const text = (frequency: number): string => frequencyText(settings.state, frequency, scene.clock, 5);
      showFigures(scene);
      showLegend(scene);
      setText(readout, (scene.main && markers.describe(scene.main.trace, text)) || plot.cursorText);
      const frozen = scenes.holds.state.frozen && !capture;
      setText(verdictLine, frozen ? 'Frozen. The sound goes on.' : verdict(engine, scene, readings.state));
      closeFile.hidden = capture === null;
      plot.paint(scene, settings.state[axisKeyOf(engine)] === 'log');
    });
    scenes.watch(redraw);
    measureErrorInView(engine, display, scenes, readings);
    markers.placed.watch('all', redraw);
    plot.onchange = redraw;
    settings.watch(['output', 'axis', 'playAxis', 'workspace'], () => plot.zoomTo(null));
    const unfreeze = (): void => scenes.holds.set({ frozen: false });
    status.watch(['running'], unfreeze);
    readings.watch(['capture'], unfreeze);

    const save = (): Promise<void> => savePicture(display, plot.canvas);
    const keyRow = softKeys({ engine, readings, scenes, markers, plot, savePicture: save });
    this.element = region('card screen', 'Meter', display, keyRow);
  }

  /** A place for the screen, which fills it. Give it a height, as a cell of a grid does. */
  slot(): HTMLElement {
    const slot = div('filled screen-slot');
    new ResizeObserver(([{ contentRect }]) => {
      if (contentRect.width > 0 && this.element.parentElement !== slot) slot.append(this.element);
    }).observe(slot);
    return slot;
  }

  /** Back to a live, unmarked view of everything, as for a new lesson. */
  reset(): void {
    this.scenes.holds.set({ frozen: false, maxHold: false });
    this.scenes.forget();
    this.markers.clear();
    this.plot.zoomTo(null);
  }
}
