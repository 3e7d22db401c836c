import { setImmediate } from 'node:timers/promises';
import { InputError, RunError } from '../../core/errors.js';
import type { RerunExplanation, SinrChange } from '../../core/explanation.js';
import type { RunHeader } from '../../core/records.js';
import { type Recording, blockOfTick, secondsOfTick } from '../../core/ticks.js';
import { reported, secondsOf } from '../../core/units.js';
import { printedRerun } from '../../dashboard/panels/rerun/page.js';
import { withInstances } from '../../pilots/custom.js';
import { Explainer, type Explained } from '../../playback/explainer.js';
import { recordedTicks, Unreadable } from '../../playback/tick-source.js';
import { stoppable } from '../options/own-scheme.js';
import { explainedRunOf } from '../runs/other-runs.js';
import { recordedScheme, recordedWorld, withTrace } from '../runs/trace-input.js';
import { Interrupted, interruptible } from '../terminal/interrupt.js';
import { printJson, printLines } from '../terminal/output.js';
import type { ExplainOptions } from '../usage/traces.js';

/** The search is cut into stretches of this length, so that Ctrl-C gets a turn between them. */
const STRETCH_MS = 100;

function jsonOf(header: RunHeader, rerun: RerunExplanation): object {
  const { users, pilots, matrix } = rerun;
  const change = ({ user, cell, pilot, beforeDb, afterDb }: SinrChange): object => ({
    user,
    cell,
    pilot,
    sinr_before_db: reported(beforeDb),
    sinr_after_db: reported(afterDb),
  });
  return {
    time_s: secondsOf(header, rerun.block),
    decided_s: secondsOf(header, rerun.decidedBlock),
    cell: rerun.cell,
    scheme: rerun.scheme,
    knowledge_level: rerun.level,
    users: users.map(({ user }) => user),
    pilots: pilots.map(({ pilot }) => pilot),
    gain: users.map(({ gain }) => gain),
    contamination: pilots.map(({ contamination }) => contamination),
    received: pilots.map(({ received }) => received),
    total: pilots.map(({ total }) => total),
    truth: {
      gain: users.map(({ trueGain }) => trueGain),
      contamination: pilots.map(({ truth }) => truth.contamination),
      received: pilots.map(({ truth }) => truth.received),
      total: pilots.map(({ truth }) => truth.total),
    },
    cost: matrix?.cost ?? null,
    solver: matrix && (matrix.greedy === null ? 'own' : matrix.greedy ? 'greedy' : 'exact'),
    picks: rerun.picks.map(({ row, column }) => ({ user: users[row].user, pilot: pilots[column].pilot })),
    applied: rerun.applied,
    outcome: users.map((user) => ({
      ...change(user),
      from_pilot: user.fromPilot,
      sinr_with_all_db: reported(user.withAllDb ?? NaN),
    })),
    others: rerun.others.map(change),
    notes: rerun.notes,
  };
}

/** The last block at or before that time. */
function blockAt({ header, tickCount }: Recording, atS = secondsOfTick(header, tickCount - 1)): number {
  const endS = secondsOfTick(header, tickCount - 1);
  if (atS > endS) throw new InputError(`the trace ends at ${endS} s`, { file: '--at' });
  return Math.min(Math.floor((1000 * atS) / header.blockMs + 1e-6), blockOfTick(header, tickCount - 1));
}

function lastRerun(
  explainer: Explainer,
  cell: number,
  block: number,
): Promise<Exclude<Explained, { status: 'working' }>> {
  return interruptible(async (signal) => {
    while (!signal.aborted) {
      const answer = await explainer.lastRerun(cell, block, performance.now() + STRETCH_MS);
      if (answer.status !== 'working') return answer;
      await setImmediate();
    }
    throw new Interrupted();
  }).catch((error: unknown) => {
    throw error instanceof Unreadable ? error.cause : error;
  });
}

function explainRerun(file: string, options: ExplainOptions): Promise<void> {
  const { cell, at, json } = options;
  return withTrace(file, async (recording) => {
    const { header } = recording;
    const cells = header.sites.ids.length;
    if (cell >= cells) throw new InputError(`the trace has the cells 0 to ${cells - 1}`, { file: '--cell' });
    const block = blockAt(recording, at);
    const explained = await withInstances(recordedScheme(header, file, options), (nextCustom) => {
      const start = explainedRunOf(recordedWorld(recording, file), recording, nextCustom);
      return lastRerun(new Explainer(recordedTicks(recording), start), cell, block);
    });
    if (explained.status === 'none')
      throw new InputError(`cell ${cell} has not re-run by ${secondsOf(header, block)} s`, { file });
    if (explained.status === 'unavailable')
      throw new RunError(`${file}: what the scheme saw cannot be had: ${explained.reason}`);
    if (json) printJson(jsonOf(header, explained.rerun));
    else printLines(printedRerun(header, explained.rerun));
  });
}

export function explain(file: string, options: ExplainOptions): Promise<void> {
  return stoppable(options, () => explainRerun(file, options));
}
