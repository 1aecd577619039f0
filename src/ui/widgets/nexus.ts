import Nexus from 'nexusui';
import { COLORS } from '../styles/colors.ts';

// Importing NexusUI starts an AudioContext and a clock, and its widgets need neither.
Nexus.clock.stop();
Nexus.context.close().catch(() => {});
Object.assign(Nexus.colors, { accent: COLORS.trace, fill: COLORS.well });

export { Nexus };
