"""The Coq theorems say what the statements say, whatever their names and shapes."""

from fracalg import prove
from fracalg.prover.certificates import join
from fracalg.prover.coq import to_coq
from fracalg.terms.tokens import is_name

MEANINGS = """
theorem signs
  show -(a - (b - c)) + (-a) b - -c^2 + -(a b) = b - a - c - 2 a b + c^2 and (-a)^3 = -a^3
theorem quotients
  let s = a/(b c)
  let unused = 1/(a - 1)
  show s / (b/c) * b^2 = a/2 * 2 + 0 (a + b)^-2
theorem connectives
  assume (a = 0 or b = 0) and c != 0 or a = 0
  show (a b = 0 and c = c) and (a b c = 0 or a = 1)
theorem frobenius
  over 3
  show (a + b)^3 = a^3 + b^3
theorem in_a_ring
  over ring
  function f
  assume a = b
  show f(a, 2) - f(b, 1 + 1) = 0
"""
# The rationals and the integers of Coq's library, and what the theorems must then say in its notations.
INSTANCES = """
From Coq Require Import ZArith QArith Qcanon.
Definition integers : Ring.
Proof. refine (Build_Ring Z 0%Z 1%Z Z.add Z.mul Z.opp InitialRing.Zth Z.eq_decidable). Defined.
Definition rationals : Field.
Proof.
  unshelve refine (Build_Field (Build_Ring Qc 0 1 Qcplus Qcmult Qcopp Qcrt _) Qcinv Q_apart_0_1 Qcmult_inv_l).
  intros x y. destruct (Qc_eq_dec x y); auto.
Defined.
Local Notation two := (1 + 1).
Goal forall a b c : Qc,
  - (a - (b - c)) + (- a) * b - (- (c * c)) - a * b = b - a - c - two * a * b + c * c
  /\\ (- a) * ((- a) * (- a)) = - (a * (a * a)).
Proof. exact (signs rationals). Qed.
Goal forall a b c : Qc,
  two <> 0 -> b * c <> 0 -> a - 1 <> 0 -> c <> 0 -> b / c <> 0 -> a + b <> 0 ->
  a / (b * c) / (b / c) * (b * b) = a / two * two + 0 * (1 / ((a + b) * (a + b))).
Proof. exact (quotients rationals). Qed.
Goal forall a b c : Qc,
  ((a = 0 \\/ b = 0) /\\ c <> 0) \\/ a = 0 -> (a * b = 0 /\\ c = c) /\\ (a * b * c = 0 \\/ a = 1).
Proof. exact (connectives rationals). Qed.
Goal forall (f : Z -> Z -> Z) a b, a = b -> (f a 2 - f b (1 + 1) = 0)%Z.
Proof. exact (in_a_ring integers). Qed.

(* The hypothesis about the characteristic can be met. *)
Inductive three := zero3 | one3 | two3.
Definition next x := match x with zero3 => one3 | one3 => two3 | two3 => zero3 end.
Definition add3 x y := match x with zero3 => y | one3 => next y | two3 => next (next y) end.
Definition mul3 x y := match x with zero3 => zero3 | one3 => y | two3 => add3 y y end.
Definition small : Field.
Proof.
  unshelve refine (Build_Field (Build_Ring three zero3 one3 add3 mul3 (mul3 two3) _ _) (fun x => x) _ _);
    try split; simpl; intros; repeat match goal with x : three |- _ => destruct x end;
    try easy; try (now left); now right.
Defined.
Goal forall a b, let cube x := mul3 x (mul3 x x) in cube (add3 a b) = add3 (cube a) (cube b).
Proof. exact (frobenius small (small_characteristic small (field_integral small) 3 eq_refl eq_refl)). Qed.
"""
WORDS = (
    "_ Axiom CoFixpoint Definition Fixpoint Hypothesis IF Parameter Prop SProp Set Theorem Type Variable "
    "as at by cofix else end exists exists2 fix for forall fun if in let match mod return then using "
    "where with "
    "Qed Proof Lemma Section End Admitted Eval Inline ltac ltac2 intros exact_no_check proved Sort symmetry "
    "K K_1 P Z N N1 H1 E1_0 t1 S O I nil cons conj eq not add integer power same Fracalg Logic Datatypes "
    "Theorems Certificate1 accepted fun_1 x' x'' _x __ λ Π α' é ж ß u4e2d 中 א ϕ x̂ 𝔽"
)


