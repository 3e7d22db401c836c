import { fixed } from '../../core/text.js';
import { PAPER_SCHEMES, Experiment, type PaperSamples } from '../../study/paper/experiment.js';
import { type ClaimResult, type PaperResult, paperResult } from '../../study/paper/result.js';
import { tableLines, printJson, printLines, printNotes } from '../terminal/output.js';
import { presentationOf } from '../../report/presentation.js';
import { parseOverride } from '../../scenario/load.js';
import { curvesOf } from '../../study/paper/curves.js';
import { paperSettings, type PaperSettings } from '../../study/paper/settings.js';
import { interruptible } from '../terminal/interrupt.js';
import { outFolder } from '../options/out-folder.js';
import { USUAL_FOLDER, type PaperOptions } from '../usage/studies.js';
import { withProgress } from '../terminal/progress.js';

function plusMinus(value: number | null, halfWidth: number | null, digits: number): string {
  return value === null ? '-' : `${fixed(value, digits)} ±${fixed(halfWidth, digits)}`;
}

function schemeTable({ schemes, settings }: PaperResult): string[] {
  const finite = `M = ${settings.network.antennas}`;
  const rows = PAPER_SCHEMES.map((name) => {
    const scheme = schemes[name];
    return [
      name,
      plusMinus(scheme.sum_rate_asymptotic, scheme.sum_rate_asymptotic_ci95, 1),
      plusMinus(scheme.min_sinr_db_mean, scheme.min_sinr_db_mean_ci95, 1),
      fixed(scheme.sinr_db_p50, 1),
      plusMinus(scheme.finite.sum_rate, scheme.finite.sum_rate_ci95, 2),
      plusMinus(scheme.finite.min_sinr_db_mean, scheme.finite.min_sinr_db_mean_ci95, 1),
    ];
  });
  const heads = [
    ['', 'M → ∞', 'M → ∞', 'M → ∞', finite, finite],
    ['', 'sum rate', 'least SINR', 'median', 'sum rate', 'least SINR'],
    ['scheme', 'bit/s/Hz', 'dB', 'SINR dB', 'bit/s/Hz', 'dB'],
  ];
  return tableLines([...heads, ...rows], 'lr');
}

function evidence({ comparisons: [{ against, difference, ci95 }], unit }: ClaimResult): string {
  const digits = ci95 && ci95 < 0.01 ? Math.min(6, 1 - Math.floor(Math.log10(ci95))) : 2;
  return `${difference !== null && difference > 0 ? '+' : ''}${plusMinus(difference, ci95, digits)} ${unit} vs ${against}`;
}

function claimLines({ claims }: PaperResult): string[] {
  const rows = tableLines(
    claims.map((claim) => [claim.scheme, claim.verdict, evidence(claim)]),
    'l',
  );
  return claims.flatMap(({ id, claim, source }, i) => [
    ...(id === claims[i - 1]?.id ? [] : [`${claim} (${source})`]),
    `  ${rows[i]}`,
  ]);
}

export function paperLines(result: PaperResult): string[] {
  const { network, users, radio, seed } = result.settings;
  return [
    `${result.drops} drops, seed ${seed}: ${network.cells} cells, K = ${users.per_cell} users each, edge SNR ${radio.edge_snr_db} dB, ${radio.direction} ${radio.processing.toUpperCase()}, ${radio.sinr}`,
    "The paper's Table 1 and Algorithm 1 were not available: most parameters, and the",
    'cost matrices of both greedy-lap readings, are our choice. ± is a 95% interval.',
    '',
    ...schemeTable(result),
    ...(result.null_reason ? ['', `${result.null_reason}.`] : []),
    '',
    "The paper's claims, each with the paired difference that supports it least:",
    '',
    ...claimLines(result),
  ];
}

function runDrops(settings: PaperSettings): Promise<PaperSamples> {
  return interruptible(async (signal) => {
    const experiment = new Experiment(settings);
    const drops = withProgress(
      'drops',
      Array(settings.drops).keys(),
      (drop) => drop / settings.drops,
      signal,
    );
    for await (const drop of drops) experiment.addDrop(drop);
    return experiment.samples;
  });
}

export async function paper({ drops, set = [], out, json, ...figures }: PaperOptions): Promise<void> {
  const overrides = set.map((text) => parseOverride(text));
  if (drops !== undefined) overrides.push({ key: 'drops', value: drops, origin: '--drops' });
  const notes: string[] = [];
  const settings = paperSettings(overrides, notes);
  const presentation = presentationOf(figures, [PAPER_SCHEMES]);
  const folder = outFolder('paper', out ?? (json ? undefined : USUAL_FOLDER), figures);
  printNotes(notes);

  const samples = await runDrops(settings);
  const result = paperResult(settings, samples);
  if (json) printJson(result);
  else printLines(paperLines(result));
  if (folder === undefined) return;

  const { savePaperFigures } = await import('../../report/paper-figures.js');
  folder.write('paper.json', `${JSON.stringify(result, null, 2)}\n`);
  await savePaperFigures(folder, settings, curvesOf(settings, samples), presentation).finally(() =>
    printNotes(folder.finish()),
  );
  printNotes([`five figures, as PDF, SVG, PNG and CSV, are in ${folder.path}`]);
}
