(* What the theorems speak of. To trust a theorem, read this part and its statement. *)

Record Monoid := {
  monoid_carrier :> Type;
  monoid_one : monoid_carrier;
  monoid_mul : monoid_carrier -> monoid_carrier -> monoid_carrier;
  one_left : forall x, monoid_mul monoid_one x = x;
  one_right : forall x, monoid_mul x monoid_one = x;
  associative : forall x y z, monoid_mul x (monoid_mul y z) = monoid_mul (monoid_mul x y) z;
  monoid_equal_or_not : forall x y : monoid_carrier, x = y \/ x <> y
}.

Record Semiring := {
  semiring_carrier :> Type;
  semiring_zero : semiring_carrier;
  semiring_one : semiring_carrier;
  semiring_add : semiring_carrier -> semiring_carrier -> semiring_carrier;
  semiring_mul : semiring_carrier -> semiring_carrier -> semiring_carrier;
  semiring_laws : semi_ring_theory semiring_zero semiring_one semiring_add semiring_mul eq;
  semiring_equal_or_not : forall x y : semiring_carrier, x = y \/ x <> y
}.

Record Ring := {
  carrier :> Type;
  zero : carrier;
  one : carrier;
  add : carrier -> carrier -> carrier;
  mul : carrier -> carrier -> carrier;
  opp : carrier -> carrier;
  ring_laws : ring_theory zero one add mul (fun x y => add x (opp y)) opp eq;
  equal_or_not : forall x y : carrier, x = y \/ x <> y
}.

Record Field := {
  ring_of :> Ring;
  inv : ring_of -> ring_of;
  one_nonzero : one ring_of <> zero ring_of;
  inv_law : forall x, x <> zero ring_of -> mul ring_of (inv x) x = one ring_of
}.

Definition sub (R : Ring) (x y : R) : R := add R x (opp R y).
Definition div (F : Field) (x y : F) : F := mul F x (inv F y).
Definition power (R : Ring) (x : R) (n : N) : R := pow_N (one R) (mul R) x n.
Definition integer (R : Ring) (n : Z) : R := gen_phiZ (zero R) (one R) (add R) (mul R) (opp R) n.

Definition monoid_power (M : Monoid) (x : M) (n : N) : M := pow_N (monoid_one M) (monoid_mul M) x n.
Definition semiring_power (S : Semiring) (x : S) (n : N) : S := pow_N (semiring_one S) (semiring_mul S) x n.

(* No statement over a semiring has a negative number. *)
Definition natural (S : Semiring) (n : Z) : S :=
  gen_phiZ (semiring_zero S) (semiring_one S) (semiring_add S) (semiring_mul S) (fun x => x) n.

Definition characteristic (R : Ring) (p : Z) : Prop :=
  integer R p = zero R /\ forall n, (0 < n < p)%Z -> integer R n <> zero R.
