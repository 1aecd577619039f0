import { clamp } from '../../base/statistics.ts';
import type { Engine } from '../../engine/engine.ts';
import type { PageSettings } from '../../engine/settings/fields.ts';
import { availabilityOf } from '../bindings.ts';
import { COLORS } from '../styles/colors.ts';
import { checkAvailable, showAvailability } from '../widgets/binding.ts';
import { canvasPlot, drawBox, drawDot, drawLabel } from '../widgets/canvas.ts';
import { attempt } from '../widgets/notice.ts';

/** The span of the dials, and of a drag. */
export const STAGE_SECONDS: [number, number] = [0.001, 10];
const INSET = 10;
/** Of the width: the most that a timed stage takes, the least, and what the sustain takes. */
const SHARE = { longest: 0.29, shortest: 0.02, sustain: 0.13 };

type Handle = 'attack' | 'decay' | 'release';
type Stages = Record<Handle, { from: number; to: number; level: number }>;

const [LEAST, MOST] = STAGE_SECONDS;
const SHARE_SPAN = SHARE.longest - SHARE.shortest;

/** Times lie on a logarithmic scale, so that a click and a swell can both be set by hand. */
function shareOf(seconds: number): number {
  return SHARE.shortest + SHARE_SPAN * clamp(Math.log(seconds / LEAST) / Math.log(MOST / LEAST), 0, 1);
}

function secondsOf(share: number): number {
  const position = clamp((share - SHARE.shortest) / SHARE_SPAN, 0, 1);
  return Number((LEAST * (MOST / LEAST) ** position).toPrecision(2));
}

/** Where each timed stage begins and ends, as shares of the width, and the level that it ends on. */
function stagesOf({ attack, decay, sustain, release }: PageSettings): Stages {
  const peak = shareOf(attack);
  const held = peak + shareOf(decay);
  const lifted = held + SHARE.sustain;
  return {
    attack: { from: 0, to: peak, level: 1 },
    decay: { from: peak, to: held, level: sustain },
    release: { from: lifted, to: lifted + shareOf(release), level: 0 },
  };
}

/** The envelope, with a handle to drag at the end of each stage. Its dials do the same from the keyboard. */
export function envelopeEditor(engine: Engine): HTMLElement {
  const { settings } = engine;
  const availability = availabilityOf(engine, 'attack');
  let dragged: Handle | undefined;
  const description = 'Envelope. Drag its points to set attack, decay, sustain and release.';
  const plot = canvasPlot(description, (pen, width, height) => {
    const x = (share: number): number => INSET + share * (width - 2 * INSET);
    const y = (level: number): number => height - INSET - level * (height - 2 * INSET);
    const stages = stagesOf(settings.state);
    const { attack, decay, release } = stages;
    pen.beginPath();
    pen.moveTo(x(0), y(0));
    pen.lineTo(x(attack.to), y(1));
    // Both falls are parabolas, as the voices play them.
    pen.quadraticCurveTo(x((decay.from + decay.to) / 2), y(decay.level), x(decay.to), y(decay.level));
    pen.lineTo(x(release.from), y(decay.level));
    pen.quadraticCurveTo(x((release.from + release.to) / 2), y(0), x(release.to), y(0));
    Object.assign(pen, { fillStyle: `${COLORS.trace}22`, strokeStyle: COLORS.trace, lineWidth: 1.5 });
    pen.fill();
    pen.stroke();
    drawBox(pen, [Math.round(x(release.from)), 0, 1, height], COLORS.line);
    drawLabel(pen, 'key up', x(release.from) + 5, INSET);
    for (const [handle, { to, level }] of Object.entries(stages))
      drawDot(pen, [x(to), y(level)], handle === dragged ? 7 : 5, COLORS.amber);
  });
  const { element } = plot;
  const locate = ({ clientX, clientY }: PointerEvent): { share: number; level: number; aspect: number } => {
    const { left, bottom, width, height } = element.getBoundingClientRect();
    const [across, up] = [width - 2 * INSET, height - 2 * INSET];
    return {
      share: (clientX - left - INSET) / across,
      level: (bottom - INSET - clientY) / up,
      aspect: up / across,
    };
  };
  element.classList.add('envelope');
  element.addEventListener('pointerdown', (event) =>
    attempt(() => {
      checkAvailable(availability);
      const { share, level, aspect } = locate(event);
      const stages = stagesOf(settings.state);
      const distance = (handle: Handle): number =>
        Math.hypot(stages[handle].to - share, aspect * (stages[handle].level - level));
      [dragged] = (Object.keys(stages) as Handle[]).sort((a, b) => distance(a) - distance(b));
      element.setPointerCapture(event.pointerId);
      plot.redraw();
    }),
  );
  element.addEventListener('pointermove', (event) => {
    if (!dragged) return;
    const { share, level } = locate(event);
    const sustain = dragged === 'decay' ? { sustain: Number(clamp(level, 0, 1).toFixed(2)) } : {};
    settings.set({ [dragged]: secondsOf(share - stagesOf(settings.state)[dragged].from), ...sustain });
  });
  element.addEventListener('lostpointercapture', () => {
    dragged = undefined;
    plot.redraw();
  });
  settings.watch(['attack', 'decay', 'sustain', 'release'], plot.redraw);
  showAvailability(availability, element, []);
  return element;
}
