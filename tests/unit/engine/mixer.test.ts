import { expect, onTestFinished, test, vi } from 'vitest';
import { PlainNco } from '../../../src/core/nco.ts';
import { offlineEngine } from '../../support/engine.ts';

test("the page's mixer splits a block only for the voice that an event touches", async () => {
  // Without the kernel, each stretch of each NCO is one call that can be counted.
  vi.stubGlobal('WebAssembly', undefined);
  onTestFinished(() => vi.unstubAllGlobals());
  const [voices, bends] = [60, 50];
  const { engine, device, midi, play } = offlineEngine();
  for (let key = 1; key < voices; key++) midi(0x90, 30 + key, 10);
  midi(0x91, 100, 10);
  await play(1024);
  for (let k = 1; k <= bends; k++)
    engine.notes.router.receive('keys', [0xe1, 0, 64 + k], device.cursor + 2 * k);
  const stretches = vi.spyOn(PlainNco.prototype, 'render');
  await play(128);
  // Every voice once, and at each bend the bent voice and the carrier.
  expect(stretches).toHaveBeenCalledTimes(voices + 1 + 2 * bends);
});
