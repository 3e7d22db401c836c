import { readFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { parse } from 'csv-parse/sync';
import { expect, test } from 'vitest';
import { verifierOf } from '../../src/cli/commands/replay-verify.js';
import { packagePath } from '../../src/core/package.js';
import { openTrace } from '../../src/trace/recording.js';
import { pilotdrift } from '../support/cli.js';

// Release 0.N wrote the traces vN. The older ones rely on each default that has changed since.
const STORED = [
  ['v1', 'v1-uma'],
  ['v2', 'v2-umi', 'v2-scattering', 'v2-monte-carlo'],
  ['v3', 'v3-sectors', 'v3-clusters', 'v3-shifted'],
].flat();
const storedFile = (name, extension) => packagePath(`test/fixtures/stored/trace-${name}.${extension}`);

test.each(STORED)('the stored trace %s verifies', async (name) => {
  const recording = openTrace(storedFile(name, 'mcap'));
  const check = verifierOf(recording, name);
  for (const part of recording.parts()) await expect(check(part)).resolves.toBeUndefined();
  await recording.close();
});

/** Where `now` lacks something of `then`, or differs by more than rounding. It may have more fields. */
function differences(then, now, path = '') {
  if (typeof then === 'number' && typeof now === 'number')
    return Math.abs(now - then) <= 1e-5 * Math.max(1, Math.abs(then)) ? [] : [`${path}: ${then}, now ${now}`];
  if (then === null || now === null || typeof then !== 'object' || typeof now !== 'object')
    return then === now ? [] : [`${path}: ${then}, now ${now}`];
  const keys = [...Object.keys(then), ...(Array.isArray(then) ? ['length'] : [])];
  return keys.flatMap((key) => differences(then[key], now[key], `${path}.${key}`));
}

function valueOf(command, stdout) {
  if (command.startsWith('export')) return parse(stdout, { columns: true, bom: true, cast: true });
  return command.endsWith('--json') ? JSON.parse(stdout) : stdout;
}

test.each(STORED)('every command prints for the trace %s what its release did', { tags: 'slow' }, (name) => {
  const printed = JSON.parse(gunzipSync(readFileSync(storedFile(name, 'printed.json.gz'))).toString());
  for (const [command, { stdout }] of Object.entries<{ stdout: string }>(printed)) {
    const now = pilotdrift([...command.split(' '), storedFile(name, 'mcap')]);
    expect(now.status, `${command}: ${now.stderr}`).toBe(0);
    const found = differences(valueOf(command, stdout), valueOf(command, now.stdout));
    expect(found.slice(0, 5), command).toEqual([]);
  }
});
