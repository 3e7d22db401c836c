// Records the bundled traces: npm run traces
import { execFileSync } from 'node:child_process';
import { mkdirSync } from 'node:fs';
import { packagePath } from '../../dist/core/package.js';

const RUNS = {
  city: ['city', '--duration', '30'],
  steady: ['three-cells', '--scheme', 'steady', '--duration', '60'],
  traffic: ['traffic', '--duration', '40'],
};

mkdirSync(packagePath('traces'), { recursive: true });
for (const [name, args] of Object.entries(RUNS)) {
  const record = ['--record', packagePath(`traces/${name}.mcap`), '--force', '--headless'];
  execFileSync(process.execPath, [packagePath('dist/cli/main.js'), 'run', ...args, ...record]);
}
