/** The order of the work of one block, as priorities of the block scheduler. */
export const STAGE = {
  control: 0,
  leave: 1,
  arrive: 2,
  largeScaleUpdate: 3,
  handover: 4,
  admit: 5,
  delayedSwitch: 6,
  rerun: 7,
  measure: 8,
} as const;
