import Nexus from 'nexusui';
import { COLORS } from '../styles/colors.ts';

/** Call it before any widget is made. */
export function prepareNexus(): void {
  Object.assign(Nexus.colors, {
    accent: COLORS.trace,
    fill: COLORS.well,
    light: '#fff',
    dark: '#333',
    mediumLight: '#ccc',
    mediumDark: '#666',
  });
}
