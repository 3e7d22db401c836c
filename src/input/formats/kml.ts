/** KML: placemarks' points are sites, and their tracks are movement. */
import { InputError, type Place } from '../../core/errors.js';
import { quoted } from '../../core/text.js';
import { timestampReader } from '../clocks.js';
import { counted, FILE_LIMITS, pastLimit } from '../limits.js';
import { ABSENT, Movers, type Reading } from '../movers.js';
import { notANumber, plainNumber } from '../numbers.js';
import { PlaceholderFilter } from '../placeholders.js';
import type { MovementSettings } from '../settings.js';
import type { MapFile, MapPoint } from '../sites/site-source.js';
import type { TextFile } from '../text-file.js';
import { readXml, type Attributes, type XmlVisitor } from '../xml.js';

const KML_ROOTS = ['kml', 'Document', 'Folder'];

/** Recognises KML by the first element of an XML file. */
export function looksLikeKml(head: string): boolean {
  const root = /<(?:\w+:)?(\w+)/.exec(head.replace(/<!--[^]*?(?:-->|$)/g, ''));
  return KML_ROOTS.includes(root?.[1] ?? '');
}

/** Reads a KML file, and the files of the same KMZ that it links to. GDAL puts each layer in a file of its own. */
async function readLinked(text: TextFile, visitor: XmlVisitor): Promise<void> {
  const files = [text];
  let unfollowed = false;
  for (const one of files) {
    const links: string[] = [];
    let inLink = false;
    await readXml(one, (root, place) => {
      if (!KML_ROOTS.includes(root))
        throw new InputError(`the XML root is ${quoted(root)}; a list of sites in XML must be KML`, place);
      return {
        open(...element) {
          inLink ||= element[0] === 'NetworkLink';
          visitor.open(...element);
        },
        close(...element) {
          const [name, content] = element;
          if (inLink && name === 'href') links.push(content.trim());
          inLink &&= name !== 'NetworkLink';
          visitor.close?.(...element);
        },
      };
    });
    for (const link of links) {
      const linked = await one.follow?.(link);
      if (linked) files.push(...linked);
      else unfollowed = true;
    }
  }
  if (unfollowed) text.notes.push('links to other KML files were not followed');
}

function lonLat(words: readonly string[], text: string, place: Place, expected: string): number[] {
  const values = words.map((word) => plainNumber(word.trim()));
  if (values.length < 2 || values.length > 3 || values.some(Number.isNaN))
    throw notANumber(text.trim(), 'the point', place, expected);
  return values;
}

class SiteReader implements XmlVisitor {
  readonly points: MapPoint[] = [];
  others = 0;
  /**
   * The properties of the open placemark. A point outside any placemark, such as where a photo was taken, is not a
   * site.
   */
  private properties: Map<string, string> | undefined;
  private field = '';
  private pointsBefore = 0;

  open(name: string, attributes: Attributes): void {
    if (name === 'Placemark') [this.properties, this.pointsBefore] = [new Map(), this.points.length];
    else if (name === 'Data' || name === 'SimpleData') this.field = attributes.name ?? '';
  }

  close(name: string, text: string, parent: string, place: Place): void {
    const { properties } = this;
    if (!properties) return;
    if (name === 'name' && parent === 'Placemark') properties.set('name', text);
    else if (name === 'SimpleData' || (name === 'value' && parent === 'Data'))
      properties.set(this.field, text);
    else if (name === 'coordinates' && parent === 'Point') {
      const [x, y] = lonLat(text.split(','), text, place, 'longitude,latitude or longitude,latitude,height');
      this.points.push({ x, y, properties, place });
    } else if (name === 'Placemark') {
      if (this.points.length === this.pointsBefore) this.others++;
      this.properties = undefined;
    }
  }
}

export async function readKmlSites(text: TextFile): Promise<MapFile> {
  const reader = new SiteReader();
  await readLinked(text, reader);
  return { points: reader.points, others: reader.others, declared: 'degrees' };
}

interface TrackPoint {
  readonly x: number;
  readonly y: number;
  readonly place: Place;
}

interface Sample extends TrackPoint {
  readonly id: string;
  /** Counts the stretches of presence. */
  readonly stretch: number;
  readonly time: number;
}

/** A track is `gx:Track` in KML 2.2 and `Track` in 2.3. */
const localName = (name: string): string => name.replace(':', '');

/** Each placemark with a track is a mover. It is absent between the tracks of a `MultiTrack`, unless that joins them. */
export async function readKmlTracks(text: TextFile, settings: MovementSettings): Promise<Reading> {
  const { file, notes } = text;
  const movers = new Movers(file);
  const clock = timestampReader(file, settings);
  let lastStretch = 0;
  const placeholders = new PlaceholderFilter<Sample>(true, ({ id, stretch, time, x, y, place }) => {
    const mover = movers.get(id, place);
    if (stretch !== lastStretch) mover.last = ABSENT;
    lastStretch = stretch;
    movers.add(mover, time, x, y, place);
  });
  const times: number[] = [];
  /** An empty `coord` keeps the place of a time without a position. */
  const points: (TrackPoint | undefined)[] = [];
  let [tracked, others, stretch, hasTrack, joined] = [0, 0, 0, false, false];

  const closeTrack = (place: Place): void => {
    if (times.length !== points.length) {
      const cause = `this track has ${counted(times.length, 'time')} for ${counted(points.length, 'position')}`;
      throw new InputError(`${cause}; each <gx:coord> needs a <when>`, place);
    }
    if (!joined) stretch++;
    points.forEach((point, i) => {
      if (point)
        placeholders.offer({ ...point, id: String(tracked), time: times[i], stretch }, point.x, point.y);
    });
    times.length = points.length = 0;
    hasTrack = true;
  };
  await readLinked(text, {
    open() {},
    close(element, content, parent, place) {
      const name = localName(element);
      const value = content.trim();
      const inTrack = localName(parent) === 'Track';
      if (Math.max(times.length, points.length) > FILE_LIMITS.trackPoints)
        throw pastLimit('one track passes', FILE_LIMITS.trackPoints, 'points', place);
      if (inTrack && name === 'when') times.push(clock.read(value, place));
      else if (inTrack && name === 'coord') {
        const [x, y] = value ? lonLat(value.split(/\s+/), value, place, 'longitude latitude height') : [];
        points.push(value ? { x, y, place } : undefined);
      } else if (name === 'interpolate') joined = /^(?:1|true)$/.test(value);
      else if (name === 'Track') closeTrack(place);
      else if (name === 'Placemark') {
        if (hasTrack) tracked++;
        else others++;
        hasTrack = joined = false;
      }
    },
  });
  placeholders.finish(notes);
  if (movers.samples === 0)
    throw new InputError(
      'the KML holds no <gx:Track>, so timestamps are missing; points and lines are not movement',
      { file },
    );
  if (others > 0) notes.push(`left out ${counted(others, 'placemark')} without a track`);
  return { format: 'kml', movers, declared: 'degrees', clock: clock.finish(notes) };
}
