import { inTurns, pairedRatio, ratioOf, repeated } from './support/paired.mjs';
import {
  command,
  flagsOf,
  MAIN,
  peakMb,
  SCRIPT_MODEL,
  timedBaseline,
  timedRun,
  wholeBaseline,
} from './support/runs.mjs';

const WARM_UP_RUNS = 8;

function warm(set, frames) {
  const run = () => timedRun({ ...SCRIPT_MODEL, ...set }, undefined, frames);
  repeated(WARM_UP_RUNS, run)();
  return repeated(4, run);
}

/** V8 enlarges its space for new objects in a few steps, which would pass for growth. */
function memoryRatio(longS, shortS) {
  const { NODE_OPTIONS = '' } = process.env;
  process.env.NODE_OPTIONS = `${NODE_OPTIONS} --max-semi-space-size=4`;
  const [longMb, shortMb] = [longS, shortS].map((durationS) => peakMb('--duration', durationS));
  process.env.NODE_OPTIONS = NODE_OPTIONS;
  return {
    value: longMb / shortMb,
    unit: 'times',
    detail: `${longMb.toFixed(0)} MB over ${shortMb.toFixed(0)} MB`,
  };
}

export default function measure() {
  const greedy = warm({});
  const [baselineMs, greedyMs] = inTurns(21, timedBaseline, greedy);
  const costOf = (scheme) => ({
    name: `${scheme}, cost over greedy-lap`,
    ...pairedRatio(5, warm({ 'assignment.scheme': scheme }), greedy),
  });
  return [
    {
      name: 'the whole command `run --json`, speed over the whole NumPy script',
      ...pairedRatio(21, wholeBaseline, command(MAIN, 'run', '--json', ...flagsOf(SCRIPT_MODEL))),
      atLeast: 1.5,
    },
    { name: 'a warm run of city, speed over the NumPy loop', ...ratioOf(baselineMs, greedyMs), atLeast: 8 },
    {
      name: 'whole frames that can be kept, as the library hands out, cost over a headless run',
      ...pairedRatio(9, warm({}, 'owned'), greedy),
    },
    { ...costOf('steady'), atMost: 4 },
    costOf('harmonic'),
    costOf('local'),
    { name: 'memory of 12,000 s over 1,200 s', ...memoryRatio(12_000, 1200), atMost: 1.1 },
    {
      name: '--help over an empty Node process',
      ...pairedRatio(11, command(MAIN, '--help'), command('-e', '')),
      atMost: 3,
    },
  ];
}
