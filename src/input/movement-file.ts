/** Recognises a movement file by its content, and reads it. */
import { InputError } from '../core/errors.js';
import { quoted } from '../core/text.js';
import { SumoReader } from './formats/sumo.js';
import type { Journey, Path, Reading } from './movers.js';
import { median } from './numbers.js';
import { Projection } from './projection.js';
import type { MovementSettings } from './settings.js';
import { withTextFile, type TextFile } from './text-file.js';
import { readXml } from './xml.js';

export interface MovementFile extends Pick<Reading, 'format' | 'clock' | 'columns'> {
  readonly file: string;
  readonly samples: number;
  /** In the file's coordinates. */
  readonly journeys: readonly Journey[];
  /** The same in metres. */
  readonly projected: readonly Journey[];
  /** Null for a file in metres. */
  readonly projection: Projection | null;
  /** The first and last record's time. */
  readonly recordsS: readonly [number, number];
  /** From the first arrival to the end of all motion: what a run covers. */
  readonly spanS: readonly [number, number];
  readonly notes: readonly string[];
}

export function pathsOf(journeys: readonly Journey[]): Path[] {
  return journeys.flatMap((journey) => journey.paths);
}

async function readFormat(text: TextFile, _settings: MovementSettings): Promise<Reading> {
  const reader = await readXml(text, (root, place) => {
    if (root === 'fcd-export') return new SumoReader(text);
    throw new InputError(
      `the XML root is ${quoted(root)}; expected fcd-export (SUMO's --fcd-output) or gpx`,
      place,
    );
  });
  return reader.finish();
}

/** The median speed of the steps that move, in the file's units per second. */
function typicalSpeed(paths: readonly Path[]): number | undefined {
  const speeds: number[] = [];
  for (const { t, x, y } of paths) {
    for (let i = 1; i < t.length; i++) {
      const length = Math.hypot(x[i] - x[i - 1], y[i] - y[i - 1]);
      if (length > 0 && t[i] > t[i - 1]) speeds.push(length / (t[i] - t[i - 1]));
    }
  }
  return median(speeds);
}

export function readMovementFile(path: string, settings: MovementSettings): Promise<MovementFile> {
  return withTextFile(path, async (text) => {
    const { file, notes } = text;
    const { format, movers, declared, clock, columns, recordsS, maxGapS } = await readFormat(text, settings);
    if (movers.samples === 0) throw new InputError('the file holds no movers', { file });

    // Waypoints, unlike samples, are far apart because the way between them is straight.
    const sampled = format !== 'ns2' && format !== 'bonnmotion';
    const gapS = sampled ? (settings.max_gap_s ?? maxGapS) : undefined;
    const journeys = movers.journeys(clock, gapS ?? Infinity, notes);
    const paths = pathsOf(journeys);
    const source = { section: 'movement', file, notes } as const;
    const coordinates = movers.evidence.settle(declared, settings, source, () => typicalSpeed(paths));
    const projection = coordinates === 'degrees' ? Projection.centredOn(paths) : null;
    const projected = projection
      ? journeys.map((one) => ({ ...one, paths: one.paths.map((p) => ({ t: p.t, ...projection.all(p) })) }))
      : journeys;
    const spanS = [
      paths.reduce((first, { t }) => Math.min(first, t[0]), Infinity),
      paths.reduce((last, { t }) => Math.max(last, t[t.length - 1]), -Infinity),
    ] as const;
    const { samples } = movers;
    return {
      file,
      format,
      clock,
      columns,
      samples,
      journeys,
      projected,
      projection,
      spanS,
      recordsS: recordsS ?? spanS,
      notes,
    };
  });
}
