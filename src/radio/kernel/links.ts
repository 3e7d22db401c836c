import type { Layout } from '../../geometry/layout.js';
import type { Point } from '../../geometry/hex.js';
import type { Lines } from '../../geometry/lines.js';
import { TABLE_BITS } from '../propagation/field.js';
import type { Floats, GainRow, Gains, PilotSums } from '../gains.js';
import { columnsInOrder, wholeGroups, type Columns } from './gain-table.js';
import { plainKernel } from './plain.js';
import { simdKernel } from './simd-setup.js';
import { localPoint, type Kernel, type KernelSetup, type UserMath } from './kernel.js';
import { Nearby } from './nearby.js';
import { sitesByGroup } from './site-order.js';

export interface LinkSettings extends Pick<
  KernelSetup,
  'propagation' | 'maxUsers' | 'summedPilots' | 'errorDb'
> {
  readonly layout: Layout;
  /** How many sites each user has a link to; at least eight, unless that is all of them. */
  readonly linkedSites: number;
  readonly kernel: 'simd' | 'plain';
}

/** The gains between the sites and users who move. */
export class Links implements Gains {
  readonly longestRow: number;
  readonly distant: Nearby | null;
  private readonly columns: Columns;
  /** Each user's largest gain. */
  readonly strongest: Floats;
  /** For whoever moves the users to write to. */
  readonly lines: Lines;
  readonly userMath: UserMath;
  private readonly kernel: Kernel;
  private readonly setup: KernelSetup;

  constructor({ layout, linkedSites, kernel, ...settings }: LinkSettings) {
    const { centre, area, cells: sites } = layout;
    const columns = (this.columns = columnsInOrder(sitesByGroup(layout)));
    const width = Math.min(columns.count, wholeGroups(linkedSites));
    this.longestRow = Math.min(width, sites);
    const points = layout.ids.map((_, site) =>
      localPoint(centre, area.torus, layout.xM[site], layout.yM[site]),
    );
    const siteXM = Float64Array.from(
      { length: columns.count },
      (_, column) => points[columns.cellOf[column]]?.xM ?? 0,
    );
    const siteYM = Float64Array.from(
      { length: columns.count },
      (_, column) => points[columns.cellOf[column]]?.yM ?? 0,
    );
    const setup = (this.setup = { ...settings, centre, width, columns, sites, siteXM, siteYM });
    this.kernel = (kernel === 'simd' ? simdKernel : plainKernel)(setup);
    this.userMath = this.kernel;
    this.lines = this.kernel.lines;
    this.strongest = this.kernel.strongest;
    this.distant = width < this.columns.count ? new Nearby(setup, this.kernel) : null;
  }

  /**
   * Moves the users from `first` up to but not including `end` along their lines; `compute` then gives them gains. Each keeps its link
   * to its `cell`. A user in no cell is taken for absent.
   */
  place(first: number, end: number, timeS: number, cell: Int32Array): void {
    const { kernel, distant } = this;
    const { columnOf } = this.columns;
    kernel.place(first, end, timeS);
    for (let userIndex = first; distant && userIndex < end; userIndex++) {
      if (cell[userIndex] >= 0) distant.follow(userIndex, columnOf[cell[userIndex]]);
    }
  }

  /** After `place`, gives gains to a newcomer who is in no cell yet. */
  computeNew(userIndex: number): void {
    this.distant?.follow(userIndex, -1);
    this.compute(userIndex, userIndex + 1);
  }

  /** For users that never move: puts the first ones, all in cells, at these places, whatever their places before. */
  placeAfresh(at: Record<'xM' | 'yM', ArrayLike<number>>, cell: Int32Array): void {
    this.lines.xM.set(at.xM);
    this.lines.yM.set(at.yM);
    this.kernel.place(0, cell.length, 0);
    cell.forEach((site, userIndex) => this.distant?.settleNear(userIndex, this.columns.columnOf[site]));
  }

  /** Picks the user's errors by 32 random bits. */
  drawErrors(userIndex: number, bits: number): void {
    this.kernel.errorIndex[userIndex] = bits >>> (32 - TABLE_BITS);
  }

  /** The users from `first` up to but not including `end`. */
  compute(first: number, end: number): void {
    this.kernel.computeGains(first, end);
  }

  /** Makes sure that the user's row has this site. */
  include(userIndex: number, site: number): void {
    if (!this.distant || this.kernel.table.linkOf(userIndex, site) >= 0) return;
    this.distant.list(userIndex, this.columns.columnOf[site]);
    this.compute(userIndex, userIndex + 1);
  }

  row(userIndex: number): GainRow {
    return this.kernel.table.row(userIndex);
  }

  gainTo(userIndex: number, cell: number): number {
    return this.kernel.table.gainTo(userIndex, cell);
  }

  /** Where a user is, as seen from the nearest image of a site. */
  offsetFrom(site: number, userIndex: number): Point {
    const { siteXM, siteYM, propagation } = this.setup;
    const column = this.columns.columnOf[site];
    const from = { xM: siteXM[column], yM: siteYM[column] };
    return localPoint(from, propagation.torus, this.kernel.xM[userIndex], this.kernel.yM[userIndex]);
  }

  /** The angle at which a cell's array sees a user, anticlockwise from its broadside. */
  arrayAngleRad(userIndex: number, cell: number): number {
    const { xM, yM } = this.offsetFrom(cell, userIndex);
    return Math.atan2(yM, xM);
  }

  /** One of a user's images; with wrap-around it may lie just outside the cells. */
  position(userIndex: number): Point {
    const { centre } = this.setup;
    return { xM: centre.xM + this.kernel.xM[userIndex], yM: centre.yM + this.kernel.yM[userIndex] };
  }

  strongestSite(userIndex: number): number {
    const { cells, gains } = this.row(userIndex);
    return cells[gains.indexOf(this.strongest[userIndex])];
  }

  newSums(pilots: number): PilotSums {
    return this.kernel.newSums(pilots);
  }
}
