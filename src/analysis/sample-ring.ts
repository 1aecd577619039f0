type Samples = Float32Array | Float64Array;

/** `count` samples from place `first`, going round the end if need be. */
export function copyFromRing<Ring extends Samples>(ring: Ring, first: number, count: number): Ring {
  const head = ring.subarray(first, first + count);
  const copy = new (ring.constructor as new (length: number) => Ring)(count);
  copy.set(head);
  copy.set(ring.subarray(0, count - head.length), head.length);
  return copy;
}

/** The latest samples of a stream. */
export class SampleRing<Ring extends Samples = Float32Array> {
  /** The number of the sample after the last one held. */
  end = 0;
  /** How many samples are held, all without a gap. */
  length = 0;

  /** `rings` has one array for each channel, all of one length. */
  constructor(private readonly rings: Ring[]) {}

  static ofFloats(capacity: number, channels: number): SampleRing {
    return new SampleRing<Float32Array>(Array.from({ length: channels }, () => new Float32Array(capacity)));
  }

  add(start: number, channels: Ring[]): void {
    const capacity = this.rings[0].length;
    this.rings.forEach((ring, index) => {
      const samples = channels[index];
      for (let n = 0, at = start % capacity; n < samples.length; n++, at = (at + 1) % capacity)
        ring[at] = samples[n];
    });
    this.length = Math.min(capacity, (start === this.end ? this.length : 0) + channels[0].length);
    this.end = start + channels[0].length;
  }

  /** A copy of the last `count` samples of each channel; `count` is at most `length`. */
  latest(count: number): Ring[] {
    return this.rings.map((ring) => copyFromRing(ring, (this.end - count) % ring.length, count));
  }
}
