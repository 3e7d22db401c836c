import { heldPilots, type Site } from '../scheme.js';
import { Ranking } from './ranking.js';

/** Which user comes first. */
type First = 'weakest' | 'strongest';

/** The indices of the site's users, in the order of their gains. */
export function usersInOrder({ users }: Site, first: First): number[] {
  const sign = first === 'weakest' ? 1 : -1;
  return [...users.keys()].sort((a, b) => sign * (users[a].gain - users[b].gain));
}

let [byGain, byContamination] = [new Ranking(0), new Ranking(0)];

/** The users, in the order of their gains, take the pilots from the cleanest up. */
export function pairInOrder(site: Site, first: First): number[] {
  const { users, pilots } = site;
  const sign = first === 'weakest' ? 1 : -1;
  if (byGain.order.length < pilots.length)
    [byGain, byContamination] = [new Ranking(pilots.length), new Ranking(pilots.length)];
  for (let user = 0; user < users.length; user++) byGain.keys[user] = sign * users[user].gain;
  for (let pilot = 0; pilot < pilots.length; pilot++)
    byContamination.keys[pilot] = pilots[pilot].contamination;
  if (!byGain.rank(users.length) || !byContamination.rank(pilots.length))
    return cleanestInTurn(site, usersInOrder(site, first));
  const chosen = [];
  for (let user = 0; user < users.length; user++) chosen.push(byContamination.order[byGain.ranks[user]]);
  return chosen;
}

/** Each user in turn takes the cleanest pilot left. Among equals, a user keeps the pilot it holds. */
function cleanestInTurn(site: Site, order: number[]): number[] {
  const { users } = site;
  const chosen = heldPilots(site);
  const left = site.pilots.map((pilot) => pilot.contamination);
  for (let turn = 0; turn < order.length; turn++) {
    let pilot = 0;
    for (let other = 1; other < left.length; other++) if (left[other] < left[pilot]) pilot = other;
    const { gain } = users[order[turn]];
    for (let equal = turn; equal < order.length && users[order[equal]].gain === gain; equal++) {
      const keeper = order[equal];
      if (left[users[keeper].pilot] !== left[pilot]) continue;
      pilot = users[keeper].pilot;
      for (let at = equal; at > turn; at--) order[at] = order[at - 1];
      order[turn] = keeper;
      break;
    }
    chosen[order[turn]] = pilot;
    left[pilot] = Infinity;
  }
  return chosen;
}
