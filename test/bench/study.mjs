import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { inScratch, MAIN } from './support/runs.mjs';

export default function measure() {
  return inScratch((folder) => {
    // The whole command, with its report. Taking turns evens out a machine whose speed drifts.
    const [oneS, twoS, twoAgainS, oneAgainS] = [1, 2, 2, 1].map((workers, round) => {
      const startMs = performance.now();
      const args = [
        'study',
        'schemes',
        '--replications',
        '50',
        '--workers',
        workers,
        '--out',
        join(folder, String(round)),
      ];
      execFileSync(process.execPath, [MAIN, ...args], { stdio: 'ignore' });
      return (performance.now() - startMs) / 1000;
    });
    return [
      { name: 'the study on one worker', value: Math.min(oneS, oneAgainS), unit: 's', atLeast: 30 },
      {
        name: 'two workers, speed over one',
        value: (oneS + oneAgainS) / (twoS + twoAgainS),
        unit: 'times',
        atLeast: 1.8,
        detail: `${twoS.toFixed(0)} and ${twoAgainS.toFixed(0)} s against ${oneS.toFixed(0)} and ${oneAgainS.toFixed(0)} s`,
      },
    ];
  });
}
