import type { NcoSettings } from '../../core/settings.ts';
import type { Table } from '../../core/table.ts';
import { buildTable } from '../../core/waveform-table.ts';

/** A table, and the BlockPlayer's notes on its copy in the kernel's memory. */
export interface SharedTable extends Table {
  /** The first byte of its last copy, or 0. The copy is there while the player is in the same `generation`. */
  start: number;
  generation: number;
  /** The samples that have been asked of it since it last had a copy. */
  demand: number;
}

/** More kinds of NCO than a program makes in turn. */
const MAX_TABLES = 16;

/** The latest tables, oldest first. The garbage collector may take the list, which then costs one more build of each. */
let recent: WeakRef<Map<string, SharedTable>> | undefined;

/** The table for valid settings, which is built only if no NCO was made with them lately. */
export function sharedTable(settings: NcoSettings): SharedTable {
  const tables = recent?.deref() ?? new Map<string, SharedTable>();
  if (tables.size === 0) recent = new WeakRef(tables);
  // By value, since a caller may change a waveform's list between two NCOs. A bank's NCOs often differ in seed alone.
  const key = JSON.stringify({ ...settings, seed: undefined });
  const known = tables.get(key);
  if (known) return known;
  const { entries, bands, isSine } = buildTable(settings);
  const table = { entries, bands, isSine, start: 0, generation: 0, demand: 0 };
  tables.set(key, table);
  if (tables.size > MAX_TABLES) tables.delete(tables.keys().next().value as string);
  return table;
}
