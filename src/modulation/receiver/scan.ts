const REMEMBERED = 1024;

/** A measurement that slides along the tape in equal steps. Each is made once, when it is first asked for. */
export class Scan<Value> {
  readonly step: number;
  private readonly measure: (from: number) => Value;
  private readonly recent: { index: number; value: Value }[] = [];

  constructor(step: number, measure: (from: number) => Value) {
    this.step = step;
    this.measure = measure;
  }

  at(index: number): Value {
    const place = index & (REMEMBERED - 1);
    if (this.recent[place]?.index !== index)
      this.recent[place] = { index, value: this.measure(index * this.step) };
    return this.recent[place].value;
  }
}
