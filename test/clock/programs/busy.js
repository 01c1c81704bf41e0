// Plays one scenario on real timers, in a process that has other things to do, and prints what it saw as JSON.
import { lastValueFrom, map, startWith, take, toArray } from 'rxjs';
import { switchSchedule, wallClockTick } from 'rxtick';

const collect = (source) => lastValueFrom(source.pipe(toArray()));
function block(ms) {
  for (const end = performance.now() + ms; performance.now() < end;);
}

const scenarios = {
  // Every second reload falls on a tick. It takes a moment, so the tick's timer is late when the schedule arrives.
  reloads() {
    const reloads = wallClockTick('10ms').pipe(
      map(() => (block(2), '20ms')),
      startWith('20ms'),
    );
    return collect(reloads.pipe(switchSchedule(), take(50)));
  },

  // Each question takes a millisecond, as in a very large union. Both the counting and the emitting must give way.
  async costlyBacklog() {
    let [questions, mostInOneTurn] = [0, 0];
    const turns = setInterval(() => (questions = 0));
    const next = (after) => {
      mostInOneTurn = Math.max(mostInOneTurn, ++questions);
      block(1);
      return after < 300 ? after + 1 : undefined;
    };
    const ticks = await collect(wallClockTick({ next }, { since: 0, maxCatchUp: 100 }));
    clearInterval(turns);
    return { ticks, mostInOneTurn };
  },
};

console.log(JSON.stringify(await scenarios[process.argv[2]]()));
