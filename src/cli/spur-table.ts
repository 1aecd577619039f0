import type { Spur } from '../analysis/measurement.ts';

const ROWS = 10;

export function spurTable(spurs: Spur[]): string {
  const row = (frequency: string, level: string): string => frequency.padStart(18) + level.padStart(12);
  const rows = spurs
    .slice(0, ROWS)
    .map(({ frequency, level }) => row(frequency.toFixed(3), level.toFixed(2)));
  return [row('spur, Hz', 'level, dBc'), ...rows].join('\n');
}
