/** How a frozen assignment loses its advantage over a twin that never re-runs. */
import { fixed } from '../../core/text.js';
import { secondsOf } from '../../core/units.js';
import { halvingOf, type DecayPoint } from '../../playback/decay.js';
import type { Canvas } from '../drawing/canvas.js';
import { lineChart, type Mark, type Series } from '../drawing/chart.js';
import { roundRange } from '../drawing/range.js';
import { signed, wrapped } from '../drawing/text.js';
import type { Scene } from '../scene.js';
import { CHANGE_KEY, changeMark } from './charts.js';

const LEAST_DISTANCE_M = 20;

function marksOf({ header, playback }: Scene, points: readonly DecayPoint[]): Mark[] {
  return playback.window.controls.flatMap(({ block }) => {
    const at = points.findIndex(({ timeS }) => timeS >= secondsOf(header, block));
    return at > 0 ? changeMark(points[at].travelledM) : [];
  });
}

function againstDistance(
  canvas: Canvas,
  scene: Scene,
  title: string,
  draw: (points: readonly DecayPoint[]) => { series: Series[]; marks: Mark[]; fromZero?: boolean },
): void {
  const { decay } = scene.playback;
  const points = decay?.points ?? [];
  const changes = marksOf(scene, points);
  const inside = canvas.box(title, ['bit/s/Hz', 'by metres travelled'], changes.length > 0 ? CHANGE_KEY : []);
  if (!decay)
    return inside.remark(scene.playback.pending ? 'it starts with the next frame' : 'no freeze up to now');
  if (decay.failure) return inside.remark(decay.failure);
  if (points.length === 0)
    return inside.remark(
      decay.progress < 1
        ? `the twin is catching up, ${Math.floor(100 * decay.progress)}%`
        : 'that freeze is out of reach',
    );
  const xs = points.map(({ travelledM }) => travelledM);
  const { marks, ...rest } = draw(points);
  lineChart(inside, {
    xs,
    xRange: roundRange([0, xs[xs.length - 1]], LEAST_DISTANCE_M),
    xUnit: 'm',
    format: (value) => fixed(value, 2),
    leastSpan: 0.5,
    marks: [...changes, ...marks],
    ...rest,
  });
}

export function decayChart(canvas: Canvas, scene: Scene): void {
  againstDistance(canvas, scene, 'Cell SE over no re-runs', (points) => {
    const halfLife = halvingOf(points);
    const halfSe = points[0].advantageSe / 2;
    const half: Series = { name: 'half', tone: 'muted', values: points.map(() => halfSe) };
    const advantage: Series = {
      name: 'now',
      tone: 'best',
      values: points.map(({ advantageSe }) => advantageSe),
    };
    return {
      series: halfSe > 0 ? [half, advantage] : [advantage],
      marks: halfLife
        ? [
            {
              x: halfLife.travelledM,
              glyph: '┊',
              tone: 'alert',
              head: `┊ half-life ${fixed(halfLife.travelledM, 1)} m`,
            },
          ]
        : [],
      fromZero: true,
    };
  });
}

export function twinChart(canvas: Canvas, scene: Scene): void {
  againstDistance(canvas, scene, 'Cell SE', (points) => ({
    series: [
      { name: 'held', tone: 'best', values: points.map(({ heldSe }) => heldSe) },
      { name: 'twin', tone: 'fair', values: points.map(({ twinSe }) => twinSe) },
    ],
    marks: [],
  }));
}

function verdictOf(points: readonly DecayPoint[]): string {
  const halfLife = halvingOf(points);
  if (halfLife)
    return `which halved in ${fixed(halfLife.travelledM, 1)} m, or ${fixed(halfLife.afterS, 1)} s`;
  if (points[0].advantageSe <= 0) return 'so there is no advantage to halve';
  return `which has not halved in ${fixed(points[points.length - 1].travelledM, 1)} m`;
}

export function decayCaption(canvas: Canvas, { playback: { decay } }: Scene): void {
  if (!decay?.points.length) return;
  const [{ timeS, advantageSe }] = decay.points;
  const text = `Frozen at ${timeS} s with ${signed(advantageSe, 2)} bit/s/Hz, ${verdictOf(decay.points)}. One freeze is a noisy sample; pilotdrift holdup averages hundreds.`;
  wrapped(text, canvas.width - 2).forEach((line, y) => canvas.write(1, y, [line]));
}
