// AssemblyScript: the quick twin of ../../sinr/ageing.ts's mean over the block, for ../../sinr/uplink.ts's closed form.
// The four lanes are four delays. With b = 1 − a², a pilot's stale power at a site is Σ b·g²/(1/τp + Σ g): it leaves the
// estimate, and so is no longer coherent, and no longer nulled.
import { userCell, userPilot, userPower, userTerms, userValue } from './memory';
import { columns, groupsOf, maxUsers, rowOf, cellLoad, width } from './memory';
import { all, entry, exp2, highDoubles, log2, mulAdd } from './lanes';
import { TERM_BYTES } from './uplink';
import { servingColumnOf } from './users';

/* oxlint-disable no-unassigned-vars */
/** In: four Doppler phases per m/s, then their four shares of the mean; and each user's speed, as f64. */
export let delayPoints: usize, userSpeed: usize;
/** Four lanes each. By user: b. By pilot and column: Σ b·g² over other cells' users. By column: the stale power. */
export let userStale: usize, staleSquares: usize, cellStale: usize;
/** By user, as f32: the rate so far. */
export let userRate: usize;

const LANES = memory.data<i32>([0, 1, 2, 3], 16);
/** (−1)^(k+1)/k!², the series of 1 − J0 in (x/2)². */
const SERIES = memory.data<f32>([
  1, -0.25, 2.77777778e-2, -1.73611111e-3, 6.94444444e-5, -1.92901235e-6, 3.93675989e-8, -6.15118733e-10,
  7.59405843e-12,
]);
const SERIES_UP_TO: f32 = 4;

/** J0² for x above 4, from its modulus and phase (Abramowitz and Stegun 9.2.28 and 9.2.29). */
function farCorrelation(x: v128): v128 {
  const r = f32x4.div(all(1), x);
  const r2 = f32x4.mul(r, r);
  const modulus = mulAdd(mulAdd(mulAdd(r2, all(-0.7), all(0.2109375)), r2, all(-0.125)), r2, all(1));
  const lag = mulAdd(mulAdd(r2, all(-0.15), all(0.06510417)), r2, all(-0.125));
  // cos²θ is sin²(θ + π/2), whose period is π.
  const turns = mulAdd(mulAdd(lag, r, x), all(0.31830989), all(0.25));
  const angle = f32x4.mul(f32x4.sub(turns, f32x4.nearest(turns)), all(3.14159265));
  const a2 = f32x4.mul(angle, angle);
  const high = mulAdd(mulAdd(a2, all(2.7557319e-6), all(-1.984127e-4)), a2, all(8.3333333e-3));
  const sine = f32x4.mul(angle, mulAdd(mulAdd(high, a2, all(-0.16666667)), a2, all(1)));
  return f32x4.mul(f32x4.mul(f32x4.mul(sine, sine), modulus), f32x4.mul(r, all(0.63661977)));
}

/** b = 1 − J0²(x), arranged so that nothing cancels for a small x. */
function staleness(x: v128): v128 {
  const y = f32x4.mul(f32x4.mul(x, x), all(0.25));
  let series = entry(SERIES, 8);
  for (let k = 7; k >= 0; k--) series = mulAdd(series, y, entry(SERIES, k));
  const drop = f32x4.mul(series, y);
  const near = f32x4.mul(drop, f32x4.sub(all(2), drop));
  const isFar = f32x4.gt(x, all(SERIES_UP_TO));
  if (!v128.any_true(isFar)) return f32x4.pmin(near, all(1));
  return f32x4.pmin(v128.bitselect(f32x4.sub(all(1), farCorrelation(x)), near, isFar), all(1));
}

function addTo(at: usize, value: v128): void {
  v128.store(at, f32x4.add(v128.load(at), value));
}

function pilotOf(userIndex: usize): i32 {
  return load<i32>(userPilot + (userIndex << 2));
}

function staleSquaresAt(pilot: i32, column: usize): usize {
  return staleSquares + ((<usize>pilot * columns + column) << 4);
}

function termOf(userIndex: usize, term: usize): f64 {
  return load<f64>(userTerms + userIndex * TERM_BYTES + (term << 3));
}

/** Adds b·g² to each of the user's sites but its own. */
function addRow(userIndex: usize, pilot: i32): void {
  const stale = v128.load(userStale + (userIndex << 4));
  const power = all(<f32>load<f64>(userPower + (userIndex << 3)));
  const serving = i32x4.sub(i32x4.splat(<i32>servingColumnOf(userIndex)), v128.load(LANES));
  const sums = staleSquaresAt(pilot, 0);
  let groups = groupsOf(userIndex);
  for (let row = rowOf(userIndex), end = row + (width << 2); row < end; row += 16, groups += 4) {
    const g = f32x4.mul(v128.andnot(v128.load(row), i32x4.eq(v128.load32_splat(groups), serving)), power);
    const squares = f32x4.mul(g, g);
    const at = sums + (load<usize>(groups) << 4);
    addTo(at, f32x4.mul(stale, v128.shuffle<f32>(squares, squares, 0, 0, 0, 0)));
    addTo(at + 16, f32x4.mul(stale, v128.shuffle<f32>(squares, squares, 1, 1, 1, 1)));
    addTo(at + 32, f32x4.mul(stale, v128.shuffle<f32>(squares, squares, 2, 2, 2, 2)));
    addTo(at + 48, f32x4.mul(stale, v128.shuffle<f32>(squares, squares, 3, 3, 3, 3)));
  }
}

