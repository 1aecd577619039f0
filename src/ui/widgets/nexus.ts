import Nexus from 'nexusui';
import { COLORS } from '../styles/colors.ts';

/** Call it before any widget is made. Importing NexusUI starts an AudioContext and a clock, and they need neither. */
export function prepareNexus(): void {
  Nexus.clock.stop();
  Nexus.context.close().catch(() => {});
  Object.assign(Nexus.colors, { accent: COLORS.trace, fill: COLORS.well });
}
