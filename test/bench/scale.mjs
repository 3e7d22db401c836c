import { bestMs, bestMsInTurns, peakMb, timedBaseline, timedRun } from './support/runs.mjs';

export default async function measure() {
  const sized = (cells, durationS) => () => timedRun({ 'network.cells': cells, duration_s: durationS });
  const [smallMs, largeMs] = bestMsInTurns(5, sized(127, 30), sized(1261, 30));
  // The baseline needs more than its warm-up of 5 s.
  const oursMs = bestMs(3, sized(1027, 6));
  const baselineMs = timedBaseline('--rings', '18', '--duration', '6').ms;
  const against = (a, b) => `${a.toFixed(0)} ms against ${b.toFixed(0)} ms`;
  return [
    {
      name: '1,027 cells for 6 s, speed over the NumPy baseline',
      value: baselineMs / oursMs,
      unit: 'times',
      atLeast: 40,
      detail: against(oursMs, baselineMs),
    },
    {
      name: '1,027 cells for 120 s, peak memory',
      value: peakMb('--set', 'network.cells=1027'),
      unit: 'MB',
      atMost: 1000,
    },
    {
      name: '1,261 cells for 30 s, cost over 127 cells',
      value: largeMs / smallMs,
      unit: 'times',
      atMost: 12,
      detail: against(largeMs, smallMs),
    },
  ];
}
