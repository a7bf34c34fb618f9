from random import Random

from flint import nmod_mat

from rgc_verify.theorems.formal.elimination import Elimination, exact_cost

PRIME = 8191


def sparse_rows(random, count, width):
    return [
        {u: random.randint(-3, 3) for u in random.sample(range(1, width + 1), 3)}
        for _ in range(count)
    ]


def rank(rows, width=9):
    dense = [[row.get(u, 0) for u in range(1, width + 1)] for row in rows]
    return nmod_mat(dense, PRIME).rank() if rows else 0


def test_rank_circuits_and_solutions_agree_with_dense_elimination():
    random, circuits = Random(0), 0
    for _ in range(40):
        rows = sparse_rows(random, random.randint(3, 12), 9)
        found = Elimination(rows, PRIME)
        used = found.use(range(len(rows)))
        assert len(used) == rank(rows) == rank([rows[k] for k in used])
        for other in set(range(len(rows))) - set(used):
            circuit, circuits = found.circuit(other), circuits + 1
            assert rank([rows[k] for k in (*circuit, other)]) == len(circuit)
            for spared in circuit:
                assert rank([rows[k] for k in {*circuit, other} - {spared}]) == len(circuit)
        values = found.random_solution(random)
        assert not any(sum(a * values[u] for u, a in row.items()) % PRIME for row in rows)
    assert circuits > 20


def test_a_row_that_follows_only_modulo_the_prime_does_not_cancel_exactly():
    given, true, false = [{1: 2, 2: 3}, {2: 1, 3: 5}], {1: 2, 3: -15}, {1: 2, 3: PRIME - 15}
    assert rank([*given, false]) == 2
    assert exact_cost(given, [true], int, 10**6) > 0
    assert exact_cost(given, [false], int, 10**6) is None
    assert exact_cost(given, [false], int, 1) > 1
