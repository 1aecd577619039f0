import type { SourceNode, SourceOptions, SourceSettings } from '../../audio/source-node.ts';
import { NCO_KEYS } from '../state/fields.ts';
import { ncoSettings, settings } from '../state/settings.ts';
import { report } from '../widgets/notice.ts';
import { Fader } from './fader.ts';
import { mayRestart } from './recovery.ts';

function sourceSettings(): SourceSettings {
  return { ...ncoSettings(), output: settings.state.output };
}

/** A node that follows the page's NCO settings, and is made anew if its processor crashes. */
export class Source<Node extends SourceNode> {
  /** Read it at each use, since a crash replaces it. */
  node: Node;
  /** Resolves when the latest settings are sounding. */
  configured: Promise<void> = Promise.resolve();
  /** Called after a crash, when `node` is new and has forgotten all but its settings. */
  onrestart: () => void = () => {};
  private readonly create: (options: SourceOptions) => Node;
  private readonly fader = new Fader(1);

  constructor(create: (options: SourceOptions) => Node, destination: AudioNode) {
    this.create = create;
    this.fader.node.connect(destination);
    this.node = this.build();
    settings.watch([...NCO_KEYS, 'output'], () => {
      this.configured = this.node.configure(sourceSettings()).catch(report);
    });
  }

  private build(): Node {
    const node = this.create({ ...sourceSettings(), channels: 2 });
    node.connect(this.fader.node);
    node.ready.then(() => this.fader.fadeTo(1), report);
    node.onerror = () => {
      if (!mayRestart()) return;
      node.dispose();
      this.fader.mute();
      this.node = this.build();
      this.onrestart();
    };
    return node;
  }
}
