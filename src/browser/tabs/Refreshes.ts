import { Subject } from 'rxjs';

/**
 * What a tab knows of the refreshes of all tabs. Each tab keeps track, because any of them may be the next leader.
 *
 * A refresh has a stamp that follows the wall clock and only rises. A run serves every refresh up to the latest that its
 * tab had heard of when it started, so the news of an older run cannot wipe out a newer refresh.
 */
export class Refreshes {
  /** Emits whenever `asked` has risen. */
  readonly news = new Subject<void>();
  asked = 0;
  served = 0;

  get isPending(): boolean {
    return this.asked > this.served;
  }

  ask(now: number): void {
    this.hear(Math.max(now, this.asked + 1, this.served + 1));
  }

  hear(stamp: number): void {
    if (stamp <= this.asked) return;
    this.asked = stamp;
    this.news.next();
  }

  serve(stamp = this.asked): void {
    this.served = Math.max(this.served, stamp);
  }
}
