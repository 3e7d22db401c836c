import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { packagePath } from '../../src/core/package.js';
import { loadScenario, SCENARIO_SHAPE } from '../../src/scenario/load.js';
import { allowed, keysOf } from '../../src/scenario/shape.js';

const UNITS = {
  s: 's',
  ms: 'ms',
  m: 'm',
  db: 'dB',
  dbm: 'dBm',
  ghz: 'GHz',
  mhz: 'MHz',
  kmh: 'km/h',
  deg: '°',
  percent: '%',
  blocks: 'blocks',
  samples: 'samples',
};
const HEADING = '## Every key\n';

// `npx vitest run test/docs -u` writes the table again.
test('docs/scenarios.md lists every key of the schema, with its unit and default', async () => {
  const defaults = loadScenario();
  const rows = keysOf(SCENARIO_SHAPE)
    .filter(([, shape]) => !shape.properties)
    .map(([key, shape]) => {
      expect(shape.description, key).toBeTruthy();
      const value = key.split('.').reduce((inner, name) => inner[name], defaults);
      const values = allowed(shape)
        .replace(/^a number (from )?/, '')
        .replace(/^a whole number from /, 'whole, ');
      return `| \`${key}\` | \`${JSON.stringify(value).replaceAll('"', '')}\` | ${UNITS[key.split('_').at(-1)] ?? ''} | ${values} | ${shape.description} |`;
    });
  const file = packagePath('docs/scenarios.md');
  const [prose] = readFileSync(file, 'utf8').split(HEADING);
  const table = ['| Key | Default | Unit | Values | Meaning |', '|---|---|---|---|---|', ...rows].join('\n');
  await expect(`${prose}${HEADING}\n${table}\n`).toMatchFileSnapshot(file);
});
