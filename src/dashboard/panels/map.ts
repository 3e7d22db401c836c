import { rowOf, type Recent } from '../../metrics/recent.js';
import type { Canvas } from '../drawing/canvas.js';
import { clamp, roundStep } from '../drawing/range.js';
import { Dots } from '../drawing/dots.js';
import { fitted, plainNumber, type Line, type Span } from '../drawing/text.js';
import { pilotColour, type Tone } from '../drawing/theme.js';
import type { Scene } from '../scene.js';
import { levelOf, SINR_LEVELS } from './levels.js';
import { rasterOf, type Raster } from './map-raster.js';
import { drawMasts, labelPlace, markSectors, SECTOR_DOTS } from './map-sectors.js';

/** The map marks a user's worst contaminators with these letters, since digits stand for cells and pilots. */
export const RANK_LETTERS = 'ABCDEFGHI';
/** Cells narrower than this many dots are shaded, since their users would not be told apart. */
const LEAST_DOTS_FOR_USERS = 10;
const LEAST_DOTS_FOR_SITES = 5;
/** In narrower cells, the borders between them would bury the users. */
const LEAST_DOTS_FOR_BORDERS = 16;

const NO_SELECTION = -2;

/** What the map has room to show: each user, a mark for each sector, or only a shade for each cell. */
type Look = 'users' | 'sectors' | 'shades';

function lookOf({ header: { sites }, isSparse }: Scene, { spacingDots }: Raster): Look {
  if (sites.ids.length <= 40 || isSparse) return 'users';
  if (!sites.sectors) return spacingDots < LEAST_DOTS_FOR_USERS ? 'shades' : 'users';
  return spacingDots < SECTOR_DOTS.sectors ? 'shades' : spacingDots < SECTOR_DOTS.users ? 'sectors' : 'users';
}

/** Whether the border between two cells is drawn, when neither is selected. */
type HasBorder = (cell: number, other: number) => boolean;

function bordersOf({ header: { sites }, isSparse }: Scene, { spacingDots }: Raster): HasBorder {
  // Among small sites at random places, the borders of all cells would bury the users and the sites.
  if (isSparse || spacingDots < LEAST_DOTS_FOR_BORDERS) return () => false;
  const mast = spacingDots < SECTOR_DOTS.borders ? sites.sectors?.mast : undefined;
  return (cell, other) => (mast ? mast[cell] !== mast[other] : cell !== other);
}

function drawBorders(
  canvas: Canvas,
  { owner, width, height }: Raster,
  selected: number,
  hasBorder: HasBorder,
): void {
  const dots = new Dots(canvas);
  // The selected cell is drawn last, so that its colour covers the others.
  for (const chosen of [false, true]) {
    for (let y = 0; y < height; y++) {
      for (let x = 0, at = y * width; x < width; x++, at++) {
        const here = owner[at];
        const right = x + 1 < width ? owner[at + 1] : here;
        const below = y + 1 < height ? owner[at + width] : here;
        if (here === right && here === below) continue;
        if (
          !chosen &&
          !hasBorder(here, right) &&
          !hasBorder(here, below) &&
          Math.min(here, right, below) >= 0
        )
          continue;
        if (chosen === (here === selected || right === selected || below === selected))
          dots.set(x, y, chosen ? 'accent' : 'line');
      }
    }
  }
}

function shadeCells(canvas: Canvas, { owner, width }: Raster, { now }: Recent): void {
  for (let y = 0; y < canvas.height; y++) {
    for (let x = 0; x < canvas.width; x++) {
      const cell = owner[(4 * y + 2) * width + 2 * x];
      if (cell < 0) continue;
      const leastDb = now.cellLeastDb[cell];
      if (Number.isNaN(leastDb)) canvas.put(x, y, '·', 'line');
      else canvas.put(x, y, levelOf(leastDb).shade, levelOf(leastDb).tone);
    }
  }
}

