import { NONE } from "../../../../bes/base/int-list.js";
import type { Holder, Manager, Renaming } from "../../../../bes/bdd/manager.js";
import { FALSE, TRUE, type Bdd } from "../../../../bes/bdd/table.js";
import type { Steps } from "../job.js";

/** One conjunct of a step relation. */
export interface Cluster {
  readonly relation: Bdd;
  readonly support: readonly number[];
  /** The next values that it gives, if that is all it does: it then holds for some, whatever else is chosen. */
  readonly defines?: readonly number[];
}

/** The clusters in the order of their conjunction, each with the variables that no later one reads. */
interface Schedule {
  /** The variables that no cluster reads. */
  readonly first: Bdd;
  readonly stages: readonly { readonly cluster: Cluster; readonly cube: Bdd }[];
}

/** The variables of a step. Each that may change has its next value one further on. */
export interface StepVariables {
  readonly changing: readonly number[];
  readonly inputs: readonly number[];
}

/** What bringing a variable into a product costs, beside 1 for being the last to read one. */
const FRESH = 0.5;
/** Conjuncts are merged up to this many nodes. */
const CLUSTER_SIZE = 5000;
/** And up to this many, if they then take hardly more nodes than apart. */
const CHAIN_SIZE = 30000;
const CHAIN_GROWTH = 1.25;

/** A step relation as a conjunction of clusters, with early quantification (Burch, Clarke and Long). */
export class Partition implements Holder {
  clusters: Cluster[] = [];
  private forward: Schedule = { first: TRUE, stages: [] };
  private backward = this.forward;
  private readonly toNext: Renaming;
  readonly toCurrent: Renaming;

  constructor(
    private readonly manager: Manager,
    readonly variables: StepVariables,
  ) {
    const changing = new Set(variables.changing);
    this.toNext = (variable) => (changing.has(variable) ? variable + 1 : variable);
    this.toCurrent = (variable) => (changing.has(variable - 1) ? variable - 1 : variable);
  }

  *roots(): Iterable<Bdd> {
    for (const { relation } of this.clusters) yield relation;
    for (const { first, stages } of [this.forward, this.backward])
      yield* [first, ...stages.flatMap(({ cluster, cube }) => [cluster.relation, cube])];
  }

  add(relation: Bdd, defines?: readonly number[]): void {
    if (relation !== TRUE) this.clusters.push({ relation, support: this.manager.support(relation), defines });
  }

  /** Merges neighbouring conjuncts, and plans both images. */
  *prepare(): Steps {
    const { manager, clusters } = this;
    const { changing, inputs } = this.variables;
    const nexts = changing.map((variable) => variable + 1);
    const isNext = new Set(nexts);
    const placeOf = ({ support }: Cluster): number =>
      manager.order.levelOf[support.findLast((variable) => isNext.has(variable)) ?? support.at(-1) ?? 0];
    const places = new Map(clusters.map((cluster) => [cluster, placeOf(cluster)]));
    clusters.sort((a, b) => (places.get(a) as number) - (places.get(b) as number));
    for (const isChaining of [false, true]) {
      for (let at = clusters.length - 2; at >= 0; at--) yield () => this.merge(at, isChaining);
    }
    yield () => (this.forward = this.schedule([...changing, ...inputs], [...nexts, ...inputs]));
    yield () => (this.backward = this.schedule([...nexts, ...inputs], [...changing, ...inputs]));
  }

  image(steps: Bdd): Bdd {
    const { manager, forward } = this;
    let all = manager.exists(steps, forward.first);
    for (const { cluster, cube } of forward.stages) all = manager.product(all, cluster.relation, cube);
    return manager.rename(all, this.toCurrent);
  }

  /** `along` may read next values too. */
  preimage(targets: Bdd, along: Bdd, care: Bdd): Bdd {
    const { manager, backward } = this;
    let all = manager.product(manager.rename(targets, this.toNext), along, backward.first);
    const needed = this.clustersBearingOn(all);
    for (const { cluster, cube } of backward.stages) {
      all = manager.product(all, needed.has(cluster) ? cluster.relation : TRUE, cube);
      all = manager.simplify(all, care);
    }
    return all;
  }

  /** Leaves out those that only give next values which nothing reads. */
  clustersBearingOn(set: Bdd): Set<Cluster> {
    if (this.clusters.length === 1 || set === FALSE) return new Set(this.clusters);
    const read = new Set(this.manager.support(set));
    const needed = new Set<Cluster>();
    for (let size = NONE; size < needed.size;) {
      size = needed.size;
      for (const cluster of this.clusters) {
        if (needed.has(cluster) || cluster.defines?.every((variable) => !read.has(variable))) continue;
        needed.add(cluster);
        for (const variable of cluster.support) read.add(variable);
      }
    }
    return needed;
  }

  private merge(at: number, isChaining: boolean): void {
    const { manager, clusters } = this;
    const [upper, lower] = [clusters[at], clusters[at + 1]];
    const apart = manager.size(upper.relation) + manager.size(lower.relation);
    const most = Math.max(CLUSTER_SIZE, isChaining ? Math.min(CHAIN_GROWTH * apart, CHAIN_SIZE) : 0);
    const relation = manager.run((table) => table.and(upper.relation, lower.relation), Math.floor(most));
    if (relation === NONE || manager.size(relation) > most) return;
    const defines = upper.defines && lower.defines && [...upper.defines, ...lower.defines];
    clusters.splice(at, 2, { relation, support: [...new Set([...upper.support, ...lower.support])], defines });
  }

  /** Greedily takes next the cluster that brings most `quantified` variables near their end, and fewest `fresh` ones in. */
  private schedule(quantified: readonly number[], fresh: readonly number[]): Schedule {
    const { manager } = this;
    const readers = new Map(quantified.map((variable) => [variable, 0]));
    for (const { support } of this.clusters) {
      for (const variable of support)
        if (readers.has(variable)) readers.set(variable, (readers.get(variable) as number) + 1);
    }
    const first = manager.cube(quantified.filter((variable) => readers.get(variable) === 0));
    const unseen = new Set(fresh);
    const merit = ({ support }: Cluster): number => {
      manager.budget.spend(support.length);
      return support.reduce(
        (sum, variable) => sum + 1 / (readers.get(variable) ?? Infinity) - (unseen.has(variable) ? FRESH : 0),
        0,
      );
    };
    const left = [...this.clusters];
    const stages = this.clusters.map(() => {
      const merits = left.map(merit);
      const [cluster] = left.splice(merits.indexOf(merits.reduce((a, b) => Math.max(a, b))), 1);
      for (const variable of cluster.support) {
        unseen.delete(variable);
        if (readers.has(variable)) readers.set(variable, (readers.get(variable) as number) - 1);
      }
      return { cluster, cube: manager.cube(cluster.support.filter((variable) => readers.get(variable) === 0)) };
    });
    return { first, stages };
  }
}
