import { mean, sampleStandardDeviation, sum } from 'simple-statistics';
import { describe, expect, test } from 'vitest';
import { Random } from '../../../src/core/random.js';
import { fromDb, toDb } from '../../../src/core/units.js';
import { linkedNetwork, linksAt, linksBySite } from '../../../src/radio/sinr/site-links.js';
import { BlockSinr } from '../../../src/radio/sinr/monte-carlo/block-sinr.js';
import { gramDraw } from '../../../src/radio/sinr/monte-carlo/gram-draw.js';
import { literalDraw } from './literal-draw.js';
import { fillGaussian, gaussianEnergy } from '../../../src/radio/sinr/monte-carlo/variates.js';
import { downlinkSinr } from '../../../src/radio/sinr/downlink.js';
import { uplinkSinr } from '../../../src/radio/sinr/uplink.js';
import type { Receiver } from '../../../src/radio/receiver.js';
import { receivedPowerOf } from '../../../src/radio/snapshot.js';
import { holdersOf, kolmogorov, momentSinr, unevenNetwork } from './monte-carlo-support.js';

const DRAWS = { literal: literalDraw, fast: gramDraw };
const PROCESSING = ['mr', 'zf'] as const;
const standardError = (values: number[]) => sampleStandardDeviation(values) / Math.sqrt(values.length);

/** `count` blocks, each a linear SINR by user index. */
function blocks(receivedPower, receiver: Receiver, link: string, count: number, makeDraw = gramDraw) {
  const random = new Random(1, makeDraw.name);
  const model = new BlockSinr(receivedPower, receiver.processing, makeDraw(receiver));
  return Array.from({ length: count }, () => {
    const sinr = new Float64Array(receivedPower.allocation.maxUsers);
    if (link === 'uplink') model.uplink(() => random, sinr);
    else model.downlink({ sitePower: 8, norm: link as 'per-cell' }, () => random, sinr);
    return sinr;
  });
}

describe('variates', () => {
  test('the ziggurat is normal, out into its tail', () => {
    const values = new Float64Array(4_000_000);
    fillGaussian(new Random(1, 'ziggurat'), values);
    // P(N(0, 1) > x), from tables.
    const tails = [
      [0, 0.5],
      [0.1, 0.460172],
      [0.5, 0.308538],
      [1, 0.158655],
      [2, 0.0227501],
      [3, 0.0013499],
      [3.7, 1.078e-4],
      [4.2, 1.3346e-5],
    ];
    for (const [x, share] of tails) {
      let [above, below] = [0, 0];
      for (let i = 0; i < values.length; i++) {
        if (values[i] * Math.SQRT2 > x) above++;
        else if (values[i] * Math.SQRT2 < -x) below++;
      }
      const expected = share * values.length;
      for (const count of [above, below])
        expect(Math.abs(count - expected) / Math.sqrt(expected * (1 - share))).toBeLessThan(4);
    }
  });

  test.each([1, 2, 30])('the energy of %i entries is distributed like a sum of squares', (entries) => {
    const random = new Random(1, 'energy');
    const summed = () => sum(Array.from({ length: 2 * entries }, () => random.normal() ** 2 / 2));
    const sample = (draw: () => number) => Array.from({ length: 10_000 }, draw);
    expect(
      kolmogorov(
        sample(summed),
        sample(() => gaussianEnergy(random, entries)),
      ),
    ).toBeLessThan(2);
  });
});

describe('the moments of the draws give the closed forms', () => {
  const cases = (['literal', 'fast'] as const).flatMap((kind) =>
    PROCESSING.flatMap((processing) =>
      [false, true].map((aged) => ({ kind, processing, aged, antennas: 10 })),
    ),
  );
  cases.push({ kind: 'fast', processing: 'mr', aged: true, antennas: 2 });
  cases.push({ kind: 'fast', processing: 'zf', aged: true, antennas: 100 });

  test.each(cases)('$kind $processing, M = $antennas, ageing $aged', ({ kind, aged, ...receiver }) => {
    const receivedPower = unevenNetwork(aged);
    const spent = Float64Array.of(1, 4, 0.5, 2, 6, 1.5, 3, 0);
    const random = new Random(1, 'moments');
    const draw = DRAWS[kind](receiver);
    const [perBatch, resolutionDb] = kind === 'fast' ? [3000, 0.05] : [100, 0.15];
    const batches = Array.from({ length: 25 }, () =>
      momentSinr(receivedPower, draw, spent, perBatch, random),
    );
    const closed = { uplink: new Float64Array(8), downlink: new Float64Array(8) };
    uplinkSinr(receivedPower, receiver, closed.uplink);
    downlinkSinr(receivedPower, receiver, spent, closed.downlink);
    for (const link of ['uplink', 'downlink'] as const) {
      for (const userIndex of holdersOf(receivedPower)) {
        const errorsDb = batches.map((batch) => toDb(batch[link][userIndex] / closed[link][userIndex]));
        expect(standardError(errorsDb)).toBeLessThan(resolutionDb);
        expect(Math.abs(mean(errorsDb)), `${link} ${userIndex}`).toBeLessThan(4.5 * standardError(errorsDb));
      }
    }
  });
});

