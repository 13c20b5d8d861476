import type { Budget } from "../support/budget.js";
import { InputError } from "../support/errors.js";
import type { Input } from "../support/input.js";
import type { Problem } from "../system.js";

export const readBes: (input: Input, budget: Budget) => Promise<Problem> = () => {
  throw new InputError("readBes is not written yet");
};
