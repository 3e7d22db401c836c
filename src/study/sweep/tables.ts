import { csvRow, type CsvValue } from '../../core/csv.js';
import { reported } from '../../core/units.js';
import type { Interval } from '../intervals.js';
import { NO_INTERVAL, whyUnbounded, type Findings } from './findings.js';
import { FACTS } from './measure-list.js';
import { runKey } from './plan.js';

/** A row for each run: point by point, and within a point seed by seed. */
export function runsCsv({ axes, points, seeds, measures, failures }: Findings): string {
  const varied = axes.map(({ key }) => key);
  const facts = FACTS.filter((key) => !varied.includes(key));
  const columns = [...facts, ...measures.map(({ key }) => key)];
  const rows = points.flatMap(({ labels, scheme, results }, point) =>
    seeds.map((seed, i) =>
      csvRow([
        ...labels,
        scheme,
        seed,
        ...columns.map((key) => results[i]?.measures[key]),
        results[i] ? null : (failures[runKey({ point, seed })] ?? 'not run'),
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
export function summaryCsv({ axes, points, seeds, measures, baseline }: Findings): string {
  const estimate = ['n', 'mean', 'ci95_low', 'ci95_high'];
  const header = [
    ...axes.map(({ key }) => key),
    'measure',
    ...estimate,
    'baseline',
    ...estimate.map((name) => `diff_${name}`),
    'note',
  ];
  const rows = points.flatMap(({ labels, results, means, comparison }) =>
    measures.map(({ key }) =>
      csvRow([
        ...labels,
        key,
        ...intervalFields(means[key]),
        ...(comparison
          ? [baseline, ...intervalFields(comparison.differences[key])]
          : [null, ...estimate.map(() => null)]),
        whyUnbounded({ results }, key) ?? noteOn(means[key]?.count ?? 0, seeds.length),
      ]),
    ),
  );
  return csvRow(header) + rows.join('');
}
