(* Facts about powers, integers and the Frobenius map. *)

Definition integral (R : Ring) : Prop :=
  one R <> zero R /\ forall x y, x <> zero R -> mul R x y = zero R -> y = zero R.

Section Algebra.
Variable R : Ring.
Local Notation "0" := (zero R).
Local Notation "1" := (one R).
Local Infix "+" := (add R).
Local Infix "*" := (mul R).
Local Infix "-" := (sub R).
Local Notation "- x" := (opp R x).
Local Infix "^" := (power R).
Local Notation "# n" := (integer R n) (at level 9).

Lemma laws : ring_theory 0 1 (add R) (mul R) (sub R) (opp R) eq.
Proof. exact (ring_laws R). Qed.
Add Ring laws : laws.

Definition respects_eq := Eq_ext (add R) (mul R) (opp R).

Lemma integer_morphism :
  ring_morph 0 1 (add R) (mul R) (sub R) (opp R) eq 0%Z 1%Z Z.add Z.mul Z.sub Z.opp Zeq_bool (integer R).
Proof. exact (gen_phiZ_morph (Eqsth R) respects_eq laws). Qed.

Lemma integer_add a b : #(a + b) = #a + #b. Proof. apply integer_morphism. Qed.
Lemma integer_sub a b : #(a - b) = #a - #b. Proof. apply integer_morphism. Qed.
Lemma integer_mul a b : #(a * b) = #a * #b. Proof. apply integer_morphism. Qed.
Lemma integer_succ a : #(Z.succ a) = #a + 1. Proof. apply integer_add. Qed.

Lemma difference_zero x y : x - y = 0 <-> x = y.
Proof. split; intro H; [transitivity (x - y + y); [ring|] |]; rewrite H; ring. Qed.

Lemma power_succ x n : x ^ N.succ n = x * x ^ n.
Proof.
  destruct n; simpl; [ring|].
  apply (pow_pos_succ (Eqsth R) (Rmul_ext respects_eq) (Rmul_assoc laws)).
Qed.

Lemma power_add x a b : x ^ (a + b) = x ^ a * x ^ b.
Proof.
  induction a using N.peano_ind; [simpl; ring|]. rewrite N.add_succ_l, !power_succ, IHa. ring.
Qed.

Lemma power_product x y n : (x * y) ^ n = x ^ n * y ^ n.
Proof. induction n using N.peano_ind; [simpl | rewrite !power_succ, IHn]; ring. Qed.

Lemma power_power x a b : x ^ (a * b) = (x ^ a) ^ b.
Proof.
  induction b using N.peano_ind; [now rewrite N.mul_0_r|].
  rewrite N.mul_succ_r, power_add, power_succ, IHb. ring.
Qed.

Lemma power_one n : 1 ^ n = 1.
Proof. induction n using N.peano_ind; [reflexivity | rewrite power_succ, IHn; ring]. Qed.

Hypothesis domain : integral R.

Lemma product_nonzero x y : x <> 0 -> y <> 0 -> x * y <> 0.
Proof. intros X Y H. exact (Y (proj2 domain x y X H)). Qed.

Lemma power_nonzero x n : x <> 0 -> x ^ n <> 0.
Proof.
  intro. induction n using N.peano_ind; [apply domain | rewrite power_succ; now apply product_nonzero].
Qed.

Lemma gcd_nonzero n m : #m = 0 -> #(Z.gcd n m) <> 0 -> #n <> 0.
Proof.
  intros M G H. destruct (Z.gcd_bezout n m _ eq_refl) as (a & b & E).
  apply G. rewrite <- E, integer_add, !integer_mul, M, H. ring.
Qed.

(* Whether n divides a power of `known`. *)
Fixpoint divides_power (fuel : nat) (n known : Z) : bool :=
  if (n =? 1)%Z then true else
  match fuel with
  | O => false
  | S fuel => let '(_, (rest, _)) := Z.ggcd n known in divides_power fuel rest known
  end.

Lemma divides_power_nonzero known fuel :
  #known <> 0 -> forall n, divides_power fuel n known = true -> #n <> 0.
Proof.
  intro K. induction fuel; intro n; simpl; destruct (Z.eqb_spec n 1) as [->|_];
    try discriminate; try (intros _; apply domain).
  generalize (Z.ggcd_correct_divisors n known). destruct (Z.ggcd n known) as (g & a & b).
  intros [-> E] H. rewrite integer_mul. apply product_nonzero; [|auto].
  intro G. apply K. rewrite E, integer_mul, G. ring.
Qed.

Definition small_prime (p : Z) : bool :=
  if (p <? 10000)%Z
    then forallb (fun n => Z.gcd (Z.of_nat n) p =? 1)%Z (seq 1 (pred (Z.to_nat p))) else false.

Lemma small_characteristic p : small_prime p = true -> #p = 0 -> characteristic R p.
Proof.
  unfold small_prime. destruct (p <? 10000)%Z; [|discriminate]. rewrite forallb_forall.
  intros H P. split; [exact P|]. intros n [low high]. apply (gcd_nonzero n p P).
  assert (L : (0 < Z.to_nat n < Z.to_nat p)%nat).
  { split; [change O with (Z.to_nat 0)|]; apply Z2Nat.inj_lt;
    eauto using Z.lt_le_incl, Z.lt_trans, Z.le_refl. }
  specialize (H (Z.to_nat n)). rewrite in_seq, Z2Nat.id, Z.eqb_eq in H by now apply Z.lt_le_incl.
  rewrite H; [apply domain|]. destruct (Z.to_nat p); [now destruct L | exact L].
