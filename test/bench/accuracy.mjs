import { timedRun } from './support/runs.mjs';

const MODELS = [
  ['city', {}],
  ['UMa', { 'radio.path_loss.model': 'uma', 'network.site_distance_m': 500 }],
  ['UMi', { 'radio.path_loss.model': 'umi', 'network.site_distance_m': 200 }],
];

/** Under `random` both kernels give the same pilots, unless a handover falls on a rounding error. */
function kernelError([name, set]) {
  const [simd, plain] = ['simd', 'plain'].map((kernel) => {
    const frames = [];
    timedRun({ ...set, duration_s: 30, 'assignment.scheme': 'random', 'radio.kernel': kernel }, (frame) =>
      frames.push(frame),
    );
    return frames;
  });
  const alike = [...simd.keys()].filter(
    (i) => simd[i].pilot.join() === plain[i].pilot.join() && simd[i].cell.join() === plain[i].cell.join(),
  );
  const errorsDb = alike.map((i) =>
    Math.max(...simd[i].sinrDb.map((sinrDb, row) => Math.abs(sinrDb - plain[i].sinrDb[row]))),
  );
  const detail = `over the ${alike.length} of ${simd.length} frames with the same pilots`;
  return {
    name: `${name}, largest SINR error of the kernel`,
    value: Math.max(...errorsDb),
    unit: 'dB',
    atLeast: 0,
    atMost: 0.01,
    detail,
  };
}

function cutOffError([name, set]) {
  const [near, all] = ['auto', 'all'].map(
    (sites) =>
      timedRun({ ...set, 'network.cells': 469, duration_s: 10, 'radio.nearby_sites': sites }).summary,
  );
  return {
    name: `${name} at 469 cells, change in cell SE from the cut-off`,
    value: 100 * (near.cell_se_mean / all.cell_se_mean - 1),
    unit: '%',
    atLeast: -1,
    atMost: 1,
    detail: `5th-percentile SE ${near.user_se_p5.toFixed(3)} against ${all.user_se_p5.toFixed(3)}`,
  };
}

export default async function measure() {
  const others = [
    ['downlink', { 'radio.direction': 'downlink' }],
    ['exponent 3', { 'radio.path_loss.exponent': 3 }],
  ];
  return [...MODELS.map(kernelError), ...[...MODELS, ...others].map(cutOffError)];
}
