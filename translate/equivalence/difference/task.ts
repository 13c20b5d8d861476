/** A recursive function that yields its calls, since a difference may lie as deep as a model is long. */
export type Task<Result> = Generator<Task<Result>, Result, Result>;

/** Thrown when finding or writing a formula takes more than it is worth. */
export class TooLarge extends Error {}

const DEEPEST = 200_000;

export function perform<Result>(task: Task<Result>): Result {
  const stack = [task];
  let result: Result | undefined;
  while (stack.length > 0) {
    const next = stack[stack.length - 1].next(result as Result);
    if (next.done) {
      result = next.value;
      stack.pop();
    } else if (stack.push(next.value) > DEEPEST) throw new TooLarge();
  }
  return result as Result;
}
