// AssemblyScript: the calls of each step and frame. V8 compiles an entry for each signature in each instance, which
// adds up to a twentieth of a small run. So they all have the signature of `place`, and ignore what they do not need.
import * as aged from './aged-uplink';
import * as gains from './gains';
import * as sums from './sums';
import * as uplink from './uplink';
import * as users from './users';

export function computeGains(first: usize, end: usize, _a: f64, _b: f64, _c: f64): void {
  gains.computeGains(first, end);
}

export function findPowers(_i: usize, _j: usize, atNoLoss: f64, compensation: f64, most: f64): void {
  users.findPowers(<f32>atNoLoss, <f32>compensation, most);
}

export function findLevels(_i: usize, _j: usize, dataShare: f64, _b: f64, _c: f64): void {
  users.findLevels(<f32>dataShare);
}

export function rebuild(total: usize, pilots: usize, _a: f64, _b: f64, _c: f64): void {
  sums.rebuild(total, pilots);
}

export function moveRow(total: usize, pilots: usize, userIndex: f64, from: f64, to: f64): void {
  sums.moveRow(total, pilots, <usize>userIndex, <i32>from, <i32>to);
}

export function findUplinkSinr(total: usize, pilots: usize, antennas: f64, nulls: f64, _c: f64): void {
  uplink.findUplinkSinr(total, pilots, antennas, nulls !== 0);
}

export function addDelays(pilots: usize, nulls: usize, antennas: f64, _b: f64, _c: f64): void {
  aged.addDelays(pilots, antennas, nulls !== 0);
}

export function finishMean(_i: usize, _j: usize, _a: f64, _b: f64, _c: f64): void {
  aged.finishMean();
}
