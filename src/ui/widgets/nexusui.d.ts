// NexusUI ships no types. These are the parts that the page uses, and all that scripts/nexus-plugin.ts builds.
declare module 'nexusui' {
  export interface Dial {
    value: number;
  }

  export interface Toggle {
    state: boolean;
  }

  export interface Piano {
    colorize(part: 'light' | 'dark' | 'mediumLight', color: string): void;
    keys: { note: number; color: 'w' | 'b'; state: boolean; parent: HTMLElement; pad: SVGRectElement }[];
    toggleKey(note: number, on: boolean): void;
  }

  type Maker<W, Options = object> = new (
    target: HTMLElement,
    options: { size: [number, number] } & Options,
  ) => W;

  const Nexus: {
    colors: Record<string, string>;
    Dial: Maker<Dial>;
    Toggle: Maker<Toggle>;
    Piano: Maker<Piano, { lowNote: number; highNote: number }>;
  };
  export default Nexus;
}
