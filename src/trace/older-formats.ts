/**
 * The values that older traces ran with, where their headers lack a key or say `auto`. A trace stores no gains, so they
 * are computed again from its scenario, and must not follow today's defaults. No other file knows what releases did.
 */
import type { StoredHeader } from './header.js';

/** Reads a dotted key of the trace's scenario, with the rows above it already filled in. */
type Lookup = (key: string) => unknown;
type Plain = string | number | boolean | null | Record<string, never>;
/** A function gives a value that depended on the run. */
type OldValue = Plain | ((at: Lookup, header: StoredHeader) => Plain);

function byPathLoss(logDistance: Plain, uma: Plain, umi: Plain): OldValue {
  return (at) => {
    const model = at('radio.path_loss.model');
    return model === 'uma' ? uma : model === 'umi' ? umi : logDistance;
  };
}

function nearbySites(at: Lookup, header: StoredHeader): number | 'all' {
  const cells = header.sites.ids.length;
  const model = at('radio.path_loss.model');
  const exponent = Number(at('radio.path_loss.exponent'));
  const reachesFar = model === 'uma' || (model === 'log-distance' && exponent < 3.5);
  const sites = (reachesFar ? 256 : 64) * header.pilot_reuse;
  return cells <= Math.max(150, sites) ? 'all' : sites;
}

/**
 * Under each format, the dotted keys to fill in for it and for all formats before it. A key that the header gives a value
 * keeps it. So a row is needed for a new key whose default is not the old behaviour, and for a new meaning of `auto`.
 */
const VALUES_UP_TO_FORMAT: Record<number, Record<string, OldValue>> = {
  1: {
    'network.pilot_plan': null,
    'radio.path_loss.line_of_sight': 'hard',
    'radio.channel.model': 'uncorrelated',
    'radio.channel.angular_spread_deg': 10,
    'radio.contamination': true,
    'handover.filter_coefficient': 0,
    'assignment.parameters': {},
    'assignment.holdup_admission': 'random',
  },
  2: {
    'radio.path_loss.sight_field': byPathLoss('exponential', 'smooth', 'smooth'),
    'radio.path_loss.min_distance_m': byPathLoss(35, 35, 10),
    'radio.shadowing.sigma_db': byPathLoss(8, 'per-model', 'per-model'),
    'radio.shadowing.decorrelation_m': byPathLoss(50, 'per-model', 'per-model'),
    'radio.monte_carlo_every_blocks': (_, header) =>
      Math.min(1e6, Math.max(1, Math.floor(header.frame_blocks / 10))),
    'radio.monte_carlo_precoder_norm': 'per-processing',
    'assignment.admission': 'own',
    'radio.ageing_delay_ms': (_, header) => header.block_ms / 2,
    'radio.nearby_sites': nearbySites,
    'radio.frame_ms': null,
    'radio.path_loss.extrapolate': true,
    'radio.channel.extrapolate': true,
    'assignment.knowledge.error_ms': 0,
  },
};

type Section = Record<string, unknown>;

function isSection(value: unknown): value is Section {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** A section that is no object is left as it is, for the scenario's own check to refuse. */
function withValue(section: unknown, [name, ...rest]: readonly string[], value: Plain): unknown {
  if (!isSection(section)) return section;
  return { ...section, [name]: rest.length === 0 ? value : withValue(section[name] ?? {}, rest, value) };
}

/** The header's scenario, which means today what it meant when the trace was written. */
export function scenarioAsRecorded(header: StoredHeader): Section {
  let { scenario } = header;
  const at: Lookup = (key) =>
    key.split('.').reduce((inner: unknown, name) => (isSection(inner) ? inner[name] : undefined), scenario);
  for (const [format, values] of Object.entries(VALUES_UP_TO_FORMAT)) {
    if (header.format_version > Number(format)) continue;
    for (const [key, old] of Object.entries(values)) {
      if (at(key) !== undefined && at(key) !== 'auto') continue;
      const value = typeof old === 'function' ? old(at, header) : old;
      scenario = withValue(scenario, key.split('.'), value) as Section;
    }
  }
  return scenario;
}
