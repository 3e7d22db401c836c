import { medianSorted, sum } from 'simple-statistics';
import type { Contaminator, Inspection, Inspector, OwnSchemeGains, SinrCauses } from '../core/inspection.js';
import type { RunEvent, RunHeader } from '../core/records.js';
import { SCHEME_KEY, type Settings } from '../core/settings.js';
import { secondsOfTick } from '../core/ticks.js';
import { Recent, rowOf } from '../metrics/recent.js';
import type { Playback } from '../playback/playback.js';
import { windowTicks } from '../playback/tick-source.js';
import type { Canvas } from './drawing/canvas.js';
import type { Range } from './drawing/range.js';
import { label } from './drawing/text.js';
import type { CellOrder, View } from './view.js';

const MOST_SITES_ALWAYS_LISTED = 40;

/** A cell's churn is averaged over this long. */
export const CHURN_SPAN_S = 5;

export type Panel = (canvas: Canvas, scene: Scene) => void;

/**
 * What the panels draw: one moment of the run, and the viewer's choices. Costly values are computed only on request.
 */
export class Scene {
  readonly header: RunHeader;
  readonly recent: Recent;
  readonly timeS: number;

  constructor(
    readonly playback: Playback,
    readonly view: View,
    private readonly inspector: Inspector,
    readonly live: boolean,
    private readonly ownGains?: OwnSchemeGains,
  ) {
    const { header, ticks, index } = playback.window;
    this.header = header;
    this.recent = new Recent(header, ticks);
    this.timeS = secondsOfTick(header, index);
  }

  get inspection(): Inspection {
    return this.inspector(this.recent.frame, this.playback.window.controls);
  }

  get scheme(): string {
    return String(this.playback.window.settings.get(SCHEME_KEY));
  }

  /** The settings, including the changes that the next tick will bring. */
  get nextSettings(): Settings {
    return this.playback.window.settings.merge(this.playback.pending ?? {});
  }

  /** The run of the compared scheme. It is null if there is none, or while that run is catching up. */
  get other(): Recent | null {
    const { other } = this.playback;
    return other && new Recent(other.header, other.ticks);
  }

  /** The time axis of every history. */
  get rangeS(): Range {
    const spanS = secondsOfTick(this.header, windowTicks(this.header) - 1);
    const endS = Math.max(this.timeS, spanS);
    return [endS - spanS, endS];
  }

  /** The cells that the table lists, in order. One without a value comes last, and a sparse network's empty ones are left out. */
  get cells(): readonly number[] {
    const { order, descending } = this.view;
    const all = [...this.header.sites.ids.keys()];
    const { cellUsers } = this.recent.now;
    const cells = this.isSparse ? all.filter((cell) => cellUsers[cell] > 0 || cell === this.cell) : all;
    const keys = all
      .map((cell) => (descending ? -1 : 1) * this.cellValue(order, cell))
      .map((key) => (Number.isNaN(key) ? Infinity : key));
    return cells.sort((a, b) => keys[a] - keys[b] || a - b);
  }

  /** NaN where there is nothing to measure. */
  cellValue(name: CellOrder, cell: number): number {
    const { recent } = this;
    const { se, sinrDb, pilot } = recent.frame;
    switch (name) {
      case 'cell':
        return cell;
      case 'users':
        return recent.now.cellUsers[cell];
      case 'least':
        return recent.now.cellLeastDb[cell];
      case 'median': {
        const servedDb = recent.rowsOf(cell).flatMap((row) => (pilot[row] < 0 ? [] : sinrDb[row]));
        return servedDb.length > 0 ? medianSorted(servedDb.sort((a, b) => a - b)) : NaN;
      }
      case 'se':
        return sum(recent.rowsOf(cell).map((row) => se[row]));
      case 'churn':
        return recent.rate(
          (stats) => stats.cellChanges[cell],
          (stats) => stats.cellUsers[cell],
          recent.startOf(CHURN_SPAN_S),
        );
      case 'fresh':
        if (this.header.customScheme && this.scheme === this.header.scheme)
          return this.ownGains?.gainSe(recent.frame, this.playback.window.controls, cell) ?? NaN;
        return this.inspection.freshGainSe(cell, this.scheme) ?? NaN;
    }
  }

  /** The selected cell; on a user's page, the one that serves that user. */
  get cell(): number {
    const row = this.view.page === 'user' ? rowOf(this.recent.frame, this.view.user) : -1;
    return row < 0 ? this.view.cell : this.recent.frame.cell[row];
  }

  get cellUsers(): number[] {
    return this.recent.rowsOf(this.cell).map((row) => this.recent.frame.user[row]);
  }

  /** The selected user, or −1. On a cell's page, the first user stands in for one who has left. */
  get user(): number {
    const { page, user } = this.view;
    if (page !== 'cell') return page === 'user' ? user : -1;
    return this.cellUsers.includes(user) ? user : (this.cellUsers[0] ?? -1);
  }

  /** The sites that serve the selected user, with its master first. Empty if there is only that one. */
  get cluster(): number[] {
    const { frame } = this.recent;
    const row = this.user < 0 ? -1 : rowOf(frame, this.user);
    const size = this.header.clusterSites;
    return row < 0 ? [] : [...frame.cluster.subarray(row * size, (row + 1) * size)];
  }

  /** Whether many sites have few users, so that most cells are empty. */
  get isSparse(): boolean {
    const sites = this.header.sites.ids.length;
    return sites > MOST_SITES_ALWAYS_LISTED && this.recent.now.users < sites;
  }

  get sinrCauses(): SinrCauses | null {
    return this.user < 0 ? null : this.inspection.sinrCauses(this.user);
  }

  get contaminators(): readonly Contaminator[] {
    return this.sinrCauses?.contaminators ?? [];
  }

  get subject(): string {
    return this.view.page === 'user' ? `user ${this.userName(this.user)}` : `cell ${this.cell}`;
  }

  /** Whether an event concerns the selected cell or, on a user's page, that user. A change of settings concerns all. */
  get concerns(): (event: RunEvent) => boolean {
    const { cell, user } = this;
    const ofUser = this.view.page === 'user';
    return (event) => {
      if (event.type === 'control') return true;
      if (event.type === 'rerun')
        return event.changes.some((change) => (ofUser ? change.user === user : event.cell === cell));
      if (ofUser) return event.user === user;
      return event.cell === cell || (event.type === 'handover' && event.fromCell === cell);
    };
  }

  userName(user: number, width?: number): string {
    return label(this.header.userIds[user], width);
  }

  /** The site's name in the site list, or null if it has only the cell's number. */
  siteName(cell: number, width?: number): string | null {
    const id = this.header.sites.ids[cell];
    return id === String(cell) ? null : label(id, width);
  }
}
