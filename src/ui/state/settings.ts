import { checkField, defaultsOf, pickFields } from '../../core/fields.ts';
import { NCO_FIELDS, type NcoSettings, resolveSettings } from '../../core/settings.ts';
import type { Table } from '../../core/table.ts';
import { buildTable, haveSameTable } from '../../core/waveform-table.ts';
import { frequencyToFcw } from '../../core/words.ts';
import { NCO_KEYS, PAGE_FIELDS, type PageSettings } from './fields.ts';
import { Store } from './store.ts';

let built: { nco: NcoSettings; table: Table } | undefined;

/** Keeps the last table, since a large one is slow to build and several views read it. */
export function tableFor(nco: NcoSettings): Table {
  if (!built || !haveSameTable(built.nco, nco)) built = { nco, table: buildTable(nco) };
  return built.table;
}

/** The one store of settings. All of it goes into links and presets. */
export const settings = new Store<PageSettings>(defaultsOf(PAGE_FIELDS), (next, changed) => {
  for (const key of changed) checkField(key, PAGE_FIELDS[key], next[key]);
  // Only building the table shows whether the waveform fits its storage.
  if (NCO_KEYS.some((key) => changed.includes(key))) tableFor(resolveSettings(ncoSettings(next)));
});

export function ncoSettings(state: NcoSettings = settings.state): NcoSettings {
  return pickFields(NCO_FIELDS, state);
}

/** The test tone's FCW. */
export function toneFcw(
  { cycles, accumulatorBits }: Pick<PageSettings, 'cycles' | 'accumulatorBits'> = settings.state,
): number {
  return frequencyToFcw(cycles, 1, accumulatorBits);
}
