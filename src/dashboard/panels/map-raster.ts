/** The part of a map that does not change between frames: its scale, and the cell in which each dot lies. */
import { median } from 'simple-statistics';
import type { RunHeader } from '../../core/records.js';
import { RADIANS_PER_DEGREE } from '../../core/units.js';
import { clamp, rangeOf, type Range } from '../drawing/range.js';

const NO_CELL = -1;
const LONE_SITE_SPACING_M = 250;

interface Extent {
  readonly xM: Range;
  readonly yM: Range;
  /** The usual distance between neighbouring sites. */
  readonly spacingM: number;
}

const mastLists = new WeakMap<RunHeader, number[][]>();

/** The cells of each mast. */
export function mastsOf(header: RunHeader): readonly (readonly number[])[] {
  let masts = mastLists.get(header);
  if (masts) return masts;
  const { ids, sectors } = header.sites;
  const byMast = new Map<number, number[]>();
  for (const cell of ids.keys()) {
    const mast = sectors?.mast[cell] ?? cell;
    byMast.set(mast, [...(byMast.get(mast) ?? []), cell]);
  }
  mastLists.set(header, (masts = [...byMast.values()]));
  return masts;
}

/** The way that a cell faces, as a step of one dot to the right and down. Without sectors it is no step. */
export function facingOf({ sites }: RunHeader, cell: number): readonly [right: number, down: number] {
  if (!sites.sectors) return [0, 0];
  const azimuthRad = sites.sectors.azimuthDeg[cell] * RADIANS_PER_DEGREE;
  return [Math.sin(azimuthRad), -Math.cos(azimuthRad)];
}

function usualSpacingM(header: RunHeader): number {
  const [xM, yM] = [header.sites.xM, header.sites.yM].map((byCell) =>
    mastsOf(header).map(([cell]) => byCell[cell]),
  );
  if (xM.length < 2) return LONE_SITE_SPACING_M;
  const sampled = xM.map((_, site) => site).filter((site) => site % Math.ceil(xM.length / 200) === 0);
  // Real sites often stand in pairs, so this is the distance to the third nearest.
  const nearestM = sampled.map(
    (site) =>
      Float64Array.from(xM, (x, other) => Math.hypot(x - xM[site], yM[other] - yM[site])).sort()[
        Math.min(3, xM.length - 1)
      ],
  );
  return median(nearestM) || LONE_SITE_SPACING_M;
}

const extents = new WeakMap<RunHeader, Extent>();

function extentOf(header: RunHeader): Extent {
  let extent = extents.get(header);
  if (extent) return extent;
  const spacingM = header.siteDistanceM ?? usualSpacingM(header);
  const segments = header.imported.movement?.tracks.flatMap((track) => track.segments) ?? [];
  // A hexagon reaches half the spacing to the side, and 1/√3 of it upward.
  const span = (axis: 'xM' | 'yM', reach: number): Range => {
    const [least, most] = rangeOf([header.sites[axis]]);
    return rangeOf([
      [least - reach * spacingM, most + reach * spacingM],
      ...segments.map((segment) => segment[axis]),
    ]);
  };
  extents.set(header, (extent = { xM: span('xM', 0.51), yM: span('yM', 0.59), spacingM }));
  return extent;
}

export interface Viewport {
  /** The map's size in dots, of which a character has 2 × 4. */
  readonly width: number;
  readonly height: number;
  readonly zoom: number;
  /** The map keeps this cell in view, and with `close` shows little more than its neighbours. */
  readonly cell: number;
  readonly close: boolean;
}

export class Raster {
  /** The cell in which each dot lies, row after row. */
  readonly owner: Int32Array;
  /** The dots from one site to the next. */
  readonly spacingDots: number;

  constructor(
    header: RunHeader,
    readonly width: number,
    readonly height: number,
    readonly dotM: number,
    private readonly centreXM: number,
    private readonly centreYM: number,
  ) {
    const { xM, yM } = header.sites;
    const { spacingM } = extentOf(header);
    this.spacingDots = spacingM / dotM;
    this.owner = new Int32Array(width * height).fill(NO_CELL);
    const least = new Float64Array(this.owner.length).fill(Infinity);
    const hexagonal = header.siteDistanceM !== null;
    // A listed site is drawn as serving the ground up to two spacings away.
    const reach = Math.max(1.5, (hexagonal ? 0.6 : 2) * this.spacingDots);
    const apothem = Math.max(1, this.spacingDots / 2) * 1.001;
    mastsOf(header).forEach((cells) => {
      const [siteX, siteY] = [this.xOf(xM[cells[0]]), this.yOf(yM[cells[0]])];
      const facings = cells.map((cell) => facingOf(header, cell));
      const mostNearlyFacing = (x: number, y: number): number => {
        const alignments = facings.map(
          ([right, down]) => right * (x + 0.5 - siteX) + down * (y + 0.5 - siteY),
        );
        return cells[alignments.indexOf(Math.max(...alignments))];
      };
      for (let y = Math.max(0, Math.floor(siteY - reach)); y < Math.min(height, siteY + reach); y++) {
        for (let x = Math.max(0, Math.floor(siteX - reach)); x < Math.min(width, siteX + reach); x++) {
          const [dx, dy] = [Math.abs(x + 0.5 - siteX), Math.abs(y + 0.5 - siteY)];
          const squared = dx * dx + dy * dy;
          const inside = hexagonal
            ? Math.max(dx, (dx + Math.sqrt(3) * dy) / 2) <= apothem
            : squared <= reach * reach;
          if (!inside || squared >= least[y * width + x]) continue;
          least[y * width + x] = squared;
          this.owner[y * width + x] = cells.length === 1 ? cells[0] : mostNearlyFacing(x, y);
        }
      }
    });
  }

  xOf(xM: number): number {
    return this.width / 2 + (xM - this.centreXM) / this.dotM;
  }

  yOf(yM: number): number {
    return this.height / 2 - (yM - this.centreYM) / this.dotM;
  }
}

/** A close view spans this many spacings. */
const CLOSE_SPACINGS = 7;
/** With sectors it has at least this many dots to a spacing, which is enough for their users and numbers. */
const CLOSE_SECTOR_DOTS = 21;
const RASTERS_KEPT = 4;
const rasters = new WeakMap<RunHeader, Map<string, Raster>>();

export function rasterOf(header: RunHeader, { width, height, zoom, cell, close }: Viewport): Raster {
  const { xM, yM, spacingM } = extentOf(header);
  const wholeM = Math.max((xM[1] - xM[0]) / (width - 1), (yM[1] - yM[0]) / (height - 1));
  const closeM = Math.min(
    (CLOSE_SPACINGS * spacingM) / Math.min(width, height),
    header.sites.sectors ? spacingM / CLOSE_SECTOR_DOTS : Infinity,
  );
  const dotM = Math.min(wholeM, close ? closeM : Infinity) / 2 ** zoom;
  // Centres the view as near to the selected cell as it can without showing ground beyond the network.
  const centre = ([least, most]: Range, dots: number, siteM: number): number => {
    const halfM = Math.min(dots * dotM, most - least) / 2;
    return clamp(siteM, least + halfM, most - halfM);
  };
  const place = [
    width,
    height,
    dotM,
    centre(xM, width, header.sites.xM[cell]),
    centre(yM, height, header.sites.yM[cell]),
  ] as const;
  const kept = rasters.get(header) ?? new Map<string, Raster>();
  const raster = kept.get(place.join()) ?? new Raster(header, ...place);
  if (kept.size >= RASTERS_KEPT) kept.clear();
  rasters.set(header, kept.set(place.join(), raster));
  return raster;
}
