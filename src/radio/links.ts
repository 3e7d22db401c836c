import type { Point } from '../network/hex.js';
import type { Layout } from '../network/layout.js';
import { TABLE_BITS } from './field.js';
import { linkOf, listQuadsInOrder, QUAD, slotAt, slotsInOrder } from './gain-table.js';
import type { Floats, GainTable, PilotSums, Slots } from './gain-table.js';
import { plainKernel } from './kernel-plain.js';
import { simdKernel } from './kernel-simd.js';
import type { Kernel } from './kernel.js';
import { Nearby } from './nearby.js';
import type { Propagation } from './propagation.js';
import { sitesByQuad } from './site-order.js';

export interface LinkSettings {
  readonly layout: Layout;
  readonly propagation: Propagation;
  readonly seats: number;
  readonly pilots: number;
  /** How many sites each user has a link to; at least eight, unless that is all of them. */
  readonly linkedSites: number;
  readonly kernel: 'simd' | 'plain';
  readonly errorDb: number;
}

/** The gains between the sites and users who move. */
export class Links implements GainTable {
  readonly slots: Slots;
  readonly width: number;
  readonly gain: Floats;
  readonly quadSlot: Int32Array;
  readonly remainder: Nearby | null;
  /** Each seat's largest gain. */
  readonly strongest: Floats;
  private readonly kernel: Kernel;
  private readonly layout: Layout;
  private readonly point = { xM: 0, yM: 0 };

  constructor({ layout, propagation, seats, pilots, linkedSites, kernel, errorDb }: LinkSettings) {
    this.layout = layout;
    this.slots = slotsInOrder(sitesByQuad(layout));
    this.width = Math.min(this.slots.count, QUAD * Math.ceil(linkedSites / QUAD));
    const siteXM = new Float64Array(this.slots.count);
    const siteYM = new Float64Array(this.slots.count);
    this.slots.slotOf.forEach((slot, site) => {
      ({ xM: siteXM[slot], yM: siteYM[slot] } = this.local({ xM: layout.xM[site], yM: layout.yM[site] }));
    });
    const setup = {
      propagation,
      seats: QUAD * Math.ceil(seats / QUAD),
      width: this.width,
      pilots,
      sites: layout.cells,
      siteXM,
      siteYM,
      errorDb,
    };
    this.kernel = (kernel === 'simd' ? simdKernel : plainKernel)(setup);
    this.gain = this.kernel.gain;
    this.quadSlot = this.kernel.quadSlot;
    this.strongest = this.kernel.strongest;
    listQuadsInOrder(this.quadSlot, this.width);
    this.remainder = this.width < this.slots.count ? new Nearby(setup, this.kernel) : null;
  }

  /** Moves a seat; `compute` then gives it gains. `servingSite` is −1 if it has none. */
  place(seat: number, at: Readonly<Point>, servingSite: number): void {
    const { xM, yM } = this.local(at);
    this.kernel.xM[seat] = xM;
    this.kernel.yM[seat] = yM;
    this.remainder?.follow(seat, servingSite < 0 ? -1 : this.slots.slotOf[servingSite]);
  }

  /** A point as the kernel takes it, until the next call. */
  private local(at: Readonly<Point>): Point {
    const { point, layout } = this;
    point.xM = at.xM - layout.centre.xM;
    point.yM = at.yM - layout.centre.yM;
    layout.area.torus?.reduce(point);
    return point;
  }

  /** Picks the seat's errors by 32 random bits. */
  drawErrors(seat: number, bits: number): void {
    this.kernel.errorIndex[seat] = bits >>> (32 - TABLE_BITS);
  }

  /** The seats from `first` up to but not including `end`. */
  compute(first: number, end: number): void {
    this.kernel.computeGains(first, end);
  }

  /** Makes sure that the seat's row has this site. */
  include(seat: number, site: number): void {
    if (this.remainder?.include(seat, this.slots.slotOf[site])) this.compute(seat, seat + 1);
  }

  /** β to a site that the seat's row has. */
  gainTo(seat: number, site: number): number {
    return this.gain[linkOf(this, seat, site)];
  }

  strongestSite(seat: number): number {
    return this.slots.siteOf[slotAt(this, this.gain.indexOf(this.strongest[seat], seat * this.width))];
  }

  newSums(): PilotSums {
    return this.kernel.newSums();
  }
}
