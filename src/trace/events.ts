import { z } from 'zod';
import { NO_PILOT, type ControlEvent, type RunEvent, type RunHeader } from '../core/records.js';
import { ensure } from './format.js';
import { LARGEST } from './header.js';
import { parsed } from './json.js';

const index = z.int().min(0);
const place = { block: index, user: index, cell: index };

export const eventSchema = z.discriminatedUnion('type', [
  z.object({ type: z.enum(['arrive', 'leave']), ...place }),
  z.object({ type: z.literal('handover'), ...place, from_cell: index, ping_pong: z.boolean() }),
  z.object({ type: z.literal('cluster'), ...place, from_cell: index }),
  z.object({ type: z.literal('admit'), ...place, from_pilot: z.int().min(NO_PILOT), pilot: index }),
  z.object({
    type: z.literal('rerun'),
    block: index,
    cell: index,
    changes: z.array(z.object({ user: index, from_pilot: index, pilot: index })),
  }),
]);

export const controlSchema = z.object({
  type: z.literal('control'),
  block: z.int().min(1),
  scheme: z.string(),
  period_ms: z.number().min(1e-6).max(LARGEST),
  set: z.record(z.string(), z.union([z.string(), z.number(), z.boolean(), z.null()])).optional(),
});

export function storedEvent(event: RunEvent): z.infer<typeof eventSchema | typeof controlSchema> {
  const { type, block } = event;
  switch (type) {
    case 'arrive':
    case 'leave':
      return { type, block, user: event.user, cell: event.cell };
    case 'handover': {
      const { user, cell, fromCell, pingPong } = event;
      return { type, block, user, cell, from_cell: fromCell, ping_pong: pingPong };
    }
    case 'cluster':
      return { type, block, user: event.user, cell: event.cell, from_cell: event.fromCell };
    case 'admit': {
      const { user, cell, fromPilot, pilot } = event;
      return { type, block, user, cell, from_pilot: fromPilot, pilot };
    }
    case 'rerun': {
      const changes = event.changes.map(({ user, fromPilot, pilot }) => ({
        user,
        from_pilot: fromPilot,
        pilot,
      }));
      return { type, block, cell: event.cell, changes };
    }
    case 'control':
      return {
        type,
        block,
        scheme: event.scheme,
        period_ms: event.periodMs,
        ...(event.set && { set: event.set }),
      };
  }
}

export function restoredControl(data: Buffer): ControlEvent {
  const { type, block, scheme, period_ms, set } = parsed(controlSchema, data, 'a control');
  return { type, block, scheme, periodMs: period_ms, ...(set && { set }) };
}

function below(count: number, value: number): number {
  ensure(value < count, 'an event names a user, cell or pilot that the run does not have');
  return value;
}

export function restoredEvent(header: RunHeader, data: Buffer): RunEvent {
  const stored = parsed(eventSchema, data, 'an event');
  const [users, cells] = [header.userIds.length, header.sites.ids.length];
  const pilots = header.pilotsPerCell * header.pilotReuse;
  const { type, block } = stored;
  const cell = below(cells, stored.cell);
  if (type === 'rerun') {
    const changes = stored.changes.map((change) => ({
      user: below(users, change.user),
      fromPilot: below(pilots, change.from_pilot),
      pilot: below(pilots, change.pilot),
    }));
    return { type, block, cell, changes };
  }
  const user = below(users, stored.user);
  if (type === 'handover')
    return { type, block, user, fromCell: below(cells, stored.from_cell), cell, pingPong: stored.ping_pong };
  if (type === 'cluster') return { type, block, user, cell, fromCell: below(cells, stored.from_cell) };
  if (type !== 'admit') return { type, block, user, cell };
  const [fromPilot, pilot] = [below(pilots, stored.from_pilot), below(pilots, stored.pilot)];
  return { type, block, user, cell, fromPilot, pilot };
}
