/** Recognises a site list by its content, and makes a site of each mast in it. */
import { InputError, type Place } from '../../core/errors.js';
import type { SiteList } from '../../core/inputs.js';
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
import { addSectors } from './azimuths.js';
import { mapSites, tableSites, type ListedSite, type SiteSource } from './site-source.js';

/** The sites of a list, in the file's own coordinates. */
export interface SiteFile extends Positions, Pick<SiteList, 'azimuthsDeg' | 'azimuthFault'> {
  readonly file: string;
  readonly ids: readonly string[];
  readonly degrees: boolean;
  readonly notes: readonly string[];
}

/** The first row at a position, with the sectors of all the rows there. */
interface Position extends ListedSite {
  readonly sectorsDeg: number[];
}

/** How far apart the rows of one mast may lie. */
const MAST_M = 10;
/** Before rows are merged, this many distinct positions are allowed for each site that a run may have. */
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
 * each position the index of its mast: that of an earlier mast within `radiusM`, or else its own.
 */
function mastsOf({ x, y }: Positions, radiusM: number): number[] {
  const squares = new Map<string, number[]>();
  return Array.from(x, (_, i) => {
    if (radiusM === 0) return i;
    const [column, row] = [Math.floor(x[i] / radiusM), Math.floor(y[i] / radiusM)];
    const around = [-1, 0, 1].flatMap((east) =>
      [-1, 0, 1].flatMap((north) => squares.get(`${column + east} ${row + north}`) ?? []),
    );
    const mast = around.find((k) => Math.hypot(x[k] - x[i], y[k] - y[i]) <= radiusM);
    if (mast !== undefined) return mast;
    const square = `${column} ${row}`;
    squares.set(square, [...(squares.get(square) ?? []), i]);
    return i;
  });
}

/** The first position of each mast, which takes the sectors of the others. */
function merged(positions: readonly Position[], masts: readonly number[]): Position[] {
  return positions.filter(({ sectorsDeg }, i) => {
    if (masts[i] !== i) addSectors(positions[masts[i]].sectorsDeg, sectorsDeg);
    return masts[i] === i;
  });
}

/** A run without sectors has no use for azimuths, so a fault in them is kept for one that has. */
function sectorsOf(
  sites: readonly Position[],
  azimuthFault: InputError | undefined,
): Pick<SiteFile, 'azimuthsDeg' | 'azimuthFault'> {
  if (azimuthFault) return { azimuthFault: azimuthFault.message };
  if (sites.every(({ sectorsDeg }) => sectorsDeg.length === 0)) return {};
  return { azimuthsDeg: sites.map(({ sectorsDeg }) => sectorsDeg.toSorted((a, b) => a - b)) };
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
): Promise<{ distinct: Position[]; kept: number; degrees: boolean; azimuthFault?: InputError }> {
  const { file, notes } = text;
  const source = await sourceOf(text, settings);
  const { coordinates = 'auto' } = settings;
  // Plain x and y are never guessed to be degrees, so this is known before any row is read.
  const degrees = (coordinates === 'auto' ? source.declared : coordinates) === 'degrees';
  const inArea = areaTest(settings.area, degrees);
  const evidence = new CoordinateEvidence();
  const byPosition = new Map<string, Position>();
  let azimuthFault: InputError | undefined;
  const outside: ListedSite[] = [];
  let [rows, kept] = [0, 0];
  await source.each((site) => {
    const { name, x, y, azimuths, place } = site;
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
    const position = byPosition.get(key) ?? {
      ...site,
      name: name.slice(0, FILE_LIMITS.idCharacters) || String(rows - 1),
      sectorsDeg: [],
    };
    byPosition.set(key, position);
    if ('fault' in azimuths) azimuthFault ??= new InputError(azimuths.fault, { ...place, file });
    else addSectors(position.sectorsDeg, azimuths);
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
  return { distinct: [...byPosition.values()], kept, degrees, azimuthFault };
}

export function readSiteFile(path: string, settings: SiteSettings): Promise<SiteFile> {
  return withTextFile(
    path,
    (sheet) => holdsTable(sheet, settings, 'sites'),
    async (text) => {
      const { file, notes } = text;
      const { distinct, kept, degrees, azimuthFault } = await rowsInArea(text, settings);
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
      const sites = merged(distinct, mastsOf(metres, radiusM));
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
      const near = merge_m === 'auto' ? sites.length - new Set(mastsOf(metres, 3 * radiusM)).size : 0;
      if (near > 0)
        notes.push(
          `kept ${counted(near, 'site')} within ${3 * radiusM} m of another; ${option} can merge such sites`,
        );
      return {
        file,
        ids: distinctIds(sites.map(({ name }) => name)),
        ...positionsOf(sites),
        ...sectorsOf(sites, azimuthFault),
        degrees,
        notes,
      };
    },
  );
}
