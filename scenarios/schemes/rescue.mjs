// Move only the user with the worst signal-to-contamination ratio, and only to a free pilot that is 3 dB cleaner.
export default function rescue({ users, pilots }) {
  const chosen = users.map((user) => user.pilot);
  const dirt = (pilot) => pilots[pilot].contamination;
  const suffering = users.map((user) => dirt(user.pilot) / user.gain ** 2);
  const worst = suffering.indexOf(Math.max(...suffering));
  const free = [...pilots.keys()].filter((pilot) => !chosen.includes(pilot)).sort((a, b) => dirt(a) - dirt(b));
  if (free.length > 0 && 2 * dirt(free[0]) < dirt(chosen[worst])) chosen[worst] = free[0];
  return chosen;
}
