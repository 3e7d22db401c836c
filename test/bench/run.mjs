// Runs the benchmarks in this folder, or those named: npm run bench -- speed scale
import { spawnSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

const here = new URL('.', import.meta.url);
const all = readdirSync(here)
  .filter((file) => file.endsWith('.mjs') && file !== 'run.mjs')
  .map((file) => file.slice(0, -'.mjs'.length));

async function runOne(name) {
  const { default: measure } = await import(new URL(`${name}.mjs`, here));
  let met = true;
  for (const { name: label, value, unit = '', atLeast, atMost, detail } of await measure()) {
    const holds = value >= (atLeast ?? -Infinity) && value <= (atMost ?? Infinity);
    const bounds = [
      atLeast !== undefined && `at least ${atLeast}`,
      atMost !== undefined && `at most ${atMost}`,
    ];
    const target = bounds.filter(Boolean).join(', ');
    const verdict = holds ? (target ? 'ok  ' : '    ') : 'MISS';
    const figure = `${Number(value.toPrecision(3))} ${unit}`.trim();
    console.log(
      `${verdict} ${label}: ${figure}${target && ` (${target})`}${detail ? `\n       ${detail}` : ''}`,
    );
    met &&= holds;
  }
  return met;
}

const asked = process.argv.slice(2);
const unknown = asked.find((name) => !all.includes(name));
if (unknown) {
  console.error(`no benchmark ${unknown}; there are ${all.join(', ')}`);
  process.exitCode = 2;
} else if (asked.length === 1) {
  console.log(`\n${asked[0]}`);
  process.exitCode = (await runOne(asked[0])) ? 0 : 1;
} else {
  // Each gets a process of its own, so that none inherits another's heap or compiled code.
  for (const name of asked.length > 0 ? asked : all) {
    const { status } = spawnSync(process.execPath, [fileURLToPath(import.meta.url), name], {
      stdio: 'inherit',
    });
    if (status !== 0) process.exitCode = 1;
  }
}
