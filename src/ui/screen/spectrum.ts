import 'uplot/dist/uPlot.min.css';
import uPlot from 'uplot';
import type { Hertz } from '../../core/words.ts';
import type { Settings } from '../../engine/settings/settings.ts';
import { el } from '../dom.ts';
import { fixed } from '../format.ts';
import { COLORS, PLOT_FONT } from '../styles/colors.ts';
import { axisTicks, frequencyText } from './axis.ts';
import type { Markers } from './markers.ts';
import { type Points, peakColumns } from './peak-columns.ts';
import { scaleOf, type Trace } from './readings.ts';
import type { Scene } from './scene.ts';
import {
  drawMarker,
  drawPredictions,
  drawSfdrLine,
  drawTrace,
  type PlotArea,
  withinPlot,
} from './spectrum-marks.ts';

/** Room above full scale for a marker and its label. */
const TOP_DB = 8;
/** Below the deepest axis, so that an empty trace and the bottom of the fill are out of view. */
const BELOW_AXIS_DB = -400;
/** A shorter drag is a click. */
const MIN_DRAG_PIXELS = 4;
/** How far the cursor looks for a peak. There is at most about one point to a pixel. */
const SNAP = { pixels: 6, points: 8 };
/** uPlot's number for the trace, after that of the frequencies. */
const TRACE_SERIES = 1;
/** In cycles/sample: about 20 Hz at a clock of 48 kHz. */
const LOG_AXIS_START = 4e-4;
/** In cycles/sample: about ten bins of the longest record. */
const NARROWEST_SPAN = 1e-5;

const AXIS: uPlot.Axis = {
  stroke: COLORS.muted,
  font: PLOT_FONT,
  grid: { stroke: COLORS.grid, width: 1 },
  ticks: { show: false },
};

/** The spectrum. Its decibel axis stands still. Drag across it to zoom, click to mark, and double-click to see all. */
export class SpectrumPlot {
  readonly element = el('div', {
    class: 'spectrum',
    role: 'img',
    'aria-label': 'Spectrum of the played samples',
  });
  /** What is under the pointer, or nothing. */
  cursorText = '';
  /** Called when the view or the cursor has moved. */
  onchange: () => void = () => {};
  private plot: uPlot | undefined;
  private logarithmic = false;
  /** In cycles/sample, so that it outlasts a change of clock. */
  private zoomed: [number, number] | null = null;
  private dragged = false;

  constructor(
    private readonly settings: Settings,
    private readonly markers: Markers,
    private scene: Scene,
  ) {
    this.element.addEventListener('click', () => this.markUnderCursor());
    this.element.addEventListener('dblclick', () => {
      markers.clear();
      this.zoomTo(null);
    });
  }

  get canvas(): HTMLCanvasElement | undefined {
    return this.plot?.ctx.canvas;
  }

  /** Narrows the view by `factor` around the marker, or else the carrier. */
  zoomBy(factor: number): void {
    const centre = this.markers.placed.state.marker ?? this.scene.figures?.measurement.frequency;
    const [low, high] = this.span();
    const pivot = typeof centre === 'number' && centre > low && centre < high ? centre : (low + high) / 2;
    const toward = (edge: number): number =>
      this.logarithmic ? pivot * (edge / pivot) ** (1 / factor) : pivot + (edge - pivot) / factor;
    this.zoomTo([toward(low), toward(high)]);
  }

  /** Null shows all. */
  zoomTo(span: [Hertz, Hertz] | null): void {
    const { clock } = this.scene;
    if (span && span[1] - span[0] < NARROWEST_SPAN * clock) return;
    this.zoomed = span && [span[0] / clock, span[1] / clock];
    this.onchange();
  }

  span(): [Hertz, Hertz] {
    const { clock, iq } = this.scene;
    const start = this.logarithmic ? LOG_AXIS_START : iq ? -0.5 : 0;
    const [low, high] = this.zoomed && this.zoomed[1] > start ? this.zoomed : [start, 0.5];
    return [Math.max(start, low) * clock, Math.min(0.5, high) * clock];
  }

  paint(scene: Scene, logarithmic: boolean): void {
    this.scene = scene;
    if (!this.plot || logarithmic !== this.logarithmic) {
      this.plot?.destroy();
      this.logarithmic = logarithmic;
      this.plot = this.create();
    }
    const { plot } = this;
    const { frequencies, levels } = scene.main
      ? this.points(scene.main.trace)
      : { frequencies: this.span(), levels: [BELOW_AXIS_DB, BELOW_AXIS_DB] };
    const { clientWidth: width, clientHeight: height } = this.element;
    if (plot.width !== width || plot.height !== height) plot.setSize({ width, height });
    plot.setData([frequencies, levels]);
  }

