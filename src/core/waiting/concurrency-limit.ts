/** Lets only so many pieces of work run at once. The others wait, in the order in which they came. */
export class ConcurrencyLimit {
  private readonly waiting: (() => void)[] = [];

  constructor(private freePlaces: number) {}

  async run<T>(work: () => Promise<T>): Promise<T> {
    if (this.freePlaces > 0) this.freePlaces -= 1;
    else await new Promise<void>((start) => this.waiting.push(start));
    try {
      return await work();
    } finally {
      const startNext = this.waiting.shift();
      if (startNext) startNext();
      else this.freePlaces += 1;
    }
  }
}
