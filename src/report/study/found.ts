/** What a study found, in sentences. A scheme is called higher or lower only where its paired interval says so. */
import { alternatives, counted } from '../../core/text.js';
import { isClearOf, lacksInterval } from '../../study/intervals.js';
import { bestPoints, hasTuning } from '../../study/sweep/best.js';
import { intervalText, type PointFindings } from '../../study/sweep/findings.js';
import { CELL_SE, CHURN, HALF_LIFE, UNSERVED, type Measure } from '../../study/sweep/measure-list.js';
import { highest, isCondition, meanOf, rivalsOf, winnersByPrice } from '../../study/sweep/tuning.js';
import { edgeSeOf, howChosen, pointName, type Report } from './names.js';

export interface Found {
  readonly topic: string;
  readonly text: string;
}

function extremes(report: Report, points: readonly PointFindings[], measure: Measure): string {
  const shown = (point: PointFindings): string =>
    [intervalText(point.means[measure.key]), measure.unit, 'for', pointName(report, point)]
      .filter(Boolean)
      .join(' ');
  const [top, bottom] = [1, -1].map((sign) => highest(points, (point) => sign * meanOf(point, measure)));
  return top === bottom ? `${shown(top)}.` : `From ${shown(bottom)} to ${shown(top)}.`;
}

const VERDICTS = ['higher for', 'lower for', 'not told apart for', 'mixed for'];

/** How the points of one scheme stand to the baseline: an index of VERDICTS, and the size of the effect. */
function standing(points: readonly PointFindings[], { key }: Measure): { verdict: number; size: string } {
  const verdicts = points.map(({ comparison }) => {
    const difference = comparison!.differences[key]!;
    return isClearOf(difference, 0) ? Number(difference.mean < 0) : 2;
  });
  const verdict = new Set(verdicts).size === 1 ? verdicts[0] : 3;
  const counts = ['higher', 'lower'].flatMap((word, i) => {
    const count = verdicts.filter((each) => each === i).length;
    return verdict === 3 && count > 0 ? `${word} at ${count} of ${counted(points.length, 'point')}` : [];
  });
  const ratios = points
    .flatMap(({ comparison }) => comparison!.ratios[key] ?? [])
    .sort((a, b) => a.mean - b.mean);
  const ends = [...new Set([ratios.at(0), ratios.at(-1)])].flatMap((ratio) =>
    ratio ? intervalText(ratio) + (ratio.halfWidth === null ? ' with no interval' : '') : [],
  );
  const size = [...(ends.length > 0 ? [`× ${ends.join(' to ')}`] : []), ...counts].join(', ');
  return { verdict, size: size && ` (${size})` };
}

function comparisons(report: Report, points: readonly PointFindings[], measure: Measure): string {
  const at = report.axes.findIndex((axis) => axis.comparesSchemes);
  const paired = points.filter(({ comparison }) => comparison?.differences[measure.key]);
  if (report.baseline === null || paired.length === 0 || report.seeds.length === 1) return '';
  const schemes = [...new Set(paired.map(({ labels }) => labels[at]!))].map((name) => ({
    name: report.label(name),
    ...standing(
      paired.filter(({ labels }) => labels[at] === name),
      measure,
    ),
  }));
  const clauses = VERDICTS.flatMap((words, i) => {
    const named = schemes.filter(({ verdict }) => verdict === i).map(({ name, size }) => name + size);
    return named.length > 0 ? `${words} ${alternatives(named, 'and')}` : [];
  });
  return ` Against ${report.label(report.baseline)}: ${clauses.join('; ')}.`;
}

function prices(report: Report): Found[] {
  const [rivals = []] = rivalsOf(report, CELL_SE);
  if (report.axes.some(isCondition) || rivals.length < 2) return [];
  const winners = winnersByPrice(rivals)
    .filter(({ extrapolated }) => !extrapolated)
    .map(
      ({ point, fromMs }) =>
        `${pointName(report, point)} ${fromMs ? `from ${intervalText(fromMs)} ms of outage per change${lacksInterval(fromMs) ? ', with no interval' : ''}` : 'when a switch is free'}`,
    );
  return winners.length > 0
    ? [{ topic: 'Highest cell SE net of switching', text: `${winners.join('; ')}.` }]
    : [];
}

export function foundIn(report: Report): Found[] {
  const best = bestPoints(report);
  const atBest = hasTuning(report) && best.points.length > 0;
  const shown = atBest ? best : report;
  const found = [HALF_LIFE, report.se, edgeSeOf(report), UNSERVED, CHURN].flatMap((measure): Found[] => {
    const points = shown.points.filter(({ means }) => means[measure.key]);
    if (points.length === 0) return [];
    const topic = atBest ? `${measure.title}, with each case at its best point` : measure.title;
    const how = atBest && measure === report.se ? ` ${howChosen(best)}` : '';
    return [{ topic, text: extremes(shown, points, measure) + comparisons(shown, points, measure) + how }];
  });
  return [...found, ...prices(report)];
}
