import { MeanOverBlock, MeanUplinkOverBlock, type ChannelAgeing } from './ageing.js';
import { ClosedFormModel } from './closed-form-model.js';
import { ClusterModel } from './cluster/model.js';
import { BeamModel, UncorrelatedMmseModel } from './correlated/model.js';
import type { SinrModel, SinrSetup } from './model.js';
import { MonteCarloModel } from './monte-carlo/model.js';
import { ShiftedModel } from './shifted.js';

/** The values of `radio.sinr`. */
export const SINR_MODEL_NAMES = ['closed-form', 'asymptotic', 'monte-carlo'] as const;

/** The model that follows from large-scale gains alone, at one delay after the pilots. */
function largeScaleModel(setup: SinrSetup): SinrModel {
  const { sinr, channel, processing } = setup.keys;
  if (setup.clusters) return new ClusterModel(setup, setup.clusters);
  if (setup.shifts) return new ShiftedModel(setup, setup.shifts);
  if (channel.model === 'local-scattering') return new BeamModel(setup);
  if (processing === 'm-mmse') return new UncorrelatedMmseModel(setup);
  return new ClosedFormModel(setup, sinr === 'asymptotic' ? null : setup.receiver);
}

function overBlock(setup: SinrSetup, ageing: ChannelAgeing): SinrModel {
  const { sinr, direction, contamination } = setup.keys;
  const atDelay = largeScaleModel({ ...setup, receivedPower: ageing.aged });
  const isDefault =
    atDelay instanceof ClosedFormModel && sinr !== 'asymptotic' && direction === 'uplink' && contamination;
  return new (isDefault ? MeanUplinkOverBlock : MeanOverBlock)(setup, ageing, atDelay);
}

/** The model that the keys ask for. A null `ageing` is block fading. */
export function sinrModel(setup: SinrSetup, ageing: ChannelAgeing | null): SinrModel {
  const model = ageing ? overBlock(setup, ageing) : largeScaleModel(setup);
  return setup.keys.sinr === 'monte-carlo' ? new MonteCarloModel(setup, ageing, model) : model;
}
