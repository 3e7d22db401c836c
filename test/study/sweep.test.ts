import { join } from 'node:path';
import { expect, test } from 'vitest';
import { bundledNames, STUDIES } from '../../src/core/package.js';
import { InputError } from '../../src/core/errors.js';
import { Random } from '../../src/core/random.js';
import { queueAddress } from '../../src/study/queue/connection.js';
import { planStudy, runKey } from '../../src/study/sweep/plan.js';
import { runsOf } from '../../src/study/sweep/passes.js';
import { readStudyFile } from '../../src/study/sweep/study-file.js';
import { tempFolder } from '../support/cli.js';
import { planOf } from '../support/study.js';

const STUDY =
  'set: { duration_s: 4, network.cells: 7 }\nreplications: 3\nvary:\n  assignment.scheme: [greedy-lap, spa]\n';

test('shards share out every run once', async () => {
  const plan = await planOf(STUDY);
  const keys = [1, 2, 3, 4].flatMap((number) => runsOf(plan, { number, count: 4 }).map(runKey));
  expect(keys.sort()).toEqual(['0-1', '0-2', '0-3', '1-1', '1-2', '1-3']);
});

test('a byte-order mark, CRLF, quotes and letter case make the same study', async () => {
  const saved = `\ufeff${STUDY.replace('4', '"4"').replace('3', "'3'").replace('spa', 'SPA').replaceAll('\n', '\r\n')}`;
  const [plain, awkward] = await Promise.all(
    [STUDY, saved].map((text) => planStudy(readStudyFile(join(tempFolder({ 's.yaml': text }), 's.yaml')))),
  );
  expect([awkward.id, awkward.seeds]).toEqual([plain.id, [1, 2, 3]]);
});

test.each([
  ['vary:\n  network.antennas: [64, 8]', /study.yaml:2: .*zero forcing[^]*network.antennas=8/],
  ['vary:\n  network.antenas: [64]', /study.yaml:2: .*Did you mean .*antennas/],
  ['vary:\n  seed: [1, 2]', /same seeds/],
  ['vary:\n  network.cells: [7, 7]', /listed twice/],
  ['replications: 2\nreplications: 3', /study.yaml:2: .*repeated/],
  ['replications: 200001', /limit of 200000/],
  ['scenario: nowhere', /no such file or bundled scenario/],
])('%j is refused before any run', async (text, cause) => {
  await expect(planOf(text)).rejects.toThrow(cause);
});

test('damaged text is a study or an InputError', async () => {
  const random = new Random(1, 'studies');
  const rounds = Number(process.env.FUZZ_RUNS ?? 200);
  let refused = 0;
  for (let round = 0; round < rounds; round++) {
    const at = random.below(STUDY.length);
    const junk = ['', '[', '{}', ': ', '\n', 'null', '.', '-1', '__proto__', '*a', '1e999', ', []'][
      round % 12
    ];
    await planOf(STUDY.slice(0, at) + junk + STUDY.slice(at + random.below(8))).catch((error) => {
      expect(error, `round ${round}`).toBeInstanceOf(InputError);
      refused++;
    });
  }
  expect(refused).toBeGreaterThan(rounds / 2);
});

test.each(bundledNames(STUDIES))('the bundled study %s is valid', async (name) => {
  expect((await planStudy(readStudyFile(name))).points.length).toBeGreaterThan(1);
});

test("a queue's password is never shown", () => {
  expect(queueAddress('redis://me:s%40cret@example.org:7000/2')).toMatchObject({
    shown: 'redis://example.org:7000/2',
    options: { password: 's@cret' },
  });
  expect(() => queueAddress('http://me:secret@example.org')).toThrow(/^(?![^]*secret)/);
});
