/** What figures and tables call a study's keys and points. */
import { printable } from '../../core/text.js';
import type { BestPoints } from '../../study/sweep/best.js';
import { NO_INTERVAL, type Findings, type MeasuredPoint } from '../../study/sweep/findings.js';
import { EDGE_SE, SERVED_EDGE_SE, type Measure } from '../../study/sweep/measure-list.js';
import type { Outline } from '../../study/sweep/outline.js';
import type { Axis } from '../../study/sweep/plan.js';
import type { Label } from '../../study/sweep/study-file.js';
import type { Presentation } from '../presentation.js';

/** Findings, and how to show them. */
export interface Report extends Findings, Presentation {}

const KEY_TITLES: Readonly<Record<string, string>> = {
  case: 'Case',
  point: 'Point',
  scenario: 'Scenario',
  duration_s: 'Duration (s)',
  'assignment.scheme': 'Scheme',
  'assignment.admission': 'Admission',
  'assignment.holdup_admission': 'Admission while held',
  'assignment.steady.bonus': 'Bonus',
  'assignment.steady.objective': 'Objective',
  'assignment.min_gain_percent': 'Least gain (%)',
  'assignment.timing': 'Timing',
  'assignment.policy': 'Re-run policy',
  'assignment.period_ms': 'Re-run period (ms)',
  'assignment.switch_outage_ms': 'Outage per pilot change (ms)',
  'assignment.knowledge.delay_ms': 'Delay of knowledge (ms)',
  'assignment.knowledge.error_db': 'Error of knowledge (dB)',
  'assignment.knowledge.level': 'Knowledge',
  'assignment.knowledge.load_error_db': 'Error of pilot totals (dB)',
  'assignment.knowledge.report_sites': 'Sites in a report',
  'assignment.knowledge.report_ms': 'Report period (ms)',
  'assignment.knowledge.backhaul_ms': 'Backhaul delay (ms)',
  'assignment.switch_delay_ms': 'Switching delay (ms)',
  'handover.interruption_ms': 'Handover interruption (ms)',
  'handover.filter_coefficient': 'Layer-3 filter coefficient',
  'handover.hysteresis_db': 'Handover hysteresis (dB)',
  'handover.time_to_trigger_ms': 'Time to trigger (ms)',
  'network.antennas': 'Antennas per site',
  'network.cells': 'Cells',
  'network.cluster_sites': 'Sites in a cluster',
  'network.pilot_shifts': 'Pilot shifts',
  'network.sectors': 'Sectors',
  'network.pilots': 'Pilots per cell',
  'network.pilot_plan': 'Pilot plan',
  'network.pilot_reuse': 'Pilot reuse',
  'radio.shifted.overlap_share': "Power share during others' pilots",
  'radio.shifted.site_isolation_db': 'Isolation between sites (dB)',
  'radio.shifted.site_path_loss': 'Path loss between sites',
  'network.site_distance_m': 'Distance between sites (m)',
  'radio.carrier_ghz': 'Carrier (GHz)',
  'radio.channel': 'Channel',
  'radio.channel.model': 'Channel',
  'radio.channel.angular_spread_deg': 'Angular spread (°)',
  'radio.contamination': 'Contamination',
  'radio.direction': 'Direction',
  'radio.processing': 'Processing',
  'radio.shadowing.decorrelation_m': 'Decorrelation distance (m)',
  'radio.shadowing.sigma_db': 'Shadowing σ (dB)',
  'users.indoor_share': 'Indoor share',
  'users.per_cell': 'Users per cell',
  'users.mobility': 'Mobility',
  'users.mobility.model': 'Mobility',
  'users.mobility.speed_kmh': 'Speed (km/h)',
};

export const NO_RATIO_INTERVAL = 'A ratio has no interval where the interval of its denominator includes 0';
const LONGEST_IN_TITLE = 24;
export const PILOT_LENGTH = 'Pilot length τp';

export function keyTitle({ key }: Pick<Axis, 'key'>): string {
  return Object.hasOwn(KEY_TITLES, key)
    ? KEY_TITLES[key]
    : printable(key.replace(/^assignment\.parameters\./, ''));
}

function titleAndUnit(axis: Axis): [title: string, unit: string] {
  const [, title, unit = ''] = /^(.*?)(?: \((.*)\))?$/.exec(keyTitle(axis))!;
  return [title, unit];
}

export function withUnit(axis: Axis, values: string): string {
  const [, unit] = titleAndUnit(axis);
  return values + (/^[°%]?$/.test(unit) ? unit : ` ${unit}`);
}

/** As a sentence has it, such as "speed 30 km/h". */
export function keyPhrase(axis: Axis, values: string): string {
  const [title] = titleAndUnit(axis);
  return `${Object.hasOwn(KEY_TITLES, axis.key) ? title.toLowerCase() : title} ${withUnit(axis, values)}`;
}

/** The case or scheme that a point belongs to. */
export function caseName({ axes }: Outline, { labels, scheme }: MeasuredPoint): Label {
  return labels[axes.findIndex((axis) => axis.comparesSchemes)] ?? scheme;
}

/** Whether a reader could not tell the point's scheme from the name of its case. */
export function hidesScheme(outline: Outline, point: MeasuredPoint): boolean {
  const spaced = (text: Label): string => ` ${text} `.toLowerCase().replace(/[\s,;:=()/\\]+/g, ' ');
  return !spaced(caseName(outline, point)).includes(spaced(point.scheme));
}

/** The 5th percentile of the served users. The first release measured only that of all users. */
export function edgeSeOf({ measures }: Findings): Measure {
  return measures.includes(SERVED_EDGE_SE) ? SERVED_EDGE_SE : EDGE_SE;
}

/** For the title of an axis or a column, where a long name has no room. */
export function baselineName(report: Report): string {
  const name = report.label(report.baseline ?? '');
  return name.length > LONGEST_IN_TITLE ? 'the baseline' : name;
}

export function intervalsNote({ seeds: { length } }: Outline): string {
  return length === 1 ? `Single runs: ${NO_INTERVAL}.` : `Means of ${length} seeds ± 95% intervals.`;
}

/** A sentence, or nothing if no point was chosen. */
export function howChosen({ choosingSeeds, seeds }: BestPoints): string {
  if (choosingSeeds.length === 0) return '';
  const range = (some: readonly number[]): string =>
    some.length === 1 ? `seed ${some[0]}` : `seeds ${some[0]} to ${some.at(-1)}`;
  return `Each case's best point is chosen on ${range(choosingSeeds)}, and measured on ${range(seeds)}.`;
}

/** Such as "steady (bonus 0.2)". */
export function pointName(report: Report, point: MeasuredPoint): string {
  const { labels } = point;
  const name = report.label(caseName(report, point));
  const values = report.axes.flatMap((axis, i) =>
    axis.comparesSchemes || axis.labels.length < 2 || labels[i] === null
      ? []
      : keyPhrase(axis, report.label(labels[i])),
  );
  return values.length === 0 ? name : `${name} (${values.join(', ')})`.trim();
}

/** What --label may rename. */
export function namesIn({ axes, points }: Outline): string[][] {
  const words = axes.map(({ labels }) => labels.filter((label) => typeof label === 'string'));
  return [...words, [...new Set(points.map(({ scheme }) => scheme))]];
}
