/** Against the last release, which is built from the git history. */
import { execFileSync } from 'node:child_process';
import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { packagePath } from '../../dist/core/package.js';
import { pairedRatio } from './support/paired.mjs';
import { command, flagsOf, inScratch, MAIN, SCRIPT_MODEL, timedRun } from './support/runs.mjs';

const COMMIT = '8680641';

function build(folder) {
  const archive = join(folder, 'source.tar');
  execFileSync('git', ['archive', '--output', archive, COMMIT], { cwd: packagePath('.') });
  execFileSync('tar', ['-xf', archive], { cwd: folder });
  symlinkSync(packagePath('node_modules'), join(folder, 'node_modules'));
  execFileSync('npm', ['run', 'build'], { cwd: folder });
}

export default function measure() {
  return inScratch(async (folder) => {
    build(folder);
    const last = await import(pathToFileURL(join(folder, 'test/bench/support/runs.mjs')).href);
    const warm = (rounds, ours, theirs = ours) => {
      const sides = [() => timedRun(ours), () => last.timedRun(theirs)];
      pairedRatio(20, ...sides);
      return pairedRatio(rounds, ...sides);
    };
    const args = ['run', '--json', ...flagsOf(SCRIPT_MODEL)];
    return [
      {
        name: "a warm run of city on the script's model, cost over 0.2.0",
        ...warm(151, SCRIPT_MODEL),
        atMost: 1.05,
      },
      { name: 'a warm run with the defaults, over that of 0.2.0', ...warm(61, {}), atMost: 2 },
      {
        name: "the whole command on the script's model, cost over 0.2.0",
        ...pairedRatio(21, command(MAIN, ...args), command(last.MAIN, ...args)),
      },
    ];
  });
}
