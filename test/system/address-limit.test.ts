import { spawnSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { MAIN, pilotdrift } from '../support/cli.js';

// As on a cluster that limits virtual memory.
function limited(args) {
  const command = ['-c', 'ulimit -v 6000000; exec "$@"', 'sh', process.execPath, MAIN, ...args];
  return spawnSync('sh', command, { encoding: 'utf8' });
}

test('without room for WebAssembly the error names a remedy, and that remedy works for steady too', () => {
  const args = ['--scheme', 'steady', '--duration', '5', '--json'];
  expect(limited(args)).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('--set radio.kernel=plain'),
  });
  const plain = [...args, '--set', 'radio.kernel=plain'];
  expect(limited(plain)).toMatchObject({ status: 0, stdout: pilotdrift(plain).stdout });
});
