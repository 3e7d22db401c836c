/** The keys of the paper's experiment. Its Table 1 was not available, so docs/findings.md marks which defaults are ours. */
import { z } from 'zod';
import { refusal, type Override } from '../../scenario/load.js';
import { checked, isSection, shapeOf, tidy } from '../../scenario/shape.js';

const number = (least: number, most: number): z.ZodNumber => z.number().min(least).max(most);
const whole = (least: number, most: number): z.ZodNumber => z.number().int().min(least).max(most);

const antennas = whole(1, 1_000_000);
const usersPerCell = whole(1, 128);
const edgeSnrDb = number(-60, 100);

function sweep(value: z.ZodNumber, usual: number[]): z.ZodDefault<z.ZodArray<z.ZodNumber>> {
  return z.array(value).max(20).default(usual);
}

const schema = z.strictObject({
  drops: whole(2, 100_000).default(10_000),
  seed: whole(0, 4_294_967_295).default(1),
  network: z
    .strictObject({
      cells: whole(2, 61).default(3),
      radius_m: number(1, 100_000).default(500),
      antennas: antennas.default(100),
      pilots: z.union([usersPerCell, z.literal('auto')]).default('auto'),
    })
    .prefault({}),
  users: z
    .strictObject({
      per_cell: usersPerCell.default(10),
      min_distance_m: number(0.1, 100_000).default(50),
    })
    .prefault({}),
  radio: z
    .strictObject({
      path_loss: z.strictObject({ exponent: number(1, 8).default(3.8) }).prefault({}),
      shadowing: z.strictObject({ sigma_db: number(0, 20).default(8) }).prefault({}),
      edge_snr_db: edgeSnrDb.default(20),
      direction: z.enum(['uplink', 'downlink']).default('uplink'),
      processing: z.enum(['mr', 'zf']).default('mr'),
      sinr: z.enum(['closed-form', 'monte-carlo']).default('closed-form'),
    })
    .prefault({}),
  sweep: z
    .strictObject({
      antennas: sweep(antennas, [20, 50, 100, 200, 500, 1000]),
      users_per_cell: sweep(usersPerCell, [2, 5, 10, 15, 20]),
      edge_snr_db: sweep(edgeSnrDb, [-20, -10, 0, 10, 20, 30]),
    })
    .prefault({}),
});

const PAPER_SHAPE = shapeOf(schema);

/** Each sweep is in rising order, and has at least two values. */
export type PaperSettings = z.output<typeof schema>;

/**
 * The largest `min_distance_m`, as a share of the radius. A hexagon's sides are at 0.866, so little ground is left
 * beyond it.
 */
const MOST_EXCLUDED = 0.8;

function withValue(base: unknown, [step, ...rest]: readonly string[], value: unknown): unknown {
  if (step === undefined) return isSection(base) && isSection(value) ? { ...base, ...value } : value;
  const section = isSection(base) ? base : {};
  return { ...section, [step]: withValue(section[step], rest, value) };
}

/** `notes` gets a line for each sweep that loses values. */
export function paperSettings(overrides: readonly Override[] = [], notes: string[] = []): PaperSettings {
  const refuse = refusal((path) => ({
    file: overrides.findLast(({ key }) => key === path.join('.'))?.origin ?? '--set',
  }));
  const data = overrides.reduce((sum: unknown, { key, value }) => {
    const path = key.split('.');
    return withValue(sum, path, tidy(PAPER_SHAPE, path, value, refuse));
  }, {});
  const settings = checked(schema, PAPER_SHAPE, data, refuse);
  const { network, users, radio, sweep: sweeps } = settings;

  if (users.min_distance_m > MOST_EXCLUDED * network.radius_m) {
    refuse(
      ['users', 'min_distance_m'],
      `must be at most ${MOST_EXCLUDED} of network.radius_m, but is ${users.min_distance_m} m of ${network.radius_m} m`,
    );
  }
  if (network.pilots !== 'auto' && network.pilots < users.per_cell)
    refuse(
      ['network', 'pilots'],
      `must be at least users.per_cell, ${users.per_cell}, but is ${network.pilots}`,
    );
  const canServe = (antennaCount: number, load: number): boolean =>
    radio.processing === 'mr' || antennaCount > load;
  if (!canServe(network.antennas, users.per_cell)) {
    refuse(
      ['network', 'antennas'],
      `zero forcing needs more antennas than users, but has ${network.antennas} antennas and ${users.per_cell} users per cell`,
    );
  }
  const possible = {
    antennas: (value: number) => canServe(value, users.per_cell),
    users_per_cell: (value: number) => canServe(network.antennas, value),
    edge_snr_db: () => true,
  };
  for (const name of ['antennas', 'users_per_cell', 'edge_snr_db'] as const) {
    const values = [...new Set(sweeps[name])].sort((a, b) => a - b);
    sweeps[name] = values.filter(possible[name]);
    const lost = values.filter((value) => !possible[name](value)).join(', ');
    const why = lost && `zero forcing needs more antennas than users, which rules out ${lost}`;
    if (sweeps[name].length < 2)
      refuse(['sweep', name], `needs at least two different values${why && `; ${why}`}`);
    if (why) notes.push(`sweep.${name}: ${why}`);
  }
  return settings;
}
