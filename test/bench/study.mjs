import { mkdtempSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { inTurns, pairedRatio, ratioOf } from './support/paired.mjs';
import { command, inScratch, MAIN, SCRIPT_MODEL, timedBaseline } from './support/runs.mjs';

const SCHEMES = ['random', 'spa', 'greedy-lap'];
const [FEW_SEEDS, MANY_SEEDS] = [10, 40];

export default function measure() {
  return inScratch((folder) => {
    const file = join(folder, 'study.yaml');
    writeFileSync(file, JSON.stringify({ set: SCRIPT_MODEL, vary: { 'assignment.scheme': SCHEMES } }));
    const study =
      (seeds, workers, ...flags) =>
      () => {
        const out = mkdtempSync(join(folder, 'out-'));
        return command(
          MAIN,
          'study',
          file,
          '--replications',
          seeds,
          '--workers',
          workers,
          '--out',
          out,
          ...flags,
        )();
      };
    // A shard draws no report, whose time would only add noise to a difference.
    const runsOnly = (seeds, workers = 1) => study(seeds, workers, '--shard', '1/1');
    const addedSeed = () => ({
      ms: (runsOnly(MANY_SEEDS)().ms - runsOnly(FEW_SEEDS)().ms) / (MANY_SEEDS - FEW_SEEDS),
    });
    const baselineSeed = () => ({
      ms: SCHEMES.reduce((sum, scheme) => sum + timedBaseline('--scheme', scheme).ms, 0),
    });
    const [baselineMs, addedMs, wholeMs] = inTurns(9, baselineSeed, addedSeed, study(FEW_SEEDS, 1));
    return [
      {
        name: `${SCHEMES.join(', ')} on one worker, speed over NumPy for each added seed`,
        ...ratioOf(baselineMs, addedMs),
        atLeast: 12,
      },
      {
        name: `the same for the whole command with its report, on ${FEW_SEEDS} seeds`,
        ...ratioOf(
          baselineMs.map((ms) => FEW_SEEDS * ms),
          wholeMs,
        ),
        atLeast: 6,
      },
      {
        name: 'two workers, speed over one, on 40 seeds',
        ...pairedRatio(3, runsOnly(MANY_SEEDS), runsOnly(MANY_SEEDS, 2)),
      },
    ];
  });
}
