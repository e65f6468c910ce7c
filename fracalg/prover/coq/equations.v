(* The kernel's rules for semirings and monoids. *)

Section Rewriting.
Context {A : Type} (normal_forms : operations A) (variable : positive -> A).
Variables (equal : A -> A -> bool) (surround : A -> A -> A -> A).

Fixpoint rewritten (read : expr -> A) (P : A) (moves : list (bool * expr * expr)) (claims : list (claim A)) :=
  match moves, claims with
  | (backwards, b, a) :: moves, Same L R :: rest =>
      let (old, new) := if backwards then (R, L) else (L, R) in
      let (before, after) := (read b, read a) in
      if equal (surround before old after) P then rewritten read (surround before new after) moves rest else P
  | _, _ => P
  end.

Definition equation_rules (read : expr -> A) (r : rule) (claims : list (claim A)) : claim A :=
  match r, claims with
  | Reflexive e, _ => let P := read e in Same P P
  | Rewrite false moves, Same P Q :: rest => Same (rewritten read P moves rest) Q
  | Rewrite true moves, Same P Q :: rest => Same P (rewritten read Q moves rest)
  | Rewrite false moves, Different P Q :: rest => Different (rewritten read P moves rest) Q
  | Rewrite true moves, Different P Q :: rest => Different P (rewritten read Q moves rest)
  | _, _ => nothing
  end.

Definition equation_calculus : calculus A :=
  Calculus normal_forms variable equal (fun P Q P' Q' => equal P P' && equal Q Q') equation_rules.

Context {T : Type} (o : operations T) (l : list T) (value : A -> T).
Hypothesis equal_ok : forall P Q, equal P Q = true -> value P = value Q.
Hypothesis surround_ok : forall B P Q A, value P = value Q -> value (surround B P A) = value (surround B Q A).

Lemma rewritten_ok read claims :
  Forall (true_claim o l value) claims -> forall moves P, value (rewritten read P moves claims) = value P.
Proof.
  induction 1 as [|[] rest C _ IH]; intros [|[[backwards b] a] moves] ?; trivial.
  destruct backwards; simpl; destruct equal eqn:E; trivial; rewrite IH, <- (equal_ok _ _ E); auto.
Qed.

Lemma equation_rules_ok read r claims :
  Forall (true_claim o l value) claims -> true_claim o l value (equation_rules read r claims).
Proof.
  intro C. destruct r; try reflexivity.
  destruct right_side, C as [|[]]; try reflexivity; simpl; now rewrite rewritten_ok.
Qed.

Lemma sides_ok P Q P' Q' : equal P P' && equal Q Q' = true -> value P = value Q -> value P' = value Q'.
Proof. intros [L%equal_ok R%equal_ok]%andb_prop. congruence. Qed.
End Rewriting.

Definition semiring_operations (S : Semiring) :=
  Operations (natural S) (semiring_add S) (semiring_mul S) (fun x => x) (semiring_power S).

Definition natural_plus := Padd 0%N N.add N.eqb.
Definition natural_times := Pmul 0%N 1%N N.add N.mul N.eqb.

Definition semiring_calculus :=
  equation_calculus
    (Operations (fun n => Pc (Z.abs_N n)) natural_plus natural_times (fun P => P)
      (pow_N (Pc 1%N) natural_times))
    (mk_X 0%N 1%N) (Peq N.eqb) (fun before P after => natural_plus (natural_times before P) after).

Definition semiring_check premises goal r := refutes semiring_calculus (opposite goal :: premises) r.

Theorem over_semiring {premises goal r} (accepted : semiring_check premises goal r = true)
    (S : Semiring) values :
  entails (semiring_operations S) values premises goal.
Proof.
  pose proof (Eqsth S) as E. pose proof (Eq_s_ext (semiring_add S) (semiring_mul S)) as X.
  pose proof (SRth_ARth E (semiring_laws S)) as almost.
  pose proof (gen_phiN_morph E X (semiring_laws S)) as M.
  apply SReqe_Reqe in X.
  pose (value := Pphi (semiring_zero S) (semiring_add S) (semiring_mul S)
                   (gen_phiN (semiring_zero S) (semiring_one S) (semiring_add S) (semiring_mul S)) values).
  assert (plus : forall P Q, value (natural_plus P Q) = semiring_add S (value P) (value Q)).
  { intros. apply (Padd_ok E X almost M). }
  assert (times : forall P Q, value (natural_times P Q) = semiring_mul S (value P) (value Q)).
  { intros. apply (Pmul_ok E X almost M). }
  assert (equal : forall P Q, Peq N.eqb P Q = true -> value P = value Q).
  { intros P Q H. apply (Peq_ok E X M _ _ H). }
  apply by_contradiction; [apply semiring_equal_or_not|]. intro P. revert accepted.
  apply (refutes_ok _ _ (semiring_operations S) values value (semiring_equal_or_not S)); trivial.
  split; trivial.
  - now intros [].
  - apply (pow_N_preserved value), times.
  - symmetry. apply (mkX_ok E X almost M).
  - now apply sides_ok.
  - intros. apply equation_rules_ok; trivial. intros. rewrite !plus, !times. congruence.
Qed.

(* Variables with their exponents. Neighbours have different variables. *)
Definition word := list (positive * positive).

Definition prefix (letter : positive * positive) (w : word) : word :=
  match w with
  | (i, n) :: rest => if (fst letter =? i)%positive then (i, snd letter + n)%positive :: rest else letter :: w
  | [] => [letter]
  end.

Definition join (u w : word) : word := fold_right prefix w u.

Definition same_word (u w : word) : {u = w} + {u <> w}.
Proof. apply list_eq_dec. decide equality; apply Pos.eq_dec. Defined.

(* No statement over a monoid has a sum, a negation or a number other than 1. *)
Definition monoid_operations (M : Monoid) :=
  Operations (fun _ => monoid_one M) (monoid_mul M) (monoid_mul M) (fun x => x) (monoid_power M).

Definition monoid_calculus :=
  equation_calculus (Operations (fun _ => []) join join (fun w => w) (pow_N [] join)) (fun i => [(i, xH)])
    (fun u w => if same_word u w then true else false) (fun before w after => join before (join w after)).

Definition monoid_check premises goal r := refutes monoid_calculus (opposite goal :: premises) r.

Section Words.
Variables (M : Monoid) (l : list M).

Fixpoint spelt (w : word) : M :=
  match w with
  | [] => monoid_one M
  | (i, n) :: rest => monoid_mul M (pow_pos (monoid_mul M) (BinList.nth (monoid_one M) i l) n) (spelt rest)
  end.

Lemma join_ok u w : spelt (join u w) = monoid_mul M (spelt u) (spelt w).
Proof.
  induction u as [|[i n] u IH]; simpl; [now rewrite one_left|]. rewrite <- associative, <- IH.
  destruct (join u w) as [|[j k]]; trivial. simpl. destruct (Pos.eqb_spec i j) as [->|]; trivial. simpl.
  now rewrite (Ring_theory.pow_pos_add (Eqsth M) _ (associative M)), associative.
Qed.
End Words.

Theorem over_monoid {premises goal r} (accepted : monoid_check premises goal r = true) (M : Monoid) values :
  entails (monoid_operations M) values premises goal.
Proof.
  assert (equal : forall u w,
    (if same_word u w then true else false) = true -> spelt M values u = spelt M values w).
  { intros u w. destruct same_word; congruence. }
  apply by_contradiction; [apply monoid_equal_or_not|]. intro P. revert accepted.
  apply (refutes_ok _ _ (monoid_operations M) values (spelt M values) (monoid_equal_or_not M)); trivial.
  split; trivial; try apply join_ok.
  - apply (pow_N_preserved (spelt M values)), join_ok.
  - intro. apply one_right.
  - now apply (sides_ok (fun u w => if same_word u w then true else false)).
  - intros. apply equation_rules_ok; trivial. intros. rewrite !join_ok. congruence.
Qed.

Definition semiring_of (R : Ring) : Semiring.
Proof.
  refine (Build_Semiring R (zero R) (one R) (add R) (mul R) _ (equal_or_not R)).
  abstract (destruct (Rth_ARth (Eqsth R) (Eq_ext _ _ _) (ring_laws R)); now split).
Defined.

Definition monoid_of (S : Semiring) : Monoid.
Proof.
  refine (Build_Monoid S (semiring_one S) (semiring_mul S) _ _ _ (semiring_equal_or_not S));
    abstract (destruct (semiring_laws S); congruence).
Defined.

Coercion semiring_of : Ring >-> Semiring.
Coercion monoid_of : Semiring >-> Monoid.

Strategy expand [semiring_operations monoid_operations].
