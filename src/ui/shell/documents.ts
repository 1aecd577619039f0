import { InputError } from '../../base/errors.ts';
import { parseJson } from '../../base/json.ts';
import { checkFileSize } from '../../base/text.ts';
import type { Engine } from '../../engine/engine.ts';
import { MAX_PRESET_BYTES, readPreset } from '../../engine/settings/stored.ts';
import { checkTake, isTake } from '../../render/take/file.ts';
import { MAX_TAKE_BYTES } from '../../render/take/take.ts';
import { bytesOf, type FileKind } from '../widgets/file-input.ts';
import { notify } from '../widgets/notice.ts';

/** A take or a preset: both end in .json, and are told apart by their keys. */
export function documentFile(engine: Engine): FileKind {
  return {
    endings: ['.json'],
    async open(file) {
      const document = parseJson(await bytesOf(file, 'a take', MAX_TAKE_BYTES));
      if (isTake(document)) return engine.take.open(file.name, checkTake(document));
      if (document instanceof Object && 'samples' in document) {
        throw new InputError(
          'this is a job file, which phasewheel render turns into sound. The page opens takes and presets',
        );
      }
      checkFileSize('a preset', file.size, MAX_PRESET_BYTES);
      engine.settings.set(readPreset(document));
      notify(`${file.name} is loaded.`);
    },
  };
}
