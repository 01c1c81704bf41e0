// Several machines and one store, in virtual time, with everything that can go wrong between them.
import { Subject, Subscription } from 'rxjs';
import { memoryStore } from 'rxtick';
import { VirtualClock } from 'rxtick/testing';

export class World {
  /** The true time. It starts at 0. */
  clock = new VirtualClock();
  /** The store as its server sees it. */
  store = memoryStore({ scheduler: this.clock });
  /** `'refusing'` fails each call at once, and `'silent'` never answers. */
  outage = undefined;

  /** `latency` gives the time that a request or a reply is under way. */
  constructor(latency = () => 0) {
    this.latency = latency;
  }

  get now() {
    return this.clock.now();
  }

  at(time, action) {
    this.clock.schedule(() => action(), time - this.now);
  }

  /** Makes the store unreachable for all, or for one machine. */
  cutOff(duration, kind = 'refusing', target = this) {
    const end = (target.outageEnd = Math.max(target.outageEnd ?? 0, this.now + duration));
    target.outage = kind;
    this.at(end, () => target.outageEnd === end && (target.outage = undefined));
  }
}

/** One process. It is a scheduler, and has its own connection to the store. */
export class Machine {
  jumps = new Subject();
  isDead = false;
  frozenUntil = -Infinity;
  outage = undefined;
  /** Each call that it has sent, as `[method, ...arguments]`. */
  calls = [];
  /** Each is asked once about the next call that it has not declined, and gives that call's fate. */
  mishaps = [];

  constructor(world, lead = 0) {
    this.world = world;
    this.lead = lead;
    const methods = ['get', 'advance', 'delete', 'swap'];
    this.store = Object.fromEntries(methods.map((method) => [method, (...given) => this.call(method, given)]));
  }

  now() {
    return this.world.now + this.lead;
  }

  get elapsed() {
    return this.world.now;
  }

  schedule(work, delay = 0, state) {
    const action = new Subscription();
    const fire = () => {
      if (this.isDead) return;
      if (this.world.now < this.frozenUntil) wait(this.frozenUntil - this.world.now);
      else work.call(action, state);
    };
    const wait = (time) => action.add(this.world.clock.schedule(fire, time));
    wait(delay);
    return action;
  }

  /** As SIGKILL does. A request that is under way still arrives. */
  kill() {
    this.isDead = true;
  }

  /** As SIGSTOP does: its clocks run on, but nothing happens in it. */
  freeze(duration) {
    this.frozenUntil = Math.max(this.frozenUntil, this.world.now + duration);
  }

  jump(byMs) {
    this.lead += byMs;
    this.schedule(() => this.jumps.next({ at: this.now(), byMs }));
  }

  /** Promise work that takes `duration`. If it is aborted, it takes `cleanup` more, and rejects. */
  work(duration, signal, cleanup = 0, onEnd = () => {}) {
    return new Promise((resolve, reject) => {
      const onAbort = () => {
        timer.unsubscribe();
        const end = () => (onEnd('aborted'), reject(signal.reason));
        if (cleanup > 0) this.schedule(end, cleanup);
        else end();
      };
      const timer = this.schedule(() => {
        signal.removeEventListener('abort', onAbort);
        onEnd('done');
        resolve();
      }, duration);
      signal.addEventListener('abort', onAbort);
    });
  }

  call(method, given) {
    const { world } = this;
    const isAway = (kind) => world.outage === kind || this.outage === kind;
    const after = (delay, action) => (delay > 0 ? world.at(world.now + delay, action) : action());
    this.calls.push([method, ...given]);
    let fate;
    const index = this.mishaps.findIndex((mishap) => (fate = mishap(method, ...given)));
    if (fate) this.mishaps.splice(index, 1);
    const { requestDelay = world.latency(), replyDelay = world.latency() } = fate ?? {};

    return new Promise((resolve, reject) => {
      const deliver = (delay, action) => {
        if (this.isDead || delay === Infinity) return;
        if (delay > 0 || world.now < this.frozenUntil) this.schedule(action, delay);
        else action();
      };
      if (this.isDead || requestDelay === Infinity) return;
      after(requestDelay, async () => {
        if (isAway('silent')) return;
        if (isAway('refusing')) return deliver(replyDelay, () => reject(new Error('ECONNREFUSED')));
        const value = await world.store[method](...given);
        deliver(replyDelay, () => resolve(value));
      });
    });
  }
}
