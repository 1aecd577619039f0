import './datapath.css';
import { el } from '../../dom.ts';
import type { Tab } from '../../widgets/tabs.ts';
import { blockDiagram } from './diagram.ts';
import { phaseWheel } from './wheel.ts';

function build(): HTMLElement {
  const [face, controls] = phaseWheel();
  return el('div', { class: 'datapath' }, face, controls, blockDiagram());
}

export const tab: Tab = { label: 'Datapath', build };