Qed.

Section Binomial.
Variables x y : R.
Local Notation "## n" := (integer R (Z.of_nat n)) (at level 9).

(* The term of (x + y)^n that has x^k. *)
Fixpoint term (n k : nat) : R :=
  match n, k with
  | O, O => 1
  | O, S _ => 0
  | S n, O => y * term n O
  | S n, S k => x * term n k + y * term n (S k)
  end.

Fixpoint terms_below (n k : nat) : R := match k with O => 0 | S k => terms_below n k + term n k end.

Lemma term_beyond n : forall k, (n < k)%nat -> term n k = 0.
Proof.
  induction n; intros [|k] H; try (now inversion H). apply Nat.succ_lt_mono in H.
  simpl. rewrite !IHn by auto. ring.
Qed.

Lemma term_ends n : term n O = y ^ N.of_nat n /\ term n n = x ^ N.of_nat n.
Proof.
  induction n as [|n [A B]]; [easy|]. rewrite Nat2N.inj_succ, !power_succ. simpl term.
  rewrite A, B, term_beyond by auto. split; ring.
Qed.

Lemma term_absorbs n : forall k, (##k + 1) * term (S n) (S k) = (##n + 1) * x * term n k.
Proof.
  induction n; intro k; [destruct k; simpl; ring|].
  transitivity ((##k + 1) * x * term (S n) k + y * ((##k + 1) * term (S n) (S k))); [cbn [term]; ring|].
  rewrite IHn. destruct k; rewrite !Nat2Z.inj_succ, !integer_succ; [simpl; ring|].
  transitivity (x * term (S n) (S k) + x * ((##k + 1) * term (S n) (S k))
                + y * (##n + 1) * x * term n (S k)); [ring|].
  rewrite IHn. cbn [term]. ring.
Qed.

Lemma binomial n : (x + y) ^ N.of_nat n = terms_below n (S n).
Proof.
  induction n; [simpl; ring|].
  assert (H : forall k, terms_below (S n) (S k) = x * terms_below n k + y * terms_below n (S k)).
  { induction k; cbn [terms_below] in *; [|rewrite IHk]; cbn [term]; ring. }
  rewrite Nat2N.inj_succ, power_succ, IHn, H. cbn [terms_below]. rewrite (term_beyond n (S n)) by auto. ring.
Qed.

Lemma frobenius_add p : characteristic R (Zpos p) -> (x + y) ^ Npos p = x ^ Npos p + y ^ Npos p.
Proof.
  rewrite <- positive_nat_Z, <- positive_nat_N. destruct (Pos2Nat.is_succ p) as [n ->]. intros [P least].
  assert (H : forall k, (k <= n)%nat -> terms_below (S n) (S k) = term (S n) O).
  { induction k; intro K; [simpl; ring|]. cbn [terms_below] in *.
    rewrite IHk, (proj2 domain (##(S k)) (term (S n) (S k))); [ring | | | now apply Nat.lt_le_incl].
    - apply least. split; [reflexivity | now apply Nat2Z.inj_lt, le_n_S].
    - rewrite Nat2Z.inj_succ, integer_succ in *. rewrite term_absorbs, P. ring. }
  rewrite binomial. destruct (term_ends (S n)) as [<- <-]. rewrite <- (H n) by auto. cbn [terms_below]. ring.
Qed.
End Binomial.

Lemma fermat p c : characteristic R (Zpos p) -> #c ^ Npos p = #c.
Proof.
  intro P. revert c. apply Z.bi_induction; [now intros ? ? -> | |].
  - rewrite <- N.succ_pos_pred, power_succ. simpl. ring.
  - intro c. rewrite integer_succ, frobenius_add, power_one by exact P. split; [now intros -> | intro H].
    transitivity (#c ^ Npos p + 1 - 1); [|rewrite H]; ring.
Qed.
End Algebra.

Section Division.
Variable F : Field.
Add Ring laws : (laws F).

Lemma field_integral : integral F.
Proof.
  split; [apply one_nonzero|]. intros x y X H.
  transitivity (mul F (mul F (inv F x) x) y); [rewrite inv_law by exact X; ring|].
  rewrite <- (Rmul_assoc (laws F)), H. ring.
Qed.

Lemma quotient (q n d : F) : q = div F n d -> d <> integer F 0 -> mul F q d = n.
Proof. intros -> D. unfold div. rewrite <- (Rmul_assoc (laws F)), inv_law by exact D. ring. Qed.

Lemma named (n d : F) : mul F d (mul F (div F n d) d) = mul F d n.
Proof. destruct (equal_or_not F d (zero F)) as [-> | D]; [ring | now rewrite (quotient _ n d eq_refl D)]. Qed.

Lemma reciprocal (q d : F) k :
  q = div F (integer F 1) (power F d k) -> d <> integer F 0 -> mul F q (power F d k) = integer F 1.
Proof. intros Q D. apply (quotient _ _ _ Q), power_nonzero; [exact field_integral | exact D]. Qed.

Lemma coprime_nonzero {p} n : characteristic F p -> Z.gcd n p = 1%Z -> integer F n <> integer F 0.
Proof. intros [P _] G. apply (gcd_nonzero F n p P). rewrite G. apply one_nonzero. Qed.
End Division.
