import { csvRow, type CsvValue } from '../core/csv.js';
import type { ResultFolder } from '../core/result-folder.js';
import { churnByCause } from '../study/holdup/churn.js';
import type { Holdup } from '../study/holdup/holdup.js';
import { drawFigure } from './figure/save.js';
import type { FigureSpec } from './figure/svg.js';
import { churnFigure, curveFigure, periodFigure } from './holdup-figures.js';
import type { Presentation } from './presentation.js';

function csvOf<Column extends string>(columns: Column[], rows: readonly Record<Column, CsvValue>[]): string {
  return csvRow(columns) + rows.map((row) => csvRow(columns.map((column) => row[column]))).join('');
}

/** The numbers go first, so that a figure that fails loses none of them. */
export async function saveHoldup(
  folder: ResultFolder,
  holdup: Holdup,
  presentation: Presentation,
): Promise<void> {
  const saveFigure = async (stem: string, spec: FigureSpec): Promise<void> =>
    folder.writeEach(stem, await drawFigure(spec, presentation.style));
  const { curve, periods } = holdup;
  const churn = churnByCause(holdup).map(({ cause, rate }) => ({ cause, changes_per_user_s: rate }));
  folder.write('holdup.json', `${JSON.stringify(holdup, null, 2)}\n`);
  folder.write(
    'curve.csv',
    csvOf(['time_s', 'distance_m', 'advantage', 'low', 'high', 'held', 'twin'], curve),
  );
  folder.write('churn.csv', csvOf(['cause', 'changes_per_user_s'], churn));
  if (periods.length > 0) {
    const rows = periods.map((row) => ({ ...row, policy: row.period_ms === null ? 'never' : 'periodic' }));
    folder.write(
      'periods.csv',
      csvOf(
        [
          'policy',
          'period_ms',
          'cell_se_mean',
          'net_cell_se_mean',
          'reassignments_per_user_s',
          'net_less_best_low',
          'net_less_best_high',
        ],
        rows,
      ),
    );
    await saveFigure('periods', periodFigure(holdup, presentation));
  }
  await saveFigure('churn', churnFigure(holdup, presentation));
  if (curve.length === 0) return;
  await saveFigure('curve', curveFigure(holdup, 'time_s', presentation));
  if (curve.at(-1)!.distance_m > 0)
    await saveFigure('curve-by-distance', curveFigure(holdup, 'distance_m', presentation));
}
