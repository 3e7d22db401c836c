// The protocol, against small programs in Node. Python and Octave are in test/system.
import { once } from 'node:events';
import { join } from 'node:path';
import { PassThrough } from 'node:stream';
import { expect, onTestFinished, test, vi } from 'vitest';
import { Measures } from '../../src/metrics/measures.js';
import { withScheme } from '../../src/pilots/custom.js';
import { loadCommand } from '../../src/pilots/external/load.js';
import { pythonLaunch } from '../../src/pilots/external/python.js';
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

const shellHello = (more = '') =>
  `echo '@pilotdrift {"type":"hello","protocol":1,"decides":"assign"${more}}'`;

test.each(['"mine; exit"', `"run('mine.m'); exit"`])(
  'MATLAB started with -r %s is named after its script',
  async (statement) => {
    const folder = tempFolder({ 'mine.m': '' });
    const command = `${shellHello()}; read a # matlab -r ${statement.replace('mine', join(folder, 'mine'))}`;
    expect(
      await withScheme(
        () => loadCommand(command, 30),
        async (scheme) => scheme,
      ),
    ).toMatchObject({
      name: 'mine.m',
      sources: [expect.stringMatching(/mine\.m$/)],
    });
  },
);

test('a program with a longest line gets each message in pieces', async () => {
  const code = `const send = (message) => console.log('@pilotdrift ' + JSON.stringify(message));
    let text = '';
    require('readline').createInterface({ input: process.stdin }).on('line', (line) => {
      text += line.slice(0, 80);
      if (text.endsWith('\\\\')) return void (text = text.slice(0, -1));
      const m = JSON.parse(text);
      text = '';
      if (m.type === 'hello') send({ ...${HELLO}, longestLine: 80 });
      if (m.type === 'assign') send({ type: 'answer', value: m.site.users.pilot });
    });`;
  const file = join(tempFolder({ 'short.cjs': code }), 'short.cjs');
  const kept = await summaryOf(undefined, { 'assignment.scheme': 'keep' });
  const load = () => loadCommand(`"${process.execPath}" "${file}"`, 30);
  expect(await withScheme(load, summaryOf)).toEqual({ ...kept, scheme: 'short.cjs' });
});

test.each(['', '>&2'])(
  'a flood %s waits for a stalled standard error, and nothing is lost',
  async (redirection) => {
    const stalled = new PassThrough();
    const stderr = vi.spyOn(process, 'stderr', 'get').mockReturnValue(stalled as any);
    onTestFinished(() => stderr.mockRestore());
    const bytes = 4_000_000;
    const loading = loadCommand(
      `yes ${'x'.repeat(999)} | head -c ${bytes} ${redirection}; ${shellHello()}; read a; read b`,
      30,
    );
    await once(stalled, 'readable');
    // The hello comes after the flood, so it arrives only if the flood was taken into memory.
    expect(await Promise.race([loading, new Promise((done) => setTimeout(done, 200, 'waits'))])).toBe(
      'waits',
    );
    expect(stalled.writableLength).toBeLessThan(500_000);
    let received = 0;
    stalled.on('data', (chunk) => (received += chunk.length));
    await (
      await loading
    ).close!();
    expect(received).toBe(bytes);
  },
);

test("on Windows, Python is found on a worker thread's Path", () => {
  const folder = tempFolder({ 'python.exe': '' });
  vi.stubGlobal('process', { ...process, platform: 'win32', env: { Path: folder } });
  try {
    expect(pythonLaunch('mine.py').command).toBe(join(folder, 'python.exe'));
  } finally {
    vi.unstubAllGlobals();
  }
});
