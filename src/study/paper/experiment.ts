import type { SchemeName } from '../../schemes/built-in.js';
import { rateOf, SINR_CEILING_DB, sinrToDb } from '../../core/units.js';
import type { Layout } from '../../geometry/layout.js';
import { Drop, dropGains, paperLayout } from './drop.js';
import type { PaperSettings } from './settings.js';

/** The paper's baselines, and our two readings of its own scheme. */
export const BASELINES = ['random', 'spa'] as const satisfies SchemeName[];
export const GREEDY_LAP_VARIANTS = ['greedy-lap', 'greedy-lap-mutual'] as const satisfies SchemeName[];
export const PAPER_SCHEMES = [...BASELINES, ...GREEDY_LAP_VARIANTS] as const;

export type PaperScheme = (typeof PAPER_SCHEMES)[number];
export type Sweep = keyof PaperSettings['sweep'];

/** One value for each drop. */
export type Samples = number[];

/** The target cell, drop by drop. */
export interface CellSamples {
  /** Σ log2(1 + SINR) in bit/s/Hz, without the prelog. */
  readonly sumRate: Samples;
  readonly minSinrDb: Samples;
  /** Σ 1/SINR. For M → ∞ in the uplink, this is eq. 13's objective with our cost matrix. */
  readonly costDb: Samples;
  /** The SINR of every user in every drop, at the index drop × users + user. */
  readonly sinrDb: number[];
}

export interface SchemeSamples {
  readonly finite: CellSamples;
  readonly asymptotic: CellSamples;
  /** The sum rate at each value of each sweep. */
  readonly sweep: Readonly<Record<Sweep, readonly Samples[]>>;
}

export type PaperSamples = Readonly<Record<PaperScheme, SchemeSamples>>;

export function byScheme<Value>(valueOf: (scheme: PaperScheme) => Value): Record<PaperScheme, Value> {
  return Object.fromEntries(PAPER_SCHEMES.map((name) => [name, valueOf(name)])) as Record<PaperScheme, Value>;
}

/** A user who has a pilot to itself has no finite SINR for M → ∞, so a mean that includes it has no value. */
export function hasAsymptoticMean(samples: PaperSamples, measure: keyof CellSamples): boolean {
  const deciding = measure === 'sumRate' ? 'sinrDb' : 'minSinrDb';
  return !PAPER_SCHEMES.some((scheme) => samples[scheme].asymptotic[deciding].includes(SINR_CEILING_DB));
}

function sumRateOf(sinr: readonly number[]): number {
  return sinr.reduce((sum, value) => sum + rateOf(value), 0);
}

function addSample(samples: CellSamples, sinr: readonly number[]): void {
  samples.sumRate.push(sumRateOf(sinr));
  samples.minSinrDb.push(sinrToDb(Math.min(...sinr)));
  samples.costDb.push(sinrToDb(sinr.reduce((sum, value) => sum + 1 / value, 0)));
  samples.sinrDb.push(...sinr.map(sinrToDb));
}

/** Runs every scheme, at every point of every sweep, on the same drops. */
export class Experiment {
  readonly samples: PaperSamples;
  private readonly layout: Layout;

  constructor(private readonly settings: PaperSettings) {
    const { antennas, users_per_cell, edge_snr_db } = settings.sweep;
    const cell = (): CellSamples => ({ sumRate: [], minSinrDb: [], costDb: [], sinrDb: [] });
    const points = (values: readonly number[]): Samples[] => values.map(() => []);
    this.layout = paperLayout(settings);
    this.samples = byScheme(() => ({
      finite: cell(),
      asymptotic: cell(),
      sweep: {
        antennas: points(antennas),
        users_per_cell: points(users_per_cell),
        edge_snr_db: points(edge_snr_db),
      },
    }));
  }

  addDrop(number: number): void {
    const { settings } = this;
    const { network, users, radio, sweep } = settings;
    const gain = dropGains(settings, this.layout, number, Math.max(users.per_cell, ...sweep.users_per_cell));
    for (const perCell of new Set([users.per_cell, ...sweep.users_per_cell])) {
      const drop = new Drop(settings, number, gain, perCell);
      for (const scheme of PAPER_SCHEMES) {
        const { finite, asymptotic, sweep: rates } = this.samples[scheme];
        drop.assign(scheme);
        const sinr = drop.targetSinr(network.antennas, radio.edge_snr_db);
        rates.users_per_cell[sweep.users_per_cell.indexOf(perCell)]?.push(sumRateOf(sinr));
        if (perCell !== users.per_cell) continue;
        addSample(finite, sinr);
        addSample(asymptotic, drop.targetSinr(null, radio.edge_snr_db));
        sweep.antennas.forEach((antennas, point) =>
          rates.antennas[point].push(sumRateOf(drop.targetSinr(antennas, radio.edge_snr_db))),
        );
        sweep.edge_snr_db.forEach((snrDb, point) =>
          rates.edge_snr_db[point].push(sumRateOf(drop.targetSinr(network.antennas, snrDb))),
        );
      }
    }
  }
}
