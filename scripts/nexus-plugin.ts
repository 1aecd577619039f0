import type { Plugin } from 'vite';

const ENTRY = `
import Dial from '../lib/interfaces/dial.js';
import Piano from '../lib/interfaces/piano.js';
import Toggle from '../lib/interfaces/toggle.js';
const Nexus = { Dial, Piano, Toggle, colors: {} };
export const colors = () => Nexus.colors;
export default Nexus;
`;

/**
 * Builds NexusUI from its source, with only the three widgets that the page draws. Its own bundle has twenty, and
 * starts an AudioContext and a clock as it loads.
 */
export function nexus(): Pick<Plugin, 'name' | 'transform'> {
  return {
    name: 'phasewheel-nexus',
    transform: {
      filter: { id: /\/nexusui\/(dist|lib)\// },
      handler(source, id) {
        const code = id.includes('/nexusui/dist/')
          ? ENTRY
          : source
              .replace("from '../main'", "from '../../dist/NexusUI.js'")
              // The page listens to none of the widgets' events.
              .replace("require('events')", 'class { on() {} emit() {} }')
              // The source counts on Babel to make `require` give a module's default export.
              .replace(/^let (\w+) = require\(('.+')\);/gm, 'import $1 from $2;');
        return { code, map: null };
      },
    },
  };
}