/** Under zero forcing, adds each pilot's stale power, over G, to the site that nulls the pilot. */
function addStalePower(antennas: f64): void {
  for (let userIndex: usize = 0; userIndex < maxUsers; userIndex++) {
    const pilot = pilotOf(userIndex);
    if (pilot < 0) continue;
    const column = servingColumnOf(userIndex);
    const users = load<i32>(cellLoad + (load<usize>(userCell + (userIndex << 2)) << 2));
    const own = all(<f32>termOf(userIndex, 0));
    const squares = mulAdd(
      v128.load(userStale + (userIndex << 4)),
      own,
      v128.load(staleSquaresAt(pilot, column)),
    );
    addTo(
      cellStale + (column << 4),
      f32x4.div(squares, all(<f32>(termOf(userIndex, 1) * (antennas - <f64>users)))),
    );
  }
}

function addRates(): void {
  const shares = v128.load(delayPoints, 16);
  for (let userIndex: usize = 0; userIndex < maxUsers; userIndex++) {
    const pilot = pilotOf(userIndex);
    if (pilot < 0) continue;
    const column = servingColumnOf(userIndex);
    const fresh = f32x4.sub(all(1), v128.load(userStale + (userIndex << 4)));
    const noisePerAntenna = load<f64>(load<usize>(userTerms + userIndex * TERM_BYTES, 24));
    const spread = f32x4.add(all(<f32>noisePerAntenna), v128.load(cellStale + (column << 4)));
    const coherent = f32x4.sub(all(<f32>termOf(userIndex, 2)), v128.load(staleSquaresAt(pilot, column)));
    const against = mulAdd(spread, all(<f32>termOf(userIndex, 1)), f32x4.pmax(coherent, all(0)));
    const sinr = f32x4.div(f32x4.mul(fresh, all(<f32>termOf(userIndex, 0))), against);
    // Adding 1 would round a small SINR away, so that takes the series of log2(1 + x).
    const series = f32x4.mul(
      sinr,
      mulAdd(sinr, mulAdd(sinr, all(0.48089835), all(-0.72134752)), all(1.44269504)),
    );
    const rate = v128.bitselect(series, log2(f32x4.add(sinr, all(1))), f32x4.lt(sinr, all(0.015625)));
    const parts = f32x4.mul(rate, shares);
    const pairs = f32x4.add(parts, v128.shuffle<f32>(parts, parts, 2, 3, 0, 1));
    const at = userRate + (userIndex << 2);
    store<f32>(at, load<f32>(at) + f32x4.extract_lane(pairs, 0) + f32x4.extract_lane(pairs, 1));
  }
}

/** After `findUplinkSinr`: clears the rates, or returns false if some g² would be beyond single precision. */
export function startMean(): bool {
  memory.fill(userRate, 0, (maxUsers + 4) << 2);
  for (let userIndex: usize = 0; userIndex < maxUsers; userIndex++)
    if (pilotOf(userIndex) >= 0 && (termOf(userIndex, 1) > 1e15 || termOf(userIndex, 0) < 1e-24))
      return false;
  return true;
}

/** Adds the rates at the four delays of `delayPoints`. */
export function addDelays(pilots: usize, antennas: f64, nulls: bool): void {
  memory.fill(staleSquares, 0, (pilots * columns) << 4);
  memory.fill(cellStale, 0, columns << 4);
  const radPerMps = v128.load(delayPoints);
  for (let userIndex: usize = 0; userIndex < maxUsers; userIndex++) {
    const speed = all(<f32>load<f64>(userSpeed + (userIndex << 3)));
    v128.store(userStale + (userIndex << 4), staleness(f32x4.mul(speed, radPerMps)));
  }
  for (let userIndex: usize = 0; userIndex < maxUsers; userIndex++)
    if (pilotOf(userIndex) >= 0) addRow(userIndex, pilotOf(userIndex));
  if (nulls) addStalePower(antennas);
  addRates();
}

/** Leaves 2^rate − 1 in `userValue`. */
export function finishMean(): void {
  for (let at: usize = 0; at < maxUsers << 2; at += 16) {
    const rate = v128.load(userRate + at);
    const series = f32x4.mul(
      rate,
      mulAdd(rate, mulAdd(rate, all(0.05550411), all(0.24022651)), all(0.69314718)),
    );
    const sinr = v128.bitselect(series, f32x4.sub(exp2(rate), all(1)), f32x4.lt(rate, all(0.03125)));
    v128.store(userValue + (at << 1), f64x2.promote_low_f32x4(sinr));
    v128.store(userValue + (at << 1), highDoubles(sinr), 16);
  }
}
