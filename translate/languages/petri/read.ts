import type { ModelReader } from "../format.js";
import { NetAtoms } from "./atoms.js";
import { isContestXml, parseContest } from "./contest.js";
import { NetModel } from "./model.js";
import { parsePnml } from "./pnml.js";
import { onNet } from "../../../src/engines/nets/formula.js";
import { Workspace } from "../../../src/engines/nets/workspace.js";

export const readPnml: ModelReader = async (input, context) => {
  const net = parsePnml(await input.source(), context.budget);
  const atoms = new NetAtoms(net);
  const model = new NetModel({ net, atoms, budget: () => context.budget });
  const workspace = new Workspace(model);
  return {
    model,
    async parseFormulas(source, parsing, standard) {
      const formulas = isContestXml(source) ? parseContest(source, atoms, parsing) : await standard();
      return formulas.map((formula) => onNet(formula, workspace));
    },
  };
};
