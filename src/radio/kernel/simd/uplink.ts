// AssemblyScript: ../../sinr/uplink.ts's uplinkSinr.
import {
  cellColumn,
  cellLoad,
  cellValue,
  cells,
  columns,
  maxUsers,
  pilotHolders,
  userOwn,
  userPilot,
  userTerms,
  userValue,
  userWeight,
} from './memory';
import { servingColumnOf } from './users';
import { sumBytes } from './sums';

/** A user's terms: its signal, 1/τp + Σ g on its pilot, its contamination, and the address of its site's value. */
export const TERM_BYTES: usize = 32;

/** Starts each column's value with 1 + Σ g over other cells' users. */
function sumForeign(total: usize, pilots: usize): void {
  const rowBytes = columns << 3;
  const end = total + sumBytes(pilots);
  for (let at: usize = 0; at < rowBytes; at += 32) {
    let low = f64x2.splat(1);
    let high = low;
    for (let from = total + at; from < end; from += rowBytes) {
      low = f64x2.add(low, v128.load(from));
      high = f64x2.add(high, v128.load(from, 16));
    }
    v128.store(cellValue + at, low);
    v128.store(cellValue + at, high, 16);
  }
}

/** ReceivedPilotPower's `read`, for a user's own site and pilot. */
function sumAt(at: usize, shared: bool): f64 {
  const sum = load<f64>(at);
  return shared && sum > 0 ? sum : 0;
}

/** Notes the terms of each user, and adds to its site's value what it leaves there, which makes that nonCoherent. */
function findTerms(total: usize, pilots: usize, nulls: bool): void {
  const squares = total + sumBytes(pilots);
  const length = <f64>pilots;
  const perPilot = 1 / length;
  for (let userIndex: usize = 0, terms = userTerms; userIndex < maxUsers; userIndex++, terms += TERM_BYTES) {
    const pilot = load<i32>(userPilot + (userIndex << 2));
    if (pilot < 0) {
      store<f64>(terms, 0);
      continue;
    }
    const column = servingColumnOf(userIndex);
    const at = (<usize>pilot * columns + column) << 3;
    const shared = load<i32>(pilotHolders + ((<usize>pilot) << 2)) > 1;
    const foreign = sumAt(total + at, shared);
    const contamination = sumAt(squares + at, shared);
    const own = load<f64>(userOwn + (userIndex << 3));
    const weight = load<f64>(userWeight + (userIndex << 3));
    let left = own;
    if (nulls) {
      const ownLeft = own * (1 + length * (foreign + (1 - weight) * own));
      left = (ownLeft - length * contamination) / (1 + length * (foreign + own));
    }
    const site = cellValue + (column << 3);
    store<f64>(site, load<f64>(site) + left);
    store<f64>(terms, weight * own * own);
    store<f64>(terms, perPilot + own + foreign, 8);
    store<f64>(terms, contamination, 16);
    store<usize>(terms, site, 24);
  }
}

/** Into `userValue`. `antennas` may be Infinity. */
export function findUplinkSinr(total: usize, pilots: usize, antennas: f64, nulls: bool): void {
  sumForeign(total, pilots);
  findTerms(total, pilots, nulls);
  for (let site: usize = 0; site < cells; site++) {
    const at = cellValue + (load<usize>(cellColumn + (site << 2)) << 3);
    store<f64>(at, load<f64>(at) / (antennas - (nulls ? <f64>load<i32>(cellLoad + (site << 2)) : 0)));
  }
  const end = userValue + (maxUsers << 3);
  for (let out = userValue, terms = userTerms; out < end; out += 8, terms += TERM_BYTES) {
    let sinr = load<f64>(terms);
    if (sinr > 0) sinr /= load<f64>(load<usize>(terms, 24)) * load<f64>(terms, 8) + load<f64>(terms, 16);
    store<f64>(out, sinr);
  }
}
