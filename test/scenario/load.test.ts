import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { bundledNames, SCENARIOS } from '../../src/core/package.js';
import { InputError } from '../../src/core/errors.js';
import { parseText } from '../../src/scenario/document.js';
import { loadScenario, parseOverride, resolveScenario, scenarioDocument } from '../../src/scenario/load.js';
import { tempFolder } from '../support/cli.js';

const fromFile = (content) => loadScenario(join(tempFolder({ 'my.yaml': content }), 'my.yaml'));
const withSet = (...texts) =>
  resolveScenario(
    scenarioDocument('city'),
    texts.map((text) => parseOverride(text)),
  );

test('city is the defaults, and an empty file is too', () => {
  expect(loadScenario('city')).toEqual(loadScenario());
  expect(fromFile('# nothing\n')).toEqual({ ...loadScenario(), name: 'my' });
});

test.each(bundledNames(SCENARIOS))('%s loads, and a checked scenario checks again to itself', (name) => {
  const scenario = loadScenario(name);
  expect(scenario.name).toBe(name);
  expect(loadScenario(JSON.parse(JSON.stringify(scenario)))).toEqual(scenario);
});

const plain =
  'name: Zoë\nnetwork:\n  cells: 7\n  wrap_around: false\nradio: { processing: mr }\nusers: { mobility: { model: random-waypoint } }\n';

test.each([
  ['a byte-order mark and CRLF', `\uFEFF${plain.replaceAll('\n', '\r\n')}`],
  ['UTF-16', Buffer.from(`\uFEFF${plain}`, 'utf16le')],
  ['UTF-16, big-endian', Buffer.from(`\uFEFF${plain}`, 'utf16le').swap16()],
  ['Windows-1252', Buffer.from(plain, 'latin1')],
  [
    'quotes and letter case',
    plain.replace('7', '" 7"').replace('false', '"No"').replace('mr', 'MR').replace('random-w', 'Random_W'),
  ],
  [
    'JSON with tabs',
    JSON.stringify(
      {
        name: 'Zoë',
        network: { cells: 7, wrap_around: false },
        radio: { processing: 'mr' },
        users: { mobility: 'random-waypoint' },
      },
      null,
      '\t',
    ),
  ],
])('%s give the same scenario', (_, content) => {
  expect(fromFile(content)).toEqual(fromFile(plain));
});

test('paths are relative to the file that gives them', () => {
  const folder = tempFolder({ 'my.yaml': 'movement: data/cars.xml\nsites: { file: a.csv }\n' });
  const scenario = loadScenario(join(folder, 'my.yaml'), { 'sites.file': 'b.csv' });
  expect([scenario.movement.file, scenario.sites.file]).toEqual([join(folder, 'data/cars.xml'), 'b.csv']);
});

test('--set reaches any key, merges sections, and leaves the rest', () => {
  const { users, name } = withSet(
    'users.mobility={model: manhattan}',
    'users.groups.0.mobility.speed_kmh=5',
    'name=1.10',
  );
  expect(users.mobility).toMatchObject({ model: 'manhattan', speed_kmh: 30 });
  expect(users.groups).toEqual([{ share: 1, mobility: { speed_kmh: 5 } }]);
  expect(name).toBe('1.10');
});

