/** Greedy weighted colouring of all users, from nothing. A colour is a place in a cell's list of pilots. */
import type { Network, SchemeDefinition, Site } from '../scheme.js';
import { solveExact } from '../solvers/exact.js';
import { ConflictGraph } from './conflict-graph.js';

/** By cell: the network's number for each of its pilots. */
type PilotIds = readonly (readonly number[])[];

/** In place of a sum of weights. */
const COLOURED = -1;

/** Among equals, the one with the lowest id. */
function mostConflicted(conflict: Float64Array, id: readonly number[]): number {
  let best = 0;
  for (let user = 1, most = conflict[0]; user < conflict.length; user++) {
    if (conflict[user] < most || (conflict[user] === most && id[user] > id[best])) continue;
    best = user;
    most = conflict[user];
  }
  return best;
}

/** By user. */
function colour(graph: ConflictGraph, ids: PilotIds, reuse: readonly number[]): Int32Array {
  const { cell, id, first, others, weights } = graph;
  const colours = new Int32Array(id.length).fill(-1);
  // Σ w to the coloured users: at colour × users + user, and over all colours.
  const harm = new Float64Array(reuse.length * id.length);
  const conflict = new Float64Array(id.length);
  // The users in most conflict come first, so among equals they take the pilots that the fewest cells share.
  const preferred = [...reuse.keys()].sort((a, b) => reuse[b] - reuse[a]);
  // By colour: the network's pilot that it would be for each user.
  const pilotOf = reuse.map((_, each) => Int32Array.from(cell, (home) => ids[home][each]));
  const start = graph.heaviestPair();
  for (let turn = 0; turn < id.length; turn++) {
    const user = start[turn] ?? mostConflicted(conflict, id);
    const home = cell[user];
    const taken = colours.subarray(first[home], first[home + 1]);
    const harmOn = (each: number): number => harm[each * id.length + user];
    const chosen = preferred
      .filter((each) => !taken.includes(each))
      .reduce((best, each) => (harmOn(each) < harmOn(best) ? each : best));
    colours[user] = chosen;
    conflict[user] = COLOURED;
    const pilot = pilotOf[chosen];
    for (let edge = 0, count = graph.edgesOf(user); edge < count; edge++) {
      const other = others[edge];
      if (colours[other] >= 0 || pilot[other] !== pilot[user]) continue;
      harm[chosen * id.length + other] += weights[edge];
      conflict[other] += weights[edge];
    }
  }
  return colours;
}

/** Renames colours so that the most users keep their pilots. Only pilots of the very same cells can trade names. */
function keepMost(sites: readonly Site[], ids: PilotIds, colours: readonly number[][]): number[][] {
  const { pilotReuse: reuse } = sites[0];
  const renamed = colours.map((list) => [...list]);
  for (const factor of new Set(reuse)) {
    const alike = [...reuse.keys()].filter((pilot) => reuse[pilot] === factor);
    for (const set of new Set(ids.map((list) => list[alike[0]]))) {
      const members = sites
        .filter(({ cell }) => ids[cell][alike[0]] === set)
        .flatMap(({ cell, users }) =>
          users.map(({ pilot }, user) => ({
            cell,
            user,
            row: alike.indexOf(colours[cell][user]),
            held: alike.indexOf(pilot),
          })),
        )
        .filter(({ row }) => row >= 0);
      const cost = alike.map(() => alike.map(() => 0));
      for (const { row, held } of members) if (held >= 0) cost[row][held]--;
      const names = solveExact(cost);
      for (const { cell, user, row } of members) renamed[cell][user] = alike[names[row]];
    }
  }
  return renamed;
}

function assignNetwork(network: Network): number[][] {
  const { sites } = network;
  const ids = sites.map(({ pilotIds }) => pilotIds);
  const graph = new ConflictGraph(network);
  const colours = colour(graph, ids, sites[0].pilotReuse);
  const byCell = sites.map(({ cell }) => [...colours.subarray(graph.first[cell], graph.first[cell + 1])]);
  return keepMost(sites, ids, byCell);
}

export const graphColouring = {
  name: 'graph-colouring',
  description:
    'Pilots are the colours of a greedy colouring of all users, weighted by their mutual contamination.',
  needs: 'shared',
  create: () => ({ assignNetwork }),
} as const satisfies SchemeDefinition;
