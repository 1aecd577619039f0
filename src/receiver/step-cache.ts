/** A measurement that slides along the samples in equal steps. Each is made once, when first asked for. */
export class StepCache<Value> {
  private readonly recent: { index: number; value: Value }[] = [];

  /** `size` is a power of two, above the steps that one search spans. */
  constructor(
    readonly step: number,
    private readonly size: number,
    private readonly measure: (from: number, index: number) => Value,
  ) {}

  at(index: number): Value {
    const place = index & (this.size - 1);
    if (this.recent[place]?.index !== index)
      this.recent[place] = { index, value: this.measure(index * this.step, index) };
    return this.recent[place].value;
  }
}
