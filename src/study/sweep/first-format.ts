/**
 * A folder of format version 1 has no outline. Its runs.csv names the points, and its report.html has the settings
 * of the first point, so the outline is recovered from those.
 */
import { parse as parseCsv } from 'csv-parse/sync';
import { parse as parseYaml } from 'yaml';
import { InputError } from '../../core/errors.js';
import type { StoredRun } from './journal.js';
import type { Outline, OutlinePoint } from './outline.js';
import { runKey, type Axis } from './plan.js';
import type { Result } from './result.js';
import { isWithin, settingsOf, type DottedSettings } from './settings.js';
import type { Label } from './study-file.js';

const SETTINGS_ON_PAGE = /<summary>Every setting of the first point<\/summary><pre>([^<]*)<\/pre>/;

type Points = Pick<Outline, 'axes' | 'seeds' | 'failures'> & {
  readonly points: readonly Pick<OutlinePoint, 'labels' | 'scheme'>[];
};

export interface FirstFormatFiles {
  readonly path: string;
  readonly runsCsv: string | undefined;
  readonly page: string | undefined;
}

export function isFirstFormatPage(page = ''): boolean {
  return SETTINGS_ON_PAGE.test(page);
}

/** Undoes the apostrophe that keeps a spreadsheet from running text. */
function textOf(field: string): string {
  return field.replace(/^'(?=\s*[=+\-@]|[\t\r])/, '');
}

function labelOf(field: string): Label {
  return String(Number(field)) === field ? Number(field) : textOf(field);
}

function unescaped(html: string): string {
  return html.replace(/&#(\d+);/g, (_, code: string) => String.fromCharCode(Number(code)));
}

function tableOf(runsCsv: string): string[][] {
  try {
    // A spreadsheet may have saved it again.
    const delimiter = /^[^\n]*;seed"?;/.test(runsCsv) ? ';' : ',';
    return parseCsv(runsCsv, { bom: true, delimiter, skip_empty_lines: true });
  } catch {
    return [];
  }
}

/** The journals know a point by its number alone, so each row must agree with the run that it is taken for. */
function listedPoints(runsCsv: string, results: ReadonlyMap<string, Result>): Points | undefined {
  const [header = [], ...rows] = tableOf(runsCsv);
  const at = header.indexOf('scheme');
  if (at < 0 || header[at + 1] !== 'seed' || rows.length === 0) return undefined;
  const seeds = [...new Set(rows.map((row) => Number(row[at + 1])))];
  const runs = rows.map((_, i) =>
    runKey({ point: Math.floor(i / seeds.length), seed: seeds[i % seeds.length] }),
  );
  const agrees = (row: string[], i: number): boolean => {
    const listed = row[header.indexOf('cell_se_mean')]?.replace(',', '.');
    const saved = results.get(runs[i])?.measures.cell_se_mean;
    return (
      Number(row[at + 1]) === seeds[i % seeds.length] &&
      (!saved || !listed || Math.abs(Number(listed) - saved) < 1e-6 * saved)
    );
  };
  if (rows.length % seeds.length !== 0 || !rows.every(agrees)) return undefined;
  const points = rows
    .filter((_, i) => i % seeds.length === 0)
    .map((row) => ({ labels: row.slice(0, at).map(labelOf), scheme: textOf(row[at]) }));
  const axes = header.slice(0, at).map((key, i): Axis => {
    const labels = [...new Set(points.map((point) => point.labels[i]))];
    const inSection = key === 'assignment' && labels.some((label) => /(^| )scheme=/.test(String(label)));
    return { key, labels, comparesSchemes: key === 'assignment.scheme' || inSection };
  });
  const errors = rows.map((row, i) => [runs[i], textOf(row[header.indexOf('error')] ?? '')]);
  return { axes, points, seeds, failures: Object.fromEntries(errors.filter(([, cause]) => cause !== '')) };
}

function numberedPoints(results: ReadonlyMap<string, Result>): Points {
  const runs = [...results.keys()].map((key) => key.split('-').map(Number));
  const count = runs.reduce((most, [point]) => Math.max(most, point + 1), 1);
  const labels = Array.from({ length: count }, (_, point) => `point ${point + 1}`);
  return {
    axes: [{ key: 'point', labels, comparesSchemes: false }],
    points: labels.map((label) => ({ labels: [label], scheme: '' })),
    seeds: [...new Set(runs.map(([, seed]) => seed))].sort((a, b) => a - b),
    failures: {},
  };
}

/** A label gives the value of a single key. What another section or scenario held is not known. */
function settingsAt(
  first: DottedSettings,
  axes: readonly Axis[],
  { labels, scheme }: Points['points'][number],
): DottedSettings {
  const changed = axes.filter((axis, i) => labels[i] !== axis.labels[0]);
  const kept = Object.entries(first).filter(([key]) =>
    changed.every((axis) => axis.key !== 'scenario' && !isWithin(key, axis.key)),
  );
  const single = axes.flatMap(({ key }, i) =>
    changed.includes(axes[i]) && key in first ? [[key, valueOf(labels[i])]] : [],
  );
  return { ...Object.fromEntries([...kept, ...single]), ...(scheme && { 'assignment.scheme': scheme }) };
}

function valueOf(label: Label | null): unknown {
  try {
    return JSON.parse(String(label));
  } catch {
    return label;
  }
}

function firstSettings(page: string): DottedSettings {
  try {
    return settingsOf(parseYaml(unescaped(SETTINGS_ON_PAGE.exec(page)?.[1] ?? '{}')) as object);
  } catch {
    return {};
  }
}

export function recoveredOutline(
  stamp: Pick<Outline, 'name' | 'program'>,
  runs: readonly StoredRun[],
  { path, runsCsv, page = '' }: FirstFormatFiles,
): Outline | InputError {
  const results = new Map(
    runs.map(({ point, seed, result }) => [runKey({ point: Number(point), seed }), result]),
  );
  const listed = runsCsv === undefined ? numberedPoints(results) : listedPoints(runsCsv, results);
  if (!listed) {
    return new InputError(
      'its runs.csv has been changed, and nothing else in a folder of this release names the points. Put it back',
      { file: path },
    );
  }
  const first = firstSettings(page);
  const facts = (term: string): string[] =>
    [...page.matchAll(new RegExp(`<dt>${term}</dt><dd>([^<]*)</dd>`, 'g'))].map(([, fact]) =>
      unescaped(fact),
    );
  const points = listed.points.map((point, index): OutlinePoint => {
    const settings = runsCsv === undefined ? {} : settingsAt(first, listed.axes, point);
    return {
      ...point,
      id: String(index),
      settings,
      pilotLength: Number(settings['network.pilots']) * Number(settings['network.pilot_reuse']) || null,
    };
  });
  return {
    ...stamp,
    ...listed,
    points,
    tuningSeeds: null,
    holdup: [...results.values()].some(({ measures }) => 'half_life_s' in measures),
    baseline: listed.axes.find((axis) => axis.comparesSchemes && axis.labels.length > 1)?.labels[0] ?? null,
    set: Object.keys(first).filter((key) => `, ${facts('Set').join()}`.includes(`, ${key} = `)),
    modules: facts('Own schemes'),
    notes: facts('Note'),
  };
}
