import 'uplot/dist/uPlot.min.css';
import uPlot from 'uplot';
import { formatQuantity } from '../../core/quantity.ts';
import { el, setText } from '../dom.ts';
import { fixed } from '../format.ts';
import { currentScene, type Scene, type Trace, watchScene } from '../meter/scene.ts';
import { settings } from '../state/settings.ts';
import { COLORS, PLOT_FONT } from '../styles/colors.ts';
import { onDemand } from './frames.ts';
import { type Points, peakColumns } from './peak-columns.ts';
import { drawOtherTrace, drawPredictions, drawSfdrLine, withinPlot } from './spectrum-marks.ts';

const TOP_DB = 8;
/** In cycles/sample. */
const LOG_AXIS_START = 4e-4;
const NARROWEST_SPAN = 1e-5;

const AXIS: uPlot.Axis = {
  stroke: COLORS.muted,
  font: PLOT_FONT,
  grid: { stroke: COLORS.grid, width: 1 },
  ticks: { show: false },
};

export function frequencyText(frequency: number, clock: number, digits = 6): string {
  const inHertz = settings.state.frequencyUnit === 'hertz';
  const text = inHertz
    ? formatQuantity(frequency, 'Hz', digits)
    : String(Number((frequency / clock).toPrecision(digits)));
  return text.replace(/^-/, '−');
}

/** The live spectrum. Drag across it to zoom, and double-click to see all again. */
export class SpectrumPlot {
  readonly element = el('div', {
    class: 'spectrum',
    role: 'img',
    'aria-label': 'Spectrum of the played samples',
  });
  readonly cursorText = el('span', { class: 'cursor-text mono' });
  private readonly redraw = onDemand(this.element, () => this.paint());
  private plot: uPlot | undefined;
  private scene: Scene = currentScene();
  private logarithmic = false;
  /** In cycles/sample, so that it outlasts a change of clock. */
  private zoomed: [number, number] | null = null;
  private bottom = -140;

  constructor() {
    watchScene(this.redraw);
    new ResizeObserver(this.redraw).observe(this.element);
    this.element.addEventListener('dblclick', () => this.showAll());
    settings.watch(['output', 'axis'], () => this.showAll());
  }

  showAll(): void {
    this.zoomTo(null);
  }

  /** Narrows the view by `factor` around the carrier. */
  zoomBy(factor: number): void {
    const centre = this.scene.figures?.measurement.frequency;
    const [low, high] = this.span();
    const pivot = typeof centre === 'number' && centre > low && centre < high ? centre : (low + high) / 2;
    const toward = (edge: number): number =>
      this.logarithmic ? pivot * (edge / pivot) ** (1 / factor) : pivot + (edge - pivot) / factor;
    this.zoomTo([toward(low), toward(high)]);
  }

  private zoomTo(span: [number, number] | null): void {
    const { clock } = this.scene;
    if (span && span[1] - span[0] < NARROWEST_SPAN * clock) return;
    this.zoomed = span && [span[0] / clock, span[1] / clock];
    this.redraw();
  }

  private span(): [number, number] {
    const { clock, iq } = this.scene;
    const start = this.logarithmic ? LOG_AXIS_START : iq ? -0.5 : 0;
    const [low, high] = this.zoomed && this.zoomed[1] > start ? this.zoomed : [start, 0.5];
    return [Math.max(start, low) * clock, Math.min(0.5, high) * clock];
  }

  private points({ reading, offset }: Trace): Points {
    const points = peakColumns(reading.spectrum, ...this.span(), this.element.clientWidth, this.logarithmic);
    return { ...points, levels: points.levels.map((level) => Math.max(-300, level + offset)) };
  }

  /** Keeps the noise floor in view, moving in steps of 20 dB and only when it has to. */
  private followFloor(levels: number[]): void {
    const { main } = this.scene;
    if (!main?.reading.settled || main.reading.measurement.status === 'silent' || levels.length === 0) return;
    const floor = levels.toSorted((a, b) => a - b)[Math.floor(levels.length / 4)];
    if (floor > this.bottom + 6 && floor < this.bottom + 40) return;
    this.bottom = Math.max(-200, Math.min(-80, 20 * Math.floor((floor - 12) / 20)));
  }