def test_the_text_of_a_theorem(certify):
    text = to_coq(
        certify("theorem t\n assume curve: y^2 = x^3 + 5\n let l = 3x^2/(2y)\n show 2 l y^3 = 3x^5 + 15x^2")
    )
    assert text[text.index("Theorem t :") :].partition("Proof.")[0].splitlines() == [
        "Theorem t :",
        "  forall (x y : K),",
        "  let l : K := 3 * x ^ 2 / (2 * y) in",
        "  2 <> 0 ->  (* excluded characteristic *)",
        "  2 * y <> 0 ->  (* divisor *)",
        "  y ^ 2 = x ^ 3 + 5 ->  (* curve *)",
        "  2 * l * y ^ 3 = 3 * x ^ 5 + 15 * x ^ 2.",
    ]


def test_theorems_mean_the_same_in_structures_of_coq(certify, accepted):
    accepted(certify(MEANINGS), INSTANCES)


def test_names_stay_text(accepted):
    words = WORDS.split()
    letters = [chr(code) for code in range(0xC0, 0x500) if is_name(chr(code))]
    titles = [
        "a *) Axiom no : False. (* b",
        'one " quote',
        "(*)",
        "2 + 2",
        "'",
        "x.y",
        "same",
        "same",
        *words,
    ]
    results = [prove("x = x", name=title) for title in titles]
    for names in (words, letters):
        results.append(prove(f"({' + '.join(names)})/z = ({' + '.join(names[::-1])})/z", name="sums"))
    applied = " + ".join(f"{word}(a)" for word in words[:60:4])
    results.append(
        prove(f"{applied} = {applied.replace('(a)', '(b)')}", {"Qed": "a = b"}, functions=words[:60:4])
    )
    text = accepted(join(result.certificate for result in results))
    assert "Theorem λ :" in text
    assert " fun_1 x' x'' _x __ λ Π α' é ж ß u4e2d u4e2d_1 " in text
    assert "(* a * ) Axiom no : False. ( * b *)" in text


def test_large_and_shared_terms(certify, accepted):
    squares = "".join(f" let s{n + 1} = s{n} s{n} - s{n}^2 + x\n" for n in range(100))
    calls = "".join(f" let s{n + 1} = f(s{n}, s{n})\n" for n in range(20))
    prime = "2^255 - 19"
    accepted(
        certify(
            f"theorem shared\n let s0 = x + 1\n{squares} show s100 = x\n"
            f"theorem frobenius\n over {prime}\n show (x + 2y)^({prime} + 1)"
            f" = (x + 2y)(x^({prime}) + 2y^({prime}))\n"
            f"theorem calls\n function f\n let s0 = x\n{calls} assume x = y\n show f(s20, x) = f(s20, y)\n"
            f"theorem medium\n let s0 = x + 1\n{squares[: squares.index(' let s9 ')]} show s8 = x\n"
            "theorem user\n use medium(x = a^2)\n show a^2 = a a using medium\n"
            "theorem digits\n over 5\n show (x + y)^(5^40) = x^(5^40) + y^(5^40)\n"
            "theorem exponent\n show x^(10^40) x = x^(10^40 + 1)\n"
            f"theorem long\n show {' - '.join(['x'] * 1500)} = -1498x\n"
            f"theorem number\n assume {7**400} x = 0\n show x = 0\n"
            "theorem nothing_bound\n show 1 + 1 = 2\n"
        )
    )
