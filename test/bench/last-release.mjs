/** Against the last release, which is built from the git history. */
import { execFileSync, fork } from 'node:child_process';
import { once } from 'node:events';
import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { packagePath } from '../../dist/core/package.js';
import { pairedRatio, ratioOf } from './support/paired.mjs';
import { command, flagsOf, inScratch, MAIN, SCRIPT_MODEL } from './support/runs.mjs';

const COMMIT = '8680641';
const WARM_UP_RUNS = 20;

function build(folder) {
  const archive = join(folder, 'source.tar');
  execFileSync('git', ['archive', '--output', archive, COMMIT], { cwd: packagePath('.') });
  execFileSync('tar', ['-xf', archive], { cwd: folder });
  symlinkSync(packagePath('node_modules'), join(folder, 'node_modules'));
  execFileSync('npm', ['run', 'build'], { cwd: folder });
}

/** Each build has a process of its own, since in one they would share the compiled code of their libraries. */
async function warmSide(folder, set) {
  const child = fork(new URL('support/warm-runs.mjs', import.meta.url), [folder]);
  const reply = async () => (await once(child, 'message'))[0];
  const run = () => (child.send(set), reply());
  await reply();
  for (let i = 0; i < WARM_UP_RUNS; i++) await run();
  return { run, timesMs: [], stop: () => child.disconnect() };
}

async function warmRatio(rounds, over, under) {
  const sides = [await warmSide(...over), await warmSide(...under)];
  for (let round = 0; round < rounds; round++) {
    for (const side of round % 2 ? sides : sides.toReversed()) side.timesMs.push(await side.run());
  }
  for (const side of sides) side.stop();
  return ratioOf(...sides.map(({ timesMs }) => timesMs));
}

export default function measure() {
  return inScratch(async (last) => {
    build(last);
    const ours = packagePath('.');
    const args = ['run', '--json', ...flagsOf(SCRIPT_MODEL)];
    return [
      {
        name: "a warm run of city on the script's model, cost over 0.2.0",
        ...(await warmRatio(301, [ours, SCRIPT_MODEL], [last, SCRIPT_MODEL])),
        atMost: 1.05,
      },
      {
        name: 'a warm run with the defaults, cost over that of 0.2.0',
        ...(await warmRatio(101, [ours, {}], [last, {}])),
        atMost: 2,
      },
      {
        name: "the whole command on the script's model, cost over 0.2.0",
        ...pairedRatio(21, command(MAIN, ...args), command(join(last, 'dist/cli/main.js'), ...args)),
      },
    ];
  });
}
