/** A paragraph of methods from a study's own settings. A clause is left out if the folder lacks a setting that it needs. */
import { modeFast } from 'simple-statistics';
import { alternatives } from '../../core/text.js';
import { bestPoints } from '../../study/sweep/best.js';
import type { PointFindings } from '../../study/sweep/findings.js';
import { CELL_SE } from '../../study/sweep/measure-list.js';
import { isWithin } from '../../study/sweep/settings.js';
import { CASE_KEY, SCHEME_KEY } from '../../study/sweep/study-file.js';
import { HOLDUP_SENTENCES, SENTENCES, valuesOf, WORDS } from './method-sentences.js';
import { howChosen, keyPhrase, type Report } from './names.js';

const FIELD = /\{([\w.]+)\}/g;
const MOST_LISTED = 8;
/** These follow from other keys unless they are set, and their own sentences give them. */
const STEPS = ['radio.fading_update_ms', 'radio.frame_ms'];
const PARAMETERS = 'assignment.parameters';

function listed(values: readonly unknown[], last = 'or'): string {
  const distinct = [
    ...new Set(
      values.map((value) => (typeof value === 'object' ? JSON.stringify(value) : (value as string | number))),
    ),
  ];
  if (!distinct.every((value) => typeof value === 'number'))
    return alternatives(
      distinct.map((value) => (Object.hasOwn(WORDS, value) ? WORDS[value] : String(value))),
      last,
    );
  const numbers = distinct.sort((a, b) => a - b).map((value) => String(value).replace('-', '−'));
  return numbers.length > MOST_LISTED ? `${numbers[0]} to ${numbers.at(-1)}` : alternatives(numbers, last);
}

/** Names the points that a sentence is true of, by the one key that tells them from the rest. */
function scopeOf(report: Report, some: ReadonlySet<PointFindings>): string {
  for (const [i, axis] of report.axes.entries()) {
    const labels = new Set([...some].map((point) => point.labels[i]));
    if (labels.has(null) || report.points.some((point) => labels.has(point.labels[i]) && !some.has(point)))
      continue;
    const rest = axis.labels.filter((label) => !labels.has(label));
    const except =
      rest.length > 0 &&
      rest.length < labels.size - 1 &&
      report.points.every((point) => point.labels[i] !== null);
    const names = alternatives(
      (except ? rest : [...labels]).map((label) => report.label(label!)),
      'and',
    );
    return `${except ? 'Except for' : 'For'} ${axis.comparesSchemes ? names : keyPhrase(axis, names)}`;
  }
  return 'At some points';
}

/** What sets each case apart from what most of the cases have. */
function caseSentences(report: Report): string[] {
  const [cases] = report.axes;
  if (cases?.key !== CASE_KEY) return [];
  const firsts = cases.labels.flatMap(
    (label) => report.points.find(({ labels }) => labels[0] === label) ?? [],
  );
  const usual = (key: string): string =>
    modeFast(firsts.map(({ settings }) => JSON.stringify(settings[key] ?? null)));
  return firsts.flatMap(({ labels, scheme, settings }) => {
    const varied = report.axes.filter((_, i) => labels[i] !== null).map(({ key }) => key);
    const own = Object.keys(settings)
      .sort()
      .filter(
        (key) => ![SCHEME_KEY, PARAMETERS, ...STEPS, ...varied].some((section) => isWithin(key, section)),
      )
      .filter((key) => settings[key] !== null && JSON.stringify(settings[key]) !== usual(key))
      .map((key) => `${key} = ${JSON.stringify(settings[key]).replaceAll('"', '')}`);
    if (own.length === 0 && labels[0] === scheme) return [];
    return `The case “${report.label(labels[0]!)}” runs ${report.label(scheme)}${own.length > 0 ? ` with ${alternatives(own, 'and')}` : ''}.`;
  });
}

export function methodsOf(report: Report): string {
  const { points, axes, seeds, baseline, program } = report;
  const values = new Map(points.map((point) => [point, valuesOf(point)]));
  const sentences = [...SENTENCES, ...(report.holdup ? HOLDUP_SENTENCES : [])].flatMap(
    ([text, applies = () => true]) => {
      const keys = [...text.matchAll(FIELD)].map(([, key]) => key);
      const some = [...values].filter(
        ([, each]) => applies(each) && keys.every((key) => (each[key] ?? null) !== null),
      );
      if (some.length === 0) return [];
      const filled = text.replace(FIELD, (_, key: string) => listed(some.map(([, each]) => each[key])));
      if (some.length === points.length) return filled;
      return `${scopeOf(report, new Set(some.map(([point]) => point)))}, ${filled[0].toLowerCase()}${filled.slice(1)}`;
    },
  );
  const named = (labels: readonly (string | number)[]): string =>
    alternatives(
      [...new Set(labels)].map((label) => report.label(label)),
      'and',
    );
  const schemes =
    axes.find((axis) => axis.comparesSchemes)?.labels ?? points.flatMap(({ scheme }) => scheme || []);
  const varied = axes
    .filter((axis) => !axis.comparesSchemes && axis.labels.length > 1)
    .map((axis) => keyPhrase(axis, `over ${named(axis.labels)}`));
  const parameters = Object.keys(Object.assign({}, ...points.map(({ settings }) => settings)) as object)
    .filter((key) => key.startsWith(`${PARAMETERS}.`))
    .map(
      (key) =>
        `${key.split('.').slice(2).join('.')} = ${listed(points.flatMap(({ settings }) => settings[key] ?? []))}`,
    );
  return [
    `We simulate with pilotdrift ${program}.`,
    ...sentences,
    schemes.length > 0 && `We ${baseline === null ? 'evaluate' : 'compare'} ${named(schemes)}.`,
    ...caseSentences(report),
    parameters.length > 0 && `Our scheme's parameters are ${alternatives(parameters, 'and')}.`,
    varied.length > 0 && `We vary ${varied.join('; ')}.`,
    seeds.length === 1
      ? 'Each point is a single run, so no interval is given.'
      : `Every point is run on the same ${seeds.length} seeds, and we give means with 95% Student-t intervals over the seeds.`,
    seeds.length > 1 &&
      baseline !== null &&
      `Differences from ${report.label(baseline)} are paired by seed, and the intervals of ratios come from the delta method.`,
    seeds.length > 1 && howChosen(bestPoints(report)),
    report.se !== CELL_SE &&
      'Net SE leaves out the data that pilot changes and handovers cost, and ranks the points.',
    seeds.length > 1 && 'No interval is adjusted for multiple comparisons.',
  ]
    .filter(Boolean)
    .join(' ');
}
