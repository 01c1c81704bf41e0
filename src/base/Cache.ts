/** A map that starts afresh when it is full. Keeping track of what was used last would cost more than a miss does. */
export class Cache<K, V> extends Map<K, V> {
  constructor(private readonly limit: number) {
    super();
  }

  /** Stores `value`, and gives it back. */
  keep(key: K, value: V): V {
    if (this.size >= this.limit) this.clear();
    this.set(key, value);
    return value;
  }
}
