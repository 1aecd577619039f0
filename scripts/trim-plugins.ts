// The page's two widget libraries come as bundles that no bundler can trim by itself.
import type { Plugin } from 'vite';

type Trimmer = Pick<Plugin, 'name' | 'transform'>;

const NEXUS_ENTRY = `
import Dial from './interfaces/dial.js';
import Toggle from './interfaces/toggle.js';
export { default as Piano } from './interfaces/piano.js';
const Nexus = { Dial, Toggle, colors: {} };
export const colors = () => Nexus.colors;
export default Nexus;
`;

/** The package names a CommonJS bundle as its entry, for which the dev server would look for exports elsewhere. */
export const NEXUS_ALIAS = { find: /^nexusui$/, replacement: 'nexusui/lib/main.js' };

/**
 * Builds NexusUI from its source, with only the three widgets that the page draws. Its own bundle has twenty, and
 * starts an AudioContext and a clock as it loads.
 */
export function nexus(): Trimmer {
  return {
    name: 'phasewheel-nexus',
    transform: {
      filter: { id: /\/nexusui\/lib\// },
      handler(source, id) {
        const code = id.includes('/lib/main.js')
          ? NEXUS_ENTRY
          : source
              // The page listens to none of the widgets' events.
              .replace("require('events')", 'class { on() {} emit() {} }')
              // The source counts on Babel to make `require` give a module's default export.
              .replace(/^let (\w+) = require\(('.+')\);/gm, 'import $1 from $2;');
        return { code, map: null, moduleSideEffects: false };
      },
    },
  };
}

/** Lets go of uPlot's steps, bars, splines and joining of tables, since the spectrum is drawn with plain lines. */
export function uplot(): Trimmer {
  return {
    name: 'phasewheel-uplot',
    transform: {
      filter: { id: /\/uPlot\.esm\.js/ },
      handler: (source) => ({
        code: source.replace(/^\t(\(paths\.(stepped|bars|spline) |uPlot\.join ).*/gm, ''),
        map: null,
      }),
    },
  };
}
