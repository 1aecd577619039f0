import { expect, test } from 'vitest';
import * as audio from '../../src/audio/index.ts';
import * as pure from '../../src/index.ts';

test('the exports are those of the manual, which must be kept for good', () => {
  expect(Object.keys(pure).sort()).toEqual([
    'InputError',
    'ad9837Words',
    'analyze',
    'calculateFcw',
    'compare',
    'demodulate',
    'design',
    'exportTable',
    'exportVectors',
    'exportVerilog',
    'fcwToFrequency',
    'frequencyToFcw',
    'getSound',
    'listSounds',
    'measure',
    'modulate',
    'parseJob',
    'predictImages',
    'predictSpurs',
    'render',
    'renderBlocks',
    'simulateAd9837',
    'sweep',
    'turnsToPcw',
  ]);
  expect(Object.keys(audio).sort()).toEqual(['PhasewheelNode', 'PhasewheelSynthNode']);
});
