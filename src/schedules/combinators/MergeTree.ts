import { nextOf, type Schedule } from '../Schedule.js';

/**
 * The members of a union are the leaves of binary trees, and each branch remembers its answers. From one occurrence to
 * the next, only the members that have just occurred get new answers, so only the branches above them are asked again.
 *
 *              09:00               After 09:00, the search asks the branches marked *,
 *           *        \             and takes 09:30 from memory.
 *        09:00       09:30
 *        *    \      /    \
 *     09:00  11:00  09:30  10:00
 *
 * A forest has at most one tree of each size 1, 2, 4, 8…, at that place in the array, like the digits of a binary number.
 * Trees never change, so a union shares them with the unions that it was made from.
 */
export type Forest = readonly (Schedule | undefined)[];

/** A branch over fewer than 2³ members remembers nothing, because asking them all is as quick. */
const FIRST_LEVEL_TO_REMEMBER = 3;

/** Adds forests up as binary numbers are added: two trees of one size become one tree of the next. */
export function joinForests(forests: readonly Forest[]): Forest {
  const sum: (Schedule | undefined)[] = [];
  for (const forest of forests) {
    forest.forEach((tree, level) => {
      if (!tree) return;
      for (let other; (other = sum[level]); level++) {
        sum[level] = undefined;
        tree = level + 1 < FIRST_LEVEL_TO_REMEMBER ? new Branch(other, tree) : new RememberingBranch(other, tree);
      }
      sum[level] = tree;
    });
  }
  return sum;
}

/** The earliest occurrence after `after` of any member. */
export function nextInForest(forest: Forest, after: number): number | undefined {
  let earliest: number | undefined;
  for (const tree of forest) if (tree) earliest = earlier(earliest, nextOf(tree, after));
  return earliest;
}

function earlier(a: number | undefined, b: number | undefined): number | undefined {
  return a === undefined || (b !== undefined && b < a) ? b : a;
}

class Branch implements Schedule {
  constructor(
    private readonly left: Schedule,
    private readonly right: Schedule,
  ) {}

  next(after: number): number | undefined {
    return earlier(nextOf(this.left, after), nextOf(this.right, after));
  }
}

/** What a branch said when it was asked about `after`. The same holds for every instant from then until `next`. */
interface Answer {
  readonly after: number;
  readonly next: number | undefined;
}

/** It keeps two answers, because a catch-up walks a schedule in two places at once. */
class RememberingBranch extends Branch {
  private latest: Answer | undefined = undefined;
  private older: Answer | undefined = undefined;

  override next(after: number): number | undefined {
    const { latest, older } = this;
    if (latest && holds(latest, after)) return latest.next;
    this.latest = older && holds(older, after) ? older : { after, next: super.next(after) };
    this.older = latest;
    return this.latest.next;
  }
}

function holds(answer: Answer, after: number): boolean {
  return after >= answer.after && after < (answer.next ?? Infinity);
}
