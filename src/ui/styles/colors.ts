/** For canvases and NexusUI, which cannot use the variables of base.css. Keep the two alike. */
export const COLORS = {
  screen: '#070b0d',
  well: '#0d1215',
  grid: '#18242a',
  line: '#2c373e',
  text: '#dce5e8',
  muted: '#93a3ab',
  trace: '#5fe3c0',
  amber: '#ffb454',
  ghost: '#7f8f98',
  red: '#ff8a80',
  violet: '#b79cff',
};

export const PLOT_FONT = '11px ui-monospace, "SF Mono", Menlo, Consolas, "DejaVu Sans Mono", monospace';