  private paint(): void {
    this.scene = currentScene();
    const { main } = this.scene;
    const logarithmic = settings.state.axis === 'log';
    if (!this.plot || logarithmic !== this.logarithmic) {
      this.plot?.destroy();
      this.logarithmic = logarithmic;
      this.plot = this.create();
    }
    const { plot } = this;
    const { frequencies, levels } = main
      ? this.points(main)
      : { frequencies: this.span(), levels: [-400, -400] };
    this.followFloor(levels);
    const { clientWidth: width, clientHeight: height } = this.element;
    if (plot.width !== width || plot.height !== height) plot.setSize({ width, height });
    plot.setData([frequencies, levels]);
  }

  private describeCursor(plot: uPlot): void {
    const index = plot.cursor.idxs?.[1];
    if (typeof index !== 'number' || !this.scene.main) {
      setText(this.cursorText, '');
      return;
    }
    const level = plot.data[1][index] as number;
    const carrier = this.scene.figures?.measurement.level;
    const relative = typeof carrier === 'number' ? `  ${fixed(level - carrier)} dBc` : '';
    setText(
      this.cursorText,
      `${frequencyText(plot.data[0][index], this.scene.clock, 5)}  ${fixed(level)} dBFS${relative}`,
    );
  }

  private ticks(plot: uPlot): number[] {
    const [low, high] = this.span();
    const unit = settings.state.frequencyUnit === 'hertz' ? 1 : this.scene.clock;
    const most = plot.width / 90;
    if (this.logarithmic && high > 10 * low) {
      const first = Math.floor(Math.log10(low / unit));
      const decades = Array.from({ length: 5 }, (_, k) => unit * 10 ** (first + k));
      const ticks = decades.flatMap((decade) =>
        (most > 7 ? [1, 2, 5] : [1]).map((multiple) => multiple * decade),
      );
      return ticks.filter((tick) => tick >= low && tick <= high);
    }
    const rough = (high - low) / unit / most;
    const power = 10 ** Math.floor(Math.log10(rough));
    const step = unit * power * ([1, 2, 5].find((multiple) => multiple * power >= rough) ?? 10);
    const first = Math.ceil(low / step);
    return Array.from({ length: Math.floor(high / step) - first + 1 }, (_, k) => (first + k) * step);
  }

  private create(): uPlot {
    const options: uPlot.Options = {
      width: this.element.clientWidth,
      height: this.element.clientHeight,
      padding: [4, 26, 0, 0],
      legend: { show: false },
      cursor: {
        y: false,
        drag: { x: true, setScale: false },
        dataIdx: nearestPeak,
      },
      scales: {
        x: { time: false, distr: this.logarithmic ? 3 : 1, range: () => this.span() },
        y: { range: () => [this.bottom, TOP_DB] },
      },
      axes: [
        {
          ...AXIS,
          size: 24,
          splits: (plot) => this.ticks(plot),
          filter: (_, ticks) => ticks,
          values: (_, ticks) => ticks.map((tick) => frequencyText(tick, this.scene.clock)),
        },
        {
          ...AXIS,
          size: 52,
          incrs: [20, 40],
          space: 20,
          values: (_, ticks) => ticks.map((tick) => (tick === 0 ? '0 dBFS' : fixed(tick, 0))),
        },
      ],
      series: [
        {},
        { stroke: COLORS.trace, fill: `${COLORS.trace}14`, fillTo: -400, width: 1, points: { show: false } },
      ],
      hooks: {
        drawAxes: [
          (plot) => {
            const { other } = this.scene;
            if (other) withinPlot(plot, (frame) => drawOtherTrace(frame, this.points(other)));
          },
        ],
        draw: [drawSfdrLine, drawPredictions].map(
          (draw) => (plot) => withinPlot(plot, (frame) => draw(frame, this.scene)),
        ),
        setCursor: [(plot) => this.describeCursor(plot)],
        setSelect: [
          (plot) => {
            const { left, width } = plot.select;
            if (width > 4) this.zoomTo([plot.posToVal(left, 'x'), plot.posToVal(left + width, 'x')]);
            plot.setSelect({ left: 0, top: 0, width: 0, height: 0 }, false);
          },
        ],
      },
    };
    return new uPlot(options, [[], []], this.element);
  }
}

/** A spur is one pixel wide, so the cursor snaps to the highest point near it. */
function nearestPeak(plot: uPlot, series: number, nearest: number): number {
  if (series === 0) return nearest;
  const [frequencies, levels] = plot.data as number[][];
  const pixelOf = (index: number): number => plot.valToPos(frequencies[index], 'x');
  let top = nearest;
  for (let k = Math.max(0, nearest - 8); k <= Math.min(levels.length - 1, nearest + 8); k++) {
    if (levels[k] > levels[top] && Math.abs(pixelOf(k) - pixelOf(nearest)) <= 6) top = k;
  }
  return top;
}
