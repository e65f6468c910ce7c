(* The rules that fracalg's kernel has for every structure, as a program, and why what it accepts is true. *)

Inductive expr :=
  | Num (n : Z) | Var (i : positive) | Add (a b : expr) | Mul (a b : expr) | Opp (a : expr)
  | Pow (a : expr) (n : N).

Inductive formula :=
  | Equal (a b : expr) | Unequal (a b : expr) | And (f g : formula) | Or (f g : formula)
  | Implies (f g : formula).

Record operations (A : Type) := Operations {
  number : Z -> A; sum : A -> A -> A; product : A -> A -> A; negation : A -> A; raised : A -> N -> A
}.
Arguments Operations {A}.
Arguments number {A}.
Arguments sum {A}.
Arguments product {A}.
Arguments negation {A}.
Arguments raised {A}.

Fixpoint interpret {A} (o : operations A) (variable : positive -> A) (e : expr) : A :=
  match e with
  | Num n => number o n
  | Var i => variable i
  | Add a b => sum o (interpret o variable a) (interpret o variable b)
  | Mul a b => product o (interpret o variable a) (interpret o variable b)
  | Opp a => negation o (interpret o variable a)
  | Pow a n => raised o (interpret o variable a) n
  end.

Definition eval {A} (o : operations A) (values : list A) : expr -> A :=
  interpret o (fun i => BinList.nth (number o 0) i values).

Fixpoint holds {A} (o : operations A) (values : list A) (f : formula) : Prop :=
  match f with
  | Equal a b => eval o values a = eval o values b
  | Unequal a b => eval o values a <> eval o values b
  | And f g => holds o values f /\ holds o values g
  | Or f g => holds o values f \/ holds o values g
  | Implies f g => holds o values f -> holds o values g
  end.

Fixpoint entails {A} (o : operations A) (values : list A) (premises : list formula) (goal : formula) : Prop :=
  match premises with
  | [] => holds o values goal
  | f :: rest => holds o values f -> entails o values rest goal
  end.

Fixpoint opposite (f : formula) : formula :=
  match f with
  | Equal a b => Unequal a b
  | Unequal a b => Equal a b
  | And f g => Or (opposite f) (opposite g)
  | Or f g => And (opposite f) (opposite g)
  | Implies f g => And f (opposite g)
  end.

Definition same_formula (f g : formula) : {f = g} + {f <> g}.
Proof.
  assert (forall a b : expr, {a = b} + {a <> b}).
  { decide equality; auto using Z.eq_dec, N.eq_dec, Pos.eq_dec. }
  decide equality.
Defined.

Definition truth := Equal (Num 0) (Num 0).
Definition pick (formulas : list formula) (k : N) := List.nth (N.to_nat k) formulas truth.

Fixpoint part (skipped : nat) (last : bool) (f : formula) : formula :=
  match skipped, f with
  | S skipped, And _ g => part skipped last g
  | O, And g _ => if last then f else g
  | _, _ => f
  end.

(* h1 -> ... -> hn -> g becomes (not h1 \/ ... \/ not hn) \/ g. *)
Fixpoint as_disjunction (n : nat) (f : formula) : formula :=
  match n, f with
  | 1%nat, Implies h g => Or (opposite h) g
  | S n, Implies h g =>
      match as_disjunction n g with Or others g => Or (Or (opposite h) others) g | _ => f end
  | _, _ => f
  end.

Definition same {A} (x : A) : x = x := eq_refl.

Lemma congruent {A B} {f g : A -> B} {x y} : f = g -> x = y -> f x = g y.
Proof. now intros -> ->. Qed.

Lemma renamed {A} {a b x y : A} : a = x -> b = y -> x = y -> a = b.
Proof. now intros -> ->. Qed.

Inductive table (A : Type) := Empty | Node (even : table A) (here : option A) (odd : table A).
Arguments Empty {A}.
Arguments Node {A}.

Fixpoint get {A} (t : table A) (i : positive) : option A :=
  match t with
  | Empty => None
  | Node l x r => match i with xH => x | xO i => get l i | xI i => get r i end
  end.

Fixpoint put {A} (t : table A) (i : positive) (y : A) : table A :=
  let '(l, x, r) := match t with Empty => (Empty, None, Empty) | Node l x r => (l, x, r) end in
  match i with xH => Node l (Some y) r | xO i => Node (put l i y) x r | xI i => Node l x (put r i y) end.

Definition every {A} (P : positive -> A -> Prop) (t : table A) := forall i x, get t i = Some x -> P i x.

Lemma every_put {A} (y : A) i :
  forall (P : positive -> A -> Prop) t, every P t -> P i y -> every P (put t i y).
Proof.
  induction i; intros P [|l x r] T Y [j|j|] z; simpl; try discriminate; try congruence;
    try exact (T j~1%positive z); try exact (T j~0%positive z); try exact (T xH z).
  1, 2: apply (IHi (fun j => P j~1%positive)).
  5, 6: apply (IHi (fun j => P j~0%positive)).
  all: try exact Y; intro k; try discriminate.
  - exact (T k~1%positive).
  - exact (T k~0%positive).
Qed.

Inductive rule :=
  | Premise (k : N) | Instance (premise hypotheses : N) | Part (skipped : N) (last : bool) | Exhaust
  | Congruence (premise : N)
  | Sum (cofactors : list expr) | Combine (cofactors : list expr) | Factor (factor cofactor : expr)
  | Integer (n : Z) | Product (exponents : list N) | Cancel (quotient : expr)
  | Reflexive (e : expr) | Rewrite (right_side : bool) (moves : list (bool * expr * expr)).

(* Steps, premises and suppositions count from 0. Premise 0 is the opposite of the goal. *)
Inductive step :=
  | By (r : rule) (cited : list N)
  | Suppose (supposition : N)
  | Discharge (supposition contradiction : N)
  | Cases (disjunction : N) (closed : list (N * N)).

(* `expansions` are premises of the form variable = expression, to be substituted everywhere. *)
Record refutation := Refutation { expansions : list N; suppositions : list formula; steps : list step }.

Inductive claim (A : Type) := Same (P Q : A) | Different (P Q : A) | Holds (f : formula).
Arguments Same {A}.
Arguments Different {A}.
Arguments Holds {A}.

(* What a step gives if it does not apply. *)
Definition nothing {A} : claim A := Holds truth.

(* The normal forms of one kind of structure, and its own rules. *)
Record calculus (A : Type) := Calculus {
  forms : operations A;
  atom : positive -> A;
  agree : A -> A -> bool;
  shows : A -> A -> A -> A -> bool;
  infer : (expr -> A) -> rule -> list (claim A) -> claim A
}.
Arguments Calculus {A}.
Arguments forms {A}.
Arguments atom {A}.
Arguments agree {A}.
Arguments shows {A}.
Arguments infer {A}.

Section Replay.
Context {A : Type} (C : calculus A) (premises : list formula).

(* A claim, with the suppositions that it needs. *)
Definition fact := (list N * claim A)%type.

Definition normal (expanded : table A) : expr -> A :=
  interpret (forms C) (fun i => match get expanded i with Some P => P | None => atom C i end).

Definition expand (t : table A) (k : N) : table A :=
  match pick premises k with Equal (Var i) e => put t i (normal t e) | _ => t end.

Section Steps.
Variables (supposed : list formula) (read : expr -> A).

Definition open (f : formula) : claim A :=
  match f with
  | Equal a b => Same (read a) (read b)
  | Unequal a b => Different (read a) (read b)
  | _ => Holds f
  end.

Fixpoint conjunction (claims : list (claim A)) : formula :=
  match claims with [Holds f] => f | Holds f :: rest => And f (conjunction rest) | _ => truth end.

Fixpoint detach (f : formula) (claims : list (claim A)) : claim A :=
  match claims, f with
  | Same P Q :: rest, Implies (Equal a b) g =>
      if shows C P Q (read a) (read b) then detach g rest else nothing
  | _, _ => open f
  end.

Definition derive (r : rule) (claims : list (claim A)) : claim A :=
  match r, claims with
  | Premise k, _ => open (pick premises k)
  | Instance k n, _ => open (as_disjunction (N.to_nat n) (pick premises k))
  | Part skipped last, Holds f :: _ => open (part (N.to_nat skipped) last f)
  | Exhaust, Holds f :: rest =>
      if same_formula (opposite f) (conjunction rest) then open (opposite truth) else nothing
  | Congruence k, _ => detach (pick premises k) claims
  | _, _ => infer C read r claims
  end.

Definition conclude (r : rule) (facts : list fact) : fact :=
  (nodup N.eq_dec (flat_map fst facts), derive r (map snd facts)).

Definition recall (facts : table fact) (k : N) : fact :=
  match get facts (N.succ_pos k) with Some x => x | None => ([], nothing) end.

Definition absurd (c : claim A) : bool := match c with Different P Q => agree C P Q | _ => false end.

Definition deny (i : N) (x : fact) : fact :=
  if absurd (snd x) then (remove N.eq_dec i (fst x), Holds (opposite (pick supposed i))) else x.

Definition perform (facts : table fact) (s : step) : fact :=
  match s with
  | By r cited => conclude r (map (recall facts) cited)
  | Suppose i => ([i], open (pick supposed i))
  | Discharge i k => conclude (Part 0 true) [deny i (recall facts k)]
  | Cases k closed =>
      conclude Exhaust (recall facts k :: map (fun c => deny (fst c) (recall facts (snd c))) closed)
  end.

Fixpoint replay (facts : table fact) (next : positive) (todo : list step) : bool :=
  match todo with
  | [] => false
  | [s] => match perform facts s with ([], c) => absurd c | _ => false end
  | s :: todo => replay (put facts next (perform facts s)) (Pos.succ next) todo
  end.

End Steps.

Definition refutes (r : refutation) : bool :=
  replay (suppositions r) (normal (fold_left expand (expansions r) Empty)) Empty 1 (steps r).

Context {T : Type} (o : operations T) (l : list T) (value : A -> T).

Definition true_claim (c : claim A) : Prop :=
  match c with Same P Q => value P = value Q | Different P Q => value P <> value Q
  | Holds f => holds o l f end.

Definition reads (read : expr -> A) := forall e, value (read e) = eval o l e.

Record sound : Prop := {
  number_ok : forall n, value (number (forms C) n) = number o n;
  sum_ok : forall P Q, value (sum (forms C) P Q) = sum o (value P) (value Q);
  product_ok : forall P Q, value (product (forms C) P Q) = product o (value P) (value Q);
  negation_ok : forall P, value (negation (forms C) P) = negation o (value P);
  raised_ok : forall P n, value (raised (forms C) P n) = raised o (value P) n;
  atom_ok : forall i, value (atom C i) = eval o l (Var i);
  agree_ok : forall P Q, agree C P Q = true -> value P = value Q;
  shows_ok : forall P Q P' Q', shows C P Q P' Q' = true -> value P = value Q -> value P' = value Q';
  infer_ok : forall read r claims, reads read -> Forall true_claim claims ->
    true_claim (infer C read r claims)
}.

Hypothesis decidable : forall x y : T, x = y \/ x <> y.

Lemma opposite_ok f : holds o l f /\ ~ holds o l (opposite f) \/ ~ holds o l f /\ holds o l (opposite f).
Proof. induction f; simpl; try pose proof (decidable (eval o l a) (eval o l b)); tauto. Qed.

Lemma part_ok last skipped : forall f, holds o l f -> holds o l (part skipped last f).
Proof. induction skipped; intros []; simpl; trivial; [destruct last; simpl|]; intuition. Qed.

Lemma as_disjunction_ok n : forall f, holds o l f -> holds o l (as_disjunction n f).
Proof.
  induction n as [|n IH]; trivial. intros [| | | |h g] H; try (destruct n; exact H).
  destruct (opposite_ok h) as [[X _]|[_ X]], n; [right; auto | | now left |];
    specialize (IH g); set (k := S n) in *; cbn [as_disjunction]; unfold k at 1;
    destruct (as_disjunction k g); simpl in *; tauto.
Qed.

Hypothesis calculus_ok : sound.
Hypothesis premises_ok : Forall (holds o l) premises.

Lemma premise_ok k : holds o l (pick premises k).
Proof.
  unfold pick. destruct (nth_in_or_default (N.to_nat k) premises truth) as [H | ->]; [|reflexivity].
  revert H. now apply Forall_forall.
Qed.

Definition faithful := every (fun i P => value P = eval o l (Var i)).

Lemma normal_ok t : faithful t -> reads (normal t).
Proof.
  intros F e. destruct calculus_ok. unfold normal, eval in *. induction e; simpl; try congruence.
  destruct (get t i) eqn:E; [exact (F _ _ E) | apply (atom_ok calculus_ok)].
Qed.

Lemma expand_ok ks : forall t, faithful t -> faithful (fold_left expand ks t).
Proof.
  induction ks as [|k ks IH]; intros t F; trivial. apply IH. unfold expand. generalize (premise_ok k).
  destruct (pick premises k) as [[] e| | | |]; trivial. intro H. apply every_put; trivial.
  now rewrite (normal_ok t F).
Qed.

Section Soundness.
Variables (supposed : list formula) (read : expr -> A).
Hypothesis read_ok : reads read.

Definition valid (x : fact) : Prop :=
  (forall i, In i (fst x) -> holds o l (pick supposed i)) -> true_claim (snd x).

Lemma open_ok f : holds o l f -> true_claim (open read f).
Proof. destruct f; simpl; trivial; now rewrite !read_ok. Qed.

Lemma conjunction_ok claims : Forall true_claim claims -> holds o l (conjunction claims).
Proof. induction 1 as [|[] [|]]; try reflexivity; [trivial | now split]. Qed.

Lemma detach_ok claims :
  Forall true_claim claims -> forall f, holds o l f -> true_claim (detach read f claims).
Proof.
  induction 1 as [|[] rest X _ IH]; intros [| | | |[] later] H; try exact (open_ok _ H).
  simpl. destruct shows eqn:E; [|reflexivity]. apply IH, H. simpl. rewrite <- !read_ok.
  exact (shows_ok calculus_ok _ _ _ _ E X).
Qed.

Lemma derive_ok r claims : Forall true_claim claims -> true_claim (derive read r claims).
Proof.
  intro X. pose proof (infer_ok calculus_ok read r claims read_ok X) as I. destruct r; try exact I.
  - apply open_ok, premise_ok.
  - apply open_ok, as_disjunction_ok, premise_ok.
  - destruct X as [|[]]; try exact I. now apply open_ok, part_ok.
  - destruct X as [|[] rest H X]; try exact I. cbn [derive]. destruct same_formula as [E|]; [|reflexivity].
    apply conjunction_ok in X. rewrite <- E in X. destruct (opposite_ok f); simpl in H; tauto.
  - now apply detach_ok, premise_ok.
Qed.

Lemma conclude_ok r facts : Forall valid facts -> valid (conclude read r facts).
Proof.
  intros V S. apply derive_ok, Forall_map. rewrite Forall_forall in *. intros x X. apply (V x X).
  intros i I. apply S, nodup_In, in_flat_map. eauto.
Qed.

Lemma absurd_ok c : absurd c = true -> ~ true_claim c.
Proof. destruct c; try discriminate. intros V H. now apply H, (agree_ok calculus_ok). Qed.

Lemma deny_ok i x : valid x -> valid (deny supposed i x).
Proof.
  unfold deny. destruct absurd eqn:E; trivial. intros V S.
  destruct (opposite_ok (pick supposed i)) as [[H _] | [_ H]]; [|exact H].
  destruct (absurd_ok _ E). apply V. intros j J.
  destruct (N.eq_dec j i) as [->|]; [exact H | now apply S, in_in_remove].
Qed.

Lemma perform_ok facts s : every (fun _ => valid) facts -> valid (perform supposed read facts s).
Proof.
  intro F. assert (V : forall k, valid (recall facts k)).
  { intro k. unfold recall. destruct get eqn:E; [exact (F _ _ E) | now intro]. }
  destruct s; cbn [perform].
  - apply conclude_ok, Forall_map, Forall_forall. auto.
  - intro S. apply open_ok, S. now left.
  - apply conclude_ok. auto using deny_ok.
  - apply conclude_ok, Forall_cons, Forall_map, Forall_forall; auto using deny_ok.
Qed.

Lemma replay_ok todo :
  forall facts next, every (fun _ => valid) facts -> replay supposed read facts next todo <> true.
Proof.
  induction todo as [|s [|] IH]; intros facts next F;
    [discriminate | | apply IH, every_put, perform_ok; trivial].
  simpl. generalize (perform_ok facts s F). destruct perform as [[|] c]; [|discriminate].
  intros V E. apply (absurd_ok _ E), V. intros i [].
Qed.
End Soundness.

Lemma refutes_ok r : refutes r <> true.
Proof. apply replay_ok; [apply normal_ok, expand_ok|]; discriminate. Qed.
End Replay.

Lemma by_contradiction {T} (o : operations T) l goal premises :
  (forall x y : T, x = y \/ x <> y) ->
    ~ Forall (holds o l) (opposite goal :: premises) -> entails o l premises goal.
Proof.
  intro D. induction premises; simpl; intro H.
  - destruct (opposite_ok o l D goal) as [[]|[]]; [trivial | destruct H; auto].
  - intro. apply IHpremises. inversion 1. auto.
Qed.

Lemma pow_N_preserved {A B} (value : A -> B) one times mul :
  (forall P Q, value (times P Q) = mul (value P) (value Q)) ->
  forall P n, value (pow_N one times P n) = pow_N (value one) mul (value P) n.
Proof. intros H P [|n]; trivial. induction n; simpl in *; now rewrite ?H, ?IHn. Qed.

(* To match a statement with its formulas Coq must unfold these first, and powers and integers last. *)
Strategy expand [entails holds eval interpret number sum product negation raised
  BinList.nth BinList.jump hd tl].
Strategy 100 [power integer monoid_power semiring_power natural].
Strategy 200 [pow_N gen_phiZ].
