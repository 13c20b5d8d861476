/** Ends an attempt that has used up its work. It never leaves the planner. */
export class OutOfFuel extends Error {}

/** The work left to one attempt, in about the cost of visiting a step. */
export class Fuel {
  constructor(private left: number) {}

  burn(work: number): void {
    if ((this.left -= work) < 0) throw new OutOfFuel();
  }
}
