/** A sum of [cycles/sample, dBFS] tones: [real], or [i, q]. */
export function tones(length, lines, iq = false) {
  const part = (shift) =>
    Float64Array.from({ length }, (_, n) =>
      lines.reduce(
        (sum, [cycles, level], k) =>
          sum + 10 ** (level / 20) * Math.cos(2 * Math.PI * (((cycles * n) % 1) + 0.1 * k - shift)),
        0,
      ),
    );
  return iq ? [part(0), part(0.25)] : [part(0)];
}

/** Adds seeded Gaussian noise of the given RMS to each channel. */
export function withNoise(channels, rms, seed = 1) {
  let state = seed;
  const uniform = () => {
    state = (state * 48271) % 2147483647;
    return state / 2147483647;
  };
  const gaussian = () => Math.sqrt(-2 * Math.log(uniform())) * Math.cos(2 * Math.PI * uniform());
  return channels.map((samples) => samples.map((x) => x + rms * gaussian()));
}

/** A one-channel WAV file built byte by byte, with a chunk of odd size before the data. */
export function wavFile(
  samples,
  { bits = 16, float = false, magic = 'RIFF', extensible = false, clock = 48000 } = {},
) {
  const order = (bytes) => (magic === 'RIFX' ? bytes.reverse() : bytes);
  const integer = (value, size) =>
    order(Array.from({ length: size }, (_, k) => Number((BigInt(value) >> BigInt(8 * k)) & 255n)));
  const text = (tag) => [...Buffer.from(tag)];
  const chunk = (tag, body, size = body.length) => [
    ...text(tag),
    ...integer(size, 4),
    ...body,
    ...(body.length % 2 ? [0] : []),
  ];
  const width = bits / 8;
  const data = [...samples].flatMap((x) =>
    float
      ? order([...new Uint8Array((bits === 32 ? Float32Array : Float64Array).of(x).buffer)])
      : integer(Math.round(x * 2 ** (bits - 1)) + (bits === 8 ? 128 : 0), width),
  );
  const encoding = float ? 3 : 1;
  const fields = [
    [extensible ? 0xfffe : encoding, 2],
    [1, 2],
    [clock, 4],
    [clock * width, 4],
    [width, 2],
    [bits, 2],
  ];
  if (extensible) fields.push([22, 2], [bits, 2], [4, 4], [encoding, 4], [0, 12]);
  const long = magic === 'RF64';
  const body = [
    ...text('WAVE'),
    ...(long ? chunk('ds64', [...integer(0, 8), ...integer(data.length, 8), ...integer(0, 12)]) : []),
    ...chunk(
      'fmt ',
      fields.flatMap(([value, size]) => integer(value, size)),
    ),
    ...chunk('LIST', text('odd')),
    ...chunk('data', data, long ? 0xffffffff : data.length),
    ...chunk('smpl', text('after the data')),
  ];
  return Uint8Array.from(chunk(magic, body));
}
