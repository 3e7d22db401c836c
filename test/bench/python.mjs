// What it costs to write a scheme in Python, and how fast a learner gets its episodes. Needs NumPy and Gymnasium.
import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { packagePath } from '../../dist/core/package.js';
import { inTurns, pairedRatio, ratioOf, timed } from './support/paired.mjs';
import { inScratch, MAIN, SCRIPT_MODEL, timedBaseline } from './support/runs.mjs';

const ROUNDS = 7;

/** weakest_first.py, line by line. */
const IN_JAVASCRIPT = `export function assign({ users, pilots }) {
  const contamination = pilots.map((pilot) => pilot.contamination);
  const chosen = users.map((user) => user.pilot);
  for (const user of [...users.keys()].sort((a, b) => users[a].gain - users[b].gain)) {
    const cleanest = contamination.indexOf(Math.min(...contamination));
    if (contamination[chosen[user]] > contamination[cleanest]) chosen[user] = cleanest;
    contamination[chosen[user]] = Infinity;
  }
  return chosen;
}`;

/** The mean of an environment's first episodes, by its own clock like the baseline. */
const EPISODES = `
import json, sys, time
from pilotdrift import PilotEnv
with PilotEnv("city", "all" if sys.argv[1] == "all" else int(sys.argv[1]), set=json.loads(sys.argv[2])) as env:
    start = time.perf_counter()
    for seed in range(3):
        observation, _ = env.reset(seed=seed)
        over = False
        while not over:
            observation, _, _, over, _ = env.step(-observation["log_gain"] - 100 * (1 - observation["mask"]))
    print(1000 * (time.perf_counter() - start) / 3)
`;

// A version manager's shim can take longer to start than Python does.
const python = execFileSync('python3', ['-c', 'import sys; print(sys.executable, end="")'], {
  encoding: 'utf8',
});
const env = { ...process.env, PILOTDRIFT_PYTHON: python, PYTHONPATH: packagePath('src/python') };

const run = (scheme) =>
  timed(() => execFileSync(process.execPath, [MAIN, 'run', 'city', '--json', '--scheme', scheme], { env }));
const episodes = (cell) => () => ({
  ms: Number(execFileSync(python, ['-c', EPISODES, cell, JSON.stringify(SCRIPT_MODEL)], { env })),
});

export default () =>
  inScratch((folder) => {
    const twin = join(folder, 'weakest-first.mjs');
    writeFileSync(twin, IN_JAVASCRIPT);
    const scheme = pairedRatio(ROUNDS, run(packagePath('scenarios/schemes/weakest_first.py')), run(twin));
    const [baselineMs, oneMs, allMs] = inTurns(ROUNDS, () => timedBaseline(), episodes('0'), episodes('all'));
    return [
      { name: 'the whole command for city with SPA, in NumPy over in JavaScript', ...scheme, atMost: 3 },
      {
        name: "speed of one cell's episodes against the NumPy baseline",
        ...ratioOf(baselineMs, oneMs),
        atLeast: 0.5,
      },
      { name: "speed of all cells' episodes against it", ...ratioOf(baselineMs, allMs), atLeast: 0.5 },
    ];
  });
