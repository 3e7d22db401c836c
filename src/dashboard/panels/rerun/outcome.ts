/** What a re-run did to the SINR of the cell's own users, and of those in other cells. */
import type { ExplainedUser, SinrChange } from '../../../core/explanation.js';
import type { Canvas } from '../../drawing/canvas.js';
import { table, type Column } from '../../drawing/table.js';
import { signed, widthOf } from '../../drawing/text.js';
import { sinrSpan } from '../levels.js';
import { listedPicks, userName, type RerunView } from './words.js';

/** A smaller change would be shown as 0.0 dB. */
const LEAST_CHANGE_DB = 0.05;

const changeDb = ({ beforeDb, afterDb }: SinrChange): number => afterDb - beforeDb;

function columnsOf<Row extends SinrChange>(
  view: RerunView,
  rows: readonly Row[],
  ...middle: Column<Row>[]
): Column<Row>[] {
  const nameWidth = Math.max(4, ...rows.slice(0, 100).map(({ user }) => widthOf([userName(view, user)])));
  return [
    {
      title: 'user',
      width: Math.min(nameWidth, 8),
      mostWidth: nameWidth,
      left: true,
      rank: 0,
      show: ({ user }, width) => [userName(view, user, width)],
    },
    ...middle,
    { title: 'before', width: 6, rank: 3, show: ({ beforeDb }) => [sinrSpan(beforeDb)] },
    { title: 'after', width: 5, rank: 2, show: ({ afterDb }) => [sinrSpan(afterDb)] },
    { title: 'change', width: 6, rank: 1, show: (row) => [[signed(changeDb(row), 1), 'strong']] },
  ];
}

/** The row to keep in sight; −1 where all fit. */
function selectedOf(canvas: Canvas, { row }: RerunView, count: number): number {
  return count + 3 > canvas.height ? Math.min(row, count - 1) : -1;
}

export function ownOutcome(canvas: Canvas, view: RerunView): void {
  const { users, picks } = view.rerun;
  const rows = listedPicks(view.rerun, picks, canvas.height - 3).map(({ row }) => users[row]);
  const withAll: Column<ExplainedUser> = {
    title: 'with all',
    width: 8,
    rank: 2,
    show: ({ withAllDb }) => [sinrSpan(withAllDb ?? NaN)],
  };
  table(canvas, {
    title: `SINR in cell ${view.rerun.cell}`,
    details: ['dB'],
    columns: columnsOf<ExplainedUser>(view, rows, {
      title: 'pilot',
      width: 5,
      mostWidth: 7,
      rank: 1,
      show: ({ fromPilot, pilot }) => [
        pilot < 0
          ? ['left', 'muted']
          : fromPilot === pilot
            ? String(pilot)
            : [`${fromPilot}→${pilot}`, 'churn'],
      ],
    }).concat(users.some(({ withAllDb }) => withAllDb !== null) ? withAll : []),
    rows,
    selected: selectedOf(canvas, view, rows.length),
    empty: 'no users',
  });
}

export function hurtUsers({ rerun }: Pick<RerunView, 'rerun'>): SinrChange[] {
  return rerun.others.filter((other) => changeDb(other) <= -LEAST_CHANGE_DB);
}

export function othersOutcome(canvas: Canvas, view: RerunView): void {
  const rows = hurtUsers(view);
  const helped = view.rerun.others.filter((other) => changeDb(other) >= LEAST_CHANGE_DB).length;
  table(canvas, {
    title: `Hurt elsewhere: ${rows.length}`,
    details: [`helped: ${helped}`],
    columns: columnsOf<SinrChange>(
      view,
      rows,
      { title: 'cell', width: 4, rank: 1, show: ({ cell }) => [String(cell)] },
      { title: 'pilot', width: 5, rank: 2, show: ({ pilot }) => [String(pilot)] },
    ),
    rows,
    selected: selectedOf(canvas, view, rows.length),
    empty: 'nobody',
  });
}
