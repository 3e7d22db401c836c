/** The first message of a trace: all that a reader needs to make sense of the others. */
import { win32 } from 'node:path';
import { z } from 'zod';
import type { Movement, SiteList } from '../core/inputs.js';
import { LIMITS } from '../core/limits.js';
import type { RunHeader } from '../core/records.js';
import { ensure, FORMAT_VERSION } from './format.js';
import { camelCase, parsed, type CamelCase } from './json.js';
import { scenarioAsRecorded } from './older-formats.js';

/** The bound on every stored position, speed and time: far above real ones, and safe to square. */
export const LARGEST = 1e18;

const whole = (least: number, most: number): z.ZodInt => z.int().min(least).max(most);
const amount = z.number().min(0).max(LARGEST);
const positive = z.number().min(1e-6).max(LARGEST);
const coordinates = z.array(z.number().min(-LARGEST).max(LARGEST));
const sites = z.object({
  ids: z.array(z.string()).min(1).max(LIMITS.cells),
  x_m: coordinates,
  y_m: coordinates,
});

const azimuths = z.array(z.number().min(0).max(360));
const sectors = z.object({ mast: z.array(whole(0, LIMITS.cells - 1)), azimuth_deg: azimuths });

/** The fields of a RunHeader that are stored as they are. */
const settings = {
  name: z.string(),
  seed: z.int().min(0),
  scheme: z.string(),
  custom_scheme: z.boolean(),
  policy: z.string(),
  period_ms: positive,
  switch_outage_ms: amount,
  handover_interruption_ms: amount.default(0),
  block_ms: positive,
  duration_blocks: whole(1, 2 ** 31 - 1),
  warmup_blocks: whole(0, 2 ** 31 - 1),
  frame_blocks: z.int().min(1),
  antennas: z.int().min(1),
  cluster_sites: whole(1, 128).default(1),
  pilots_per_cell: whole(1, 65_536),
  pilot_reuse: whole(1, 64),
  pilot_shifts: whole(1, 64).default(1),
  assumption: z.string().max(1000).nullable().default(null),
  direction: z.string(),
  processing: z.string(),
  sinr_model: z.string(),
  site_distance_m: positive.nullable(),
  wrap_around: z.boolean(),
  indoor_share: z.number().min(0).max(1).default(0),
  user_ids: z.array(z.string()),
};

type Setting = keyof typeof settings;
const SETTINGS = Object.keys(settings) as Setting[];

export const headerSchema = z.object({
  format_version: whole(1, FORMAT_VERSION),
  program_version: z.string(),
  ...settings,
  sites: sites.extend({ sectors: sectors.optional() }),
  /** Opaque here, so that a reader need not know a later version's keys. */
  scenario: z.record(z.string(), z.unknown()),
  imported_sites: sites.extend({ azimuths_deg: z.array(azimuths.max(360)).optional() }).nullable(),
  imported_movement: z.object({ duration_s: amount, message_count: z.int().min(1) }).nullable(),
});

export type StoredHeader = z.infer<typeof headerSchema>;

function storedSites({ ids, xM, yM }: RunHeader['sites'] | SiteList): StoredHeader['sites'] {
  return { ids: [...ids], x_m: [...xM], y_m: [...yM] };
}

/** Folders would tell a reader about the user's machine, and the files' content is stored anyway. */
function withoutFolders(scenario: object): Record<string, unknown> {
  return JSON.parse(JSON.stringify(scenario), (key, value: unknown) =>
    key === 'file' && typeof value === 'string' ? win32.basename(value) : value,
  ) as Record<string, unknown>;
}

export function storedHeader(header: RunHeader, movementMessages: number): StoredHeader {
  const { movement, sites: importedSites } = header.imported;
  const { sectors: listed } = header.sites;
  const stored = SETTINGS.map((name) => [name, header[camelCase(name)]]);
  return {
    format_version: FORMAT_VERSION,
    program_version: header.version,
    ...(Object.fromEntries(stored) as Pick<StoredHeader, Setting>),
    sites: {
      ...storedSites(header.sites),
      sectors: listed && { mast: [...listed.mast], azimuth_deg: [...listed.azimuthDeg] },
    },
    scenario: withoutFolders(header.scenario),
    imported_sites: importedSites && {
      ...storedSites(importedSites),
      azimuths_deg: importedSites.azimuthsDeg?.map((each) => [...each]),
    },
    imported_movement: movement && { duration_s: movement.durationS, message_count: movementMessages },
  };
}

export function parseHeader(data: Buffer): StoredHeader {
  const stored = parsed(headerSchema, data, 'the header');
  for (const list of [stored.sites, stored.imported_sites ?? stored.sites])
    ensure(
      list.x_m.length === list.ids.length && list.y_m.length === list.ids.length,
      'the sites lack positions',
    );
  const { ids, sectors: listed } = stored.sites;
  ensure(
    Object.values(listed ?? {}).every(({ length }) => length === ids.length),
    'the sectors lack masts or azimuths',
  );
  ensure(stored.warmup_blocks <= stored.duration_blocks, 'the warm-up is longer than the run');
  ensure(stored.duration_blocks * stored.block_ms * 1e6 < 2 ** 53, 'the run is too long');
  return stored;
}

export function restoredHeader(stored: StoredHeader, movement: Movement | null): RunHeader {
  const list = stored.imported_sites;
  const listed = stored.sites.sectors;
  const restored = SETTINGS.map((name) => [camelCase(name), stored[name]]);
  return {
    type: 'header',
    version: stored.program_version,
    scenario: scenarioAsRecorded(stored),
    imported: {
      movement,
      sites: list && {
        ids: list.ids,
        xM: Float64Array.from(list.x_m),
        yM: Float64Array.from(list.y_m),
        ...(list.azimuths_deg && { azimuthsDeg: list.azimuths_deg }),
      },
    },
    ...(Object.fromEntries(restored) as { [Name in Setting as CamelCase<Name>]: StoredHeader[Name] }),
    sites: {
      ids: stored.sites.ids,
      xM: stored.sites.x_m,
      yM: stored.sites.y_m,
      ...(listed && { sectors: { mast: listed.mast, azimuthDeg: listed.azimuth_deg } }),
    },
  };
}
