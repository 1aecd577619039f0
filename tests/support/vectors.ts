const files = import.meta.glob('../vectors/*', { query: '?raw', import: 'default', eager: true });

/** The reference buffers: each job with the I and Q that a separate model gave for it. */
export const VECTORS = Object.keys(files)
  .filter((path) => path.endsWith('.json'))
  .map((path) => {
    const csv = files[path.replace(/json$/, 'csv')];
    const rows = csv
      .trim()
      .split(/\r?\n/)
      .slice(1)
      .map((line) => line.split(',').map(Number));
    return {
      name: path.slice('../vectors/'.length, -'.json'.length),
      job: JSON.parse(files[path]),
      csv,
      i: rows.map(([i]) => i),
      q: rows.map(([, q]) => q),
    };
  });

if (VECTORS.length === 0) throw new Error('tests/vectors is empty');
