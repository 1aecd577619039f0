export interface Curve {
  name: string;
  /** Eb/N0 in dB, and the bit error rate there. */
  measured: [number, number][];
  theory: [number, number][];
}

const COLORS = ['#0b7a63', '#b35c00', '#6543c9'];
const x = (ebN0: number): string => (60 + 45 * (ebN0 - 2)).toFixed(1);
const y = (ber: number): string => (20 - 80 * (Math.log10(ber) + 1)).toFixed(1);

function grid(): string[] {
  const across = [1, 2, 3, 4].map(
    (decade) =>
      `<path d="M60 ${y(10 ** -decade)}H600" stroke="#ddd"/><text x="52" y="${y(10 ** -decade)}" dy="4" text-anchor="end">1e-${decade}</text>`,
  );
  const down = [2, 4, 6, 8, 10, 12, 14].map(
    (ebN0) =>
      `<path d="M${x(ebN0)} 20V260" stroke="#ddd"/><text x="${x(ebN0)}" y="278" text-anchor="middle">${ebN0}</text>`,
  );
  return [...across, ...down];
}

function draw({ name, measured, theory }: Curve, index: number): string {
  const line = theory
    .filter(([, ber]) => ber >= 1e-4 && ber <= 0.1)
    .map(([ebN0, ber]) => `${x(ebN0)},${y(ber)}`);
  const dots = measured.map(([ebN0, ber]) => `<circle cx="${x(ebN0)}" cy="${y(ber)}" r="3.5"/>`);
  const label = `<text x="530" y="${42 + 18 * index}">● ${name}</text>`;
  return `<g fill="${COLORS[index]}"><polyline points="${line.join(' ')}" fill="none" stroke="#777"/>${dots.join('')}${label}</g>`;
}

export function berChart(curves: Curve[]): string {
  return [
    '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 620 310" width="620" font-family="sans-serif" font-size="13" role="img">',
    '<title>Bit error rate against Eb/N0</title>',
    '<rect width="620" height="310" fill="#fff"/>',
    ...grid(),
    ...curves.map(draw),
    '<text x="330" y="300" text-anchor="middle">Eb/N0, dB (dots are measured, lines are theory)</text>',
    '</svg>\n',
  ].join('\n');
}
