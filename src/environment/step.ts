/** When positions and gains are updated. docs/model.md has the measurements behind the automatic step. */
import { Observable, type SchedulerLike } from 'rxjs';
import type { Clock } from '../core/ticks.js';
import { toBlocks } from '../core/units.js';
import type { Scenario } from '../scenario/schema.js';
import { shadowingOf } from './radio-setup.js';

/** The time between frames, unless the scenario sets a step or a time of its own. No automatic step is longer. */
export const USUAL_FRAME_MS = 100;

/** The longest and the shortest step, as shares of the distance over which the shadowing decorrelates. */
const STEP_OF_DECORRELATION = { most: 1 / 100, least: 1 / 250 };
const STEP_OF_TIME_TO_TRIGGER = 3 / 8;

/**
 * Handovers set the step. A short time-to-trigger reacts to brief peaks in a neighbour's gain, which a long step would
 * miss. A longer one ignores them, and the step need only follow the shadowing.
 */
export function automaticStepMs(scenario: Scenario, speedMps: number): number {
  const { radio, handover, users } = scenario;
  const decorrelationMs = (1000 * shadowingOf(scenario, 'los').decorrelationM) / speedMps;
  const { most, least } = STEP_OF_DECORRELATION;
  const forTriggerMs = users.confine ? Infinity : STEP_OF_TIME_TO_TRIGGER * handover.time_to_trigger_ms;
  const stepMs = Math.min(
    USUAL_FRAME_MS,
    most * decorrelationMs,
    Math.max(least * decorrelationMs, forTriggerMs),
  );
  const blocks = Math.max(1, Math.floor(stepMs / radio.block_ms + 1e-6));
  return Number((blocks * radio.block_ms).toPrecision(12));
}

/**
 * The blocks at which updates fall, from one frame to the next. One of them lies a time-to-trigger
 * before a frame. So a frame shows a handover exactly if its condition has held for that long, whatever the step.
 */
function updateOffsets({ radio, handover, users }: Scenario, frameBlocks: number): number[] {
  if (radio.frame_ms === null) return [0, frameBlocks];
  const stepBlocks = Math.max(1, toBlocks(Number(radio.fading_update_ms), radio.block_ms));
  const triggerBlocks = users.confine ? 0 : toBlocks(handover.time_to_trigger_ms, radio.block_ms);
  const evenly = (from: number, to: number): number[] => {
    const steps = Math.ceil((to - from) / stepBlocks);
    return Array.from({ length: steps }, (_, step) => from + Math.round(((step + 1) * (to - from)) / steps));
  };
  const triggerOffset = frameBlocks - (triggerBlocks % frameBlocks);
  return [0, ...evenly(0, triggerOffset), ...evenly(triggerOffset, frameBlocks)];
}

/** Emits in each block that has an update, from now on. The last block of the run has one too. */
export function steps(
  scenario: Scenario,
  { frameBlocks, durationBlocks }: Omit<Clock, 'blockMs'>,
  scheduler: SchedulerLike,
): Observable<void> {
  const offsets = updateOffsets(scenario, frameBlocks);
  const blocksToFirstFrom = (block: number): number => {
    const offset = block % frameBlocks;
    const next = block - offset + offsets.find((each) => each >= offset)!;
    return Math.min(next, durationBlocks) - scheduler.now();
  };
  return new Observable((subscriber) =>
    scheduler.schedule(function () {
      subscriber.next();
      if (scheduler.now() < durationBlocks) this.schedule(undefined, blocksToFirstFrom(scheduler.now() + 1));
    }, blocksToFirstFrom(scheduler.now())),
  );
}
