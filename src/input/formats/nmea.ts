/** A satellite receiver's log of NMEA 0183 sentences. It is one mover. */
import { parseUnsafeNmeaSentence } from 'nmea-simple';
import { InputError, type Place } from '../../core/errors.js';
import { quoted } from '../../core/text.js';
import { withColons } from '../clocks.js';
import { DateReader, timeOfDay } from '../dates.js';
import { counted } from '../limits.js';
import { Movers, type Reading } from '../movers.js';
import { PlaceholderFilter } from '../placeholders.js';
import { eachLine, type TextFile } from '../text-file.js';

/**
 * The sentences that hold a position, best first, and the field that holds each one's time of day. Only RMC has a
 * date. The library's own reading of times is not used, since it drops RMC's fractions unless they have two digits.
 */
const TIME_FIELD = { RMC: 1, GGA: 1, GNS: 1, GLL: 5 } as const;
const DATE_FIELD = 9;
const DAY_S = 86_400;

type Kind = keyof typeof TIME_FIELD;

interface Fix {
  readonly lon: number;
  readonly lat: number;
  readonly fields: readonly string[];
  readonly place: Place;
}

/** Loggers may put a time before each sentence, and Android's puts "NMEA,". */
export function looksLikeNmea(head: string): boolean {
  return /^(?:NMEA,|[^,\n]{0,40})\$[A-Z]{2}(?:RMC|GGA|GNS|GLL|GSV|GSA),/m.test(head);
}

function fixIn(sentence: string, place: Place): Fix | 'with damage' | 'without a fix' {
  const fields = sentence.split('*')[0].split(',');
  if (fields.length < (fields[0].endsWith('RMC') ? 11 : 7)) return 'with damage';
  const packet = parseUnsafeNmeaSentence(sentence);
  // The checksum is optional.
  if ((sentence.includes('*') && !packet.chxOk) || !('latitude' in packet)) return 'with damage';
  const valid =
    packet.sentenceId === 'GGA'
      ? packet.fixType !== 'none'
      : packet.sentenceId === 'GNS'
        ? /[^N]/.test(packet.modeIndicator ?? '')
        : packet.status === 'valid';
  if (!valid) return 'without a fix';
  const { longitude: lon, latitude: lat } = packet;
  return Number.isFinite(lon + lat) ? { lon, lat, fields, place } : 'with damage';
}

export async function readNmea(text: TextFile): Promise<Reading> {
  const { file, head, notes } = text;
  // Each kind repeats the same fix, so one kind is enough.
  const kinds = Object.keys(TIME_FIELD) as Kind[];
  const kind = kinds.find((one) => new RegExp(String.raw`\$(?!P)[A-Z]{2}${one},`).test(head)) ?? 'RMC';
  const sentences = new RegExp(String.raw`\$(?!P)[A-Z]{2}${kind},[^$*]*(?:\*\w{0,2})?`, 'g');
  const movers = new Movers(file);
  const dates = new DateReader('dmy');
  let latest = NaN;

  const timeOf = ({ fields, place }: Fix): number => {
    const time = withColons(fields[TIME_FIELD[kind]]);
    const stamp =
      kind === 'RMC' ? `${fields[DATE_FIELD]?.replace(/^(\d\d)(\d\d)/, '$1.$2.')} ${time}Z` : time;
    const value = kind === 'RMC' ? dates.read(stamp, place) : timeOfDay(stamp)?.seconds;
    if (value === undefined) throw new InputError(`${quoted(stamp)} is not a time`, place);
    if (kind === 'RMC' || Number.isNaN(latest)) return value;
    // A log runs forwards, so a time of day that falls by half a day has passed midnight.
    return value + DAY_S * Math.max(0, Math.round((latest - value) / DAY_S));
  };
  const placeholders = new PlaceholderFilter<Fix>(true, (fix) => {
    const time = timeOf(fix);
    // A receiver may report one fix for each system of satellites.
    if (time !== latest) movers.add(movers.get('0', fix.place), time, fix.lon, fix.lat, fix.place);
    latest = time;
  });

  const leftOut = new Map<string, { count: number; line: number }>();
  await eachLine(text, (content, line) => {
    for (const [sentence] of content.matchAll(sentences)) {
      const fix = fixIn(sentence, { file, line });
      if (typeof fix !== 'string') placeholders.offer(fix, fix.lon, fix.lat);
      else if (leftOut.has(fix)) leftOut.get(fix)!.count++;
      else leftOut.set(fix, { count: 1, line });
    }
  });
  placeholders.finish(notes);
  for (const [reason, { count, line }] of leftOut)
    notes.push(`left out ${counted(count, `${kind} sentence`)} ${reason}, the first on line ${line}`);
  if (movers.samples === 0)
    throw new InputError(['the NMEA log holds no valid fix', ...notes].join('; '), { file });
  const clock = kind === 'RMC' ? dates.finish(notes) : { description: 'times of day' };
  return { format: 'nmea', movers, declared: 'degrees', clock };
}
