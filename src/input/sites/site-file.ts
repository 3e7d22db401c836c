/** Recognises a site list by its content, and makes a site of each mast in it. */
import { InputError, type Place } from '../../core/errors.js';
import { LIMITS } from '../../core/limits.js';
import { quoted } from '../../core/text.js';
import { CoordinateEvidence } from '../coordinates.js';
import { looksLikeJson, readGeoJson } from '../formats/geojson.js';
import { readKmlSites } from '../formats/kml.js';
import { counted, FILE_LIMITS, grouped, pastLimit } from '../limits.js';
import { rounded } from '../numbers.js';
import { extentOf, Projection, wrapLongitude, type Positions } from '../projection.js';
import { optionName, type SiteSettings } from '../settings.js';
import { holdsTable } from '../table/structure.js';
import { withTextFile, type TextFile } from '../text-file.js';
import { areaAdvice, areaTest } from './area.js';
import { mapSites, tableSites, type ListedSite, type SiteSource } from './site-source.js';

/** In the file's coordinates. */
export interface SiteFile extends Positions {
  readonly file: string;
  readonly ids: readonly string[];
  readonly degrees: boolean;
  readonly notes: readonly string[];
}

/** How far apart the rows of one mast may lie. */
const MAST_M = 10;
/** Distinct positions that are held before merging, for each site that a run may have. */
const ROWS_PER_SITE = 20;

/** A repeated name gets its number of appearance, so that each site can be told from the others. */
function distinctIds(names: readonly string[]): string[] {
  const taken = new Set<string>();
  const repeats = new Map<string, number>();
  return names.map((name) => {
    let id = name;
    while (taken.has(id)) {
      repeats.set(name, (repeats.get(name) ?? 1) + 1);
      id = `${name} (${repeats.get(name)})`;
    }
    taken.add(id);
    return id;
  });
}

async function sourceOf(text: TextFile, settings: SiteSettings): Promise<SiteSource> {
  if (/^\s*</.test(text.head)) return mapSites(await readKmlSites(text), text, settings);
  return looksLikeJson(text.head)
    ? mapSites(await readGeoJson(text), text, settings)
    : tableSites(text, settings);
}

function positionsOf(sites: readonly ListedSite[]): Positions {
  return { x: sites.map(({ x }) => x), y: sites.map(({ y }) => y) };
}

/**
 * Lists have a row for each sector or band, and the rows of one mast are often surveyed a few metres apart. This gives
 * the indices of the positions that are further than `radiusM` from every earlier one that was kept.
 */
function firstOfEachMast({ x, y }: Positions, radiusM: number): number[] {
  const all = Array.from(x, (_, i) => i);
  if (radiusM === 0) return all;
  const squares = new Map<string, number[]>();
  return all.filter((i) => {
    const [column, row] = [Math.floor(x[i] / radiusM), Math.floor(y[i] / radiusM)];
    const around = [-1, 0, 1].flatMap((east) =>
      [-1, 0, 1].flatMap((north) => squares.get(`${column + east} ${row + north}`) ?? []),
    );
    if (around.some((k) => Math.hypot(x[k] - x[i], y[k] - y[i]) <= radiusM)) return false;
    const square = `${column} ${row}`;
    squares.set(square, [...(squares.get(square) ?? []), i]);
    return true;
  });
}

function tooMany(sites: readonly ListedSite[], degrees: boolean, place: Place): InputError {
  return pastLimit(
    'the sites pass',
    LIMITS.cells,
    `cells. ${areaAdvice(positionsOf(sites), degrees)}`,
    place,
  );
}

/** The first row at each position in the area, and how many rows lie there in all. */
async function rowsInArea(
  text: TextFile,
  settings: SiteSettings,
): Promise<{ distinct: ListedSite[]; kept: number; degrees: boolean }> {
  const { file, notes } = text;
  const source = await sourceOf(text, settings);
  const { coordinates = 'auto' } = settings;
  // Plain x and y are never guessed to be degrees, so this is known before any row is read.
  const degrees = (coordinates === 'auto' ? source.declared : coordinates) === 'degrees';
  const inArea = areaTest(settings.area, degrees);
  const evidence = new CoordinateEvidence();
  const byPosition = new Map<string, ListedSite>();
  const outside: ListedSite[] = [];
  let [rows, kept] = [0, 0];
  await source.each((site) => {
    const { name, x, y, place } = site;
    evidence.add(x, y, place);
    rows++;
    if (!inArea(x, y)) {
      if (outside.length < LIMITS.cells) outside.push(site);
      return;
    }
    kept++;
    const key = degrees
      ? `${rounded(wrapLongitude(x), 9)} ${rounded(y, 9)}`
      : `${rounded(x, 4)} ${rounded(y, 4)}`;
    if (byPosition.has(key)) return;
    byPosition.set(key, { ...site, name: name.slice(0, FILE_LIMITS.idCharacters) || String(rows - 1) });
    if (byPosition.size > ROWS_PER_SITE * LIMITS.cells)
      throw tooMany([...byPosition.values()], degrees, place);
  });
  if (rows === 0) throw new InputError('every position is a placeholder', { file });
  evidence.settle(source.declared, settings, { section: 'sites', file, notes });
  if (kept === 0) {
    throw new InputError(
      `no site lies in ${quoted(settings.area ?? '')}. ${areaAdvice(positionsOf(outside), degrees)}`,
      { file },
    );
  }
  if (kept < rows) notes.push(`kept the ${grouped(kept)} of ${counted(rows, 'row')} that lie in the area`);
  return { distinct: [...byPosition.values()], kept, degrees };
}

export function readSiteFile(path: string, settings: SiteSettings): Promise<SiteFile> {
  return withTextFile(
    path,
    (sheet) => holdsTable(sheet, settings, 'sites'),
    async (text) => {
      const { file, notes } = text;
      const { distinct, kept, degrees } = await rowsInArea(text, settings);
      const listed = positionsOf(distinct);
      const metres = degrees ? Projection.centredOn([listed]).all(listed) : listed;
      const spanM = extentOf([metres]).longerSide;
      if (spanM > FILE_LIMITS.spanM) {
        throw pastLimit(
          'the sites span more than',
          FILE_LIMITS.spanM / 1000,
          `km. ${areaAdvice(listed, degrees)}`,
          { file },
        );
      }
      const { merge_m = 'auto' } = settings;
      // The access points on a floor plan are a few metres apart on purpose.
      const radiusM =
        merge_m !== 'auto' ? merge_m : degrees ? MAST_M : Math.min(MAST_M, Math.floor(spanM / 20));
      const sites = firstOfEachMast(metres, radiusM).map((i) => distinct[i]);
      if (sites.length > LIMITS.cells) throw tooMany(sites, degrees, sites[LIMITS.cells].place);

      const option = optionName('sites', 'merge_m');
      if (sites.length < kept) {
        const where =
          sites.length < distinct.length
            ? `within ${radiusM} m, which ${option} sets`
            : 'at the same position';
        notes.push(
          `merged ${counted(kept - sites.length, 'row')} into others ${where}: ${counted(kept, 'row')} give ${counted(sites.length, 'site')}`,
        );
      }
      const near = merge_m === 'auto' ? sites.length - firstOfEachMast(metres, 3 * radiusM).length : 0;
      if (near > 0)
        notes.push(
          `kept ${counted(near, 'site')} within ${3 * radiusM} m of another; ${option} can merge such sites`,
        );
      return { file, ids: distinctIds(sites.map(({ name }) => name)), ...positionsOf(sites), degrees, notes };
    },
  );
}
