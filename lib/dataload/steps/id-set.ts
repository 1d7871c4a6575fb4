/**
 * A set of ids outside the JavaScript heap. A Set of a million takes five times the room, and the
 * collector lets the heap grow to several times that.
 */
export class IdSet {
  /** Each id as its length and then its UTF-16 units. Place 0 is unused, and marks an empty slot. */
  #units = new Uint16Array(1024);
  #used = 1;
  #slots = new Uint32Array(1024);
  #size = 0;

  has(id: string): boolean {
    return this.#slots[this.#slotOf(id)] !== 0;
  }

  /** For ids of under 65,536 units. */
  add(id: string): void {
    const slot = this.#slotOf(id);
    if (this.#slots[slot] !== 0) return;
    const end = this.#used + 1 + id.length;
    if (end > this.#units.length) {
      const larger = new Uint16Array(2 * end);
      larger.set(this.#units);
      this.#units = larger;
    }
    this.#slots[slot] = this.#used;
    this.#units[this.#used++] = id.length;
    for (let at = 0; at < id.length; at++) this.#units[this.#used++] = id.charCodeAt(at);
    if (2 * ++this.#size > this.#slots.length) this.#spread();
  }

  /** The slot that holds the id, or else the empty one where it would go. */
  #slotOf(id: string): number {
    let hash = 0x811c9dc5;
    for (let at = 0; at < id.length; at++) hash = Math.imul(hash ^ id.charCodeAt(at), 0x01000193);
    const mask = this.#slots.length - 1;
    for (let slot = (hash ^ (hash >>> 15)) & mask; ; slot = (slot + 1) & mask) {
      const place = this.#slots[slot]!;
      if (place === 0 || this.#holds(place, id)) return slot;
    }
  }

  #holds(place: number, id: string): boolean {
    if (this.#units[place] !== id.length) return false;
    let at = 0;
    while (at < id.length && this.#units[place + 1 + at] === id.charCodeAt(at)) at++;
    return at === id.length;
  }

  #spread(): void {
    this.#slots = new Uint32Array(2 * this.#slots.length);
    for (let place = 1; place < this.#used; place += 1 + this.#units[place]!) {
      const units = this.#units.subarray(place + 1, place + 1 + this.#units[place]!);
      this.#slots[this.#slotOf(String.fromCharCode(...units))] = place;
    }
  }
}
