import { pairedRatio } from './support/paired.mjs';
import { peakMb, SCRIPT_MODEL, timedBaseline, timedRun } from './support/runs.mjs';

const sized = (cells, durationS) => () =>
  timedRun({ ...SCRIPT_MODEL, 'network.cells': cells, duration_s: durationS });

export default function measure() {
  return [
    {
      name: '1,261 cells for 30 s, cost over 127 cells',
      ...pairedRatio(7, sized(1261, 30), sized(127, 30)),
      atMost: 12,
    },
    {
      name: '1,027 cells for 6 s, speed over the NumPy loop',
      // The baseline needs more than its warm-up of 5 s.
      ...pairedRatio(3, () => timedBaseline('--rings', '18', '--duration', '6'), sized(1027, 6)),
      atLeast: 40,
    },
    {
      name: '9,919 cells for 100 s, peak memory',
      value: peakMb('--set', 'network.cells=9919', '--duration', '100'),
      unit: 'MB',
      atMost: 500,
    },
  ];
}
