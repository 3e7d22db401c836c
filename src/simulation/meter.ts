/** Measures each seat that holds a pilot, for a frame. */
export interface Meter {
  /** Fills SINR in dB and log2(1 + SINR), by seat. */
  read(sinrDb: Float64Array, rate: Float64Array): void;
}