describe('the fast draw has the joint distribution of the literal one', () => {
  test.each([
    { processing: 'zf', antennas: 5, link: 'uplink', aged: false },
    { processing: 'zf', antennas: 6, link: 'per-cell', aged: true },
    { processing: 'mr', antennas: 6, link: 'uplink', aged: true },
    { processing: 'mr', antennas: 2, link: 'per-user', aged: false },
    { processing: 'mr', antennas: 1, link: 'uplink', aged: false },
  ] as const)('$processing, M = $antennas, $link, ageing $aged', ({ link, aged, ...receiver }) => {
    const receivedPower = unevenNetwork(aged);
    const [fast, literal] = [gramDraw, literalDraw].map((draw) =>
      blocks(receivedPower, receiver, link, 3000, draw),
    );
    const maxUsers = holdersOf(receivedPower);
    // Sums and differences show how users vary together, which their own distributions do not.
    const statistics = [
      ...maxUsers.map((userIndex) => (sinr: Float64Array) => sinr[userIndex]),
      ...maxUsers.slice(1).map((userIndex) => (sinr: Float64Array) => sinr[userIndex] / sinr[userIndex - 1]),
      (sinr: Float64Array) => sum(maxUsers.map((userIndex) => Math.log(sinr[userIndex]))),
      (sinr: Float64Array) => Math.min(...sinr.subarray(0, 4)),
    ];
    for (const statistic of statistics)
      expect(kolmogorov(fast.map(statistic), literal.map(statistic))).toBeLessThan(2.2);
  });
});

describe('as M grows', () => {
  const receivedPower = unevenNetwork();
  const { cell, pilot, power, load, pilots } = receivedPower.allocation;
  const holders = holdersOf(receivedPower);
  const sharers = [0, 1, 4, 5, 6];
  const g = (site: number, userIndex: number) =>
    power[userIndex] * receivedPower.table.gainTo(userIndex, site);
  const onPilotOf = (userIndex: number) => holders.filter((other) => pilot[other] === pilot[userIndex]);
  const gapDb = (drawn: Float64Array[], limit: ArrayLike<number>) =>
    mean(
      drawn.flatMap((sinr) => sharers.map((userIndex) => Math.abs(toDb(sinr[userIndex] / limit[userIndex])))),
    );

  test.each(PROCESSING)('the uplink under %s approaches equation 7', (processing) => {
    const limit = Array.from(cell, (site, userIndex) => {
      const others = onPilotOf(userIndex).filter((other) => other !== userIndex);
      return g(site, userIndex) ** 2 / sum(others.map((other) => g(site, other) ** 2));
    });
    const gaps = [1e2, 1e3, 1e4, 1e5, 1e6, 1e8].map((antennas) =>
      gapDb(blocks(receivedPower, { antennas, processing }, 'uplink', 50), limit),
    );
    gaps.slice(1).forEach((gap, i) => expect(gap).toBeLessThan(gaps[i] / 1.5));
    expect(gaps.at(-1)).toBeLessThan(0.02);
    const literal = [1e2, 1e4].map((antennas) =>
      gapDb(blocks(receivedPower, { antennas, processing }, 'uplink', 3, literalDraw), limit),
    );
    expect(literal[1]).toBeLessThan(literal[0] / 4);
  });

  const variance = (userIndex: number) =>
    (1 / pilots + sum(onPilotOf(userIndex).map((other) => g(cell[userIndex], other)))) / power[userIndex];
  test.each([
    ['mr', 'per-user', 'equal', () => 1],
    ['zf', 'per-user', 'equal', () => 1],
    ['mr', 'per-cell', "the estimates' energies as", variance],
    ['zf', 'per-cell', 'their reciprocals as', (userIndex: number) => 1 / variance(userIndex)],
  ] as const)(
    'the downlink under %s, %s, approaches the closed form with %s shares',
    (processing, norm, _, weight) => {
      const spent = Float64Array.from(cell, (site, userIndex) =>
        load[site]
          ? (8 * weight(userIndex)) / sum(holders.filter((other) => cell[other] === site).map(weight))
          : 0,
      );
      const receiver = { antennas: 1e8, processing };
      const closed = new Float64Array(8);
      downlinkSinr(receivedPower, receiver, spent, closed);
      expect(gapDb(blocks(receivedPower, receiver, norm, 20), closed)).toBeLessThan(0.02);
    },
  );
});

