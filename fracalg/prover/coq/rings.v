(* The kernel's rules for rings and fields. *)

Definition ring_operations (R : Ring) := Operations (integer R) (add R) (mul R) (opp R) (power R).

Section Rules.
(* The ring may be known to have no zero divisors. In it m is zero and `known` is not. *)
Variables (domain least : bool) (m known : Z).
Local Notation "P -- Q" := (minus m P Q) (at level 50).
Local Notation Zero P := (Same P (Pc 0%Z)).
Local Notation Nonzero P := (Different P (Pc 0%Z)).

Fixpoint add_multiples (total : form) (cofactors : list form) (claims : list (claim form)) : form :=
  match cofactors, claims with
  | C :: cofactors, Same P Q :: rest => add_multiples (plus m total (times m C (P -- Q))) cofactors rest
  | _, _ => total
  end.

Fixpoint multiply_powers (exponents : list N) (claims : list (claim form)) : form :=
  match exponents, claims with
  | n :: exponents, Different P Q :: rest =>
      times m (raise m least (P -- Q) n) (multiply_powers exponents rest)
  | _, _ => Pc 1%Z
  end.

Definition ring_rules (read : expr -> form) (r : rule) (claims : list (claim form)) : claim form :=
  match r, claims with
  | Sum cofactors, _ => Zero (add_multiples (Pc 0%Z) (map read cofactors) claims)
  | Combine cofactors, Same P Q :: rest => Zero (add_multiples (P -- Q) (map read cofactors) rest)
  | Combine cofactors, Different P Q :: rest => Nonzero (add_multiples (P -- Q) (map read cofactors) rest)
  | Factor a b, Different P Q :: _ =>
      let A := read a in if equivalent m (times m A (read b)) (P -- Q) then Nonzero A else nothing
  | Integer n, _ =>
      let g := Z.gcd n m in
      if domain && divides_power (N.size_nat (Z.to_N g)) g known then Nonzero (read (Num n)) else nothing
  | Product exponents, _ => if domain then Nonzero (multiply_powers exponents claims) else nothing
  | Cancel a, Same P Q :: Different D E :: _ =>
      let A := read a in if domain && equivalent m (times m (D -- E) A) (P -- Q) then Zero A else nothing
  | _, _ => nothing
  end.

Definition ring_calculus : calculus form :=
  Calculus (Operations (fun n => Pc (reduce m n)) (plus m) (times m) negative (raise m least))
    (mk_X 0%Z 1%Z) (equivalent m) (fun P Q P' Q' => equivalent m (P -- Q) (P' -- Q')) ring_rules.

Variables (R : Ring) (l : list R).
Hypothesis modulus : integer R m = zero R.
Hypothesis least_ok : least = true -> integral R /\ characteristic R m.
Hypothesis domain_ok : domain = true -> integral R /\ integer R known <> zero R.
Add Ring laws : (laws R).
Local Notation true_here := (true_claim (ring_operations R) l (value R l)).

Lemma add_multiples_ok claims :
  Forall true_here claims -> forall cofactors P, value R l (add_multiples P cofactors claims) = value R l P.
Proof.
  induction 1 as [|[] rest C _ IH]; intros [|] ?; trivial. apply (minus_ok m R modulus) in C.
  simpl. rewrite IH, plus_ok, times_ok, C by trivial. ring.
Qed.

Lemma multiply_powers_ok claims :
  integral R -> Forall true_here claims ->
    forall exponents, value R l (multiply_powers exponents claims) <> zero R.
Proof.
  intro D. induction 1 as [|[] rest C _ IH]; intros [|]; try apply D. simpl.
  rewrite times_ok, raise_ok by trivial. apply product_nonzero, IH; trivial.
  apply power_nonzero; trivial. now rewrite minus_ok.
Qed.

Lemma ring_rules_ok read r claims :
  reads (ring_operations R) l (value R l) read -> Forall true_here claims ->
    true_here (ring_rules read r claims).
Proof.
  intros read_ok C. destruct r; try reflexivity; cbn [ring_rules].
  - simpl. now rewrite add_multiples_ok.
  - destruct C as [|[]]; simpl; now rewrite ?add_multiples_ok, ?minus_ok.
  - destruct C as [|[] rest H _]; try reflexivity. destruct equivalent eqn:E; [|reflexivity].
    intro A. apply H, (minus_ok m R modulus).
    rewrite <- (equivalent_ok m R modulus l _ _ E), times_ok, A by trivial. simpl. ring.
  - destruct andb eqn:E; [|reflexivity]. apply andb_prop in E as [[D K]%domain_ok E].
    cbn [true_claim]. rewrite read_ok. apply (gcd_nonzero R n m modulus).
    exact (divides_power_nonzero R D _ _ K _ E).
  - generalize domain_ok. case domain; [|reflexivity]. intros [D _]; trivial. now apply multiply_powers_ok.
  - destruct C as [|[] rest H [|[|D E|] ? N _]]; try reflexivity. destruct andb eqn:B; [|reflexivity].
    apply andb_prop in B as [[[_ cancel] _]%domain_ok B].
    apply (cancel (value R l (D -- E))); [now rewrite minus_ok|].
    now rewrite <- (times_ok m), (equivalent_ok m R modulus l _ _ B), minus_ok.
Qed.

Lemma ring_refutation premises r :
  refutes ring_calculus premises r = true -> ~ Forall (holds (ring_operations R) l) premises.
Proof.
  intros H P. revert H. apply (refutes_ok _ _ (ring_operations R) l (value R l) (equal_or_not R)); trivial.
  split; intros; [apply reduce_ok | apply plus_ok | apply times_ok | apply (negative_ok m) | apply raise_ok
    | apply (variable_ok m) | apply (equivalent_ok m) | | apply ring_rules_ok]; trivial.
  apply (minus_ok m R modulus). now rewrite <- (equivalent_ok m R modulus l _ _ H), minus_ok.
Qed.
End Rules.

Definition ring_check premises goal r :=
  refutes (ring_calculus false false 0 1) (opposite goal :: premises) r.

Theorem over_ring {premises goal r} (accepted : ring_check premises goal r = true) (R : Ring) values :
  entails (ring_operations R) values premises goal.
Proof. apply by_contradiction; [apply equal_or_not | now apply ring_refutation with (4 := accepted)]. Qed.

Definition prime_check p premises goal r :=
  refutes (ring_calculus true true p 1) (opposite goal :: premises) r.

Theorem over_prime {p premises goal r} (accepted : prime_check p premises goal r = true) (F : Field) values :
  characteristic F p -> entails (ring_operations F) values premises goal.
Proof.
  intro P. apply by_contradiction; [apply equal_or_not|]. apply ring_refutation with (4 := accepted);
    [apply P | |]; auto using field_integral, (one_nonzero F).
Qed.

(* For a field in which p is zero, as one side of a case split. *)
Definition modular_check p premises goal r :=
  refutes (ring_calculus true (small_prime p) p 1) (opposite goal :: premises) r.

Theorem over_modular {p premises goal r} (accepted : modular_check p premises goal r = true)
    (F : Field) values :
  integer F p = integer F 0 -> entails (ring_operations F) values premises goal.
Proof.
  intro P. apply by_contradiction; [apply equal_or_not|]. apply ring_refutation with (4 := accepted);
    auto using field_integral, small_characteristic, (one_nonzero F).
Qed.

Lemma zero_or_not (F : Field) (x : F) (goal : Prop) :
  (x = integer F 0 -> goal) -> (x <> integer F 0 -> goal) -> goal.
Proof. destruct (equal_or_not F x (integer F 0)); auto. Qed.

Definition field_check nonzero premises goal r :=
  refutes (ring_calculus true false 0 (fold_left Z.mul nonzero 1%Z)) (opposite goal :: premises) r.

Theorem over_field {nonzero premises goal r} (accepted : field_check nonzero premises goal r = true)
    (F : Field) values :
  entails (ring_operations F) values (map (fun p => Unequal (Num p) (Num 0)) nonzero ++ premises) goal.
Proof.
  apply by_contradiction; [apply equal_or_not|].
  inversion 1 as [|? ? G both]. apply Forall_app in both as [E P].
  apply ring_refutation with (R := F) (l := values) in accepted; auto; [discriminate|].
  split; [apply field_integral|]. clear - E.
  generalize (one_nonzero F : integer F 1 <> zero F). generalize 1%Z.
  induction nonzero; intros known K; [exact K|]. inversion_clear E. apply IHnonzero; trivial.
  rewrite integer_mul. apply product_nonzero; auto using field_integral.
Qed.

Strategy expand [ring_operations].
