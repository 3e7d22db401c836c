/** What the keys for selecting and opening do. */
import type { RerunExplanation } from '../../core/explanation.js';
import { quoted } from '../../core/text.js';
import { clamp } from '../drawing/range.js';
import { hurtUsers } from '../panels/rerun/outcome.js';
import { lastStep } from '../panels/rerun/words.js';
import type { Session } from '../session.js';
import { CELL_ORDERS, type CellOrder, type Page } from '../view.js';
import { ask } from './dialogs.js';

const MOST_ZOOM = 8;

function moved(items: readonly number[], item: number, rows: number): number {
  return items[clamp(items.indexOf(item) + rows, 0, items.length - 1)] ?? -1;
}

function rerunOf({ cursor: { state } }: Session): RerunExplanation | null {
  return state.explained?.status === 'ready' ? state.explained.rerun : null;
}

function rowsOfRerun(session: Session): number {
  const rerun = rerunOf(session);
  return rerun ? Math.max(rerun.users.length, hurtUsers({ rerun }).length) : 0;
}

/** Pauses, so that the re-run stays while it is read. */
export function openRerun(session: Session): void {
  session.cursor.pause();
  session.look({ page: 'why', cell: session.scene.cell, picks: 0, row: 0 });
}

export function stepPicks(session: Session, steps: number): void {
  const rerun = rerunOf(session);
  // Steps taken while the re-run is still being found count too.
  const last = rerun ? lastStep(rerun) : session.scene.header.pilotsPerCell + 2;
  session.look({ picks: clamp(Math.min(session.view.picks, last) + steps, 0, last), row: 0 });
}

export function select(session: Session, rows: number): void {
  const { scene, view } = session;
  if (view.page === 'cell') session.look({ user: moved(scene.cellUsers, scene.user, rows) });
  else if (view.page === 'why') session.look({ row: clamp(view.row + rows, 0, rowsOfRerun(session) - 1) });
  else if (view.page === 'user')
    session.look({ row: clamp(view.row + rows, 0, scene.contaminators.length - 1) });
  else session.look({ cell: moved(scene.cells, view.cell, rows) });
}

export function open(session: Session): void {
  const { scene, view } = session;
  if (view.page === 'why') return stepPicks(session, 1);
  if (view.page !== 'cell' && view.page !== 'user') return session.look({ page: 'cell' });
  const user =
    view.page === 'cell' ? scene.user : (scene.contaminators.slice(0, view.row + 1).at(-1)?.user ?? -1);
  if (user >= 0) session.look({ page: 'user', user, row: 0 });
}

export function back(session: Session): void {
  session.look({
    page: ['user', 'why'].includes(session.view.page) ? 'cell' : 'overview',
    cell: session.scene.cell,
  });
}

export function nextPage(session: Session): void {
  const pages: Page[] = ['overview', 'charts'];
  if (session.cursor.state.otherScheme !== null) pages.push('compare');
  if (session.cursor.state.decay) pages.push('decay');
  session.look({
    page: pages[(pages.indexOf(session.view.page) + 1) % pages.length],
    cell: session.scene.cell,
  });
}

function sortBy(session: Session, order: CellOrder, descending: boolean): void {
  session.look({ order, descending });
  if (session.view.page === 'overview') session.look({ cell: session.scene.cells[0] });
}

export function reverseOrder(session: Session): void {
  sortBy(session, session.view.order, !session.view.descending);
}

export function nextOrder(session: Session): void {
  const order = CELL_ORDERS[(CELL_ORDERS.indexOf(session.view.order) + 1) % CELL_ORDERS.length];
  // Each column starts in the order that puts the cells with most trouble first.
  sortBy(session, order, order === 'users' || order === 'churn' || order === 'fresh');
}

export function zoom(session: Session, steps: number): void {
  session.look({ zoom: clamp(session.view.zoom + steps, 0, MOST_ZOOM) });
}

/** Finds the id that equals the text, or else the only one that ends with it, such as vehicle:12 for 12. */
function indexIn(ids: readonly string[], text: string): number {
  const lower = ids.map((id) => id.toLowerCase());
  const wanted = text.toLowerCase();
  const tails = lower.filter((id) => id.endsWith(`:${wanted}`));
  if (ids.includes(text)) return ids.indexOf(text);
  return lower.indexOf(tails.length === 1 && !lower.includes(wanted) ? tails[0] : wanted);
}

export function askCell(session: Session): void {
  ask(session, 'Open cell (number or site id)', (text) => {
    const { ids } = session.scene.header.sites;
    const cell = /^\d+$/.test(text) && Number(text) < ids.length ? Number(text) : indexIn(ids, text);
    if (cell < 0) session.say(`There is no cell ${quoted(text)}; they go from 0 to ${ids.length - 1}.`);
    else session.look({ page: 'cell', cell });
  });
}

export function askUser(session: Session): void {
  ask(session, 'Open user (id)', (text) => {
    const user = indexIn(session.scene.header.userIds, text);
    if (user < 0) session.say(`There is no user ${quoted(text)}.`);
    else session.look({ page: 'user', user, row: 0 });
  });
}
