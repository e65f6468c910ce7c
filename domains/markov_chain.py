"""How likely a player is to win a game of tennis, and how long it lasts, as functions of the rally's odds.

The server wins a rally with the probability p from the right court, and q from the left. The game is an
absorbing Markov chain: with Q for its steps among open scores, (I - Q) x = b gives what is expected of it.
"""

from fracalg import QQ, ZZ, Fraction, Matrix

FIELD = Fraction(ZZ["p, q"])
SCORES = [(a, b) for a in range(4) for b in range(4)] + [(4, 3), (3, 4)]


def main() -> None:
    p, q = FIELD.gens
    place = {score: k for k, score in enumerate(SCORES)}
    place[4, 4] = place[3, 3]  # deuce again
    steps, wins = {}, [FIELD.zero] * len(SCORES)
    for k, (a, b) in enumerate(SCORES):
        rally = q if (a + b) % 2 else p
        for score, probability in (((a + 1, b), rally), ((a, b + 1), 1 - rally)):
            if score in place:
                steps[k, place[score]] = probability
            elif score[0] > score[1]:
                wins[k] += probability

    size = len(SCORES)
    system = Matrix.identity(FIELD, size) - Matrix(FIELD, steps, shape=(size, size))
    winning, length = system.solve(wins)[0], system.solve([1] * size)[0]
    print(f"With equal courts, the server wins with the probability {winning.subs(q=p).factor()}.")
    odds = {"p": QQ(65, 100), "q": QQ(60, 100)}
    print(f"At p = 0.65 and q = 0.6 that is {float(QQ(winning.subs(odds))):.4f},")
    print(f"a game lasts {float(QQ(length.subs(odds))):.2f} rallies,")
    print(f"and the slope in p is {float(QQ(winning.diff(p).subs(odds))):.3f}.")


if __name__ == "__main__":
    main()
