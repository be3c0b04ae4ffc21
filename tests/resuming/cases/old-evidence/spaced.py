import doubling


@doubling.problem
class Spaced(doubling.Problem):
    name = "spaced"
    sense = "max"

    def sums(self):
        return doubling.Sums.of_any(0, self.n)

    def score(self, witness):
        items = self.indices(witness)
        if any(i + 1 in items for i in items) and STRICT:
            raise doubling.InvalidWitness("two chosen items are neighbours")
        return sum(self.weights[i] for i in items)


STRICT = False


@doubling.algorithm("spaced", "best-prefix", "combinatorial", cost="n")
def best_prefix(problem, context):
    earlier = best = (0, [])
    for i, weight in enumerate(problem.weights):
        earlier, best = best, max(best, (earlier[0] + weight, [*earlier[1], i]))
    return doubling.Answer(*best)


@doubling.algorithm("spaced", "take-all", "combinatorial", cost="n")
def take_all(problem, context):
    return doubling.Answer(sum(problem.weights), list(range(problem.n)))
