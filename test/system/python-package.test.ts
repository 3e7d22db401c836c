import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { packagePath, VERSION } from '../../src/core/package.js';
import { pilotdrift, tempFolder } from '../support/cli.js';

function python(args, cwd = tempFolder()) {
  const env = { ...process.env, PYTHONPATH: packagePath('src/python') };
  const { status, stdout, stderr } = spawnSync('python3', args, { cwd, env, encoding: 'utf8' });
  expect(status, stderr).toBe(0);
  return stdout;
}

test.each(['Run', 'Solve', 'Environment'])('python_package_check.py: %s', (name) => {
  python([packagePath('test/system/python_package_check.py'), name]);
});

test('importing it loads neither NumPy nor Gymnasium, and gives the version of the simulator', () => {
  const code =
    'import sys, pilotdrift; print(pilotdrift.__version__, {"numpy", "gymnasium"} & set(sys.modules))';
  expect(python(['-c', code])).toBe(`${VERSION} set()\n`);
});

test('a briefly trained imitator beats greedy-lap on another seed, with a fraction of its churn', () => {
  const cwd = tempFolder({ 'imitate.py': readFileSync(packagePath('scenarios/schemes/imitate.py')) });
  python(['imitate.py', '--seeds', '1', '--duration-s', '15'], cwd);
  const [imitator, greedy] = ['imitate.py', 'greedy-lap'].map((scheme) =>
    JSON.parse(pilotdrift(['run', '--duration', '10', '--json', '--scheme', scheme], { cwd }).stdout),
  );
  expect(imitator.user_se_p5).toBeGreaterThan(greedy.user_se_p5);
  expect(imitator.reassignments_per_user_s).toBeLessThan(greedy.reassignments_per_user_s / 2);
});
