/** The points of a GeoJSON file (RFC 7946). */
import { InputError, messageOf } from '../../core/errors.js';
import { alternatives, printable, quoted } from '../../core/text.js';
import { refuseMercator, type Declared } from '../coordinates.js';
import { requireNumber } from '../numbers.js';
import { optionName } from '../settings.js';
import type { MapFile, MapPoint } from '../sites/site-source.js';
import { gathered, lineBreaks, type TextFile } from '../text-file.js';

type Json = Readonly<Record<string, unknown>>;

const SHAPES = ['LineString', 'MultiLineString', 'Polygon', 'MultiPolygon'];
/** WGS 84, and ETRS89, NAD83 and GDA, which are within two metres of it. */
const GEOGRAPHIC = /(?:CRS84|\D(?:4326|4258|4269|4283|7844))$/i;

const objectIn = (value: unknown): Json => (typeof value === 'object' && value ? (value as Json) : {});
const listIn = (value: unknown): unknown[] => (Array.isArray(value) ? value : [value]);
const textIn = (value: unknown): string =>
  typeof value === 'string' || typeof value === 'number' ? String(value) : '';

export function looksLikeJson(head: string): boolean {
  // A file with a comment or a code fence above the JSON counts too, so that the JSON parser can name the fault.
  return /^\s*(?:(?:\/\/|```).*\n\s*)?(?:\[\s*)?\{\s*"/.test(head);
}

async function parsed({ file, chunks }: TextFile): Promise<unknown> {
  const text = (await gathered(chunks, file)).join('');
  try {
    return JSON.parse(text);
  } catch (error) {
    const at = /position (\d+)/.exec(messageOf(error));
    const line = at ? 1 + lineBreaks(text.slice(0, Number(at[1]))) : undefined;
    throw new InputError(`this is not valid JSON: ${printable(messageOf(error).slice(0, 200))}`, {
      file,
      line,
    });
  }
}

/** Files from before the RFC, and QGIS's today, may name a projected system. */
function declaredBy({ crs }: Json, { file, notes }: TextFile): Declared {
  const system = textIn(objectIn(objectIn(crs).properties).name);
  refuseMercator(system, { file });
  if (system === '' || GEOGRAPHIC.test(system)) return 'degrees';
  notes.push(
    `the unit of ${quoted(system)} is not known; if it is not metres, set ${optionName('sites', 'length_unit')}`,
  );
  return 'unknown';
}

export async function readGeoJson(text: TextFile): Promise<MapFile> {
  const { file } = text;
  const root = await parsed(text);
  const points: MapPoint[] = [];
  let others = 0;
  listIn(objectIn(root).features ?? root)
    .map(objectIn)
    .forEach((feature, i) => {
      const what = `feature ${i + 1}`;
      const entries = Object.entries(objectIn(feature.properties));
      // A feature's own id is mostly a row number, so it serves only if there is no name.
      if (!entries.some(([key]) => /id$|name|site|label/i.test(key))) entries.push(['id', feature.id]);
      const properties = new Map(entries.map(([key, value]) => [key, textIn(value)]));
      const geometry = 'geometry' in feature ? feature.geometry : feature;
      const before = points.length;
      for (const part of geometry === null ? [] : listIn(objectIn(geometry).geometries ?? geometry)) {
        const { type, coordinates } = objectIn(part);
        if (SHAPES.includes(textIn(type))) continue;
        if (type !== 'Point' && type !== 'MultiPoint') {
          const found = type === undefined ? 'no geometry' : `the geometry ${quoted(textIn(type))}`;
          throw new InputError(
            `${what} has ${found}; GeoJSON has ${alternatives(['Point', 'MultiPoint', ...SHAPES])}`,
            { file },
          );
        }
        for (const position of type === 'Point' ? [coordinates] : listIn(coordinates)) {
          if (listIn(position).length === 0) continue;
          const [x, y] = ['longitude', 'latitude'].map((axis, k) =>
            requireNumber(textIn(listIn(position)[k]), `the ${axis} of ${what}`, { file }),
          );
          points.push({ x, y, properties, place: { file } });
        }
      }
      if (points.length === before) others++;
    });
  return { points, others, declared: declaredBy(objectIn(root), text) };
}
