import { InputError, messageOf } from '../base/errors.ts';

/** One question to a new Worker, which is then ended. An answer that is a string is its refusal. */
export async function askWorker<Answer extends object>(
  worker: Worker,
  question: object,
  transfer: Transferable[] = [],
): Promise<Answer> {
  const answer = await new Promise<Answer | string>((resolve) => {
    worker.onmessage = ({ data }) => resolve(data);
    worker.onerror = () => resolve('its worker could not start');
    worker.postMessage(question, transfer);
  });
  worker.terminate();
  if (typeof answer === 'string') throw new InputError(answer);
  return answer;
}

/** The Worker's end of `askWorker`. */
export function answerWith<Question>(answer: (question: Question) => object): void {
  addEventListener('message', ({ data }) => {
    try {
      postMessage(answer(data));
    } catch (error) {
      postMessage(messageOf(error));
    }
  });
}
