/** Why this assignment: the selected cell's last re-run, step by step. */
import type { RerunExplanation } from '../../../core/explanation.js';
import type { RunHeader } from '../../../core/records.js';
import type { Explained } from '../../../playback/explainer.js';
import { type Canvas, drawnLines } from '../../drawing/canvas.js';
import { safe, wrapped, type Line } from '../../drawing/text.js';
import type { Panel, Scene } from '../../scene.js';
import { column, row, type Panels } from '../../split.js';
import { networkMap } from '../map.js';
import { matrixMarginRows, matrixPanel, matrixWidth } from './matrix.js';
import { othersOutcome, ownOutcome, hurtUsers } from './outcome.js';
import { lastStep, pickText, stepText, titleOf, type RerunView, inputsText, resultText } from './words.js';

function whyNot(explained: Exclude<Explained, { status: 'ready' }> | null): string {
  if (explained?.status === 'none') return 'It has not re-run yet. Press r for its next reassignment.';
  if (explained?.status === 'unavailable') return `What the scheme saw cannot be had: ${explained.reason}.`;
  return `Simulating up to it, ${Math.floor(100 * Math.max(0, explained?.progress ?? 0))}%`;
}

function writeLines(canvas: Canvas, lines: readonly Line[]): void {
  lines.forEach((line, y) => canvas.write(1, y, line));
}

function captionOf(view: RerunView, width: number): Line[] {
  const { rerun, step } = view;
  const atEnd = step === lastStep(rerun);
  const text = atEnd ? `${titleOf(view)}. ${stepText(view)}` : stepText(view);
  return [
    ...wrapped(safe(text), width - 2).map((line): Line => [[line, 'strong']]),
    ...(step === 0 || atEnd ? rerun.notes : [])
      .flatMap((note) => wrapped(note, width - 2))
      .map((line): Line => [[line, 'muted']]),
  ];
}

/** Lists the picks so far, with the latest at the bottom. */
function picksPanel(canvas: Canvas, view: RerunView): void {
  const inside = canvas.box('Picks');
  const count = view.rerun.matrix?.greedy ? Math.min(view.step, view.rerun.picks.length) : 0;
  const lines = Array.from({ length: count }, (_, pick): Line => [pickText(view, pick)]);
  writeLines(inside, lines.slice(-inside.height));
  if (count === 0) inside.remark('→ takes the next step');
}

export function rerunPage(scene: Scene, width: number, height: number, roomy: boolean): Panels {
  const { explained } = scene.playback;
  if (explained?.status !== 'ready') {
    const lines = wrapped(safe(whyNot(explained)), width - 4).map((line): Line => [line]);
    return (canvas) => writeLines(canvas.box(`Cell ${scene.cell}`, ['its last re-run']), lines);
  }
  const { rerun } = explained;
  const view: RerunView = {
    header: scene.header,
    rerun,
    step: Math.min(scene.view.picks, lastStep(rerun)),
    row: scene.view.row,
  };
  const of =
    (panel: (canvas: Canvas, view: RerunView) => void): Panel =>
    (canvas) =>
      panel(canvas, view);
  const atEnd = view.step === lastStep(rerun);
  const outcome = (width >= 76 ? row : column)(of(ownOutcome), of(othersOutcome));
  const matrixHeight = Math.min(Math.max(1, rerun.users.length) + matrixMarginRows(rerun), height - 2);
  const textWidth = roomy ? Math.min(Math.max(84, matrixWidth(view)), width - 36) : width;
  const lines = captionOf(view, textWidth);
  const caption: Panel = (canvas) => writeLines(canvas, lines);
  const captionHeight = Math.min(Math.max(2, lines.length), height >> 2);
  const below = height - matrixHeight - captionHeight;
  const steps =
    below >= (atEnd ? Math.min(12, rerun.users.length + 3) : 4)
      ? column([matrixHeight, of(matrixPanel)], [captionHeight, caption], atEnd ? outcome : of(picksPanel))
      : column(atEnd ? outcome : of(matrixPanel), [captionHeight, caption]);
  return roomy ? row([textWidth, steps], networkMap) : steps;
}

/** The page of a re-run as plain lines, with all its steps at once. */

const TABLE_WIDTH = 56;

export function printedRerun(header: RunHeader, rerun: RerunExplanation): string[] {
  const view: RerunView = { header, rerun, step: lastStep(rerun), row: 0 };
  const drawn = (panel: typeof matrixPanel, width: number, height: number): string[] =>
    drawnLines(width, height, (canvas) => panel(canvas, view));
  return [
    ...drawn(matrixPanel, matrixWidth(view), rerun.users.length + matrixMarginRows(rerun)),
    inputsText(view),
    ...(rerun.matrix?.greedy ? rerun.picks.map((_, pick) => pickText(view, pick)) : []),
    resultText(view),
    ...drawn(ownOutcome, TABLE_WIDTH, rerun.users.length + 3),
    ...drawn(othersOutcome, TABLE_WIDTH, hurtUsers(view).length + 3),
    ...rerun.notes,
  ];
}
