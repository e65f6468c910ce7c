(* Sparse Horner forms with integer coefficients modulo m, which may be 0. *)

Definition form := Pol Z.

Section Forms.
Variable m : Z.
(* Whether m is known to be the characteristic itself, and not only a multiple of it. *)
Variable least : bool.

Definition reduce (n : Z) : Z := if (m =? 0)%Z then n else if (Z.abs n <? m)%Z then n else Z.rem n m.
Definition cadd a b := reduce (a + b).
Definition csub a b := reduce (a - b).
Definition cmul a b := reduce (a * b).
Definition plus : form -> form -> form := Padd 0%Z cadd Zeq_bool.
Definition times : form -> form -> form := Pmul 0%Z 1%Z cadd cmul Zeq_bool.
Definition negative : form -> form := Popp Z.opp.
Definition minus P Q := plus P (negative Q).

Fixpoint vanishes (P : form) : bool :=
  match P with Pc c => (c =? 0)%Z | Pinj _ Q => vanishes Q | PX P _ Q => vanishes P && vanishes Q end.

Definition equivalent P Q := vanishes (minus P Q).

Definition plain_power : form -> N -> form := pow_N (Pc 1%Z) times.

Fixpoint frobenius (p : positive) (P : form) : form :=
  match P with
  | Pc c => Pc c
  | Pinj j Q => Pinj j (frobenius p Q)
  | PX P i Q => PX (frobenius p P) (i * p) (frobenius p Q)
  end.

Fixpoint by_digits (p : positive) (fuel : nat) (P : form) (n : N) : form :=
  match fuel, N.div_eucl n (Npos p) with
  | S fuel, (Npos _ as high, low) => times (by_digits p fuel (frobenius p P) high) (plain_power P low)
  | _, _ => plain_power P n
  end.

Definition raise P n :=
  match least, m with true, Zpos p => by_digits p (N.size_nat n) P n | _, _ => plain_power P n end.

Variable R : Ring.
Hypothesis modulus : integer R m = zero R.
Hypothesis least_ok : least = true -> integral R /\ characteristic R m.
Add Ring laws : (laws R).

Definition value : list R -> form -> R := Pphi (zero R) (add R) (mul R) (integer R).

Lemma reduce_ok n : integer R (reduce n) = integer R n.
Proof.
  unfold reduce. destruct (m =? 0)%Z, (Z.abs n <? m)%Z; trivial.
  rewrite (Z.quot_rem' n m) at 2. rewrite integer_add, integer_mul, modulus. ring.
Qed.

Lemma coefficients :
  ring_morph (zero R) (one R) (add R) (mul R) (sub R) (opp R) eq
    0%Z 1%Z cadd cmul csub Z.opp Zeq_bool (integer R).
Proof. split; intros; unfold cadd, csub, cmul; rewrite ?reduce_ok; now apply integer_morphism. Qed.

Let almost := Rth_ARth (Eqsth R) (respects_eq R) (laws R).

Lemma plus_ok l P Q : value l (plus P Q) = add R (value l P) (value l Q).
Proof. apply (Padd_ok (Eqsth R) (respects_eq R) almost coefficients). Qed.

Lemma times_ok l P Q : value l (times P Q) = mul R (value l P) (value l Q).
Proof. apply (Pmul_ok (Eqsth R) (respects_eq R) almost coefficients). Qed.

Lemma negative_ok l P : value l (negative P) = opp R (value l P).
Proof. apply (Popp_ok (Eqsth R) (respects_eq R) almost coefficients). Qed.

Lemma minus_ok l P Q : value l (minus P Q) = zero R <-> value l P = value l Q.
Proof. unfold minus. rewrite plus_ok, negative_ok. apply difference_zero. Qed.

Lemma vanishes_ok P : vanishes P = true -> forall l, value l P = zero R.
Proof.
  induction P; simpl; intros H l; [apply Z.eqb_eq in H; now subst | auto |].
  apply andb_prop in H as [A B]. rewrite IHP1, IHP2 by assumption. ring.
Qed.

Lemma equivalent_ok l P Q : equivalent P Q = true -> value l P = value l Q.
Proof. intro. now apply minus_ok, vanishes_ok. Qed.

Lemma plain_power_ok l P n : value l (plain_power P n) = power R (value l P) n.
Proof. apply (pow_N_preserved (value l)), times_ok. Qed.

Lemma frobenius_ok p P :
  integral R -> characteristic R (Zpos p) -> forall l, value l (frobenius p P) = power R (value l P) (Npos p).
Proof.
  intros D C. induction P as [c | j Q IH | P IP i Q IQ]; intro l; [symmetry; now apply fermat | apply IH |].
  cbn [frobenius value Pphi]. fold value. rewrite IP, IQ, frobenius_add, power_product by assumption.
  do 2 f_equal. apply (power_power R _ (Npos i) (Npos p)).
Qed.

Lemma raise_ok l P n : value l (raise P n) = power R (value l P) n.
Proof.
  unfold raise. generalize least_ok, (N.size_nat n). case least; [|intros; apply plain_power_ok].
  case m; try (intros; apply plain_power_ok). intros p [D C] fuel; trivial. revert P n.
  induction fuel; intros P n; [apply plain_power_ok|]. cbn [by_digits].
  generalize (N.div_eucl_spec n (Npos p)). destruct (N.div_eucl n (Npos p)) as [[|high] low]; intro E.
  - apply plain_power_ok.
  - now rewrite times_ok, IHfuel, plain_power_ok, frobenius_ok, E, power_add, power_power.
Qed.

Lemma variable_ok l i : value l (mk_X 0%Z 1%Z i) = BinList.nth (zero R) i l.
Proof. symmetry. apply (mkX_ok (Eqsth R) (respects_eq R) almost coefficients). Qed.
End Forms.
