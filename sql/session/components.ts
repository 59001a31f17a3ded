/** State that one feature keeps for a server or a session, such as its accounts or its user locks. */
export interface Component {
  /** Runs when the owner closes or is reset. */
  release?(): void;
}

export type ComponentClass<Owner, T> = new (owner: Owner) => T;

/** Makes each component at its first use, so that an owner need not know its features. */
export class Components<Owner> {
  private readonly owner: Owner;
  private readonly made = new Map<ComponentClass<Owner, object>, object>();

  constructor(owner: Owner) {
    this.owner = owner;
  }

  get<T extends object>(type: ComponentClass<Owner, T>): T {
    let component = this.find(type);
    if (component === undefined) {
      component = new type(this.owner);
      this.made.set(type, component);
    }
    return component;
  }

  find<T extends object>(type: ComponentClass<Owner, T>): T | undefined {
    return this.made.get(type) as T | undefined;
  }

  release(): void {
    for (const component of this.made.values()) (component as Component).release?.();
    this.made.clear();
  }
}
