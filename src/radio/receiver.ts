export interface Receiver {
  readonly antennas: number;
  readonly processing: 'mr' | 'zf';
}
