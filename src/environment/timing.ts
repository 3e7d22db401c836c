/** How long a run lasts, how much of it warms up, and how often it is updated and sampled. */
import { InputError } from '../core/errors.js';
import type { Movement } from '../core/inputs.js';
import { unlessAuto } from '../scenario/auto-values.js';
import type { Scenario } from '../scenario/schema.js';
import { automaticStepMs, USUAL_FRAME_MS } from './step.js';
import { typicalSpeedMps } from './typical-speed.js';

const USUAL_DURATION_S = 120;
/**
 * Users start at their strongest site and on pilots given out all at once. That start is forgotten as they hand over,
 * which takes travel, not time. The bounds leave room for some re-runs, and keep a crawl from lasting for hours.
 */
const WARMUP = { travelM: 40, leastS: 5, mostS: 300 };

export interface Timing {
  readonly durationS: number;
  readonly warmupS: number;
  readonly stepMs: number;
  /** Null if there is a frame at each step. */
  readonly frameMs: number | null;
}

function automaticWarmupS(scenario: Scenario, speedMps: number): number {
  if (speedMps === 0 || scenario.users.confine) return WARMUP.leastS;
  return Math.min(WARMUP.mostS, Math.max(WARMUP.leastS, Math.ceil(WARMUP.travelM / speedMps - 1e-6)));
}

/** Adds to `notes` what the user should know of it. */
export function timingOf(scenario: Scenario, movement: Movement | null, notes: string[]): Timing {
  const { fading_update_ms, frame_ms } = scenario.radio;
  const speedMps = typicalSpeedMps(scenario, movement);
  const wantedS = unlessAuto(scenario.warmup_s, automaticWarmupS(scenario, speedMps));
  const usualS = movement?.durationS ?? Math.max(USUAL_DURATION_S, 2 * automaticWarmupS(scenario, speedMps));
  const durationS = unlessAuto(scenario.duration_s, usualS);
  if (durationS === 0) {
    throw new InputError(
      'all its records have one time, so it sets no length for the run; give a --duration',
      {
        file: scenario.movement.file ?? 'movement',
      },
    );
  }
  if (movement && durationS > movement.durationS)
    notes.push(`the run goes on past the movement file, which ends at ${movement.durationS} s`);
  const warmupS = Math.min(wantedS, durationS / 2);
  if (warmupS < wantedS && wantedS !== WARMUP.leastS)
    notes.push(`the warm-up is cut from ${wantedS} to ${warmupS} s, half of the run`);
  return {
    durationS,
    warmupS,
    stepMs: unlessAuto(fading_update_ms, automaticStepMs(scenario, speedMps)),
    frameMs: unlessAuto(frame_ms, fading_update_ms === 'auto' ? USUAL_FRAME_MS : null),
  };
}
