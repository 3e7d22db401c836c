import { whenReady, type Awaitable } from '../core/awaitable.js';
import { RunError } from '../core/errors.js';
import type {
  CostMatrix,
  ExplainedPilot,
  ExplainedUser,
  RerunExplanation,
  SinrChange,
} from '../core/explanation.js';
import { NO_PILOT } from '../core/records.js';
import { counted } from '../core/text.js';
import { sinrToDb } from '../core/units.js';
import type { World } from '../environment/world.js';
import type { Context, Decision, RerunObserver } from '../pilots/context.js';
import { askForCosts } from '../pilots/decide.js';
import { PilotState } from '../pilots/state.js';
import { SiteView } from '../pilots/views/site-view.js';
import type { SinrModel } from '../radio/sinr/model.js';
import type { NamedScheme, Site } from '../schemes/scheme.js';
import { sinrModelOf } from './sinr-setup.js';

export interface ExplainRequest {
  readonly cell: number;
  readonly explained: (rerun: RerunExplanation) => void;
}

/** A smaller change of SINR is a rounding error. */
const LEAST_CHANGE_DB = 0.001;

/** The scheme's own answer. A greedy solver makes its picks in rising order of cost, with its rule for ties. */
function picksOf(
  { users }: Site,
  chosen: ArrayLike<number>,
  matrix: CostMatrix | null,
): RerunExplanation['picks'] {
  const picks = users.map((_, row) => ({ row, column: chosen[row] }));
  if (!matrix?.greedy) return picks;
  const cost = (row: number): number => matrix.cost[row][chosen[row]];
  const moves = (row: number): number => Number(users[row].pilot !== chosen[row]);
  return picks.sort(
    ({ row: a }, { row: b }) => cost(a) - cost(b) || users[b].gain - users[a].gain || moves(a) - moves(b),
  );
}

function knowledgeNote({ assignment: { knowledge } }: World['scenario'], central: boolean): string | false {
  const { level, load_error_db, report_ms, backhaul_ms, delay_ms, error_db } = knowledge;
  const reports = `reports, sent every ${report_ms} ms and ${backhaul_ms} ms on their way`;
  const error = load_error_db > 0 ? `, with an error of σ = ${load_error_db} dB` : '';
  const flaws = [delay_ms > 0 && `${delay_ms} ms old`, error_db > 0 && `off by σ = ${error_db} dB`].filter(
    Boolean,
  );
  const measured = `The site estimated contamination from each pilot's total${error}.`;
  const sentences = [
    level === 'measured' && measured,
    level === 'shared' &&
      (central ? `The scheme knew only ${reports}.` : `${measured} Of other cells it had ${reports}.`),
    flaws.length > 0 && `The site's gains were ${flaws.join(' and ')}; the SINRs are the true ones.`,
  ].filter(Boolean);
  return sentences.length > 0 && sentences.join(' ');
}

function notesOn(scenario: World['scenario'], scheme: NamedScheme, together: boolean): string[] {
  const { radio } = scenario;
  const others = scheme.assignNetwork
    ? 'The scheme saw the whole network, and decided for all cells'
    : 'Other cells decided at the same time';
  return [
    knowledgeNote(scenario, !!scheme.assignNetwork),
    together && `${others}: "after" has this cell's change alone, "with all" theirs too.`,
    !radio.contamination && 'The SINRs are those of the bound, in which sharing a pilot does no harm.',
    radio.sinr === 'monte-carlo' && 'The SINRs are those of the closed form.',
  ].filter((note) => note !== false);
}

/** A failure of `costs` is a note, since the run itself never calls it. */
function matrixOf(scheme: NamedScheme, site: Site): Awaitable<{ matrix: CostMatrix | null; fault?: string }> {
  if (!scheme.costs || site.users.length === 0) return { matrix: null };
  const failed = (error: unknown): { matrix: null; fault: string } => {
    if (error instanceof RunError)
      return { matrix: null, fault: `No matrix: ${error.message.split('\n')[0]}` };
    throw error;
  };
  try {
    const found = whenReady(askForCosts(scheme, site), (matrix) => ({ matrix }));
    return found instanceof Promise ? found.catch(failed) : found;
  } catch (error) {
    return failed(error);
  }
}

function unusedResources(): never {
  throw new Error('a view of the truth has no scheme');
}

/** The part of an explanation that is known when the scheme has answered. */
interface Reasoning extends Omit<RerunExplanation, 'block' | 'users' | 'others'> {
  readonly users: readonly Pick<ExplainedUser, 'user' | 'fromPilot' | 'gain' | 'trueGain'>[];
  readonly together: boolean;
  readonly changeCount: number;
}

/** Explains one cell's re-runs as they happen. It tries each change on a copy of the pilots, and so disturbs nothing. */
export class RerunExplainer implements RerunObserver {
  private readonly copy: PilotState;
  private model?: { readonly of: SinrModel; readonly onCopy: SinrModel };
  /** The cell's decisions that have yet to take effect, the oldest first. */
  private readonly pending: Reasoning[] = [];
  explaining = true;
  private finish: (() => RerunExplanation) | null = null;

  /** `scenario` gives the one in force. */
  constructor(
    private readonly context: Context,
    private readonly scenario: () => World['scenario'],
    private readonly request: ExplainRequest,
  ) {
    this.copy = new PilotState(context.world, context.environment.radio);
  }