test("the per-cell downlink is the paper's W = Ĥ*/√γ, with γ = tr(ĤᵀĤ*)/K", () => {
  // One cell, one antenna, no noise on the pilots to speak of: user k hears ρ·|h_k|²·|h_j|²/γ from beam j.
  const beta = [1, 0.1];
  const receivedPower = receivedPowerOf({
    pilots: 2,
    cell: [0, 0],
    pilot: [1, 0],
    gain: [beta],
    uplinkPower: [1e9, 1e12],
  });
  const random = new Random(3, 'by hand');
  const byHand = Array.from({ length: 20_000 }, () => {
    const [mine, other] = beta.map((mean) => -mean * Math.log(random.uniform()));
    const perGamma = 8 / 2 / ((mine + other) / 2);
    return (perGamma * mine * mine) / (perGamma * mine * other + 1);
  });
  const drawn = (norm: string) =>
    blocks(receivedPower, { antennas: 1, processing: 'mr' }, norm, byHand.length).map((sinr) => sinr[0]);
  expect(kolmogorov(drawn('per-cell'), byHand)).toBeLessThan(2);
  expect(kolmogorov(drawn('per-user'), byHand)).toBeGreaterThan(10);
});

test.each(PROCESSING)('the closed form under %s is a lower bound on the mean rate', (processing) => {
  const receivedPower = unevenNetwork(true);
  const receiver = { antennas: 12, processing };
  const closed = new Float64Array(8);
  uplinkSinr(receivedPower, receiver, closed);
  const drawn = blocks(receivedPower, receiver, 'uplink', 4000);
  for (const userIndex of holdersOf(receivedPower))
    expect(mean(drawn.map((sinr) => Math.log2(1 + sinr[userIndex])))).toBeGreaterThan(
      Math.log2(1 + closed[userIndex]),
    );
});

test('zero forcing stays exact when gains span 150 dB', () => {
  const gain = [[150, 0, 75].map(fromDb)];
  const receivedPower = receivedPowerOf({
    pilots: 3,
    cell: [0, 0, 0],
    pilot: [0, 1, 2],
    gain,
    uplinkPower: [1, 1, 1],
  });
  const receiver = { antennas: 1e6, processing: 'zf' } as const;
  const drawn = blocks(receivedPower, receiver, 'uplink', 4000);
  // What is left of each other user is the error of its estimate, however strong that user is.
  const errors = gain[0].map((g) => g / (1 + 3 * g));
  gain[0].forEach((g, userIndex) => {
    const unwanted = 1 + sum(errors.toSpliced(userIndex, 1));
    const signal = (1e6 - 3) * (g - errors[userIndex]);
    expect(mean(drawn.map((sinr) => signal / unwanted / sinr[userIndex]))).toBeCloseTo(1, 1);
  });
});

test('a site lists the holders in order of pilot, and nobody else', () => {
  const network = linkedNetwork(unevenNetwork());
  const { user, groups, served } = linksBySite(network, 'by-cell')[1];
  expect([...user]).toEqual([1, 4, 6, 3, 0, 5, 2]);
  expect(groups.map(({ end }) => end)).toEqual([3, 4, 6, 7]);
  expect(served.map(({ own }) => own)).toEqual([1, 5]);
  expect([...linksBySite(network)[1].user]).toEqual([1, 6, 4, 3, 0, 5, 2]);
  expect(linksAt(network, 1)).toEqual(linksBySite(network)[1]);
});
