// The Redis queue keeps its password to itself, and a study never waits for a job that Redis has lost.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { Redis } from 'ioredis';
import { expect, onTestFinished, test } from 'vitest';
import { MAIN, tempFolder } from '../support/cli.js';

const PASSWORD = 'open-sesame';
const STUDY = 'set: { duration_s: 1, network.cells: 3 }\nreplications: 2\n';
const PATIENCE = { timeout: 90_000 };

function started(program, args, options) {
  const child = spawn(program, args, options);
  const job = { child, text: '', status: once(child, 'close').then(([status]) => status) };
  for (const stream of [child.stdout, child.stderr]) stream.on('data', (data) => (job.text += data));
  onTestFinished(() => (child.kill('SIGKILL'), job.status));
  return job;
}

async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  return String(port);
}

/** A Redis server of the test's own, and the commands that use it through the environment. */
async function queue(...settings) {
  const [cwd, port] = [tempFolder({ 's.yaml': STUDY }), await freePort()];
  const args = ['--bind', '127.0.0.1', '--port', port, '--save', '', '--requirepass', PASSWORD, ...settings];
  const server = started('redis-server', args, { cwd });
  await expect.poll(() => server.text, PATIENCE).toMatch('Ready to accept');
  const url = `redis://:${PASSWORD}@127.0.0.1:${port}`;
  const client = new Redis(url);
  onTestFinished(() => client.disconnect());
  const env = { ...process.env, PILOTDRIFT_QUEUE: url };
  const command = (...words) => started(process.execPath, [MAIN, ...words, '--workers', '1'], { cwd, env });
  return {
    url,
    client,
    // As a shard, which draws nothing.
    study: (...flags) => command('study', 's.yaml', '--out', 'out', '--shard', '1/1', '--queue', ...flags),
    worker: (...flags) => command('worker', ...flags),
    untilOffered: () => expect.poll(() => client.keys('*:wait'), PATIENCE).toHaveLength(1),
  };
}

async function deleteKeys(client, pattern) {
  const keys = (await client.keys('*')).filter((key) => pattern.test(key));
  if (keys.length > 0) await client.del(keys);
  return keys.length;
}

async function expectFinished(study) {
  await expect.poll(() => study.text, PATIENCE).toMatch('2 of its 2 runs done');
  expect(await study.status).toBe(0);
}

test('the address comes from the environment, and a password in an argument is hidden', async () => {
  const { url, study, worker } = await queue();
  const jobs = [worker('--queue', url), study()];
  await expectFinished(jobs[1]);
  expect(readFileSync(`/proc/${jobs[0].child.pid}/cmdline`, 'utf8')).toMatch('--queue redis://***@127');
  expect(jobs.map(({ text }) => text).join()).not.toContain(PASSWORD);
});

test.each([
  ['its list', /:wait$/],
  ["the jobs' data", /:[0-9a-f]{8,}-[^:]*$/],
  ['everything', /./],
])('a study recovers when Redis loses %s', async (_, pattern) => {
  const { url, client, study, worker, untilOffered } = await queue();
  const dispatcher = study(url);
  await untilOffered();
  expect(await deleteKeys(client, pattern)).toBeGreaterThan(0);
  worker('--queue', url);
  await expectFinished(dispatcher);
});

test('a resumed study recovers too', async () => {
  const { url, client, study, worker, untilOffered } = await queue();
  const killed = study(url);
  await untilOffered();
  killed.child.kill('SIGKILL');
  await killed.status;
  await deleteKeys(client, /:wait$/);
  worker('--queue', url);
  await expectFinished(study(url));
});

test('a study stops with the reason if Redis keeps losing its jobs', async () => {
  const { url, client, study } = await queue();
  const dispatcher = study(url);
  const afterAnotherLoss = () => deleteKeys(client, /:wait$/).then(() => dispatcher.text);
  await expect.poll(afterAnotherLoss, PATIENCE).toMatch(/keeps losing jobs.*noeviction/);
  expect(await dispatcher.status).toBe(1);
});

test('a cluster is refused', async () => {
  const { url, study, worker } = await queue('--cluster-enabled', 'yes', '--cluster-port', await freePort());
  for (const job of [study(url), worker('--queue', url)]) {
    await expect.poll(() => job.text, PATIENCE).toMatch('part of a Redis Cluster');
    expect(await job.status).toBe(1);
  }
});
