// NexusUI ships no types. These are the parts that the page uses.
declare module 'nexusui' {
  interface Widget<Change> {
    element: HTMLElement | SVGElement;
    on(event: 'change', listener: (change: Change) => void): void;
    colorize(part: 'accent' | 'fill' | 'light' | 'dark' | 'mediumLight' | 'mediumDark', color: string): void;
  }

  export interface Dial extends Widget<number> {
    value: number;
  }

  export interface Toggle extends Widget<boolean> {
    state: boolean;
  }

  export interface Piano extends Widget<{ note: number; state: boolean }> {
    keys: { note: number; color: 'w' | 'b'; state: boolean; parent: HTMLElement; pad: SVGRectElement }[];
    toggleKey(note: number, on: boolean): void;
  }

  type Maker<W, Options = object> = new (
    target: HTMLElement,
    options: { size: [number, number] } & Options,
  ) => W;

  const Nexus: {
    context: AudioContext;
    clock: { stop(): void };
    colors: Record<string, string>;
    Dial: Maker<Dial>;
    Toggle: Maker<Toggle>;
    Piano: Maker<Piano, { lowNote: number; highNote: number; mode?: string }>;
  };
  export default Nexus;
}
