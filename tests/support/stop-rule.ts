// The Tone oscillator's rule for starts and stops, written from docs/tone.md and not from the code.

/** The calls that stand after `calls`, a list of [method, time] with no time twice, in order of time. */
function standing(calls) {
  let kept = [];
  for (const [order, [method, time]] of calls.entries()) {
    const before = kept.filter((call) => call.time < time);
    let after = kept.filter((call) => call.time > time);
    const sounding = before.length > 0 && before.at(-1).method !== 'stop';
    const nextStart = () => after.find((call) => call.method === 'start')?.time ?? Infinity;
    if (method === 'restart' && !sounding) continue;
    if (method === 'stop' && !sounding && nextStart() < Infinity) after = [];
    if (method === 'stop' && sounding) {
      const ownStop = after.find((call) => call.method === 'stop')?.time ?? Infinity;
      after = after.filter((call) => call.time >= nextStart() || call.time > ownStop);
    }
    if (method !== 'stop' && sounding) after = after.filter((call) => call.order < before.at(-1).order);
    if (method === 'restart') after = after.filter((call) => call.time >= nextStart());
    kept = [...before, { method, time, order }, ...after];
  }
  return kept;
}

/** The stretches that sound, as [from, to]. One that never stops ends at `end`. */
export function modelSpans(calls, end = Infinity) {
  const spans = [];
  let on = false;
  for (const { method, time } of standing(calls)) {
    if (!on && method !== 'stop') spans.push([time, end]);
    if (on && method === 'stop') spans.at(-1)[1] = time;
    on = method !== 'stop';
  }
  return spans;
}
