/** English that the grammar does not take. `repairs` are whole texts, one for each thing that it could mean. */
export class Misfit extends Error {
  constructor(
    rule: string,
    readonly repairs: readonly string[] = [],
    /** Where the text stops making sense, if it does. */
    readonly position?: number,
  ) {
    super(rule);
  }
}
