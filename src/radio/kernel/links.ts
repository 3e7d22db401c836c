import type { Point } from '../../geometry/hex.js';
import type { Layout } from '../../geometry/layout.js';
import type { Lines } from '../../geometry/lines.js';
import { fromBroadsideRad } from '../propagation/antenna.js';
import type { Floats, GainRow, Gains, PilotSums } from '../gains.js';
import { normalTable, TABLE_BITS } from '../propagation/field.js';
import { Propagation } from '../propagation/propagation.js';
import type { GainSource } from '../propagation/source.js';
import { columnsInOrder, wholeGroups, type GainTable } from './gain-table.js';
import { localPoint, type Kernel, type KernelSetup, type UserMath } from './kernel.js';
import { Nearby } from './nearby.js';
import { plainKernel } from './plain.js';
import { simdKernel } from './simd-setup.js';

export interface LinkSettings extends Pick<KernelSetup, 'maxUsers' | 'indoors' | 'summedPilots' | 'errorDb'> {
  readonly layout: Layout;
  readonly source: GainSource;
  /**
   * How many cells each user has a link to: at least eight, unless that is all of them. Only the built-in source has
   * this cut-off, and the SIMD kernel. Any other gets every link, from the plain one.
   */
  readonly linkedSites: number;
  readonly kernel: 'simd' | 'plain';
}

function kernelSetup(settings: LinkSettings, builtIn: Propagation | null): KernelSetup {
  const { layout, linkedSites, maxUsers, indoors, summedPilots, errorDb } = settings;
  const { centre } = layout;
  const { torus } = layout.area;
  const columns = columnsInOrder(builtIn?.cellOrder ?? [...layout.ids.keys()]);
  const width = builtIn ? Math.min(columns.count, wholeGroups(linkedSites)) : columns.count;
  const mastXM = new Float64Array(columns.count);
  const mastYM = new Float64Array(columns.count);
  columns.cellOf.forEach((cell, column) => {
    const mast = localPoint(centre, torus, layout.xM[cell], layout.yM[cell]);
    mastXM[column] = mast.xM;
    mastYM[column] = mast.yM;
  });
  const normals = builtIn?.normals ?? normalTable(0, columns.count);
  return { centre, torus, maxUsers, indoors, columns, width, mastXM, mastYM, summedPilots, errorDb, normals };
}

/** The gains between the cells and users who move. It is the kernel's face to the rest of the program. */
export class Links implements Gains {
  readonly longestRow: number;
  readonly distant: Nearby | null;
  /** Each user's largest gain. */
  readonly strongest: Floats;
  /** For whoever moves the users to write to. */
  readonly lines: Lines;
  readonly userMath: UserMath;
  private readonly setup: KernelSetup;
  private readonly kernel: Kernel;
  private readonly table: GainTable;
  private readonly builtIn: Propagation | null;
  private readonly boresightDeg: Layout['boresightDeg'];

  constructor(settings: LinkSettings) {
    const { layout, source } = settings;
    const builtIn = source instanceof Propagation ? source : null;
    const setup = (this.setup = kernelSetup(settings, builtIn));
    const kernel =
      builtIn && settings.kernel === 'simd' ? simdKernel(setup, builtIn) : plainKernel(setup, source);
    this.kernel = kernel;
    this.builtIn = builtIn;
    this.boresightDeg = layout.boresightDeg;
    this.table = kernel.rows.table;
    this.longestRow = Math.min(setup.width, layout.cells);
    this.distant = builtIn && setup.width < setup.columns.count ? new Nearby(setup, builtIn, kernel) : null;
    this.strongest = kernel.rows.strongest;
    this.lines = kernel.positions.lines;
    this.userMath = kernel.userMath;
  }

  row(userIndex: number): GainRow {
    return this.table.row(userIndex);
  }

  gainTo(userIndex: number, cell: number): number {
    return this.table.gainTo(userIndex, cell);
  }

  newSums(pilots: number): PilotSums {
    return this.kernel.newSums(pilots);
  }

  /**
   * Moves the users from `first` up to but not including `end` along their lines; `compute` then gives them gains. Each
   * keeps its link to its `cell`. A user in no cell is taken for absent.
   */
  place(first: number, end: number, timeS: number, cell: Int32Array): void {
    const { distant } = this;
    this.kernel.positions.place(first, end, timeS);
    for (let userIndex = first; distant && userIndex < end; userIndex++) {
      if (cell[userIndex] >= 0) distant.follow(userIndex, cell[userIndex]);
    }
  }

  /** For users that never move: puts the first ones, all in cells, at these places, whatever their places before. */
  placeAfresh(at: Record<'xM' | 'yM', ArrayLike<number>>, cells: Int32Array): void {
    this.lines.xM.set(at.xM);
    this.lines.yM.set(at.yM);
    this.kernel.positions.place(0, cells.length, 0);
    cells.forEach((cell, userIndex) => this.distant?.listAround(userIndex, cell));
  }

  /** Gives gains to the users from `first` up to but not including `end`. */
  compute(first: number, end: number): void {
    this.kernel.rows.compute(first, end);
  }

  /** After `place`, gives gains to a newcomer who is in no cell yet. */
  computeNew(userIndex: number): void {
    this.distant?.follow(userIndex, -1);
    this.compute(userIndex, userIndex + 1);
  }

  /** Picks the user's errors by 32 random bits. */
  drawErrors(userIndex: number, bits: number): void {
    this.kernel.rows.errorIndex[userIndex] = bits >>> (32 - TABLE_BITS);
  }

  /** Makes sure that the user's row has this cell. */
  include(userIndex: number, cell: number): void {
    if (!this.distant || this.table.linkOf(userIndex, cell) >= 0) return;
    this.distant.list(userIndex, cell);
    this.compute(userIndex, userIndex + 1);
  }

  strongestSite(userIndex: number): number {
    const { cells, gains } = this.row(userIndex);
    return cells[gains.indexOf(this.strongest[userIndex])];
  }

  /** One of a user's images; with wrap-around it may lie just outside the cells. */
  position(userIndex: number): Point {
    const { centre } = this.setup;
    const { xM, yM } = this.kernel.positions;
    return { xM: centre.xM + xM[userIndex], yM: centre.yM + yM[userIndex] };
  }

  /** Where a user is, as seen from the nearest image of a cell's mast. */
  offsetFrom(cell: number, userIndex: number): Point {
    const { mastXM, mastYM, torus, columns } = this.setup;
    const { xM, yM } = this.kernel.positions;
    const column = columns.columnOf[cell];
    return localPoint({ xM: mastXM[column], yM: mastYM[column] }, torus, xM[userIndex], yM[userIndex]);
  }

  /** The angle at which a cell's array sees a user, anticlockwise from its broadside: a sector's boresight, or else the east. */
  arrayAngleRad(userIndex: number, cell: number): number {
    const { xM, yM } = this.offsetFrom(cell, userIndex);
    return fromBroadsideRad(
      Math.atan2(yM, xM),
      this.boresightDeg && { boresightDeg: this.boresightDeg[cell] },
    );
  }

  /** The part of a link's gain that the cell's antenna gives. Without sectors it is 0 dB. */
  antennaDb(userIndex: number, cell: number): number {
    const { builtIn } = this;
    if (!builtIn?.antenna) return 0;
    const user = builtIn.forUser(this.setup.indoors[userIndex] ?? null);
    return builtIn.antennaDb(user, cell, this.offsetFrom(cell, userIndex));
  }
}
