import { heldPilots, type SchemeDefinition, type Site } from './scheme.js';

function assign(site: Site): number[] {
  const { users, pilots, pilotReuse: reuse } = site;
  const chosen = heldPilots(site);
  const weakestFirst = [...users.keys()].sort(
    (a, b) => users[a].gain - users[b].gain || reuse[chosen[b]] - reuse[chosen[a]],
  );
  // The user of each rank is due a pilot with the reuse factor of the same rank.
  const due = reuse.toSorted((a, b) => b - a);
  const kept = new Set(
    weakestFirst.map((user) => chosen[user]).filter((pilot, rank) => reuse[pilot] === due[rank]),
  );
  const free = [...pilots.keys()]
    .filter((pilot) => !kept.has(pilot))
    .sort((a, b) => pilots[a].contamination - pilots[b].contamination);
  weakestFirst.forEach((user, rank) => {
    if (kept.has(chosen[user])) return;
    const cleanest = free.findIndex((pilot) => reuse[pilot] === due[rank]);
    [chosen[user]] = free.splice(cleanest, 1);
  });
  return chosen;
}

/** The weakest users take the pilots that the fewest cells share. A user whose pilot is of the right kind keeps it. */
export const softReuse = {
  name: 'soft-reuse',
  description: 'Each site gives its weakest users the pilots that the fewest cells share.',
  needs: 'measured',
  create: () => ({ assign }),
} as const satisfies SchemeDefinition;
