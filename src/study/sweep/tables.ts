import { csvRow, type CsvValue } from '../../core/csv.js';
import { reported } from '../../core/units.js';
import type { Interval } from '../intervals.js';
import { NO_INTERVAL, type Findings } from './findings.js';
import { measuresOf } from './measure-list.js';
import { runKey, schemeOf } from './plan.js';

/** A row for each run: point by point, and within a point seed by seed. */
export function runsCsv({ plan, points, failures }: Findings): string {
  const varied = plan.axes.map(({ key }) => key);
  const facts = ['duration_s', 'warmup_s', 'cells', 'users'].filter((key) => !varied.includes(key));
  const columns = [...facts, ...measuresOf(plan).map(({ key }) => key)];
  const rows = points.flatMap(({ labels, results }, point) =>
    plan.seeds.map((seed, i) =>
      csvRow([
        ...labels,
        schemeOf(plan.points[point]),
        seed,
        ...columns.map((key) => results[i]?.measures[key]),
        failures.get(runKey({ point, seed })),
      ]),
    ),
  );
  return csvRow([...varied, 'scheme', 'seed', ...columns, 'error']) + rows.join('');
}

function intervalFields(interval: Interval | null): CsvValue[] {
  if (!interval) return [0, null, null, null];
  const { count, mean, halfWidth } = interval;
  const ends = halfWidth === null ? [null, null] : [reported(mean - halfWidth), reported(mean + halfWidth)];
  return [count, reported(mean), ...ends];
}

function noteOn(count: number, replications: number): string {
  if (count === replications) return count === 1 ? NO_INTERVAL : '';
  return `${count} of ${replications} runs gave a value${count === 1 ? ': no interval' : ''}`;
}

/** A row for each point and measure. */
export function summaryCsv({ plan, points, baseline }: Findings): string {
  const estimate = ['n', 'mean', 'ci95_low', 'ci95_high'];
  const header = [
    ...plan.axes.map(({ key }) => key),
    'measure',
    ...estimate,
    'baseline',
    ...estimate.map((name) => `diff_${name}`),
    'note',
  ];
  const rows = points.flatMap(({ labels, means, differences }) =>
    measuresOf(plan).map(({ key }) =>
      csvRow([
        ...labels,
        key,
        ...intervalFields(means[key]),
        ...(differences
          ? [baseline, ...intervalFields(differences[key])]
          : [null, ...estimate.map(() => null)]),
        noteOn(means[key]?.count ?? 0, plan.seeds.length),
      ]),
    ),
  );
  return csvRow(header) + rows.join('');
}