/** One character: 0 to 9, and then a to z. */
function pilotGlyph(pilot: number): string {
  return pilot < 36 ? pilot.toString(36) : '+';
}

function legend({ view, user, header, cluster }: Scene, look: Look): Line[] {
  const shaded = look === 'shades';
  const names = ['<0', '<10', '10+ dB'];
  const levels = SINR_LEVELS.map(({ dot, shade, tone }, i): Line => [[shaded ? shade : dot, tone], names[i]]);
  const selection: Line[] = [
    [['@', 'inverse accent'], ' user'],
    [['A', 'inverse poor'], ' same pilot'],
    cluster.length > 0 ? [['0', 'inverse teal'], ' serves it'] : [],
  ];
  const waits: Line = [['×', 'alert'], 'waits'];
  const first = user < 0 ? [] : selection;
  if (look === 'sectors')
    return [...first, ...levels, ['z zooms'], header.siteDistanceM === null ? [] : ['Y mast']];
  if (shaded) return [...first, ...levels, view.byPilot ? ['z shows pilots'] : []];
  if (!view.byPilot) return [...first, ...levels, [['•', 'inverse good'], 'new pilot'], waits];
  const pilots = Array.from({ length: header.pilotsPerCell * header.pilotReuse }, (_, pilot): Span => [
    pilotGlyph(pilot),
    pilotColour(pilot),
  ]);
  return [
    ...first,
    ['pilot ', ...pilots.slice(0, 12)],
    pilots.length > 10 ? ['a=10'] : [],
    ['[0] cell'],
    waits,
  ];
}

function scaleBar({ dotM }: Raster, columns: number): Line {
  const lengthM = roundStep(2 * dotM * Math.max(3, columns / 10));
  const name = lengthM < 1000 ? `${plainNumber(lengthM)} m` : `${plainNumber(lengthM / 1000)} km`;
  return [['━'.repeat(Math.round(lengthM / dotM / 2)), 'plain'], ` ${name}`];
}

type Place = readonly [x: number, y: number];

function placeOf(raster: Raster, xM: number, yM: number): Place {
  return [Math.floor(raster.xOf(xM) / 2), Math.floor(raster.yOf(yM) / 4)];
}

/**
 * Users who have just changed pilot are drawn in inverse. In the map by pilot, so are those on the selected user's
 * pilot.
 */
function drawUsers(canvas: Canvas, { view, user, header }: Scene, raster: Raster, { frame }: Recent): void {
  const { xM, yM, pilot, sinrDb, assignedBlock, block } = frame;
  const shared = (row: number): boolean =>
    view.byPilot && user >= 0 && pilot[row] === pilot[rowOf(frame, user)];
  // The users with the worst SINR are drawn last, so that none is hidden behind a better one.
  const rows = [...pilot.keys()].sort((a, b) => +shared(a) - +shared(b) || sinrDb[b] - sinrDb[a]);
  for (const row of rows) {
    const place = placeOf(raster, xM[row], yM[row]);
    const level = levelOf(sinrDb[row]);
    const [glyph, colour] = view.byPilot
      ? [pilotGlyph(pilot[row]), pilotColour(pilot[row])]
      : [level.dot, level.tone];
    const flashes = user < 0 && block > 0 && block - assignedBlock[row] < header.frameBlocks;
    if (pilot[row] < 0) canvas.put(...place, '×', 'alert');
    else canvas.put(...place, glyph, flashes || shared(row) ? `inverse ${colour}` : colour);
  }
}

