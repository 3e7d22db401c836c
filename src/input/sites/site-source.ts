/** What the reader of a site list hands back, whatever the format. */
import { InputError, type Place } from '../../core/errors.js';
import { alternatives, quoted } from '../../core/text.js';
import type { Declared } from '../coordinates.js';
import { counted } from '../limits.js';
import { PlaceholderFilter } from '../placeholders.js';
import { METRES_PER, optionName, type SiteSettings } from '../settings.js';
import { Header, parseChosen } from '../table/columns.js';
import { PositionTable } from '../table/table.js';
import type { TextFile } from '../text-file.js';
import { azimuthsIn, type Azimuths } from './azimuths.js';

export interface ListedSite {
  /** The site's name, which is empty if the file gives none. */
  readonly name: string;
  readonly x: number;
  readonly y: number;
  readonly azimuths: Azimuths;
  readonly place: Place;
}

export interface SiteSource {
  readonly declared: Declared;
  each(visit: (site: ListedSite) => void): Promise<void> | void;
}

export function tableSites(text: TextFile, settings: SiteSettings): SiteSource {
  const table = new PositionTable(text, settings, 'sites');
  const id = table.structure.header.best('id')?.index ?? -1;
  const [azimuthColumns = []] = table.structure.header.candidates('azimuth');
  return {
    declared: table.position.declared,
    async each(visit) {
      await table.read(() => ({
        visit: ({ cells, place }, x, y) =>
          visit({
            name: cells[id] ?? '',
            x,
            y,
            azimuths: azimuthsIn(azimuthColumns, ({ index }) => cells[index]),
            place,
          }),
      }));
    },
  };
}

/** A point on a map, as GeoJSON and KML hold it. */
export interface MapPoint extends Omit<ListedSite, 'name' | 'azimuths'> {
  readonly properties: ReadonlyMap<string, string>;
}

export interface MapFile {
  readonly points: readonly MapPoint[];
  /** Features without a point, such as a cell's outline. */
  readonly others: number;
  readonly declared: Declared;
}

/** The points' properties serve as the columns, from which the names and azimuths come. */
export function mapSites(
  { points, others, declared }: MapFile,
  { file, notes }: TextFile,
  settings: SiteSettings,
): SiteSource {
  const { coordinates = 'auto', length_unit = 'auto', decimal = 'auto' } = settings;
  if (points.length === 0)
    throw new InputError('the file holds no points; lines and areas are not sites', { file });
  if (others > 0) notes.push(`left out ${counted(others, 'feature')} without a point`);
  if (decimal !== 'auto') notes.push(`${optionName('sites', 'decimal')} has no effect on this format`);
  const keys = [...new Set(points.flatMap(({ properties }) => [...properties.keys()]))];
  const chosen = parseChosen(settings.columns, 'sites');
  const { id, azimuth, ...rest } = chosen;
  const header = new Header(keys, chosen, 'sites');
  const key = header.best('id')?.header;
  const [azimuthColumns = []] = header.candidates('azimuth');
  const lacks = (name: string | undefined, found: unknown): boolean =>
    name !== undefined && name !== 'none' && !found;
  if (Object.keys(rest).length > 0 || lacks(id, key) || lacks(azimuth, azimuthColumns[0])) {
    const choices = alternatives([...keys.slice(0, 12).map(quoted), 'none']);
    throw new InputError(
      `for this format, ${optionName('sites', 'columns')} takes only id and azimuth, as ${choices}`,
      {
        file,
      },
    );
  }
  const scale = length_unit === 'auto' ? 1 : METRES_PER[length_unit];
  return {
    declared,
    each(visit) {
      const degrees = (coordinates === 'auto' ? declared : coordinates) === 'degrees';
      const placeholders = new PlaceholderFilter<MapPoint>(degrees, ({ properties, x, y, place }) =>
        visit({
          name: properties.get(key ?? '')?.trim() ?? '',
          x: x * scale,
          y: y * scale,
          azimuths: azimuthsIn(azimuthColumns, (column) => properties.get(column.header)),
          place,
        }),
      );
      for (const point of points) placeholders.offer(point, point.x, point.y);
      placeholders.finish(notes);
    },
  };
}
