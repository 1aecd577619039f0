// NexusUI ships no types. These are the parts that the page uses, and all that scripts/trim-plugins.ts builds.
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

  /** Apart from the others, so that it is fetched only with a workspace that has a piano. */
  export const Piano: Maker<Piano, { lowNote: number; highNote: number }>;

  const Nexus: {
    colors: Record<string, string>;
    Dial: Maker<Dial>;
    Toggle: Maker<Toggle>;
  };
  export default Nexus;
}
