/** Reads a run's movement file and site list, and puts both in one frame of metres. */
import { InputError } from '../core/errors.js';
import type { Imported, Movement, SiteList } from '../core/inputs.js';
import { LIMITS } from '../core/limits.js';
import { FILE_LIMITS, pastLimit } from './limits.js';
import { segmentsOf, readMovementFile, type MovementFile } from './movement-file.js';
import type { FileSegment } from './movers.js';
import { extentOf, Projection } from './projection.js';
import { optionName, type MovementSettings, type SiteSettings } from './settings.js';
import { readSiteFile, type SiteFile } from './sites/site-file.js';

export type { MovementSettings, SiteSettings };

/** Lengthens a segment so that its mover stands at its end until `untilS`. */
function standing({ t, x, y }: FileSegment, untilS: number): FileSegment {
  const extended = (values: Float64Array, last = values[values.length - 1]): Float64Array => {
    const longer = new Float64Array(values.length + 1).fill(last);
    longer.set(values);
    return longer;
  };
  return untilS > t[t.length - 1] ? { t: extended(t, untilS), x: extended(x), y: extended(y) } : { t, x, y };
}

function toMovement({ file, projected, spanS: [startS, endS] }: MovementFile): Movement {
  if (extentOf(segmentsOf(projected)).longerSide > FILE_LIMITS.spanM) {
    const unit = 'km. `pilotdrift movement` shows its extent and any jumps.';
    throw pastLimit('the movement spans more than', FILE_LIMITS.spanM / 1000, unit, { file });
  }
  // To the microsecond: 300.1 - 300 is a little over 0.1, which would apply that sample one step late.
  const sinceStartS = (timeS: number): number => Math.round((timeS - startS) * 1e6) / 1e6;
  const tracks = projected.map(({ id, segments, stays }) => ({
    id,
    segments: segments
      .map((one) => (stays && one === segments.at(-1) ? standing(one, startS + LIMITS.durationS) : one))
      .map(({ t, x, y }) => ({ timeS: t.map(sinceStartS), xM: x, yM: y })),
  }));
  return { tracks, durationS: sinceStartS(endS) };
}

function toSites(sites: SiteFile, movement: MovementFile | null): SiteList {
  if (movement && sites.degrees !== (movement.projection !== null)) {
    const [these, those] = sites.degrees ? ['degrees', 'metres'] : ['metres', 'degrees'];
    throw new InputError(
      `the sites are in ${these} but the movement is in ${those}, so they cannot share a map. Save both in the same ` +
        `coordinates, or correct a misread with ${optionName('movement', 'coordinates')} or ${optionName('sites', 'coordinates')}.`,
      { file: sites.file },
    );
  }
  const { x, y } = sites.degrees ? (movement?.projection ?? Projection.centredOn([sites])).all(sites) : sites;
  const { ids, azimuthsDeg, azimuthFault } = sites;
  return {
    ids,
    xM: Float64Array.from(x),
    yM: Float64Array.from(y),
    ...(azimuthsDeg && { azimuthsDeg }),
    ...(azimuthFault && { azimuthFault }),
  };
}

/** Frames hold positions in single precision, whose step at a UTM northing is half a metre. */
const FAR_M = 200_000;

/** Moves far-off coordinates, in place, to a round origin near the movement, or else the sites. Returns what to tell the user. */
function bringNearOrigin({ movement, sites }: Imported): string[] {
  const parts = [...(movement?.tracks.flatMap((track) => track.segments) ?? []), ...(sites ? [sites] : [])];
  const anchors = movement && sites ? parts.slice(0, -1) : parts;
  if (parts.length === 0) return [];
  const origin = (['xM', 'yM'] as const).map((axis) => {
    const least = anchors.reduce((low, part) => part[axis].reduce((a, b) => Math.min(a, b), low), Infinity);
    const most = anchors.reduce((high, part) => part[axis].reduce((a, b) => Math.max(a, b), high), -Infinity);
    const middleM = (least + most) / 2;
    if (Math.abs(middleM) < FAR_M) return 0;
    const originM = 10_000 * Math.round(middleM / 10_000);
    for (const part of parts) part[axis].forEach((valueM, i, values) => (values[i] = valueM - originM));
    return originM;
  });
  return origin.some(Boolean)
    ? [`the run measures positions from x = ${origin[0]} m, y = ${origin[1]} m`]
    : [];
}

/** Degrees are projected about the movement's centre, or the sites'. */
export async function importInputs(settings: {
  movement: MovementSettings;
  sites: SiteSettings;
}): Promise<Imported & { notes: string[] }> {
  // The small file first, so that a fault in it does not wait for the large one.
  const sites = settings.sites.file === null ? null : await readSiteFile(settings.sites.file, settings.sites);
  const movement =
    settings.movement.file === null
      ? null
      : await readMovementFile(settings.movement.file, settings.movement);
  const imported = { movement: movement && toMovement(movement), sites: sites && toSites(sites, movement) };
  const notes = [movement, sites].flatMap((read) => read?.notes.map((note) => `${read.file}: ${note}`) ?? []);
  return { ...imported, notes: [...notes, ...bringNearOrigin(imported)] };
}
