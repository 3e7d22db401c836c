// The protocol, against small programs in Node. Python and Octave are in test/system.
import { join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { Measures } from '../../src/metrics/measures.js';
import { withScheme } from '../../src/pilots/custom.js';
import { loadCommand } from '../../src/pilots/external/load.js';
import { Simulation } from '../../src/simulation/simulation.js';
import { tempFolder } from '../support/cli.js';
import { worldOf } from '../support/run.js';

const SMALL = { duration_s: 1, 'network.cells': 3, 'users.per_cell': 1 };
const HELLO = `{ type: 'hello', protocol: 1, decides: ['assign'] }`;

/** `respond` is the body of a function of each message `m` other than the first. */
function program(respond, { hello = HELLO, timeoutS = 30 } = {}) {
  const code = `const send = (message) => console.log('@pilotdrift ' + JSON.stringify(message));
    require('readline').createInterface({ input: process.stdin }).on('line', (line) => {
      const m = JSON.parse(line);
      if (m.type === 'hello') return send(${hello});
      if (m.type !== 'settings') { ${respond} }
    });`;
  const file = join(tempFolder({ 'my scheme.cjs': code }), 'my scheme.cjs');
  return () => loadCommand(`"${process.execPath}" "${file}"`, timeoutS);
}

async function summaryOf(custom, set = {}) {
  const simulation = new Simulation(worldOf({ ...SMALL, ...set }), { custom });
  const measures = new Measures(simulation.header);
  for await (const part of simulation.parts()) measures.add(part);
  return measures.summary();
}

test('prints are told from messages, made safe, and a lone number is a list of one', async () => {
  const write = vi.spyOn(process.stderr, 'write').mockReturnValue(true);
  onTestFinished(() => write.mockRestore());
  const load = program(`process.stdout.write('\\x1b[2Jline\\n>> ');
    const { pilot } = m.site.users;
    send({ type: 'answer', value: pilot.length === 1 ? pilot[0] : pilot });`);
  const kept = await summaryOf(undefined, { 'assignment.scheme': 'keep' });
  expect(await withScheme(load, summaryOf)).toEqual({ ...kept, scheme: 'my scheme.cjs' });
  expect(write.mock.calls.join('')).toMatch(/^(\?\[2Jline\n>> \n)+$/);
});

test.each([
  ['an end', `process.exit(3)`, /failed at site \d, 0\.05 s: it ended with status 3$/],
  ['broken JSON', `console.log('@pilotdrift {')`, /it sent "{", which is not one line of JSON/],
  ['another type', `send({ type: 'hello' })`, /type "hello", where "answer" was due/],
  ['a wrong result', `send({ type: 'answer', value: m.site.users.id.map(() => 12) })`, /from 0 to 11/],
  [
    'an error',
    `send({ type: 'error', message: 'oops', details: 'in f\\n\\x1b  at g\\n' })`,
    /0\.05 s: it raised oops\nin f\n\? {2}at g$/,
  ],
  [
    'a refused ask',
    `send(m.type === 'assign' ? { type: 'ask', for: 'constructor' } : { ...m, type: 'error' })`,
    /it raised "for" must be sites, neighbours/,
  ],
])('%s stops the run with its cause', async (_, respond, message) => {
  await expect(withScheme(program(respond), summaryOf)).rejects.toThrow(message);
});

test('asking for ever does not put off the timeout', async () => {
  const ask = `echo '@pilotdrift {"type":"ask","for":"random"}'`;
  const hello = `echo '@pilotdrift {"type":"hello","protocol":1,"decides":"assign"}'`;
  const load = () => loadCommand(`${hello}; read a; read b; while read c; do ${ask}; done`, 0.5);
  await expect(withScheme(load, summaryOf)).rejects.toThrow(/no answer within 0.5 s/);
});

test.each([
  [`{ type: 'hello', protocol: 2 }`, /speaks protocol 2, but pilotdrift \S+ speaks 1/],
  [`{ type: 'hello', protocol: 1, decides: ['assing'] }`, /must list in "decides"/],
  [`{ ...${HELLO}, sources: ['/no/such/file'] }`, /only files that exist/],
])('the hello %s is refused', async (hello, message) => {
  await expect(program('', { hello })()).rejects.toMatchObject({
    name: 'InputError',
    message: expect.stringMatching(message),
  });
});

test("a program cannot take a built-in scheme's name, and its files are those that its command names", async () => {
  const load = program('', { hello: `{ ...${HELLO}, name: 'SPA' }` });
  expect(await withScheme(load, async (scheme) => scheme)).toMatchObject({
    name: 'own-SPA',
    sources: [expect.stringMatching(/my scheme\.cjs$/)],
  });
});

test.each(['mine.py', 'mine.m'])('a scenario cannot name %s', (name) => {
  expect(() => worldOf({ 'assignment.scheme': name })).toThrow(/names code/);
});
