import './bench.css';
import './tools.css';
import { Store } from '../../engine/store.ts';
import { el } from '../dom.ts';
import type { Page } from '../page.ts';
import { bindTo } from '../widgets/binding.ts';
import type { FileKind } from '../widgets/file-input.ts';
import { tabs } from '../widgets/tabs.ts';
import { CAPTURE_ENDINGS, Shelf } from './captures/shelf.ts';
import { capturesView } from './captures/view.ts';
import { datapathDiagram } from './datapath/diagram.ts';
import { chipView } from './hardware/ad9837.ts';
import { calculatorView } from './hardware/calculator.ts';
import { designerView } from './hardware/designer.ts';
import { exportView } from './hardware/export.ts';
import { imagesView } from './views/images.ts';
import { scopeView, waterfallView, wheelView } from './views/plots.ts';
import { spursView } from './views/spurs.ts';

export function benchWorkspace(page: Page): HTMLElement {
  const open = new Store({ tool: 'Spurs' });
  const shelf = new Shelf(page);
  const revealed = new WeakSet<File[]>();
  const captureFile: FileKind = {
    endings: CAPTURE_ENDINGS,
    open(file, batch) {
      // Once for all that came together, so that the user may go elsewhere while they are measured.
      if (!revealed.has(batch)) {
        revealed.add(batch);
        page.settings.set({ workspace: 'bench' });
        open.set({ tool: 'Captures' });
        // On a phone the tools lie below the datapath.
        tools.scrollIntoView({ block: 'nearest' });
      }
      return shelf.open(file, batch);
    },
  };
  page.drops.accept(captureFile);

  const views = {
    Spurs: spursView,
    Scope: scopeView,
    Wheel: wheelView,
    Waterfall: waterfallView,
    Images: imagesView,
    Captures: () => capturesView(page, shelf, captureFile),
    Calculator: calculatorView,
    Designer: designerView,
    AD9837: chipView,
    Export: exportView,
  };
  const entries = Object.entries(views).map(([label, build]) => {
    const content = el('div', { class: 'tool-holder' });
    // Each is built when it is first opened.
    open.watch(['tool'], ({ tool }) => tool === label && !content.firstChild && content.append(build(page)));
    return { value: label, label, content };
  });
  const tools = el(
    'section',
    { class: 'card tools', 'aria-label': 'Tools' },
    ...tabs(bindTo(open, 'tool', { label: 'Tools', help: 'the tool that is open' }), entries),
  );
  return el(
    'div',
    { class: 'workspace bench' },
    datapathDiagram(page.engine),
    el('div', { class: 'picture' }, page.screen.slot()),
    tools,
  );
}
