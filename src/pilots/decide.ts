/** Calls a scheme and checks its answer. An error or a result that is no assignment stops the run, with the place and the time. */
import { isTypedArray } from 'node:util/types';
import { whenReady, type Awaitable } from '../core/awaitable.js';
import { RunError } from '../core/errors.js';
import { printable } from '../core/text.js';
import type { CostMatrix } from '../core/explanation.js';
import { heldPilots, type NamedScheme, type Network, type Site } from '../schemes/scheme.js';
import { KnowledgeError } from './knowledge/access.js';
import { ProgramError, thrownWithPlace, UncaughtError } from './thrown.js';
import { isRefusedWrite, readOnlyNetwork, readOnlySite, SORT_A_COPY } from './views/read-only.js';

function described(value: unknown): string {
  if (value === null || value === undefined || typeof value === 'number') return String(value);
  return `a value of type ${typeof value}`;
}

function isList(value: unknown): value is ArrayLike<unknown> {
  return Array.isArray(value) || isTypedArray(value);
}

function faultIn(result: unknown, users: number, pilots: number): string | null {
  if (!isList(result)) return `it returned ${described(result)}, not an array of pilots`;
  if (result.length !== users) return `it returned ${result.length} pilots for ${users} users`;
  for (let user = 0; user < users; user++) {
    const pilot = result[user];
    if (typeof pilot !== 'number' || !Number.isInteger(pilot) || pilot < 0 || pilot >= pilots) {
      return `it gave users[${user}] ${described(pilot)}, but pilots are the whole numbers from 0 to ${pilots - 1}`;
    }
    for (let other = 0; other < user; other++) {
      if (result[other] === pilot) return `it gave pilot ${pilot} to both users[${other}] and users[${user}]`;
    }
  }
  return null;
}

interface Question<Answer> {
  /** Such as "at site 3". */
  readonly place: string;
  readonly timeS: number;
  ask(): Awaitable<Answer>;
  faultIn(answer: unknown): string | null;
}

function checked<Answer>(scheme: NamedScheme, question: Question<Answer>): Awaitable<Answer> {
  const { place, timeS } = question;
  const refuse = (fault: string, cause?: unknown): never => {
    const when = `${Number(timeS.toPrecision(12))} s`;
    const details = cause instanceof ProgramError ? cause.details : '';
    throw new RunError(printable(`scheme ${scheme.name} failed ${place}, ${when}: ${fault}`) + details, {
      cause,
    });
  };
  const threw = (error: unknown): never => {
    if (error instanceof UncaughtError) throw error;
    if (error instanceof ProgramError) return refuse(`it ${error.message}`, error);
    if (error instanceof KnowledgeError) return refuse(thrownWithPlace(error, scheme.sources), error);
    const advice = isRefusedWrite(error) ? `. ${SORT_A_COPY}` : '';
    return refuse(`it threw: ${thrownWithPlace(error, scheme.sources)}${advice}`, error);
  };
  let answer: Awaitable<Answer>;
  try {
    answer = question.ask();
  } catch (error) {
    return threw(error);
  }
  return whenReady(answer instanceof Promise ? answer.catch(threw) : answer, (ready) => {
    const fault = question.faultIn(ready);
    return fault === null ? ready : refuse(fault);
  });
}

/** A pilot for each of the site's users, in a list of our own. */
export function decide(scheme: NamedScheme, site: Site): Awaitable<number[]> {
  const { cell, timeS, users, pilots } = site;
  const [userCount, pilotCount] = [users.length, pilots.length];
  const answer = checked(scheme, {
    place: `at site ${cell}`,
    timeS,
    ask: () => (scheme.assign ? scheme.assign(readOnlySite(site, scheme)) : heldPilots(site)),
    faultIn: (result) => faultIn(result, userCount, pilotCount),
  });
  return whenReady(answer, (chosen) => Array.from(chosen));
}

/** The same for every cell, from a scheme that has `assignNetwork`. */
export function decideNetwork(scheme: NamedScheme, network: Network): Awaitable<number[][]> {
  const { sites, timeS } = network;
  const counts = sites.map(({ users }) => users.length);
  const pilotCount = sites[0].pilots.length;
  const answer = checked(scheme, {
    place: 'for the network',
    timeS,
    ask: () => scheme.assignNetwork!(readOnlyNetwork(network, scheme)),
    faultIn(result) {
      if (!isList(result))
        return `it returned ${described(result)}, not an array with the pilots of each site`;
      if (result.length !== counts.length)
        return `it returned ${result.length} lists for ${counts.length} sites`;
      const faults = counts.map((users, cell) => faultIn(result[cell], users, pilotCount));
      const cell = faults.findIndex((fault) => fault !== null);
      return cell < 0 ? null : `for site ${cell} ${faults[cell]}`;
    },
  });
  return whenReady(answer, (chosen) => chosen.map((pilots) => Array.from(pilots)));
}

/** A free pilot for the last of the site's users, from a scheme that has `admit`. */
export function decideAdmission(scheme: NamedScheme, site: Site, free: readonly number[]): Awaitable<number> {
  const { cell, timeS } = site;
  const given = readOnlySite(site, scheme);
  return checked(scheme, {
    place: `to admit a user at site ${cell}`,
    timeS,
    ask: () => scheme.admit!(given, given.users.at(-1)!, [...free]),
    faultIn: (pilot) =>
      free.includes(pilot as number)
        ? null
        : `it returned ${described(pilot)}, but the free pilots are ${free.join(', ')}`,
  });
}

/** Whether costs are best shown in dB: none is negative, and the largest is a hundred times the least positive one. */
function spansDecades(costs: readonly number[]): boolean {
  const positive = costs.filter((cost) => cost > 0 && cost < Infinity).sort((a, b) => a - b);
  return costs.every((cost) => cost >= 0) && positive.at(-1)! >= 100 * positive[0];
}

/** The matrix of a scheme that has `costs`. */
export function askForCosts(scheme: NamedScheme, site: Site): Awaitable<CostMatrix> {
  const { cell, timeS, users, pilots } = site;
  const isRow = (row: unknown): boolean =>
    isList(row) &&
    row.length === pilots.length &&
    Array.from(row).every((cost) => typeof cost === 'number' && !Number.isNaN(cost));
  const inFull = (answer: unknown): Partial<CostMatrix> =>
    isList(answer) ? { cost: answer as number[][] } : { ...(answer as object) };
  const answer = checked(scheme, {
    place: `to give its costs at site ${cell}`,
    timeS,
    ask: () => scheme.costs!(readOnlySite(site, scheme)),
    faultIn(result) {
      const { cost } = inFull(result);
      if (Array.isArray(cost) && cost.length === users.length && cost.every(isRow)) return null;
      return `it must return ${users.length} rows of ${pilots.length} numbers, one row for each user`;
    },
  });
  return whenReady(answer, (result) => {
    const { cost, meaning = "the scheme's own", ratios, greedy } = inFull(result);
    const rows = cost!.map((row) => Array.from(row));
    return {
      cost: rows,
      meaning: printable(String(meaning)),
      ratios: typeof ratios === 'boolean' ? ratios : spansDecades(rows.flat()),
      greedy: typeof greedy === 'boolean' ? greedy : null,
    };
  });
}
