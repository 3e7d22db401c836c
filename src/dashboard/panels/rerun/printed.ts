/** The page of a re-run as plain lines, with all its steps at once. */
import type { RerunExplanation } from '../../../core/explanation.js';
import type { RunHeader } from '../../../core/records.js';
import { drawnLines } from '../../drawing/canvas.js';
import { matrixMarginRows, matrixPanel, matrixWidth } from './matrix.js';
import { hurtUsers, othersOutcome, ownOutcome } from './outcome.js';
import { inputsText, lastStep, pickText, resultText, type RerunView } from './words.js';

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
