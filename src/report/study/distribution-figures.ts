/** The distributions of SE and SINR over users and time, with a curve for each point. */
import { reported } from '../../core/units.js';
import { seDistribution, sinrDistribution, type CdfPoint } from '../../study/sweep/distributions.js';
import type { PointFindings } from '../../study/sweep/findings.js';
import { isMarked } from '../figure/series.js';
import { groupingOf, seriesByPanel, splitCurves } from './grouping.js';
import type { Report } from './names.js';
import { Plot, type StudyFigure } from './plot.js';

interface Distribution {
  readonly name: string;
  readonly field: string;
  readonly title: string;
  readonly caption: string;
  of(point: PointFindings): CdfPoint[];
}

export const SE_DISTRIBUTION: Distribution = {
  name: 'se-distribution',
  field: 'user_se',
  title: 'SE per user (bit/s/Hz)',
  caption: 'The distribution of SE over users, instants and seeds; a user without a pilot counts as 0',
  of: seDistribution,
};

export const SINR_DISTRIBUTION: Distribution = {
  name: 'sinr-distribution',
  field: 'sinr_db',
  title: 'SINR (dB)',
  caption: 'The distribution of SINR over time and seeds, among users who hold a pilot',
  of: sinrDistribution,
};

export function distribution(report: Report, shown: Distribution): StudyFigure[] {
  const grouping = splitCurves(groupingOf(report, report.points));
  const inPanel = seriesByPanel(grouping);
  const values = grouping.placed.flatMap(({ point, series, panel }) =>
    shown.of(point).map(({ value, share }, i, curve) => ({
      series,
      panel,
      [shown.field]: reported(value),
      share: reported(share),
      marked: isMarked(i, curve.length, inPanel.get(panel)!.indexOf(series), inPanel.get(panel)!.length),
    })),
  );
  const plot = new Plot(report, grouping);
  const series = plot.series(true);
  const encoding = {
    x: plot.axis(shown.field, shown.title, plot.width),
    y: plot.axis('share', 'Share of users below', plot.height, { domain: [0, 1] }),
  };
  const markers = { ...series.markers(encoding), transform: [{ filter: 'datum.marked' }] };
  return plot.figure(shown.name, shown.caption, values, [series.line(encoding), markers]);
}
