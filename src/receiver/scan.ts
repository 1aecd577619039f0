/** A measurement that slides along the tape in equal steps. Each is made once, when it is first asked for. */
export class Scan<Value> {
  private readonly remembered: number;
  private readonly recent: { index: number; value: Value }[] = [];

  /** `remembered` is a power of two. */
  constructor(
    readonly step: number,
    private readonly measure: (from: number) => Value,
    remembered = 1024,
  ) {
    this.remembered = remembered;
  }

  at(index: number): Value {
    const place = index & (this.remembered - 1);
    if (this.recent[place]?.index !== index)
      this.recent[place] = { index, value: this.measure(index * this.step) };
    return this.recent[place].value;
  }
}
