import type { ModelReader } from "../format.js";
import { NetAtoms } from "./atoms.js";
import { isContestXml, parseContest } from "./contest.js";
import { NetModel } from "./model.js";
import { parsePnml } from "./pnml.js";

export const readPnml: ModelReader = async (input, context) => {
  const net = parsePnml(await input.source(), context.budget);
  const atoms = new NetAtoms(net);
  const model = new NetModel({ net, atoms, budget: () => context.budget });
  return {
    model,
    async parseFormulas(source, parsing, standard) {
      return parsing.isFile && isContestXml(source) ? parseContest(source, atoms, parsing) : await standard();
    },
  };
};
