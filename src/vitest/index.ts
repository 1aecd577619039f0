// Importing this entry adds the matchers to Vitest's `expect`, and their types to its assertions.
import { expect } from 'vitest';
import { InputError } from '../base/errors.ts';
import type { CompareOptions } from '../compare/compare.ts';
import { matchSamples, type Samples } from './match.ts';
import { withOptionNames } from './report.ts';
import { matchSampleFile, type SampleFileOptions } from './sample-file.ts';

/** The matchers that importing `phasewheel/vitest` adds to `expect`. Bad arguments or a NaN fail them, even under `.not`. */
export interface SampleMatchers {
  /**
   * Passes if the samples equal those of `reference`: a job, a take, arrays, another buffer or a file's bytes.
   * The options are those of `compare`.
   *
   * @example
   * expect(await context.startRendering()).toMatchSamples({ samples: 4800, events: [{ at: 0, fcw: 154618823 }] });
   */
  toMatchSamples(reference: Samples, options?: CompareOptions): void;
  /**
   * Passes if an AudioBuffer or a ToneAudioBuffer equals the WAV file at `path`, which starts from the test's folder.
   * A missing file is written, except in CI, and `vitest -u` renews one that differs. Await it.
   *
   * @example
   * await expect(await context.startRendering()).toMatchSampleFile('samples/chord.wav');
   */
  toMatchSampleFile(path: string, options?: SampleFileOptions): Promise<void>;
}

declare module 'vitest' {
  // Its type parameters are left out, since they differ between versions of Vitest.
  interface Assertion extends SampleMatchers {}
}

expect.extend({
  toMatchSamples(received, reference, options) {
    try {
      return matchSamples(received, reference, options);
    } catch (error) {
      throw error instanceof InputError ? new InputError(withOptionNames(error.message)) : error;
    }
  },
  toMatchSampleFile(received, path, options) {
    const match = matchSampleFile(this, received, path, options);
    // Vitest does not wait for a matcher that the test forgot to await, and would miss its failure.
    this.task?.context.onTestFinished(() =>
      match.then(
        () => {},
        () => {},
      ),
    );
    return match;
  },
});