  /** By user index: the SINR now, and if these users alone took these pilots. */
  private tried(userIndices: readonly number[], pilots: readonly number[]): [number[], number[]] {
    const { copy, context } = this;
    const { world, environment, state, sinrModel } = context;
    if (this.model?.of !== sinrModel)
      this.model = {
        of: sinrModel,
        onCopy: sinrModelOf({ ...world, scenario: this.scenario() }, environment.radio, copy),
      };
    const { onCopy } = this.model;
    const sinrDb = (): number[] => {
      copy.rebuild();
      return Array.from(onCopy.sinr(), sinrToDb);
    };
    copy.allocation.copy(state.allocation);
    const beforeDb = sinrDb();
    for (const userIndex of userIndices) copy.allocation.assign(userIndex, -1);
    userIndices.forEach((userIndex, row) => copy.allocation.assign(userIndex, pilots[row]));
    return [beforeDb, sinrDb()];
  }

  decided(site: Site, scheme: NamedScheme, chosen: ArrayLike<number>, decision: Decision): Awaitable<void> {
    if (site.cell !== this.request.cell) return;
    const scenario = this.scenario();
    const { level } = scenario.assignment.knowledge;
    const together = !!scheme.assignNetwork || scenario.assignment.timing === 'simultaneous';
    const inputs = this.beliefAndTruth(site);
    return whenReady(matrixOf(scheme, site), ({ matrix, fault }) => {
      this.pending.push({
        ...inputs,
        decidedBlock: decision.block,
        cell: site.cell,
        scheme: scheme.name,
        level,
        matrix,
        picks: picksOf(site, chosen, matrix),
        applied: decision.changes.length > 0 || site.users.every(({ pilot }, row) => pilot === chosen[row]),
        notes: [...notesOn(scenario, scheme, together), ...(fault ? [fault] : [])],
        together,
        changeCount: decision.changes.length,
      });
    });
  }

  private beliefAndTruth({
    cell,
    timeS,
    users,
    pilots,
    pilotIds,
    totals,
  }: Site): Pick<Reasoning, 'users' | 'pilots'> {
    const { knowledge, truth } = this.context.state;
    const actual = new SiteView({ ...knowledge, receivedPower: truth }, unusedResources).turnTo(cell, timeS);
    const trueTotals = actual.totals;
    // A central scheme may still list a user who has left the cell.
    const trueGainOf = (user: number): number => actual.users.find(({ id }) => id === user)?.gain ?? NaN;
    return {
      users: users.map(({ id, pilot, gain }) => ({
        user: id,
        fromPilot: pilotIds[pilot],
        gain,
        trueGain: trueGainOf(id),
      })),
      pilots: pilots.map((load, m): ExplainedPilot => ({
        pilot: pilotIds[m],
        total: totals[m],
        ...load,
        truth: { total: trueTotals[m], ...actual.pilots[m] },
      })),
    };
  }

  applying({ cell, block: decidedBlock, changes }: Decision): void {
    if (cell !== this.request.cell) return;
    // After a live change of the scheme or the level, a later decision can overtake an earlier one.
    const place = this.pending.findIndex((each) => each.decidedBlock === decidedBlock);
    const [{ together, changeCount, ...reasoning }] = this.pending.splice(place, 1);
    if (!this.explaining) return;
    const { world, environment, state } = this.context;
    const { radio, clock } = environment;
    const held = state.allocation.pilot;
    const [beforeDb, afterDb] = this.tried(
      changes.map(({ user }) => radio.userOf.indexOf(user)),
      changes.map(({ pilot }) => pilot),
    );
    const changeOf = (i: number): SinrChange => ({
      user: radio.userOf[i],
      cell: radio.cell[i],
      pilot: held[i],
      beforeDb: beforeDb[i],
      afterDb: afterDb[i],
    });
    const others = [...held.keys()]
      .filter(
        (i) =>
          held[i] >= 0 && radio.cell[i] !== cell && Math.abs(afterDb[i] - beforeDb[i]) >= LEAST_CHANGE_DB,
      )
      .map(changeOf)
      .sort((a, b) => a.afterDb - a.beforeDb - (b.afterDb - b.beforeDb));
    const delayMs = Number(((clock.now() - decidedBlock) * world.scenario.radio.block_ms).toPrecision(12));
    const dropped = changeCount - changes.length;
    const notes = [
      ...reasoning.notes,
      ...(delayMs > 0 ? [`It was decided ${delayMs} ms before it took effect.`] : []),
      ...(dropped > 0
        ? [
            `${counted(dropped, 'change')} could no longer be made, since the cell's users or pilots were others by then.`,
          ]
        : []),
    ];

    this.finish = () => {
      const withAll = together ? this.context.sinrModel.sinr() : null;
      const users = reasoning.users.map((known): ExplainedUser => {
        const i = radio.userOf.indexOf(known.user);
        if (i < 0 || radio.cell[i] !== cell || held[i] < 0)
          return { ...known, cell, pilot: NO_PILOT, beforeDb: NaN, afterDb: NaN, withAllDb: withAll && NaN };
        return { ...changeOf(i), ...known, withAllDb: withAll && sinrToDb(withAll[i]) };
      });
      return { ...reasoning, block: clock.now(), users, others, notes };
    };
  }

  done(): void {
    if (this.finish) this.request.explained(this.finish());
    this.finish = null;
  }
}
