import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { inScratch, MAIN } from './support/runs.mjs';

/** The whole command, with its report. Taking turns evens out a machine whose speed drifts. */
function timeStudy(folder, replications) {
  const [oneS, twoS, twoAgainS, oneAgainS] = [1, 2, 2, 1].map((workers, round) => {
    const out = join(folder, `${replications}-${round}`);
    const args = ['study', 'schemes', '--replications', replications, '--workers', workers, '--out', out];
    const startMs = performance.now();
    execFileSync(process.execPath, [MAIN, ...args], { stdio: 'ignore' });
    return (performance.now() - startMs) / 1000;
  });
  return {
    oneWorkerS: Math.min(oneS, oneAgainS),
    twoWorkersS: Math.min(twoS, twoAgainS),
    speedUp: {
      name: `${replications} replications: two workers, speed over one`,
      value: (oneS + oneAgainS) / (twoS + twoAgainS),
      unit: 'times',
      atLeast: 1.8,
      detail: `${twoS.toFixed(0)} and ${twoAgainS.toFixed(0)} s against ${oneS.toFixed(0)} and ${oneAgainS.toFixed(0)} s`,
    },
  };
}

export default function measure() {
  return inScratch((folder) => {
    // Each thread starts and compiles for itself, which weighs more in a short study.
    const short = timeStudy(folder, 50);
    const long = timeStudy(folder, 100);
    return [
      { name: '50 replications on one worker', value: short.oneWorkerS, unit: 's', atLeast: 30 },
      short.speedUp,
      { name: '100 replications on two workers', value: long.twoWorkersS, unit: 's', atLeast: 30 },
      long.speedUp,
    ];
  });
}
