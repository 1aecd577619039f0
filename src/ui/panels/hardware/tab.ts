import './hardware.css';
import { type Tab, tabs } from '../../widgets/tabs.ts';
import { chipPanel } from './ad9837.ts';
import { calculatorPanel } from './calculator.ts';
import { designerPanel } from './designer.ts';
import { exportPanel } from './export.ts';

function build(): HTMLElement {
  const bench = tabs('Hardware tools', [
    { label: 'Calculator', build: calculatorPanel },
    { label: 'Designer', build: designerPanel },
    { label: 'AD9837', build: chipPanel },
    { label: 'Export', build: exportPanel },
  ]);
  bench.classList.add('hardware');
  return bench;
}

export const tab: Tab = { label: 'Hardware', build };