test.each([
  [
    'network:\n  cells: 7\n  antenas: 8\n',
    /my.yaml:3: network.antenas: unknown key. Did you mean antennas\? Allowed here: cells,/,
  ],
  ['seed: 1\nantennas: 8\n', /my.yaml:2: antennas: unknown key. Did you mean network.antennas\?/],
  ['duration: 8\n', /Did you mean duration_s\?/],
  ['network.cells: 7\n', /Write it as nested keys/],
  [
    'network:\n  cells: 2.5\n',
    /my.yaml:2: network.cells: must be a whole number from 1 to 10000, but is 2.5/,
  ],
  ['duration_s: .inf\n', /duration_s: must be a number above 0 up to 2600000 or auto, but is Infinity/],
  ['seed:\n', /my.yaml:1: seed: must be .* but is empty/],
  [
    'radio:\n\n  sinr: montecarlo\n',
    /my.yaml:3: radio.sinr: must be closed-form, asymptotic or monte-carlo, .* Did you mean monte-carlo\?/,
  ],
  [
    'users:\n  groups:\n    - share: 1\n    - share: -1\n',
    /my.yaml:4: users.groups.1.share: must be a number above 0/,
  ],
  ['seed: 1\nname: a\nseed: 2\n', /my.yaml:3: the key "seed" is repeated; it first stands on line 1/],
  ['network:\n  antennas: 12\n', /my.yaml:2: network.antennas: zero forcing needs more antennas than pilots/],
  [
    'network: { pilots: 200, antennas: 256 }\n',
    /network.pilots: pilots of 200 samples leave no room for data/,
  ],
  ['network: { cells: 10 }\n', /10 cells cannot wrap around. Use one of 1, 3, 4, 7, 9, 12, 13/],
  ['network: { pilot_reuse: 3 }\n', /reuse 3 cannot tile 19 cells .* 3, 9, 12, 21, 27/],
  ['network: { pilot_reuse: 7 }\n', /reuse 7 cannot tile 19 cells .* 7, 21, 28, 49/],
  ['assignment: { scheme: exhaustive }\n', /exhaustive is for small cells/],
  ['assignment: { scheme: ./mine.mjs }\n', /loaded only with --scheme on the command line/],
  ['sites: { area: "1,2,3,4" }\n', /sites.area: has no effect without a file/],
  ['users: { per_cell: 100 }\nnetwork: { cells: 10000 }\n', /more than the limit of 500000/],
  ['- 1\n', /the file must be a section/],
  ['a: [1\n', /my.yaml:\d: not valid YAML/],
  ['__proto__: { seed: 2 }\n', /__proto__: unknown key/],
  ['"\\e[2J": 1\n', /my.yaml:1: \?\[2J: unknown key/],
  ['a: &a [*a]\n', /contains itself/],
  [
    `a: &a [1]\nb: &b [${'*a,'.repeat(20)}]\nc: &c [${'*b,'.repeat(20)}]\nd: [${'*c,'.repeat(20)}]\n`,
    /limit of 100/,
  ],
  ['['.repeat(100_000), /limit of 20 levels/],
  ['#'.repeat(200_001), /limit of 200000 bytes/],
])('refusal %#', (content, message) => {
  expect(() => fromFile(content)).toThrow(InputError);
  expect(() => fromFile(content)).toThrow(message);
});

test('an error in an option names the option', () => {
  expect(() => withSet('network.pilots=150')).toThrow(/^--set: network.pilots: zero forcing/);
  expect(() => withSet('network.cells')).toThrow(/^--set: expected KEY=VALUE/);
});

test('damaged text is a scenario or an InputError', () => {
  const pieces = [
    ':',
    '\n',
    '  ',
    '{',
    '}',
    '[',
    ']',
    '&a ',
    '*a',
    '- ',
    '"',
    '!!set ',
    '? ',
    '<<: ',
    '---\n',
    '1e999',
    'null',
    '\t',
    ',',
  ];
  const edits = fc.array(fc.tuple(fc.nat(plain.length), fc.nat(6), fc.constantFrom(...pieces)), {
    minLength: 1,
    maxLength: 5,
  });
  fc.assert(
    fc.property(edits, (list) => {
      const text = list.reduce(
        (sum, [at, cut, piece]) => sum.slice(0, at) + piece + sum.slice(at + cut),
        plain,
      );
      try {
        expect(resolveScenario(parseText(text, 'my.yaml', '.')).network.cells).toBeGreaterThan(0);
      } catch (error) {
        expect(error).toBeInstanceOf(InputError);
      }
    }),
    { seed: 1, numRuns: 1500 },
  );
});
