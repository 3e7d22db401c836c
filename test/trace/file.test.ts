import { truncateSync, writeFileSync } from 'node:fs';
import { open } from 'node:fs/promises';
import { join } from 'node:path';
import { crc32 } from 'node:zlib';
import zstd from '@foxglove/wasm-zstd';
import { McapIndexedReader } from '@mcap/core';
import { FileHandleReadable } from '@mcap/nodejs';
import { expect, onTestFinished, test, vi } from 'vitest';
import { Random } from '../../src/core/random.js';
import { Simulation } from '../../src/simulation/simulation.js';
import { createRecorder } from '../../src/trace/recorder.js';
import { openTrace } from '../../src/trace/recording.js';
import { tempFolder } from '../support/cli.js';
import { worldOf } from '../support/run.js';
import { IMPORTED, salvage, smallTrace } from '../support/trace.js';

test('a trace gives back every bit of the run, its inputs and its controls', async () => {
  const { file, texts } = await smallTrace();
  expect(await salvage(file)).toEqual({ texts, warnings: [], refusal: null });
  const recording = openTrace(file);
  expect(recording.header.imported).toEqual(IMPORTED);
  expect(recording.controls).toEqual([{ type: 'control', block: 301, scheme: 'spa', periodMs: 200 }]);
  await recording.close();
});

test("MCAP's own reader finds the messages through the index", async () => {
  const { file, texts } = await smallTrace();
  const handle = await open(file);
  onTestFinished(() => handle.close());
  const reader = await McapIndexedReader.Initialize({
    readable: new FileHandleReadable(handle),
    decompressHandlers: { zstd: (bytes, size) => zstd.decompress(bytes, Number(size)) },
  });
  const blocks = [];
  for await (const { data } of reader.readMessages({
    topics: ['frames'],
    startTime: 500_000_000n,
    validateCrcs: true,
  }))
    blocks.push(JSON.parse(Buffer.from(data).toString()).block);
  expect(blocks).toEqual([500, 600, 700, 800, 900, 1000, 1100, 1200, 1250]);
  expect(reader.chunkIndexes.length).toBeGreaterThan(4);
  expect(texts).toHaveLength(14);
  expect([...reader.channelsById.values()].map((channel) => channel.messageEncoding)).toEqual(
    Array(5).fill('json'),
  );
});

test(
  'cut at any byte, a trace replays a correct prefix with a warning, or is refused',
  { tags: 'slow' },
  async () => {
    const { file, texts, bytes } = await smallTrace();
    const lengths = new Set();
    let longest = texts.length;
    for (let size = bytes.length - 1; size >= 0; size--) {
      truncateSync(file, size);
      const { texts: found, warnings, refusal } = await salvage(file);
      const sound =
        found.length <= longest &&
        found.every((text, i) => text === texts[i]) &&
        (found.length > 0
          ? refusal === null && /cut short/.test(warnings[0])
          : /cut or damaged|empty/.test(refusal));
      if (!sound) expect.fail(`cut at ${size}: ${found.length} ticks, ${refusal}`);
      lengths.add((longest = found.length));
    }
    expect(lengths.size).toBeGreaterThan(5);
    expect(lengths).toContain(texts.length);
  },
);

const ROUNDS = Number(process.env.FUZZ_RUNS ?? 400);

test('changed bytes are never shown as data', { tags: 'slow' }, async () => {
  const { file, texts, bytes } = await smallTrace();
  const random = new Random(1, 'damage');
  let noticed = 0;
  for (let round = 0; round < ROUNDS; round++) {
    const damaged = Buffer.from(bytes);
    const at = random.below(bytes.length);
    damaged.fill(random.below(256), at, Math.min(bytes.length, at + [1, 1, 8, 300][round % 4]));
    writeFileSync(file, damaged);
    const found = await salvage(file);
    expect(found.texts, `round ${round}`).toEqual(texts.slice(0, found.texts.length));
    const told = found.refusal !== null || found.warnings.length > 0;
    expect(told || found.texts.length === texts.length, `round ${round}`).toBe(true);
    noticed += Number(told);
  }
  expect(noticed).toBeGreaterThan(ROUNDS / 2);
});

/** The file up to its index, with one chunk's content changed and its checksum made to fit. */
function withChunkEdited(bytes, which, edit) {
  const records = [bytes.subarray(0, 8)];
  for (let at = 8, chunks = 0; bytes[at] !== 0x0f;) {
    let record = bytes.subarray(at, (at += 9 + bytes.readUInt32LE(at + 1)));
    if (record[0] === 0x06 && chunks++ === which) {
      const content = Buffer.from(zstd.decompress(record.subarray(53), record.readUInt32LE(25)));
      edit(content);
      record = Buffer.concat([record.subarray(0, 53), zstd.compress(content)]);
      record.writeUInt32LE(record.length - 9, 1);
      record.writeUInt32LE(crc32(content), 33);
      record.writeUInt32LE(record.length - 53, 45);
    }
    records.push(record);
  }
  return Buffer.concat(records);
}

test(
  'wrong content under a right checksum is read or refused, with no crash or NaN',
  { tags: 'slow' },
  async () => {
    const { file, bytes, texts } = await smallTrace();
    writeFileSync(
      file,
      withChunkEdited(bytes, 3, () => undefined),
    );
    expect((await salvage(file)).texts).toEqual(texts);
    const random = new Random(2, 'content');
    let refused = 0;
    for (let round = 0; round < ROUNDS; round++) {
      const edit = (content) =>
        content.write(
          ['9', '-', '/', 'e9', '"', '////', '\xff'][round % 7],
          random.below(content.length),
          'latin1',
        );
      writeFileSync(file, withChunkEdited(bytes, random.below(7), edit));
      refused += Number((await salvage(file)).refusal !== null);
    }
    expect(refused).toBeGreaterThan(ROUNDS / 4);
  },
);

test('a newer format, and what is no trace, are refused by name', async () => {
  const { file, bytes } = await smallTrace();
  const newer = Buffer.from(bytes);
  newer.write('4', newer.indexOf('format_version') + 18);
  for (const [content, cause] of [
    [newer, /format version 4.*Update pilotdrift/],
    ['time,x,y\n', /not a trace/],
    ['', /empty/],
  ]) {
    writeFileSync(file, content);
    expect((await salvage(file)).refusal).toMatch(cause);
  }
});

test('a paused writer has saved everything within a second', async () => {
  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout', 'performance'] });
  onTestFinished(() => void vi.useRealTimers());
  const file = join(tempFolder(), 'paused.mcap');
  const simulation = new Simulation(worldOf({}, IMPORTED));
  const recorder = createRecorder(file, simulation.header);
  for (let i = 0; i < 3; i++) await recorder.write(simulation.advance());
  expect((await salvage(file)).texts).toHaveLength(0);
  vi.advanceTimersByTime(999);
  expect((await salvage(file)).texts).toHaveLength(3);
  await recorder.close();
});
