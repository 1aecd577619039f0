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
  type Frame,
  withinPlot,
} from './spectrum-marks.ts';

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
      : { frequencies: this.span(), levels: [-400, -400] };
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
    const index = this.plot?.cursor.idxs?.[1];
    if (!this.dragged && this.scene.main && typeof index === 'number') {
      this.markers.placed.set({ marker: this.plot?.data[0][index] });
    }
    this.dragged = false;
  }

  private describeCursor(plot: uPlot): void {
    const before = this.cursorText;
    const index = plot.cursor.idxs?.[1];
    this.cursorText = '';
    if (typeof index === 'number' && this.scene.main) {
      const level = plot.data[1][index] as number;
      const carrier = this.scene.figures?.measurement.level;
      const relative = typeof carrier === 'number' ? `  ${fixed(level - carrier)} dBc` : '';
      this.cursorText = `${this.text(plot.data[0][index], 5)}  ${fixed(level)} ${scaleOf(this.scene.main.trace).unit}${relative}`;
    }
    if (this.cursorText !== before) this.onchange();
  }

  private drawBehind(plot: uPlot): void {
    const { ghost, highest, other } = this.scene;
    const layers = [
      [ghost, `${COLORS.ghost}b0`],
      [highest, COLORS.red],
      [other?.reading, COLORS.violet],
    ] as const;
    for (const [trace, color] of layers) {
      if (trace) withinPlot(plot, (frame) => drawTrace(frame, this.points(trace), color));
    }
  }

  private drawInFront(plot: uPlot): void {
    const { scene, markers } = this;
    const { reference } = markers.placed.state;
    const marked = scene.main && markers.marked(scene.main.trace.spectrum);
    const layers: ((frame: Frame) => unknown)[] = [
      (frame) => drawSfdrLine(frame, scene),
      (frame) => drawPredictions(frame, scene),
      (frame) => reference && drawMarker(frame, reference, 'R'),
      (frame) => marked && drawMarker(frame, marked, 'M'),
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
        { stroke: COLORS.trace, fill: `${COLORS.trace}14`, fillTo: -400, width: 1, points: { show: false } },
      ],
      hooks: {
        drawAxes: [(plot) => this.drawBehind(plot)],
        draw: [(plot) => this.drawInFront(plot)],
        setCursor: [(plot) => this.describeCursor(plot)],
        setSelect: [
          (plot) => {
            const { left, width } = plot.select;
            this.dragged = width > 4;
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
  for (let k = Math.max(0, nearest - 8); k <= Math.min(levels.length - 1, nearest + 8); k++) {
    if (levels[k] > levels[top] && Math.abs(pixelOf(k) - pixelOf(nearest)) <= 6) top = k;
  }
  return top;
}
