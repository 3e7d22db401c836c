// AssemblyScript: the quick twin of ../beam/maximum-ratio.ts. It needs no estimate but those of the site's own users: with
// the filter f = λ_u/(1/τp + Σ x), a_u·a_v is Σ f·x_v, but for the ageing and a factor of u's own, which cancels.
import {
  ageingAt,
  coherentAt,
  distantAt,
  endAt,
  firstOf,
  firstRowAt,
  groupRowsAt,
  heardAt,
  real,
} from './memory';
import {
  receivedAt,
  resultAt,
  rowBytes,
  rowOf,
  secondRowAt,
  servedAt,
  setReal,
  downlinkPowerAt,
  whole,
} from './memory';
import { dot, fill, mulAdd, sumOf } from './rows';
import { powerThrough, putShape, putSum } from './table';

/**
 * From the group's Σ x in the first row. Leaves the served user's a² in the group's row, scaled to a sum of 1, and each
 * link's (a_u·a_v)²/Σ a_u² in `coherentAt`.
 */
function findOverlaps(group: i32, pilots: f32): void {
  const end = rowBytes;
  const sums = firstRowAt;
  const filter = secondRowAt;
  const powers = rowOf(groupRowsAt, group);
  const own = whole(endAt, group) - 1;
  const noise = f32x4.splat(1 / pilots);
  putShape(powers, own);
  let total = f32x4.splat(0);
  for (let m: usize = 0; m < end; m += 16) {
    const shape = v128.load(powers + m);
    const weight = f32x4.div(shape, f32x4.add(noise, v128.load(sums + m)));
    v128.store(filter + m, weight);
    total = mulAdd(shape, weight, total);
  }
  const power = sumOf(total);
  const scale = f32x4.splat(1 / power);
  for (let m: usize = 0; m < end; m += 16)
    v128.store(powers + m, f32x4.mul(f32x4.mul(scale, v128.load(filter + m)), v128.load(powers + m)));
  for (let link = firstOf(group); link <= own; link++) {
    const overlap = link < own ? powerThrough(filter, link) : real(receivedAt, own) * power;
    setReal(coherentAt, link, real(ageingAt, link) * overlap * (overlap / power));
  }
}

function addScaled(sum: usize, row: usize, scale: f32): void {
  const factor = f32x4.splat(scale);
  for (let m: usize = 0, end = rowBytes; m < end; m += 16)
    v128.store(sum + m, mulAdd(factor, v128.load(row + m), v128.load(sum + m)));
}

export function maximumRatio(groups: i32, pilots: f32, background: f32): void {
  fill(heardAt, 1 + background);
  for (let group = 0; group < groups; group++) {
    putSum(firstRowAt, real(distantAt, group), firstOf(group), whole(endAt, group));
    addScaled(heardAt, firstRowAt, 1);
    if (whole(servedAt, group)) findOverlaps(group, pilots);
  }
  for (let group = 0; group < groups; group++) {
    if (!whole(servedAt, group)) continue;
    const own = whole(endAt, group) - 1;
    let against = dot(rowOf(groupRowsAt, group), heardAt);
    for (let link = firstOf(group); link < own; link++) against += real(coherentAt, link);
    setReal(resultAt, own, real(coherentAt, own) / against);
  }
}

export function maximumRatioLeakage(groups: i32, pilots: f32): void {
  const sent = heardAt;
  fill(sent, 0);
  for (let group = 0; group < groups; group++) {
    const end = whole(endAt, group);
    if (!whole(servedAt, group)) {
      for (let link = firstOf(group); link < end; link++) setReal(coherentAt, link, 0);
      continue;
    }
    const downlinkPower = real(downlinkPowerAt, end - 1);
    putSum(firstRowAt, real(distantAt, group), firstOf(group), end);
    findOverlaps(group, pilots);
    addScaled(sent, rowOf(groupRowsAt, group), downlinkPower);
    for (let link = firstOf(group); link < end; link++)
      setReal(coherentAt, link, downlinkPower * real(coherentAt, link));
  }
  for (let link = 0; link < firstOf(groups); link++) setReal(resultAt, link, powerThrough(sent, link));
}
