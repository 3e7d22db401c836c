import { expect, test } from 'vitest';
import { withInstances } from '../../src/pilots/custom.js';
import { schemeExports } from '../../src/pilots/javascript/load.js';
import { placeIn, thrownText } from '../../src/pilots/thrown.js';

function counting(close = () => undefined) {
  const log = [];
  let count = 0;
  const load = async () => {
    const name = String(++count);
    log.push(`open ${name}`);
    return { name, close: () => (log.push(`close ${name}`), close()) };
  };
  return { log, load };
}

test('each instance is closed once, before the next is made, also when the work fails', async () => {
  const { log, load } = counting();
  const work = async (next) => {
    await next();
    await next();
    throw new Error('the run failed');
  };
  await expect(withInstances(load, work)).rejects.toThrow('the run failed');
  expect(log).toEqual(['open 1', 'close 1', 'open 2', 'close 2']);
});

test("a failure to close fails a run, but does not hide the run's own", async () => {
  const { load } = counting(() => Promise.reject(new Error('closing')));
  await expect(withInstances(load, (next) => next())).rejects.toThrow('closing');
  const failing = (next) => next().then(() => Promise.reject(new Error('running')));
  await expect(withInstances(load, failing)).rejects.toThrow('running');
});

test('the methods of a default export keep their object', () => {
  class Scheme {
    pilot = 3;
    admit() {
      return this.pilot;
    }
  }
  expect(schemeExports({ default: new Scheme() }).admit()).toBe(3);
});

test.each([
  [Object.create(null), '[Object: null prototype] {}'],
  [null, 'null'],
  [Symbol('x'), 'Symbol(x)'],
  [{ code: 7 }, '{ code: 7 }'],
  [new RangeError(), 'RangeError'],
  ['text', 'text'],
])('anything that is thrown has words: %#', (thrown, words) => {
  expect(thrownText(thrown)).toBe(words);
});

test("a place is the innermost line in the user's own files, whatever their names", () => {
  const stack = [
    'TypeError: no',
    '    at gain (file:///lib/view.js:9:1)',
    '    at other (/my%20work/a.mjs.bak:4:1)',
    '    at file:///my%20work/a.mjs?pilotdrift-instance=2:12:5',
    '    at /my work/b.cjs:7:3',
  ].join('\n');
  expect(placeIn(stack, ['/my work/b.cjs', '/my work/a.mjs'])).toEqual({ file: '/my work/a.mjs', line: 12 });
  expect(placeIn(stack, ['/my work/b.cjs'])).toEqual({ file: '/my work/b.cjs', line: 7 });
});
