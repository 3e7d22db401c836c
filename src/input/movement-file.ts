/** Recognises a movement file by its content, and reads it. */
import { InputError } from '../core/errors.js';
import { quoted } from '../core/text.js';
import { looksLikeBonnMotion, readBonnMotion } from './formats/bonnmotion.js';
import { readCsv } from './formats/csv.js';
import { looksLikeJson } from './formats/geojson.js';
import { GpxReader } from './formats/gpx.js';
import { looksLikeKml, readKmlTracks } from './formats/kml.js';
import { looksLikeNmea, readNmea } from './formats/nmea.js';
import { looksLikeNs2, readNs2 } from './formats/ns2.js';
import { looksLikeNs3, readNs3 } from './formats/ns3.js';
import { SumoReader } from './formats/sumo.js';
import { withAbsences } from './gaps.js';
import type { FileTrack, FileSegment, Reading } from './movers.js';
import { motionOf, motionNotes, type Motion } from './motion.js';
import { Projection } from './projection.js';
import { METRES_PER, optionName, type MovementSettings } from './settings.js';
import { holdsTable } from './table/structure.js';
import { withTextFile, type TextFile } from './text-file.js';
import { readXml } from './xml.js';

export interface MovementFile extends Pick<Reading, 'format' | 'clock' | 'columns'> {
  readonly file: string;
  readonly samples: number;
  /** The tracks in the file's own coordinates. */
  readonly tracks: readonly FileTrack[];
  /** The same tracks in metres. */
  readonly projected: readonly FileTrack[];
  /** Null for a file in metres. */
  readonly projection: Projection | null;
  /** The first and last record's time. */
  readonly recordsS: readonly [number, number];
  /** From the first arrival to the end of all motion: what a run covers. */
  readonly spanS: readonly [number, number];
  readonly motion: Motion;
  readonly notes: readonly string[];
}

export function segmentsOf(tracks: readonly FileTrack[]): FileSegment[] {
  return tracks.flatMap((track) => track.segments);
}

async function readFormat(text: TextFile, settings: MovementSettings): Promise<Reading> {
  const { head, file } = text;
  if (/^\s*</.test(head)) {
    if (looksLikeKml(head)) return readKmlTracks(text, settings);
    const reader = await readXml(text, (root, place) => {
      if (root === 'fcd-export') return new SumoReader(text);
      if (root === 'gpx') return new GpxReader(text, settings);
      throw new InputError(
        `the XML root is ${quoted(root)}; expected fcd-export (SUMO's --fcd-output), gpx or kml`,
        place,
      );
    });
    return reader.finish();
  }
  if (looksLikeJson(head)) throw new InputError('this is JSON; save the movement as CSV or GPX', { file });
  if (looksLikeNs2(head)) return readNs2(text);
  if (looksLikeNs3(head)) return readNs3(text);
  if (settings.columns) return readCsv(text, settings);
  if (looksLikeNmea(head)) return readNmea(text);
  return looksLikeBonnMotion(head) ? readBonnMotion(text, settings) : readCsv(text, settings);
}

/** Tells the user of options that this format has no use for, which would otherwise seem to have worked. */
function noteUnused({ format, waypoints }: Reading, settings: MovementSettings, notes: string[]): void {
  const table = format === 'csv';
  const timestamps = table || format === 'gpx' || format === 'kml';
  const applies = {
    columns: table,
    decimal: table,
    frame_rate: table,
    time_unit: timestamps,
    date_order: timestamps,
    max_gap_s: !waypoints,
  };
  for (const key of Object.keys(applies) as (keyof typeof applies)[]) {
    if (!applies[key] && (settings[key] ?? 'auto') !== 'auto')
      notes.push(`${optionName('movement', key)} has no effect on this format`);
  }
}

/** A node that its format fixes at a single point has no last sample to leave after. */
function staysAfterLast({ stays, segments }: FileTrack, { after_last }: MovementSettings): boolean {
  return after_last === 'stay' || (stays && (after_last !== 'leave' || segments[0].t.length === 1));
}

function tracksOf(reading: Reading, settings: MovementSettings, text: TextFile): FileTrack[] {
  const { format, movers, clock, waypoints, maxGapS } = reading;
  const { length_unit = 'auto' } = settings;
  // A table has converted its own lengths, since its headers may give a unit too.
  if (length_unit !== 'auto' && format !== 'csv') movers.scale(METRES_PER[length_unit]);
  const tracks = movers
    .tracks(clock, text.notes)
    .map((track) => ({ ...track, stays: staysAfterLast(track, settings) }));
  return waypoints ? tracks : withAbsences(tracks, settings.max_gap_s ?? maxGapS, text);
}

export function readMovementFile(path: string, settings: MovementSettings): Promise<MovementFile> {
  return withTextFile(
    path,
    (sheet) => holdsTable(sheet, settings, 'movement'),
    async (text) => {
      const { file, notes } = text;
      const reading = await readFormat(text, settings);
      const { format, movers, declared, clock, columns, recordsS } = reading;
      if (movers.samples === 0) throw new InputError('the file holds no movers', { file });

      noteUnused(reading, settings, notes);
      const tracks = tracksOf(reading, settings, text);
      const segments = segmentsOf(tracks);
      const source = { section: 'movement', file, notes } as const;
      const coordinates = movers.evidence.settle(
        declared,
        settings,
        source,
        () => motionOf(tracks).medianSpeed,
      );
      const projection = coordinates === 'degrees' ? Projection.centredOn(segments) : null;
      const projected = projection
        ? tracks.map((t) => ({ ...t, segments: t.segments.map((s) => ({ ...s, ...projection.all(s) })) }))
        : tracks;
      const spanS = [
        segments.reduce((first, { t }) => Math.min(first, t[0]), Infinity),
        segments.reduce((last, { t }) => Math.max(last, t[t.length - 1]), -Infinity),
      ] as const;
      const { samples } = movers;
      const motion = motionOf(projected);
      notes.push(...motionNotes(motion, reading));
      return {
        file,
        format,
        clock,
        columns,
        samples,
        tracks,
        projected,
        projection,
        motion,
        spanS,
        recordsS: recordsS ?? spanS,
        notes,
      };
    },
  );
}
