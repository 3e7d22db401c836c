/** How the map shows masts that have sectors. */
import type { RunHeader } from '../../core/records.js';
import type { Recent } from '../../metrics/recent.js';
import type { Canvas } from '../drawing/canvas.js';
import { Dots } from '../drawing/dots.js';
import { levelOf } from './levels.js';
import { facingOf, mastsOf, type Raster } from './map-raster.js';

/** From one mast to the next, the dots that it takes to show each sector, each user, each sector's number and its borders. */
export const SECTOR_DOTS = { sectors: 8, users: 16, numbers: 20, borders: 30 };
/** How far in front of its mast a sector's label stands, as a share of the spacing. */
const LABEL_SPACINGS = 0.3;

/** The character at a distance in front of a cell's mast. It is never the mast's own, unless the distance is 0. */
function placeAhead(header: RunHeader, raster: Raster, cell: number, dots: number): [x: number, y: number] {
  const [right, down] = facingOf(header, cell);
  const x = Math.floor(raster.xOf(header.sites.xM[cell]) / 2);
  const y = Math.floor(raster.yOf(header.sites.yM[cell]) / 4);
  const aheadDots = dots && Math.max(2.9, dots);
  return [x + Math.round((right * aheadDots) / 2), y + Math.round((down * aheadDots) / 4)];
}

/** Where a cell's number goes: inside its sector, or without sectors on its mast. */
export function labelPlace(header: RunHeader, raster: Raster, cell: number): [x: number, y: number] {
  return placeAhead(header, raster, cell, LABEL_SPACINGS * raster.spacingDots);
}

/** In place of users who would not be told apart, each sector gets one mark for its least SINR. */
export function markSectors(
  canvas: Canvas,
  header: RunHeader,
  raster: Raster,
  { now }: Recent,
  selected: number,
): void {
  for (const cell of header.sites.ids.keys()) {
    const leastDb = now.cellLeastDb[cell];
    const { dot, tone } = Number.isNaN(leastDb) ? ({ dot: '·', tone: 'muted' } as const) : levelOf(leastDb);
    canvas.put(...placeAhead(header, raster, cell, 1), dot, cell === selected ? 'inverse accent' : tone);
  }
}

/** The arms of a Y point the three usual ways. A listed mast may face any way, and has a stroke for each sector. */
export function drawMasts(canvas: Canvas, header: RunHeader, raster: Raster): void {
  const { xM, yM } = header.sites;
  const isListed = header.siteDistanceM === null;
  if (isListed && raster.spacingDots >= SECTOR_DOTS.users) {
    const dots = new Dots(canvas);
    const strokeDots = Math.min(6, raster.spacingDots / 4);
    for (const cell of xM.keys()) {
      const [x, y] = [Math.floor(raster.xOf(xM[cell])), Math.floor(raster.yOf(yM[cell]))];
      const [right, down] = facingOf(header, cell);
      dots.line(x, y, Math.round(x + right * strokeDots), Math.round(y + down * strokeDots), 'strong');
    }
  }
  for (const [cell] of mastsOf(header))
    canvas.put(...placeAhead(header, raster, cell, 0), isListed ? '◆' : 'Y', 'strong');
}
