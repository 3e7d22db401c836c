import { median, sum } from 'simple-statistics';
import type { LinkFinder } from '../../core/links.js';
import { NO_PILOT, type RunHeader } from '../../core/records.js';
import { reported, secondsOf } from '../../core/units.js';
import { shortest } from '../frames.js';
import { pilotField, when, WHEN, type ExportTable } from './table.js';

/** To the precision of the positions that it follows from. */
function single(value: number): number {
  return shortest(Math.fround(value));
}

/** Without `linksOf`, the serving link's columns are empty. */
export function usersTable(header: RunHeader, linksOf: LinkFinder | null): ExportTable {
  const [hasSectors, hasBuildings] = [header.sites.sectors !== undefined, header.indoorShare > 0];
  return {
    columns: {
      ...WHEN,
      user: 'integer',
      user_id: 'text',
      x_m: 'real',
      y_m: 'real',
      speed_mps: 'real',
      cell: 'integer',
      pilot: 'integer',
      age_s: 'real',
      sinr_db: 'real',
      se_bps_per_hz: 'real',
      distance_m: 'real',
      gain_db: 'real',
      power_dbm: 'real',
      ...(hasSectors && { antenna_gain_db: 'real' }),
      ...(hasBuildings && { building_loss_db: 'real', floor: 'integer' }),
    },
    *rows({ frame }) {
      if (!frame) return;
      const { block, user, xM, yM, speedMps, cell, pilot, assignedBlock, sinrDb, se } = frame;
      const time = when(header, block);
      const links = linksOf?.(frame);
      for (let row = 0; row < user.length; row++) {
        const serving = links?.link(row, cell[row]);
        const indoors = links?.indoors(row);
        yield [
          ...time,
          user[row],
          header.userIds[user[row]],
          shortest(xM[row]),
          shortest(yM[row]),
          shortest(speedMps[row]),
          cell[row],
          pilotField(pilot[row]),
          secondsOf(header, block - assignedBlock[row]),
          pilot[row] === NO_PILOT ? null : shortest(sinrDb[row]),
          shortest(se[row]),
          serving && single(serving.distanceM),
          serving && single(serving.gainDb),
          links && single(links.powerDbm(row)),
          ...(hasSectors ? [links && single(links.antennaDb(row, cell[row]))] : []),
          ...(hasBuildings ? [links && single(indoors?.lossDb ?? 0), indoors?.floor ?? null] : []),
        ];
      }
    },
  };
}

export function linksTable(header: RunHeader, linksOf: LinkFinder): ExportTable {
  return {
    columns: {
      time_s: 'real',
      user: 'integer',
      cell: 'integer',
      gain_db: 'real',
      distance_m: 'real',
      angle_deg: 'real',
    },
    *rows({ frame }) {
      if (!frame) return;
      const timeS = secondsOf(header, frame.block);
      const links = linksOf(frame);
      for (const [row, user] of frame.user.entries()) {
        for (const cell of links.cells(row)) {
          const { gainDb, distanceM, angleDeg } = links.link(row, cell);
          yield [timeS, user, cell, single(gainDb), single(distanceM), single(angleDeg)];
        }
      }
    },
  };
}

interface CellTotals {
  readonly rows: number[];
  reassignments: number;
  handovers: number;
}

export function cellsTable(header: RunHeader): ExportTable {
  const { ids, xM, yM, sectors } = header.sites;
  const noTotals = (): CellTotals[] => ids.map(() => ({ rows: [], reassignments: 0, handovers: 0 }));
  let totals = noTotals();
  return {
    columns: {
      ...WHEN,
      cell: 'integer',
      site_id: 'text',
      x_m: 'real',
      y_m: 'real',
      users: 'integer',
      waiting: 'integer',
      se_bps_per_hz: 'real',
      min_sinr_db: 'real',
      median_sinr_db: 'real',
      reassignments: 'integer',
      handovers_in: 'integer',
      ...(sectors && { mast: 'integer', azimuth_deg: 'real' }),
    },
    *rows({ events, frame }) {
      for (const event of events) {
        if (event.type === 'rerun') totals[event.cell].reassignments += event.changes.length;
        else if (event.type === 'handover') totals[event.cell].handovers++;
      }
      if (!frame) return;
      const { block, cell: serving, pilot, sinrDb, se } = frame;
      serving.forEach((cell, row) => totals[cell].rows.push(row));
      for (const [cell, { rows, reassignments, handovers }] of totals.entries()) {
        const servedDb = rows.filter((row) => pilot[row] !== NO_PILOT).map((row) => shortest(sinrDb[row]));
        yield [
          ...when(header, block),
          cell,
          ids[cell],
          single(xM[cell]),
          single(yM[cell]),
          rows.length,
          rows.length - servedDb.length,
          reported(sum(rows.map((row) => se[row]))),
          Math.min(...servedDb),
          servedDb.length > 0 ? reported(median(servedDb)) : null,
          reassignments,
          handovers,
          ...(sectors ? [sectors.mast[cell], single(sectors.azimuthDeg[cell])] : []),
        ];
      }
      totals = noTotals();
    },
  };
}