  private points({ spectrum }: Trace): Points {
    return peakColumns(spectrum, ...this.span(), this.element.clientWidth, this.logarithmic);
  }

  private text(frequency: Hertz, digits?: number): string {
    return frequencyText(this.settings.state, frequency, this.scene.clock, digits);
  }

  private markUnderCursor(): void {
    const index = this.plot?.cursor.idxs?.[TRACE_SERIES];
    if (!this.dragged && this.scene.main && typeof index === 'number') {
      this.markers.placed.set({ marker: this.plot?.data[0][index] });
    }
    this.dragged = false;
  }

  private describeCursor(plot: uPlot): void {
    const before = this.cursorText;
    const index = plot.cursor.idxs?.[TRACE_SERIES];
    this.cursorText = '';
    if (typeof index === 'number' && this.scene.main) {
      const [frequency, level] = plot.data.map((series) => series[index] as number);
      const carrier = this.scene.figures?.measurement.level;
      const relative = typeof carrier === 'number' ? `  ${fixed(level - carrier)} dBc` : '';
      this.cursorText = `${this.text(frequency, 5)}  ${fixed(level)} ${scaleOf(this.scene.main.trace).unit}${relative}`;
    }
    if (this.cursorText !== before) this.onchange();
  }

  private drawBehind(plot: uPlot): void {
    const { previous, highest, other } = this.scene;
    const layers = [
      [previous, `${COLORS.ghost}b0`],
      [highest, COLORS.red],
      [other?.reading, COLORS.violet],
    ] as const;
    for (const [trace, color] of layers) {
      if (trace) withinPlot(plot, (area) => drawTrace(area, this.points(trace), color));
    }
  }

  private drawInFront(plot: uPlot): void {
    const { scene, markers } = this;
    const { reference } = markers.placed.state;
    const marked = scene.main && markers.marked(scene.main.trace.spectrum);
    const layers: ((area: PlotArea) => unknown)[] = [
      // The main trace holds the error too, and would hide it from in front.
      (area) => scene.errorTrace && drawTrace(area, this.points(scene.errorTrace), COLORS.amber),
      (area) => drawSfdrLine(area, scene),
      (area) => drawPredictions(area, scene),
      (area) => reference && drawMarker(area, reference, 'R'),
      (area) => marked && drawMarker(area, marked, 'M'),
    ];
    for (const layer of layers) withinPlot(plot, layer);
  }

  private create(): uPlot {
    const unit = (): number => (this.settings.state.frequencyUnit === 'hertz' ? 1 : this.scene.clock);
    const scale = (): ReturnType<typeof scaleOf> => scaleOf(this.scene.main?.trace);
    const options: uPlot.Options = {
      width: this.element.clientWidth,
      height: this.element.clientHeight,
      padding: [4, 22, 0, 0],
      legend: { show: false },
      cursor: { y: false, drag: { x: true, setScale: false }, dataIdx: nearestPeak },
      scales: {
        x: { time: false, distr: this.logarithmic ? 3 : 1, range: () => this.span() },
        y: { range: () => [scale().top - this.settings.state.range, scale().top + TOP_DB] },
      },
      axes: [
        {
          ...AXIS,
          size: 22,
          splits: (plot) => axisTicks(this.span(), unit(), plot.width / 80, this.logarithmic),
          filter: (_, ticks) => ticks,
          values: (_, ticks) => ticks.map((tick) => this.text(tick)),
        },
        {
          ...AXIS,
          size: 52,
          incrs: [20, 40, 60, 100],
          space: 24,
          values: (_, ticks) => ticks.map((tick) => (tick === 0 ? `0 ${scale().unit}` : fixed(tick, 0))),
        },
      ],
      series: [
        {},
        {
          stroke: COLORS.trace,
          fill: `${COLORS.trace}14`,
          fillTo: BELOW_AXIS_DB,
          width: 1,
          points: { show: false },
        },
      ],
      hooks: {
        drawAxes: [(plot) => this.drawBehind(plot)],
        draw: [(plot) => this.drawInFront(plot)],
        setCursor: [(plot) => this.describeCursor(plot)],
        setSelect: [
          (plot) => {
            const { left, width } = plot.select;
            this.dragged = width > MIN_DRAG_PIXELS;
            if (this.dragged) this.zoomTo([plot.posToVal(left, 'x'), plot.posToVal(left + width, 'x')]);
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
  const last = Math.min(levels.length - 1, nearest + SNAP.points);
  for (let k = Math.max(0, nearest - SNAP.points); k <= last; k++) {
    if (levels[k] > levels[top] && Math.abs(pixelOf(k) - pixelOf(nearest)) <= SNAP.pixels) top = k;
  }
  return top;
}
