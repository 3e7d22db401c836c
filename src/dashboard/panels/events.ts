import type { Patch, RunEvent } from '../../core/records.js';
import { counted, fixed } from '../../core/text.js';
import { secondsOf } from '../../core/units.js';
import type { Canvas } from '../drawing/canvas.js';
import { label, safe, type Line } from '../drawing/text.js';
import type { Scene } from '../scene.js';

/** Everyone arrives at the start, which is listed only on a user's own page. */
function isListed(scene: Scene, event: RunEvent): boolean {
  // Clusters change so often that they would bury everything else.
  if (event.type === 'cluster') return scene.view.page === 'user';
  return event.block > 0 || !('user' in event) || scene.view.page === 'user';
}

export function patchText(patch: Patch): string {
  return safe(
    Object.entries(patch)
      .map(([key, value]) => `${key} = ${value}`)
      .join(', '),
  );
}

function eventText(scene: Scene, event: RunEvent): Line {
  if (event.type === 'control')
    return [
      [event.set ? patchText(event.set) : `now ${label(event.scheme)} every ${event.periodMs} ms`, 'accent'],
    ];
  const ofUser = scene.view.page === 'user';
  if (event.type === 'rerun') {
    const own = ofUser ? event.changes.find(({ user }) => user === scene.user) : undefined;
    return own
      ? [`reassigned, pilot ${own.fromPilot} → ${own.pilot}`]
      : [`cell ${event.cell} re-ran and changed ${counted(event.changes.length, 'pilot')}`];
  }
  const who = ofUser ? '' : `user ${scene.userName(event.user)} `;
  if (event.type === 'handover')
    return [
      [
        `${who}handed over, cell ${event.fromCell} → ${event.cell}${event.pingPong ? ' (ping-pong)' : ''}`,
        'teal',
      ],
    ];
  if (event.type === 'cluster') return [`${who}cluster: site ${event.cell} for ${event.fromCell}`];
  if (event.type === 'admit') return [`${who}got pilot ${event.pilot} in cell ${event.cell}`];
  return [`${who}${event.type === 'arrive' ? 'arrived in' : 'left from'} cell ${event.cell}`];
}

/** A line for each event, with the newest first. */
export function eventLines(
  scene: Scene,
  most: number,
  passes: (event: RunEvent) => boolean = () => true,
): Line[] {
  const { concerns } = scene;
  return scene.recent
    .latest(most, (event) => passes(event) && isListed(scene, event) && concerns(event))
    .map((event) => [
      [`${fixed(secondsOf(scene.header, event.block), 2).padStart(6)} s  `, 'muted'],
      ...eventText(scene, event),
    ]);
}

function log(inside: Canvas, scene: Scene, passes?: (event: RunEvent) => boolean): void {
  const lines = eventLines(scene, inside.height, passes);
  if (lines.length === 0) inside.remark(`none since ${scene.recent.timesS[0]} s`);
  lines.forEach((line, y) => inside.write(1, y, line));
}

export function eventLog(canvas: Canvas, scene: Scene): void {
  log(canvas.box('Events', [scene.subject]), scene);
}

export function handoverLog(canvas: Canvas, scene: Scene): void {
  log(canvas.box('Handovers'), scene, ({ type }) => type === 'handover');
}
