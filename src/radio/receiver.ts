/** Whether each kind of processing nulls the estimates of the cell's other users. */
const NULLS = { mr: false, zf: true };

export interface Receiver {
  readonly antennas: number;
  readonly processing: keyof typeof NULLS;
  /** The sites really combine by M-MMSE, and `processing` is only the nearest closed form. */
  readonly multicell?: boolean;
}

export function nulls({ processing }: Pick<Receiver, 'processing'>): boolean {
  return NULLS[processing];
}

/** G: zero forcing spends an antenna on each of the cell's users, but always keeps one. */
export function arrayGain(receiver: Receiver, load: number): number {
  return nulls(receiver) ? Math.max(1, receiver.antennas - load) : receiver.antennas;
}
