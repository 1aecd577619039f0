import { clamp, mean } from '../../base/statistics.ts';
import { fullScale, unfold } from '../../core/table.ts';
import { sampleWaveform } from '../../core/waveform-shape.ts';
import type { Engine } from '../../engine/engine.ts';
import { NCO_KEYS } from '../../engine/settings/fields.ts';
import type { Settings } from '../../engine/settings/settings.ts';
import { bind } from '../bindings.ts';
import { COLORS } from '../styles/colors.ts';
import { change, showAvailability } from '../widgets/binding.ts';
import { canvasPlot, drawGraticule, drawLine, type Pixel, type Plot } from '../widgets/canvas.ts';
import { onDemand } from '../widgets/frames.ts';
import { attempt } from '../widgets/notice.ts';

/** A drawn cycle goes into the page's address, so it is kept short. */
const DRAWN_POINTS = 128;
/** More entries than this would share their pixels. */
const MAX_SHOWN_ENTRIES = 1024;
/** The share of the plot's height from zero to full scale. */
const REACH = 0.46;

/** The table itself, entry by entry; of a band-limited one, the richest band. */
function tableOutline(settings: Settings, width: number, height: number): Pixel[] {
  const { phaseBits, amplitudeBits, storage } = settings.state;
  const { entries, bands } = settings.tables.get(settings.state);
  const richest = entries.subarray(-entries.length / bands);
  const size = 2 ** phaseBits;
  const shown = Math.min(size, MAX_SHOWN_ENTRIES);
  return Array.from({ length: shown }).flatMap((_, k) => {
    const address = (k * size) / shown;
    const entry = storage === 'quarter' ? unfold(richest, size / 4, address) : richest[address];
    const y = height * (0.5 - (REACH * entry) / fullScale(amplitudeBits));
    return [k, k + 1].map((edge): Pixel => [(edge * width) / shown, y]);
  });
}

/** Shows the table, and takes a new cycle drawn over it. */
export function drawingPad(engine: Engine): Plot {
  const { settings } = engine;
  const waveform = bind(engine, 'waveform');
  let stroke: { cycle: number[]; index: number; value: number } | undefined;
  const description = 'One cycle of the table. Drag across it to draw your own.';
  const plot = canvasPlot(description, (pen, width, height) => {
    drawGraticule(pen, width, height, 4, 2);
    const x = (k: number): number => (k * width) / (DRAWN_POINTS - 1);
    const drawn = stroke?.cycle.map((value, k): Pixel => [x(k), height * (0.5 - REACH * value)]);
    if (drawn) drawLine(pen, drawn, COLORS.amber, 1.5);
    else drawLine(pen, tableOutline(settings, width, height), COLORS.trace, 1.5);
  });
  const { element } = plot;
  const load = (): void => {
    if (!stroke) return;
    // DC is silent, would take headroom, and would thump at each note.
    const offset = mean(stroke.cycle);
    const cycle = stroke.cycle.map((value) => Number((value - offset).toFixed(4)));
    attempt(() => change(waveform, { cycle }));
  };
  // A pointer can move many times in one frame, and each load builds a table.
  const loadSoon = onDemand(element, load);
  const locate = ({ clientX, clientY }: PointerEvent): { index: number; value: number } => {
    const { left, top, width, height } = element.getBoundingClientRect();
    const index = Math.round(clamp((clientX - left) / width, 0, 1) * (DRAWN_POINTS - 1));
    return { index, value: clamp((0.5 - (clientY - top) / height) / REACH, -1, 1) };
  };
  const extend = (event: PointerEvent): void => {
    if (!stroke) return;
    const { index, value } = locate(event);
    const distance = Math.abs(index - stroke.index);
    for (let k = 0; k <= distance; k++) {
      stroke.cycle[index + Math.sign(stroke.index - index) * k] =
        value + ((stroke.value - value) * k) / (distance || 1);
    }
    Object.assign(stroke, { index, value });
    loadSoon();
    plot.redraw();
  };
  element.classList.add('drawing-pad');
  element.addEventListener('pointerdown', (event) => {
    element.setPointerCapture(event.pointerId);
    const shape = [...sampleWaveform(settings.state.waveform, DRAWN_POINTS)];
    const peak = Math.max(...shape.map(Math.abs)) || 1;
    stroke = { cycle: shape.map((value) => value / peak), ...locate(event) };
    extend(event);
  });
  element.addEventListener('pointermove', extend);
  element.addEventListener('lostpointercapture', () => {
    load();
    stroke = undefined;
    plot.redraw();
  });
  settings.watch(NCO_KEYS, plot.redraw);
  showAvailability(waveform, element, []);
  return plot;
}
