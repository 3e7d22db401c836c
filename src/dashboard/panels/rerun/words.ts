/** A re-run in words, for the dashboard and for `explain`. */
import type { RerunExplanation } from '../../../core/explanation.js';
import type { RunHeader } from '../../../core/records.js';
import { counted, fixed } from '../../../core/text.js';
import { secondsOf, toDb } from '../../../core/units.js';
import { label } from '../../drawing/text.js';

export interface RerunView {
  readonly header: RunHeader;
  readonly rerun: RerunExplanation;
  /** How many picks are made. One more than all of them is the outcome. */
  readonly step: number;
  /** The row to keep in sight where not all fit. */
  readonly row: number;
}

/** The step of the outcome. A scheme that does not pick one at a time takes one step to choose all. */
export function lastStep({ matrix, picks }: RerunExplanation): number {
  return matrix?.greedy ? picks.length + 1 : 2;
}

export function picksMade({ rerun, step }: RerunView): RerunExplanation['picks'] {
  return rerun.matrix?.greedy || step === 0 ? rerun.picks.slice(0, step) : rerun.picks;
}

/** The picks in the order in which they are listed. Where only `room` of them fit, those that move a user come first. */
export function listedPicks(
  { users, pilots }: RerunExplanation,
  picks: RerunExplanation['picks'],
  room: number,
): RerunExplanation['picks'] {
  const stays = ({ row, column }: (typeof picks)[number]): number =>
    Number(users[row].fromPilot === pilots[column].pilot);
  return picks.length <= room ? picks : picks.toSorted((a, b) => stays(a) - stays(b));
}

/** An entry of the matrix in the unit in which it is shown. */
export function shownCost({ matrix }: RerunExplanation, row: number, column: number): number {
  if (!matrix) return NaN;
  return matrix.ratios ? toDb(matrix.cost[row][column]) : matrix.cost[row][column];
}

export function userName({ header }: RerunView, user: number, width?: number): string {
  return label(header.userIds[user], width);
}

export function titleOf({ header, rerun }: RerunView): string {
  return `Cell ${rerun.cell}, ${label(rerun.scheme)} at ${secondsOf(header, rerun.block)} s`;
}

export function inputsText({ rerun: { matrix } }: RerunView): string {
  if (!matrix)
    return "This scheme shows no cost matrix. The site knew each user's gain and each pilot's contamination.";
  const cost = `Cost${matrix.ratios ? ' in dB' : ''}: ${matrix.meaning}.`;
  if (matrix.greedy === null) return cost;
  const rule = matrix.greedy
    ? 'Take the least, strike its row and column, and repeat.'
    : `It takes the least sum${matrix.ratios ? ' of the linear values' : ''}.`;
  return `${cost} ${rule}`;
}

export function pickText(view: RerunView, pick: number): string {
  const { rerun } = view;
  const { row, column } = rerun.picks[pick];
  const { user, fromPilot } = rerun.users[row];
  const { pilot } = rerun.pilots[column];
  const cost = shownCost(rerun, row, column);
  const price =
    cost === -Infinity ? 'no contamination' : `cost ${fixed(cost, 1)}${rerun.matrix?.ratios ? ' dB' : ''}`;
  const move = pilot === fromPilot ? `keeps pilot ${pilot}` : `takes pilot ${pilot} in place of ${fromPilot}`;
  return `Pick ${pick + 1} of ${rerun.picks.length}: user ${userName(view, user)} ${move} (${price}).`;
}

export function resultText({ rerun: { picks, users, pilots, applied } }: RerunView): string {
  const moved = picks.filter(({ row, column }) => users[row].fromPilot !== pilots[column].pilot).length;
  if (moved === 0) return 'It chose the pilots that its users already held.';
  const chose = `It chose another pilot for ${moved} of ${counted(users.length, 'user')}`;
  return applied
    ? `${chose}.`
    : `${chose}, but that gained less than assignment.min_gain_percent, so none changed.`;
}

export function stepText(view: RerunView): string {
  const { rerun, step } = view;
  if (step === 0) return inputsText(view);
  return rerun.matrix?.greedy && step < lastStep(rerun)
    ? `${pickText(view, step - 1)} No entry left is less. Its row and column go.`
    : resultText(view);
}
