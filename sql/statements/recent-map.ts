/** A cache of bounded size. When it is full, the half that was used less recently goes. */
export class RecentMap<Value> {
  private readonly halfSize: number;
  private recent = new Map<string, Value>();
  private older = new Map<string, Value>();

  constructor(size: number) {
    this.halfSize = size / 2;
  }

  get(key: string): Value | undefined {
    return this.recent.get(key) ?? this.promote(key);
  }

  set(key: string, value: Value): void {
    if (this.recent.size >= this.halfSize && !this.recent.has(key)) {
      this.older = this.recent;
      this.recent = new Map();
    }
    this.recent.set(key, value);
  }

  take(key: string): Value | undefined {
    const value = this.recent.get(key) ?? this.older.get(key);
    this.recent.delete(key);
    this.older.delete(key);
    return value;
  }

  clear(): void {
    this.recent.clear();
    this.older.clear();
  }

  private promote(key: string): Value | undefined {
    const value = this.older.get(key);
    if (value !== undefined) this.set(key, value);
    return value;
  }
}
