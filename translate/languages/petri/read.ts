import type { Model } from "../../model/model.js";
import type { ModelReader } from "../format.js";
import { isContestXml, parseContest } from "./contest.js";
import { NetDescription } from "./description.js";
import { NetModel } from "./model.js";
import { parsePnml, streamPnml } from "./pnml.js";
import { RevisitCache } from "./revisit-cache.js";

export const readPnml: ModelReader = async (input, context) => {
  // An input of unknown size may be a pipe, which cannot be read again.
  const streamed = input.size === undefined ? undefined : await streamPnml(input, context.budget);
  const net = streamed ?? parsePnml(await input.source(), context.budget, context.notes);
  const symbolic = new NetDescription(net, () => context.budget);
  let model: Model | undefined;
  let lastBudget = context.budget;
  return {
    symbolic,
    get model() {
      // A formula that has filled the model up to the limit would leave the next no room for its own markings.
      const { budget } = context;
      if (model && budget !== lastBudget && model.stateCount >= budget.limits.maxStates) model = undefined;
      lastBudget = budget;
      return (model ??= new RevisitCache(new NetModel(symbolic)));
    },
    parseFormulas: async (source, parsing, standard) =>
      isContestXml(source) ? parseContest(source, symbolic.atoms, parsing) : standard(),
  };
};
