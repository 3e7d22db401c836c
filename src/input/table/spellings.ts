/** The known spellings of headers and units, in lower case and without punctuation. */
import { METRES_PER, type Section, type TimeUnit } from '../settings.js';

function spellings<T>(entries: readonly (readonly [T, string])[]): ReadonlyMap<string, T> {
  return new Map(entries.flatMap(([value, words]) => words.split(' ').map((word) => [word, value] as const)));
}

export const TIME_UNITS = spellings<TimeUnit>([
  ['s', 's sec secs second seconds'],
  ['ms', 'ms msec millis millisecond milliseconds'],
  ['us', 'us usec micros microseconds'],
  ['ns', 'ns nanos nanoseconds'],
  ['min', 'min mins minute minutes'],
  ['h', 'h hr hrs hour hours'],
  ['d', 'd day days'],
  ['hhmmss', 'hhmmss'],
]);

export const METRES_PER_UNIT = spellings<number>([
  [METRES_PER.m, 'm meter meters metre metres'],
  [METRES_PER.km, 'km kilometers kilometres'],
  [METRES_PER.cm, 'cm'],
  [METRES_PER.mm, 'mm'],
  [METRES_PER.ft, 'ft feet foot'],
  [METRES_PER.yd, 'yd yds yards'],
  [METRES_PER.mi, 'mi miles'],
]);

export const DEGREES_PER_UNIT = spellings([
  [1, 'deg degree degrees dd decimaldegrees wgs84 degn dege dms'],
  [1e-7, 'e7'],
]);

/**
 * The hemispheres, as they stand in a cell of their own or in a header's brackets. O is left out: it is east in German
 * and west in Spanish.
 */
export const HEMISPHERES = spellings([
  ['N', 'n north nord norte degn degreesnorth'],
  ['S', 's south sud sur degs degreessouth'],
  ['E', 'e east est este ost dege degreeseast'],
  ['W', 'w west ouest oeste degw degreeswest'],
]);

const PLACE =
  '(?:gps|geo|location|position|pos|coord|coords|coordinate|decimal|site|bs|cell|tower|utm|point|center|centre|vehicle|user|node)';
const MOVER =
  '(?:user|ue|vehicle|veh|mover|person|pedestrian|ped|agent|device|taxi|car|bus|animal|individual|track|trip)';
const LON = `${PLACE}?(?:lon|lng|long|longitude?|langengrad)`;
const LAT = `${PLACE}?(?:lat|latitude?|breitengrad)`;
const DEGREES = '(?:d|dg|deg|degrees)';
const MINUTES = '(?:m|mn|min|mins|minutes?)';
const SECONDS = '(?:s|sc|sec|secs|seconds?)';
const SIDE = '(?:dir|direction|h|hem|hemi|hemisphere|ref)';
/** What has an id in a table of movement, but is not the mover: rows, roads and the serving network. */
const NOT_A_MOVER =
  'event|row|record|point|sample|frame|lane|edge|road|link|route|stop|sensor|study|gr|val|inval|centro|' +
  '.*cell|site|serving|sector|tower|[eg]nb|[eg]nodeb|bts|rnc|pci|beam|b?ssid|plmn|operator|network';

const SECTOR = '(?:(?:antenna|ant|sector|sec|s|cell|aernb)\\d?)?';
const NUMBERED = '(?:angle)?(?:(?:sector|s)?\\d)?(?:deg|degrees)?';

const whole = (...patterns: string[]): RegExp[] => patterns.map((pattern) => new RegExp(`^(?:${pattern})$`));

/** A part of an angle, named after its axis or before it. France's ANFR writes COR_NB_MN_LAT and COR_CD_NS_LAT. */
const partOf = (axis: string, part: string): string => `${axis}${part}|(?:cornb|corcd)?${part}${axis}`;

/** Each role's headers, best first. */
export const NAMES = {
  time: whole(
    'timestamp',
    'datetime',
    'time',
    't',
    '(?:gps|utc|unix|epoch|sim|simulation|elapsed|timestep|base|logging)?(?:timestamp|datetime|time|ts)(?:utc|gmt|iso|unix|epoch)?',
    'epoch|unix|utc|elapsed|recordedat|secondselapsed|seconds|zeit|uhrzeit|temps|heure|tiempo|hora|tempo',
    '(?:local|lcl|global)(?:timestamp|datetime|time)|hhmmss',
  ),
  date: whole('(?:utc)?(?:date|datum|fecha)(?:utc)?', 'day', '(?:local|lcl|gps)date'),
  frame: whole('frames?(?:id|no|nr|num|number|idx|index)?'),
  x: whole('x', `${PLACE}?(?:x|easting|east)${PLACE}?`, 'personx'),
  y: whole('y', `${PLACE}?(?:y|northing|north)${PLACE}?`, 'persony'),
  lon: whole('lon|lng|long|longitude', LON, partOf(LON, DEGREES)),
  lat: whole('lat|latitude', LAT, partOf(LAT, DEGREES)),
  // A column of points is recognised by its cells alone.
  point: [],
  lon_min: whole(partOf(LON, MINUTES)),
  lon_sec: whole(partOf(LON, SECONDS)),
  ew: whole(partOf(LON, `(?:${SIDE}|ew)`), '(?:ew|we|eastwest)(?:indicator)?'),
  lat_min: whole(partOf(LAT, MINUTES)),
  lat_sec: whole(partOf(LAT, SECONDS)),
  ns: whole(partOf(LAT, `(?:${SIDE}|ns)`), '(?:ns|northsouth)(?:indicator)?'),
  // Of a site's sectors. A list with a row for each mast numbers these columns. France's ANFR writes AER_NB_AZIMUT.
  azimuth: whole(
    `${SECTOR}(?:azimuths?|azimut|acimut|azimute|azim?|az)${NUMBERED}`,
    `${SECTOR}(?:boresight|bearing|orientation|hauptstrahlrichtung)${NUMBERED}`,
    `(?:antenna|ant|sector)(?:direction|dir|heading)${NUMBERED}`,
  ),
} as const satisfies Record<string, readonly RegExp[]>;

export const ID_NAMES: Readonly<Record<Section, readonly RegExp[]>> = {
  movement: whole(
    'id',
    'individuallocalidentifier',
    `(?:${MOVER}|node)(?:id|no|nr|number|name)|id(?:${MOVER}|node)`,
    'taglocalidentifier|tagid|uid|mmsi|icao24|imei|identifier',
    MOVER,
    'node',
    'name',
    `(?!${NOT_A_MOVER}).+id`,
  ),
  sites: whole('(?:site|bs|station|tower)id', 'id', 'site|sitename|name|station|label', 'cell|cellid'),
};

/** Ids that say what moves. Under any other header, the values may label stretches of one track. */
export const [MOVER_ID] = whole(
  `id|individual.*|tag.*|uid|mmsi|icao24|imei|(?:id)?${MOVER}(?:id|no|nr|number|name)?`,
);

/** Straight after the degrees, these headers need not repeat the axis. */
export const [BARE_MINUTES, BARE_SECONDS] = whole(`${MINUTES}\\d?`, `${SECONDS}\\d?`);
