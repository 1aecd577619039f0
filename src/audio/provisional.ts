/** A value that changes at the call, and changes back if the processor never takes it. */
export class Provisional<Value> {
  private accepted: Value;

  constructor(public value: Value) {
    this.accepted = value;
  }

  /** `answer` is the processor's reply to the command that carries `value`. */
  propose(value: Value, answer: Promise<unknown>): void {
    this.value = value;
    answer.then(
      () => {
        this.accepted = value;
      },
      () => {
        if (this.value === value) this.value = this.accepted;
      },
    );
  }

  /** Keeps the present value whatever the answer. */
  keep(): void {
    this.accepted = this.value;
  }
}
