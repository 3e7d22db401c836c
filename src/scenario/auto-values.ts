/** What `auto` means for the radio keys that follow from other keys alone. */
import type { Scenario } from './schema.js';

const SAMPLES_PER_MS = 200;
/** The log-distance model's loss at 1 m, and the carrier at which it holds. */
const LOSS_AT_1M = { lossDb: 35.3, carrierGhz: 3.5 };

export function unlessAuto<Value>(value: Value | 'auto', usual: Value): Value {
  return value === 'auto' ? usual : value;
}

/** τc, for a coherence bandwidth of 200 kHz. */
export function blockSamplesOf({ radio }: Scenario): number {
  return unlessAuto(radio.block_samples, Math.round(SAMPLES_PER_MS * radio.block_ms));
}

/** The loss grows with the square of the carrier, as in free space. */
export function lossAt1mDbOf({ radio }: Scenario): number {
  const carrierDb = 20 * Math.log10(radio.carrier_ghz / LOSS_AT_1M.carrierGhz);
  return unlessAuto(radio.path_loss.loss_at_1m_db, Number((LOSS_AT_1M.lossDb + carrierDb).toFixed(2)));
}

/** TR 38.901 has no correlation between sites. */
export function siteCorrelationOf({ radio }: Scenario): number {
  return unlessAuto(radio.shadowing.site_correlation, radio.path_loss.model === 'log-distance' ? 0.5 : 0);
}

/** The radio section with values for those keys. */
export function radioWithAutoValues(scenario: Scenario): Scenario['radio'] {
  const { radio } = scenario;
  return {
    ...radio,
    block_samples: blockSamplesOf(scenario),
    ageing_delay_ms: unlessAuto<number | 'mean'>(radio.ageing_delay_ms, 'mean'),
    path_loss: { ...radio.path_loss, loss_at_1m_db: lossAt1mDbOf(scenario) },
    shadowing: { ...radio.shadowing, site_correlation: siteCorrelationOf(scenario) },
  };
}
