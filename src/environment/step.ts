/** When positions and gains are updated. docs/model.md has the measurements behind the automatic step. */
import { toBlocks } from '../core/units.js';
import type { Scenario } from '../scenario/schema.js';
import { shadowingOf } from './radio-setup.js';

/** Between frames, unless the scenario sets a step or a time of its own. No automatic step is longer. */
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
 * The blocks at which updates fall, counted from a frame and up to the next one. One of them lies a time-to-trigger
 * before a frame. So a frame shows a handover exactly if its condition has held for that long, whatever the step.
 */
export function updateOffsets({ radio, handover, users }: Scenario, frameBlocks: number): number[] {
  if (radio.frame_ms === null) return [frameBlocks];
  const stepBlocks = Math.max(1, toBlocks(Number(radio.fading_update_ms), radio.block_ms));
  const triggerBlocks = users.confine ? 0 : toBlocks(handover.time_to_trigger_ms, radio.block_ms);
  const evenly = (from: number, to: number): number[] => {
    const steps = Math.ceil((to - from) / stepBlocks);
    return Array.from({ length: steps }, (_, step) => from + Math.round(((step + 1) * (to - from)) / steps));
  };
  const triggerOffset = frameBlocks - (triggerBlocks % frameBlocks);
  return [...evenly(0, triggerOffset), ...evenly(triggerOffset, frameBlocks)];
}
