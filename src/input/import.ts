import { InputError } from '../core/errors.js';
import type { Imported, Movement } from '../core/inputs.js';
import { readMovementFile, type MovementFile } from './movement-file.js';
import type { MovementSettings, SiteSettings } from './settings.js';

export type { MovementSettings, SiteSettings };

function toMovement({ projected, spanS: [startS, endS] }: MovementFile): Movement {
  // To the microsecond: 300.1 - 300 is a little over 0.1, which would apply that sample one step late.
  const sinceStartS = (timeS: number): number => Math.round((timeS - startS) * 1e6) / 1e6;
  const tracks = projected.map(({ id, paths }) => ({
    id,
    segments: paths.map(({ t, x, y }) => ({ timeS: t.map(sinceStartS), xM: x, yM: y })),
  }));
  return { tracks, durationS: sinceStartS(endS) };
}

export async function importInputs(settings: {
  movement: MovementSettings;
  sites: SiteSettings;
}): Promise<Imported & { notes: string[] }> {
  if (settings.sites.file !== null) throw new InputError('site lists cannot be read yet');
  if (settings.movement.file === null) return { movement: null, sites: null, notes: [] };
  const read = await readMovementFile(settings.movement.file, settings.movement);
  return {
    movement: toMovement(read),
    sites: null,
    notes: read.notes.map((note) => `${read.file}: ${note}`),
  };
}
