// What sectors cost, against as many plain cells with as many users.
import { pairedRatio } from './support/paired.mjs';
import { timedRun } from './support/runs.mjs';

function costOfSectors(model) {
  const set = { duration_s: 60, 'network.cells': 57, 'radio.path_loss.model': model };
  const sides = [3, 1].map((sectors) => () => timedRun({ ...set, 'network.sectors': sectors }));
  pairedRatio(2, ...sides);
  return {
    name: `57 sectors under ${model}: cost over 57 plain cells`,
    ...pairedRatio(11, ...sides),
    atMost: 1.3,
  };
}

export default function measure() {
  return ['log-distance', 'uma'].map(costOfSectors);
}
