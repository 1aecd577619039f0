/** The shape of an AudioBuffer, with no host behind it. */
export function bufferOf(channels, sampleRate = 48000) {
  const arrays = channels.map((samples) => Float32Array.from(samples));
  return {
    sampleRate,
    length: arrays[0].length,
    numberOfChannels: arrays.length,
    getChannelData: (channel) => arrays[channel],
  };
}

export function sine(length, cycles, { gain = 1, turns = 0 } = {}) {
  return Float32Array.from({ length }, (_, n) => gain * Math.sin(2 * Math.PI * (cycles * n + turns)));
}
