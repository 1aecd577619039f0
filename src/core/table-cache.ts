import { Datapath } from './datapath.ts';
import type { NcoSettings } from './settings.ts';
import type { Table } from './table.ts';
import { buildTable, haveSameTable } from './waveform-table.ts';

/** Keeps the last table, since a large one is slow to build and most changes of settings leave it as it is. */
export class TableCache {
  private last: { nco: NcoSettings; table: Table } | undefined;

  /** Throws, as `buildTable` does, if the waveform does not fit the settings. */
  get(nco: NcoSettings): Table {
    if (!this.last || !haveSameTable(this.last.nco, nco)) this.last = { nco, table: buildTable(nco) };
    return this.last.table;
  }

  datapathOf(nco: NcoSettings): Datapath {
    return new Datapath(nco, this.get(nco));
  }
}
