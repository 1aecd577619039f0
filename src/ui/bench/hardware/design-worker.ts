import { type DesignOptions, design } from '../../../hardware/designer.ts';
import { answerWith } from '../../ask-worker.ts';

answerWith((options: DesignOptions) => design(options));
