import { BehaviorSubject, map, NEVER, Observable, of, Subject, take, tap, throwError } from 'rxjs';
import { backoff, poll, ScheduleError } from 'rxtick';
import { WallClockTestScheduler } from 'rxtick/testing';
import { describe, expect, it } from 'vitest';
import { describeMarbles } from './marbles.js';

/** A state as one letter: Running, Failed, or else the value. */
const letters = () => map(({ running, failures, value }) => (running ? 'r' : failures ? 'f' : value));
const booleans = { T: true, F: false };
/** The default `retryAfter` counts in seconds, which are too long to draw. This one reads `ban` in frames. */
const retryAfter = (error) => error.ban;

/** Work that answers with each of `answers` in turn, and then with the last one. */
function inTurn(...answers) {
  let count = 0;
  return () => answers[Math.min(count++, answers.length - 1)];
}

describeMarbles('poll', (marbles) => {
  it('runs at once, and again a period after each run ends', () =>
    marbles(({ cold, expectObservable, expectSubscriptions, options }) => {
      const [a, b] = [cold('--(a|)'), cold('-----(b|)')];
      const states = poll(inTurn(a, b), 3, options).pipe(letters());
      expectObservable(states, '                  ^-------------!').toBe('--a--r----b--r');
      expectSubscriptions(a.subscriptions).toBe(' ^-!');
      expectSubscriptions(b.subscriptions).toBe(['-----^----!', '-------------^!']);
    }));

  it('emits whole states, and keeps the value through failures', () =>
    marbles(({ cold, expectObservable, options }) => {
      const work = inTurn(cold('-(a|)'), cold('-#', {}, 'down'), cold('-(b|)'));
      const a = { value: 'a', error: undefined, running: false, failures: 0, updatedAt: 1, nextAt: 3 };
      const r = { ...a, running: true, nextAt: undefined };
      const f = { ...a, error: 'down', failures: 1, nextAt: 8 };
      const s = { ...f, running: true, nextAt: undefined };
      const b = { ...a, value: 'b', updatedAt: 9, nextAt: 11 };
      expectObservable(poll(work, 2, options), '^---------!').toBe('-a-rf---sb', { a, r, f, s, b });
    }));

  it('emits a first run that fails, with no value', () =>
    marbles(({ cold, expectObservable, options }) => {
      const f = { value: undefined, error: 'error', running: false, failures: 1, updatedAt: undefined, nextAt: 5 };
      expectObservable(poll(() => cold('-#'), 2, options).pipe(take(1))).toBe('-(f|)', { f });
    }));

  it('gives the work a tick for each run, and goes on after synchronous work', () =>
    marbles(({ expectObservable, options }) => {
      const ticks = poll((tick) => tick, 9, options).pipe(map(({ value }) => value));
      const a = { scheduledAt: 0, firedAt: 0, nextAt: undefined, index: 0, missed: 0 };
      const b = { ...a, scheduledAt: 9, firedAt: 9, index: 1 };
      expectObservable(ticks.pipe(take(3))).toBe('a--------(ab|)', { a, b });
    }));

  it('keeps a state for each subscriber', () =>
    marbles(({ cold, expectObservable, options }) => {
      const failures = poll(() => cold('-#'), 1, options).pipe(map((state) => `${state.failures}`));
      expectObservable(failures, '^--------!').toBe('-1-12---2');
      expectObservable(failures, '-----^----!').toBe('------1-12');
    }));

  it('starts no work for a subscriber who leaves when a run starts', () =>
    marbles(({ cold, expectObservable, expectSubscriptions, options }) => {
      let calls = 0;
      const answer = cold('-(a|)');
      const states = poll(() => (++calls === 1 ? answer : expect.unreachable()), 2, options);
      expectObservable(states.pipe(letters(), take(2))).toBe('-a-(r|)');
      expectSubscriptions(answer.subscriptions).toBe('^!');
      expectObservable(cold('-----x').pipe(map(() => `${calls}`))).toBe('-----1');
    }));

  describe('period', () => {
    it('may be a function of the state, and false completes after that state', () =>
      marbles(({ cold, expectObservable, flush, options }) => {
        const given = [];
        const work = inTurn(cold('-(a|)'), cold('-(b|)'), cold('-(c|)'));
        const period = (state) => (given.push(state), { a: 2, b: '4ms', c: false })[state.value];
        let last;
        const states = poll(work, period, options).pipe(tap((state) => (last = state)));
        expectObservable(states.pipe(letters())).toBe('-a-rb---r(c|)');
        flush();
        const idle = { error: undefined, running: false, failures: 0, nextAt: undefined };
        expect(given).toEqual([
          { ...idle, value: 'a', updatedAt: 1 },
          { ...idle, value: 'b', updatedAt: 4 },
          { ...idle, value: 'c', updatedAt: 9 },
        ]);
        expect(last).toEqual(given[2]);
      }));

    it('may give up after failures, and the backoff multiplies what it gives', () =>
      marbles(({ cold, expectObservable, options }) => {
        const states = poll(
          () => cold('-#'),
          ({ failures }) => failures < 3 && 1,
          options,
        );
        expectObservable(states.pipe(letters())).toBe('-f-rf---r(f|)');
      }));

    it('errors the stream with what it throws', () =>
      marbles(({ cold, expectObservable, options }) => {
        const cause = new Error('no period');
        const period = () => {
          throw cause;
        };
        expectObservable(poll(() => cold('-(a|)'), period, options)).toBe('-#', {}, cause);
      }));

    it.each([0, -1, NaN, undefined, null, true, 'soon'])('errors the stream if it gives %s', (bad) =>
      marbles(({ flush, options }) => {
        const events = [];
        const record = (event) => events.push(event);
        poll(
          () => 'a',
          () => bad,
          options,
        ).subscribe({ next: record, error: record });
        flush();
        expect(events).toEqual([expect.any(ScheduleError)]);
        expect(events[0].message).toMatch(/^period /);
      }),
    );
  });

  describe('timeout, retry and until', () => {
    it('makes a timeout a failure with a TimeoutError', () =>
      marbles(({ cold, expectObservable, expectSubscriptions, options }) => {
        const never = cold('-');
        const errors = poll(() => never, 1, { timeout: 3, ...options }).pipe(map(({ error }) => error.name));
        expectObservable(errors.pipe(take(3))).toBe('---t-t--(t|)', { t: 'TimeoutError' });
        expectSubscriptions(never.subscriptions).toBe(['^--!', '-----^--!']);
      }));

    it.each([
      ['a count', 2, '                          ---f'],
      ['a delay', { count: 2, delay: 2 }, '     -------f'],
      ['backoff', backoff({ count: 2, delay: 1 }), '------f'],
    ])('retries within one run, by %s', (_, retry, expected) =>
      marbles(({ cold, expectObservable, options }) => {
        const failures = poll(() => cold('-#'), 50, { retry, ...options }).pipe(map((state) => state.failures));
        expectObservable(failures, '20ms !').toBe(expected, { f: 1 });
      }),
    );

    it('gives a timeout the error of the last attempt as its cause', () =>
      marbles(({ cold, expectObservable, options }) => {
        const states = poll(inTurn(cold('-#', {}, 'e'), NEVER), 9, { timeout: 3, retry: 1, ...options });
        expectObservable(states.pipe(map(({ error }) => error.cause)), '5ms !').toBe('---e');
      }));

    it("takes an Observable's last value, and undefined from one that is empty", () =>
      marbles(({ cold, expectObservable, options }) => {
        const states = poll(inTurn(cold('ab|'), cold('-|')), 2, options).pipe(letters());
        expectObservable(states, '6ms !').toBe('--b-ru', { b: 'b', r: 'r', u: undefined });
      }));

    it('stops at until: at once in a wait, and otherwise after the run, which has no nextAt', () =>
      marbles(({ cold, expectObservable, options }) => {
        const stopped = (until) =>
          poll(() => cold('---(a|)'), 5, { until, ...options }).pipe(map(({ nextAt }) => `${nextAt ?? 'x'}`));
        expectObservable(stopped(cold('-----x'))).toBe('---8-|');
        expectObservable(stopped(cold('-x'))).toBe('    ---(x|)');
        expectObservable(stopped(of('x'))).toBe('       |');
      }));
  });

  describe('maxBackoff', () => {
    it.each([
      [undefined, '-f---rf-------rf---------------rf'],
      [6, '        -f---rf-----rf-----rf-----rf-----'],
      [1, '        -f-rf-rf-rf-rf-rf-rf-rf-rf-rf-rf-'],
      [0, '        -f-rf-rf-rf-rf-rf-rf-rf-rf-rf-rf-'],
    ])('of %s limits the doubling, but never shortens the period', (maxBackoff, expected) =>
      marbles(({ cold, expectObservable, options }) => {
        const states = poll(() => cold('-#'), 2, { maxBackoff, ...options });
        expectObservable(states.pipe(letters()), '33ms !').toBe(expected);
      }),
    );

    it('starts again from the period after a success', () =>
      marbles(({ cold, expectObservable, options }) => {
        const work = inTurn(cold('-#'), cold('-#'), cold('-(a|)'), cold('-#'));
        expectObservable(poll(work, 1, options).pipe(letters()), '15ms !').toBe('-f-rf---rarf-rf');
      }));
  });

  describe('retryAfter', () => {
    it.each([
      ['a longer ban', 7, '       -f------ra'],
      ['a shorter ban', 2, '      -f---ra---'],
      ['text', '6ms', '           -f-----ra-'],
      ['a Date', new Date(8), '   -f------ra'],
      ['a past Date', new Date(0), '-f---ra---'],
    ])('waits for the later of the backoff and %s, with no retry', (_, ban, expected) =>
      marbles(({ cold, expectObservable, options }) => {
        const work = inTurn(cold('-#', {}, { ban }), cold('-(a|)'));
        const states = poll(work, ({ failures }) => (failures ? 2 : 99), { retryAfter, retry: 3, ...options });
        expectObservable(states.pipe(letters()), '10ms !').toBe(expected);
      }),
    );

    it('ends the retries at the attempt that brings a ban, and shows its end in nextAt', () =>
      marbles(({ cold, expectObservable, options }) => {
        const work = inTurn(cold('-#'), cold('-#', {}, { ban: 7 }), cold('-(a|)'));
        const states = poll(work, 1, { retryAfter, retry: 3, ...options });
        expectObservable(
          states.pipe(
            map(({ nextAt }) => `${nextAt}`),
            take(1),
          ),
        ).toBe('--(9|)');
      }));

    it('puts refreshes off until the ban ends, and makes one of them', () =>
      marbles(({ cold, hot, expectObservable, options }) => {
        const work = inTurn(cold('-#', {}, { ban: 5 }), cold('--(a|)'));
        const refreshOn = hot('--x-x');
        const states = poll(work, 50, { retryAfter, refreshOn, pauseWhen: hot('-T', booleans), ...options });
        expectObservable(states.pipe(letters()), '20ms !').toBe('-f----r-a');
      }));

    it('lets a refresh through once the ban is over, though the backoff is not', () =>
      marbles(({ cold, hot, expectObservable, options }) => {
        const work = inTurn(cold('-#', {}, { ban: 2 }), cold('-(a|)'));
        const states = poll(work, 50, { retryAfter, refreshOn: hot('------x'), ...options });
        expectObservable(states.pipe(letters()), '20ms !').toBe('-f----ra');
      }));

    it('holds a refresh that the subscriber asks for on seeing the failure', () =>
      marbles(({ cold, expectObservable, options }) => {
        const refreshOn = new Subject();
        const work = inTurn(cold('-#', {}, { ban: 5 }), cold('-(a|)'));
        const states = poll(work, 50, { retryAfter, refreshOn, ...options }).pipe(letters());
        expectObservable(states.pipe(tap((letter) => letter === 'f' && refreshOn.next(0))), '20ms !').toBe('-f----ra');
      }));

    it('holds a refresh that the work asks for just before it fails', () =>
      marbles(({ cold, expectObservable, options }) => {
        const refreshOn = new Subject();
        const work = ({ index }) => (index > 0 ? cold('-(a|)') : (refreshOn.next(0), throwError(() => ({ ban: 5 }))));
        const states = poll(work, 50, { retryAfter, refreshOn, ...options });
        expectObservable(states.pipe(letters()), '20ms !').toBe('f----ra');
      }));
  });

  describe('pauseWhen', () => {
    it.each([
      ['starts at once on resuming if a run is due', '--T-----F---', '-a------ra--'],
      ['keeps its time if none is due', '             --TF--------', '-a---ra---ra'],
      ['lets the run in flight end', '                -----------T', '-a---ra---ra'],
      ['stays paused if the pause completes', '       --T|--------', '-a----------'],
    ])('%s', (_, paused, expected) =>
      marbles(({ cold, hot, expectObservable, options }) => {
        const states = poll(() => cold('-(a|)'), 4, { pauseWhen: hot(paused, booleans), ...options });
        expectObservable(states.pipe(letters()), '12ms !').toBe(expected);
      }),
    );

    it('holds back even the first request', () =>
      marbles(({ cold, expectObservable, expectSubscriptions, options }) => {
        const [answer, paused] = [cold('-(a|)'), new BehaviorSubject(true)];
        cold('-----F', booleans).subscribe(paused);
        const states = poll(() => answer, 50, { pauseWhen: [of(false), paused], ...options });
        expectObservable(states.pipe(letters()), '10ms !').toBe('------a');
        expectSubscriptions(answer.subscriptions).toBe('         -----^!');
      }));

    it('waits for every pause in a list, but not for one that is silent', () =>
      marbles(({ cold, hot, expectObservable, expectSubscriptions, options }) => {
        const hidden = hot(' --T---F-----', booleans);
        const offline = hot('----T----F--', booleans);
        const states = poll(() => cold('-(a|)'), 4, { pauseWhen: [hidden, offline, NEVER], ...options });
        expectObservable(states.pipe(letters()), '12ms !').toBe('-a-------ra');
        expectSubscriptions(hidden.subscriptions).toBe('^ 11ms !');
      }));
  });

  describe('refreshOn', () => {
    it.each([
      ['starts a run now, and the period counts from its end', '----x--------', '--a-r-a----r-'],
      ['cancels the run in flight, which is no failure', '      --------x----', '--a----rr-a--'],
      ['emits nothing for a first run that it cancels', '       -x-----------', '---a----r-a--'],
    ])('%s', (_, refreshes, expected) =>
      marbles(({ cold, hot, expectObservable, options }) => {
        const states = poll(() => cold('--(a|)'), 5, { refreshOn: hot(refreshes), ...options });
        expectObservable(states.pipe(letters()), '13ms !').toBe(expected);
      }),
    );

    it('works in a pause, which then goes on', () =>
      marbles(({ cold, hot, expectObservable, options }) => {
        const states = poll(() => cold('-(a|)'), 2, { pauseWhen: of(true), refreshOn: hot('---x|'), ...options });
        expectObservable(states.pipe(letters()), '20ms !').toBe('----a');
      }));

    it('makes one first request, though it emits on subscription', () =>
      marbles(({ cold, expectObservable, expectSubscriptions, options }) => {
        const answer = cold('-(a|)');
        expectObservable(poll(() => answer, 9, { refreshOn: of(1, 2), ...options }).pipe(letters()), '^-!').toBe('-a');
        expectSubscriptions(answer.subscriptions).toBe('^!');
      }));

    it('gives its run a whole timeout, and drops that of the run that it cancels', () =>
      marbles(({ cold, hot, expectObservable, options }) => {
        const work = inTurn(NEVER, cold('-------(a|)'));
        const states = poll(work, 1, { timeout: 8, refreshOn: hot('7ms x'), ...options });
        expectObservable(states.pipe(letters(), take(1))).toBe('14ms (a|)');
      }));

    it('may be a list', () =>
      marbles(({ cold, hot, expectObservable, options }) => {
        const states = poll(() => cold('-(a|)'), 50, { refreshOn: [hot('---x'), hot('-------x')], ...options });
        expectObservable(states.pipe(letters()), '20ms !').toBe('-a-ra--ra');
      }));

    it('does not overtake the state on which a subscriber asks for it', () =>
      marbles(({ cold, expectObservable, options }) => {
        const refreshOn = new Subject();
        const states = poll(inTurn(cold('-(a|)'), of('b')), 50, { refreshOn, ...options }).pipe(letters());
        expectObservable(states.pipe(tap((letter) => letter === 'a' && refreshOn.next(0))), '20ms !').toBe('-(arb)');
      }));
  });

  it.each(['pauseWhen', 'refreshOn', 'until'])('passes on an error of %s, and cancels the run', (name) =>
    marbles(({ cold, hot, expectObservable, expectSubscriptions, options }) => {
      const never = cold('-');
      expectObservable(poll(() => never, 1, { [name]: hot('--#'), ...options })).toBe('--#');
      expectSubscriptions(never.subscriptions).toBe('^-!');
    }),
  );

  it('runs work whose Observable never completes until the timeout, and its first value with take(1)', () =>
    marbles(({ expectObservable, options }) => {
      const endless = new Observable((subscriber) => subscriber.next('a'));
      const first = (work) => poll(work, 9, { timeout: 3, ...options }).pipe(letters(), take(1));
      expectObservable(first(() => endless)).toBe('---(f|)');
      expectObservable(first(() => endless.pipe(take(1)))).toBe('(a|)');
    }));
});

it.each([
  ['a sleep past its end', 8, '  -a-ra---------r'],
  ['a shorter sleep', 4, '       -a-----ra------'],
  ['a clock set back', '-1h', '  -a---------ra--'],
])("poll's wait ends by either clock, after %s", (_, jump, expected) => {
  const scheduler = new WallClockTestScheduler((actual, wanted) => expect(actual).toEqual(wanted));
  scheduler.jumpAt(3, jump).run(({ cold, expectObservable }) => {
    expectObservable(poll(() => cold('-(a|)'), 10).pipe(letters()), '15ms !').toBe(expected);
  });
});