/** Draws a cell's number, moved aside if it would cover one of the places in `taken`. */
function drawSite(canvas: Canvas, scene: Scene, raster: Raster, cell: number, taken: readonly Place[]): void {
  const { sites } = scene.header;
  const selected = cell === scene.cell;
  const nameOf = (number: number): string => (scene.view.byPilot ? `[${number}]` : String(number));
  const serves = scene.cluster.includes(cell);
  const numberDots = 4 * nameOf(sites.ids.length - 1).length;
  const leastDots = sites.sectors ? Math.max(SECTOR_DOTS.numbers, 2 * numberDots) : numberDots;
  const numbered = selected || serves || raster.spacingDots >= leastDots;
  if (sites.sectors && !numbered) return;
  const text = numbered ? nameOf(cell) : '◆';
  const [x, y] = labelPlace(scene.header, raster, cell);
  const start = x - (text.length >> 1);
  const free = (row: number): boolean =>
    !taken.some((place) => place[1] === row && place[0] >= start && place[0] < start + text.length);
  const row = [y, y - 1, y + 1].find(free) ?? y;
  const own = scene.user < 0 ? 'inverse accent' : 'accent';
  const tone = serves ? 'inverse teal' : selected ? own : numbered ? 'strong' : 'muted';
  Array.from(text).forEach((glyph, i) => canvas.put(start + i, row, glyph, tone));
}

/** Marks for the worst contaminators and then the selected user. One that is off the map is marked at its edge. */
function selectionMarks(
  canvas: Canvas,
  scene: Scene,
  raster: Raster,
  { frame }: Recent,
): [Place, string, Tone][] {
  const users = [scene.user, ...scene.contaminators.slice(0, RANK_LETTERS.length).map(({ user }) => user)];
  return users
    .flatMap((user, rank): [Place, string, Tone][] => {
      const row = rowOf(frame, user);
      if (row < 0) return [];
      const [x, y] = placeOf(raster, frame.xM[row], frame.yM[row]);
      const place: Place = [clamp(x, 0, canvas.width - 1), clamp(y, 0, canvas.height - 1)];
      return [rank === 0 ? [place, '@', 'inverse accent'] : [place, RANK_LETTERS[rank - 1], 'inverse poor']];
    })
    .reverse();
}

export function networkMap(outer: Canvas, scene: Scene, recent = scene.recent, title = 'Map'): void {
  const { header, view, cell: selected } = scene;
  if (outer.width < 8 || outer.height < 6) return;
  const raster = rasterOf(header, {
    width: 2 * (outer.width - 2),
    height: 4 * (outer.height - 3),
    zoom: view.zoom,
    cell: selected,
    close: view.page === 'cell' || view.page === 'user' || view.page === 'why',
  });
  const look = lookOf(scene, raster);
  const shaded = look === 'shades';
  const ofUsers = view.byPilot ? "users' pilots" : "users' SINR";
  const details = [
    { shades: "each cell's least SINR", sectors: 'least SINR', users: ofUsers }[look],
    ...(header.wrapAround ? ['edges wrap'] : []),
  ];
  const inside = outer.box(title, details, scaleBar(raster, outer.width));
  const canvas = inside.part(0, 0, Infinity, inside.height - 1);
  if (shaded) shadeCells(canvas, raster, recent);
  else if (look === 'sectors') {
    drawBorders(canvas, raster, NO_SELECTION, () => false);
    markSectors(canvas, header, raster, recent, selected);
  } else {
    drawBorders(canvas, raster, selected, bordersOf(scene, raster));
    drawUsers(canvas, scene, raster, recent);
  }
  const marks = selectionMarks(canvas, scene, raster, recent);
  const taken = marks.map(([place]) => place);
  const showsSites = !shaded || raster.spacingDots >= LEAST_DOTS_FOR_SITES;
  if (showsSites && header.sites.sectors) drawMasts(canvas, header, raster);
  const cells =
    look === 'sectors' ? [] : [...(showsSites ? header.sites.ids.keys() : []), ...scene.cluster, selected];
  for (const cell of cells) drawSite(canvas, scene, raster, cell, taken);
  for (const [place, glyph, tone] of marks) canvas.put(...place, glyph, tone);
  inside.write(1, inside.height - 1, fitted(legend(scene, look), inside.width - 1, ' '), 'muted');
}
