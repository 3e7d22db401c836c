// The beam model: its speed against NumPy, and how its cost and memory grow.
import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { pairedRatio, repeated } from './support/paired.mjs';
import { peakMb, SCRIPT_MODEL, timedRun } from './support/runs.mjs';

const SCATTERING = { 'radio.channel.model': 'local-scattering' };
const MMSE = { ...SCATTERING, 'radio.processing': 'm-mmse' };
const LEAST_SPEED = { mr: 4, zf: undefined, 'm-mmse': 2 };

/** One snapshot of `city`, with its gains and angles given. */
function numpy(processing) {
  const env = { ...process.env, OMP_NUM_THREADS: '1', OPENBLAS_NUM_THREADS: '1' };
  // These would hold OpenBLAS to slower code than it picks by itself.
  delete env.OPENBLAS_CORETYPE;
  delete env.OPENBLAS_L2_SIZE;
  const script = fileURLToPath(new URL('beam-baseline.py', import.meta.url));
  return { ms: Number(execFileSync('python3', [script, processing], { env })) };
}

/** The processor time of a whole frame of a run, with its movement, gains, bearings, scheme and measures. */
function frame(set) {
  let start;
  let frames = -1;
  timedRun(set, () => {
    start ??= process.cpuUsage();
    frames++;
  });
  const { user, system } = process.cpuUsage(start);
  return { ms: (user + system) / 1000 / frames };
}

function speed([processing, atLeast]) {
  const ours = () =>
    frame({ ...SCRIPT_MODEL, ...SCATTERING, 'radio.processing': processing, duration_s: 20 });
  // Processor time includes V8's compiler, which is busy through the first few runs.
  repeated(8, ours)();
  return {
    name: `a frame of city without ageing, with ${processing}, speed over a snapshot in NumPy`,
    ...pairedRatio(21, () => numpy(processing), ours),
    atLeast,
  };
}

function growth() {
  const perCell = (cells) => () => ({
    ms: frame({ ...MMSE, 'network.cells': cells, duration_s: 0.5 }).ms / cells,
  });
  return {
    name: 'M-MMSE, cost of a cell among 1,027 over that among 271',
    ...pairedRatio(5, perCell(1027), perCell(271)),
    atMost: 1.3,
  };
}

/** A frame comes every 100 ms. */
function playing(scheme) {
  const ours = () => frame({ ...MMSE, 'assignment.scheme': scheme, duration_s: 10 });
  return {
    name: `city with M-MMSE and ${scheme}, speed over real time`,
    ...pairedRatio(5, () => ({ ms: 100 }), ours),
    atLeast: 2,
  };
}

export default async function measure() {
  return [
    ...Object.entries(LEAST_SPEED).map(speed),
    ...['covariance-aware', 'location-aware'].map(playing),
    growth(),
    {
      name: 'M-MMSE at 127 cells for 20 s, peak memory',
      value: peakMb('run', 'correlated', '--set', 'network.cells=127', '--duration', '20'),
      unit: 'MB',
      atMost: 1000,
    },
  ];
}
