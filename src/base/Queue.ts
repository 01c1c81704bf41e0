/** First in, first out, at a constant cost: `Array.shift` copies the whole array once it is long. */
export class Queue<T> {
  private items: (T | undefined)[] = [];
  private head = 0;

  get size(): number {
    return this.items.length - this.head;
  }

  push(item: T): void {
    this.items.push(item);
  }

  /** The oldest item of a queue that is not empty. */
  peek(): T {
    return this.items[this.head] as T;
  }

  /** Takes the oldest item of a queue that is not empty. */
  shift(): T {
    const item = this.peek();
    this.items[this.head++] = undefined;
    if (this.head >= this.size) {
      this.items = this.items.slice(this.head);
      this.head = 0;
    }
    return item;
  }
}
